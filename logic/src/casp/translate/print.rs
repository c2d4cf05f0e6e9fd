//! The dual rules and the checks, in the notation of the s(CASP) paper.

use std::fmt::Write;

use super::Check;
use super::duals::{Head, needed_by, tuple};
use super::plan::{Step, plan};
use crate::casp::analysis::{Analysis, Kind};
use crate::casp::notation::Notation;
use crate::casp::rules::{Literal, Rule, Rules, Variables, variables_of};
use crate::term::Term;

/// The duals of all predicates, then the checks.
pub fn print_duals(program: &Rules, analysis: &Analysis, checks: &[Check]) -> String {
    let mut text = String::new();
    for (index, predicate) in program.predicates.values().enumerate() {
        let mut printer = Printer { notation: Notation::new(program, &[]), analysis, text: &mut text };
        let args: Vec<Term> = (0..predicate.arity as u64).map(Term::Var).collect();
        let name = |number: usize| format!("{}_{}", predicate.name, number + 1);
        let head = format!("not {}", printer.notation.atom(&Term::new(&predicate.name, args.clone())));
        let duals =
            (0..predicate.rules.len()).map(|number| printer.denial(&name(number), &args)).collect::<Vec<_>>();
        printer.clause(&head, &duals);
        for (number, (head, rule)) in program.rules_of(index).enumerate() {
            printer.notation = Notation::new(program, &rule.names);
            printer.rule(&name(number), &head.term, rule);
        }
        text.push('\n');
    }
    for (number, check) in checks.iter().enumerate() {
        let notation = Notation::new(program, &program.rules[check.rule].names);
        let mut printer = Printer { notation, analysis, text: &mut text };
        let name = format!("violation_{}", number + 1);
        let steps = plan(&check.body, Variables::new(), analysis);
        printer.steps(&name, &[], Vec::new(), &steps);
        text.push('\n');
    }
    let all: Vec<String> = (1..=checks.len()).map(|number| format!("not violation_{number}")).collect();
    Printer { notation: Notation::new(program, &[]), analysis, text: &mut text }.clause("consistent", &all);
    text
}

struct Printer<'a> {
    notation: Notation<'a>,
    analysis: &'a Analysis,
    text: &'a mut String,
}

impl Printer<'_> {
    fn clause(&mut self, head: &str, body: &[String]) {
        let neck = if body.is_empty() { "" } else { " :- " };
        _ = writeln!(self.text, "{head}{neck}{}.", body.join(", "));
    }

    fn denial(&mut self, name: &str, args: &[Term]) -> String {
        format!("not {}", self.notation.term(&Term::new(name, args.iter().cloned())))
    }

    fn rule(&mut self, name: &str, head: &Term, rule: &Rule) {
        let mut fresh = rule.variables..;
        let Head { args, matched, patterns } =
            Head::new(head, || Term::Var(fresh.next().unwrap_or_default()));
        let mut so_far = Vec::new();
        if !matched.is_empty() {
            let equation = Term::new("=", [tuple(&matched), tuple(&patterns)]);
            let denial = self.denial(name, &args);
            let differs = self.notation.test(false, &equation);
            let differs = self.quantified(&variables_of(&tuple(&patterns)), differs);
            self.clause(&denial, &[differs]);
            so_far.push(self.notation.test(true, &equation));
        }
        self.steps(name, &args, so_far, &plan(&rule.body, variables_of(head), self.analysis));
    }

    fn quantified(&mut self, variables: &Variables, goal: String) -> String {
        variables
            .iter()
            .rev()
            .fold(goal, |goal, &it| format!("forall({}, {goal})", self.notation.term(&Term::Var(it))))
    }

    fn steps(&mut self, name: &str, args: &[Term], mut so_far: Vec<String>, steps: &[Step]) {
        let mut head = self.denial(name, args);
        let mut quantifiers = 0;
        for (index, step) in steps.iter().enumerate() {
            let (denied, affirmed) = match step {
                Step::Decide(literal) => {
                    (self.notation.literal(false, literal), self.notation.literal(true, literal))
                }
                Step::Define(test, new) => {
                    let differs = self.notation.test(false, &test.shown());
                    (self.quantified(new, differs), self.notation.test(true, &test.shown()))
                }
                Step::Collect(collect) => {
                    so_far.push(self.notation.literal(true, &Literal::Collect((*collect).clone())));
                    continue;
                }
                Step::Candidates(_, new) | Step::Answers(_, new) | Step::ForAll(new) => {
                    quantifiers += 1;
                    let mut variables = needed_by(&steps[index..]);
                    variables.extend(new);
                    let args: Vec<Term> = variables.into_iter().map(Term::Var).collect();
                    let inner = self.denial(&format!("{name}_{quantifiers}"), &args);
                    so_far.push(self.quantified(new, inner.clone()));
                    self.clause(&std::mem::replace(&mut head, inner), &std::mem::take(&mut so_far));
                    match step {
                        Step::Candidates(atom, _) if self.analysis.kinds[atom.predicate] == Kind::Facts => {
                            let fact = self.notation.atom(&atom.term);
                            (format!("not {fact}"), fact)
                        }
                        _ => continue,
                    }
                }
            };
            self.clause(&head, &[&so_far[..], &[denied]].concat());
            so_far.push(affirmed);
        }
    }
}
