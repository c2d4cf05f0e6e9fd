//! Gives a network the types and ports that its file leaves out.

use std::collections::BTreeMap;

use portwright_rules::syntax::Name;
use portwright_rules::{Diagnostic, Span, Spanned};
use portwright_strategy::syntax::{Declaration, DeclarationKind, GraphPort, Model, NodeDecl, PortDecl, Word};
use rustc_hash::FxHashSet;

use super::network::{Network, UNSET};
use super::{Read, ReadOptions, advice, cited, fault};
use crate::graph::extras::{PLAIN_PORT, PLAIN_TYPE};

/// The attribute that gives types unasked, where it names those of the model.
const TYPE_ATTRIBUTE: &str = "type";

/// The ports of a type that edges leave from and arrive at, in order of preference.
const USUAL_PORTS: [[&str; 2]; 3] = [[PLAIN_PORT; 2], ["next", "prev"], ["out", "in"]];

/// The most ports on all nodes together. A node has all the ports that any node of its type uses.
const MOST_PORTS: usize = 100_000_000;

/// A node type that the network uses.
#[derive(Default)]
struct Type {
    name: Name,
    is_known: bool,
    ports: Vec<Word>,
    port_ids: FxHashSet<u32>,
    /// The ports for a source and a target that name none.
    usual: Option<[Word; 2]>,
    nodes: usize,
}

impl Type {
    fn add(&mut self, port: Word) {
        if !self.is_known && port.id != UNSET.id && self.port_ids.insert(port.id) {
            self.ports.push(port);
        }
    }
}

/// The network as `graph main`, after the declarations of those of its types that are not `known`.
pub fn settle(network: &mut Network, known: &[&NodeDecl], options: &ReadOptions) -> Read<Model> {
    take_types_from_attribute(network, known, options)?;
    let implied = give_default_type(network, known, options)?;
    let mut types = gather_types(network, known);
    for (id, node_type) in &mut types {
        node_type.usual = usual_ports(network, node_type, implied == Some(*id), options);
    }
    follow_hints(network, &types);
    give_ports(network, &mut types)?;
    if let Some(plain) = implied.and_then(|id| types.get_mut(&id)).filter(|plain| plain.ports.is_empty()) {
        plain.usual.into_iter().flatten().for_each(|port| plain.add(port));
    }
    if types.values().map(|node_type| node_type.nodes * node_type.ports.len()).sum::<usize>() > MOST_PORTS {
        let message = format!("the nodes would have more than {MOST_PORTS} ports in all");
        return Err(advice(Span::NONE, message, "a node has every port that any node of its type uses"));
    }
    if let Some(directed) = options.directed {
        network.graph.edges.iter_mut().for_each(|edge| edge.directed = directed);
    }
    warn_of_misfits(network, known, &types);
    Ok(into_model(network, types))
}

fn take_types_from_attribute(network: &mut Network, known: &[&NodeDecl], options: &ReadOptions) -> Read {
    let name = options.type_attribute.as_deref().unwrap_or(TYPE_ATTRIBUTE);
    let key = network.word(name, Span::NONE).id;
    let mut found = Vec::new();
    for index in 0..network.graph.nodes.len() {
        let node = &network.graph.nodes[index];
        let is_open = node.node_type.id == UNSET.id || options.type_attribute.is_some();
        if let Some((_, value)) = node.attrs.iter().find(|(other, _)| other.id == key).filter(|_| is_open) {
            let (value, span) = (value.clone(), node.name.span);
            found.push((index, network.name_in(&value, span)));
        }
    }
    if options.type_attribute.is_none() {
        let names: FxHashSet<_> = known.iter().map(|node_type| node_type.name.as_str()).collect();
        if options.node_type.is_some() || !found.iter().any(|(_, name)| names.contains(network.text(*name))) {
            return Ok(());
        }
    } else if found.is_empty() {
        return Err(fault(Span::NONE, format!("no node has the attribute `{name}`, to take its type from")));
    }
    for (index, node_type) in found {
        let node = &mut network.graph.nodes[index];
        node.node_type = node_type;
        node.attrs =
            std::mem::take(&mut node.attrs).into_iter().filter(|(other, _)| other.id != key).collect();
    }
    Ok(())
}

