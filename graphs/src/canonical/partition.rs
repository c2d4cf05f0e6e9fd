//! An ordered partition of the vertices, whose splits can be undone.
//!
//! A cell is a range of places in the order, and is named by its first place. Where the cells lie
//! is canonical; the order within a cell is not.

use super::refill;

#[derive(Debug, Default)]
pub(super) struct Partition {
    order: Vec<u32>,
    /// By vertex: its place, and its cell.
    places: Vec<u32>,
    homes: Vec<u32>,
    /// By cell: the place after its last.
    ends: Vec<u32>,
    /// Every cell, oldest first.
    trail: Vec<u32>,
}

impl Partition {
    /// Puts `len` vertices in numerical order, with a cell starting at each that `starts_cell`.
    pub fn reset(&mut self, len: usize, starts_cell: impl Fn(usize) -> bool) {
        self.order.clear();
        self.order.extend(0..len as u32);
        self.places.clone_from(&self.order);
        refill(&mut self.ends, len, 0);
        self.homes.clear();
        self.trail.clear();
        let mut cell = 0;
        for place in 0..len as u32 {
            if place == 0 || starts_cell(place as usize) {
                cell = place;
                self.trail.push(cell);
            }
            self.homes.push(cell);
            self.ends[cell as usize] = place + 1;
        }
    }

    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// Every cell, oldest first.
    pub fn cells(&self) -> &[u32] {
        &self.trail
    }

    /// Whether each vertex has a cell to itself.
    #[inline]
    pub fn is_discrete(&self) -> bool {
        self.trail.len() == self.order.len()
    }

    #[inline]
    pub fn place(&self, vertex: u32) -> u32 {
        self.places[vertex as usize]
    }

    #[inline]
    pub fn cell_of(&self, vertex: u32) -> u32 {
        self.homes[vertex as usize]
    }

    #[inline]
    pub fn end(&self, cell: u32) -> u32 {
        self.ends[cell as usize]
    }

    #[inline]
    pub fn size(&self, cell: u32) -> u32 {
        self.end(cell) - cell
    }

    #[inline]
    pub fn members(&self, cell: u32) -> &[u32] {
        &self.order[cell as usize..self.end(cell) as usize]
    }

    /// Exchanges a vertex with the one at `place`. Cells are not updated.
    #[inline]
    pub fn move_to(&mut self, vertex: u32, place: u32) {
        let old_place = std::mem::replace(&mut self.places[vertex as usize], place);
        let other = std::mem::replace(&mut self.order[place as usize], vertex);
        self.order[old_place as usize] = other;
        self.places[other as usize] = old_place;
    }

    /// Sorts the members of a cell from the place `from` on.
    #[inline]
    pub fn sort_tail(&mut self, cell: u32, from: u32, key: impl Fn(u32) -> u32) {
        let tail = &mut self.order[from as usize..self.ends[cell as usize] as usize];
        if !tail.is_sorted_by_key(|vertex| key(*vertex)) {
            tail.sort_unstable_by_key(|vertex| key(*vertex));
            for (place, vertex) in (from..).zip(tail) {
                self.places[*vertex as usize] = place;
            }
        }
    }

    /// Makes a new cell of the members from the place `from` on.
    #[inline]
    pub fn split(&mut self, cell: u32, from: u32) {
        let end = std::mem::replace(&mut self.ends[cell as usize], from);
        self.claim(from, from, end);
        self.trail.push(from);
    }

    /// Gives a vertex a cell of its own, at the end of the one that it was in.
    pub fn isolate(&mut self, vertex: u32) {
        let cell = self.cell_of(vertex);
        let last = self.end(cell) - 1;
        if last > cell {
            self.move_to(vertex, last);
            self.split(cell, last);
        }
    }

    /// Undoes the latest splits until `cell_count` cells are left.
    pub fn merge_to(&mut self, cell_count: usize) {
        while self.trail.len() > cell_count
            && let Some(cell) = self.trail.pop()
        {
            self.claim(self.cell_of(self.order[cell as usize - 1]), cell, self.end(cell));
        }
    }

    /// Makes `cell` end with the places `from..end`.
    #[inline]
    fn claim(&mut self, cell: u32, from: u32, end: u32) {
        self.ends[cell as usize] = end;
        for &vertex in &self.order[from as usize..end as usize] {
            self.homes[vertex as usize] = cell;
        }
    }
}
