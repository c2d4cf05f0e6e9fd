//! The geometry of pictures, and their files.

use std::collections::BTreeSet;
use std::sync::Arc;

use portwright_formats::Format;
use portwright_formats::picture::{
    Colour, Detail, Drawing, Figure, Form, NodeKey, Part, Rect, Scene, Shape, Side, Theme,
};
use portwright_graphs::layout::Algorithm;
use portwright_strategy::syntax::DeclarationKind;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use resvg::usvg::roxmltree;

use crate::{EVERY_FORM, document, start_graph, written};

const TYPES: &str = "node T(p, q) node Hub(p)\n";

fn graph_scene(items: &str) -> Scene {
    let graph = start_graph(&document("m.pw", &format!("{TYPES}graph main {{ {items} }}")));
    Scene::new(Arc::new(Figure::of_graph(&graph)), Algorithm::Auto)
}

/// The scene of the last rule in a text.
fn rule_scene(text: &str) -> Scene {
    let model = document("m.pw", text).model;
    let (mut types, mut rules) = (Vec::new(), Vec::new());
    for declared in &model.declarations {
        match &declared.kind {
            DeclarationKind::Node(node) => types.push(node),
            DeclarationKind::Rule(rule) => rules.push(rule),
            _ => {}
        }
    }
    Scene::new(Arc::new(Figure::of_rule(rules.pop().unwrap(), &types)), Algorithm::Auto)
}

fn paper(scene: &Scene) -> Drawing {
    scene.drawing(Theme::Light, &[])
}

fn words(drawing: &Drawing) -> Vec<&str> {
    let texts = drawing
        .shapes
        .iter()
        .filter_map(|shape| if let Shape::Text(text) = shape { Some(text) } else { None });
    texts.map(|text| text.text.as_str()).collect()
}

fn count(drawing: &Drawing, word: &str) -> usize {
    words(drawing).into_iter().filter(|shown| *shown == word).count()
}

fn hit(scene: &Scene, part: Part) -> Option<Part> {
    let all = |count| Vec::from_iter(0..count);
    let (nodes, edges) = (all(scene.figure().node_count()), all(scene.figure().edge_count()));
    scene.hit(scene.point_on(part), 1.0, Detail::Full, &nodes, &edges)
}

#[test]
fn a_node_shows_its_name_type_ports_and_differing_attributes() {
    let drawing = paper(&graph_scene(
        r#"a: T {n: 3, color: "red"}; b: T {label: "hi", color: "no such"}; a.p -> b.q {w: 2}"#,
    ));
    let expected = ["T", "a", "n: 3", "hi", "b", "color: \"no such\"", "p", "q", "w: 2"];
    assert_eq!(BTreeSet::from_iter(words(&drawing)), BTreeSet::from(expected));
    let is_red = |shape: &Shape| matches!(shape, Shape::Area(Form::Rect(..), fill, _) if *fill == Colour::parse("red"));
    assert!(drawing.shapes.iter().any(is_red));
}

#[test]
fn p_and_q_are_lettered_unless_p_is_everything() {
    let marks = |sets: &str| {
        let drawing = paper(&graph_scene(&format!("a: T; b: T; c: T; {sets}")));
        let legend = Vec::from_iter(words(&drawing).into_iter().filter(|word| word.contains(": ")));
        (count(&drawing, "P"), count(&drawing, "Q"), legend.join("; "))
    };
    assert_eq!(marks(""), (0, 0, String::new()));
    assert_eq!(marks("position none"), (0, 0, "position P: empty".into()));
    assert_eq!(marks("position a, b; ban b"), (2, 1, "position P: 2 nodes; banned Q: 1 node".into()));
    assert_eq!(marks("ban a"), (0, 1, "position P: every node; banned Q: 1 node".into()));
}

#[test]
fn text_is_legible_on_every_fill() {
    for rgb in
        (0..1 << 12).map(|bits: u32| [bits >> 8, bits >> 4, bits].map(|channel| (channel & 15) as u8 * 17))
    {
        let fill = Colour { rgb, alpha: 255 };
        assert!(fill.contrast(fill.ink()) >= 4.5, "{fill:?}");
    }
}

