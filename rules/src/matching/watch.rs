//! Which changes can give a rule a new match, and the leads that they call for.

use portwright_graphs::{EdgeId, Event, Graph, Interest, Key, NodeId, Port, PortIndex, Signature, TypeId};
use rustc_hash::FxHashMap;

use super::plan::Query;
use super::search::Lead;
use super::tracker::{Tracker, most_leads};
use crate::Rule;
use crate::pattern::{Clause, Pattern, Pick, PortAt, Reading, Site, Slot, Test, TestKind};

/// How far into a batch of reports to look for one that makes another needless.
const MOST_EVENTS_COMPARED: usize = 64;

/// How to get from a changed node to the leads that it calls for.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Route {
    /// Leave by each of these ports in turn; the nodes reached are leads for the slot. There are no
    /// hops for a matched node, and some for a node of an `unless`.
    Walk(Vec<Pick>, Slot),
    /// The node is of an `unless` that does not tie it to the match.
    Unpark,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Wake {
    tracker: usize,
    route: Route,
}

/// A pattern edge, filed under the port at its tail.
#[derive(Clone, Debug)]
struct LinkWatch {
    tracker: usize,
    slot: Slot,
    /// The port at its head, if there is only one that it can be.
    head: Option<(TypeId, PortIndex)>,
}

#[derive(Clone, Debug, Default)]
struct PortWatches {
    linked: Vec<LinkWatch>,
    changed: Vec<Wake>,
    /// A pattern wants just one edge here, so the last edge left is as good as new.
    relinks: bool,
}

#[derive(Clone, Debug, Default)]
struct TypeWatches {
    ports: Vec<PortWatches>,
    added: Vec<Wake>,
    removed: Vec<Wake>,
    exposed: Vec<Wake>,
    /// Each with whether the value matters, rather than just that there is one.
    attrs: Vec<(Key, bool, Wake)>,
}

#[derive(Debug)]
pub(super) struct Watches {
    types: Vec<TypeWatches>,
    /// The trackers that have subscribed, in turn.
    pub subscribers: Vec<usize>,
}

impl Watches {
    pub fn new(signature: &Signature) -> Self {
        let ports = |id| vec![PortWatches::default(); signature.node_type(id).ports.len()];
        Self {
            subscribers: Vec::new(),
            types: signature
                .type_ids()
                .map(|id| TypeWatches { ports: ports(id), ..TypeWatches::default() })
                .collect(),
        }
    }

    /// Arranges that the tracker with this index gets a lead for each match that a change creates.
    pub fn subscribe(&mut self, tracker: usize, rule: &Rule, query: &Query, graph: &mut Graph) {
        self.subscribers.push(tracker);
        let pattern = &rule.pattern;
        let routes = (0..pattern.node_count).map(|slot| (slot, Route::Walk(Vec::new(), slot))).collect();
        let mut subscriber = Subscriber { watches: self, graph, pattern, tracker, routes };
        for &slot in &query.starts {
            subscriber.element(slot);
        }
        // The pool of a part leaves out banned nodes.
        for slot in query.nodes(pattern).filter(|_| !query.is_whole) {
            subscriber.on_node(slot, Interest::EXPOSED, |of| &mut of.exposed);
        }
        for &index in &query.tests {
            subscriber.test(&pattern.positive.tests[index], false);
        }
    }

    /// Hands out leads for the graph's reported changes.
    #[inline(always)]
    pub fn dispatch(&self, graph: &Graph, trackers: &mut [Tracker]) {
        let mut dispatcher = Dispatcher { graph, trackers, most: most_leads(graph) };
        for event in graph.events() {
            match *event {
                Event::Linked(edge) => self.dispatch_link(edge, &mut dispatcher),
                event => self.dispatch_to_node(event, &mut dispatcher),
            }
        }
    }

