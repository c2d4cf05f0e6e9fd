//! Tests of the engine: the checker, the matcher, the rewriter and the machine.
//!
//! The property tests compare it with [`naive`], a direct reading of the language reference. Set
//! `PORTWRIGHT_CASES` to run more of them than the default.

mod chance;
mod costs;
mod exploring;
mod expressions;
mod generate;
mod interpreting;
mod limits;
mod matching;
mod messages;
mod naive;
mod nets;
mod rooted;
mod simulating;

use std::ops::Range;
use std::sync::Arc;

use portwright_graphs::{Canonizer, Graph, Owner};
use portwright_rules::Diagnostic;
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::{Model, parse_model};
use portwright_strategy::{Compiled, Ending, Goal, Machine, Program, Settings};

/// The seeds of a property test.
fn seeds(default: u64) -> Range<u64> {
    0..std::env::var("PORTWRIGHT_CASES").map_or(default, |cases| cases.parse().expect("a number of cases"))
}

/// The model of a text, and what checking it gives if it parses.
fn check(text: &str) -> (Sources, Model, Option<Compiled>, Vec<Diagnostic>) {
    let mut sources = Sources::new();
    let file = sources.add("m.pw", text);
    let (model, mut report) = parse_model(&sources, file);
    let compiled = if report.is_empty() { Program::compile(&model, &mut report) } else { None };
    (sources, model, compiled, report)
}

/// A valid model with a `graph main`.
struct Case {
    model: Model,
    program: Arc<Program>,
    graph: Graph,
}

impl Case {
    fn new(text: &str) -> Self {
        let (sources, model, compiled, report) = check(text);
        let Some(Compiled { program, mut graphs }) = compiled else {
            panic!("{}in\n{text}", sources.render(&report, false))
        };
        Self { model, program: Arc::new(program), graph: graphs.swap_remove("main").unwrap() }
    }

    fn machine(&self, strategy: &str, settings: Settings) -> Machine {
        let strategy = self.program.find_strategy(strategy).unwrap();
        Machine::new(Arc::clone(&self.program), strategy, self.graph.detached(), settings)
    }
}

fn aiming_at(goal: Goal) -> Settings {
    Settings { goal, ..Settings::default() }
}

/// Runs a machine to its end, and reads each result.
fn results<T>(machine: &mut Machine, read: impl Fn(&Graph) -> T) -> (Vec<T>, Ending) {
    let mut found = Vec::new();
    loop {
        match machine.next_result() {
            Ok(graph) => found.push(read(graph)),
            Err(ending) => return (found, ending),
        }
    }
}

/// An attribute of a declared node, as a literal.
fn attr(graph: &Graph, node: &str, key: &str) -> String {
    let node = graph.nodes().iter().find(|held| graph.node_name(**held).to_string() == node).unwrap();
    graph.attr(Owner::Node(*node), graph.signature().find_key(key).unwrap()).unwrap().to_string()
}

/// The items that `item` writes for the numbers below `count`.
fn items(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| item(index) + "\n").collect()
}

/// Equal for two graphs exactly if they are isomorphic.
type Form = Vec<u8>;

fn form(graph: &Graph) -> Form {
    Canonizer::default().form(graph).to_vec()
}
