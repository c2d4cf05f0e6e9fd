//! Saving, exporting, reloading and recovering.

use std::fs;

use egui::{Key, Modifiers, ViewportCommand, ViewportEvent, ViewportId};
use portwright_formats::trace::replay;

use crate::window::{FLAG, Window};

const SMALL: &str = "node A(p)\ngraph main { x: A }\n";

#[test]
fn a_sample_runs_at_one_click_and_its_trace_opens_again() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::start(folder.path(), None);
    let steps = |window: &Window| window.harness.state().as_ref().unwrap().recorded_steps();
    window.click("Flag");
    window.wait("rewrites", |window| steps(window) > 1);
    let trace = folder.path().join("run.json");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::E);
    window.choose(&trace);
    let report = replay(&trace, None, &Default::default()).unwrap();
    assert!(report.steps > 0 && report.verified == report.steps && report.difference.is_none());

    window.command(Key::O);
    window.choose(&trace);
    assert!(steps(&window) as u64 >= report.steps);
    // A trace is never saved over.
    window.command(Key::S);
    assert!(window.shows("Save as"));
}

#[test]
fn the_drawing_on_view_is_exported() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, _) = Window::on_file(folder.path(), FLAG);
    window.click("rule red1");
    for (name, sign) in [("a.svg", "red1</text>"), ("a.tex", "tikzpicture"), ("a.png", "PNG")] {
        window.command(Key::E);
        window.choose(&folder.path().join(name));
        assert!(
            String::from_utf8_lossy(&fs::read(folder.path().join(name)).unwrap()).contains(sign),
            "{name}"
        );
    }
    fs::write(folder.path().join("a.svg"), "mine").unwrap();
    window.command(Key::E);
    window.choose(&folder.path().join("a"));
    assert!(window.shows("a.svg already exists"));
    assert_eq!(fs::read_to_string(folder.path().join("a.svg")).unwrap(), "mine");
    window.click("Replace");
    assert_ne!(fs::read_to_string(folder.path().join("a.svg")).unwrap(), "mine");
}

#[test]
fn closing_asks_about_unsaved_work_and_keeps_the_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = Window::on_file(folder.path(), &SMALL.replace('\n', "\r\n"));
    window.append("// new");
    window
        .harness
        .input_mut()
        .viewports
        .entry(ViewportId::ROOT)
        .or_default()
        .events
        .push(ViewportEvent::Close);
    window.harness.step();
    assert!(
        window.harness.output().viewport_output[&ViewportId::ROOT]
            .commands
            .contains(&ViewportCommand::CancelClose)
    );
    window.wait_for("Save the changes to model.pw?");
    window.click("Cancel");
    assert_eq!(window.text(), format!("{SMALL}// new"));
    window.command(Key::W);
    window.click("Save");
    assert_eq!(fs::read_to_string(path).unwrap(), SMALL.replace('\n', "\r\n") + "// new");
    assert!(window.shows("Samples"));
}

#[test]
fn failures_are_shown_and_lose_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::start(folder.path(), Some(folder.path().join("absent.pw")));
    assert!(window.shows("there is no such file"));
    window.click("OK");
    window.click("New model");
    window.append("// mine");
    window.command(Key::W);
    window.click("Save");
    window.choose(&folder.path().join("absent/a.pw"));
    assert!(window.shows("Cannot write a.pw"));
    window.click("OK");
    assert!(window.text().ends_with("// mine"));
}

#[test]
fn a_changed_file_reloads_or_asks() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = Window::on_file(folder.path(), SMALL);
    let [second, third, fourth] = ["yy", "zzz", "wwww"].map(|name| SMALL.replace('x', name));
    fs::write(&path, &second).unwrap();
    window.wait_for("yy: A");
    assert_eq!(window.text(), second);

    window.append("// mine");
    fs::write(&path, &third).unwrap();
    window.wait_for("has changed on disk");
    window.click("Keep my changes");
    assert_eq!(window.text(), format!("{second}// mine"));
    fs::write(&path, &fourth).unwrap();
    window.wait_for("has changed on disk");
    window.click("Reload");
    assert_eq!(window.text(), fourth);
    window.command(Key::Z);
    assert_eq!(window.text(), format!("{second}// mine"));
}

#[test]
fn unsaved_work_survives_a_crash() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = Window::on_file(folder.path(), SMALL);
    window.append("// precious");
    let copies = || fs::read_dir(folder.path().join("state/recovery")).map_or(0, Iterator::count);
    window.wait("the copy", |_| copies() == 2);
    assert!(!Window::start(folder.path(), None).shows("Restore"), "a running window's work is its own");
    drop(window);

    let mut window = Window::start(folder.path(), None);
    window.click("Restore");
    assert_eq!(window.text(), format!("{SMALL}// precious"));
    assert_eq!(fs::read_to_string(&path).unwrap(), SMALL);
    window.command(Key::S);
    assert_eq!(fs::read_to_string(&path).unwrap(), format!("{SMALL}// precious"));
    drop(window);
    assert_eq!(copies(), 0);
}

#[test]
fn the_theme_and_the_panes_are_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = Window::on_file(folder.path(), SMALL);
    window.click("View");
    window.click("Light theme");
    let edge = |window: &Window| window.place("New rule").x;
    window.drag(egui::pos2(190.0, 400.0), egui::pos2(300.0, 400.0));
    let widened = edge(&window);
    assert!(widened > 250.0);
    drop(window);

    let window = Window::start(folder.path(), Some(path));
    assert_eq!((edge(&window), window.harness.ctx.theme()), (widened, egui::Theme::Light));
}

#[test]
fn enter_saves_after_a_kind_of_file_is_chosen() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = Window::on_file(folder.path(), SMALL);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    window.click("Project (.ron)");
    window.press(Modifiers::NONE, Key::Enter);
    window.wait_for("Saved");
    assert!(path.with_extension("ron").exists());
}

#[test]
fn a_graph_file_tells_of_its_warnings_and_is_not_saved_over() {
    let folder = tempfile::tempdir().unwrap();
    let text = "<graphml><key id='w' for='node' attr.name='w' attr.type='double'/>\
                <graph><node id='a'><data key='w'>NaN</data></node></graph></graphml>";
    let path = folder.path().join("g.graphml");
    fs::write(&path, text).unwrap();
    let mut window = Window::start(folder.path(), Some(path.clone()));
    assert!(window.shows("Converting it gave 1 warning"));
    window.command(Key::S);
    window.wait_for("File name");
    window.press(Modifiers::NONE, Key::Enter);
    window.wait_for("Saved");
    assert_eq!(
        (fs::read_to_string(&path).unwrap().as_str(), path.with_extension("pw").exists()),
        (text, true)
    );
}