#[test]
fn loops_and_parallel_edges_can_each_be_pointed_at() {
    let pairs =
        "a.p -- b.p; a.p -> b.p; b.p -> a.p; a.q -- a.q; a.q -> a.q; h.p -- h.p; h.p -> k.p; k.p -> h.p";
    let scene = graph_scene(&format!("a: T; b: T; c: T; h: Hub; k: Hub; c.p -- c.q; c.q -> c.p; {pairs}"));
    let figure = scene.figure();
    let ports = (0..figure.node_count())
        .flat_map(|node| (0..figure.port_count(node)).map(move |port| Part::Port(node, port)));
    for part in
        (0..figure.edge_count()).map(Part::Edge).chain((0..figure.node_count()).map(Part::Node)).chain(ports)
    {
        assert_eq!(hit(&scene, part), Some(part), "{}", figure.describe(part));
        assert_eq!(figure.find(&figure.element(part)), Some(part));
    }
}

#[test]
fn an_edge_goes_round_a_node_in_its_way() {
    let mut scene = graph_scene("a: Hub; b: Hub; c: Hub; a.p -- c.p");
    scene.move_nodes(&[0, 1, 2].map(|node| (node, (node as f64 * 120.0, 0.0).into())));
    assert!(scene.point_on(Part::Edge(0)).distance(scene.centre(1)) > scene.radius(1));
}

