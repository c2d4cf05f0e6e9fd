//! Layouts of known shapes and of random diagrams, fresh and after changes.

mod changes;

use std::f32::consts::{PI, TAU};

use portwright_graphs::layout::{Algorithm, Diagram, End, Layout, Link, Node, Point, Rect, Size};
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::support::{Random, seeded};

const ALGORITHMS: [Algorithm; 4] = [Algorithm::Auto, Algorithm::Force, Algorithm::Layered, Algorithm::Tree];
const SIZE: Size = Size::new(40.0, 40.0);

fn link(tail: (u64, u16), head: (u64, u16)) -> Link {
    let end = |(node, port)| End { node, port };
    Link { tail: end(tail), head: end(head), directed: false }
}

/// Nodes with one port each.
fn plain(count: u64, pairs: impl IntoIterator<Item = (u64, u64)>) -> Diagram {
    let links = pairs.into_iter().map(|(tail, head)| link((tail, 0), (head, 0))).collect();
    Diagram { nodes: (0..count).map(|id| Node::new(id, SIZE, 1)).collect(), links }
}

fn directed(mut diagram: Diagram) -> Diagram {
    diagram.links.iter_mut().for_each(|link| link.directed = true);
    diagram
}

fn named(id: u64, ports: &str) -> Node {
    Node::with_port_names(id, SIZE, ports.split(' '))
}

/// Each node's port 1 is linked to port 0 of the one after it.
fn list(order: &[u64], ports: &str) -> Diagram {
    let links = order.windows(2).map(|pair| link((pair[0], 1), (pair[1], 0))).collect();
    Diagram { nodes: order.iter().map(|id| named(*id, ports)).collect(), links }
}

fn grid(columns: u64, rows: u64) -> Diagram {
    let across = (0..columns * rows).filter(|id| (id + 1) % columns != 0).map(|id| (id, id + 1));
    plain(columns * rows, across.chain((columns..columns * rows).map(|id| (id - columns, id))))
}

fn random_link(random: &mut Random, nodes: &[Node]) -> Link {
    let mut end = || (nodes[random.random_range(0..nodes.len())].id, random.random_range(0..3));
    Link { directed: end().1 > 0, ..link(end(), end()) }
}

fn random_node(random: &mut Random, id: u64) -> Node {
    let size = Size::new(random.random_range(10.0..150.0), random.random_range(10.0..60.0));
    Node::new(id, size, random.random_range(0..12))
}

fn random_diagram(random: &mut Random) -> Diagram {
    let nodes: Vec<Node> = (0..random.random_range(1..40)).map(|id| random_node(random, id * 3)).collect();
    let links = (0..random.random_range(0..nodes.len() * 2)).map(|_| random_link(random, &nodes)).collect();
    Diagram { nodes, links }
}

fn at(layout: &Layout, id: u64) -> Point {
    layout.get(id).unwrap().centre()
}

fn distance(layout: &Layout, first: u64, second: u64) -> f32 {
    (at(layout, first) - at(layout, second)).length()
}

fn turn_between(first: f32, second: f32) -> f32 {
    ((first - second + PI).rem_euclid(TAU) - PI).abs()
}

/// Every node is there, `gap` clear of the others, with its ports apart.
#[track_caller]
fn assert_sound(layout: &Layout, diagram: &Diagram, gap: f32) {
    assert_eq!(layout.len(), diagram.nodes.len());
    let rect = |node: &Node| Rect::around(at(layout, node.id), node.size).grown(gap / 2.0);
    let rects: Vec<Rect> = diagram.nodes.iter().map(rect).collect();
    for (place, node) in diagram.nodes.iter().enumerate() {
        assert!(at(layout, node.id).length().is_finite());
        assert!(!rects[..place].iter().any(|other| other.overlaps(rects[place])), "{node:?} overlaps");
        let angles = layout.get(node.id).unwrap().port_angles();
        assert_eq!(angles.len(), node.ports.len());
        let least = (TAU / 9.0).min(TAU / angles.len() as f32) - 1e-3;
        for (port, angle) in angles.iter().enumerate() {
            assert!(angles[..port].iter().all(|other| turn_between(*angle, *other) >= least), "{angles:?}");
        }
    }
}

