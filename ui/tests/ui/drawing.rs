//! Making and changing a model with the mouse.

use egui::{Event, Key, Modifiers, OutputCommand};
use portwright_formats::Document;

use crate::window::Window;

const PAIR: &str = "node A(p, q) {n: 0}\n\n// A pair.\ngraph main {\n  x: A; y: A   // both\n}\n";

fn add_nodes(window: &mut Window, node_type: &str, places: &[(f32, f32)]) {
    window.click("Add node");
    window.click(&format!("Type {node_type}"));
    places.iter().for_each(|(across, down)| window.click_at(window.paper(*across, *down)));
    window.press(Modifiers::NONE, Key::Escape);
}

#[test]
fn a_whole_model_is_drawn_run_saved_and_opened_again() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::start(folder.path(), None);
    window.click("New model");
    window.click("New node type");
    window.fill("Name of the declaration", "Cell");
    window.fill("Name of port 1", "left");
    window.click("Add port");
    window.fill("Name of port 2", "right");
    window.fill("New attribute", "n");
    window.fill("New value", "0");

    window.click("graph main");
    add_nodes(&mut window, "Cell", &[(0.3, 0.4), (0.7, 0.6)]);
    window.join("c1.right", "c2.left");

    window.click("New rule");
    add_nodes(&mut window, "Cell", &[(0.25, 0.5)]);
    window.fill("Value of n", "v");
    window.click("Keep");
    window.click("Fit");
    window.click("right c1: Cell");
    window.fill("Value of n", "v + 1");
    window.click("rule rule1");
    window.fill("New condition", "v < 2");
    window.click("New strategy");
    let text = "graph main {\n  c1: Cell\n  c2: Cell\n  c1.right -- c2.left\n}\n\n\
        rule rule1 {\n  c1: Cell {n: v}\n  where v < 2\n=>\n  c1 {n: v + 1}\n}\n\n\
        strategy main = repeat(one(rule1))\n";
    let text = format!("node Cell(left, right) {{n: 0}}\n\n{text}");
    assert_eq!(window.text(), text);

    window.click("graph main");
    let slant = |window: &Window| (window.place("c2: Cell") - window.place("c1: Cell")).angle();
    let drawn = slant(&window);
    window.click("Run the model");
    window.wait("four rewrites", |window| {
        window.harness.state().as_ref().is_some_and(|app| app.recorded_steps() >= 4)
    });
    let project = folder.path().join("cells.ron");
    window.command(Key::S);
    window.choose(&project);
    drop(window);

    let report = portwright_formats::trace::replay(&project, None, &Default::default()).unwrap();
    assert_eq!((report.steps, report.verified), (4, 4));
    assert_eq!(Document::read(&project).unwrap().0.recorded_steps, 4);

    let mut window = Window::start(folder.path(), None);
    window.click("cells.ron");
    assert!(window.harness.state().as_ref().is_some_and(|app| app.recorded_steps() >= 4));
    window.command(Key::Num1);
    assert_eq!(window.text(), text);
    assert!((slant(&window) - drawn).abs() < 0.01 && !window.shows("cells.ron •"));
}

#[test]
fn a_boxed_selection_is_copied_pasted_and_marked() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, _) = Window::on_file(folder.path(), PAIR);
    window.click("Arrow");
    window.join("x.q", "y.p");
    window.drag(window.paper(0.01, 0.02), window.paper(0.99, 0.99));
    window.harness.event(Event::Copy);
    window.harness.step();
    let [OutputCommand::CopyText(copied)] = &window.harness.output().platform_output.commands[..] else {
        panic!("nothing was copied")
    };
    window.send(Event::Paste(copied.clone()));
    window.click("Set Q to the selection");
    let added = "  x.q -> y.p\n  x1: A\n  y1: A\n  x1.q -> y1.p\n  ban x1, y1\n";
    assert_eq!(window.text(), PAIR.replace("both\n", &format!("both\n{added}")));
}

#[test]
fn the_arrow_node_and_a_negative_pattern_are_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let rule = "node A(p, q, r, s)\nnode B(p)\nrule r {\n  x: A\n  y: B\n=>\n  z: B\n}\n";
    let (mut window, _) = Window::on_file(folder.path(), rule);
    window.click("rule r");
    window.join("left x.p", "right z.p");
    window.join("left x.s", "left y.p");
    window.click("Wire");
    window.join("left x.q", "left x.r");
    window.click("left x.s");
    window.click("Black hole");
    window.click("left y: B");
    window.click("Forbid");
    window.click("right z: B");
    window.click("In N");
    let drawn = "  x: A\n  unless { y: B; x.s -- y.p }\n=>\n  z: B\n  bridge x.p to z.p\n  wire x.q, x.r\n  drop x.s\n  ban z\n";
    assert_eq!(window.text(), format!("node A(p, q, r, s)\nnode B(p)\nrule r {{\n{drawn}}}\n"));
    assert!(window.shows("No errors"));
}

#[test]
fn a_refused_edit_says_why_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("pair.pw"), PAIR).unwrap();
    let text = "import \"pair.pw\"\nrule r { a: A; b: A => a; b }\n";
    let (mut window, _) = Window::on_file(folder.path(), text);
    assert!(window.shows("This is imported"));
    window.join("x.q", "y.p");
    assert!(window.shows("pair.pw, which is imported"));
    window.click("rule r");
    window.click("left a: A");
    window.fill("Node name", "b");
    assert!(window.shows("The name `b` is already used"));
    assert_eq!(window.text(), text);

    let (mut window, _) = Window::on_file(folder.path(), PAIR);
    window.send(Event::Paste("z: Unknown".to_owned()));
    assert!(window.shows("There is no node type `Unknown`"));
    assert_eq!(window.text(), PAIR);
}

#[test]
fn a_strategy_is_built_from_choices() {
    let folder = tempfile::tempdir().unwrap();
    let text = "rule a { => }\nrule b { => }\nrule c { => }\nstrategy main = Id // mine\n";
    let (mut window, _) = Window::on_file(folder.path(), text);
    window.click("strategy main");
    window.click("b");
    window.click("At most");
    for (choice, round) in [
        ("The first rule that matches", "one(a) orelse one(c)"),
        ("Each rule in turn", "one(a); one(c)"),
        ("Side by side", "one(a ||| c)"),
        ("Every possibility", "a | c"),
        ("One match, at random", "one(a | c)"),
    ] {
        window.click(choice);
        window.click("Use as main");
        assert_eq!(window.text(), text.replace("Id", &format!("repeat({round})max(10)")));
        assert!(window.shows("No errors"));
    }
}
