//! Search plans: the order in which a pattern's slots are filled and its tests made.

use std::ops::Range;
use std::sync::OnceLock;

use portwright_graphs::{Graph, NodeId};

use super::search::Lead;
use super::stride::Stride;
use crate::Rule;
use crate::pattern::{Clause, EdgeAt, Pattern, PortAt, Shape, Slot, TestKind, TypeSet};

/// A port with more edges than this, or a type with more nodes, makes a search costly.
pub(super) const WIDE: usize = 16;

/// How an end of a host edge must fit an end of a pattern edge.
#[derive(Clone, Debug)]
pub(super) struct Landing {
    pub port: PortAt,
    /// If the node's slot is filled here, the types that it may have.
    pub new_node: Option<TypeSet>,
    pub new_variable: bool,
}

/// Matching a pattern edge, from its `near` end.
#[derive(Clone, Debug)]
pub(super) struct Crossing {
    pub edge: Slot,
    pub near: Landing,
    pub far: Landing,
    /// For a directed edge, whether the near end is the tail.
    pub outward: Option<bool>,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub kind: StepKind,
    pub stride: Stride,
}

#[derive(Clone, Debug)]
pub(super) enum StepKind {
    /// The slot holds a lead, which must be a node of these types.
    Admit(Slot, TypeSet),
    /// The edge's slot holds a lead, which must be the near end of such an edge.
    Enter(Crossing),
    /// Try each node of these types.
    Scan(Slot, TypeSet),
    /// Try each port of a node as the value of a variable.
    ChoosePort { node: Slot, variable: Slot },
    /// Try each edge at the near port.
    Follow(Crossing),
    /// The slot differs from these others.
    Distinct(Slot, Box<[Slot]>),
    /// Make the clause's test with this index.
    Check(usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    pub steps: Vec<Step>,
    /// Whether a lead that is a node has its edges searched.
    fans_out: bool,
    scans: Vec<TypeSet>,
    /// Whether a lead can be in more than one match.
    branches: bool,
}

impl Plan {
    /// Whether rewriting at the match that this lead gives leaves the lead nothing to cover.
    #[inline]
    pub fn is_used_up_by(&self, lead: Lead, rule: &Rule) -> bool {
        !self.branches && rule.replacement.deleted_edges.iter().any(|slot| *slot == lead.slot())
    }

    /// Whether a search from this lead may have to look at many elements.
    #[inline]
    pub fn is_costly(&self, lead: Lead, graph: &Graph) -> bool {
        let node = NodeId(lead.element);
        (self.fans_out && graph.has_node(node) && graph.ports(node).any(|port| graph.degree(port) > WIDE))
            || (self.scans() && self.scans.iter().any(|types| types.population(graph) > WIDE))
    }

    /// Whether it fills a slot with nodes that no edge leads to.
    pub fn scans(&self) -> bool {
        !self.scans.is_empty()
    }
}

/// A set of slots to fill: a whole left side, or one connected part of it.
#[derive(Debug)]
pub(crate) struct Query {
    pub(super) slots: Vec<Slot>,
    /// The tests that these slots suffice for, guards aside.
    pub(super) tests: Vec<usize>,
    /// The nodes and edges, from any of which a search can start.
    pub(super) starts: Vec<Slot>,
    /// Nodes of which one must be in P. It is empty for a part or a lookout, which need not touch P.
    pub(super) position_starts: Vec<Slot>,
    pub(super) is_whole: bool,
    /// By starting slot. Most are never needed, so they are made on demand.
    plans: Vec<OnceLock<Plan>>,
}

/// Everything that is compiled from a pattern.
#[derive(Debug)]
pub(crate) struct Plans {
    pub whole: Query,
    /// The connected parts, if there are several.
    pub(super) parts: Vec<Query>,
    /// The tests that need no slot, and so decide for all matches at once.
    pub(super) guards: Vec<usize>,
    pub(super) negatives: Vec<Plan>,
}

impl Plans {
    pub fn has_guards(&self) -> bool {
        !self.guards.is_empty()
    }

