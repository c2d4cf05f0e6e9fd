//! The text being edited, with one history for typing, drawn edits and moved nodes.

use std::ops::Range;

use portwright_formats::picture::{NodeKey, Point};

use super::Subject;

/// Whether a change may be undone together with the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    /// It may, if it goes on from where that one ended.
    Typing,
    Alone,
}

/// Nodes that were dragged, each with where it was and where it went.
#[derive(Clone, Debug)]
pub struct Move {
    pub subject: Subject,
    pub nodes: Vec<(NodeKey, Point, Point)>,
}

/// What an undo or a redo did, or leaves to be done.
#[derive(Debug)]
pub enum Reverted {
    /// This part of the text is new.
    Text(Range<usize>),
    /// These nodes must go to their second places.
    Move(Move),
}

#[derive(Debug)]
enum Step {
    /// Putting `old` in place of `range` leads back to the state `previous`.
    Text {
        range: Range<usize>,
        old: String,
        previous: u64,
    },
    Move(Move),
}

#[derive(Debug)]
pub struct Buffer {
    text: String,
    line_starts: Vec<usize>,
    state: u64,
    states_made: u64,
    done: Vec<Step>,
    undone: Vec<Step>,
    /// Whether typing may join the last step.
    is_typing: bool,
}

impl Buffer {
    pub fn new(text: String) -> Self {
        let line_starts = std::iter::once(0).chain(starts_after(&text, 0)).collect();
        let (done, undone) = (Vec::new(), Vec::new());
        Self { text, line_starts, state: 0, states_made: 0, done, undone, is_typing: false }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// A number for the text as it now is. Undoing a change brings the earlier number back.
    pub fn state(&self) -> u64 {
        self.state
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The line that holds an offset, from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset) - 1
    }

    /// The extent of a line, without its line feed.
    pub fn line(&self, line: usize) -> Range<usize> {
        self.line_starts[line]..self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    pub fn replace(&mut self, range: Range<usize>, new: &str, grouping: Grouping) {
        if self.text[range.clone()] == *new {
            return;
        }
        let (old, previous) = (self.splice(range.clone(), new), self.state);
        let written = range.start..range.start + new.len();
        let may_join = std::mem::replace(&mut self.is_typing, grouping == Grouping::Typing) && self.is_typing;
        match self.done.last_mut() {
            Some(Step::Text { range: last, old: earlier, .. }) if may_join && last.end == range.end => {
                earlier.insert_str(0, &old[..last.start.saturating_sub(range.start)]);
                *last = last.start.min(range.start)..written.end;
            }
            _ => self.done.push(Step::Text { range: written, old, previous }),
        }
        self.states_made += 1;
        self.state = self.states_made;
        self.undone.clear();
    }

    /// Takes a whole new text as one change, and gives the part that differs.
    pub fn replace_all(&mut self, new: &str) -> Range<usize> {
        let same = |(a, b): &(u8, u8)| a == b;
        let start = new.floor_char_boundary(self.text.bytes().zip(new.bytes()).take_while(same).count());
        let tail = self.text[start..].bytes().rev().zip(new[start..].bytes().rev()).take_while(same).count();
        let end = new.ceil_char_boundary(new.len() - tail);
        self.replace(start..self.text.len() - (new.len() - end), &new[start..end], Grouping::Alone);
        start..end
    }

    pub fn record_move(&mut self, moved: Move) {
        self.done.push(Step::Move(moved));
        self.undone.clear();
    }

    /// Keeps the next change apart from the last, so that undo can come back to this state.
    pub fn seal(&mut self) {
        self.is_typing = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self) -> Option<Reverted> {
        let step = self.done.pop()?;
        let (inverse, reverted) = self.revert(step);
        self.undone.push(inverse);
        Some(reverted)
    }

    pub fn redo(&mut self) -> Option<Reverted> {
        let step = self.undone.pop()?;
        let (inverse, reverted) = self.revert(step);
        self.done.push(inverse);
        Some(reverted)
    }

    fn revert(&mut self, step: Step) -> (Step, Reverted) {
        self.seal();
        match step {
            Step::Text { range, old, previous } => {
                let restored = range.start..range.start + old.len();
                let (old, previous) =
                    (self.splice(range, &old), std::mem::replace(&mut self.state, previous));
                (Step::Text { range: restored.clone(), old, previous }, Reverted::Text(restored))
            }
            Step::Move(mut moved) => {
                moved.nodes.iter_mut().for_each(|(_, from, to)| std::mem::swap(from, to));
                (Step::Move(moved.clone()), Reverted::Move(moved))
            }
        }
    }

    /// Changes the text and its index of lines, and gives what was there.
    fn splice(&mut self, range: Range<usize>, new: &str) -> String {
        let lines = self.line_of(range.start) + 1..self.line_of(range.end) + 1;
        self.line_starts[lines.end..].iter_mut().for_each(|start| *start = *start + new.len() - range.len());
        self.line_starts.splice(lines, starts_after(new, range.start));
        let old = self.text[range.clone()].to_owned();
        self.text.replace_range(range, new);
        old
    }
}

/// Where lines start after each line feed of a text that is at `offset`.
fn starts_after(text: &str, offset: usize) -> impl Iterator<Item = usize> {
    text.match_indices('\n').map(move |(at, _)| offset + at + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typing_and_rubbing_out_undo_as_one_step() {
        let mut buffer = Buffer::new("ab\ncd".into());
        buffer.replace(4..4, "é", Grouping::Typing);
        buffer.replace(4..6, "", Grouping::Typing);
        buffer.replace(2..4, "", Grouping::Typing);
        buffer.replace(2..2, "x", Grouping::Typing);
        assert_eq!((buffer.text(), buffer.line_count()), ("abxd", 1));
        buffer.undo();
        assert_eq!((buffer.text(), buffer.state(), buffer.line(1)), ("ab\ncd", 0, 3..5));
        buffer.redo();
        assert_eq!((buffer.text(), buffer.state()), ("abxd", 4));
    }

    #[test]
    fn a_new_text_is_cut_between_characters() {
        for (old, new) in [("aéb", "aèb"), ("é", "ũ"), ("aa\n", "aa\naa\n"), ("a\nb", ""), ("", "∅")] {
            let mut buffer = Buffer::new(old.into());
            buffer.replace_all(new);
            assert_eq!((buffer.text(), &buffer.line_starts), (new, &Buffer::new(new.into()).line_starts));
            buffer.undo();
            assert_eq!(buffer.text(), old);
        }
    }
}
