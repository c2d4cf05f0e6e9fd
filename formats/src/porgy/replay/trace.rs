//! The stored derivation as one of our traces.
//!
//! A step that replays is recorded as our engine makes it. Any other is recorded with the changes that
//! lead to the stored state, so the tree is whole, and a replay of the trace finds the same fault.

use std::io;
use std::rc::Rc;
use std::sync::Arc;

use portwright_graphs::{Delta, Graph, PortName, Serial};
use portwright_rules::{Chance, MatchImage, RuleId};
use portwright_strategy::derivation::{Action, Cause, Caused, Entry, StateId, Step};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Replayer;
use super::search::{Found, Search};
use super::state::State;
use crate::porgy::history::{Event, Link};
use crate::porgy::port_graph::PortGraph;
use crate::porgy::tulip::Element;
use crate::trace::TraceWriter;
use crate::{Document, Format};

/// The name of a rule that never matches, to which a change is put down if no rule of the project made it.
pub const STAND_IN: &str = "changed in PORGY";

/// A state of the trace.
#[derive(Clone)]
struct Place {
    id: StateId,
    subgraph: u32,
    state: State,
}

struct Walk<'a> {
    replayer: &'a Replayer<'a>,
    writer: TraceWriter<Vec<u8>>,
    /// The links that leave each node of the tree.
    links: FxHashMap<u32, Vec<&'a Link>>,
    newest: StateId,
    next_serial: Serial,
}

/// The trace of the tree below `root`, whose state was declared as `start`. `None` if it is interrupted.
pub fn write(
    mut replayer: Replayer,
    document: &Document,
    root: u32,
    start: &Graph,
) -> io::Result<Option<Vec<u8>>> {
    replayer.names = Arc::clone(start.names());
    let history = &replayer.project.history;
    let Some(subgraph) = history.state(root) else { return Ok(None) };
    let mut state = replayer.load(subgraph);
    let position: FxHashSet<_> = start.position().iter().map(|node| start.serial(*node)).collect();
    state.set(true, |node| position.contains(&node));

    let (shortcuts, steps): (Vec<_>, Vec<_>) =
        history.links.iter().partition(|link| link.event == Event::Shortcut);
    let results: FxHashSet<_> = shortcuts.iter().map(|link| link.to).collect();
    let reached: FxHashSet<_> = steps.iter().map(|link| link.to).collect();
    let mut links = FxHashMap::<_, Vec<_>>::default();
    for link in steps.into_iter().chain(shortcuts.into_iter().filter(|link| !reached.contains(&link.to))) {
        links.entry(link.from).or_default().push(link);
    }
    let writer = TraceWriter::new(Vec::new(), Format::Ron, document, &replayer.program, start, None)?;
    let mut walk =
        Walk { replayer: &replayer, writer, links, newest: StateId(0), next_serial: start.next_serial() };

    let (mut pending, mut seen) = (Vec::new(), FxHashSet::default());
    let mut arrival = Some((root, Place { id: StateId(0), subgraph, state }));
    while !replayer.interrupt.is_raised() {
        if let Some((node, place)) = arrival.filter(|(node, _)| seen.insert(*node)) {
            if results.contains(&node) {
                walk.writer.write_caused(&Entry::Success(place.id))?;
            }
            let place = Rc::new(place);
            pending.extend(
                walk.links.get(&node).into_iter().flatten().rev().map(|link| (*link, Rc::clone(&place))),
            );
        }
        let Some((link, place)) = pending.pop() else { return walk.writer.finish(None).map(Some) };
        arrival = walk.cross(link, Rc::unwrap_or_clone(place))?.map(|place| (link.to, place));
    }
    Ok(None)
}

