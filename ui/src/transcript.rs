//! What a logic program writes, kept for the window to show.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egui::text::LayoutJob;
use egui::{FontId, Label, ScrollArea, TextFormat, Ui};
use portwright_logic::native::{Stream, natives};
use portwright_strategy::Machine;

use crate::theme::Palette;

/// Only the end of a longer output is kept.
const MOST_BYTES: usize = 16 << 10;

/// The output of one run. Its clones share it.
#[derive(Clone, Debug, Default)]
pub struct Transcript(Arc<Mutex<Written>>);

#[derive(Debug, Default)]
struct Written {
    pieces: VecDeque<(Stream, String)>,
    bytes: usize,
    is_cut: bool,
}

impl Written {
    fn add(&mut self, stream: Stream, text: &str) {
        let kept = &text[text.ceil_char_boundary(text.len().saturating_sub(MOST_BYTES))..];
        match self.pieces.back_mut() {
            Some((last, piece)) if *last == stream && !piece.ends_with('\n') && piece.len() < 256 => {
                piece.push_str(kept)
            }
            _ => self.pieces.push_back((stream, kept.to_owned())),
        }
        self.bytes += kept.len();
        self.is_cut |= kept.len() < text.len();
        while self.bytes > MOST_BYTES && self.pieces.len() > 1 {
            self.bytes -= self.pieces.pop_front().map_or(0, |(_, piece)| piece.len());
            self.is_cut = true;
        }
    }
}

impl Transcript {
    /// Takes what a machine that has not started will write, if it runs a logic program.
    pub fn of(machine: &mut Machine) -> Self {
        let (transcript, program) = (Self::default(), machine.program());
        if program.has_effects() {
            let shared = transcript.clone();
            let natives = natives(Arc::new(move |stream, text| shared.written().add(stream, text)));
            *machine.host() = natives.start(program.signature()).ok();
        }
        transcript
    }

    fn written(&self) -> MutexGuard<'_, Written> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_empty(&self) -> bool {
        self.written().bytes == 0
    }

    /// Shows its end, in at most this height.
    pub fn show(&self, ui: &mut Ui, height: f32) {
        let (palette, mut job) = (Palette::of(ui), LayoutJob::default());
        let mut add =
            |text: &str, colour| job.append(text, 0.0, TextFormat::simple(FontId::monospace(12.0), colour));
        let written = self.written();
        if written.is_cut {
            add("(The start is left out.)\n", palette.faint);
        }
        for (place, (stream, text)) in written.pieces.iter().enumerate() {
            let text = if place + 1 == written.pieces.len() { text.trim_end_matches('\n') } else { text };
            add(text, if *stream == Stream::Error { palette.bad } else { palette.text });
        }
        drop(written);
        let area = ScrollArea::vertical().id_salt("output").stick_to_bottom(true).auto_shrink([false, true]);
        area.max_height(height)
            .min_scrolled_height(0.0)
            .show(ui, |ui| ui.add(Label::new(job).selectable(true).wrap()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn endless_output_keeps_its_end() {
        let mut written = Written::default();
        (0..100_000).for_each(|number| written.add(Stream::Output, &format!("é{number}")));
        assert!(written.is_cut && written.bytes <= MOST_BYTES);
        assert!(written.pieces.back().unwrap().1.ends_with("é99999"));
    }
}
