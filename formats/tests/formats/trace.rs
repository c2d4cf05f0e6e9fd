//! Writing traces, and replaying them.

#[path = "../../../strategy/tests/engine/generate/mod.rs"]
#[expect(dead_code, reason = "the engine's own tests use the rest")]
mod generate;

use std::sync::Arc;

use portwright_formats::trace::{Report, TraceReader, TraceWriter};
use portwright_formats::{Document, Format, ReadError};
use portwright_graphs::Graph;
use portwright_rules::Interrupt;
use portwright_strategy::derivation::{Action, Entry, Run};
use portwright_strategy::{Ending, Goal, Limits, Machine, Program, Settings, Status};

use self::generate::Generator;
use crate::{document, start_graph};

/// A model whose run for all results has every kind of entry, change and value.
pub const TRACED: &str = include_str!("fixtures/traced.pw");

/// That run as the first release wrote it. These files must never change.
pub const RON_1: &str = include_str!("fixtures/trace_1.ron");
pub const JSON_1: &str = include_str!("fixtures/trace_1.json");

pub struct Case {
    pub document: Document,
    pub program: Arc<Program>,
    pub start: Graph,
}

/// What a machine did.
pub struct Recorded {
    pub run: Run,
    pub entries: Vec<Entry>,
    pub ending: Option<Ending>,
    pub rewrites: u64,
}

impl Case {
    pub fn new(text: &str) -> Self {
        let document = document("m.pw", text);
        let program = Arc::new(document.compile().unwrap().0.program);
        Self { start: start_graph(&document), program, document }
    }

    /// A random program. Every third one also draws values, and deletes nodes that it made.
    pub fn random(seed: u64) -> Self {
        let text = Generator::new(seed).program();
        let extra =
            "rule grow { x: A => x {a: random(3)}; z: B {b: random(2), t: \"z\"}; x.p -> z.q {f: random()} }
            rule prune { x: B; where random() < 0.8 => drop x.p, x.q }
            strategy main = repeat(one(grow || prune) orelse ppick(grow, 0.5, Fail, 0.5))max(2); ";
        Self::new(&if seed.is_multiple_of(3) { text.replace("strategy main = ", extra) } else { text })
    }

    /// Runs a strategy for at most `budget` small steps, showing the machine to `watch` after each.
    pub fn record_from(
        &self,
        start: Graph,
        run: Run,
        max_steps: u64,
        budget: u64,
        mut watch: impl FnMut(&Machine),
    ) -> Recorded {
        let limits = Limits { max_steps, ..Limits::default() };
        let settings =
            Settings { goal: run.goal, seed: run.seed, limits, record: true, ..Settings::default() };
        let strategy = self.program.find_strategy(&run.strategy).unwrap();
        let mut machine = Machine::new(Arc::clone(&self.program), strategy, start, settings);
        let ending = (0..budget).find_map(|_| {
            let status = machine.advance(1);
            watch(&machine);
            if let Status::Ended(ending) = status { Some(ending) } else { None }
        });
        Recorded { run, rewrites: machine.rewrites(), entries: machine.drain_entries().collect(), ending }
    }

    pub fn record(&self, goal: Goal, max_steps: u64) -> Recorded {
        self.record_from(self.start.detached(), run("main", goal, 0), max_steps, u64::MAX, |_| {})
    }

    pub fn writer(&self, format: Format, run: Option<Run>) -> TraceWriter<Vec<u8>> {
        TraceWriter::new(Vec::new(), format, &self.document, &self.program, &self.start, run).unwrap()
    }

    pub fn trace(&self, recorded: &Recorded, format: Format) -> String {
        let mut writer = self.writer(format, Some(recorded.run.clone()));
        recorded.entries.iter().for_each(|entry| writer.write(entry).unwrap());
        String::from_utf8(writer.finish(recorded.ending.as_ref()).unwrap()).unwrap()
    }
}

pub fn run(strategy: &str, goal: Goal, seed: u64) -> Run {
    Run { seed, strategy: strategy.to_owned(), goal }
}

pub fn replay(text: impl AsRef<[u8]>) -> Result<Report, ReadError> {
    TraceReader::new("t", text.as_ref())?.replay(None, &Interrupt::default())
}

