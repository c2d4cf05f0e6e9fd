//! Heads and bodies, from terms to literals.

use dashu_ratio::RBig;
use portwright_rules::Span;
use rustc_hash::FxHashMap;

use super::Builder;
use crate::casp::rules::{Atom, Collect, Literal, Relation, Rule, Test, Variables, substitute, variables_of};
use crate::syntax::Clause;
use crate::term::{CONS, Number, Term, deeper};

/// The most literals that a body may have.
const MAX_LITERALS: usize = 500;
/// How deep `findall/3` may be nested.
const MAX_NESTING: usize = 16;

/// The sign, relation and usual spelling of a built-in test.
fn test_named(name: &str) -> Option<(bool, Relation, &'static str)> {
    use Relation::{Arithmetic, Compare, Order, Unify};
    Some(match name {
        "=" | "==" => (true, Unify, "="),
        r"\=" | r"\==" | r".\=." => (false, Unify, "="),
        "is" => (true, Arithmetic("="), "is"),
        "=:=" => (true, Arithmetic("="), "=:="),
        r"=\=" => (true, Arithmetic(r"=\="), r"=\="),
        "#=" | ".=." => (true, Arithmetic("="), "#="),
        "#<>" | r"#\=" | ".<>." => (true, Arithmetic(r"=\="), "#<>"),
        "#<" | ".<." => (true, Arithmetic("<"), "#<"),
        "#>" | ".>." => (true, Arithmetic(">"), "#>"),
        "#=<" | ".=<." => (true, Arithmetic("=<"), "#=<"),
        "#>=" | ".>=." => (true, Arithmetic(">="), "#>="),
        "<" => (true, Compare("<"), "<"),
        ">" => (true, Compare(">"), ">"),
        "=<" => (true, Compare("=<"), "=<"),
        ">=" => (true, Compare(">="), ">="),
        "@<" => (true, Order("<"), "@<"),
        "@>" => (true, Order(">"), "@>"),
        "@=<" => (true, Order("=<"), "@=<"),
        "@>=" => (true, Order(">="), "@>="),
        _ => return None,
    })
}

/// `term` with `7/2` and `3.5` as the one rational that they are.
fn with_rationals(term: &Term) -> Term {
    let whole = |term: &Term| match term {
        Term::Number(number @ (Number::Int(_) | Number::Big(_))) => number.to_rational(),
        _ => None,
    };
    substitute(term, &mut |part| {
        let value = match (part, part.parts()) {
            (Term::Number(Number::Float(float)), _) => RBig::simplest_from_f64(*float)?,
            (_, Some(("/", [above, below]))) => whole(above)? / whole(below).filter(|it| !it.is_zero())?,
            _ => return None,
        };
        Some(Term::Number(Number::rational(value)))
    })
}

/// Refuses what clingo would read as several terms.
fn refuse_pools(atom: &Term) -> Result<(), String> {
    if atom.args().iter().any(|arg| matches!(arg.parts(), Some((";", [_, _])))) {
        return Err("a pool (`;` among arguments) is not supported: write a rule for each value".into());
    }
    Ok(())
}

/// The variables of the rule being read.
struct Scope {
    /// Those of the head and of the literals so far.
    seen: Variables,
    count: u64,
}

impl Scope {
    fn fresh(&mut self) -> u64 {
        self.count += 1;
        self.count - 1
    }
}