/// Gives a type to the nodes that have none, and says which.
fn give_default_type(network: &mut Network, known: &[&NodeDecl], options: &ReadOptions) -> Read<Option<u32>> {
    let Some(first) = network.graph.nodes.iter().find(|node| node.node_type.id == UNSET.id) else {
        return Ok(None);
    };
    let (place, names) = (first.name.span, known.iter().map(|node_type| node_type.name.as_str()));
    let name = match &options.node_type {
        Some(name) if known.is_empty() || names.clone().any(|known| known == name) => name,
        Some(name) => {
            let error = Diagnostic::error(Span::NONE, format!("the model has no node type `{name}`"));
            return Err(error
                .with_help(format!("it has {}", listed(names.clone())))
                .suggesting(name, names)
                .into());
        }
        None if known.is_empty() => PLAIN_TYPE,
        None => fitting_type(network, known).ok_or_else(|| {
            let message = "this node has no type, and the model does not make it clear which is meant";
            advice(
                place,
                message,
                format!("give --type-attribute, or --node-type with one of {}", listed(names)),
            )
        })?,
    };
    let node_type = network.word(name, place);
    let untyped = network.graph.nodes.iter_mut().filter(|node| node.node_type.id == UNSET.id);
    untyped.for_each(|node| node.node_type = node_type);
    Ok(Some(node_type.id))
}

/// The only type of the model that has the ports which the untyped nodes use, or else its `Node`.
fn fitting_type<'a>(network: &Network, known: &[&'a NodeDecl]) -> Option<&'a str> {
    let is_untyped = |end: &GraphPort| type_at(network, *end) == UNSET.id;
    let ends = network.graph.edges.iter().flat_map(|edge| [edge.tail, edge.head]).filter(is_untyped);
    let used: FxHashSet<_> =
        ends.map(|end| (end.port.id != UNSET.id).then(|| network.text(end.port))).collect();
    let fits = |node_type: &&&NodeDecl| {
        let has = |used: &Option<&str>| {
            node_type.ports.iter().any(|port| used.is_none_or(|name| name == port.name.as_str()))
        };
        known.len() == 1 || used.iter().all(has)
    };
    let fitting: Vec<_> = known.iter().filter(fits).map(|node_type| node_type.name.as_str()).collect();
    match fitting[..] {
        [only] => Some(only),
        _ => fitting.into_iter().find(|name| *name == PLAIN_TYPE),
    }
}

/// The id of the type of the node at a port.
#[inline]
fn type_at(network: &Network, port: GraphPort) -> u32 {
    network.find(port.node).map_or(UNSET.id, |node| network.graph.nodes[node].node_type.id)
}

/// The types by id, with the ports that the model or the file declares.
fn gather_types(network: &mut Network, known: &[&NodeDecl]) -> BTreeMap<u32, Type> {
    let mut types = BTreeMap::<u32, Type>::new();
    for node in &network.graph.nodes {
        let name = || Spanned::new(network.text(node.node_type).to_owned(), node.node_type.span);
        types.entry(node.node_type.id).or_insert_with(|| Type { name: name(), ..Type::default() }).nodes += 1;
    }
    for declared in known {
        if let Some(node_type) = types.get_mut(&network.word(&declared.name, Span::NONE).id) {
            declared.ports.iter().for_each(|port| node_type.add(network.word(&port.name, Span::NONE)));
            node_type.is_known = true;
        }
    }
    for port in &network.ports {
        types.entry(type_at(network, *port)).and_modify(|node_type| node_type.add(port.port));
    }
    types
}

fn usual_ports(
    network: &mut Network,
    node_type: &Type,
    is_implied: bool,
    options: &ReadOptions,
) -> Option<[Word; 2]> {
    let mut words = |names: [&str; 2]| names.map(|name| network.word(name, Span::NONE));
    match (&options.ports, &node_type.ports[..]) {
        (Some([source, target]), _) => Some(words([source, target])),
        (None, [only]) if node_type.is_known || !is_implied => Some([*only; 2]),
        _ if node_type.is_known => {
            let has_both = |pair: &[Word; 2]| pair.iter().all(|port| node_type.port_ids.contains(&port.id));
            USUAL_PORTS.into_iter().map(words).find(has_both)
        }
        _ => Some(words([PLAIN_PORT; 2])),
    }
}

