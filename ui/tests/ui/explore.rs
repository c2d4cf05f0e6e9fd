//! Journeys through the view in which a model is run.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use portwright_formats::trace::{Trace, TraceReader};
use portwright_formats::{Document, Format};
use portwright_rules::Interrupt;
use portwright_strategy::derivation::Entry;
use portwright_strategy::{Machine, Settings};
use portwright_ui::explore::{Explorer, Input, Request};
use portwright_ui::model::Checked;

const LAMPS: &str = "
node Lamp(p) {on: false}
node Spark()
graph main { a: Lamp; b: Lamp; c: Lamp; a.p -- b.p }
rule light { x: Lamp {on: false} => x {on: true} }
rule spark { x: Lamp {on: true}; y: Lamp {on: true}; x.p -> y.p => x; y; s: Spark }
rule cut { x: Lamp {on: true}; y: Lamp; x.p -- y.p => x; y; s: Spark }
strategy main = repeat(light); cut
";
const COUNTER: &str = "
node Count() {n: 0}
graph main { c: Count }
rule up { c: Count {n: v} => c {n: v + 1} }
rule divide { c: Count {n: v} => c {n: 1 / v} }
strategy main = repeat(up)
";

struct View {
    explorer: Explorer,
    model: Arc<Checked>,
    requests: Vec<Request>,
}

