//! Canonical forms of graphs with ports, attributes, directions, P and Q.

use std::collections::HashSet;

use petgraph::algo::is_isomorphic_matching;
use petgraph::graph::DiGraph;
use portwright_graphs::{Canonizer, EdgeImage, FormError, Graph, Key, NodeId, Owner, Port, Serial, Value};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::support::*;

/// The same graph for petgraph, with a labelled vertex for each node, port and edge.
fn labelled(graph: &Graph) -> DiGraph<String, ()> {
    let (owners, mut result) = (owners(graph), DiGraph::new());
    for &owner in &owners {
        let kind = match owner {
            Owner::Node(node) => {
                format!("{} {} {}", graph.type_name(node), graph.in_position(node), graph.is_banned(node))
            }
            Owner::Port(port) => graph.port_name(port).to_owned(),
            Owner::Edge(edge) => graph.is_directed(edge).to_string(),
        };
        result.add_node(format!("{kind} {:?}", graph.attrs(owner)));
    }
    let vertex = |owner| (owners.iter().position(|other| *other == owner).unwrap() as u32).into();
    let mut join = |from, to| result.update_edge(vertex(from), vertex(to), ());
    for port in graph.nodes().iter().flat_map(|node| graph.ports(*node)) {
        join(Owner::Node(port.node), Owner::Port(port));
        for end in graph.ends_at(port) {
            if graph.is_directed(end.edge()) && !end.is_tail() {
                join(Owner::Edge(end.edge()), Owner::Port(port));
            } else {
                join(Owner::Port(port), Owner::Edge(end.edge()));
            }
        }
    }
    result
}

fn isomorphic(a: &DiGraph<String, ()>, b: &DiGraph<String, ()>) -> bool {
    is_isomorphic_matching(a, b, |a, b| a == b, |(), ()| true)
}

/// Copies of one random graph, joined in a ring or to a hub or not at all, so that symmetry is common.
fn repetitive_graph(random: &mut Random) -> Graph {
    let (nodes, edges) = (random.random_range(1..7), random.random_range(0..10));
    let variety = *[0.0, 0.1, 0.4].choose(random).unwrap();
    let (piece, mut graph) = (random_graph(random, nodes, edges, variety, &VALUES), empty());
    let copies: Vec<_> =
        (0..random.random_range(1..6)).map(|_| add_copy(&mut graph, &piece, random)).collect();
    for _ in 0..random.random_range(0..4) {
        let (Some(tail), Some(head)) = (random_port(&piece, random), random_port(&piece, random)) else {
            break;
        };
        let hub = random.random_bool(0.3).then(|| port(graph.add_node(PLAIN, true), 0));
        let (step, directed) = (random.random_range(1..3), random.random());
        let in_copy =
            |copy: usize, port: Port| Port { node: copies[copy % copies.len()][port.node.index()], ..port };
        for copy in 0..copies.len() {
            graph.add_edge(in_copy(copy, tail), hub.unwrap_or(in_copy(copy + step, head)), directed);
        }
    }
    graph
}

fn cells(values: impl IntoIterator<Item = i64>, closed: bool) -> Graph {
    let mut graph = empty();
    for value in values {
        let node = graph.add_node(CELL, true);
        graph.set_attr(Owner::Node(node), Key(0), Value::Int(value));
    }
    let len = graph.node_count() as u32;
    for slot in 0..len - u32::from(!closed) {
        graph.add_edge(port(NodeId(slot), 1), port(NodeId((slot + 1) % len), 0), false);
    }
    graph
}

#[test]
fn forms_ignore_numbering_and_history() {
    let mut canonizer = Canonizer::default();
    for seed in 0..1000 {
        let random = &mut seeded(seed);
        let graph = repetitive_graph(random);
        let expected = form(&graph);
        for _ in 0..3 {
            assert_eq!(canonizer.form(&shuffled(&graph, random)), expected, "seed {seed}");
        }
    }
}

