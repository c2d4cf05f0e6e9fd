//! Answers, as they are read from a result graph.

use std::fmt;

use portwright_graphs::NodeId;
use rustc_hash::FxHashSet;

use crate::graph::{Terms, Trees};
use crate::syntax::{Operators, Style, variable_name, write};
use crate::term::Term;

/// The priority of the right operand of `=`, and that of a goal in a conjunction.
const OPERAND: u16 = 699;
const GOAL: u16 = 999;

/// What a result graph says.
#[derive(Clone, Debug)]
pub enum Conclusion {
    /// The query has succeeded.
    Answer(Box<Answer>),
    /// The program has called `halt/1` with this status.
    Halted(i64),
    /// The directives have run, and there was no query.
    Loaded,
}

/// One answer to a query.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    /// The query's variables with their values. Those that are unbound, or start with `_`, are left out.
    pub bindings: Vec<(String, Term)>,
    /// What else must hold: constraints, delayed goals, and the equations of cycles that no variable names.
    pub constraints: Vec<Term>,
    /// The name of each variable in those.
    pub names: Vec<(String, u64)>,
    /// The operators to write them with.
    pub operators: Operators,
    /// The literals of the partial model, if the engine has models.
    pub model: Option<Vec<String>>,
}

impl Answer {
    /// Reads a list of `Name=Value` and a list of constraints.
    pub fn read(terms: Terms<'_>, bindings: NodeId, constraints: NodeId, operators: &Operators) -> Self {
        let mut trees = Trees::new(terms);
        let pair = |pair: NodeId| (terms.name(terms.arg(pair, 0)).to_string(), trees.of(terms.arg(pair, 1)));
        let mut bindings: Vec<_> = terms.items(bindings).into_iter().map(pair).collect();
        let mut answer = Self { operators: operators.clone(), ..Self::default() };
        answer.constraints =
            terms.items(constraints).into_iter().map(|constraint| trees.of(constraint)).collect();
        // Of variables that are one, the last gives its name, unless that name is hidden.
        let (shown, hidden): (Vec<_>, Vec<_>) =
            bindings.iter().rev().partition(|(name, _)| !name.starts_with('_'));
        for (name, value) in shown.into_iter().chain(hidden) {
            if let Term::Var(number) = value
                && answer.name_of(*number).is_none()
            {
                answer.names.push((name.clone(), *number));
            }
        }
        bindings.retain(|(name, _)| !name.starts_with('_'));
        for (name, value) in bindings {
            match value {
                Term::Var(number) if answer.name_of(number) == Some(&name) => {
                    let cycle = trees.cycles.iter().position(|cycle| cycle.0 == number);
                    answer.bindings.extend(cycle.map(|cycle| (name, trees.cycles.swap_remove(cycle).1)));
                }
                value => answer.bindings.push((name, value)),
            }
        }
        answer.add_cycles(trees.cycles);
        answer.name_variables(&[]);
        answer
    }

    fn name_of(&self, number: u64) -> Option<&String> {
        self.names.iter().find(|named| named.1 == number).map(|named| &named.0)
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        self.bindings.iter().map(|binding| &binding.1).chain(&self.constraints)
    }

    /// Adds the equations of the cycles that the answer shows.
    fn add_cycles(&mut self, mut cycles: Vec<(u64, Term)>) {
        let mut pending: Vec<_> =
            self.terms().flat_map(Term::variables).take_while(|_| !cycles.is_empty()).collect();
        while let Some(number) = pending.pop() {
            if let Some(place) = cycles.iter().position(|cycle| cycle.0 == number) {
                let (_, tree) = cycles.swap_remove(place);
                pending.extend(tree.variables());
                self.constraints.push(Term::new("=", [Term::Var(number), tree]));
            }
        }
    }

    /// Names `_A`, `_B` and so on the variables that have no name, in the answer and then in these further terms.
    pub fn name_variables(&mut self, further: &[Term]) {
        let mut named: FxHashSet<u64> = self.names.iter().map(|named| named.1).collect();
        let unnamed: Vec<_> = self
            .terms()
            .chain(further)
            .flat_map(Term::variables)
            .filter(|number| named.insert(*number))
            .collect();
        let free = (0..).map(|index| format!("_{}", variable_name(index)));
        let new: Vec<_> =
            free.filter(|name| self.names.iter().all(|named| named.0 != *name)).zip(unnamed).collect();
        self.names.extend(new);
    }

    /// A term of the answer, as `writeq/1` prints it.
    pub fn write(&self, term: &Term) -> String {
        self.write_at(term, Style::WRITEQ.priority)
    }

    fn write_at(&self, term: &Term, priority: u16) -> String {
        write(term, &self.operators, &Style { priority, names: &self.names, ..Style::WRITEQ })
    }

    /// Each binding and constraint as a goal.
    pub fn goals(&self) -> Vec<String> {
        let bindings =
            self.bindings.iter().map(|(name, value)| format!("{name} = {}", self.write_at(value, OPERAND)));
        bindings.chain(self.constraints.iter().map(|constraint| self.write_constraint(constraint))).collect()
    }

    /// A constraint as a goal. Those beside a model are relations, and are spaced as bindings are.
    pub fn write_constraint(&self, constraint: &Term) -> String {
        match constraint.parts() {
            Some((relation, [left, right])) if self.model.is_some() => {
                format!("{} {relation} {}", self.write_at(left, OPERAND), self.write_at(right, OPERAND))
            }
            _ => self.write_at(constraint, GOAL),
        }
    }
}

/// The goals on one line, or `true`.
impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let goals = self.goals();
        out.write_str(&if goals.is_empty() { "true".to_owned() } else { goals.join(", ") })
    }
}
