//! The arrow node in general: rerouting outside edges through bridges, wires and the black hole.
//!
//! All edges are rerouted at once, so the work is planned before the graph changes.

use std::ops::Range;

use portwright_graphs::{EdgeId, EndId, Graph, Key, Owner, Port, Value};

use super::{Fate, Replacement, make_edge, port};
use crate::pattern::PortAt;
use crate::{Fault, FaultKind, Rule};

/// Where one end of a rerouted edge goes.
#[derive(Clone, Copy, Debug)]
enum Destination {
    Stays(Port),
    /// To the targets of this entry of the arrow.
    Bridged(usize),
}

/// An edge to make, once for each pair of targets of its ends.
#[derive(Clone, Debug)]
struct Route {
    tail: Destination,
    head: Destination,
    directed: bool,
    attrs: Range<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Rerouter {
    max_edges: usize,
    /// For each entry of the arrow, its port and its range of `ends`.
    sources: Vec<(Port, Range<usize>)>,
    /// The outside edge ends at the sources.
    ends: Vec<EndId>,
    routes: Vec<Route>,
    attrs: Vec<(Key, Value)>,
    /// The pieces of the path being followed, each by the end at which the path enters it.
    path: Vec<EndId>,
    wires_used: Vec<usize>,
    work: usize,
}

impl Rerouter {
    pub fn new(max_edges: usize) -> Self {
        Self {
            max_edges,
            sources: Vec::new(),
            ends: Vec::new(),
            routes: Vec::new(),
            attrs: Vec::new(),
            path: Vec::new(),
            wires_used: Vec::new(),
            work: 0,
        }
    }

    #[inline(never)]
    pub fn plan(&mut self, rule: &Rule, graph: &Graph, slots: &[u32]) -> Result<(), Fault> {
        self.sources.clear();
        self.ends.clear();
        let matched = &slots[rule.pattern.edge_slots()];
        for (source, _) in &rule.replacement.arrow {
            let (source, start) = (port(*source, graph, slots), self.ends.len());
            for end in graph.ends_at(source) {
                if matched.iter().all(|edge| *edge != end.edge().0) {
                    self.ends.push(end);
                }
            }
            self.sources.push((source, start..self.ends.len()));
        }
        self.plan_routes(rule, graph)
    }

    fn plan_routes(&mut self, rule: &Rule, graph: &Graph) -> Result<(), Fault> {
        self.routes.clear();
        self.attrs.clear();
        self.work = 0;
        let arrow = &rule.replacement.arrow;
        for index in 0..self.ends.len() {
            // A path starts at an unwired end. Its first piece is met here by its other end.
            let (inner, outer) = (self.ends[index], self.ends[index].opposite());
            let starts = [outer, inner];
            let starts = if self.source_of(outer, graph).is_some() { &starts[..1] } else { &starts[..] };
            for &start in starts {
                self.path.clear();
                self.wires_used.clear();
                if self.wire_at(start, arrow, graph).is_none() && !self.follow(start, arrow, graph) {
                    let message = format!("one rewrite would make more than {} edges", self.max_edges);
                    return Err(Fault::new(FaultKind::TooLarge(message), rule.span()));
                }
            }
        }
        Ok(())
    }

    /// Extends the path by the edge of `entry`, and on through wires. False means too much work.
    fn follow(&mut self, entry: EndId, arrow: &[(PortAt, Fate)], graph: &Graph) -> bool {
        self.path.push(entry);
        self.work += 1;
        let exit = entry.opposite();
        match self.wire_at(exit, arrow, graph) {
            // Each path is found from both its ends; keep one.
            None if self.path[0] < exit => self.add_route(exit, arrow, graph),
            Some((wire, partner)) if !self.wires_used.contains(&wire) => {
                self.wires_used.push(wire);
                for index in self.sources[partner].1.clone() {
                    if !self.follow(self.ends[index], arrow, graph) {
                        return false;
                    }
                }
                self.wires_used.pop();
            }
            _ => {}
        }
        self.path.pop();
        // Following each path twice, piece by piece, is a few units of work for each edge made.
        self.work / 4 <= self.max_edges
    }

