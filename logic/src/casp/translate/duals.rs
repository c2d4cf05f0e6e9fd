//! The clauses of dual rules and of checks.

use super::goals::fact;
use super::plan::{Step, plan};
use super::{Check, Need, Translator, goal, list_of, term, truth};
use crate::casp::analysis::{Kind, Sort};
use crate::casp::rules::{Literal, Relation, Variables, variables_of};
use crate::term::{Term, deeper};

/// The arguments of a head, as distinct variables and a pattern that some of them must match.
pub struct Head {
    pub args: Vec<Term>,
    pub matched: Vec<Term>,
    pub patterns: Vec<Term>,
}

impl Head {
    pub fn new(head: &Term, mut fresh: impl FnMut() -> Term) -> Self {
        let mut parts = Self { args: Vec::new(), matched: Vec::new(), patterns: Vec::new() };
        for arg in head.args() {
            if matches!(arg, Term::Var(it) if head.variables().filter(|other| other == it).count() == 1) {
                parts.args.push(arg.clone());
            } else {
                let variable = fresh();
                parts.args.push(variable.clone());
                parts.matched.push(variable);
                parts.patterns.push(arg.clone());
            }
        }
        parts
    }
}

/// The variables of a step, other than those that it brings in.
fn used_by(step: &Step) -> Variables {
    match step {
        Step::Decide(literal) => literal.variables(),
        Step::Define(test, new) => &variables_of(&test.shown()) - new,
        Step::Collect(collect) => collect.shared.clone(),
        Step::Candidates(atom, new) | Step::Answers(atom, new) => &variables_of(&atom.term) - new,
        Step::ForAll(_) => Variables::new(),
    }
}

/// The variables that a step brings in.
pub fn brought_by(step: &Step) -> Variables {
    match step {
        Step::Decide(_) => Variables::new(),
        Step::Collect(collect) => [collect.result].into(),
        Step::Define(_, new) | Step::Candidates(_, new) | Step::Answers(_, new) | Step::ForAll(new) => {
            new.clone()
        }
    }
}

/// The variables that some steps need from before them.
pub fn needed_by(steps: &[Step]) -> Variables {
    &steps.iter().flat_map(used_by).collect::<Variables>() - &steps.iter().flat_map(brought_by).collect()
}

/// What the clauses of one dual share.
struct Dual {
    name: String,
    quantifiers: usize,
    context: Term,
}

