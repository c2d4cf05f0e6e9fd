//! From a file and a query to a graph program that is ready to run.

use std::any::Any;
use std::path::Path;
use std::sync::Arc;

use portwright_graphs::{Graph, Value};
use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::{FileId, Sources};
use portwright_strategy::syntax::Model;
use portwright_strategy::{Goal, Machine, OpId, Program, RunError, Settings};

use crate::casp::{self, Justification};
use crate::encode::{self, Encoded};
use crate::graph::{Terms, Vocabulary};
use crate::native::{self, Console};
use crate::syntax::{Dialect, read_term};
use crate::term::Term;
use crate::{Conclusion, FrontEnd, Query, prolog};

/// A logic engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Prolog, with coinduction, tabling and CLP(Q).
    Prolog,
    /// Goal-directed answer set programming with constraints, s(CASP).
    Casp,
}

impl Engine {
    /// The engine that a file's extension names.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "pl" | "pro" | "prolog" => Some(Self::Prolog),
            "lp" => Some(Self::Casp),
            _ => None,
        }
    }
}

/// What to compile a file for.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The engine.
    pub engine: Engine,
    /// The query, if it is not the file's own.
    pub query: Option<&'a str>,
    /// Whether to add rules that do in one step what a clause's own rule and the next few would.
    pub shortcuts: bool,
}

/// A logic program as rules and a strategy.
#[derive(Debug)]
pub struct GraphProgram {
    /// The node types, rules and strategies.
    pub model: Model,
    /// The same, checked, and linked to the native functions.
    pub program: Arc<Program>,
    /// What the node types mean.
    pub vocabulary: Vocabulary,
    /// The strategy whose successes are the answers.
    pub solve: OpId,
    /// The query that it was compiled for, if there was one.
    pub query: Option<Query>,
    front_end: Box<dyn FrontEnd>,
    dialect: Dialect,
    /// The goals to start with: the directives, and then the query.
    goals: Vec<Term>,
}

/// Compiles a file. Errors and warnings go to `report`, and after an error there is no program.
pub fn compile(
    sources: &mut Sources,
    file: FileId,
    request: Request<'_>,
    console: Console,
    report: &mut Vec<Diagnostic>,
) -> Option<GraphProgram> {
    let ((logic, front_end), unread_query) = match request.engine {
        Engine::Prolog => (prolog::consult(sources, file, report), request.query),
        Engine::Casp => (casp::consult(sources, file, request.query, report)?, None),
    };
    let query = unread_query.map(|text| read_query(sources, text, &logic.dialect)).transpose();
    let query = query.map_err(|error| report.push(error)).ok()?.or_else(|| logic.query.clone());
    let goal = query
        .as_ref()
        .map(|query| front_end.goal(query))
        .transpose()
        .map_err(|error| report.push(error))
        .ok()?;
    if report.iter().any(Diagnostic::is_error) {
        return None;
    }
    let Encoded { model, mut goals } = encode::encode(&logic, goal.as_ref(), request.shortcuts, sources);
    goals.extend(goal);
    let program = Program::compile(&model, report)?.program;
    program.link(&native::natives(console)).map_err(|errors| report.extend(errors)).ok()?;
    let vocabulary = Vocabulary::new(program.signature()).expect("the engine's own rules are in the model");
    let solve = program.find_strategy("solve").expect("the engine's own rules are in the model");
    Some(GraphProgram {
        model,
        program: Arc::new(program),
        vocabulary,
        solve,
        query,
        front_end,
        dialect: logic.dialect,
        goals,
    })
}

fn read_query(sources: &mut Sources, text: &str, dialect: &Dialect) -> Result<Query, Diagnostic> {
    let file = sources.add("<query>", text);
    let span = sources.file_span(file);
    let read = read_term(text, dialect)
        .map_err(|error| Diagnostic::error(prolog::within(span, &error.range), error.message))?;
    let goal = if let Some(("?-", [goal])) = read.term.parts() { goal.clone() } else { read.term };
    Ok(Query { goal, names: read.names, span })
}