impl Builder<'_> {
    pub(super) fn rule(
        &mut self,
        head: Option<&Term>,
        body: Option<&Term>,
        clause: &Clause,
        span: Span,
    ) -> Result<Rule, String> {
        let head = head.map(|head| self.head(head)).transpose()?;
        let seen = head.iter().flat_map(|head| head.term.variables()).collect();
        let mut scope = Scope { seen, count: clause.variables };
        let body = body.map(|body| self.body(body, &mut scope, 0)).transpose()?.unwrap_or_default();
        Ok(Rule { head, body, variables: scope.count, names: clause.names.clone(), span })
    }

    pub(super) fn head(&mut self, head: &Term) -> Result<Atom, String> {
        match head.parts() {
            Some((";" | "|", [_, _])) => {
                Err("a disjunctive head is not supported: choose with an even loop".into())
            }
            Some((",", [_, _])) => Err("a rule has one head".into()),
            Some(("not" | r"\+", [_])) => {
                Err("a head cannot be under `not`: `-p` states that `p` is false".into())
            }
            Some(("-->", [_, _])) => Err("grammar rules are not supported".into()),
            Some((name, [_, _])) if test_named(name).is_some() => Err(format!("`{name}` is built in")),
            Some((name @ ("true" | "false" | "fail"), [])) => Err(format!("`{name}` is built in")),
            _ => self.atom(head),
        }
    }

    pub(super) fn atom(&mut self, written: &Term) -> Result<Atom, String> {
        let (classical, atom) = match written.parts() {
            Some(("-", [atom])) => (true, atom),
            _ => (false, written),
        };
        let (name, args) = match atom.parts() {
            Some(("{}", _)) => return Err("braces are not supported".into()),
            Some((":", [_, _])) => {
                return Err("a conditional literal or module (`:`) is not supported".into());
            }
            Some((CONS | ",", [_, _]) | ("-" | "not", [_])) | None => {
                return Err("expected a literal, such as `p(X)`, `-p(X)` or `not p(X)`".into());
            }
            Some(parts) => parts,
        };
        refuse_pools(atom)?;
        let name = if classical { format!("-{name}") } else { name.to_owned() }.into();
        let predicate = self.rules.predicate(&name, args.len());
        self.rules.predicates[predicate].classical |= classical;
        let name = self.rules.predicates[predicate].name.clone();
        Ok(Atom { predicate, term: Term::apply(name, args.iter().map(with_rationals)) })
    }

    fn body(&mut self, body: &Term, scope: &mut Scope, nesting: usize) -> Result<Vec<Literal>, String> {
        let goals = body.operands(",");
        if goals.len() > MAX_LITERALS {
            return Err(format!("a body may have {MAX_LITERALS} literals at most"));
        }
        let mut literals = Vec::new();
        for goal in goals {
            let start = literals.len();
            match goal.parts() {
                Some(("findall", [template, goals, list])) if !self.defined.contains(&("findall", 3)) => {
                    let collect = self.collect(template, goals, scope, nesting)?;
                    let (left, right) = (Term::Var(collect.result), with_rationals(list));
                    let equation = Test { relation: Relation::Unify, left, right, spelling: "=" };
                    literals.extend([Literal::Collect(collect), Literal::Test(true, equation)]);
                }
                Some(("not" | r"\+", [goal])) => literals.extend(self.literal(false, goal)?),
                _ => literals.extend(self.literal(true, goal)?),
            }
            scope.seen.extend(literals[start..].iter().flat_map(Literal::variables));
        }
        Ok(literals)
    }

    /// What nothing before it has is local to a `findall/3`, as in Prolog.
    fn collect(
        &mut self,
        template: &Term,
        goals: &Term,
        scope: &mut Scope,
        nesting: usize,
    ) -> Result<Collect, String> {
        if nesting == MAX_NESTING {
            return Err(format!("findall/3 may be nested {MAX_NESTING} deep at most"));
        }
        let whole = Term::new(",", [with_rationals(template), goals.clone()]);
        let shared: Variables = variables_of(&whole).intersection(&scope.seen).copied().collect();
        let mut renamed = FxHashMap::default();
        let whole = substitute(&whole, &mut |part| match part {
            Term::Var(local) if !shared.contains(local) => {
                Some(Term::Var(*renamed.entry(*local).or_insert_with(|| scope.fresh())))
            }
            _ => None,
        });
        let outer = scope.seen.clone();
        let goals = self.body(&whole.args()[1], scope, nesting + 1)?;
        scope.seen = outer;
        Ok(Collect { template: whole.args()[0].clone(), goals, shared, result: scope.fresh() })
    }

    /// The literal, unless it is simply true.
    fn literal(&mut self, sign: bool, goal: &Term) -> Result<Option<Literal>, String> {
        let Some((name, args)) = goal.parts() else { return self.atom(goal).map(|_| None) };
        if let (Some((positive, relation, spelling)), [left, right]) = (test_named(name), args) {
            let test = Test { relation, left: with_rationals(left), right: with_rationals(right), spelling };
            return Ok(Some(Literal::Test(sign == positive, test)));
        }
        if let ("call", [inner @ (Term::Atom(_) | Term::Compound(_))]) = (name, args)
            && !self.defined.contains(&("call", 1))
        {
            return deeper(|| self.literal(sign, inner));
        }
        let refusal = match (name, args.len()) {
            ("true" | "false" | "fail", 0) if (name == "true") == sign => return Ok(None),
            ("true" | "false" | "fail", 0) => {
                let atom = self.atom(&Term::atom("false"))?;
                self.declared.insert(atom.predicate);
                return Ok(Some(Literal::Atom(true, atom)));
            }
            ("not" | r"\+", 1) => "double negation is not supported: name the inner one with a rule",
            (",", 2) => "`not` takes one literal: name the conjunction with a rule",
            (";" | "|", 2) => "`;` in a body is not supported: write a rule for each case, or `,` for both",
            ("->" | "*->", 2) => "if-then-else is not supported: write a rule for each case",
            ("!", 0) => "the cut has no meaning under stable models",
            key if self.defined.contains(&key) => return Ok(Some(Literal::Atom(sign, self.atom(goal)?))),
            ("write" | "writeq" | "writeln" | "print", 1) | ("nl", 0) if sign => {
                return Ok(Some(Literal::Output(goal.clone())));
            }
            ("findall", 3) => "findall/3 cannot be under `not`: name it with a rule",
            ("forall", 2) => "forall/2 is not supported: name a counterexample with a rule, and deny that",
            ("call", 1..)
            | ("assert" | "asserta" | "assertz" | "retract" | "once", 1)
            | ("bagof" | "setof", 3) => {
                return Err(format!("Prolog's {name}/{} has no meaning under stable models", args.len()));
            }
            _ => return Ok(Some(Literal::Atom(sign, self.atom(goal)?))),
        };
        Err(refusal.to_owned())
    }
}