    pub fn new(pattern: &Pattern) -> Self {
        let tests = &pattern.positive.tests;
        let components = components(pattern);
        let parts = components.iter().filter(|_| components.len() > 1);
        let negative = |clause: &Clause| {
            let mut planner = Planner::new(
                pattern,
                clause,
                clause.slots.clone().collect(),
                (0..clause.tests.len()).collect(),
            );
            planner.assume(pattern.positive.slots.clone());
            planner.finish(None)
        };
        Self {
            whole: Query::new(pattern, pattern.positive.slots.clone().collect(), true),
            parts: parts.map(|slots| Query::new(pattern, slots.clone(), false)).collect(),
            guards: (0..tests.len()).filter(|index| tests[*index].needs.is_empty()).collect(),
            negatives: pattern.negatives.iter().map(negative).collect(),
        }
    }
}

impl Query {
    fn new(pattern: &Pattern, slots: Vec<Slot>, is_whole: bool) -> Self {
        let tests = &pattern.positive.tests;
        let covered =
            |needs: &[Slot]| !needs.is_empty() && needs.iter().all(|slot| slots.binary_search(slot).is_ok());
        let located = tests.iter().any(|test| matches!(test.kind, TestKind::Located(_)));
        let anchor = tests.iter().find_map(|test| match test.kind {
            TestKind::Anchored(slot) => Some(slot..slot + 1),
            _ => None,
        });
        Self {
            tests: (0..tests.len()).filter(|index| covered(&tests[*index].needs)).collect(),
            starts: slots.iter().copied().filter(|slot| *slot < pattern.edge_slots().end).collect(),
            position_starts: anchor
                .unwrap_or(0..pattern.node_count)
                .filter(|_| is_whole && located)
                .collect(),
            plans: vec![OnceLock::new(); pattern.edge_slots().end],
            slots,
            is_whole,
        }
    }

    #[inline]
    pub(super) fn plan(&self, pattern: &Pattern, start: Slot) -> &Plan {
        self.plans[start].get_or_init(|| {
            Planner::new(pattern, &pattern.positive, self.slots.clone(), self.tests.clone())
                .finish(Some(start))
        })
    }

    /// The slots of its nodes.
    pub(super) fn nodes(&self, pattern: &Pattern) -> impl Iterator<Item = Slot> {
        self.slots.iter().copied().filter(|slot| *slot < pattern.node_count)
    }
}

/// The sets of matched slots that edges and port variables tie together.
fn components(pattern: &Pattern) -> Vec<Vec<Slot>> {
    let slots = pattern.positive.slots.clone();
    let mut label: Vec<Slot> = slots.clone().collect();
    let by_edge = pattern.edge_slots().filter_map(|slot| Some((slot, pattern.edge(slot)?)));
    let by_edge = by_edge
        .flat_map(|(slot, edge)| edge.tail.slots().chain(edge.head.slots()).map(move |end| (slot, end)));
    for (a, b) in by_edge
        .chain(pattern.variable_owners.iter().copied().filter(|(variable, _)| slots.contains(variable)))
    {
        let (keep, replace) = (label[a].min(label[b]), label[a].max(label[b]));
        label.iter_mut().filter(|held| **held == replace).for_each(|held| *held = keep);
    }
    let roots = slots.clone().filter(|slot| label[*slot] == *slot);
    roots.map(|root| slots.clone().filter(|slot| label[*slot] == root).collect()).collect()
}

struct Planner<'a> {
    pattern: &'a Pattern,
    clause: &'a Clause,
    open: Vec<Slot>,
    untested: Vec<usize>,
    filled: Vec<bool>,
    plan: Plan,
}

impl<'a> Planner<'a> {
    fn new(pattern: &'a Pattern, clause: &'a Clause, open: Vec<Slot>, untested: Vec<usize>) -> Self {
        Self {
            pattern,
            clause,
            open,
            untested,
            filled: vec![false; pattern.elements.len()],
            plan: Plan::default(),
        }
    }

    fn assume(&mut self, slots: Range<Slot>) {
        self.filled[slots].fill(true);
    }

    fn finish(mut self, start: Option<Slot>) -> Plan {
        if let Some(slot) = start {
            match self.pattern.edge(slot) {
                Some(edge) => {
                    let (crossing, filled) = self.cross(slot, edge, true);
                    self.add_step(StepKind::Enter(crossing));
                    self.require_distinct(&filled);
                }
                None => {
                    self.add_step(StepKind::Admit(
                        slot,
                        self.pattern.types(slot).cloned().unwrap_or_default(),
                    ));
                    self.fill(slot);
                    let mut edges = self.open.iter().filter_map(|open| self.pattern.edge(*open));
                    self.plan.fans_out = edges.any(|edge| edge.tail.node == slot || edge.head.node == slot);
                }
            }
        }
        self.add_checks();
        while !self.open.is_empty() {
            self.advance();
            self.add_checks();
        }
        self.plan
    }

