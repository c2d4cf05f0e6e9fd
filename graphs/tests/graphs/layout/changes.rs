//! Layouts that follow changes.

use portwright_graphs::layout::Change;

use super::*;
use crate::support::{VALUES, random_graph, random_port};

#[test]
fn neighbours_in_a_list_trade_places() {
    for ports in ["prev next", "a b"] {
        for count in [2, 3, 4, 7, 60] {
            let mut order = Vec::from_iter(0..count);
            let mut layout = Layout::new(&list(&order, ports), Algorithm::Auto);
            let places: Vec<Point> = order.iter().map(|id| at(&layout, *id)).collect();
            let random = &mut seeded(count);
            for _ in 0..60 {
                // Up to three swaps side by side, as one parallel step makes.
                let (first, swaps) = (random.random_range(1..order.len()), random.random_range(1..4));
                (first..order.len()).step_by(2).take(swaps).for_each(|place| order.swap(place - 1, place));
                layout.update(&list(&order, ports));
                assert_eq!(
                    Vec::from_iter(order.iter().map(|id| at(&layout, *id))),
                    places,
                    "{ports}: {order:?}"
                );
                assert!(!layout.is_stale() && !layout.is_mended());
            }
        }
    }
}

#[test]
fn a_shuffled_list_is_a_line_or_stale_and_then_refreshed_in_place() {
    for seed in 0..20 {
        let mut order = Vec::from_iter(0..12);
        let mut layout = Layout::new(&list(&order, "prev next"), Algorithm::Auto);
        let bounds = layout.bounds();
        order.shuffle(&mut seeded(seed));
        layout.update(&list(&order, "prev next"));
        if layout.is_stale() {
            layout = layout.refreshed(Algorithm::Auto, || false).unwrap();
        }
        assert_line(&layout, &order);
        assert!((layout.bounds().centre() - bounds.centre()).length() < 200.0);
    }
}

#[test]
fn a_list_grows_straight_at_both_ends_until_it_is_stale() {
    let mut order = vec![0, 1, 2, 3];
    let mut layout = Layout::new(&list(&order, "a b"), Algorithm::Auto);
    for id in 4..10 {
        order.insert(if id % 2 == 0 { 0 } else { order.len() }, id);
        layout.update(&list(&order, "a b"));
        assert_line(&layout, &order);
        assert_eq!(layout.is_stale(), order.len() > 7);
    }
}

#[test]
fn a_result_takes_the_place_of_its_sum() {
    let nodes = [0, 1, 2, 3, 4].map(|id| named(id, "up left right")).to_vec();
    let links = vec![link((0, 1), (1, 0)), link((0, 2), (2, 0)), link((2, 1), (3, 0)), link((2, 2), (4, 0))];
    let before = Layout::new(&Diagram { nodes, links }, Algorithm::Auto);
    let mut after = before.clone();
    after.apply(&Change {
        removed_nodes: vec![2, 3, 4],
        added_nodes: vec![named(5, "up")],
        added_links: vec![link((0, 2), (5, 0))],
        ..Change::default()
    });
    assert_eq!([0, 1, 5].map(|id| at(&after, id)), [0, 1, 2].map(|id| at(&before, id)));
    assert!(after.is_mended() && !before.is_mended());
    assert_eq!((before.len(), after.len()), (5, 3));
}

#[test]
fn random_changes_move_only_what_they_touch() {
    for seed in 0..10 {
        let random = &mut seeded(seed);
        let mut diagram = random_diagram(random);
        let mut layout = Layout::new(&diagram, Algorithm::Auto);
        for step in 0..12 {
            let (old, before) = (diagram.clone(), layout.clone());
            diagram.nodes.retain(|_| random.random_bool(0.95));
            diagram.nodes.extend((0..2).map(|new| random_node(random, 1000 + step * 2 + new)));
            diagram.nodes[0].size.width += 30.0;
            let exists = |end: End| diagram.nodes.iter().any(|node| node.id == end.node);
            diagram.links.retain(|link| exists(link.tail) && exists(link.head) && random.random_bool(0.95));
            diagram.links.extend((0..3).map(|_| random_link(random, &diagram.nodes)));
            layout.update(&diagram);
            assert_sound(&layout, &diagram, 3.0);
            let lost = old.links.iter().filter(|link| !diagram.links.contains(link));
            let loose: Vec<u64> = lost.flat_map(|link| [link.tail.node, link.head.node]).collect();
            for node in
                diagram.nodes.iter().filter(|node| old.nodes.contains(node) && !loose.contains(&node.id))
            {
                assert_eq!(at(&layout, node.id), at(&before, node.id), "seed {seed}");
            }
        }
    }
}

#[test]
fn applying_a_delta_is_updating_to_the_graph_after_it() {
    for seed in 0..12 {
        let random = &mut seeded(seed);
        let mut graph = random_graph(random, 15, 20, 0.3, &VALUES);
        let mut applied = Layout::new(&Diagram::from_graph(&graph, |_| SIZE), Algorithm::Auto);
        let mut updated = applied.clone();
        for _ in 0..5 {
            let ((), delta) = graph.capture(|graph| {
                let gone = graph.nodes()[random.random_range(0..graph.node_count())];
                graph.add_node(graph.node_type(gone), true);
                graph.remove_node(gone);
                for _ in 0..3 {
                    if let [Some(tail), Some(head)] = [(); 2].map(|()| random_port(graph, random)) {
                        graph.add_edge(tail, head, random.random());
                    }
                }
                let edge = graph.edges().next().unwrap();
                graph.remove_edge(edge);
            });
            applied.apply(&Change::from_delta(&delta, graph.signature(), |_| SIZE));
            updated.update(&Diagram::from_graph(&graph, |_| SIZE));
            assert!(applied == updated, "seed {seed}");
        }
    }
}

#[test]
fn a_huge_change_is_sound_and_stale() {
    let (mut layout, large) = (Layout::new(&grid(3, 3), Algorithm::Auto), grid(30, 30));
    layout.update(&large);
    assert_sound(&layout, &large, 20.0);
    assert!(layout.is_stale());
}

#[test]
fn a_refreshed_layout_lies_like_the_old_one() {
    let mut layout = Layout::new(&grid(5, 3), Algorithm::Auto);
    let turned =
        |point: Point| Point::new(700.0 + point.x * 0.8 + point.y * 0.6, point.x * 0.6 - point.y * 0.8);
    layout.move_nodes(Vec::from_iter(layout.nodes().map(|node| (node.id(), turned(node.centre())))));
    let fresh = layout.refreshed(Algorithm::Auto, || false).unwrap();
    assert!((0..15).all(|id| (at(&fresh, id) - at(&layout, id)).length() < 50.0));
}

#[test]
fn dragging_turns_the_ports_of_a_node_and_its_neighbours() {
    let mut layout = Layout::new(&list(&[0, 1], "prev next"), Algorithm::Auto);
    layout.move_nodes([(1, at(&layout, 0) + Point::new(0.0, 200.0))]);
    assert!(turn_between(layout.get(0).unwrap().port_angles()[1], PI / 2.0) < 0.01);
    assert!(turn_between(layout.get(1).unwrap().port_angles()[0], -PI / 2.0) < 0.01);
}
