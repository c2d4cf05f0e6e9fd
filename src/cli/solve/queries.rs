//! Cutting standard input into queries.

use std::io::{self, BufRead, IsTerminal};

use portwright_logic::syntax::{Dialect, Reader};
use portwright_rules::Interrupt;

use super::screen::Screen;
use crate::cli::{interrupt, terminal};

pub(super) struct Queries<'a> {
    screen: &'a Screen,
    interrupt: &'a Interrupt,
    is_person: bool,
    /// What has been typed since the last query's full stop.
    pending: String,
}

impl<'a> Queries<'a> {
    pub fn new(screen: &'a Screen, interrupt: &'a Interrupt, is_person: bool) -> Self {
        Self { screen, interrupt, is_person, pending: String::new() }
    }

    /// The text up to the next full stop, or to the end of the input. Ctrl-C drops what came before it.
    pub fn read(&mut self) -> Option<String> {
        // Whatever stopped the last query is done with.
        self.interrupt.clear();
        let mut searched = 0;
        loop {
            if let Some(end) = first_full_stop(&self.pending, searched) {
                return Some(self.pending.drain(..end).as_str().trim_start().to_owned());
            }
            if is_blank(&self.pending) {
                self.pending.clear();
            }
            let line = self.ask();
            if self.interrupt.is_raised() {
                self.interrupt.clear();
                self.pending.clear();
            }
            let Some(line) = line else {
                self.screen.start_line();
                return Some(std::mem::take(&mut self.pending)).filter(|rest| !rest.is_empty());
            };
            searched = self.pending.len();
            self.pending.push_str(&line);
        }
    }

    fn ask(&self) -> Option<String> {
        let (screen, is_person) = (self.screen.clone(), self.is_person);
        if is_person {
            screen.start_line();
            screen.write(if self.pending.is_empty() { "?- " } else { "|  " });
        }
        read_line(self.screen, move || {
            screen.start_line();
            screen.flush();
            terminal::note("note: the query is dropped; `halt.` or Ctrl-D leaves");
            screen.write("?- ");
            screen.flush();
        })
    }
}

/// The next line of standard input. At a terminal, Ctrl-C meanwhile calls `on_ctrl_c`, and the wait goes on.
pub(super) fn read_line(screen: &Screen, on_ctrl_c: impl Fn() + Send + 'static) -> Option<String> {
    screen.flush();
    let (mut line, is_terminal) = (Vec::new(), io::stdin().is_terminal());
    // A script must be able to stop a process that waits on a pipe.
    let on_ctrl_c = move || if is_terminal { on_ctrl_c() } else { interrupt::exit_as_killed() };
    let length =
        interrupt::while_typing(on_ctrl_c, || io::stdin().lock().read_until(b'\n', &mut line)).ok()?;
    if is_terminal && line.ends_with(b"\n") {
        screen.line_was_ended();
    }
    (length > 0).then(|| String::from_utf8_lossy(&line).into_owned())
}

/// Whether a text is only space and comments.
fn is_blank(text: &str) -> bool {
    // A first line that is not blank spares reading a long query again for each of its lines.
    let first = text.trim_start().chars().next();
    matches!(first, None | Some('%' | '/')) && Reader::new(text).read(&Dialect::default()).is_none()
}

/// Where the first clause of a text ends, given that none does before `from`.
///
/// The reader does not say where a faulty clause ends. So a clause is put after each dot in turn, and the dot
/// is the full stop if the reader finds that clause next.
fn first_full_stop(text: &str, from: usize) -> Option<usize> {
    text[from..].match_indices('.').map(|(dot, _)| from + dot + 1).find(|end| {
        let (before, after) = text.split_at(*end);
        if after.starts_with(|next: char| !next.is_whitespace() && next != '%') {
            return false;
        }
        // A dot ends a quotation that is never closed only if it also ends the line.
        let gap = if after.lines().next().is_none_or(|rest| rest.trim().is_empty()) { '\n' } else { ' ' };
        let (probe, dialect) = (format!("{before}{gap}probe. {after}"), Dialect::default());
        let mut reader = Reader::new(&probe);
        reader.read(&dialect);
        matches!(reader.read(&dialect), Some(Ok(next)) if next.range.start == end + 1)
    })
}