    /// Adds the cheapest step that fills a slot: following an edge if possible, scanning if not.
    fn advance(&mut self) {
        let reachable = self.open.iter().filter_map(|slot| {
            let edge = self.pattern.edge(*slot)?;
            let (tail, head) = (self.filled[edge.tail.node], self.filled[edge.head.node]);
            let far = if tail { edge.head.node } else { edge.tail.node };
            (tail || head).then(|| ((tail && head, self.selectivity(far)), *slot, edge, tail))
        });
        if let Some((_, slot, edge, from_tail)) = reachable.rev().max_by_key(|candidate| candidate.0) {
            let near = if from_tail { edge.tail } else { edge.head };
            if let Some(variable) = near.variable().filter(|variable| !self.filled[*variable]) {
                return self.choose_port(near.node, variable);
            }
            let (crossing, filled) = self.cross(slot, edge, from_tail);
            self.add_step(StepKind::Follow(crossing));
            return self.require_distinct(&filled);
        }
        let mut owners = self.pattern.variable_owners.iter();
        if let Some(&(variable, node)) =
            owners.find(|(variable, node)| self.open.contains(variable) && self.filled[*node])
        {
            return self.choose_port(node, variable);
        }
        let nodes = self.open.iter().filter_map(|slot| Some((*slot, self.pattern.types(*slot)?)));
        let best =
            nodes.min_by_key(|(slot, types)| (types.0.len(), std::cmp::Reverse(self.selectivity(*slot))));
        let (slot, types) = best.expect("an open edge or variable has an open node, or it could be reached");
        self.plan.scans.push(types.clone());
        self.add_step(StepKind::Scan(slot, types.clone()));
        self.fill(slot);
        self.require_distinct(&[slot]);
    }

    fn choose_port(&mut self, node: Slot, variable: Slot) {
        self.add_step(StepKind::ChoosePort { node, variable });
        self.fill(variable);
    }

    /// How many tests could be made once `slot` is filled.
    fn selectivity(&self, slot: Slot) -> usize {
        let ready = |index: &&usize| {
            self.clause.tests[**index].needs.iter().all(|need| *need == slot || self.filled[*need])
        };
        self.untested.iter().filter(ready).count()
    }

    /// The crossing of an edge, and the slots that it fills.
    fn cross(&mut self, slot: Slot, edge: EdgeAt, from_tail: bool) -> (Crossing, Vec<Slot>) {
        let mut filled = vec![slot];
        self.fill(slot);
        let [near, far] =
            if from_tail { [edge.tail, edge.head] } else { [edge.head, edge.tail] }.map(|port| {
                let new_node = self.pattern.types(port.node).filter(|_| !self.filled[port.node]).cloned();
                let new_variable = port.variable().is_some_and(|variable| !self.filled[variable]);
                filled.extend(new_node.is_some().then_some(port.node));
                port.slots().for_each(|slot| self.fill(slot));
                Landing { port, new_node, new_variable }
            });
        (Crossing { edge: slot, near, far, outward: edge.directed.then_some(from_tail) }, filled)
    }

    fn fill(&mut self, slot: Slot) {
        self.filled[slot] = true;
        self.open.retain(|open| *open != slot);
    }

    fn require_distinct(&mut self, fresh: &[Slot]) {
        for (index, &slot) in fresh.iter().enumerate() {
            debug_assert!(!matches!(self.pattern.elements[slot].shape, Shape::PortVariable));
            let earlier =
                (0..self.filled.len()).filter(|other| self.filled[*other] && !fresh[index..].contains(other));
            let rivals: Box<[Slot]> =
                earlier.filter(|other| self.pattern.may_collide(slot, *other)).collect();
            if !rivals.is_empty() {
                self.add_step(StepKind::Distinct(slot, rivals));
            }
        }
    }

    fn add_checks(&mut self) {
        let ready = self
            .untested
            .extract_if(.., |index| self.clause.tests[*index].needs.iter().all(|need| self.filled[*need]));
        for index in ready.collect::<Vec<_>>() {
            self.add_step(StepKind::Check(index));
        }
    }

    fn add_step(&mut self, kind: StepKind) {
        self.plan.branches |=
            matches!(kind, StepKind::Follow(_) | StepKind::Scan(..) | StepKind::ChoosePort { .. });
        let stride = Stride::of(&kind, self.clause);
        if !self.plan.steps.first_mut().is_some_and(|first| first.stride.absorbs(&stride)) {
            self.plan.steps.push(Step { kind, stride });
        }
    }
}
