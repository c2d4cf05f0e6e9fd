//! Refinement to an equitable partition, in which the members of a cell all have the same number
//! of links of each label into each cell.

use std::cmp::{Ordering, Reverse};
use std::collections::VecDeque;

use super::budget::Budget;
use super::network::{Link, Network};
use super::partition::Partition;
use super::refill;

/// A digest of each step of refinement on the way to a leaf of the search.
///
/// Leaves are ranked by trace first, so a branch can be dropped once it falls behind the best.
/// Equal digests prove nothing: they only leave the decision to the exact comparison of leaves.
#[derive(Debug, Default)]
pub(super) struct Trace {
    steps: Vec<u64>,
    best: Vec<u64>,
    /// The step at which this trace overtook the best, if it has.
    ahead_at: Option<usize>,
}

impl Trace {
    pub fn clear(&mut self) {
        self.truncate(0);
        self.best.clear();
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.steps.truncate(len);
        self.ahead_at.take_if(|step| *step >= len);
    }

    /// Adds a step, unless that would put the trace behind the best.
    fn push(&mut self, step: u64) -> bool {
        if self.ahead_at.is_none() {
            match Some(&step).cmp(&self.best.get(self.steps.len())) {
                Ordering::Less => return false,
                Ordering::Equal => {}
                Ordering::Greater => self.ahead_at = Some(self.steps.len()),
            }
        }
        self.steps.push(step);
        true
    }

    /// How the finished trace compares with the best.
    pub fn standing(&self) -> Ordering {
        if self.ahead_at.is_some() { Ordering::Greater } else { self.steps.len().cmp(&self.best.len()) }
    }

    pub fn keep_as_best(&mut self) {
        self.best.clone_from(&self.steps);
        self.ahead_at = None;
    }
}

#[derive(Debug, Default)]
pub(super) struct Refiner {
    /// The cells by which others have yet to be split, and by cell whether it is one of them.
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    /// The links that leave the splitting cell.
    links: Vec<Link>,
    /// By vertex: how many links of one label reach it.
    hits: Vec<u32>,
    /// By cell: how many members were hit. They are gathered at its end.
    members_hit: Vec<u32>,
    cells_hit: Vec<u32>,
    digest: u64,
}

impl Refiner {
    pub fn reset(&mut self, vertex_count: usize) {
        self.queue.clear();
        refill(&mut self.queued, vertex_count, false);
        refill(&mut self.hits, vertex_count, 0);
        refill(&mut self.members_hit, vertex_count, 0);
    }

    #[inline]
    pub fn enqueue(&mut self, cell: u32) {
        if !std::mem::replace(&mut self.queued[cell as usize], true) {
            self.queue.push_back(cell);
        }
    }

    /// Splits by the queued cells and all that follows. Returns false if the trace fell behind.
    pub fn refine(
        &mut self,
        network: &Network,
        partition: &mut Partition,
        trace: &mut Trace,
        budget: &mut Budget,
    ) -> Option<bool> {
        let mut contending = true;
        while let Some(splitter) = self.queue.pop_front() {
            self.queued[splitter as usize] = false;
            if contending && !partition.is_discrete() {
                self.split_by(splitter, network, partition);
                contending = trace.push(self.digest);
                budget.spend(1 + self.links.len())?;
            }
        }
        Some(contending)
    }

    fn split_by(&mut self, splitter: u32, network: &Network, partition: &mut Partition) {
        self.digest = u64::from(splitter);
        let mut links = std::mem::take(&mut self.links);
        links.clear();
        for &vertex in partition.members(splitter) {
            links.extend_from_slice(network.links(vertex));
        }
        links.sort_unstable_by_key(|link| link.label);
        for alike in links.chunk_by(|a, b| a.label == b.label) {
            for link in alike {
                self.hit(link.target, partition);
            }
            self.cells_hit.sort_unstable();
            while let Some(cell) = self.cells_hit.pop() {
                self.split_cell(cell, partition);
            }
            self.note(alike[0].label);
        }
        self.links = links;
    }

    #[inline]
    fn hit(&mut self, vertex: u32, partition: &mut Partition) {
        let cell = partition.cell_of(vertex);
        if partition.size(cell) == 1 {
            return;
        }
        self.hits[vertex as usize] += 1;
        if self.hits[vertex as usize] == 1 {
            let members_hit = &mut self.members_hit[cell as usize];
            if *members_hit == 0 {
                self.cells_hit.push(cell);
            }
            *members_hit += 1;
            partition.move_to(vertex, partition.end(cell) - *members_hit);
        }
    }

    /// Splits a cell by number of hits, in time that depends only on the members that were hit.
    fn split_cell(&mut self, cell: u32, partition: &mut Partition) {
        let (end, older_cells) = (partition.end(cell), partition.cells().len());
        let first_hit = end - std::mem::take(&mut self.members_hit[cell as usize]);
        partition.sort_tail(cell, first_hit, |vertex| self.hits[vertex as usize]);
        for place in (first_hit..end).rev() {
            let hits = std::mem::take(&mut self.hits[partition.order()[place as usize] as usize]);
            if place == first_hit || self.hits[partition.order()[place as usize - 1] as usize] != hits {
                self.note(u64::from(place) << 32 | u64::from(hits));
                if place > cell {
                    partition.split(cell, place);
                }
            }
        }
        // Splitting by the whole cell and by all fragments but one implies splitting by that one.
        let fragments = || partition.cells()[older_cells..].iter().copied().chain([cell]);
        let implied = match self.queued[cell as usize] {
            true => None,
            false => fragments().min_by_key(|fragment| Reverse(partition.size(*fragment))),
        };
        fragments().filter(|fragment| Some(*fragment) != implied).for_each(|fragment| self.enqueue(fragment));
    }

    #[inline]
    fn note(&mut self, fact: u64) {
        self.digest = (self.digest.rotate_left(23) ^ fact).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}
