//! Running a search plan.

use portwright_graphs::{EndId, Graph, NodeId, Port};

use super::adjacency::{Adjacency, Between};
use super::lookout::Sightings;
use super::plan::{Crossing, Landing, Plan, Query, Step, StepKind, WIDE};
use super::stride::advance;
use crate::pattern::{Clause, Pick, Slot, TypeSet};
use crate::{Fault, FaultKind, Interrupt, Rule};

/// A host element from which to search: a node for a node's slot, or the end at the tail for an edge's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Lead {
    slot: u32,
    pub element: u32,
}

impl Lead {
    #[inline]
    pub fn node(slot: Slot, node: NodeId) -> Self {
        Self { slot: slot as u32, element: node.0 }
    }

    #[inline]
    pub fn end(slot: Slot, end: EndId) -> Self {
        Self { slot: slot as u32, element: end.0 }
    }

    #[inline]
    pub fn slot(self) -> Slot {
        self.slot as Slot
    }
}

/// A visitor's answer to a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// Stop searching.
    Stop,
    /// Go on; the lead is still needed to find this match again.
    Keep,
    /// Go on; the match can be found again without this lead.
    Covered,
}

pub(super) type Visit<'a> = dyn FnMut(&[u32]) -> Verdict + 'a;

/// What came of searching from one lead.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Finding {
    pub stopped: bool,
    /// The lead covers a match.
    pub needed: bool,
    /// A negative pattern stood in the way whose nodes the lead may be far from.
    pub blocked_from_afar: bool,
}

/// Where a long list of candidates for one slot last gave a match. Resuming there, and wrapping
/// round, passes over the candidates that fail once in a sweep rather than once for each match.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bookmark {
    at: u32,
    next: u32,
}

/// What becomes of a complete assignment that has a faulty condition.
enum OnFault {
    /// It is only part of a match, so the condition passes.
    Pass,
    /// It is a match, so the fault is an error.
    Raise,
    /// It is of a negative pattern, another match of which may yet settle the question.
    Defer(Option<Fault>),
}

/// What one run of a plan works with, beside the slots.
struct Run<'r, 'v> {
    clause: &'r Clause,
    on_fault: OnFault,
    bookmarks: &'r mut [Bookmark],
    visit: &'r mut Visit<'v>,
    needed: bool,
}

/// The state of a search for one rule in one graph.
pub(crate) struct Search<'a> {
    pub(super) rule: &'a Rule,
    pub(super) graph: &'a Graph,
    pub(super) slots: &'a mut [u32],
    pub(super) interrupt: &'a Interrupt,
    /// Nodes that are banned for the time being. A match that has one is passed over, but keeps its lead.
    pub(super) busy: &'a [NodeId],
    /// A condition faulted on a partial match. That is an error only if nothing else rules the
    /// match out, so the condition passes for now and is evaluated again at the end.
    suspect: bool,
    pub(super) blocked_from_afar: bool,
    pub(super) sightings: Sightings,
    adjacency: Option<Box<Adjacency>>,
}

/// `Ok(true)` means that the visitor called a stop.
type Stopped = Result<bool, Fault>;

impl<'a> Search<'a> {
    #[inline]
    pub fn new(rule: &'a Rule, graph: &'a Graph, slots: &'a mut [u32], interrupt: &'a Interrupt) -> Self {
        Self {
            rule,
            graph,
            slots,
            interrupt,
            busy: &[],
            suspect: false,
            blocked_from_afar: false,
            sightings: Sightings::default(),
            adjacency: None,
        }
    }