impl Translator<'_> {
    /// An atom is false if each of its rules is refuted.
    pub(super) fn duals(&mut self, predicate: usize) {
        let program = self.program;
        let rules = &program.predicates[predicate].rules;
        let name =
            |number: usize| format!("not {} #{}", program.predicates[predicate].indicator(), number + 1);
        for (number, &index) in rules.iter().enumerate() {
            let rule = self.begin(index);
            let Some(head) = &rule.head else { continue };
            let Head { args, matched, patterns } = Head::new(&head.term, || self.fresh());
            let mut dual = Dual { name: name(number), quantifiers: 0, context: self.fresh() };
            let steps = plan(&rule.body, variables_of(&head.term), self.analysis);
            let proof = self.fresh();
            let goals = if matched.is_empty() {
                self.refute(&steps, &mut dual, &proof)
            } else {
                let test = |value: &Term| term!("matches", tuple(&matched), tuple(&patterns), value);
                self.either(test, true, None, &steps, &mut dual, &proof)
            };
            self.emit(goal(&dual.name, &args, &[&dual.context, &proof]), goals);
        }
        let (atom, context) = (self.general(predicate), self.fresh());
        let proofs: Vec<Term> = rules.iter().map(|_| self.fresh()).collect();
        let mut goals: Vec<Term> = self.oracle(&atom).iter().map(|holds| term!(r"\+", holds)).collect();
        let duals = proofs.iter().enumerate();
        goals.extend(duals.map(|(number, proof)| goal(&name(number), atom.term.args(), &[&context, proof])));
        self.emit(term!("by_duals", atom.term, context, Term::list(proofs)), goals);
    }

    pub(super) fn checks(&mut self, checks: &[Check]) {
        let mut groups = [("fixed_checks", Vec::new()), ("checks", Vec::new())];
        for (number, check) in checks.iter().enumerate() {
            let rule = self.begin(check.rule);
            let mut dual =
                Dual { name: format!("check #{}", number + 1), quantifiers: 0, context: self.fresh() };
            let proof = self.fresh();
            let goals = self.refute(&plan(&check.body, Variables::new(), self.analysis), &mut dual, &proof);
            self.emit(
                term!(&dual.name, dual.context, term!("check", Term::int(number as i64), proof)),
                goals,
            );
            groups[usize::from(rule.head.is_some() || !self.analysis.is_fixed(rule))].1.push(dual.name);
        }
        self.rule = self.program.rules.len();
        for (group, names) in groups {
            let context = self.fresh();
            let proofs: Vec<Term> = names.iter().map(|_| self.fresh()).collect();
            let goals = names.iter().zip(&proofs).map(|(name, proof)| term!(name, context, proof)).collect();
            self.emit(term!(group, context, Term::list(proofs)), goals);
        }
    }

    /// The goals that show the literals of `steps` not to be all true.
    fn refute(&mut self, steps: &[Step], dual: &mut Dual, proof: &Term) -> Vec<Term> {
        let Some((step, rest)) = steps.split_first() else { return vec![Term::atom("fail")] };
        let context = dual.context.clone();
        deeper(|| match step {
            Step::Decide(Literal::Atom(sign, atom)) if rest.is_empty() => {
                vec![term!("prove", self.kind(atom, &[!sign]), truth(!sign), atom.term, context, proof)]
            }
            Step::Decide(Literal::Atom(sign, atom)) => {
                let (kind, own) = (self.kind(atom, &[true, false]), self.fresh());
                let test = |value: &Term| term!("decide", kind, truth(!sign), atom.term, context, value, own);
                self.either(test, *sign, Some(&|_| own.clone()), rest, dual, proof)
            }
            Step::Decide(Literal::Test(sign, test)) => {
                let value = self.fresh();
                let template = self.test(test, &value);
                let shown = |value: &Term| term!("test", value, test.shown());
                self.either(|value| with_last(&template, value), *sign, Some(&shown), rest, dual, proof)
            }
            Step::Decide(_) => self.refute(rest, dual, proof),
            Step::Define(test, new) => {
                let (name, more) = match test.relation {
                    Relation::Unify => ("equal", list_of(new)),
                    _ => ("solve_for", self.mixed(test, new)),
                };
                let shown = |value: &Term| term!("test", value, test.shown());
                self.either(
                    |value| term!(name, test.left, test.right, more, value),
                    true,
                    Some(&shown),
                    rest,
                    dual,
                    proof,
                )
            }
            Step::Collect(collect) => [vec![self.collect(collect)], self.refute(rest, dual, proof)].concat(),
            Step::Candidates(atom, new) => {
                let known = &self.analysis.finite.bound_by(atom) - new;
                let is_fact = self.analysis.kinds[atom.predicate] == Kind::Facts;
                let step = self.quantified(new, is_fact.then(|| fact(atom)), rest, dual);
                let variables = term!("-", list_of(&known), list_of(new));
                vec![term!(
                    "for_candidates",
                    variables,
                    self.candidate(atom),
                    atom.term,
                    step,
                    context,
                    proof
                )]
            }
            Step::Answers(atom, new) => {
                self.want(Need::Rules, atom.predicate);
                let (kind, step) = (self.kind(atom, &[true]), self.quantified(new, None, rest, dual));
                let variables = term!("-", list_of(&used_by(&steps[0])), list_of(new));
                vec![term!("for_answers", variables, self.sorts(new), kind, atom.term, step, context, proof)]
            }
            Step::ForAll(new) => {
                vec![term!(
                    "for_all",
                    self.sorts(new),
                    self.quantified(new, None, rest, dual),
                    context,
                    proof
                )]
            }
        })
    }

    /// The goals that `test` gives another value than `sign`, or else that `rest` is refuted.
    /// `shown` is the proof of the test, given its value.
    fn either(
        &mut self,
        test: impl Fn(&Term) -> Term,
        sign: bool,
        shown: Option<&dyn Fn(&Term) -> Term>,
        rest: &[Step],
        dual: &mut Dual,
        proof: &Term,
    ) -> Vec<Term> {
        let refuted = term!("=", proof, shown.map_or_else(Term::nil, |shown| shown(&truth(!sign))));
        if rest.is_empty() {
            return vec![test(&truth(!sign)), refuted];
        }
        let value = self.fresh();
        let otherwise = match shown {
            Some(shown) => {
                let later = self.fresh();
                let both = term!("=", proof, Term::list([shown(&truth(sign)), later.clone()]));
                [vec![both], self.refute(rest, dual, &later)].concat()
            }
            None => self.refute(rest, dual, proof),
        };
        let done = term!("->", term!("==", value, truth(!sign)), refuted);
        vec![test(&value), term!(";", done, Term::conjunction(otherwise))]
    }

    /// Emits the clause that refutes `rest` for given values of the `new` variables, and gives its closure.
    fn quantified(&mut self, new: &Variables, fact: Option<Term>, rest: &[Step], dual: &mut Dual) -> Term {
        dual.quantifiers += 1;
        let name = format!("{}.{}", dual.name, dual.quantifiers);
        let mut needed = needed_by(rest);
        needed.extend(fact.iter().flat_map(Term::variables));
        let outer: Vec<Term> = (&needed - new).into_iter().map(Term::Var).collect();
        let proof = self.fresh();
        let goals = self.refute(rest, dual, &proof);
        let proof = Term::list(fact.into_iter().chain([proof]));
        self.emit(goal(&name, &outer, &[&list_of(new), &dual.context, &proof]), goals);
        goal(&name, &outer, &[])
    }

    fn sorts(&self, variables: &Variables) -> Term {
        Term::list(variables.iter().map(|&variable| match self.analysis.sorts.of(self.rule, variable) {
            Sort::Number => Term::atom("number"),
            Sort::Any => Term::atom("any"),
        }))
    }
}

/// One term that stands for several.
pub fn tuple(terms: &[Term]) -> Term {
    if let [only] = terms { only.clone() } else { Term::list(terms.iter().cloned()) }
}

fn with_last(template: &Term, last: &Term) -> Term {
    let (name, args) = template.parts().unwrap_or_default();
    goal(name, &args[..args.len() - 1], &[last])
}