struct Journey(Harness<'static, View>);

fn checked(text: &str) -> Arc<Checked> {
    let document = Document::from_bytes("test.pw", text.into()).unwrap().0;
    let compiled = document.compile().unwrap().0;
    Arc::new(Checked::new(document, compiled))
}

impl Journey {
    fn open(text: &str) -> Self {
        let view = View { explorer: Explorer::default(), model: checked(text), requests: Vec::new() };
        let frame = |ui: &mut egui::Ui, view: &mut View| {
            let input = Input { model: &view.model, graph: Some("main"), positions: None };
            view.requests.extend(view.explorer.show(ui, input));
        };
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.2);
        let builder = builder.with_context_setup(portwright_ui::theme::install);
        let mut journey = Self(builder.build_ui_state(frame, view));
        journey.settle();
        journey
    }

    fn wait_until(&mut self, is_done: impl Fn(&Explorer) -> bool) {
        let began = Instant::now();
        self.0.run_steps(2);
        while !is_done(&self.0.state().explorer) {
            assert!(began.elapsed() < Duration::from_secs(120), "the view is stuck");
            std::thread::sleep(Duration::from_millis(2));
            self.0.step();
        }
        self.0.step();
    }

    fn settle(&mut self) {
        self.wait_until(|explorer| !explorer.is_busy());
    }

    fn click(&mut self, label: &str) {
        self.0.get_by_label(label).click();
        self.0.step();
        self.0.remove_cursor();
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn type_strategy(&mut self, text: &str) {
        self.click("Strategy to run");
        self.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.0.get_by_label("Strategy to run").type_text(text);
        self.press(Modifiers::NONE, Key::Escape);
    }

    fn edit(&mut self, text: &str) {
        self.0.state_mut().model = checked(text);
        self.settle();
    }

    fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    fn sees(&self, text: &str) {
        assert!(self.shows(text), "no `{text}` in {:#?}", self.0.root());
    }

    fn steps(&self) -> usize {
        self.0.state().explorer.recorded_steps()
    }

    /// Exports the derivation, checks that it replays, and reads it back.
    fn trace(&mut self) -> Trace {
        let mut bytes = Vec::new();
        self.0.state_mut().explorer.write_trace(&mut bytes, Format::Ron).unwrap();
        let reader = || TraceReader::new("trace.ron", &bytes[..]).unwrap();
        let report = reader().replay(None, &Interrupt::default()).unwrap();
        let trace = reader().into_tree(&Interrupt::default()).unwrap().unwrap();
        assert!(report.difference.is_none(), "{:?}", report.difference);
        assert_eq!(report.verified, trace.tree.rewrites());
        trace
    }
}

#[test]
fn a_run_is_watched_browsed_exported_and_opened_again() {
    let mut journey = Journey::open(LAMPS);
    journey.click("Run");
    journey.sees("Succeeded: 1 result, 4 rewrites");
    journey.sees("State 4: cut, a result");
    journey.sees("4 nodes, 0 edges");
    journey.click("State 2: light");
    journey.sees("3 nodes, 1 edge");
    journey.sees("on: false → true");
    for picture in ["Graph…", "Filmstrip…", "Derivation tree…"] {
        journey.click("Export");
        journey.click(picture);
    }
    let words = journey.0.state().requests.iter().map(|request| match request {
        Request::Export(word, drawing) if drawing.shapes.len() > 5 => word.as_str(),
        other => panic!("{other:?}"),
    });
    assert_eq!(words.collect::<Vec<_>>(), ["graph", "filmstrip", "tree"]);

    let mut reader = Journey::open(LAMPS);
    reader.0.state_mut().explorer.open_trace(journey.trace());
    reader.settle();
    reader.click("Play the branch");
    reader.sees("4 nodes, 0 edges");
    assert!(!reader.shows("The model has changed"));
    reader.edit(&LAMPS.replace("c: Lamp;", ""));
    reader.sees("The model has changed");
}

#[test]
fn a_seeded_run_makes_the_steps_of_a_plain_machine() {
    let text = include_str!("../../../samples/epidemic.pw");
    let model = checked(text);
    let (main, settings) =
        (model.program.find_strategy("main").unwrap(), Settings { record: true, ..Settings::default() });
    let mut machine =
        Machine::new(Arc::clone(&model.program), main, model.graphs["main"].detached(), settings);
    machine.next_result().unwrap();
    let expected: Vec<_> = machine.drain_entries().map(|entry| entry.map_op(drop)).collect();

    let mut journey = Journey::open(text);
    for label in ["Step", "Small step", "Back", "Flat out"] {
        journey.click(label);
    }
    let made = journey.trace().tree;
    let matches = |entries: &mut dyn Iterator<Item = Entry<()>>| -> Vec<_> {
        entries
            .filter_map(|entry| if let Entry::Step(step) = entry { Some(step.action) } else { None })
            .collect()
    };
    assert!(expected.len() > 10);
    assert_eq!(
        matches(&mut made.entries().map(|entry| entry.map_op(drop))),
        matches(&mut expected.into_iter())
    );
}

#[test]
fn matches_are_applied_from_the_list_and_on_the_graph() {
    let mut journey = Journey::open(LAMPS);
    journey.click("Rule light, matches: 3");
    journey.click("Match x=b");
    journey.sees("b on: false → true");
    journey.sees("Rule light, matches: 2");
    journey.click("c: Lamp");
    journey.sees("c on: false → true");

    journey.click("State 0: start");
    journey.click("Flat out");
    assert_eq!(journey.steps(), 6);
    assert_eq!(journey.trace().tree.children(Default::default()).len(), 2);
    journey.click("Restart");
    assert_eq!(journey.steps(), 6, "steps made by hand are not discarded unasked");
    journey.click("Discard");
    assert_eq!(journey.steps(), 0);
}

#[test]
fn a_failure_leads_to_why_the_rule_does_not_match() {
    let mut journey = Journey::open(LAMPS);
    journey.type_strategy("repeat(one(light)); spark");
    journey.click("Flat out");
    journey.sees("Failed: no result, 3 rewrites");
    journey.click("Why?");
    journey.sees("It comes closest with");
    journey.sees("direction");
}

#[test]
fn stepping_back_and_on_again_retraces_the_run() {
    let mut journey = Journey::open(LAMPS);
    journey.press(Modifiers::SHIFT, Key::ArrowRight);
    journey.sees("Next: ");
    assert_eq!(journey.steps(), 0);
    journey.click("Step");
    journey.click("Step");
    journey.sees("Applied: light");
    journey.sees("Rule light, matches: 1");
    journey.click("Back");
    journey.sees("Rule light, matches: 2");
    journey.press(Modifiers::NONE, Key::ArrowRight);
    journey.sees("STATE 2");
    assert_eq!(journey.steps(), 2);
    journey.click("Step");
    assert_eq!(journey.steps(), 3);
}

#[test]
fn a_run_pauses_at_a_breakpoint() {
    let mut journey = Journey::open(LAMPS);
    journey.type_strategy("light; cut; repeat(light)");
    journey.click("Break on cut");
    journey.click("Flat out");
    journey.sees("Paused at the breakpoint on cut");
    journey.sees("Applied: cut");
    journey.click("Continue");
    journey.sees("Succeeded");
}

#[test]
fn all_results_are_found() {
    let mut journey = Journey::open(LAMPS);
    journey.type_strategy("light");
    journey.click("All");
    journey.click("Flat out");
    journey.sees("Succeeded: 2 results");
    journey.click("Next result");
    journey.sees("Result 2 of 2");
}

#[test]
fn an_endless_run_is_cancelled_and_its_chain_folded() {
    let mut journey = Journey::open(COUNTER);
    journey.0.get_by_label("Flat out").click();
    journey.wait_until(|explorer| explorer.recorded_steps() > 300);
    journey.click("Cancel");
    let steps = journey.steps();
    journey.sees(&format!("Cancelled after {steps} rewrites"));
    journey.sees(&format!("c n: {} → {steps}", steps - 1));
    journey.sees(&format!("Unfold {} steps", steps - 3));
    assert_eq!(journey.trace().tree.rewrites(), steps as u64);
}

#[test]
fn errors_are_shown_with_their_places() {
    let mut journey = Journey::open(COUNTER);
    journey.type_strategy("up; upp");
    journey.sees("Column 5");
    journey.type_strategy("divide");
    journey.click("Run");
    journey.sees("in the rule divide");
    journey.0.get_by_label_contains("test.pw:5:").click();
    journey.settle();
    let View { requests, model, .. } = journey.0.state();
    assert!(
        matches!(requests[..], [Request::ShowSource(span)] if model.document.sources.text(span).contains('/'))
    );
}

#[test]
fn an_edit_restarts_only_when_nothing_is_lost() {
    let mut journey = Journey::open(LAMPS);
    let more = LAMPS.replace("c: Lamp;", "c: Lamp; d: Lamp;");
    journey.edit(&more);
    journey.sees("Rule light, matches: 4");
    journey.click("Step");
    journey.edit(&format!("// A remark.\n{more}"));
    assert!(!journey.shows("The model has changed"));
    journey.edit(LAMPS);
    journey.sees("is of the older model");
    assert_eq!(journey.steps(), 1);
    journey.click("Restart with the new model");
    journey.sees("3 nodes, 1 edge");
    assert_eq!(journey.steps(), 0);
}

#[test]
fn a_branch_has_a_filmstrip_and_plots() {
    let mut journey = Journey::open(LAMPS);
    journey.click("Flat out");
    journey.click("Filmstrip");
    journey.click("Frame 3  light");
    journey.sees("STATE 3");
    journey.click("Plot");
    journey.sees("Plot of Lamp up to 3, Spark up to 1");
    journey.click("in a focus");
    journey.sees("Plot of CrtPos up to 4");
}

#[test]
fn a_timed_event_shows_its_time() {
    let mut journey = Journey::open(
        "node A()\nnode B()\ngraph main { a: A }\nrule decay { a: A; rate 2 => b: B }\nstrategy main = one(decay)",
    );
    assert!(!journey.shows("At time"));
    journey.click("Run");
    journey.sees("At time");
}