    #[inline(never)]
    fn dispatch_to_node(&self, event: Event, dispatcher: &mut Dispatcher<'_>) {
        let graph = dispatcher.graph;
        let of = |node: NodeId| graph.has_node(node).then(|| &self.types[graph.node_type(node).index()]);
        match event {
            Event::Linked(_) => {}
            Event::PortChanged(Port { node, index }) => {
                let Some(watches) = of(node).map(|of| &of.ports[index.index()]) else { return };
                dispatcher.wake(&watches.changed, node);
                if let Some(end) = graph.first_end(Port { node, index }).filter(|_| watches.relinks)
                    && graph.next_end(end).is_none()
                    && !graph
                        .events()
                        .iter()
                        .take(MOST_EVENTS_COMPARED)
                        .any(|other| *other == Event::Linked(end.edge()))
                {
                    self.dispatch_link(end.edge(), dispatcher);
                }
            }
            Event::Added(node) => dispatcher.wake(of(node).map_or(&[][..], |of| &of.added), node),
            Event::Exposed(node) => dispatcher.wake(of(node).map_or(&[][..], |of| &of.exposed), node),
            Event::Removed(node_type) => {
                self.types[node_type.index()]
                    .removed
                    .iter()
                    .for_each(|wake| dispatcher.trackers[wake.tracker].unpark());
            }
            Event::Attr { node, key, presence_changed } => {
                for (watched, value_matters, wake) in of(node).map_or(&[][..], |of| &of.attrs) {
                    if *watched == key && (*value_matters || presence_changed) {
                        dispatcher.wake(std::slice::from_ref(wake), node);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn dispatch_link(&self, edge: EdgeId, dispatcher: &mut Dispatcher<'_>) {
        let graph = dispatcher.graph;
        if !graph.has_edge(edge) {
            return;
        }
        for end in [edge.head(), edge.tail()] {
            let far = (graph.type_at(end.opposite()), graph.port_of(end.opposite()).index);
            for watch in
                &self.types[graph.type_at(end).index()].ports[graph.port_of(end).index.index()].linked
            {
                if watch.head.is_none_or(|head| head == far) {
                    dispatcher.trackers[watch.tracker].add(Lead::end(watch.slot, end), dispatcher.most);
                }
            }
        }
    }
}

struct Dispatcher<'a> {
    graph: &'a Graph,
    trackers: &'a mut [Tracker],
    most: usize,
}

impl Dispatcher<'_> {
    #[inline(always)]
    fn wake(&mut self, wakes: &[Wake], node: NodeId) {
        for wake in wakes {
            match &wake.route {
                Route::Walk(hops, slot) if hops.is_empty() => {
                    self.trackers[wake.tracker].add(Lead::node(*slot, node), self.most)
                }
                Route::Walk(hops, slot) => self.walk(wake.tracker, hops, *slot, node),
                Route::Unpark => self.trackers[wake.tracker].unpark(),
            }
        }
    }

    fn walk(&mut self, tracker: usize, hops: &[Pick], slot: Slot, node: NodeId) {
        let graph = self.graph;
        let Some((pick, rest)) = hops.split_first() else {
            return self.trackers[tracker].add(Lead::node(slot, node), self.most);
        };
        for index in possible_ports(*pick, graph.node_type(node), graph.signature()) {
            for end in graph.ends_at(Port::new(node, index)) {
                if !self.trackers[tracker].is_active() {
                    return;
                }
                self.walk(tracker, rest, slot, graph.port_of(end.opposite()).node);
            }
        }
    }
}

/// The ports of a type that a pick could stand for.
fn possible_ports(pick: Pick, node_type: TypeId, signature: &Signature) -> impl Iterator<Item = PortIndex> {
    let declared = signature.node_type(node_type);
    declared.port_indices().filter(move |index| match pick {
        Pick::Index(wanted) => wanted == *index,
        Pick::Name(name) => declared.ports[index.index()].name == name,
        Pick::Variable(_) => true,
    })
}

/// Files the watches of one tracker.
struct Subscriber<'a> {
    watches: &'a mut Watches,
    graph: &'a mut Graph,
    pattern: &'a Pattern,
    tracker: usize,
    /// By node slot. A node that is not here is too far from the match for a route.
    routes: FxHashMap<Slot, Route>,
}

impl Subscriber<'_> {
    /// A new match may contain a new edge; or a new node, if that has no edge in the pattern.
    fn element(&mut self, slot: Slot) {
        let pattern = self.pattern;
        let Some(edge) = pattern.edge(slot) else {
            let mut edges = pattern.edge_slots().filter_map(|edge| pattern.edge(edge));
            if !edges.any(|edge| edge.tail.node == slot || edge.head.node == slot) {
                self.on_node(slot, Interest::ADDED, |of| &mut of.added);
            }
            return;
        };
        let (tails, heads) = (self.kinds(edge.tail), self.kinds(edge.head));
        let head = if let [only] = heads[..] { Some(only) } else { None };
        for &(node_type, index) in &tails {
            let watch = LinkWatch { tracker: self.tracker, slot, head };
            self.watches.types[node_type.index()].ports[index.index()].linked.push(watch);
        }
        for (node_type, index) in tails.into_iter().chain(heads) {
            self.graph.watch_port(node_type, index, Interest::LINK);
        }
    }

    /// Watches for what could make a test pass or, if it is `negated`, fail.
    fn test(&mut self, test: &Test, negated: bool) {
        let opening = if negated { Interest::GAIN } else { Interest::LOSS };
        match &test.kind {
            TestKind::Located(nodes) => {
                nodes.clone().for_each(|slot| self.on_node(slot, Interest::EXPOSED, |of| &mut of.exposed))
            }
            TestKind::Anchored(slot) => self.on_node(*slot, Interest::EXPOSED, |of| &mut of.exposed),
            TestKind::SameType(..) | TestKind::HasPort(..) | TestKind::DistinctPorts(..) => {}
            TestKind::HasAttr(site, key) => self.on_attr(*site, *key, false),
            TestKind::AttrIs(site, key, _) => self.on_attr(*site, *key, true),
            TestKind::Closed { port, matched: 1, perhaps, .. } if !negated && perhaps.is_empty() => {
                for (node_type, index) in self.kinds(*port) {
                    self.graph.watch_port(node_type, index, opening);
                    self.watches.types[node_type.index()].ports[index.index()].relinks = true;
                }
            }
            TestKind::Closed { port, .. } => self.on_port(*port, opening),
            TestKind::Sealed { node, .. } => {
                self.on_port(PortAt { node: *node, pick: Pick::Variable(0) }, opening)
            }
            TestKind::Condition(formula) => {
                for (leaf, _) in formula.leaves() {
                    match *leaf {
                        Reading::Attr(site, key) => self.on_attr(site, key, true),
                        Reading::Degree(port) => self.on_port(port, Interest::GAIN | Interest::LOSS),
                        Reading::TypeName(_) | Reading::PortName(_) => {}
                    }
                }
            }
            TestKind::Absent(index) => self.negative(&self.pattern.negatives[*index]),
        }
    }

    /// Watches for anything that could break a match of a negative pattern.
    ///
    /// Each of its edges is watched at the end nearer the match. So where several changes break
    /// one match, the way back from the nearest of them is still whole.
    fn negative(&mut self, clause: &Clause) {
        let pattern = self.pattern;
        let mut edges: Vec<_> = clause.slots.clone().filter_map(|slot| pattern.edge(slot)).collect();
        let routed = |routes: &FxHashMap<Slot, Route>, port: PortAt| routes.contains_key(&port.node);
        while let Some(place) =
            edges.iter().position(|edge| routed(&self.routes, edge.tail) || routed(&self.routes, edge.head))
        {
            let edge = edges.remove(place);
            let (near, far) =
                if routed(&self.routes, edge.tail) { (edge.tail, edge.head) } else { (edge.head, edge.tail) };
            if let Some(Route::Walk(hops, slot)) = self.routes.get(&near.node) {
                let route = Route::Walk([far.pick].into_iter().chain(hops.iter().copied()).collect(), *slot);
                self.routes.entry(far.node).or_insert(route);
            }
            self.on_port(near, Interest::LOSS | Interest::EDIT);
        }
        for edge in edges {
            self.on_port(edge.tail, Interest::LOSS | Interest::EDIT);
        }
        for slot in clause.slots.clone() {
            if !self.routes.contains_key(&slot) {
                self.on_node(slot, Interest::REMOVED, |of| &mut of.removed);
            }
        }
        clause.tests.iter().for_each(|test| self.test(test, true));
    }

    fn wake(&self, slot: Slot) -> Wake {
        Wake { tracker: self.tracker, route: self.routes.get(&slot).cloned().unwrap_or(Route::Unpark) }
    }

    fn on_node(&mut self, slot: Slot, interest: Interest, list: impl Fn(&mut TypeWatches) -> &mut Vec<Wake>) {
        let wake = self.wake(slot);
        for &node_type in self.pattern.types(slot).into_iter().flat_map(|types| types.0.iter()) {
            self.graph.watch_type(node_type, interest);
            push_new(list(&mut self.watches.types[node_type.index()]), wake.clone());
        }
    }

    fn on_port(&mut self, port: PortAt, interest: Interest) {
        let wake = self.wake(port.node);
        for (node_type, index) in self.kinds(port) {
            self.graph.watch_port(node_type, index, interest);
            push_new(&mut self.watches.types[node_type.index()].ports[index.index()].changed, wake.clone());
        }
    }

    fn on_attr(&mut self, site: Site, key: Key, value_matters: bool) {
        // A change to an edge's attribute is reported on the edge, which is watched already.
        let (Site::Node(slot) | Site::Port(PortAt { node: slot, .. })) = site else { return };
        let wake = self.wake(slot);
        for &node_type in self.pattern.types(slot).into_iter().flat_map(|types| types.0.iter()) {
            self.graph.watch_type(node_type, Interest::ATTR);
            let attrs = &mut self.watches.types[node_type.index()].attrs;
            match attrs.iter_mut().find(|held| held.0 == key && held.2 == wake) {
                Some(held) => held.1 |= value_matters,
                None => attrs.push((key, value_matters, wake.clone())),
            }
        }
    }

    /// Each type and port that a port of the pattern could be.
    fn kinds(&self, port: PortAt) -> Vec<(TypeId, PortIndex)> {
        let types = self.pattern.types(port.node).into_iter().flat_map(|types| types.0.iter());
        types
            .flat_map(|id| possible_ports(port.pick, *id, self.graph.signature()).map(|index| (*id, index)))
            .collect()
    }
}

fn push_new(list: &mut Vec<Wake>, wake: Wake) {
    // A tracker files all its watches at once, so only the tail of the list can repeat this one.
    if !list.iter().rev().take_while(|held| held.tracker == wake.tracker).any(|held| *held == wake) {
        list.push(wake);
    }
}
