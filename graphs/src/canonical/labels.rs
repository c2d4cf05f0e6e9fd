//! Byte strings that describe single nodes or edges, sorted into classes of equal ones.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug)]
struct Label {
    /// The last eight bytes, which decide most comparisons.
    key: u64,
    start: usize,
    end: usize,
    slot: u32,
}

impl Label {
    #[inline]
    fn compare(&self, other: &Self, bytes: &[u8]) -> Ordering {
        self.key.cmp(&other.key).then_with(|| match (self.end - self.start, other.end - other.start) {
            (len @ ..=8, other_len @ ..=8) => len.cmp(&other_len),
            (..=8, _) => Ordering::Less,
            (_, ..=8) => Ordering::Greater,
            _ => bytes[self.start..self.end].cmp(&bytes[other.start..other.end]),
        })
    }
}

#[derive(Debug, Default)]
pub(super) struct Labels {
    bytes: Vec<u8>,
    labels: Vec<Label>,
}

impl Labels {
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.labels.clear();
    }

    /// Adds the label that `write` appends, for the element in `slot`.
    #[inline]
    pub fn push(&mut self, slot: u32, write: impl FnOnce(&mut Vec<u8>)) {
        let start = self.bytes.len();
        write(&mut self.bytes);
        let key = self.bytes[start..].iter().fold(0, |key, byte| key << 8 | u64::from(*byte));
        self.labels.push(Label { key, start, end: self.bytes.len(), slot });
    }

    /// Puts the labels in an order that depends only on their bytes.
    pub fn sort(&mut self) {
        self.labels.sort_unstable_by(|a, b| a.compare(b, &self.bytes));
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    #[inline]
    pub fn slot(&self, place: usize) -> u32 {
        self.labels[place].slot
    }

    #[inline]
    pub fn bytes(&self, place: usize) -> &[u8] {
        &self.bytes[self.labels[place].start..self.labels[place].end]
    }

    /// Whether the label at `place` differs from the one before it.
    #[inline]
    pub fn starts_class(&self, place: usize) -> bool {
        place == 0 || self.labels[place - 1].compare(&self.labels[place], &self.bytes).is_ne()
    }
}
