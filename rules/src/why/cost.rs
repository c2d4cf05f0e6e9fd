//! The price of each way in which a placement can fall short of a match.
//!
//! Shape counts for most: one missing edge outweighs nine wrong attributes.

use portwright_graphs::{EdgeId, Graph, NodeId, Port};

use crate::formula::Formula;
use crate::matching::Search;
use crate::pattern::{EdgeAt, PortAt, Reading, Slot, Test, TestKind};
use crate::{Fault, FaultKind, Interrupt, Rule};

pub(super) type Cost = u32;

/// A fault is the lightest, since a place with nothing else wrong is where a run would stop.
const FAULT: Cost = 1;
/// A placement that costs no more than this has nothing wrong but conditions that fault.
pub(super) const ONLY_FAULTS: Cost = POSITION - 1;
pub(super) const POSITION: Cost = 20;
const DETAIL: Cost = 30;
const ABSENT_ATTRIBUTE: Cost = 35;
pub(super) const NAME_CONFLICT: Cost = 60;
const DIRECTION: Cost = 80;
pub(super) const OTHER_PORT: Cost = 120;
pub(super) const MISSING: Cost = 300;

/// What a slot holds while it is undecided, or if the graph has nothing for it.
pub(super) const EMPTY: u32 = u32::MAX;

/// How a host edge between the right two nodes compares with an edge of the rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fit {
    Exact,
    Reversed,
    Undirected,
    OtherPort,
}

impl Fit {
    pub fn cost(self) -> Cost {
        match self {
            Self::Exact => 0,
            Self::Reversed | Self::Undirected => DIRECTION,
            Self::OtherPort => OTHER_PORT,
        }
    }
}

/// A placement in the making, with the means to price it.
pub(super) struct Assessor<'a> {
    pub rule: &'a Rule,
    pub graph: &'a Graph,
    pub interrupt: &'a Interrupt,
    pub slots: Vec<u32>,
    /// Roughly, how many elements have been looked at and tests made.
    pub work: usize,
    /// By test; empty for one that is not a condition.
    conjuncts: Vec<Vec<&'a Formula<Reading>>>,
}

impl<'a> Assessor<'a> {
    pub fn new(rule: &'a Rule, graph: &'a Graph, interrupt: &'a Interrupt) -> Self {
        let conjuncts = rule.pattern.positive.tests.iter().map(|test| match &test.kind {
            TestKind::Condition(formula) => formula.conjuncts(),
            _ => Vec::new(),
        });
        let slots = vec![EMPTY; rule.pattern.elements.len()];
        Self { rule, graph, interrupt, slots, work: 0, conjuncts: conjuncts.collect() }
    }

    pub fn node(&self, slot: Slot) -> Option<NodeId> {
        self.is_filled(slot).then(|| NodeId(self.slots[slot]))
    }

    pub fn is_filled(&self, slot: Slot) -> bool {
        self.slots[slot] != EMPTY
    }

    pub fn port(&self, port: PortAt) -> Option<Port> {
        port.slots().all(|slot| self.is_filled(slot)).then(|| port.locate(self.graph, &self.slots))?
    }

    /// Whether a host edge stands for one of the rule's.
    pub fn uses_edge(&self, edge: EdgeId) -> bool {
        self.slots[self.rule.pattern.edge_slots()].contains(&edge.0)
    }

    pub fn fit(&self, wanted: EdgeAt, edge: EdgeId) -> Fit {
        let (tail, head) = self.graph.edge_ports(edge);
        let ports = self.port(wanted.tail).zip(self.port(wanted.head));
        let forward = ports == Some((tail, head));
        if !forward && ports != Some((head, tail)) {
            Fit::OtherPort
        } else if wanted.directed && !self.graph.is_directed(edge) {
            Fit::Undirected
        } else if wanted.directed && !forward {
            Fit::Reversed
        } else {
            Fit::Exact
        }
    }

    /// The matcher's verdict on a test, unless a slot that it needs is empty.
    pub fn judge(&mut self, test: &Test) -> Option<Result<bool, Fault>> {
        let ready = test.needs.iter().all(|slot| self.is_filled(*slot));
        ready.then(|| Search::new(self.rule, self.graph, &mut self.slots, self.interrupt).judge(test))
    }

    pub fn holds(&self, condition: &Formula<Reading>) -> Result<bool, Fault> {
        condition.holds(&|leaf| leaf.value(self.graph, &self.slots), None)
    }

    /// What the tests with these indices cost together.
    pub fn price(&mut self, tests: &[usize]) -> Result<Cost, Fault> {
        tests.iter().map(|index| self.price_one(*index)).sum()
    }

    fn price_one(&mut self, index: usize) -> Result<Cost, Fault> {
        let test = &self.rule.pattern.positive.tests[index];
        let verdict = self.judge(test);
        let conjuncts = &self.conjuncts[index];
        self.work += 1 + conjuncts.len();
        if let (TestKind::Absent(negative), Some(verdict)) = (&test.kind, &verdict) {
            self.work += self.negative_work(*negative, *verdict == Ok(false));
        }
        let failures = match verdict {
            Some(Ok(true)) => 0,
            Some(Ok(false)) if conjuncts.len() > 1 => {
                conjuncts.iter().filter(|conjunct| self.holds(conjunct) == Ok(false)).count()
            }
            Some(Ok(false)) => 1,
            Some(Err(fault)) if *fault.kind() == FaultKind::Interrupted => return Err(fault),
            Some(Err(_)) => return Ok(FAULT),
            // The worst outcome, so that leaving a slot empty is never a way round a test.
            None => conjuncts.len().max(1),
        };
        Ok(failures as Cost * weight(&test.kind))
    }

    /// An estimate of what the matcher has just looked at in searching for a negative pattern.
    fn negative_work(&self, negative: usize, found: bool) -> usize {
        let pattern = &self.rule.pattern;
        let own = pattern.negatives[negative].slots.clone();
        let edges = own.clone().filter_map(|slot| pattern.edge(slot));
        let matched_degree = |edge: EdgeAt| {
            let ends = [edge.tail, edge.head].into_iter().filter(|end| end.node < own.start);
            ends.filter_map(|end| Some(self.graph.degree(self.port(end)?))).min()
        };
        let followed = edges.filter_map(matched_degree).reduce(|a, b| a + b);
        // A scan goes roughly in storage order, so the witness shows how far it got.
        let scanned = |slot: Slot| {
            let population = pattern.types(slot)?.population(self.graph);
            Some(if found { population.min(self.slots[slot] as usize + 1) } else { population })
        };
        match followed {
            Some(_) if found => own.len(),
            Some(ends) => ends,
            None => own.clone().filter_map(scanned).sum(),
        }
    }
}

fn weight(test: &TestKind) -> Cost {
    match test {
        TestKind::Located(_) | TestKind::Anchored(_) => POSITION,
        TestKind::SameType(..) | TestKind::HasPort(..) | TestKind::DistinctPorts(..) => NAME_CONFLICT,
        TestKind::HasAttr(..) => ABSENT_ATTRIBUTE,
        TestKind::AttrIs(..)
        | TestKind::Closed { .. }
        | TestKind::Sealed { .. }
        | TestKind::Condition(_)
        | TestKind::Absent(_) => DETAIL,
    }
}