/// What a run's error says, if it is the program's and not a rule's: nothing caught a ball, or a table was misused.
pub fn uncaught_exception(error: &RunError) -> Option<Diagnostic> {
    matches!(error.rule.as_deref(), Some("unwind_uncaught" | "$table_answers/2"))
        .then(|| Diagnostic::error(Span::NONE, error.cause.clone()))
}

fn engine_of(machine: &mut Machine) -> Option<&mut native::Engine> {
    (machine.host().as_deref_mut()? as &mut dyn Any).downcast_mut()
}

impl GraphProgram {
    /// The operators and flags in force at the end of the file.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// The graph to start from.
    pub fn start_graph(&self) -> Graph {
        encode::start_graph(self.program.signature(), &self.vocabulary, &self.goals)
    }

    /// The model with that graph in it, as `graph main`.
    pub fn whole_model(&self) -> Model {
        let mut model = self.model.clone();
        model.declarations.insert(0, encode::declare_graph(&self.start_graph()));
        model
    }

    /// A machine whose results are the answers, in order, however often each comes.
    pub fn machine(&self, graph: Graph, settings: Settings) -> Machine {
        let mut machine = Machine::new(
            Arc::clone(&self.program),
            self.solve,
            graph,
            Settings { goal: Goal::All, ..settings },
        );
        machine.repeat_results();
        machine
    }

    /// A machine for a further query, which takes over the clauses, tables and flags that `earlier` has left.
    pub fn follow_up(
        &self,
        earlier: &mut Machine,
        sources: &mut Sources,
        text: &str,
        settings: Settings,
    ) -> Result<Machine, Diagnostic> {
        let dialect = engine_of(earlier).map_or(&self.dialect, |engine| {
            engine.state.recover();
            &engine.state.context.dialect
        });
        let goal = self.front_end.goal(&read_query(sources, text, dialect)?)?;
        let mut machine =
            self.machine(encode::start_graph(self.program.signature(), &self.vocabulary, &[goal]), settings);
        *machine.host() = earlier.host().take();
        Ok(machine)
    }

    /// What a machine's result says, with the operators that are in force there.
    pub fn conclusion(&self, machine: &mut Machine) -> Conclusion {
        let operators = engine_of(machine)
            .map_or(&self.dialect, |engine| &engine.state.context.dialect)
            .operators
            .clone();
        self.read(machine.graph(), &operators)
    }

    /// What a result says, whichever run of this program or of its `.pw` file gave it.
    pub fn conclusion_of(&self, graph: &Graph) -> Conclusion {
        self.read(graph, &self.dialect.operators)
    }

    /// Why the answer in a result holds, if the engine can say.
    pub fn justification(&self, graph: &Graph) -> Option<Justification> {
        let terms = Terms { graph, vocabulary: &self.vocabulary };
        let answer = *graph.nodes_of_type(self.vocabulary.types.answer).first()?;
        self.front_end.justification(terms, [0, 1].map(|port| terms.target(answer, port)))
    }

    fn read(&self, graph: &Graph, operators: &crate::syntax::Operators) -> Conclusion {
        let (terms, types) = (Terms { graph, vocabulary: &self.vocabulary }, &self.vocabulary.types);
        match (graph.nodes_of_type(types.halted), graph.nodes_of_type(types.answer)) {
            ([halted, ..], _) => match terms.attr(*halted, self.vocabulary.keys.status) {
                Some(Value::Int(status)) => Conclusion::Halted(*status),
                _ => Conclusion::Halted(0),
            },
            (_, [answer, ..]) => Conclusion::Answer(Box::new(self.front_end.answer(
                terms,
                [0, 1].map(|port| terms.target(*answer, port)),
                operators,
            ))),
            _ => Conclusion::Loaded,
        }
    }
}