impl Walk<'_> {
    /// Records a link, and gives the state that it leads to unless it is a failure.
    fn cross(&mut self, link: &Link, mut place: Place) -> io::Result<Option<Place>> {
        let (replayer, rule) = (self.replayer, self.replayer.rule(link));
        let Some(subgraph) = replayer.project.history.state(link.to) else {
            let op = rule.map(|(_, rule)| {
                Arc::new(Cause {
                    text: rule.name.clone(),
                    within: None,
                    strategy: None,
                    place: None,
                    run: None,
                })
            });
            return self.writer.write_caused(&Entry::Failure { state: place.id, op }).map(|()| None);
        };
        place.state.snapshot.change(|graph| graph.set_next_serial(self.next_serial));
        let is_rule = matches!(link.event, Event::Rule(_));
        let [before, after] =
            [place.subgraph, subgraph].map(|id| PortGraph::read(&replayer.project.tulip, id));
        if is_rule || before != after {
            let child = replayer.follow(&place.state, subgraph);
            let search = |rule| Search::new(replayer, rule, &place.state, &child, false).run().ok();
            match rule.and_then(|rule| Some((rule.0, search(rule)?))) {
                Some((rule, found)) => self.remake(link, &mut place, rule, found, child.0)?,
                None => self.impose(&mut place, rule.map(|(id, _)| id), child)?,
            }
        }
        place.subgraph = subgraph;
        if let Event::SetPos | Event::SetBan = link.event {
            let is_position = link.event == Event::SetPos;
            if let Some(members) =
                self.set_name(link, is_position).and_then(|name| self.members(&place, name))
            {
                self.set(&mut place, is_position, &members)?;
            }
        }
        Ok(Some(place))
    }

    /// Records a step as our engine makes it.
    fn remake(
        &mut self,
        link: &Link,
        place: &mut Place,
        rule: RuleId,
        found: Found,
        stored: State,
    ) -> io::Result<()> {
        let Found { at, draws, pairing } = found;
        self.admit(link, place, rule, &at)?;
        let made =
            self.replayer.rewrite(&mut place.state.snapshot, rule, &at, Chance::playing(draws.clone()));
        let (delta, _) =
            made.ok_or_else(|| io::Error::other("a step that replayed could not be made again"))?;
        let nodes: FxHashMap<_, _> = pairing.nodes.into_iter().map(|(ours, stored)| (stored, ours)).collect();
        let ports: FxHashMap<_, _> = pairing.ports.into_iter().map(|(ours, stored)| (stored, ours)).collect();
        place.state.nodes =
            stored.nodes.into_iter().map(|(id, at)| (id, *nodes.get(&at).unwrap_or(&at))).collect();
        place.state.ports =
            stored.ports.into_iter().map(|(id, at)| (id, *ports.get(&at).unwrap_or(&at))).collect();
        self.record(place, Action::Rewrite { rule, at, draws }, delta)
    }

    /// Records a step that does not replay. Its match only has the form that the rule's would.
    fn impose(
        &mut self,
        place: &mut Place,
        rule: Option<RuleId>,
        (state, delta): (State, Delta),
    ) -> io::Result<()> {
        let program = &self.replayer.program;
        let id = rule
            .or_else(|| program.find_rule(STAND_IN))
            .ok_or_else(|| io::Error::other("a rule is missing"))?;
        let replaced = delta.removed_nodes.iter().map(|node| node.serial).chain(std::iter::repeat(Serial(0)));
        let nodes = replaced.take(program.rule(id).node_names().len()).collect();
        let ports = vec![PortName(0); program.rule(id).port_variable_names().len()];
        place.state = state;
        let at = MatchImage { nodes, edges: Vec::new(), ports };
        self.record(place, Action::Rewrite { rule: id, at, draws: Vec::new() }, delta)
    }

    /// Moves P and Q if they rule a match out. PORGY starts each run afresh, and old versions stored no `setPos`.
    fn admit(&mut self, link: &Link, place: &mut Place, rule: RuleId, at: &MatchImage) -> io::Result<()> {
        let snapshot = &place.state.snapshot;
        if at
            .nodes
            .iter()
            .filter_map(|node| snapshot.find(*node))
            .any(|node| snapshot.graph().is_banned(node))
        {
            let mut ban = self.members(place, &link.sets[1]).unwrap_or_default();
            ban.retain(|node| !at.nodes.contains(node));
            self.set(place, false, &ban)?;
        }
        let snapshot = &place.state.snapshot;
        let located =
            self.replayer.program.rule(rule).locate(snapshot.graph(), at, |node| snapshot.find(node));
        if !matches!(located, Ok(Some(_))) {
            let all = || place.state.nodes.values().copied().collect();
            let mut position = self.members(place, &link.sets[0]).unwrap_or_else(all);
            position.extend(&at.nodes);
            self.set(place, true, &position)?;
        }
        Ok(())
    }

    /// The property that a `setPos` or `setBan` wrote: the one that it or a later step names, or the state's last.
    fn set_name<'l>(&'l self, link: &'l Link, is_position: bool) -> Option<&'l str> {
        let state = self.replayer.project.history.state(link.to)?;
        let owned = &self.replayer.project.tulip[state].properties;
        let next = |link: &&Link| self.links.get(&link.to)?.first().copied();
        let names =
            std::iter::successors(Some(link), next).take(8).map(|link| &link.sets[usize::from(!is_position)]);
        let letter = if is_position { "P" } else { "Q" };
        let own =
            owned.keys().rfind(|name| name.trim_end_matches(|last: char| last.is_ascii_digit()) == letter);
        names.chain(own).find(|name| !name.is_empty() && owned.contains_key(*name)).map(String::as_str)
    }

    /// The nodes that a property of a state holds, if it has that property.
    fn members(&self, place: &Place, name: &str) -> Option<FxHashSet<Serial>> {
        let column = self.replayer.project.tulip.column(place.subgraph, name);
        let members = place.state.nodes.iter().filter(|(id, _)| column.flag(Element::Node(**id)));
        (!name.is_empty() && column.0.is_some()).then(|| members.map(|(_, node)| *node).collect())
    }

    fn set(&mut self, place: &mut Place, is_position: bool, members: &FxHashSet<Serial>) -> io::Result<()> {
        let delta = place.state.set(is_position, |node| members.contains(&node));
        if delta == Delta::default() {
            return Ok(());
        }
        self.record(place, if is_position { Action::SetPos } else { Action::SetBan }, delta)
    }

    fn record(&mut self, place: &mut Place, action: Action, delta: Delta) -> io::Result<()> {
        self.newest.0 += 1;
        self.next_serial = self.next_serial.max(place.state.snapshot.graph().next_serial());
        let (state, parent) = (self.newest, std::mem::replace(&mut place.id, self.newest));
        let step = Step::<Caused> { state, parent, op: None, tentative: false, time: None, action, delta };
        self.writer.write_caused(&Entry::Step(Box::new(step)))
    }
}
