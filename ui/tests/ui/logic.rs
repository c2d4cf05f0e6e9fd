//! Journeys through the views of a logic program.

use std::path::{Path, PathBuf};

use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::Queryable;
use tempfile::tempdir;

use crate::window::Window;

const FAMILY: &str = include_str!("../../../samples/family.pl");

impl Window {
    fn on_program(folder: &Path, name: &str, text: &str) -> (Self, PathBuf) {
        let path = folder.join(name);
        std::fs::write(&path, text).unwrap();
        (Self::start(folder, Some(path.clone())), path)
    }

    /// Waits until the search and its pictures have come to rest.
    fn rest(&mut self) {
        for _ in 0..2 {
            self.settle();
            self.wait("the search", |window| {
                window.harness.state().as_ref().is_some_and(|app| !app.is_solving())
            });
        }
    }

    #[track_caller]
    fn choose_and_see(&mut self, label: &str, words: &str) {
        self.click(label);
        self.rest();
        assert!(self.shows(words), "no {words:?} in {:#?}", self.harness);
    }

    fn ask(&mut self, query: &str) {
        self.harness.get_by_label("Query to ask").focus();
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(query.to_owned()));
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn steps(&self) -> usize {
        self.harness.state().as_ref().unwrap().recorded_steps()
    }
}

#[test]
fn answers_come_one_by_one_and_lead_to_their_states() {
    let folder = tempdir().unwrap();
    let (mut window, _) = Window::on_program(folder.path(), "family.pl", FAMILY);
    assert_eq!(window.harness.get_by_label("Query to ask").value().unwrap(), "ancestor(ada, Who)");
    window.choose_and_see("First", "Answer Who = ben");
    assert!(!window.shows("Who = cleo"));
    window.choose_and_see("Next", "Answer Who = cleo");
    window.choose_and_see("All", "4 answers, and no more.");
    assert_eq!(window.steps(), 0, "answers need no record");

    window.choose_and_see("Answer Who = dora", "No goals are left.");
    assert!(window.harness.query_by_label("Who = dora").is_some());
    let recorded = window.steps();
    window.choose_and_see("Answer Who = ben", "An answer.");
    assert!(window.harness.query_by_label("Who = ben").is_some());
    assert_eq!(window.steps(), recorded);
    window.choose_and_see("To answer", "An answer.");
    assert!(window.harness.query_by_label("Who = cleo").is_some());
}

#[test]
fn the_search_is_stepped_by_clause_and_by_rewrite() {
    let folder = tempdir().unwrap();
    let (mut window, _) = Window::on_program(folder.path(), "family.pl", FAMILY);
    window.choose_and_see("Search", "?- ancestor(ada, Who).");
    window.choose_and_see("Step", "?- parent(ada, Who).");
    assert!(window.shows("ancestor(Old, Young) :- parent(Old, Young)."));
    window.choose_and_see("Step", "?- ada=ada, Who=ben.");
    window.choose_and_see("Rewrite", "?- Who=ben.");
    window.choose_and_see("Step", "An answer.");
    assert!(window.shows("Answer Who = ben"));
    window.choose_and_see("Back", "?- ada=ada, Who=ben.");
    window.choose_and_see("Every node", " nodes, ");
}

#[test]
fn a_cycle_is_written_by_its_name() {
    let folder = tempdir().unwrap();
    let (mut window, _) = Window::on_program(folder.path(), "ones.pl", "p(_).\n?- X = [1|X], p(X).\n");
    window.choose_and_see("Search", "?- X=[1|X], p(X).");
    window.choose_and_see("Step", "X = [1|X]");
}

#[test]
fn a_control_construct_is_written_as_it_was_with_its_values() {
    let folder = tempdir().unwrap();
    let text = "p(A, B) :- \\+ member(B-_, A), (B > 1 -> true ; fail).\n?- p([], 2).\n";
    let (mut window, _) = Window::on_program(folder.path(), "p.pl", text);
    window.choose_and_see("Search", "?- p([], 2).");
    window.choose_and_see("Step", "?- \\+member(2-_B, []), (2>1->true;fail).");
}

#[test]
fn a_clause_is_shown_beside_its_rule() {
    let folder = tempdir().unwrap();
    let (mut window, _) = Window::on_program(folder.path(), "p.pl", "q(1).\np(X) :- q(X).\n");
    window.choose_and_see("Text", "rule `q/1 #1`");
    window.append("");
    assert!(window.shows("rule `p/1 #1`"));
}