fn follow_hints(network: &mut Network, types: &BTreeMap<u32, Type>) {
    for hint in std::mem::take(&mut network.hints) {
        let edge = &network.graph.edges[hint.edge];
        let end = if hint.is_head { edge.head } else { edge.tail };
        if end.port.id != UNSET.id {
            continue;
        }
        if types[&type_at(network, end)].port_ids.contains(&hint.name.id) {
            let edge = &mut network.graph.edges[hint.edge];
            (if hint.is_head { &mut edge.head } else { &mut edge.tail }).port = hint.name;
        } else {
            let what = "is taken for a compass point; to name a port, put `:_` after it";
            network.warn_of(hint.name, hint.name.span, what);
        }
    }
}

/// Gives each end of an edge a port, and each new type the ports that are used.
fn give_ports(network: &mut Network, types: &mut BTreeMap<u32, Type>) -> Read {
    let mut edges = std::mem::take(&mut network.graph.edges);
    for edge in &mut edges {
        for (side, end) in [&mut edge.tail, &mut edge.head].into_iter().enumerate() {
            let node_type = types.get_mut(&type_at(network, *end)).expect("each end has a node, with a type");
            if end.port.id == UNSET.id {
                let usual =
                    node_type.usual.ok_or_else(|| no_usual_port(network, node_type, end.node.span))?;
                end.port = Word { span: end.node.span, ..usual[side] };
            }
            node_type.add(end.port);
        }
    }
    network.graph.edges = edges;
    Ok(())
}

fn no_usual_port(network: &Network, node_type: &Type, place: Span) -> Box<Diagnostic> {
    let name = cited(&node_type.name);
    if node_type.ports.is_empty() {
        return fault(place, format!("an edge ends here, but the node type {name} has no ports"));
    }
    let ports = listed(node_type.ports.iter().map(|port| network.text(*port)));
    let help = format!("give --port NAME, or --port SOURCE,TARGET, from {ports}");
    advice(place, format!("this edge names no port, and the node type {name} has several"), help)
}

/// Points out what the model's rules would pass over without a word.
fn warn_of_misfits(network: &mut Network, known: &[&NodeDecl], types: &BTreeMap<u32, Type>) {
    if known.is_empty() {
        return;
    }
    for (id, node_type) in types.iter().filter(|(_, node_type)| !node_type.is_known) {
        let name = Word { id: *id, span: node_type.name.span };
        network.warn_of(name, name.span, "is not a node type of the model, so it is added to those");
    }
    let defaults: FxHashSet<_> =
        known.iter().flat_map(|known| &known.defaults).map(|(key, _)| &key.value).collect();
    let lowered: FxHashSet<_> = defaults.iter().map(|key| key.to_lowercase()).collect();
    let mut seen = FxHashSet::default();
    let keys = network.graph.nodes.iter().flat_map(|node| &node.attrs).map(|(key, _)| *key);
    for key in keys.filter(|key| seen.insert(key.id)).collect::<Vec<_>>() {
        let name = network.text(key).to_owned();
        if !defaults.contains(&name) && lowered.contains(&name.to_lowercase()) {
            network.warn_of(key, key.span, "is not the model's attribute, whose name differs in case");
        }
    }
}

fn into_model(network: &mut Network, types: BTreeMap<u32, Type>) -> Model {
    let port = |port: &Word| PortDecl {
        name: Spanned::new(network.text(*port).to_owned(), port.span),
        defaults: Vec::new(),
    };
    let new_types = types.into_values().filter(|node_type| !node_type.is_known).map(|node_type| {
        let ports = node_type.ports.iter().map(port).collect();
        DeclarationKind::Node(NodeDecl { name: node_type.name, ports, defaults: Vec::new() })
    });
    let mut kinds: Vec<_> = new_types.collect();
    network.graph.name = Spanned::unplaced("main".to_owned());
    kinds.push(DeclarationKind::Graph(std::mem::take(&mut network.graph)));
    let declare = |kind| Spanned::unplaced(Declaration { doc: None, kind });
    Model { declarations: kinds.into_iter().map(declare).collect() }
}

fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    const MOST_LISTED: usize = 12;
    names.take(MOST_LISTED).map(cited).collect::<Vec<_>>().join(", ")
}
