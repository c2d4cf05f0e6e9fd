//! From rules to Prolog clauses, which `library/casp/` runs under stable-model semantics.
//!
//! For a predicate `p/1` there are, as far as the query and the constraints need them:
//!
//! | Clauses | Meaning |
//! |---|---|
//! | `'p/1'` | its rules or facts, one clause for each |
//! | `'not p/1 #2'` | the dual of its second rule; `'not p/1 #2.1'` is what lies under a quantifier there |
//! | `'maybe p/1'` | its candidates |
//! | `'fits p/1'` | the same, where its other arguments fit the head of a rule |

mod candidates;
mod duals;
mod early;
mod goals;
mod plan;
mod print;

use std::collections::BTreeSet;

use portwright_rules::Span;
use rustc_hash::FxHashSet;

pub use self::print::print_duals;
use super::analysis::{Analysis, Kind};
use super::rules::{Atom, Literal, Rule, Rules, Variables, is_function, substitute};
use crate::term::Term;
use crate::{Clause, Predicate};

/// `term!(name, args...)` builds a compound from terms or references to them.
macro_rules! term {
    ($name:expr $(, $arg:expr)* $(,)?) => { Term::new($name, [$(Term::clone(&$arg)),*]) };
}
use term;

/// A body that must be false in every model.
#[derive(Clone, Debug)]
pub struct Check {
    /// The constraint, or the rule on an odd loop, that it stands for.
    pub rule: usize,
    pub body: Vec<Literal>,
}

/// The constraints, and for each rule on an odd loop that its head is true if its body is.
pub fn checks(program: &Rules, analysis: &Analysis) -> Vec<Check> {
    let check = |&rule: &usize| {
        let Rule { head, body, .. } = &program.rules[rule];
        let denial =
            head.clone().map(|head| Literal::Atom(false, head)).filter(|denial| !body.contains(denial));
        Check { rule, body: body.iter().cloned().chain(denial).collect() }
    };
    program.constraints.iter().chain(&analysis.odd_rules).map(check).collect()
}

/// The clauses of a translated program.
#[derive(Debug, Default)]
pub struct Translation {
    /// Each has the place of the rule that it comes from.
    pub clauses: Vec<Clause>,
    /// The predicates among them that must be tabled.
    pub tabled: Vec<Predicate>,
}

/// Translates a program whose query reports these variables.
pub fn translate(program: &Rules, analysis: &Analysis, checks: &[Check], reported: Term) -> Translation {
    let mut translator = Translator {
        program,
        analysis,
        output: Translation::default(),
        wanted: FxHashSet::default(),
        pending: Vec::new(),
        rule: 0,
        variables: 0,
        parts: 0,
    };
    translator.query(reported);
    translator.checks(checks);
    for check in checks.iter().filter(|check| program.rules[check.rule].head.is_none()) {
        translator.early_checks(check);
    }
    while let Some((need, predicate)) = translator.pending.pop() {
        match need {
            Need::Rules => translator.rules(predicate),
            Need::Duals => translator.duals(predicate),
            Need::Candidates => translator.candidates(predicate),
            Need::Heads => translator.heads(predicate),
            Need::FinitePart => translator.finite_part(predicate),
        }
    }
    translator.finish()
}

/// What may be needed of a predicate.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Rules,
    Duals,
    Candidates,
    Heads,
    FinitePart,
}

struct Translator<'a> {
    program: &'a Rules,
    analysis: &'a Analysis,
    output: Translation,
    wanted: FxHashSet<(Need, usize)>,
    pending: Vec<(Need, usize)>,
    /// The rule in hand, and how many variables its clauses have used.
    rule: usize,
    variables: u64,
    /// How many goals of `findall/3` have been named.
    parts: usize,
}

impl<'a> Translator<'a> {
    fn want(&mut self, need: Need, predicate: usize) {
        if self.wanted.insert((need, predicate)) {
            self.pending.push((need, predicate));
        }
    }

