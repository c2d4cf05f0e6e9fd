//! Ordering independent parts of a network one at a time.
//!
//! Under an equitable partition, the links of one label between two cells are described as well by
//! those that are missing. Counting whichever are fewer as connections, the vertices that are still
//! tied fall into connected parts, and links between parts look the same in any order. Each part is
//! ordered on its own. Parts that turn out equal can be exchanged by an automorphism, so it does
//! not matter which comes first.
//!
//! A part that holds most of the tied vertices is left to the search in progress. The others are at
//! most half the network, so searches nest fewer than 32 deep.

use std::ops::Range;

use super::budget::Budget;
use super::network::{Link, Network};
use super::partition::Partition;
use super::refill;
use super::search::Search;
use super::symmetry::Symmetry;
use crate::ids::NONE;

#[derive(Debug)]
struct Part {
    members: Range<usize>,
    certificate: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Parts {
    parts: Vec<Part>,
    /// The tied vertices, part after part, and by vertex its index there.
    members: Vec<u32>,
    indices: Vec<u32>,
    certificates: Vec<Link>,
    /// By cell: how many of the links in hand lead there.
    tally: Vec<u32>,
    /// By vertex: whether one of them does, if most of its cell is linked.
    linked: Vec<bool>,
    ordered: Vec<u32>,
    inner: Option<Box<Search>>,
}

impl Parts {
    /// Gives a cell of its own to each vertex outside the main part. The partition stays equitable.
    pub fn settle(
        &mut self,
        network: &Network,
        partition: &mut Partition,
        symmetry: &mut Symmetry,
        budget: &mut Budget,
    ) -> Option<()> {
        // Smaller cells can make more links uniform, so the main part may fall apart in its turn.
        while !partition.is_discrete() {
            budget.spend(network.size())?;
            self.find(network, partition);
            self.parts.retain(|part| 2 * part.members.len() <= self.members.len());
            if self.parts.is_empty() {
                break;
            }
            self.certificates.clear();
            for index in 0..self.parts.len() {
                self.order_part(index, network, partition, symmetry, budget)?;
            }
            let certificate = |part: &Part| &self.certificates[part.certificate.clone()];
            let members = |part: &Part| self.members[part.members.clone()].iter().copied();
            self.parts.sort_unstable_by(|a, b| certificate(a).cmp(certificate(b)));
            for pair in self.parts.windows(2).filter(|pair| certificate(&pair[0]) == certificate(&pair[1])) {
                symmetry.record(members(&pair[0]).zip(members(&pair[1])));
            }
            self.parts.iter().flat_map(members).for_each(|vertex| partition.isolate(vertex));
        }
        Some(())
    }

    fn find(&mut self, network: &Network, partition: &Partition) {
        self.parts.clear();
        self.members.clear();
        refill(&mut self.indices, network.vertex_count(), NONE);
        self.tally.resize(network.vertex_count(), 0);
        self.linked.resize(network.vertex_count(), false);
        for &cell in partition.cells().iter().filter(|cell| partition.size(**cell) > 1) {
            for &seed in partition.members(cell) {
                let start = self.members.len();
                self.reach(seed);
                let mut next = start;
                while let Some(&vertex) = self.members.get(next) {
                    self.reach_neighbours(vertex, network, partition);
                    next += 1;
                }
                if next > start {
                    self.parts.push(Part { members: start..next, certificate: 0..0 });
                }
            }
        }
    }

    #[inline]
    fn reach(&mut self, vertex: u32) {
        if self.indices[vertex as usize] == NONE {
            self.indices[vertex as usize] = self.members.len() as u32;
            self.members.push(vertex);
        }
    }

    fn reach_neighbours(&mut self, vertex: u32, network: &Network, partition: &Partition) {
        let own_cell = partition.cell_of(vertex);
        for alike in network.links(vertex).chunk_by(|a, b| a.label == b.label) {
            if alike[0].is_loop() {
                continue;
            }
            let targets = || alike.iter().map(|link| (link.target, partition.cell_of(link.target)));
            let possible = |cell| partition.size(cell) - u32::from(cell == own_cell);
            targets().for_each(|(_, cell)| self.tally[cell as usize] += 1);
            for (target, cell) in targets() {
                if self.tally[cell as usize] <= possible(cell) / 2 {
                    self.reach(target);
                } else {
                    self.linked[target as usize] = true;
                }
            }
            for (_, cell) in targets() {
                if std::mem::take(&mut self.tally[cell as usize]) > possible(cell) / 2 {
                    for &member in partition.members(cell) {
                        if !std::mem::take(&mut self.linked[member as usize]) {
                            self.reach(member);
                        }
                    }
                }
            }
        }
    }

    /// Puts the members of a part in canonical order, and writes its certificate.
    fn order_part(
        &mut self,
        index: usize,
        network: &Network,
        partition: &Partition,
        symmetry: &mut Symmetry,
        budget: &mut Budget,
    ) -> Option<()> {
        let part = &mut self.parts[index];
        let members = &mut self.members[part.members.clone()];
        members.sort_unstable_by_key(|vertex| partition.cell_of(*vertex));
        for (index, vertex) in part.members.clone().zip(&*members) {
            self.indices[*vertex as usize] = index as u32;
        }
        let inner = self.inner.get_or_insert_default();
        inner.network.load_part(network, members, |vertex| {
            let index = self.indices[vertex as usize] as usize;
            part.members.contains(&index).then(|| (index - part.members.start) as u32)
        });
        let outer = |vertex: u32| members[vertex as usize];
        let cell = |vertex: u32| partition.cell_of(outer(vertex));
        inner.partition.reset(members.len(), |vertex| cell(vertex as u32) != cell(vertex as u32 - 1));
        inner.run_from_equitable(budget)?;

        let start = self.certificates.len();
        inner.network.certify(&inner.partition, cell, &mut self.certificates);
        part.certificate = start..self.certificates.len();
        let orbits = &mut inner.symmetry.orbits;
        symmetry.record((0..members.len() as u32).map(|vertex| (outer(vertex), outer(orbits.least(vertex)))));
        self.ordered.clear();
        self.ordered.extend(inner.partition.order().iter().map(|vertex| outer(*vertex)));
        members.copy_from_slice(&self.ordered);
        Some(())
    }
}
