//! Attribute storage: one linked list of cells per element, all in one vector.
//!
//! A list holds only what was set, so a node with its type's defaults stores nothing.

use crate::ids::NONE;
use crate::{Key, Value};

#[derive(Clone, Debug)]
struct Cell {
    key: Key,
    next: u32,
    value: Value,
}

#[derive(Clone, Debug)]
pub(crate) struct AttrStore {
    cells: Vec<Cell>,
    free: u32,
    heap_bytes: usize,
}

impl AttrStore {
    pub fn new() -> Self {
        Self { cells: Vec::new(), free: NONE, heap_bytes: 0 }
    }

    #[inline]
    pub fn iter(&self, mut list: u32) -> impl Iterator<Item = (Key, &Value)> + Clone {
        std::iter::from_fn(move || {
            let cell = self.cells.get(list as usize)?;
            list = cell.next;
            Some((cell.key, &cell.value))
        })
    }

    #[inline]
    pub fn get(&self, list: u32, key: Key) -> Option<&Value> {
        self.iter(list).find(|(held, _)| *held == key).map(|(_, value)| value)
    }

    /// Sets an attribute and returns the value that the list held for it.
    #[inline]
    pub fn set(&mut self, list: &mut u32, key: Key, value: Value) -> Option<Value> {
        self.heap_bytes += value.heap_bytes();
        let mut at = *list;
        while let Some(cell) = self.cells.get_mut(at as usize) {
            if cell.key == key {
                self.heap_bytes -= cell.value.heap_bytes();
                return Some(std::mem::replace(&mut cell.value, value));
            }
            at = cell.next;
        }
        let cell = Cell { key, next: *list, value };
        *list = match self.cells.get_mut(self.free as usize) {
            Some(vacant) => std::mem::replace(&mut self.free, std::mem::replace(vacant, cell).next),
            None => {
                self.cells.push(cell);
                self.cells.len() as u32 - 1
            }
        };
        None
    }

    /// Takes the first attribute off a list.
    #[inline]
    pub fn pop(&mut self, list: &mut u32) -> Option<(Key, Value)> {
        let cell = self.cells.get_mut(*list as usize)?;
        let next = std::mem::replace(&mut cell.next, self.free);
        self.free = std::mem::replace(list, next);
        self.heap_bytes -= cell.value.heap_bytes();
        Some((cell.key, std::mem::replace(&mut cell.value, Value::Bool(false))))
    }

    /// Takes all but the `spared` attributes off a list.
    #[inline(never)]
    pub fn retain(&mut self, list: &mut u32, spared: &[Key]) {
        while self.cells.get(*list as usize).is_some_and(|cell| !spared.contains(&cell.key)) {
            self.pop(list);
        }
        while let Some(key) = { self.iter(*list).map(|(key, _)| key).find(|key| !spared.contains(key)) } {
            self.remove(list, key);
        }
    }

    /// Takes the attribute `key` off a list.
    pub fn remove(&mut self, list: &mut u32, key: Key) -> Option<Value> {
        let (mut before, mut at) = (NONE, *list);
        while self.cells.get(at as usize)?.key != key {
            (before, at) = (at, self.cells[at as usize].next);
        }
        let (_, value) = self.pop(&mut at)?;
        match self.cells.get_mut(before as usize) {
            Some(cell) => cell.next = at,
            None => *list = at,
        }
        Some(value)
    }

    #[inline]
    pub fn memory_bytes(&self) -> usize {
        size_of_val(&*self.cells) + self.heap_bytes
    }
}
