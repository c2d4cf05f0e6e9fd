//! What is measured in a run.

use portwright_graphs::TypeId;
use portwright_rules::{Chance, Diagnostic, Interrupt, RuleId};

use crate::syntax::{Focus, FocusKind};
use crate::{Ending, Machine, Program, Selector};

/// A count that can be taken of any state, without changing the run.
#[derive(Clone, Debug)]
pub struct Observable {
    /// What tables and plots call it.
    pub name: String,
    measure: Measure,
}

#[derive(Clone, Debug)]
enum Measure {
    Nodes(TypeId),
    Matches(RuleId),
    Size(Selector),
}

impl Observable {
    /// The number of nodes of each type.
    pub fn node_types(program: &Program) -> Vec<Self> {
        let signature = program.signature();
        let of = |id| Self { name: signature.type_name(id).to_owned(), measure: Measure::Nodes(id) };
        signature.type_ids().map(of).collect()
    }

    /// The size of a focusing expression. A bare name is first that of a rule, whose matches are
    /// counted, then that of a focus, and then that of a node type.
    pub fn new(name: String, what: &Focus, program: &Program, report: &mut Vec<Diagnostic>) -> Option<Self> {
        let measure = match &what.value {
            FocusKind::Named(named) if let Some(rule) = program.find_rule(named) => Measure::Matches(rule),
            FocusKind::Named(named) if program.focus_names().all(|focus| focus != named) => {
                let Some(node_type) = program.signature().find_type(named) else {
                    report.push(unknown(named, what, program));
                    return None;
                };
                Measure::Nodes(node_type)
            }
            _ => Measure::Size(program.selector(what, report)?),
        };
        let is_random = match &measure {
            Measure::Nodes(_) => false,
            Measure::Matches(rule) => program.rule(*rule).matches_at_random(),
            Measure::Size(selector) => selector.is_random(),
        };
        if is_random {
            report.push(Diagnostic::error(what.span, "this cannot be observed, since it draws at random"));
        }
        (!is_random).then_some(Self { name, measure })
    }

    pub(super) fn read(&self, machine: &Machine, interrupt: &Interrupt) -> Result<u64, Ending> {
        let graph = machine.graph();
        match &self.measure {
            Measure::Nodes(node_type) => Ok(graph.nodes_of_type(*node_type).len() as u64),
            Measure::Matches(id) => {
                let rule = machine.program().rule(*id);
                rule.count_matches(graph, interrupt).map_err(|fault| machine.ending(&fault, Some(rule)))
            }
            Measure::Size(selector) => {
                let set = selector.evaluate(graph, &mut Chance::new(0), interrupt);
                set.map(|set| set.len() as u64).map_err(|fault| machine.ending(&fault, None))
            }
        }
    }
}

fn unknown(name: &str, what: &Focus, program: &Program) -> Diagnostic {
    let signature = program.signature();
    let types = signature.type_ids().map(|id| signature.type_name(id));
    let known = program.rules().iter().map(|rule| rule.name()).chain(program.focus_names()).chain(types);
    Diagnostic::error(what.span, format!("there is no rule, focus or node type `{name}`"))
        .suggesting(name, known)
}
