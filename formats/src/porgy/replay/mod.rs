//! The stored derivation, made again by our engine with the translated rules.
//!
//! PORGY stores whole states, so `search` looks for a match that gives the next one, and `compare`
//! tells whether it did. `trace` writes the outcome as one of our traces.

mod compare;
mod likeness;
mod search;
mod state;
mod trace;

use std::sync::Arc;

use portwright_graphs::{Key, NodeNames};
use portwright_rules::{Interrupt, RuleId};
use portwright_strategy::Program;

use self::search::{Miss, Search};
pub use self::trace::{STAND_IN, write as write_trace};
use super::history::{Event, Link};
use super::project::Project;
use super::rule::Rule;
use super::schema::{NodeType, Schema};
use crate::trace::{Difference, Report, printable};

pub struct Replayer<'a> {
    project: &'a Project,
    schema: &'a Schema,
    program: Arc<Program>,
    interrupt: &'a Interrupt,
    /// The names of the start graph's nodes.
    names: Arc<NodeNames>,
    /// The types by their ids, and the key of each attribute that the model has.
    types: Vec<&'a NodeType>,
    keys: Vec<Option<Key>>,
}

impl<'a> Replayer<'a> {
    /// `program` is the project's translation.
    pub fn new(project: &'a Project, schema: &'a Schema, program: Program, interrupt: &'a Interrupt) -> Self {
        let signature = program.signature();
        let mut types: Vec<_> = schema.types.values().collect();
        types.sort_by_key(|node_type| signature.find_type(&node_type.name).map(|id| id.index()));
        let keys =
            project.attributes.all.iter().map(|attribute| signature.find_key(&attribute.key)).collect();
        Self { project, schema, program: Arc::new(program), interrupt, names: Arc::default(), types, keys }
    }

    /// Checks each step from its stored parent, so that one that differs does not spoil those after it.
    pub fn verify(&self) -> Report {
        let mut report = Report::default();
        for link in self.project.history.steps() {
            let checked = self.check(link);
            if self.interrupt.is_raised() {
                return Report { interrupted: true, ..report };
            }
            report.steps += 1;
            report.verified += u64::from(checked.is_ok());
            if let (Err(cause), None) = (checked, &report.difference) {
                let rule = self.rule(link).map(|(_, rule)| printable(self.project.name(rule.subgraph)));
                report.difference =
                    Some(Difference { step: Some(report.steps), line: None, rule, cause: printable(&cause) });
            }
        }
        report
    }

    fn check(&self, link: &Link) -> Result<(), String> {
        let states = self.project.history.state(link.from).zip(self.project.history.state(link.to));
        let (from, to) = states.ok_or("the state before it is not stored")?;
        let [before, after] = [from, to].map(|state| self.project.name(state));
        let rule = self
            .rule(link)
            .ok_or_else(|| format!("the rule that made {after} is no longer in the project"))?;
        let parent = self.load(from);
        let child = self.follow(&parent, to);
        Search::new(self, rule, &parent, &child, true).run().map(drop).map_err(|miss| match miss {
            Miss::NoMatch => format!("the rule does not match at the nodes of {before} that {after} lacks"),
            Miss::Shape => {
                format!("the rule matches in {before}, but does not give the nodes and edges of {after}")
            }
            Miss::Values => {
                format!("the rule takes {before} to the shape of {after}, but with other attribute values")
            }
        })
    }

    fn rule(&self, link: &Link) -> Option<(RuleId, &'a Rule)> {
        let rule = self.project.rules.iter().find(|rule| link.event == Event::Rule(Some(rule.subgraph)))?;
        Some((self.program.find_rule(&rule.name)?, rule))
    }
}
