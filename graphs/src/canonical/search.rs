//! The search for a canonical order, by individualisation and refinement.
//!
//! Each level of the tree singles out one vertex of a cell. A leaf is an order of all vertices, and
//! the canonical one is the greatest by trace and then by certificate.

use std::cmp::{Ordering, Reverse};

use super::budget::Budget;
use super::network::{Link, Network};
use super::partition::Partition;
use super::parts::Parts;
use super::refine::{Refiner, Trace};
use super::symmetry::Symmetry;

/// A choice among the members of a cell.
#[derive(Debug)]
struct Level {
    cell: u32,
    first_choice: u32,
    /// The lengths to which the partition, trace and candidates return between choices.
    cell_count: usize,
    trace_len: usize,
    candidates_start: usize,
    candidates_listed: bool,
    /// Whether it leads to the first leaf. If so, every automorphism found in its time fixes it.
    on_first_path: bool,
}

#[derive(Debug, Default)]
struct Leaf {
    path: Vec<u32>,
    order: Vec<u32>,
    certificate: Vec<Link>,
}

#[derive(Debug, Default)]
pub(super) struct Search {
    pub network: Network,
    pub partition: Partition,
    pub symmetry: Symmetry,
    refiner: Refiner,
    parts: Parts,
    trace: Trace,
    levels: Vec<Level>,
    /// The vertex chosen at each level.
    path: Vec<u32>,
    /// The choices left, level after level.
    candidates: Vec<u32>,
    best: Leaf,
    certificate: Vec<Link>,
}

impl Search {
    /// The canonical order of `network`, whose vertices are numbered colour after colour.
    pub fn run(&mut self, starts_colour: impl Fn(usize) -> bool, budget: &mut Budget) -> Option<&[u32]> {
        self.partition.reset(self.network.vertex_count(), starts_colour);
        self.refiner.reset(self.network.vertex_count());
        self.trace.clear();
        self.partition.cells().iter().for_each(|cell| self.refiner.enqueue(*cell));
        self.refiner.refine(&self.network, &mut self.partition, &mut self.trace, budget)?;
        self.run_from_equitable(budget)?;
        Some(self.partition.order())
    }

    /// Leaves the canonical order in `partition`, and the orbits that were found in `symmetry`.
    pub fn run_from_equitable(&mut self, budget: &mut Budget) -> Option<()> {
        self.symmetry.reset(self.network.vertex_count());
        self.settle_parts(budget)?;
        if self.partition.is_discrete() {
            return Some(());
        }
        self.refiner.reset(self.network.vertex_count());
        self.trace.clear();
        self.levels.clear();
        self.path.clear();
        self.candidates.clear();
        self.best.path.clear();
        let mut choice = Some(self.open_level());
        while let Some(vertex) = choice {
            choice = self.descend(vertex, budget)?.or_else(|| self.backtrack());
        }
        for (place, &vertex) in (0..).zip(&self.best.order) {
            self.partition.move_to(vertex, place);
        }
        Some(())
    }

    fn settle_parts(&mut self, budget: &mut Budget) -> Option<()> {
        self.parts.settle(&self.network, &mut self.partition, &mut self.symmetry, budget)
    }

    /// Starts a level and returns its first choice. A largest cell keeps the tree shallow.
    fn open_level(&mut self) -> u32 {
        let cells = self.partition.cells();
        let cell = cells.iter().copied().max_by_key(|cell| self.partition.size(*cell));
        let cell = cell.expect("a partition with ties has a cell");
        let first_choice = self.partition.members(cell)[0];
        self.levels.push(Level {
            cell,
            first_choice,
            cell_count: cells.len(),
            trace_len: self.trace.len(),
            candidates_start: self.candidates.len(),
            candidates_listed: false,
            on_first_path: self.best.path.is_empty(),
        });
        first_choice
    }

    /// Singles out a vertex. Unless the branch ends there, returns the first choice below it.
    fn descend(&mut self, vertex: u32, budget: &mut Budget) -> Option<Option<u32>> {
        self.path.push(vertex);
        self.partition.isolate(vertex);
        self.refiner.enqueue(self.partition.cell_of(vertex));
        if !self.refiner.refine(&self.network, &mut self.partition, &mut self.trace, budget)? {
            return Some(None);
        }
        self.settle_parts(budget)?;
        if !self.partition.is_discrete() {
            return Some(Some(self.open_level()));
        }
        budget.spend(self.network.size())?;
        self.visit_leaf();
        Some(None)
    }

    fn visit_leaf(&mut self) {
        self.certificate.clear();
        self.network.certify(&self.partition, |_| 0, &mut self.certificate);
        let standing = match self.best.path.is_empty() {
            true => Ordering::Greater,
            false => self.trace.standing().then_with(|| self.certificate.cmp(&self.best.certificate)),
        };
        match standing {
            Ordering::Less => {}
            Ordering::Equal => {
                let images = self.partition.order().iter().copied();
                self.symmetry.record(self.best.order.iter().copied().zip(images));
                // From where the two paths part, this branch is the image of one already searched.
                let shared = self.path.iter().zip(&self.best.path).take_while(|(a, b)| a == b).count();
                if let Some(abandoned) = self.levels.get(shared + 1) {
                    self.candidates.truncate(abandoned.candidates_start);
                    self.levels.truncate(shared + 1);
                }
            }
            Ordering::Greater => {
                self.trace.keep_as_best();
                self.best.path.clone_from(&self.path);
                self.partition.order().clone_into(&mut self.best.order);
                std::mem::swap(&mut self.best.certificate, &mut self.certificate);
            }
        }
    }

    /// Returns to the deepest level that has a choice not known to repeat another.
    fn backtrack(&mut self) -> Option<u32> {
        loop {
            self.path.truncate(self.levels.len().checked_sub(1)?);
            let level = self.levels.last_mut()?;
            self.partition.merge_to(level.cell_count);
            self.trace.truncate(level.trace_len);
            if !std::mem::replace(&mut level.candidates_listed, true) {
                self.candidates.extend_from_slice(self.partition.members(level.cell));
                self.candidates[level.candidates_start..].sort_unstable_by_key(|vertex| Reverse(*vertex));
            }
            let orbits = match level.on_first_path {
                true => &mut self.symmetry.orbits,
                false => self.symmetry.orbits_fixing(&self.path),
            };
            let first_orbit = orbits.least(level.first_choice);
            while self.candidates.len() > level.candidates_start {
                let vertex = self.candidates.pop()?;
                if orbits.least(vertex) == vertex && vertex != first_orbit {
                    return Some(vertex);
                }
            }
            self.levels.pop();
        }
    }
}
