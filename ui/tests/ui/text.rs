//! The source editor, and how it keeps in step with the drawing.

use egui::{Event, Key, Modifiers};

use crate::window::{FLAG, Window};

#[test]
fn a_syntax_error_is_found_and_mended() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, _) =
        Window::on_file(folder.path(), "node A(p)\n\ngraph main {\n  x: A\n  x.p <- x.p\n}\n");
    assert!(window.shows("Line 5: ") && window.shows("The text has an error"));
    window.click("1 error");
    window.write("--");
    assert_eq!(window.text(), "node A(p)\n\ngraph main {\n  x: A\n  x.p -- x.p\n}\n");
    assert!(window.shows("No errors") && window.shows("x.p -- x.p"));
}

#[test]
fn undo_and_redo_span_the_text_and_the_drawing() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, _) = Window::on_file(folder.path(), FLAG);
    window.append("// typed");
    window.click("graph main");
    window.click("w2: White");
    window.press(Modifiers::NONE, Key::Delete);
    let deleted = FLAG.replace("; w2: White", "").replace("  b2.next -- w2.prev\n", "") + "// typed";
    assert_eq!(window.text(), deleted);

    let gap = |window: &Window| window.place("mast: Mast") - window.place("r1: Red");
    let (before, mast) = (gap(&window), window.place("mast: Mast"));
    window.drag(mast, mast + egui::vec2(0.0, 90.0));
    assert!(gap(&window).y > before.y + 50.0);
    window.command(Key::Z);
    assert!((gap(&window).y - before.y).abs() < 2.0);
    assert_eq!(window.text(), deleted);

    window.command(Key::Z);
    assert_eq!(window.text(), format!("{FLAG}// typed"));
    assert!(window.shows("w2: White") && window.shows("model.pw •"));
    window.command(Key::Z);
    assert_eq!(window.text(), FLAG);
    assert!(!window.shows("model.pw •"));
    window.command(Key::Y);
    window.command(Key::Y);
    assert_eq!(window.text(), deleted);
}

#[test]
fn keys_edit_by_character_word_and_line() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, _) = Window::on_file(folder.path(), "");
    window.append("graph é {");
    window.press(Modifiers::NONE, Key::Enter);
    window.send(Event::Paste("one two\r\n}".to_owned()));
    window.press(Modifiers::NONE, Key::ArrowUp);
    window.press(Modifiers::NONE, Key::End);
    window.press(Modifiers::CTRL, Key::Backspace);
    window.command(Key::Slash);
    assert_eq!(window.text(), "graph é {\n//   one \n}");
    window.command(Key::F);
    window.fill("Find in the text", "é");
    window.click("Done");
    window.press(Modifiers::NONE, Key::Delete);
    window.write("g");
    assert_eq!(window.text(), "graph g {\n//   one \n}");
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, _) = Window::on_file(folder.path(), FLAG);
    window.append("// typed");
    window.harness.run_steps(12);
    assert_eq!(
        window.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay,
        std::time::Duration::MAX
    );
}

#[test]
fn the_list_of_keys_has_those_of_the_debugger_and_fits_the_window() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::start(folder.path(), None);
    window.press(Modifiers::NONE, Key::F1);
    assert!(window.shows("Run flat out"));
    assert!(window.place("Shift+Space").x < 1200.0 && window.place("OK").y < 700.0);
}