#[track_caller]
fn laid_out(diagram: &Diagram, algorithm: Algorithm) -> Layout {
    let layout = Layout::new(diagram, algorithm);
    assert_sound(&layout, diagram, 20.0);
    assert!(!layout.is_stale());
    layout
}

#[track_caller]
fn assert_line(layout: &Layout, order: &[u64]) {
    for pair in order.windows(2) {
        let step = at(layout, pair[1]) - at(layout, pair[0]);
        assert!(step.y.abs() < 0.01 && (100.0..130.0).contains(&step.x), "{pair:?} of {order:?}: {step:?}");
    }
}

fn crossings(layout: &Layout, diagram: &Diagram) -> usize {
    let ends = |link: &Link| [at(layout, link.tail.node), at(layout, link.head.node)];
    let side = |[a, b]: [Point; 2], c: Point| (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    let splits = |line, [c, d]: [Point; 2]| side(line, c) * side(line, d) < 0.0;
    let pairs = diagram.links.iter().flat_map(|a| diagram.links.iter().map(move |b| (ends(a), ends(b))));
    pairs.filter(|(a, b)| splits(*a, *b) && splits(*b, *a)).count() / 2
}

#[test]
fn a_list_is_a_line_in_order_with_its_ports_along_it() {
    let order = [4, 2, 7, 1, 9, 0];
    for ports in ["prev next", "a b"] {
        let layout = laid_out(&list(&order, ports), Algorithm::Auto);
        assert_line(&layout, &order);
        for angles in order.map(|id| layout.get(id).unwrap().port_angles()) {
            assert!(turn_between(angles[0], PI) < 0.01 && turn_between(angles[1], 0.0) < 0.01);
        }
    }
    assert_line(&laid_out(&list(&order, "next prev"), Algorithm::Auto), &[0, 9, 1, 7, 2, 4]);
    assert_line(&laid_out(&directed(plain(3, [(2, 0), (0, 1)])), Algorithm::Auto), &[2, 0, 1]);
}

#[test]
fn a_long_list_snakes() {
    let layout = laid_out(&list(&Vec::from_iter(0..500), "prev next"), Algorithm::Auto);
    let size = layout.bounds().size();
    assert!((1.2..2.2).contains(&(size.width / size.height)));
    assert!((1..500).all(|id| distance(&layout, id - 1, id) < 130.0));
}

#[test]
fn a_tape_is_a_line_with_its_head_on_top() {
    let mut tape = list(&[3, 1, 2, 4], "left right top");
    tape.nodes.push(named(0, "cell"));
    tape.links.push(link((0, 0), (2, 2)));
    let layout = laid_out(&tape, Algorithm::Auto);
    assert_line(&layout, &[3, 1, 2, 4]);
    assert!(at(&layout, 0).x == at(&layout, 2).x && at(&layout, 0).y < at(&layout, 2).y);
}

#[test]
fn trees_have_levels_and_children_in_port_order() {
    for seed in 0..30 {
        let random = &mut seeded(seed);
        let mut ids = Vec::from_iter(0..random.random_range(3..60));
        ids.shuffle(random);
        let nodes = ids.iter().map(|id| named(*id, "parent a b c")).collect();
        let (mut links, mut open, mut depths) = (Vec::new(), Vec::new(), vec![0; ids.len()]);
        for &id in &ids {
            if !open.is_empty() {
                let parent: (u64, u16) = open.swap_remove(random.random_range(0..open.len()));
                depths[id as usize] = depths[parent.0 as usize] + 1;
                links.push(link(parent, (id, 0)));
            }
            open.extend((1..4).map(|port| (id, port)));
        }
        let tree = Diagram { nodes, links };
        let layout = laid_out(&tree, Algorithm::Auto);
        assert_eq!(crossings(&layout, &tree), 0);
        for (a, b) in tree.links.iter().flat_map(|a| tree.links.iter().map(move |b| (a, b))) {
            let (here, there) = (at(&layout, a.head.node), at(&layout, b.head.node));
            assert!(here.y > at(&layout, a.tail.node).y);
            assert_eq!(
                here.y.total_cmp(&there.y),
                depths[a.head.node as usize].cmp(&depths[b.head.node as usize])
            );
            assert!(
                a.tail.node != b.tail.node || here.x.total_cmp(&there.x) == a.tail.port.cmp(&b.tail.port)
            );
        }
    }
}

#[test]
fn arrows_point_down_in_an_acyclic_graph_and_needless_crossings_go() {
    let pairs = [(0, 1), (0, 2), (0, 3), (1, 4), (3, 4), (3, 5), (2, 5), (4, 6), (5, 6), (7, 1)];
    let diagram = directed(plain(8, pairs));
    let layout = laid_out(&diagram, Algorithm::Auto);
    assert!(pairs.iter().all(|(tail, head)| at(&layout, *tail).y < at(&layout, *head).y));
    assert_eq!(crossings(&layout, &diagram), 0);
}

#[test]
fn an_acyclic_graph_with_a_hub_is_still_layered() {
    let layout = laid_out(&directed(plain(52, (1..=50).flat_map(|id| [(0, id), (id, 51)]))), Algorithm::Auto);
    assert!((2..=50).all(|id| at(&layout, id).y == at(&layout, 1).y));
}

#[test]
fn a_sierpinski_triangle_stands_on_its_base() {
    let (mut links, mut count, mut corners) = (Vec::new(), 1, [0; 3]);
    for _ in 0..3 {
        let moved = |end: End, copy: u64| (end.node + copy * count, end.port);
        let copy =
            |copy| links.iter().map(move |old: &Link| link(moved(old.tail, copy), moved(old.head, copy)));
        links = (0..3).flat_map(copy).collect();
        let corner = |copy: u16, port: u16| (corners[usize::from(port)] + u64::from(copy) * count, port);
        links.extend([(0, 1), (0, 2), (1, 2)].map(|(a, b)| link(corner(a, b), corner(b, a))));
        (corners, count) = ([0, 1, 2].map(|port| corner(port, port).0), count * 3);
    }
    let diagram = Diagram { nodes: (0..count).map(|id| named(id, "top left right")).collect(), links };
    let layout = laid_out(&diagram, Algorithm::Auto);
    let [top, left, right] = corners.map(|id| at(&layout, id));
    assert!(turn_between((right - left).angle(), 0.0) < 0.03);
    assert!(turn_between((right - top).angle(), PI / 3.0) < 0.03);
    assert!(turn_between((top - left).angle(), -PI / 3.0) < 0.03);
    assert_eq!(crossings(&layout, &diagram), 0);
}

#[test]
fn grids_are_upright_grids() {
    for (columns, rows) in [(4, 3), (9, 6), (24, 16)] {
        let diagram = grid(columns, rows);
        let layout = laid_out(&diagram, Algorithm::Auto);
        for link in &diagram.links {
            let step = at(&layout, link.head.node) - at(&layout, link.tail.node);
            let off_axis = if link.head.node == link.tail.node + 1 { step.y } else { step.x };
            assert!(
                off_axis.abs() < 0.25 * step.length() && step.length() < 170.0,
                "{link:?} spans {step:?}"
            );
        }
    }
}

#[test]
fn rings_are_round() {
    for count in [5, 24, 400] {
        let layout = laid_out(&plain(count, (0..count).map(|id| (id, (id + 1) % count))), Algorithm::Auto);
        let middle = (0..count).map(|id| at(&layout, id)).sum::<Point>() / count as f32;
        let radius = |id| (at(&layout, id) - middle).length();
        assert!((0..count).all(|id| (radius(id) / radius(0) - 1.0).abs() < 0.05));
    }
}

#[test]
fn random_diagrams_are_sound_whatever_the_order_of_the_input() {
    for seed in 0..12 {
        let random = &mut seeded(seed);
        let diagram = random_diagram(random);
        let mut shuffled = diagram.clone();
        shuffled.nodes.shuffle(random);
        shuffled.links.shuffle(random);
        assert_sound(&Layout::rough(&diagram), &diagram, 20.0);
        for algorithm in ALGORITHMS {
            assert!(laid_out(&diagram, algorithm) == Layout::new(&shuffled, algorithm), "seed {seed}");
        }
    }
}

#[test]
fn degenerate_diagrams_are_sound() {
    let clique = (0..12).flat_map(|a| (0..a).map(move |b| (a, b)));
    let diagrams = [
        plain(0, []),
        plain(3, [(0, 0), (0, 0), (2, 2)]),
        directed(plain(2, [(0, 1), (0, 1), (1, 0), (1, 0)])),
        plain(2, [(0, 1), (1, 77)]),
        plain(12, clique),
    ];
    for diagram in &diagrams {
        ALGORITHMS.into_iter().for_each(|algorithm| drop(laid_out(diagram, algorithm)));
    }
}

#[test]
fn isolated_nodes_and_a_large_star_are_compact() {
    for diagram in [plain(1000, []), plain(1001, (1..=1000).map(|leaf| (0, leaf)))] {
        let size = laid_out(&diagram, Algorithm::Auto).bounds().size();
        assert!((0.8..2.0).contains(&(size.width / size.height)) && size.width < 10_000.0, "{size:?}");
    }
}

#[test]
fn wild_numbers_and_repeated_ids_are_tamed() {
    let mut diagram = grid(3, 2);
    diagram.nodes[0].size = Size::new(f32::NAN, -4.0);
    diagram.nodes[1].size = Size::new(f32::INFINITY, 0.0);
    diagram.nodes[2].pin = Some(Point::new(f32::NAN, 1e30));
    diagram.nodes.push(Node::new(3, SIZE, 0));
    for layout in ALGORITHMS.map(|algorithm| Layout::new(&diagram, algorithm)) {
        assert_eq!(layout.len(), 6);
        assert!(layout.nodes().all(|node| node.centre().length().is_finite()));
    }
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let path = directed(plain(10_000, (1..10_000).map(|id| (id - 1, id))));
    let work = move || [Algorithm::Tree, Algorithm::Layered].map(|algorithm| Layout::new(&path, algorithm));
    for layout in std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap() {
        assert!((1..10_000).all(|id| at(&layout, id - 1).y < at(&layout, id).y));
    }
}

#[test]
fn pinned_nodes_are_where_they_were_pinned() {
    for pins in [1, 3, 10] {
        let mut diagram = grid(4, 3);
        diagram.nodes.push(Node::new(99, SIZE, 1));
        let pin = |id: u64| Point::new(900.0 + 90.0 * (id % 4) as f32, -300.0 - 90.0 * (id / 4) as f32);
        diagram.nodes[..pins].iter_mut().for_each(|node| node.pin = Some(pin(node.id)));
        let layout = laid_out(&diagram, Algorithm::Auto);
        assert!((0..pins as u64).all(|id| at(&layout, id) == pin(id)));
        assert!(diagram.links.iter().all(|link| distance(&layout, link.tail.node, link.head.node) < 260.0));
    }
}

#[test]
fn work_stops_at_the_first_poll_that_cancels() {
    for algorithm in ALGORITHMS {
        let mut polls = 0;
        let cancelled = || {
            polls += 1;
            polls == 3
        };
        assert!(Layout::compute(&grid(20, 20), algorithm, cancelled).is_none());
        assert_eq!(polls, 3);
    }
}

#[test]
fn an_area_holds_just_the_nodes_that_overlap_it() {
    let random = &mut seeded(1);
    let layout = Layout::rough(&grid(20, 20));
    for extent in [1.0, 300.0, 1000.0, 1e30] {
        let centre = Point::new(random.random_range(0.0..2000.0), random.random_range(0.0..1500.0));
        let area = Rect::around(centre, Size::new(extent, extent));
        let mut found: Vec<u64> = layout.within(area).map(|(id, _)| id).collect();
        found.sort_unstable();
        assert_eq!(
            found,
            Vec::from_iter((0..400).filter(|id| layout.get(*id).unwrap().rect().overlaps(area)))
        );
    }
}
