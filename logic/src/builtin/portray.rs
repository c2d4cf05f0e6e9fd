//! `portray_clause/1`: a clause laid out with one goal on each line. A long goal is not broken.

use super::arguments::afford;
use super::print::add_full_stop;
use super::streams::put;
use super::{Builtin, Context, Outcome, define};
use crate::syntax::{self, Operators, Style};
use crate::term::{Term, deeper};

pub const BUILTINS: &[Builtin] =
    &[define("portray_clause", 1, portray_clause), define("portray_clause", 2, portray_clause)];

fn portray_clause(context: &mut Context, args: &[Term]) -> Outcome {
    put(context, args, 1, |context, args| {
        let mut clause = context.printable(&args[0])?;
        clause.name_variables();
        let mut layout =
            Layout { text: String::new(), operators: &context.dialect.operators, names: &clause.names };
        layout.clause(&clause.term)?;
        add_full_stop(&mut layout.text);
        Ok(layout.text + "\n")
    })
}

struct Layout<'a> {
    text: String,
    operators: &'a Operators,
    names: &'a [(String, u64)],
}

fn is_branching(term: &Term) -> bool {
    matches!(term.parts(), Some((";" | "->" | "*->", [_, _])))
}

impl Layout<'_> {
    fn term(&mut self, term: &Term, priority: u16) -> Outcome<()> {
        let style = Style { spaced: true, priority, names: self.names, ..Style::WRITEQ };
        self.text += &syntax::write(term, self.operators, &style);
        afford(self.text.len())
    }

    fn line(&mut self, indent: usize, start: &str) -> Outcome<()> {
        self.text.extend(["\n", &" ".repeat(indent), start]);
        afford(self.text.len())
    }

    fn clause(&mut self, clause: &Term) -> Outcome<()> {
        match clause.parts() {
            Some((":-", [head, body])) if body.as_atom() == Some("true") => self.term(head, 1199),
            Some((neck @ (":-" | "-->" | "=>"), [head, body])) => {
                self.term(head, 1199)?;
                self.text.extend([" ", neck]);
                self.line(4, "")?;
                self.goals(body, 4)
            }
            Some((":-", [directive])) => {
                self.text += ":- ";
                self.goals(directive, 3)
            }
            Some((",", [_, _])) => self.goals(clause, 0),
            _ => self.term(clause, 1200),
        }
    }

    fn goals(&mut self, mut body: &Term, indent: usize) -> Outcome<()> {
        while let Some((",", [first, rest])) = body.parts() {
            self.goal(first, indent)?;
            self.text.push(',');
            self.line(indent, "")?;
            body = rest;
        }
        self.goal(body, indent)
    }

    fn goal(&mut self, goal: &Term, indent: usize) -> Outcome<()> {
        deeper(|| match goal.parts() {
            Some(("\\+", [inner])) => {
                self.text += "\\+ ";
                self.goal(inner, indent + 3)
            }
            Some((",", [_, _])) => {
                self.text += "( ";
                self.goals(goal, indent + 2)?;
                self.line(indent, ")")
            }
            _ if is_branching(goal) => {
                self.text += "(   ";
                self.branches(goal, indent)?;
                self.line(indent, ")")
            }
            _ => self.term(goal, 999),
        })
    }

    fn branches(&mut self, mut goal: &Term, indent: usize) -> Outcome<()> {
        while let Some((";", [first, rest])) = goal.parts() {
            self.branch(first, indent)?;
            self.line(indent, ";   ")?;
            goal = rest;
        }
        self.branch(goal, indent)
    }

    fn branch(&mut self, mut goal: &Term, indent: usize) -> Outcome<()> {
        while let Some((arrow @ ("->" | "*->"), [condition, then])) = goal.parts() {
            self.goals(condition, indent + 4)?;
            self.line(indent, &format!("{arrow:4}"))?;
            goal = then;
        }
        self.goals(goal, indent + 4)
    }
}
