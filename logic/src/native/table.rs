//! The list of native functions, and how one is called.

use std::sync::LazyLock;

use portwright_graphs::NodeId;
use portwright_rules::FaultKind;
use portwright_rules::native::Call;
use rustc_hash::FxHashMap;

use super::{
    Outcome, State, Step, attributes, bags, clauses, control, cursor, globals, hypotheses, inspect, order,
    sums, tabling, tidy, trees,
};
use crate::builtin::{self, Builtin};
use crate::constraint;
use crate::graph::{Nodes, Vocabulary, goal_type_name};

/// A predicate that works on the nodes of its arguments: its name, its arity and what it does.
pub(crate) type Predicate = (&'static str, usize, fn(&mut Step<'_, '_>, &[NodeId]) -> Outcome);

/// A function, by what it works on.
#[derive(Clone, Copy)]
enum Function {
    Nodes(&'static Predicate),
    Trees(&'static Builtin),
    Store(&'static constraint::Native),
    /// It serves one of the engine's own goals, which it is given too.
    Goal(fn(&mut Step<'_, '_>, NodeId) -> Outcome),
    /// It takes no goal.
    Graph(fn(&mut Call<'_>, &Vocabulary, &mut State) -> Result<(), FaultKind>),
}

/// The name of the function that runs a predicate whose clauses are in the store.
pub(crate) const CALL_STORED: &str = "call_stored";

const ENGINE_FUNCTIONS: [(&str, Function); 10] = [
    (CALL_STORED, Function::Goal(clauses::call_stored)),
    ("make_goal", Function::Goal(control::make_goal)),
    ("recover", Function::Goal(control::recover)),
    ("leave_catch", Function::Goal(control::leave_catch)),
    ("report_uncaught", Function::Goal(control::report_uncaught)),
    ("take_solution", Function::Goal(cursor::take)),
    ("skip_solution", Function::Goal(cursor::skip)),
    ("skip_to_hypothesis", Function::Goal(control::skip_to_hypothesis)),
    ("collect", Function::Graph(tidy::collect)),
    ("collect_if_due", Function::Graph(tidy::collect_if_due)),
];

const MODULES: [&[Predicate]; 10] = [
    attributes::PREDICATES,
    bags::PREDICATES,
    clauses::PREDICATES,
    control::PREDICATES,
    globals::PREDICATES,
    hypotheses::PREDICATES,
    inspect::PREDICATES,
    order::PREDICATES,
    sums::PREDICATES,
    tabling::PREDICATES,
];

struct Table {
    functions: Vec<Function>,
    /// By the name that rules call it by.
    by_name: FxHashMap<String, usize>,
    by_predicate: FxHashMap<&'static str, Vec<(usize, usize)>>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table =
        Table { functions: Vec::new(), by_name: FxHashMap::default(), by_predicate: FxHashMap::default() };
    let on_nodes = MODULES.into_iter().flatten().map(|it| (it.0, it.1, Function::Nodes(it)));
    let on_trees = builtin::all().map(|it| (it.name, it.arity, Function::Trees(it)));
    let on_store = constraint::NATIVES.iter().map(|it| (it.name, it.arity, Function::Store(it)));
    for (name, arity, function) in on_nodes.chain(on_trees).chain(on_store) {
        table.by_name.insert(goal_type_name(name, arity), table.functions.len());
        table.by_predicate.entry(name).or_default().push((arity, table.functions.len()));
        table.functions.push(function);
    }
    for (name, function) in ENGINE_FUNCTIONS {
        table.by_name.insert(name.to_owned(), table.functions.len());
        table.functions.push(function);
    }
    table
});

pub(super) fn find_function(name: &str, nodes: usize) -> Option<usize> {
    let takes =
        |number: &usize| usize::from(!matches!(TABLE.functions[*number], Function::Graph(_))) == nodes;
    TABLE.by_name.get(name).copied().filter(takes)
}

/// The number of the function that is this predicate.
pub(crate) fn find_predicate(name: &str, arity: usize) -> Option<usize> {
    TABLE.by_predicate.get(name)?.iter().find(|entry| entry.0 == arity).map(|entry| entry.1)
}

/// The name and arity of each native predicate, in no particular order.
pub fn predicates() -> impl Iterator<Item = (&'static str, usize)> {
    TABLE.by_predicate.iter().flat_map(|(name, arities)| arities.iter().map(|entry| (*name, entry.0)))
}

/// The names of the functions that are not predicates.
pub fn engine_functions() -> impl Iterator<Item = &'static str> {
    ENGINE_FUNCTIONS.iter().map(|entry| entry.0)
}

pub(super) fn call(
    number: usize,
    call: &mut Call<'_>,
    vocabulary: &Vocabulary,
    state: &mut State,
) -> Result<(), FaultKind> {
    let function = TABLE.functions[number];
    if let Function::Graph(run) = function {
        return run(call, vocabulary, state);
    }
    let goal = call.nodes[0];
    let mut step = Step::new(call, vocabulary, state, goal)?;
    let outcome = match function {
        Function::Goal(run) => run(&mut step, goal),
        _ => {
            let args = step.take(goal);
            run_predicate(number, &mut step, &args)
        }
    };
    step.finish(outcome)
}

/// Runs a native predicate. An error that it throws names it.
pub(super) fn run_predicate(number: usize, step: &mut Step<'_, '_>, args: &Nodes) -> Outcome {
    let (name, arity) = match TABLE.functions[number] {
        Function::Nodes(it) => (it.0, it.1),
        Function::Trees(it) => (it.name, it.arity),
        Function::Store(it) => (it.name, it.arity),
        Function::Goal(_) | Function::Graph(_) => ("", usize::MAX),
    };
    step.culprit = Some((name, arity));
    match TABLE.functions[number] {
        Function::Nodes(it) if args.len() == arity => it.2(step, args),
        Function::Trees(it) if args.len() == arity => trees::run_builtin(it, step, args),
        Function::Store(it) if args.len() == arity => trees::run_on_store(it, step, args),
        _ => {
            Err(FaultKind::Misuse(format!("`{name}/{arity}` is given a goal with {} arguments", args.len()))
                .into())
        }
    }
}
