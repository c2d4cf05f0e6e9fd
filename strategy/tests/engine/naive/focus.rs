//! Focusing expressions.

use portwright_graphs::Value;
use portwright_rules::syntax::ExprKind;
use portwright_strategy::syntax::{
    DeclarationKind, Direction, ElementKind, Filter, Focus, FocusKind, Model, SetOp,
};

use super::{Attrs, Edge, End, Nodes, Plain, declarations, expr};

/// The nodes of a focus, or `None` if chance decides them.
pub fn select(model: &Model, focus: &Focus, graph: &Plain) -> Option<Nodes> {
    let of = |focus| select(model, focus, graph);
    let only = |nodes: Nodes| (nodes.len() <= 1).then_some(nodes);
    Some(match &focus.value {
        FocusKind::Graph => graph.nodes.keys().copied().collect(),
        FocusKind::Position => graph.position.clone(),
        FocusKind::Ban => graph.banned.clone(),
        FocusKind::Empty => Nodes::new(),
        FocusKind::Named(wanted) => of(declarations(model).find_map(|kind| match kind {
            DeclarationKind::Focus(name, focus) if name.value == *wanted => Some(focus),
            _ => None,
        })?)?,
        FocusKind::AllSuc(from) => reached(graph, &of(from)?, |_, _| true),
        FocusKind::OneSuc(from) => only(reached(graph, &of(from)?, |_, _| true))?,
        FocusKind::NextSuc(from) => reached(graph, &of(from)?, |edge, near| {
            let (node, port) = &edge.ends[near];
            port == "next" || graph.nodes[node].ports[port].get("next") == Some(&Value::Bool(true))
        }),
        FocusKind::One(from) => only(of(from)?)?,
        FocusKind::All(from) => of(from)?,
        FocusKind::Property(filter) => property(filter, &of(&filter.source)?, graph),
        FocusKind::Neighbours(direction, filter) => {
            let from = of(&filter.source)?;
            let follows = |edge: &Edge, near: usize| {
                let allowed = match direction {
                    Direction::Any => true,
                    Direction::Outgoing => edge.directed && near == 0,
                    Direction::Incoming => edge.directed && near == 1,
                };
                allowed
                    && match filter.element {
                        ElementKind::Node => node_passes(filter, edge.ends[near].0, graph),
                        ElementKind::Port => port_passes(filter, &edge.ends[near], graph),
                        ElementKind::Edge => passes(filter, &edge.attrs, &[]),
                    }
            };
            &reached(graph, &from, follows) - &from
        }
        FocusKind::Binary(SetOp::Union, a, b) => &of(a)? | &of(b)?,
        FocusKind::Binary(SetOp::Intersection, a, b) => &of(a)? & &of(b)?,
        FocusKind::Binary(SetOp::Difference, a, b) => &of(a)? - &of(b)?,
    })
}

fn reached(graph: &Plain, from: &Nodes, follows: impl Fn(&Edge, usize) -> bool) -> Nodes {
    let walks = graph.edges.values().flat_map(|edge| [(edge, 0), (edge, 1)]);
    let taken = walks.filter(|(edge, near)| from.contains(&edge.ends[*near].0) && follows(edge, *near));
    taken.map(|(edge, near)| edge.ends[1 - near].0).collect()
}

fn property(filter: &Filter, from: &Nodes, graph: &Plain) -> Nodes {
    let selected = |node: &u64| match filter.element {
        ElementKind::Node => node_passes(filter, *node, graph),
        ElementKind::Port => ports(*node, graph).any(|port| port_passes(filter, &port, graph)),
        ElementKind::Edge => graph.edges.values().any(|edge| {
            edge.ends.iter().any(|end| end.0 == *node)
                && edge.ends.iter().all(|end| from.contains(&end.0))
                && passes(filter, &edge.attrs, &[])
        }),
    };
    from.iter().copied().filter(selected).collect()
}

fn ports(node: u64, graph: &Plain) -> impl Iterator<Item = End> {
    graph.nodes[&node].ports.keys().map(move |name| (node, name.clone()))
}

fn node_passes(filter: &Filter, id: u64, graph: &Plain) -> bool {
    let degrees: Vec<_> = ports(id, graph).map(|port| graph.degree(&port) as i64).collect();
    let built_in = [
        ("type", Value::text(&graph.nodes[&id].type_name)),
        ("interface", Value::Bool(degrees.contains(&0))),
        ("Arity", Value::Int(degrees.iter().sum())),
    ];
    passes(filter, &graph.nodes[&id].attrs, &built_in)
}

fn port_passes(filter: &Filter, port: &End, graph: &Plain) -> bool {
    passes(filter, &graph.nodes[&port.0].ports[&port.1], &[("Arity", Value::Int(graph.degree(port) as i64))])
}

fn passes(filter: &Filter, attrs: &Attrs, built_in: &[(&str, Value)]) -> bool {
    let leaf = |kind: &ExprKind| {
        let ExprKind::Variable(name) = kind else { return None };
        built_in.iter().find(|(known, _)| known == name).map(|(_, value)| value).or(attrs.get(name)).cloned()
    };
    filter.test.as_ref().is_none_or(|test| expr::evaluate(test, &leaf) == Some(Value::Bool(true)))
}
