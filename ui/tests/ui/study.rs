//! Journeys through the States and Ensemble views, and the folded derivation tree.

use egui::{Event, Key, Modifiers, Role};
use egui_kittest::kittest::Queryable;
use portwright_formats::trace::TraceReader;
use portwright_rules::Interrupt;
use tempfile::{TempDir, tempdir};

use crate::window::{FLAG, Window};

const PHILOSOPHERS: &str = include_str!("../../../samples/philosophers.pw");
const OUTBREAK: &str = include_str!("../../../samples/outbreak.pw");
const COUNTER: &str = "
node Count() {n: 0}
graph main { c: Count }
rule up { c: Count {n: v} => c {n: v + 1} }
strategy main = up
";

fn open(text: &str, view: &str) -> (Window, TempDir) {
    let folder = tempdir().unwrap();
    let (mut window, _) = Window::on_file(folder.path(), text);
    window.click(view);
    (window, folder)
}

fn retype(window: &mut Window, role: Role, label: &str, text: &str) {
    window.harness.get_by_role_and_label(role, label).focus();
    window.settle();
    window.command(Key::A);
    window.send(Event::Text(text.to_owned()));
    window.press(Modifiers::NONE, Key::Enter);
}

fn export(window: &mut Window, folder: &TempDir) -> String {
    let path = folder.path().join("picture.svg");
    window.click("Export…");
    window.choose(&path);
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn the_deadlock_is_found_drawn_and_opened() {
    let (mut window, folder) = open(PHILOSOPHERS, "States");
    window.fill("Invariant", "not(fork_shared)");
    window.click("Find the states");
    window.wait_for("18 states, 46 transitions, 1 terminal");
    assert!(window.shows("Deadlock: yes") && window.shows("Invariant not(fork_shared): yes"));
    assert!(window.shows(", terminal") && window.shows(": 5 steps from the start"));
    window.click("State 1");
    assert!(window.shows("State 1: 1 step from the start"));
    assert!(export(&mut window, &folder).contains("put_down"));

    window.click("Open the witness");
    window.wait_for("State 5: take_first, a result");
    assert!(!window.shows("The model has changed"));
    let path = folder.path().join("witness.ron");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::E);
    window.choose(&path);
    let reader = TraceReader::new("witness.ron", std::fs::File::open(path).unwrap()).unwrap();
    assert_eq!(reader.replay(None, &Interrupt::default()).unwrap().verified, 5);

    window.click("States");
    window.click("Open the witness");
    assert!(window.shows("It would replace the derivation of 5 steps"));
}

#[test]
fn a_limit_or_a_cancellation_gives_no_verdict() {
    let (mut window, _folder) = open(COUNTER, "States");
    retype(&mut window, Role::SpinButton, "Most states", "200");
    window.click("Find the states");
    window.wait_for("Stopped at the limit of 200 states");
    assert!(window.shows("Deadlock: unknown") && window.shows("the 150 states nearest the start, of 200"));

    retype(&mut window, Role::SpinButton, "Most states", "4000000000");
    window.click("Find the states");
    window.click("Cancel");
    window.wait_for("The exploration was cancelled");
    assert!(window.shows("Deadlock: unknown"));

    window.fill("Strategy", "down");
    window.click("Find the states");
    window.wait_for("`down`");
}

#[test]
fn the_flags_tree_is_folded() {
    let (mut window, _folder) = open(FLAG, "Explore");
    window.click("All");
    window.click("Flat out");
    window.wait_for("Run again");
    window.click("Fold isomorphic");
    window.wait_for("12 states folded into 9.");
    window.click("Whole graph");
    // However the stripes are swapped, there is one flag.
    assert_eq!(window.harness.query_all_by_label_contains(", terminal").count(), 1);
    window.click("State 1");
    assert!(window.harness.query_by_role_and_label(Role::Button, "State 1").is_some_and(|state| {
        egui_kittest::kittest::NodeT::accesskit_node(&state).toggled() == Some(egui::accesskit::Toggled::True)
    }));
}

#[test]
fn an_ensemble_has_the_numbers_of_the_command_line() {
    let (mut window, folder) = open(OUTBREAK, "Ensemble");
    retype(&mut window, Role::SpinButton, "Runs", "20");
    retype(&mut window, Role::SpinButton, "Until", "10");
    window.click("Simulate");
    window.wait_for("20 runs reached time 10");
    // The mean and deviation of `ill`, from the transcript in docs/simulate.md.
    assert!(window.shows("22.60") && window.shows("6.51"));
    assert!(window.shows("Plot of susceptible, ill, recovered"));
    assert!(export(&mut window, &folder).contains("Mean of 20 runs"));
}

#[test]
fn an_ensemble_is_cancelled() {
    let (mut window, _folder) = open(COUNTER, "Ensemble");
    window.fill("Strategy", "repeat(up)");
    retype(&mut window, Role::SpinButton, "Until", "1000000000000");
    window.click("Simulate");
    window.click("Cancel");
    window.wait_for("Cancelled after 0 of 100 runs");
}
