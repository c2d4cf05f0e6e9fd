//! The canvas, driven as a user would drive it.

use std::sync::Arc;
use std::time::Duration;

use egui::{Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use portwright_formats::Document;
use portwright_formats::picture::{Element, NodeKey, Point, PortKey, Side};
use portwright_strategy::syntax::DeclarationKind;
use portwright_ui::canvas::{Canvas, Event, Mode, Subject};

const TYPES: &str = "node Cell(prev, next)\n";
const LIST: &str = "a: Cell; b: Cell {size: 7}; c: Cell; a.next -- b.prev; b.next -- c.prev";

type Bench = Harness<'static, (Canvas, Vec<Event>)>;

fn document(text: &str) -> Document {
    Document::from_bytes("test.pw", format!("{TYPES}{text}").into()).unwrap().0
}

fn graph(items: &str) -> Subject {
    let mut compiled = document(&format!("graph main {{ {items} }}")).compile().unwrap().0;
    Subject::Graph(Arc::new(compiled.graphs.swap_remove("main").unwrap()))
}

fn rule(items: &str) -> Subject {
    let mut declared = document(&format!("rule r {{ {items} }}")).model.declarations.into_iter();
    match [(); 2].map(|()| declared.next().unwrap().value.kind) {
        [DeclarationKind::Node(cell), DeclarationKind::Rule(rule)] => Subject::Rule(rule, vec![cell]),
        other => panic!("{other:?}"),
    }
}

fn showing(mode: Mode, subject: Subject) -> Bench {
    let mut canvas = Canvas::new(mode);
    canvas.open(subject);
    let frame = |ui: &mut egui::Ui, (canvas, events): &mut (Canvas, Vec<Event>)| {
        ui.horizontal(|ui| canvas.toolbar(ui));
        events.extend(canvas.ui(ui).events);
    };
    let mut harness = Harness::builder().with_step_dt(0.05).build_ui_state(frame, (canvas, Vec::new()));
    settle(&mut harness);
    harness
}

fn settle(harness: &mut Bench) {
    harness.step();
    while harness.state().0.is_busy() {
        std::thread::sleep(Duration::from_millis(2));
        harness.step();
    }
    harness.step();
}

fn place(harness: &Bench, label: &str) -> Pos2 {
    harness.get_by_label(label).rect().center()
}

fn drag(harness: &mut Bench, from: Pos2, to: Pos2) {
    let button = |pos, pressed| egui::Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    let moved = egui::Event::PointerMoved;
    for event in [moved(from), button(from, true), moved(from.lerp(to, 0.5)), moved(to), button(to, false)] {
        harness.event(event);
        harness.step();
    }
    settle(harness);
}

fn key(name: &str) -> NodeKey {
    NodeKey::new(Side::Graph, name)
}

fn centre(harness: &Bench, name: &str) -> Point {
    harness.state().0.scene().centre_of(&key(name)).unwrap()
}

fn selected(harness: &Bench) -> Vec<String> {
    let (canvas, figure) = (&harness.state().0, harness.state().0.scene().figure());
    let name = |element| figure.describe(figure.find(element).unwrap()).lines().next().unwrap().to_owned();
    canvas.selection().iter().map(name).collect()
}

#[test]
fn clicks_select_nodes_ports_and_edges() {
    let mut harness = showing(Mode::View, graph(LIST));
    for label in ["b: Cell", "c.next", "a.next -- b.prev"] {
        harness.get_by_label(label).click();
        settle(&mut harness);
        assert_eq!(selected(&harness), [label]);
    }
    harness.get_by_label("a: Cell").click_modifiers(Modifiers::SHIFT);
    settle(&mut harness);
    assert_eq!(selected(&harness), ["a: Cell", "a.next -- b.prev"]);
    harness.get_by_label("c: Cell").click_accesskit();
    settle(&mut harness);
    assert_eq!(selected(&harness), ["c: Cell"]);
}

#[test]
fn a_dragged_node_follows_the_pointer_and_stays_there() {
    let mut harness = showing(Mode::View, graph(LIST));
    let (from, other) = (place(&harness, "b: Cell"), centre(&harness, "a"));
    drag(&mut harness, from, from + vec2(10.0, 120.0));
    assert!(place(&harness, "b: Cell").distance(from + vec2(10.0, 120.0)) < 1.0);
    let dropped = centre(&harness, "b");
    assert_eq!(harness.state().1, [Event::Moved(vec![(key("b"), dropped)])]);

    harness.state_mut().0.follow(graph(&format!("z: Cell; z.next -- a.prev; {LIST}")));
    settle(&mut harness);
    assert_eq!((centre(&harness, "a"), centre(&harness, "b")), (other, dropped));
    harness.get_by_label("z: Cell");
}

#[test]
fn a_drag_on_the_paper_pans_a_view_and_selects_in_an_editor() {
    for (mode, shift, chosen) in [(Mode::View, 1.0, &[][..]), (Mode::Edit, 0.0, &["a: Cell", "b: Cell"])] {
        let mut harness = showing(mode, graph(LIST));
        let (a, b) = (place(&harness, "a: Cell"), place(&harness, "b: Cell"));
        let (from, to) = (a - vec2(20.0, 80.0), b + vec2(20.0, 80.0));
        drag(&mut harness, from, to);
        assert!(place(&harness, "a: Cell").distance(a + (to - from) * shift) < 1.0, "{mode:?}");
        assert_eq!(selected(&harness), chosen);
    }
}

#[test]
fn a_drag_between_ports_is_reported_with_their_sides() {
    let mut harness = showing(Mode::Edit, rule("x: Cell => y: Cell; y.next -- lost.prev"));
    harness.get_by_label("right lost: ?");
    let (from, to) = (place(&harness, "left x.next"), place(&harness, "right y.prev"));
    drag(&mut harness, from, to);
    let port = |side, node, name: &str| PortKey { node: NodeKey::new(side, node), name: name.into() };
    let [Event::Connected(from, Some(Element::Port(to)), _)] = &harness.state().1[..] else {
        panic!("{:?}", harness.state().1)
    };
    assert_eq!((from, to), (&port(Side::Left, "x", "next"), &port(Side::Right, "y", "prev")));
}

#[test]
fn a_placed_node_goes_where_it_is_put_and_glides_there() {
    let mut harness = showing(Mode::Edit, graph(LIST));
    harness.ctx.all_styles_mut(|style| style.animation_time = 0.1);
    let (from, still) = (centre(&harness, "c"), centre(&harness, "a"));
    let to = Point::new(from.x.round(), from.y.round() + 100.0);
    harness.state_mut().0.place(key("c"), to);
    let mut heights = Vec::new();
    while harness.state().0.is_busy() {
        harness.step();
        heights.push(centre(&harness, "c").y);
        assert_eq!(centre(&harness, "a"), still);
    }
    assert!(
        heights.is_sorted() && heights.iter().any(|y| *y > from.y + 20.0 && *y < to.y - 20.0),
        "{heights:?}"
    );
    assert_eq!(centre(&harness, "c"), to);
}

#[test]
fn searching_centres_each_hit_in_turn() {
    let mut harness = showing(Mode::View, graph(LIST));
    harness.get_by_label("Find a node").focus();
    harness.step();
    harness.get_by_label("Find a node").type_text("SIZE: 7");
    harness.step();
    harness.key_press(egui::Key::Enter);
    settle(&mut harness);
    assert_eq!(selected(&harness), ["b: Cell"]);

    let canvas = &mut harness.state_mut().0;
    assert_eq!(canvas.search("nothing"), None);
    assert_eq!([(); 3].map(|()| canvas.search("cell")), [Some((1, 3)), Some((2, 3)), Some((3, 3))]);
    settle(&mut harness);
    assert!(place(&harness, "c: Cell").distance(place(&harness, "Graph canvas")) < 1.0);
}

#[test]
fn a_large_graph_is_one_mesh_from_afar_and_a_few_nodes_up_close() {
    let cells = (0..3000).map(|n| format!("c{n}: Cell; c{n}.next -- c{}.prev\n", (n + 1).min(2999)));
    let mut harness = showing(Mode::View, graph(&cells.collect::<String>()));
    assert!(!harness.state().0.scene().is_untidy());
    assert!(harness.output().shapes.len() < 50);
    harness.state_mut().0.search("c1500");
    settle(&mut harness);
    assert!(harness.output().shapes.len() < 2000);
    harness.get_by_label("c1500.next -- c1501.prev");
    assert!(harness.query_by_label("c0: Cell").is_none());
}
