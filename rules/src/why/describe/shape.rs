//! Obstacles of shape: nodes, edges, and the variables for types and ports.

use portwright_graphs::{EdgeId, Owner, Port};

use super::{Describer, arrow, as_set, listed};
use crate::Span;
use crate::pattern::{EdgeAt, PortAt, Shape, Slot, TypeSet, TypeSource};
use crate::why::ObstacleKind;
use crate::why::cost::Fit;

impl Describer<'_> {
    pub(super) fn shape(&mut self) {
        let pattern = &self.at.rule.pattern;
        for (slot, element) in pattern.elements[pattern.positive.slots.clone()].iter().enumerate() {
            let (filled, span) = (self.at.is_filled(slot), element.span);
            match &element.shape {
                Shape::Node(types) if !filled => self.missing_node(slot, types, span),
                Shape::Edge(wanted) if filled => self.misfit(*wanted, EdgeId(self.at.slots[slot]), span),
                Shape::Edge(wanted) => self.missing_edge(*wanted, span),
                Shape::PortVariable if !filled => self.portless(slot, span),
                Shape::Node(_) | Shape::PortVariable => {}
            }
        }
    }

    fn missing_node(&mut self, slot: Slot, types: &TypeSet, span: Span) {
        let (graph, name) = (self.at.graph, self.name(slot));
        let of_type = if types.0.len() == graph.signature().type_ids().len() && types.0.len() != 1 {
            String::new()
        } else {
            let names = types.0.iter().map(|id| format!("`{}`", graph.signature().type_name(*id)));
            format!(" of type {}", listed(names, "or"))
        };
        let is_rival =
            |other: &Slot| self.at.node(*other).is_some_and(|node| types.contains(graph.node_type(node)));
        let rivals: Vec<_> = (0..self.at.rule.pattern.node_count).filter(is_rival).collect();
        let names = listed(rivals.iter().map(|rival| format!("`{}`", self.name(*rival))), "and");
        let (kind, lack) = match rivals.len() {
            0 => (ObstacleKind::MissingNode, "the graph has none".to_owned()),
            1 => (ObstacleKind::TooFewNodes, format!("the only one is taken by {names}")),
            count => (ObstacleKind::TooFewNodes, format!("the only {count} are taken by {names}")),
        };
        let taken: Vec<_> = rivals.iter().map(|rival| Owner::Node(self.host(*rival))).collect();
        self.add(kind, span, format!("`{name}` needs a node{of_type}, but {lack}"), taken);
    }

    /// The edge that the rule wants, between the host's nodes.
    fn wanted_text(&self, wanted: EdgeAt) -> String {
        let end = |port: PortAt| self.port_on(self.at.graph.node_name(self.host(port.node)), port);
        format!("`{} {} {}`", end(wanted.tail), arrow(wanted.directed), end(wanted.head))
    }

    /// Where the rule wants an edge to end: the port, or the node if the port is a variable.
    fn wanted_ends(&self, wanted: EdgeAt) -> [Owner; 2] {
        [wanted.tail, wanted.head].map(|end| match self.at.port(end).filter(|_| end.variable().is_none()) {
            Some(port) => Owner::Port(port),
            None => Owner::Node(self.host(end.node)),
        })
    }

    fn missing_edge(&mut self, wanted: EdgeAt, span: Span) {
        if !self.at.is_filled(wanted.tail.node) || !self.at.is_filled(wanted.head.node) {
            return;
        }
        let mut used = self.at.rule.pattern.edge_slots().filter(|slot| self.at.is_filled(*slot));
        let has_twin = used.any(|slot| self.at.fit(wanted, EdgeId(self.at.slots[slot])) == Fit::Exact);
        let further = if has_twin { "further " } else { "" };
        let mut message = format!("there is no {further}edge {}", self.wanted_text(wanted));
        let ends = self.wanted_ends(wanted);
        let mut involved = ends.to_vec();
        for end in as_set(ends.iter().filter_map(port_of).collect()) {
            if let [edge] = self.unused_edges(end)[..] {
                let (tail, head) = self.at.graph.edge_ports(edge);
                let other = if tail == end { head } else { tail };
                message += &format!("; `{}` is joined to `{}`", self.port_text(end), self.port_text(other));
                involved.push(Owner::Edge(edge));
            }
        }
        self.add(ObstacleKind::MissingEdge, span, message, involved);
    }

    fn misfit(&mut self, wanted: EdgeAt, edge: EdgeId, span: Span) {
        let (kind, flaw) = match self.at.fit(wanted, edge) {
            Fit::Exact => return,
            Fit::Reversed => (ObstacleKind::ReversedEdge, "goes the other way".to_owned()),
            Fit::Undirected => (ObstacleKind::UndirectedEdge, "has no direction".to_owned()),
            Fit::OtherPort => self.other_port(wanted, edge),
        };
        let message = format!(
            "the rule needs {}, but the edge `{}` {flaw}",
            self.wanted_text(wanted),
            self.edge_text(edge)
        );
        self.add(kind, span, message, self.wanted_ends(wanted).into_iter().chain([Owner::Edge(edge)]));
    }

    fn other_port(&self, wanted: EdgeAt, edge: EdgeId) -> (ObstacleKind, String) {
        let graph = self.at.graph;
        let (tail, head) = graph.edge_ports(edge);
        let ways =
            [[tail, head], [head, tail]].into_iter().filter(|way| way[0].node == self.host(wanted.tail.node));
        let wrong_ends = ways.map(|way| {
            let ends = [wanted.tail, wanted.head].into_iter().zip(way);
            ends.filter(|(end, port)| self.at.port(*end) != Some(*port)).collect::<Vec<_>>()
        });
        let wrong = wrong_ends.min_by_key(Vec::len).unwrap_or_default();
        if let [(end, port)] = wrong[..]
            && let Some(variable) = end.variable().filter(|variable| self.at.is_filled(*variable))
        {
            let (name, first, second) =
                (self.name(variable), self.variable_value(variable), graph.port_name(port));
            return (
                ObstacleKind::PortConflict,
                format!("would make `${name}` both `{first}` and `{second}`"),
            );
        }
        let flaw = if wrong.len() == 1 { "is on another port" } else { "is on other ports" };
        (ObstacleKind::WrongPort, flaw.to_owned())
    }

    fn portless(&mut self, variable: Slot, span: Span) {
        let owner = self.at.rule.pattern.variable_owners.iter().find(|(slot, _)| *slot == variable);
        if let Some(node) = owner.and_then(|(_, owner)| self.at.node(*owner)).map(Owner::Node) {
            let message =
                format!("{} has no port for `${}` to stand for", self.mention(node), self.name(variable));
            self.add(ObstacleKind::PortConflict, span, message, [node]);
        }
    }

    pub(super) fn type_conflict(&mut self, slots: [Slot; 2], span: Span) {
        let nodes = slots.map(|slot| self.host(slot));
        let [a, b] = nodes.map(|node| self.mention(Owner::Node(node)));
        let [first, second] = nodes.map(|node| self.at.graph.type_name(node));
        let message = format!("{a} and {b} must have the same type, but have `{first}` and `{second}`");
        self.add(ObstacleKind::TypeConflict, span, message, nodes.map(Owner::Node));
    }

    pub(super) fn lacks_port(&mut self, source: TypeSource, variable: Slot, span: Span) {
        let graph = self.at.graph;
        let node_type = source.resolve(graph, &self.at.slots);
        let message = format!(
            "`${}` is `{}`, but the type `{}` has no such port",
            self.name(variable),
            self.variable_value(variable),
            graph.signature().type_name(node_type)
        );
        let nodes = (0..self.at.rule.pattern.node_count).filter_map(|slot| self.at.node(slot));
        let lacking: Vec<_> =
            nodes.filter(|node| graph.node_type(*node) == node_type).map(Owner::Node).collect();
        self.add(ObstacleKind::PortConflict, span, message, lacking);
    }

    pub(super) fn same_port(&mut self, later: PortAt, earlier: PortAt) {
        let (Some(port), Some(variable)) = (self.at.port(later), later.variable().or(earlier.variable()))
        else {
            return;
        };
        let [a, b] = [earlier, later].map(|port| self.port_on(self.name(port.node), port));
        let message =
            format!("`{a}` and `{b}` are rerouted separately, but would both be `{}`", self.port_text(port));
        let span = self.at.rule.pattern.elements[variable].span;
        self.add(ObstacleKind::PortConflict, span, message, [Owner::Port(port)]);
    }
}

fn port_of(owner: &Owner) -> Option<Port> {
    match owner {
        Owner::Port(port) => Some(*port),
        _ => None,
    }
}