    #[inline]
    pub(super) fn passes_guards(&mut self) -> Result<bool, Fault> {
        for &index in &self.rule.plans.guards {
            if !self.check(&self.rule.pattern.positive, index)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The one match of an empty left side.
    pub(super) fn empty_match(&mut self, visit: &mut Visit<'_>) -> Stopped {
        self.run(
            &[],
            &mut Run {
                clause: &self.rule.pattern.positive,
                on_fault: OnFault::Raise,
                bookmarks: &mut [],
                visit,
                needed: false,
            },
        )
    }

    #[inline(always)]
    pub(super) fn from(
        &mut self,
        query: &Query,
        plan: &Plan,
        lead: Lead,
        bookmarks: &mut [Bookmark],
        visit: &mut Visit<'_>,
    ) -> Result<Finding, Fault> {
        self.slots[lead.slot()] = lead.element;
        let Some(steps) = advance(&plan.steps, self.graph, self.slots) else { return Ok(Finding::default()) };
        self.blocked_from_afar = false;
        let on_fault = if query.is_whole { OnFault::Raise } else { OnFault::Pass };
        let mut run = Run { clause: &self.rule.pattern.positive, on_fault, bookmarks, visit, needed: false };
        let stopped = if steps.is_empty() { self.complete(&mut run)? } else { self.resume(steps, &mut run)? };
        Ok(Finding { stopped, needed: run.needed, blocked_from_afar: self.blocked_from_afar })
    }

    /// Whether the negative pattern with this index has a match beside the filled slots.
    pub(super) fn finds_negative(&mut self, index: usize) -> Result<bool, Fault> {
        if let Some(known) = self.sightings.of(index) {
            return Ok(known);
        }
        let clause = &self.rule.pattern.negatives[index];
        let mut run = Run {
            clause,
            on_fault: OnFault::Defer(None),
            bookmarks: &mut [],
            visit: &mut |_| Verdict::Stop,
            needed: false,
        };
        match (self.run(&self.rule.plans.negatives[index].steps, &mut run)?, run.on_fault) {
            (false, OnFault::Defer(Some(fault))) => Err(fault),
            (found, _) => Ok(found),
        }
    }

    #[inline]
    fn run(&mut self, steps: &[Step], run: &mut Run<'_, '_>) -> Stopped {
        advance(steps, self.graph, self.slots).map_or(Ok(false), |steps| self.resume(steps, run))
    }

    /// Goes on from a step that has no stride, or whose stride could not tell.
    fn resume(&mut self, mut steps: &[Step], run: &mut Run<'_, '_>) -> Stopped {
        while let Some((step, rest)) = steps.split_first() {
            let passes = match &step.kind {
                StepKind::Admit(slot, types) => {
                    let node = NodeId(self.slots[*slot]);
                    self.graph.has_node(node) && types.contains(self.graph.node_type(node))
                }
                StepKind::Enter(crossing) => {
                    let end = EndId(self.slots[crossing.edge]);
                    self.graph.has_edge(end.edge())
                        && self.land(&crossing.near, end)
                        && self.cross(crossing, end)
                }
                StepKind::Check(index) => self.check(run.clause, *index)?,
                StepKind::Distinct(slot, rivals) => {
                    rivals.iter().all(|rival| self.slots[*rival] != self.slots[*slot])
                }
                StepKind::Follow(crossing) => return self.follow(crossing, rest, run),
                StepKind::Scan(slot, types) => return self.scan(*slot, types, rest, run),
                StepKind::ChoosePort { node, variable } => {
                    return self.choose_port(*node, *variable, rest, run);
                }
            };
            match passes.then(|| advance(rest, self.graph, self.slots)).flatten() {
                Some(rest) => steps = rest,
                None => return Ok(false),
            }
        }
        self.complete(run)
    }

    /// Shows a complete assignment to the visitor.
    #[inline(always)]
    fn complete(&mut self, run: &mut Run<'_, '_>) -> Stopped {
        let is_matched = |node: &NodeId| self.slots[..self.rule.pattern.node_count].contains(&node.0);
        if self.busy.iter().any(is_matched) && matches!(run.on_fault, OnFault::Raise) {
            run.needed = true;
            return Ok(false);
        }
        if self.suspect && !self.survives_faults(run)? {
            return Ok(false);
        }
        let verdict = (run.visit)(self.slots);
        run.needed |= verdict != Verdict::Covered;
        Ok(verdict == Verdict::Stop)
    }

    /// Makes the tests again on a complete assignment, since one of them may have faulted.
    #[cold]
    fn survives_faults(&mut self, run: &mut Run<'_, '_>) -> Result<bool, Fault> {
        let outcome = run.clause.tests.iter().try_for_each(|test| self.judge(test).map(drop));
        match (outcome, &mut run.on_fault) {
            (Err(fault), _) if *fault.kind() == FaultKind::Interrupted => Err(fault),
            (Err(fault), OnFault::Raise) => Err(fault),
            (Err(fault), OnFault::Defer(first)) => {
                first.get_or_insert(fault);
                Ok(false)
            }
            _ => Ok(true),
        }
    }

    #[inline]
    fn check(&mut self, clause: &Clause, index: usize) -> Result<bool, Fault> {
        match self.judge(&clause.tests[index]) {
            Err(fault) if *fault.kind() != FaultKind::Interrupted => {
                self.suspect = true;
                Ok(true)
            }
            outcome => outcome,
        }
    }

    #[inline(never)]
    fn follow(&mut self, crossing: &Crossing, rest: &[Step], run: &mut Run<'_, '_>) -> Stopped {
        let graph = self.graph;
        let Some(near) = crossing.near.port.locate(graph, self.slots) else { return Ok(false) };
        let mut port = near;
        if crossing.far.new_node.is_none() && !crossing.far.new_variable {
            // Both ports are known, so walk the shorter list.
            let Some(far) = crossing.far.port.locate(graph, self.slots) else { return Ok(false) };
            if graph.degree(far) < graph.degree(near) {
                port = far;
            }
            if graph.degree(port) > WIDE {
                match self.adjacency.get_or_insert_default().between(near, far, graph) {
                    Between::None => return Ok(false),
                    Between::One(end) => return Ok(self.cross(crossing, end) && self.run(rest, run)?),
                    Between::Unknown => {}
                }
            }
        }
        let wide = graph.degree(port) > WIDE;
        let first = graph.first_end(port);
        let start =
            if wide { self.resume_at(port, run.bookmarks.get(crossing.edge)).or(first) } else { first };
        let Some(start) = start else { return Ok(false) };
        self.interrupt.check()?;
        let mut at = start;
        loop {
            let next = graph.next_end(at).or(first).unwrap_or(start);
            let end = if port == near { at } else { at.opposite() };
            if graph.port_of(end) == near && self.cross(crossing, end) && self.run(rest, run)? {
                if wide && let Some(bookmark) = run.bookmarks.get_mut(crossing.edge) {
                    *bookmark = Bookmark { at: at.0, next: next.0 };
                }
                return Ok(true);
            }
            if next == start {
                return Ok(false);
            }
            at = next;
        }
    }

    fn resume_at(&self, port: Port, bookmark: Option<&Bookmark>) -> Option<EndId> {
        let candidates = bookmark.map(|bookmark| [EndId(bookmark.at), EndId(bookmark.next)])?;
        candidates.into_iter().find(|end| self.graph.has_edge(end.edge()) && self.graph.port_of(*end) == port)
    }

    /// Fits the host edge of `end`, which is at the near port, to the rest of the crossing.
    #[inline(always)]
    fn cross(&mut self, crossing: &Crossing, end: EndId) -> bool {
        let graph = self.graph;
        let way_fits = match crossing.outward {
            Some(outward) => graph.is_directed(end.edge()) && end.is_tail() == outward,
            // Both ends of a loop on one port give the same match; take one.
            None => end.is_tail() || graph.port_of(end) != graph.port_of(end.opposite()),
        };
        self.slots[crossing.edge] = end.edge().0;
        way_fits && self.land(&crossing.far, end.opposite())
    }

    #[inline(always)]
    fn land(&mut self, landing: &Landing, end: EndId) -> bool {
        let (port, node_type) = (self.graph.port_of(end), self.graph.type_at(end));
        match &landing.new_node {
            Some(types) if types.contains(node_type) => self.slots[landing.port.node] = port.node.0,
            None if self.slots[landing.port.node] == port.node.0 => {}
            _ => return false,
        }
        let name = || self.graph.signature().node_type(node_type).ports[port.index.index()].name;
        match landing.port.pick {
            Pick::Index(index) => index == port.index,
            Pick::Name(wanted) => name() == wanted,
            Pick::Variable(slot) if landing.new_variable => {
                self.slots[slot] = name().0;
                true
            }
            Pick::Variable(slot) => self.slots[slot] == name().0,
        }
    }

    #[inline(never)]
    fn scan(&mut self, slot: Slot, types: &TypeSet, rest: &[Step], run: &mut Run<'_, '_>) -> Stopped {
        self.interrupt.check()?;
        for &node_type in types.0.iter() {
            let nodes = self.graph.nodes_of_type(node_type);
            let bookmark = run.bookmarks.get(slot).filter(|_| nodes.len() > WIDE);
            let start = bookmark.map_or(0, |bookmark| bookmark.at as usize % nodes.len());
            for place in (start..nodes.len()).chain(0..start) {
                self.slots[slot] = nodes[place].0;
                if self.run(rest, run)? {
                    if let Some(bookmark) = run.bookmarks.get_mut(slot) {
                        bookmark.at = place as u32;
                    }
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    #[inline(never)]
    fn choose_port(&mut self, node: Slot, variable: Slot, rest: &[Step], run: &mut Run<'_, '_>) -> Stopped {
        self.interrupt.check()?;
        for port in &self.graph.signature().node_type(self.graph.node_type(NodeId(self.slots[node]))).ports {
            self.slots[variable] = port.name.0;
            if self.run(rest, run)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
