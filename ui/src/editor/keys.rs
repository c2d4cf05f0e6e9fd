//! What keys and the clipboard do in the editor.

use std::ops::Range;

use egui::{Event, ImeEvent, Key, Modifiers, Ui};
use portwright_rules::syntax::print::continues_name;

use super::{Editor, cell_of, offset_at};
use crate::model::{Buffer, Grouping};

const INDENT: &str = "  ";

/// The name that an offset is in or beside.
pub fn word_around(text: &str, at: usize) -> Range<usize> {
    text[..at].trim_end_matches(continues_name).len()
        ..text.len() - text[at..].trim_start_matches(continues_name).len()
}

/// The offset one character, or one word, before or after another.
fn neighbour(text: &str, at: usize, forwards: bool, by_word: bool) -> usize {
    let is_gap = |letter| !continues_name(letter);
    match (forwards, by_word) {
        (true, false) => text.ceil_char_boundary(text.len().min(at + 1)),
        (false, false) => text.floor_char_boundary(at.saturating_sub(1)),
        (true, true) => word_around(text, text.len() - text[at..].trim_start_matches(is_gap).len()).end,
        (false, true) => word_around(text, text[..at].trim_end_matches(is_gap).len()).start,
    }
}

fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

impl Editor {
    /// `page` is the number of lines in view.
    pub(super) fn handle_events(&mut self, ui: &Ui, buffer: &mut Buffer, page: usize) {
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) => {
                    self.write(buffer, &text, Grouping::Typing)
                }
                Event::Paste(text) => {
                    self.write(buffer, &text.replace("\r\n", "\n").replace('\r', "\n"), Grouping::Alone)
                }
                Event::Copy | Event::Cut if !self.selection().is_empty() => {
                    ui.ctx().copy_text(buffer.text()[self.selection()].to_owned());
                    if event == Event::Cut {
                        self.write(buffer, "", Grouping::Alone);
                    }
                }
                Event::Key { key, pressed: true, modifiers, .. } => self.press(buffer, key, modifiers, page),
                _ => {}
            }
        }
    }

    fn write(&mut self, buffer: &mut Buffer, text: &str, grouping: Grouping) {
        let end = self.selection().start + text.len();
        buffer.replace(self.selection(), text, grouping);
        self.select(end..end);
    }

    fn press(&mut self, buffer: &mut Buffer, key: Key, modifiers: Modifiers, page: usize) {
        let by_word = modifiers.ctrl || modifiers.alt;
        match key {
            Key::Backspace | Key::Delete => {
                if self.selection().is_empty() {
                    self.anchor = neighbour(buffer.text(), self.cursor, key == Key::Delete, by_word);
                }
                self.write(buffer, "", Grouping::Typing);
            }
            Key::Enter => {
                let start = self.selection().start;
                let line = &buffer.text()[buffer.line(buffer.line_of(start)).start..start];
                let opens = ["{", "=>", "=", ":-"].iter().any(|opener| line.trim_end().ends_with(opener));
                let text = format!("\n{}{}", indent_of(line), if opens { INDENT } else { "" });
                self.write(buffer, &text, Grouping::Alone);
            }
            Key::Tab if self.selection().is_empty() && !modifiers.shift => {
                self.write(buffer, INDENT, Grouping::Typing)
            }
            Key::Tab => self.prefix_lines(buffer, INDENT, |_| !modifiers.shift),
            Key::Slash if modifiers.command => {
                let comment = self.syntax.comment();
                self.prefix_lines(buffer, comment, |lines| {
                    !lines.lines().all(|line| line.trim_start().starts_with(comment))
                });
            }
            Key::A if modifiers.command => (self.anchor, self.cursor) = (0, buffer.text().len()),
            _ => self.travel(buffer, key, modifiers, page),
        }
    }

    /// Adds a prefix to each selected line, or takes the first one out of its start.
    fn prefix_lines(&mut self, buffer: &mut Buffer, prefix: &str, adds: impl Fn(&str) -> bool) {
        let Range { start, end } = self.selection();
        let last = buffer.line_of(end.saturating_sub(1).max(start));
        let range = buffer.line(buffer.line_of(start)).start..buffer.line(last).end;
        let old = &buffer.text()[range.clone()];
        let adds = adds(old);
        let lines = old.split('\n').map(|line| match line.split_once(prefix) {
            _ if adds => format!("{prefix}{line}"),
            Some((before, after)) if before.trim().is_empty() => format!("{before}{after}"),
            _ => line.to_owned(),
        });
        let new = lines.collect::<Vec<_>>().join("\n");
        buffer.replace(range.clone(), &new, Grouping::Alone);
        self.select(range.start..range.start + new.len());
    }

    fn travel(&mut self, buffer: &Buffer, key: Key, modifiers: Modifiers, page: usize) {
        let (text, line) = (buffer.text(), buffer.line_of(self.cursor));
        let (extent, selection) = (buffer.line(line), self.selection());
        let cell = self.goal.unwrap_or_else(|| cell_of(buffer, self.cursor));
        let vertical = |lines: isize| match line.checked_add_signed(lines) {
            None => (0, Some(cell)),
            Some(line) if line >= buffer.line_count() => (text.len(), Some(cell)),
            Some(line) => (offset_at(buffer, line, cell), Some(cell)),
        };
        let collapses = !selection.is_empty() && !modifiers.shift;
        let (cursor, goal) = match key {
            Key::ArrowLeft if collapses => (selection.start, None),
            Key::ArrowRight if collapses => (selection.end, None),
            Key::ArrowLeft | Key::ArrowRight => {
                (neighbour(text, self.cursor, key == Key::ArrowRight, modifiers.ctrl || modifiers.alt), None)
            }
            Key::ArrowUp => vertical(-1),
            Key::ArrowDown => vertical(1),
            Key::PageUp => vertical(-page.cast_signed()),
            Key::PageDown => vertical(page.cast_signed()),
            Key::Home if modifiers.command => (0, None),
            Key::End if modifiers.command => (text.len(), None),
            Key::Home => {
                let first = extent.start + indent_of(&text[extent.clone()]).len();
                (if self.cursor == first { extent.start } else { first }, None)
            }
            Key::End => (extent.end, None),
            _ => return,
        };
        self.select(if modifiers.shift { self.anchor } else { cursor }..cursor);
        self.goal = goal;
    }
}
