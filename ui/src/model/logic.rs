//! A logic program, compiled to a model.

use std::collections::BTreeSet;
use std::sync::Arc;

use portwright_formats::Document;
use portwright_logic::{Engine, GraphProgram, Request};
use portwright_rules::{Diagnostic, RuleId, Span};
use portwright_strategy::source::Sources;

use super::Checked;

/// What a model that was compiled from a logic program knows of that.
#[derive(Debug)]
pub struct Logic {
    /// The program, whose syntax trees have moved to the model's document.
    pub compiled: GraphProgram,
    /// The rules of the program's own clauses, and those that fetch its clauses from the store.
    pub resolutions: Arc<BTreeSet<RuleId>>,
}

/// Whether a span is in a file of the user's, not in the engine or a typed query.
pub fn is_written(sources: &Sources, span: Span) -> bool {
    span != Span::NONE && sources.file_of(span).is_some_and(|file| !sources.name(file).starts_with('<'))
}

/// Compiles the first of `sources` for a query, or else for its own. Each clause gets one rule, and no shortcut.
pub fn compile(
    sources: &mut Sources,
    engine: Engine,
    query: Option<&str>,
    report: &mut Vec<Diagnostic>,
) -> Option<Checked> {
    let (file, request) = (sources.files().next()?, Request { engine, query, shortcuts: false });
    let mut compiled = portwright_logic::compile(sources, file, request, Arc::new(|_, _| {}), report)?;
    let (program, model) = (Arc::clone(&compiled.program), std::mem::take(&mut compiled.model));
    let signature = program.signature();
    let is_resolution = |rule: &RuleId| {
        let rule = program.rule(*rule);
        // A stored predicate's type has no origin, and one rule of the same name.
        let goal_type = signature.find_type(rule.name()).map(|id| signature.node_type(id));
        is_written(sources, rule.span()) || goal_type.is_some_and(|goal| goal.defaults.is_empty())
    };
    let resolutions = (0..program.rules().len() as u32).map(RuleId).filter(is_resolution).collect();
    Some(Checked {
        revision: Checked::next_revision(),
        document: Document { sources: sources.clone(), model, recorded_steps: 0, porgy: None },
        graphs: [("main".to_owned(), Arc::new(compiled.start_graph()))].into(),
        program,
        logic: Some(Logic { compiled, resolutions: Arc::new(resolutions) }),
    })
}

impl Checked {
    /// The text of the query that it was compiled for, as one would type it.
    pub(crate) fn query(&self) -> Option<String> {
        let text = self.document.sources.text(self.logic.as_ref()?.compiled.query.as_ref()?.span).trim();
        let goal = text.strip_prefix("?-").unwrap_or(text);
        let lines: Vec<_> = goal.strip_suffix('.').unwrap_or(goal).trim().lines().map(str::trim).collect();
        Some(lines.join(if goal.contains('%') { "\n" } else { " " }))
    }
}