    fn add_route(&mut self, exit: EndId, arrow: &[(PortAt, Fate)], graph: &Graph) {
        let (first, rest) = (self.path[0], &self.path[1..]);
        let directed = self
            .path
            .iter()
            .all(|piece| graph.is_directed(piece.edge()) && piece.is_tail() == first.is_tail());
        let start = self.attrs.len();
        if graph.has_set_attrs(Owner::Edge(first.edge())) {
            for (key, value) in graph.attrs(Owner::Edge(first.edge())) {
                if rest.iter().all(|piece| {
                    graph.attr(Owner::Edge(piece.edge()), key).is_some_and(|held| held.equals(value))
                }) {
                    self.attrs.push((key, value.clone()));
                }
            }
        }
        let ends = if first.is_tail() { [first, exit] } else { [exit, first] };
        let [tail, head] = ends.map(|end| {
            self.source_of(end, graph).map_or(Destination::Stays(graph.port_of(end)), Destination::Bridged)
        });
        self.work += 4 * (tail.count(arrow) * head.count(arrow)).saturating_sub(1);
        self.routes.push(Route { tail, head, directed, attrs: start..self.attrs.len() });
    }

    fn source_of(&self, end: EndId, graph: &Graph) -> Option<usize> {
        let port = graph.port_of(end);
        self.sources.iter().position(|(source, _)| *source == port)
    }

    /// If the end's port is wired: a number for the wire, and the entry at its other end.
    fn wire_at(&self, end: EndId, arrow: &[(PortAt, Fate)], graph: &Graph) -> Option<(usize, usize)> {
        let source = self.source_of(end, graph)?;
        match arrow[source].1 {
            Fate::Wire(partner) => Some((source.min(partner), partner)),
            Fate::Bridge(_) => None,
        }
    }

    /// Deletes the matched edges, carries out the plan and makes the new edges, once the new nodes exist.
    #[inline(never)]
    pub fn carry_out(&mut self, right: &Replacement, graph: &mut Graph, slots: &mut [u32]) {
        let arrow = &right.arrow[..];
        right.deleted_edges.iter().for_each(|slot| graph.remove_edge(EdgeId(slots[*slot])));
        for end in &self.ends {
            if graph.has_edge(end.edge()) {
                graph.remove_edge(end.edge());
            }
        }
        for route in &self.routes {
            for (i, j) in
                (0..route.tail.count(arrow)).flat_map(|i| (0..route.head.count(arrow)).map(move |j| (i, j)))
            {
                let (tail, head) =
                    (route.tail.nth(i, arrow, graph, slots), route.head.nth(j, arrow, graph, slots));
                let edge = graph.add_edge(tail, head, route.directed);
                for (key, value) in &self.attrs[route.attrs.clone()] {
                    graph.init_attr(Owner::Edge(edge), *key, value.clone());
                }
            }
        }
        for (slot, edge) in (right.first_new + right.new_nodes.len()..).zip(&right.new_edges) {
            make_edge(slot, *edge, graph, slots);
        }
    }
}

impl Destination {
    fn count(self, arrow: &[(PortAt, Fate)]) -> usize {
        match self {
            Self::Stays(_) => 1,
            Self::Bridged(entry) => arrow[entry].1.targets().len(),
        }
    }

    fn nth(self, index: usize, arrow: &[(PortAt, Fate)], graph: &Graph, slots: &[u32]) -> Port {
        match self {
            Self::Stays(port) => port,
            Self::Bridged(entry) => port(arrow[entry].1.targets()[index], graph, slots),
        }
    }
}

impl Fate {
    #[inline]
    pub(super) fn targets(&self) -> &[PortAt] {
        match self {
            Self::Bridge(targets) => targets,
            Self::Wire(_) => &[],
        }
    }
}