#[track_caller]
pub fn assert_verifies(text: &str, steps: u64) {
    let report = replay(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(report, Report { steps, verified: steps, ..Report::default() }, "{text}");
}

#[test]
fn every_trace_of_a_random_program_replays() {
    let mut seen = std::collections::BTreeMap::<&str, usize>::new();
    let cases = std::env::var("PORTWRIGHT_CASES").map_or(100, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let case = Case::random(seed);
        for (goal, format) in [(Goal::First, Format::Json), (Goal::All, Format::Ron)] {
            let recorded = case.record_from(case.start.detached(), run("main", goal, seed), 30, 600, |_| {});
            assert_verifies(&case.trace(&recorded, format), recorded.rewrites);
            let kinds = recorded.entries.iter().map(|entry| match entry {
                Entry::Step(step) => match &step.action {
                    _ if step.tentative => "condition",
                    Action::Rewrite { draws, .. } if !draws.is_empty() => "draw",
                    Action::Rewrite { .. } => "rewrite",
                    Action::SetPos => "position",
                    Action::SetBan => "ban",
                },
                Entry::Failure { .. } => "failure",
                Entry::Success(_) => "success",
                Entry::Merge { .. } => "merge",
            });
            let limit = matches!(recorded.ending, Some(Ending::Limit(_))).then_some("limit");
            kinds.chain(limit).for_each(|kind| *seen.entry(kind).or_default() += 1);
        }
    }
    assert!(seen.len() == 9 && seen.values().all(|count| *count >= 3), "{seen:?}");
}

#[test]
fn version_1_opens_and_verifies() {
    let steps = RON_1.matches("Rewrite(").count() as u64;
    assert_verifies(RON_1, steps);
    assert_verifies(JSON_1, steps);
    assert_eq!(document("t.ron", RON_1).recorded_steps, steps);
}

#[test]
fn every_kind_of_entry_and_value_is_written_and_read() {
    let case = Case::new(TRACED);
    let recorded = case.record(Goal::All, u64::MAX);
    let ron = case.trace(&recorded, Format::Ron);
    for part in
        ["SetPos(", "SetBan(", "Failure(", "Success(", "Merge(", "in_condition", "match_ports", "draws"]
    {
        assert!(ron.contains(part), "{part} in {ron}");
    }
    assert!(ron.contains(r#"text: "never", within: ";", strategy: "main", at: "m.pw:30:28")"#), "{ron}");
    assert!(ron.contains(r#"match: {"x": "a", "y": "b"}"#), "{ron}");
    assert_verifies(&ron, recorded.rewrites);
    assert_verifies(&case.trace(&recorded, Format::Json), recorded.rewrites);
    ron::from_str::<ron::Value>(&ron).unwrap();
}

#[test]
fn a_trace_says_how_its_run_ended() {
    let table = [
        ("add", 9, "id", None),
        ("add; Fail", 9, "fail", None),
        ("repeat(add)", 3, "limit", Some("reached the limit of 3 steps")),
        ("add; crash", 9, "error", Some("in the rule `crash`")),
    ];
    for (strategy, max_steps, status, reason) in table {
        let case = Case::new(&format!(
            "node A {{n: 0}}\ngraph main {{ a: A }}\nrule add {{ x: A {{n: v}} => x {{n: v + 1}} }}
            rule crash {{ x: A {{n: v}} => x {{n: 1 / (v - 1)}} }}\nstrategy main = {strategy}"
        ));
        let recorded = case.record(Goal::First, max_steps);
        let text = case.trace(&recorded, Format::Json);
        let json: serde_json::Value = serde_json::from_str(&text).unwrap();
        assert_eq!(
            (&json["version"], &json["seed"], &json["status"]),
            (&1.into(), &0.into(), &status.into())
        );
        assert_eq!(json["reason"].as_str().map(|text| text.ends_with(reason.unwrap())), reason.map(|_| true));
        assert_eq!(json["entries"][1]["Rewrite"]["changes"]["attrs"][0]["new"], 1);
        assert_verifies(&text, recorded.rewrites);
    }
}

#[test]
fn the_size_of_a_step_does_not_depend_on_the_graph() {
    let growth = |idle: usize, format| {
        let nodes: String = (0..idle).map(|index| format!("; i{index}: Idle")).collect();
        let case = Case::new(&format!(
            "node A(p)\nnode Idle\ngraph main {{ a: A{nodes} }}
            rule grow {{ x: A; closed x.p => x; y: A; z: A; x.p -- y.p }}\nstrategy main = repeat(grow)"
        ));
        let [short, long] = [10, 60].map(|steps| case.trace(&case.record(Goal::First, steps), format).len());
        long - short
    };
    for format in [Format::Ron, Format::Json, Format::Dot] {
        assert_eq!(growth(0, format), growth(1000, format));
    }
}

#[test]
fn a_trace_holds_its_imports_and_a_graph_from_elsewhere() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("rules.pw"), "node A\nrule copy { x: A => x; y: A }").unwrap();
    std::fs::write(path("m.pw"), "import \"rules.pw\"\ngraph main { a: A }\nstrategy main = copy; copy")
        .unwrap();
    let mut document = Document::read(&path("m.pw")).unwrap().0;
    document
        .replace_graph_from_bytes(
            "g.pw",
            "node B\ngraph other { n7: A; b: B {k: 1} }".into(),
            &Default::default(),
        )
        .unwrap();
    let mut compiled = document.compile().unwrap().0;
    let start = compiled.graphs.swap_remove("other").unwrap();
    let case = Case { document, program: Arc::new(compiled.program), start };
    std::fs::write(path("t.ron"), case.trace(&case.record(Goal::First, 9), Format::Ron)).unwrap();
    std::fs::remove_file(path("rules.pw")).unwrap();

    let report = portwright_formats::trace::replay(&path("t.ron"), None, &Interrupt::default()).unwrap();
    assert_eq!(report, Report { steps: 2, verified: 2, ..Report::default() });
    let opened = Document::read(&path("t.ron")).unwrap().0;
    assert_eq!(opened.recorded_steps, 2);
    assert!(opened.compile().unwrap().0.program.find_rule("copy").is_some());
    assert_eq!(
        crate::graph_file(&start_graph(&opened), Format::Pw),
        crate::graph_file(&case.start, Format::Pw)
    );
}

#[test]
fn a_reformatted_trace_still_verifies() {
    let steps = replay(RON_1).unwrap().steps;
    assert_verifies(&format!("\u{feff}// a (\"note\n{}", RON_1.replace('\n', "\r\n")), steps);
    let spread = RON_1.replace("(state:", "( /* a /* ) */ \" **/\n state: // ]\n").replace(")\n  ]", "),\n]");
    assert_verifies(&spread, steps);
    assert_verifies(&JSON_1.replace('\n', ""), steps);
}

#[test]
fn dot_tells_entries_apart_and_keeps_names_as_text() {
    let case = Case::new(TRACED);
    let dot = case.trace(&case.record(Goal::All, u64::MAX), Format::Dot);
    let parts =
        ["< split <br/>", "shape=octagon", ": result\"", "setPos(counted)", "same as", "in a condition"];
    for part in parts.into_iter().chain(["c &amp; d", "status id"]) {
        assert!(dot.contains(part), "{part} in {dot}");
    }
}

#[test]
fn a_pw_file_is_refused() {
    let Case { document, program, start } = Case::new(TRACED);
    let mut out = Vec::new();
    let error = TraceWriter::new(&mut out, Format::Pw, &document, &program, &start, None).unwrap_err();
    assert!(error.to_string().contains("cannot hold a trace") && out.is_empty());
}

#[test]
fn an_interrupt_stops_reading() {
    let interrupt = Interrupt::default();
    interrupt.raise();
    let reader = || TraceReader::new("t", RON_1.as_bytes()).unwrap();
    assert_eq!(reader().replay(None, &interrupt).unwrap(), Report { interrupted: true, ..Report::default() });
    assert!(reader().into_tree(&interrupt).unwrap().is_none());
}

#[test]
fn the_trace_in_the_manual_verifies() {
    let (_, rest) = include_str!("../../../docs/traces.md").split_once("```ron").unwrap();
    assert_verifies(rest.split_once("```").unwrap().0, 1);
}
