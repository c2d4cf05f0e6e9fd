//! Canonical forms of regular, symmetric and large graphs.

use std::collections::HashSet;

use petgraph::algo::is_isomorphic;
use petgraph::graph::UnGraph;
use portwright_graphs::Canonizer;
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::families::*;
use crate::support::{form, seeded, shuffled};

/// The form of a shape, once it has been seen to survive renumbering.
#[track_caller]
fn stable_form(shape: &Shape, renumberings: u64) -> Vec<u8> {
    let (graph, mut canonizer) = (shape.graph(), Canonizer::default());
    let expected = canonizer.form(&graph).to_vec();
    for seed in 0..renumberings {
        let same = canonizer.form(&shuffled(&graph, &mut seeded(seed))) == expected;
        assert!(same, "seed {seed} changes the form of a graph with {} nodes", shape.len);
    }
    expected
}

#[test]
fn simple_graphs_are_counted_correctly() {
    let mut canonizer = Canonizer::default();
    for (len, expected) in [(4, 11), (5, 34), (6, 156)] {
        let graphs = (0..1u32 << (len * (len - 1) / 2))
            .map(|mask| Shape::by_rule(len, |a, b| mask >> (b * (b - 1) / 2 + a) & 1 == 1).graph());
        let forms: HashSet<_> = graphs.map(|graph| canonizer.form(&graph).to_vec()).collect();
        assert_eq!(forms.len(), expected);
    }
}

#[test]
fn regular_graphs_agree_with_petgraph() {
    let random = &mut seeded(1);
    let circulant = Shape::by_rule(9, |a, b| matches!(b - a, 1 | 2 | 7 | 8));
    for start in [ring(12), hypercube(3), petersen(), circulant] {
        let mut classes = Vec::new();
        for _ in 0..60 {
            let shape = start.clone().rewired(40, random);
            let (form, reference) = (stable_form(&shape, 2), UnGraph::<(), ()>::from_edges(&shape.edges));
            for (other_form, other) in &classes {
                assert_eq!(form == *other_form, is_isomorphic(&reference, other), "{shape:?}");
            }
            if classes.iter().all(|(other_form, _)| form != *other_form) {
                classes.push((form, reference));
            }
        }
        assert!((4..30).contains(&classes.len()), "both answers should occur");
    }
}

#[test]
fn strongly_regular_graphs_with_equal_parameters_differ() {
    let rook = complete(4).times(&complete(4));
    let pairs = [rook.copies(2), shrikhande().copies(2), rook.clone().beside(&shrikhande())];
    let switches = [complete(1), complete(2).copies(4), ring(8), ring(3).beside(&ring(5))];
    let chang = switches.map(|switched| switched_triangular(8, &switched));
    let shapes =
        [&[rook, shrikhande()][..], &pairs.each_ref().map(Shape::complement), &pairs, &chang].concat();
    let forms: HashSet<_> = shapes.iter().map(|shape| stable_form(shape, 6)).collect();
    assert_eq!(forms.len(), shapes.len());
    assert_eq!(stable_form(&paley(29), 4), form(&paley(29).complement().graph()));
}

#[test]
fn graphs_that_defeat_refinement_are_told_apart() {
    for cubic in [complete(4), petersen(), ring(8).times(&complete(2)).rewired(50, &mut seeded(2))] {
        let [none, one, two] = [0, 1, 2].map(|twists| stable_form(&cai_furer_immerman(&cubic, twists), 3));
        assert_eq!(none, two);
        assert_ne!(none, one);
    }
}

#[test]
fn symmetric_graphs_have_stable_forms() {
    for shape in [
        tree(51, 51),
        tree(1023, 2),
        tree(1093, 3),
        complete(60),
        Shape::by_rule(60, |a, b| a < 30 && b >= 30),
        complete(2).copies(12).complement(),
        complete(7).times(&complete(7)),
        ring(12).times(&ring(12)),
        hypercube(7),
        ring(3).copies(8).beside(&ring(4).copies(8)).beside(&ring(5).copies(8)).complement(),
        petersen().copies(100),
        petersen().copies(100).with_hub(10),
        ring(5).copies(20).with_hub(1).copies(10).with_hub(101),
    ] {
        stable_form(&shape, 2);
    }
}

#[test]
fn compounds_of_symmetric_graphs_have_stable_forms() {
    let random = &mut seeded(3);
    let pieces =
        [complete(1), complete(2), ring(3), ring(4), ring(6), ring(3).copies(2), tree(3, 1), petersen()];
    for _ in 0..250 {
        let mut shape = pieces.choose(random).unwrap().clone();
        while shape.len < 20 {
            let piece = pieces.choose(random).unwrap();
            shape = match random.random_range(0..5) {
                0 => shape.beside(piece),
                1 => shape.copies(2),
                2 => shape.with_hub(random.random_range(1..4)),
                3 if shape.len * piece.len <= 60 => shape.times(piece),
                _ => shape.complement(),
            };
        }
        stable_form(&shape, 3);
    }
}

/// These would not finish in quadratic time, nor fit on the stack if each node took a frame.
#[test]
fn large_graphs_have_stable_forms() {
    for shape in [tree(10_001, 10_001), tree(30_000, 1), ring(30_000), tree(100, 1).times(&tree(100, 1))] {
        stable_form(&shape, 1);
    }
}

#[test]
fn a_search_can_be_given_up_at_any_point() {
    let graph = hypercube(8).copies(5).graph();
    let (expected, mut canonizer) = (form(&graph), Canonizer::default());
    let mut questions = 0;
    let finished = canonizer.form_until(&graph, &mut || {
        questions += 1;
        false
    });
    assert_eq!(finished, Some(&expected[..]));
    assert!(questions > 2);
    for last in 0..questions {
        let mut answers = (0..).map(|question| question == last);
        assert_eq!(canonizer.form_until(&graph, &mut || answers.next().unwrap()), None);
        assert!(canonizer.order().is_empty());
    }
    assert_eq!(canonizer.form(&graph), expected);
}