#[test]
fn what_is_drawn_for_an_element_stays_within_its_reach() {
    let mut random = Pcg64::seed_from_u64(1);
    for _ in 0..40 {
        let mut pick = |options: &[&'static str]| options[random.random_range(..options.len())];
        let mut items = String::new();
        for node in ["a", "b", "c", "d"] {
            let shape = pick(&["circle", "box", "triangle", "diamond", "hexagon", ""]);
            let more = pick(&[
                "",
                ", label: \"\"",
                ", label: 1234567890123",
                ", a_long_key_for_a_value: \"WWWWWWWWWWWWWWWW\"",
            ]);
            items += &format!("{node}: {} {{shape: \"{shape}\"{more}}}\n", pick(&["T", "Hub"]));
        }
        for _ in 0..7 {
            let [tail, head] = [(); 2].map(|()| pick(&["a", "b", "c", "d"]));
            items += &format!(
                "{tail}.p {} {head}.p {}\n",
                pick(&["--", "->"]),
                pick(&["", "{label: \"WWWWWWWWWWWWWWWWWWWW\"}"])
            );
        }
        let scene = graph_scene(&(items.clone() + pick(&["", "position a; ban a, b"])));
        let check = |parts: (&[usize], &[usize]), reach: Rect| {
            let mut shapes = Vec::new();
            scene.draw(parts, &[], Theme::Light.palette(), Detail::Full, &mut shapes);
            for shape in shapes {
                assert!(reach.contains_rect(shape.bounds()), "{shape:?} is not in {reach:?}:\n{items}");
            }
        };
        (0..4).for_each(|node| check((&[node], &[]), scene.node_reach(node)));
        (0..7).for_each(|edge| check((&[], &[edge]), scene.edge_reach(edge)));
    }
}

#[test]
fn a_rule_shows_every_kind_of_item() {
    let scene = rule_scene(EVERY_FORM);
    let drawing = paper(&scene);
    let counts = ["bridge", "wire", "drop", "P", "M", "N", "¬", "$T", "_", "$p", "e", "width: 2.5 * 2"]
        .map(|word| count(&drawing, word));
    assert_eq!(counts, [1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 1]);
    assert!(words(&drawing).iter().any(|word| word.starts_with("where c =~")));

    let at = |side, name| scene.centre_of(&NodeKey::new(side, name)).unwrap();
    let shift = at(Side::Right, "x") - at(Side::Left, "x");
    assert!(shift.y == 0.0 && scene.side_at(at(Side::Right, "n")) == Side::Right);
    for kept in ["y", "o"] {
        assert!((at(Side::Left, kept) + shift).distance(at(Side::Right, kept)) < 0.01);
    }
}

#[test]
fn an_unfinished_rule_is_drawn_too() {
    let rules = [
        "=>",
        "x.p -- y.q =>",
        "=> bridge a.b to c.d; wire a.b, a.b; drop z.z",
        "x: Nothing; x: T; drop x.p => e; unless { x }",
    ];
    for (rule, unknown) in rules.into_iter().zip([0, 2, 3, 1]) {
        let drawing = paper(&rule_scene(&format!("{TYPES}rule r {{ {rule} }}")));
        assert_eq!(count(&drawing, "?"), unknown, "{rule}");
        assert!(drawing.shapes.iter().all(|shape| shape.bounds().is_finite()), "{rule}");
    }
}

#[test]
fn untouched_nodes_stay_put_when_names_are_renumbered() {
    let before = graph_scene("a: T; b: T; c: T; d: T; a.q -- b.p; b.q -- c.p; c.q -- d.p");
    let figure =
        Arc::clone(graph_scene("e: T; b: T; c: T; d: T; b.q -- c.p; c.q -- d.p; d.q -- e.p").figure());
    let after = before.followed_by(figure, Algorithm::Auto, |_| None);
    for kept in ["c", "d"].map(|name| NodeKey::new(Side::Graph, name)) {
        assert_eq!(after.centre_of(&kept), before.centre_of(&kept));
    }
}

#[test]
fn users_text_stays_text() {
    let drawing = paper(&graph_scene(r#"a: T {label: "</text>&\\input{x}%$_\n"}; b: T {label: "δ--é中"}"#));
    let svg = written(|out| drawing.write(out, Format::Svg).unwrap());
    let parsed = roxmltree::Document::parse(&svg).unwrap();
    let texts = parsed.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text());
    assert_eq!(Vec::from_iter(texts), words(&drawing));
    assert!(words(&drawing).contains(&r"</text>&\input{x}%$_\n"));

    let tikz = written(|out| drawing.write(out, Format::Tikz).unwrap());
    assert!(
        tikz.contains(
            r"{$<$/text$>$\symbol{38}$\backslash$input$\{$x$\}$\symbol{37}\symbol{36}\_$\backslash$n}"
        ),
        "{tikz}"
    );
    assert!(
        tikz.contains(r"{$\delta$-\kern0pt{}-\kern0pt{}é\ifdefined\Umathchar 中\else[U+4E2D]\fi{}}"),
        "{tikz}"
    );
}

#[test]
fn a_png_has_its_text_and_keeps_to_its_size_limit() {
    let pixels = |drawing: &Drawing| {
        let mut bytes = Vec::new();
        drawing.write(&mut bytes, Format::Png).unwrap();
        resvg::tiny_skia::Pixmap::decode_png(&bytes).unwrap()
    };
    let mut scene = graph_scene("a: Hub; b: Hub");
    let mut drawing = paper(&scene);
    let lettered = pixels(&drawing);
    assert_eq!(f64::from(lettered.width()), 2.0 * drawing.size.width);
    drawing.shapes.retain(|shape| !matches!(shape, Shape::Text(_)));
    assert!(lettered != pixels(&drawing));

    scene.move_nodes(&[(0, (0.0, 0.0).into()), (1, (1e6, 0.0).into())]);
    assert!((16_380..=16_384).contains(&pixels(&paper(&scene)).width()));
}

#[test]
fn a_format_that_cannot_hold_a_drawing_refuses_it() {
    let (mut drawing, mut out) = (paper(&graph_scene("a: T")), Vec::new());
    assert!(
        drawing
            .write(&mut out, Format::Json)
            .unwrap_err()
            .to_string()
            .starts_with("JSON cannot hold a picture")
    );
    drawing.shapes.resize(20_001, drawing.shapes[0].clone());
    assert!(
        drawing.write(&mut out, Format::Tex).unwrap_err().to_string().contains("TeX can hold only 20000")
    );
    assert!(out.is_empty());
}