#[test]
fn forms_agree_with_petgraph() {
    let random = &mut seeded(0);
    let mut answers = [0, 0];
    for (nodes, edges, variety) in [(1, 2, 0.2), (2, 1, 0.2), (2, 3, 0.05), (3, 3, 0.05), (4, 4, 0.0)] {
        let graphs = (0..70).map(|_| random_graph(random, nodes, edges, variety, &VALUES[..2]));
        let known: Vec<_> = graphs.map(|graph| (form(&graph), labelled(&graph))).collect();
        for (index, (form, graph)) in known.iter().enumerate() {
            for (other_form, other) in &known[..index] {
                assert_eq!(form == other_form, isomorphic(graph, other), "{graph:?}\n{other:?}");
                answers[usize::from(form == other_form)] += 1;
            }
        }
    }
    assert!(answers.iter().all(|count| *count > 100), "both answers should be common: {answers:?}");
}

#[test]
fn each_value_counts_on_each_owner_unless_it_is_the_default() {
    let bare = cells([0], true);
    let mut forms = HashSet::from([form(&bare)]);
    for owner in owners(&bare) {
        for (key, value) in (0..KEY_COUNT).flat_map(|key| VALUES.iter().map(move |value| (Key(key), value))) {
            let mut graph = bare.clone();
            graph.init_attr(owner, key, value.clone());
            assert_eq!(forms.insert(form(&graph)), bare.attr(owner, key) != Some(value), "{owner:?} {value}");
        }
    }
}

#[test]
fn necklaces_are_counted_correctly() {
    let count = |closed| {
        let forms = (0..1 << 9).map(|beads| form(&cells((0..9).map(|bead| beads >> bead & 1), closed)));
        forms.collect::<HashSet<_>>().len()
    };
    assert_eq!((count(true), count(false)), (60, 512));
}

#[test]
fn forms_are_compact() {
    assert_eq!(form(&empty()).len(), 1);
    assert!(form(&cells(1..=9, false)).len() <= 52);
}

#[test]
fn a_loaded_form_is_the_graph_in_canonical_order() {
    let (mut canonizer, mut loaded) = (Canonizer::default(), empty());
    for seed in 0..500 {
        let graph = repetitive_graph(&mut seeded(seed));
        let form = canonizer.form(&graph).to_vec();
        loaded.load_form(&form).unwrap();
        loaded.validate().unwrap();
        assert_eq!(loaded.node_count(), canonizer.order().len());
        let mut serials = vec![Serial(0); graph.node_bound()];
        for (slot, &node) in (0..).zip(canonizer.order()) {
            let mut expected = graph.node_image(node);
            expected.serial = Serial(u64::from(slot));
            serials[node.index()] = expected.serial;
            assert_eq!(loaded.node_image(NodeId(slot)), expected, "seed {seed}");
        }
        let mut renamed = image(&graph).1;
        for edge in &mut renamed {
            for end in [&mut edge.tail, &mut edge.head] {
                // Nothing was removed from the graph, so its serials are its slots.
                end.node = serials[end.node.index()];
            }
            *edge = EdgeImage::new(edge.tail, edge.head, edge.directed, edge.attrs.clone());
        }
        renamed.sort();
        assert_eq!(image(&loaded).1, renamed, "seed {seed}");
        assert_eq!(canonizer.form(&loaded), form, "seed {seed}");
    }
}

#[test]
fn loading_reuses_storage() {
    let mut graph = random_graph(&mut seeded(0), 20, 30, 0.5, &VALUES);
    let form = form(&graph);
    let mut load = || graph.load_form(&form).map(|()| graph.memory_bytes()).unwrap();
    assert_eq!(load(), load());
}

#[test]
fn damaged_forms_never_break_the_graph() {
    let (random, mut graph) = (&mut seeded(0), empty());
    assert_eq!(graph.load_form(&[]), Err(FormError));
    assert_eq!(graph.load_form(&[0xff; 20]), Err(FormError));
    let mut refused = 0;
    for _ in 0..1000 {
        let mut form = form(&random_graph(random, 3, 4, 0.3, &VALUES));
        let place = random.random_range(0..form.len());
        form[place] = random.random();
        refused += usize::from(graph.load_form(&form).is_err());
        graph.validate().unwrap();
    }
    assert!(refused > 100);
}
