//! A strategy that is ready to run, with the texts that its operators point into.

use std::sync::Arc;

use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::{DeclarationKind, parse_strategy};
use portwright_strategy::{OpId, Program};

use crate::model::Checked;

#[derive(Debug)]
pub struct Script {
    /// A strategy's name, or any expression.
    pub text: String,
    pub program: Arc<Program>,
    pub sources: Sources,
    pub op: OpId,
    /// Where the text is, unless it is a name.
    typed: Option<Span>,
}

impl Script {
    /// Checks a strategy. The error says what is wrong with it first.
    pub fn new(model: &Checked, text: &str) -> Result<Self, String> {
        let (text, mut sources) = (text.trim().to_owned(), model.document.sources.clone());
        if let Some(op) = model.program.find_strategy(&text) {
            return Ok(Self { text, program: Arc::clone(&model.program), sources, op, typed: None });
        }
        if text.is_empty() {
            return Err("Type a strategy to run.".to_owned());
        }
        let mut program = Arc::clone(&model.program);
        let (op, typed) = compile(&text, &mut program, &mut sources)?;
        Ok(Self { text, program, typed: Some(typed), sources, op })
    }

    /// Checks another strategy, and adds it to the same program.
    pub fn add(&mut self, text: &str) -> Result<OpId, String> {
        compile(text, &mut self.program, &mut self.sources).map(|(op, _)| op)
    }

    /// The text to show around an operator: the declaration that it is in, or else what was typed.
    pub fn surroundings(&self, model: &Checked, op: OpId) -> Span {
        let span = self.program.operator(op).span;
        let strategies = model.document.model.declarations.iter();
        let strategies = strategies.filter(|declared| matches!(declared.kind, DeclarationKind::Strategy(..)));
        let holds = |outer: &Span| outer.start <= span.start && span.end <= outer.end;
        strategies.map(|declared| declared.span).chain(self.typed).find(holds).unwrap_or(span)
    }
}

fn compile(text: &str, program: &mut Arc<Program>, sources: &mut Sources) -> Result<(OpId, Span), String> {
    let (file, mut report) = (sources.add("<strategy>", text), Vec::new());
    let strategy = parse_strategy(sources, file).map_err(|errors| first_error(sources, &errors))?;
    let op = Arc::make_mut(program).add_strategy(&strategy, &mut report);
    Ok((op.ok_or_else(|| first_error(sources, &report))?, sources.file_span(file)))
}

/// The first error about one typed line, with its column and its advice.
pub fn first_error(sources: &Sources, report: &[Diagnostic]) -> String {
    let Some(error) = report.iter().find(|diagnostic| diagnostic.is_error()) else { return String::new() };
    let column = sources.locate(error.span).map(|place| format!("Column {}: ", place.column));
    let help = error.help.as_ref().map(|help| format!("; {help}"));
    format!("{}{}{}", column.unwrap_or_default(), error.message, help.unwrap_or_default())
}