#[test]
fn a_program_is_mended_saved_and_reloaded() {
    let folder = tempdir().unwrap();
    let (mut window, path) = Window::on_program(folder.path(), "p.pl", "p(1).\r\np(2");
    assert!(window.shows("1 error") && window.shows("Line 2: "));
    window.append(").");
    assert!(window.shows("No errors"));
    window.command(Key::S);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "p(1).\r\np(2).");
    window.ask("p(X), X > 1");
    window.wait_for("Answer X = 2");

    std::fs::write(&path, "p(30).\n").unwrap();
    window.wait_for("The program has changed since this was asked.");
    window.choose_and_see("First", "Answer X = 30");
}

#[test]
fn an_unsaved_program_survives_a_crash() {
    let folder = tempdir().unwrap();
    let (mut window, _) = Window::on_program(folder.path(), "p.pl", "p(1).\n");
    window.append("?- p(Kept).");
    (0..10).for_each(|_| window.harness.step());
    drop(window);
    let mut window = Window::start(folder.path(), None);
    window.click("Restore");
    window.choose_and_see("First", "Answer Kept = 1");
}

#[test]
fn output_errors_and_endless_queries_are_shown_for_what_they_are() {
    let folder = tempdir().unwrap();
    let (mut window, _) = Window::on_program(folder.path(), "p.pl", "loop :- loop.\n");
    for (query, words) in [
        ("atom_concat(hel, lo, _A), write(_A), fail", "hello"),
        ("1 = 2", "false: there is no answer."),
        ("missing(1)", "missing/1"),
        ("_ is foo", "Error: is/2"),
        ("p(", "In the query, at column"),
        ("halt(3)", "halted with status 3"),
        ("loop", "Searching"),
    ] {
        window.ask(query);
        window.wait_for(words);
    }
    window.choose_and_see("Cancel", "Cancelled after");
    window.ask("between(1, inf, N)");
    window.wait_for("1 answer, and there may be more.");
    window.choose_and_see("All", "1001 answers, and there may be more.");
}

#[test]
fn a_compiled_program_runs_as_a_model_but_only_from_its_start() {
    let folder = tempdir().unwrap();
    let (mut sources, engine) =
        (portwright_strategy::source::Sources::new(), portwright_logic::Engine::Prolog);
    let file = sources.add("p.pl", "?- X is 6 * 7, print(X-X).");
    let request = portwright_logic::Request { engine, query: None, shortcuts: false };
    let compiled = portwright_logic::compile(
        &mut sources,
        file,
        request,
        std::sync::Arc::new(|_, _| {}),
        &mut Vec::new(),
    );
    let (mut window, _) = Window::on_file(folder.path(), &compiled.unwrap().whole_model().to_string());
    window.click("Explore");
    window.click("Flat out");
    window.wait_for("Succeeded: 1 result");
    assert!(window.shows("42-42") && window.shows("X = 42"));

    window.click("Previous state");
    window.click("All");
    window.click("Step");
    window.wait_for("a new run begins at the start");
}

const CHOICE: &str = "bird(tweety).\nflies(X) :- bird(X), not hurt(X).\nhurt(X) :- bird(X), not flies(X).\n\
                      seen(X) :- flies(X).\nseen(X) :- hurt(X).\n";

#[test]
fn models_stand_side_by_side_and_a_justification_leads_to_its_steps() {
    let folder = tempdir().unwrap();
    let (mut window, _) = Window::on_program(folder.path(), "p.lp", CHOICE);
    assert!(window.shows("No errors"), "a file needs no query of its own");
    window.ask("seen(Who)");
    window.rest();
    window.choose_and_see("All", "2 answers, and no more.");
    window.choose_and_see("Models", "2 PARTIAL MODELS");
    let cells = |window: &Window, literal| window.harness.query_all_by_label(literal).count();
    assert_eq!(
        ["flies(tweety)", "not flies(tweety)", "seen(tweety)"].map(|it| cells(&window, it)),
        [1, 1, 2]
    );
    window.click("Only where they differ");
    assert_eq!(["flies(tweety)", "seen(tweety)"].map(|it| cells(&window, it)), [1, 0]);

    window.choose_and_see("Model 2", "not flies(tweety), because");
    window.click("Fold hurt(tweety)");
    assert!(!window.shows("not flies(tweety), because"));
    window.click("Unfold hurt(tweety)");
    let state = |window: &mut Window, line| {
        window.choose_and_see(line, "STATE ");
        let label = window.harness.get_by_label_contains("STATE ").value().unwrap();
        label["STATE ".len()..].parse::<usize>().unwrap()
    };
    let [outer, inner] =
        ["seen(tweety), because", "not flies(tweety), because"].map(|line| state(&mut window, line));
    assert!(0 < outer && outer < inner && inner < window.steps(), "{outer} {inner}");
}
