//! Numbered sets of canonical forms, end to end in one vector.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A form with its hash.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hashed<'f> {
    bytes: &'f [u8],
    hash: u32,
}

impl<'f> Hashed<'f> {
    pub fn new(bytes: &'f [u8]) -> Self {
        let hash = FxBuildHasher.hash_one(bytes);
        Self { bytes, hash: (hash ^ hash >> 32) as u32 }
    }
}

/// The table keeps the hash, so that neither growing nor a miss has to read a form.
#[derive(Clone, Copy, Debug)]
struct Slot {
    number: u32,
    hash: u32,
}

/// The table reads both the lowest bits of a hash and the highest.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Debug, Default)]
pub(super) struct FormSet {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    table: HashTable<Slot>,
}

impl FormSet {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, number: u32) -> &[u8] {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.bytes[start..self.ends[number as usize]]
    }

    pub fn find(&self, form: Hashed<'_>) -> Option<u32> {
        let is_it = |slot: &Slot| slot.hash == form.hash && self.get(slot.number) == form.bytes;
        self.table.find(widen(form.hash), is_it).map(|slot| slot.number)
    }

    /// Gives the next number to a form that is not in the set.
    pub fn push(&mut self, form: Hashed<'_>) -> u32 {
        let slot = Slot { number: self.len() as u32, hash: form.hash };
        self.bytes.extend_from_slice(form.bytes);
        self.ends.push(self.bytes.len());
        self.table.insert_unique(widen(slot.hash), slot, |slot| widen(slot.hash));
        slot.number
    }

    pub fn memory_bytes(&self) -> usize {
        // The table may be less than half full.
        self.bytes.len() + self.len() * (size_of::<usize>() + 3 * size_of::<Slot>())
    }
}