    fn begin(&mut self, rule: usize) -> &'a Rule {
        (self.rule, self.variables) = (rule, self.program.rules[rule].variables);
        &self.program.rules[rule]
    }

    fn fresh(&mut self) -> Term {
        self.variables += 1;
        Term::Var(self.variables - 1)
    }

    fn emit(&mut self, head: Term, body: Vec<Term>) {
        let body = (!body.is_empty()).then(|| Term::conjunction(body));
        let rule = self.program.rules.get(self.rule);
        let (names, span) = rule.map_or((Vec::new(), Span::NONE), |rule| (rule.names.clone(), rule.span));
        self.output.clauses.push(Clause { head, body, names, span });
    }

    /// An atom of the predicate whose arguments are new variables.
    fn general(&mut self, predicate: usize) -> Atom {
        let program = self.program;
        let args: Vec<Term> = (0..program.predicates[predicate].arity).map(|_| self.fresh()).collect();
        Atom { predicate, term: Term::apply(program.predicates[predicate].name.clone(), args) }
    }

    fn query(&mut self, reported: Term) {
        let Some(query) = self.program.query else { return };
        let rule = self.begin(query);
        let context = self.fresh();
        let (mut goals, proofs) = self.body(&rule.body, &context);
        goals.extend(self.keep_numeric(rule));
        self.emit(term!("query", reported, context, proofs), goals);
    }

    fn rules(&mut self, predicate: usize) {
        let program = self.program;
        let name = program.predicates[predicate].indicator();
        let is_facts = self.analysis.kinds[predicate] == Kind::Facts;
        let mut stated = FxHashSet::default();
        for &index in &program.predicates[predicate].rules {
            let rule @ Rule { head: Some(head), body, .. } = self.begin(index) else { continue };
            if is_facts {
                if stated.insert(format!("{:?}", head.term)) {
                    self.emit(goal(&name, head.term.args(), &[]), Vec::new());
                }
                continue;
            }
            let context = self.fresh();
            let (linear, mut goals) = self.linear(&head.term);
            let (rest, proofs) = self.body(body, &context);
            let mut known = Variables::new();
            for (position, proving) in rest.into_iter().enumerate() {
                goals.extend(self.look_ahead(&body[position..], &mut known));
                goals.push(proving);
            }
            goals.extend(self.keep_numeric(rule));
            self.emit(goal(&name, linear.args(), &[&context, &proofs]), goals);
        }
        if !is_facts {
            let (atom, context, proofs) = (self.general(predicate), self.fresh(), self.fresh());
            let mut goals: Vec<Term> = self.oracle(&atom).into_iter().collect();
            goals.push(goal(&name, atom.term.args(), &[&context, &proofs]));
            self.emit(term!("by_rules", atom.term, context, proofs), goals);
        }
    }

    /// A head with no variable twice, and the equations that make up for it. Terms are finite.
    fn linear(&mut self, head: &Term) -> (Term, Vec<Term>) {
        let (mut seen, mut equations) = (Variables::new(), Vec::new());
        let linear = substitute(head, &mut |part| match part {
            Term::Var(variable) if !seen.insert(*variable) => {
                let copy = self.fresh();
                equations.push(term!("unify_finite", copy, part));
                Some(copy)
            }
            _ => None,
        });
        (linear, equations)
    }

    /// Adds the functions that the program has, and a failing clause for whatever else has none.
    fn finish(mut self) -> Translation {
        self.rule = self.program.rules.len();
        let terms = self.output.clauses.iter().flat_map(Clause::subterms);
        let functors = terms.filter_map(Term::parts).map(|(name, args)| (name, args.len()));
        let functions: BTreeSet<(&str, usize)> =
            functors.filter(|&(name, arity)| is_function(name, arity)).collect();
        let functions: Vec<Term> = functions
            .iter()
            .map(|&(name, arity)| term!("function", Term::atom(name), Term::int(arity as i64)))
            .collect();
        functions.into_iter().for_each(|function| self.emit(function, Vec::new()));
        for supplied in
            [("by_rules", 3), ("by_duals", 3), ("finite_part", 3), ("violated", 2), ("function", 2)]
        {
            let defines = |clause: &Clause| clause.head.parts().is_some_and(|(name, _)| name == supplied.0);
            if !self.output.clauses.iter().any(defines) {
                self.emit(Term::new(supplied.0, (0..supplied.1).map(Term::Var)), vec![Term::atom("fail")]);
            }
        }
        self.output
    }
}

/// `name(args, more)`
fn goal(name: &str, args: &[Term], more: &[&Term]) -> Term {
    Term::new(name, args.iter().chain(more.iter().copied()).cloned())
}

fn truth(value: bool) -> Term {
    Term::atom(value.to_string())
}

fn list_of(variables: &Variables) -> Term {
    Term::list(variables.iter().copied().map(Term::Var))
}
