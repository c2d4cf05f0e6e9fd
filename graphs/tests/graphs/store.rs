//! Edits, undo and deltas.

use portwright_graphs::{Delta, DeltaError, Event, Interest, NodeId, Serial, Snapshot};
use rand::RngExt;

use crate::model::Model;
use crate::support::{PLAIN, empty, image, port, seeded};

#[test]
fn random_edits_agree_with_the_model() {
    for seed in 0..20 {
        let (random, mut graph, mut model) = (&mut seeded(seed), empty(), Model::default());
        for _ in 0..200 {
            model.edit(&mut graph, 1, random);
            model.check(&graph);
        }
        model.check(&graph.detached());
    }
}

#[test]
fn nested_marks_restore_images_and_slots() {
    for seed in 0..30 {
        let (random, mut graph, mut model) = (&mut seeded(seed), empty(), Model::default());
        model.edit(&mut graph, 40, random);
        let mut marks = Vec::new();
        for _ in 0..60 {
            model.edit(&mut graph, random.random_range(0..12), random);
            match random.random_range(0..20) {
                0 => {
                    graph.release_marks();
                    marks.clear();
                }
                1..8 if !marks.is_empty() => {
                    marks.truncate(random.random_range(1..=marks.len()));
                    let (mark, saved_model, saved_image) = &marks[marks.len() - 1];
                    let next_serial = graph.next_serial();
                    graph.undo_to(*mark);
                    model.clone_from(saved_model);
                    model.check(&graph);
                    assert_eq!(image(&graph), *saved_image, "seed {seed}");
                    assert_eq!(graph.next_serial(), next_serial, "no serial is handed out twice");
                }
                8..11 if !marks.is_empty() => {
                    marks.truncate(random.random_range(1..=marks.len()));
                    graph.release_marks_after(marks[marks.len() - 1].0);
                }
                _ => marks.push((graph.mark(), model.clone(), image(&graph))),
            }
        }
    }
}

#[test]
fn the_log_above_a_mark_follows_the_graph_and_not_the_changes() {
    let (random, mut graph, mut model) = (&mut seeded(0), empty(), Model::default());
    model.edit(&mut graph, 40, random);
    let (before, node_type) = (image(&graph), graph.node_type(graph.nodes()[0]));
    let oldest = graph.mark();
    let churn = |graph: &mut portwright_graphs::Graph| {
        for _ in 0..5000 {
            graph.mark();
            let node = graph.add_node(node_type, true);
            graph.remove_node(node);
            graph.release_marks_after(oldest);
        }
        graph.memory_bytes()
    };
    let early = churn(&mut graph);
    assert!(churn(&mut graph) < early + 10_000);
    graph.undo_to(oldest);
    assert_eq!(image(&graph), before);
}

#[test]
fn deltas_replay_forwards_and_backwards() {
    for seed in 0..30 {
        let (random, mut model) = (&mut seeded(seed), Model::default());
        let (mut source, mut replica) = (Snapshot::new(empty()), Snapshot::new(empty()));
        let mut steps = Vec::new();
        for _ in 0..30 {
            let before = image(source.graph());
            let ((), delta) = source.change(|graph| model.edit(graph, random.random_range(0..15), random));
            replica.apply(&delta).unwrap();
            assert_eq!(image(replica.graph()), image(source.graph()), "seed {seed}");
            assert_eq!(delta == Delta::default(), before == image(source.graph()), "seed {seed}");
            steps.push((before, delta));
        }
        for (before, delta) in steps.iter().rev() {
            for snapshot in [&mut source, &mut replica] {
                snapshot.apply(&delta.reversed()).unwrap();
                let graph = snapshot.graph();
                graph.validate().unwrap();
                assert_eq!(image(graph), *before, "seed {seed}");
                assert!(graph.nodes().iter().all(|node| snapshot.find(graph.serial(*node)) == Some(*node)));
            }
        }
    }
}

#[test]
fn capturing_an_undo_gives_the_reversed_delta() {
    for seed in 0..200 {
        let (random, mut graph, mut model) = (&mut seeded(seed), empty(), Model::default());
        model.edit(&mut graph, 50, random);
        let mark = graph.mark();
        let ((), done) = graph.capture(|graph| model.edit(graph, 20, random));
        let ((), undone) = graph.capture(|graph| graph.undo_to(mark));
        assert_eq!(undone, done.reversed(), "seed {seed}");
    }
}

#[test]
fn a_delta_that_does_not_fit_is_refused() {
    let mut snapshot = Snapshot::new(empty());
    let (node, add_node) = snapshot.change(|graph| graph.add_node(PLAIN, true));
    let (_, add_loop) = snapshot.change(|graph| graph.add_edge(port(node, 0), port(node, 0), true));
    assert_eq!(snapshot.apply(&add_node), Err(DeltaError::DuplicateNode(Serial(0))));
    snapshot.apply(&add_loop.reversed()).unwrap();
    assert!(matches!(snapshot.apply(&add_loop.reversed()), Err(DeltaError::MissingEdge(..))));
    snapshot.apply(&add_node.reversed()).unwrap();
    assert_eq!(snapshot.apply(&add_loop), Err(DeltaError::MissingNode(Serial(0))));
}

#[test]
fn a_cleared_graph_starts_afresh_and_keeps_its_watchers() {
    let (random, mut graph) = (&mut seeded(0), empty());
    graph.watch_type(PLAIN, Interest::ADDED);
    for _ in 0..10 {
        let mut model = Model::default();
        model.edit(&mut graph, 100, random);
        model.check(&graph);
        graph.mark();
        graph.add_node(PLAIN, true);
        graph.clear();
        Model::default().check(&graph);
    }
    let node = graph.add_node(PLAIN, true);
    assert_eq!((node, graph.serial(node)), (NodeId(0), Serial(0)));
    assert_eq!(graph.events(), [Event::Added(node)]);
}
