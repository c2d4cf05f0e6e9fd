//! The Prolog goal for each kind of literal.

use super::{Need, Translator, goal, list_of, term, truth};
use crate::casp::analysis::{Kind, Sort};
use crate::casp::rules::{Atom, Collect, Literal, Relation, Rule, Test, Variables};
use crate::term::Term;

impl Translator<'_> {
    /// The goals that prove a body, and the list of their proofs.
    pub(super) fn body(&mut self, body: &[Literal], context: &Term) -> (Vec<Term>, Term) {
        let (mut goals, mut proofs) = (Vec::new(), Vec::new());
        for literal in body {
            goals.push(match literal {
                Literal::Atom(true, atom) if self.analysis.kinds[atom.predicate] == Kind::Facts => {
                    proofs.push(fact(atom));
                    self.candidate(atom)
                }
                Literal::Atom(sign, atom) => {
                    let proof = self.fresh();
                    proofs.push(proof.clone());
                    term!("prove", self.kind(atom, &[*sign]), truth(*sign), atom.term, context, proof)
                }
                Literal::Test(sign, test) => {
                    proofs.push(term!("test", truth(*sign), test.shown()));
                    let general = self.holds(*sign, test);
                    match self.on_integers(test).filter(|_| *sign) {
                        Some(quick) => term!(";", quick, general),
                        None => general,
                    }
                }
                Literal::Collect(collect) => self.collect(collect),
                Literal::Output(goal) => goal.clone(),
            });
        }
        (goals, Term::list(proofs))
    }

    /// `Condition -> Goal`, which is Prolog's own arithmetic for a test whose operands turn out to be integers.
    /// It adds rules, so only recursive predicates get it.
    fn on_integers(&self, test: &Test) -> Option<Term> {
        let (Relation::Arithmetic(operator) | Relation::Compare(operator)) = test.relation else {
            return None;
        };
        let head = self.program.rules[self.rule].head.as_ref()?;
        let Test { left, right, .. } = test;
        let is_integral = |part: &Term| {
            matches!(part, Term::Var(_))
                || part.as_int().is_some()
                || matches!(part.parts(), Some(("+" | "-" | "*", [_, _])))
        };
        if !self.analysis.recursive[head.predicate]
            || !left.subterms().chain(right.subterms()).all(is_integral)
        {
            return None;
        }
        let gives_value = operator == "=" && matches!(left, Term::Var(_));
        let operands: Variables =
            right.variables().chain(left.variables().filter(|_| !gives_value)).collect();
        let integers = operands.into_iter().map(|variable| term!("integer", Term::Var(variable)));
        let condition: Vec<Term> =
            gives_value.then(|| term!("var", left)).into_iter().chain(integers).collect();
        let operator = match operator {
            "=" if gives_value => "is",
            "=" => "=:=",
            other => other,
        };
        Some(term!("->", Term::conjunction(condition), term!(operator, left, right)))
    }

    /// The goal that keeps the numeric variables that a rule brings in from being symbols, if it might leave any open.
    /// Quantifiers over that sort have only covered the numbers.
    pub(super) fn keep_numeric(&self, rule: &Rule) -> Option<Term> {
        let mut open: Variables = rule.body.iter().flat_map(Literal::variables).collect();
        let args = rule.head.iter().flat_map(|head| head.term.args());
        open = &open - &args.filter(|arg| matches!(arg, Term::Var(_))).flat_map(Term::variables).collect();
        for literal in &rule.body {
            match literal {
                Literal::Atom(true, atom) => open = &open - &self.analysis.finite.bound_by(atom),
                Literal::Test(true, Test { relation: Relation::Arithmetic(_), .. }) => {
                    open = &open - &literal.variables()
                }
                _ => {}
            }
        }
        open.retain(|&variable| self.analysis.sorts.of(self.rule, variable) == Sort::Number);
        (!open.is_empty()).then(|| term!("all_numbers", list_of(&open)))
    }

    /// The first argument of `prove/5`, for proving an atom with these signs.
    pub(super) fn kind(&mut self, atom: &Atom, signs: &[bool]) -> Term {
        let name = match self.analysis.kinds[atom.predicate] {
            Kind::Facts => return term!("facts", self.candidate(atom)),
            Kind::Plain => "plain",
            Kind::Loop => "loop",
            Kind::Choice if self.analysis.finite.is_ground(atom.predicate) => "choice",
            Kind::Choice => "open",
        };
        self.want(Need::FinitePart, atom.predicate);
        for &sign in signs {
            self.want(if sign { Need::Rules } else { Need::Duals }, atom.predicate);
        }
        Term::atom(name)
    }

    /// The goal that lists the candidates of an atom. Those of facts are the facts.
    pub(super) fn candidate(&mut self, atom: &Atom) -> Term {
        let predicate = &self.program.predicates[atom.predicate];
        if predicate.rules.is_empty() {
            Term::atom("fail")
        } else if self.analysis.kinds[atom.predicate] == Kind::Facts {
            self.want(Need::Rules, atom.predicate);
            goal(&predicate.indicator(), atom.term.args(), &[])
        } else {
            self.want(Need::Candidates, atom.predicate);
            Term::new(&format!("maybe {}", predicate.indicator()), self.analysis.finite.part(atom).cloned())
        }
    }

    /// A literal of a relaxed rule.
    pub(super) fn relaxed(&mut self, literal: &Literal) -> Term {
        match literal {
            Literal::Atom(true, atom) => self.candidate(atom),
            Literal::Atom(false, atom) => term!(r"\+", self.candidate(atom)),
            Literal::Test(sign, test) if test.relation == Relation::Unify => {
                term!(if *sign { "=" } else { r"\==" }, test.left, test.right)
            }
            Literal::Test(sign, test) => self.holds(*sign, test),
            Literal::Collect(_) | Literal::Output(_) => Term::atom("true"),
        }
    }

    /// The goal that a test have this sign.
    pub(super) fn holds(&self, sign: bool, test: &Test) -> Term {
        match test.relation {
            Relation::Unify if sign => term!("unify_finite", test.left, test.right),
            Relation::Unify => term!("differ", test.left, test.right, Term::nil()),
            _ => self.test(test, &truth(sign)),
        }
    }

    /// The goal that gives a test each `value` that it can have.
    pub(super) fn test(&self, test: &Test, value: &Term) -> Term {
        let Test { left, right, .. } = test;
        let mixed = || self.mixed(test, &Variables::new());
        match test.relation {
            Relation::Unify => term!("equal", left, right, Term::nil(), value),
            Relation::Arithmetic(operator) => {
                term!("relate", Term::atom(operator), left, right, mixed(), value)
            }
            Relation::Compare(operator) => {
                term!("compare_values", Term::atom(operator), left, right, mixed(), value)
            }
            Relation::Order(operator) => term!("order", Term::atom(operator), left, right, value),
        }
    }

    /// The variables of a test that may stand for symbols, but for those that it `defines`.
    pub(super) fn mixed(&self, test: &Test, defines: &Variables) -> Term {
        let variables =
            test.left.variables().chain(test.right.variables()).filter(|it| !defines.contains(it));
        list_of(
            &variables.filter(|&variable| self.analysis.sorts.of(self.rule, variable) == Sort::Any).collect(),
        )
    }

    pub(super) fn collect(&mut self, collect: &Collect) -> Term {
        self.parts += 1;
        let name = format!("findall #{}", self.parts);
        let (context, shared) = (self.fresh(), list_of(&collect.shared));
        let (goals, proofs) = self.body(&collect.goals, &context);
        self.emit(term!(&name, collect.template, shared, context, proofs), goals);
        term!(
            "collect",
            collect.template,
            shared,
            term!(&name, collect.template, shared),
            Term::Var(collect.result)
        )
    }
}

/// The proof of a fact.
pub(super) fn fact(atom: &Atom) -> Term {
    term!("leaf", Term::atom("fact"), truth(true), atom.term)
}
