//! Terms, literals and constraints as users write them.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::read::operators;
use super::rules::{Literal, Origin, Rules, substitute};
use crate::syntax::{Style, variable_name, write};
use crate::term::{Number, Term};

/// Each test with the one that holds of numbers just when it does not.
const OPPOSITES: [(&str, &str); 9] = [
    ("=", r"\="),
    ("=:=", r"=\="),
    ("#=", "#<>"),
    ("#<", "#>="),
    ("#>", "#=<"),
    ("<", ">="),
    (">", "=<"),
    ("@<", "@>="),
    ("@>", "@=<"),
];

/// `term` with each rational as a quotient, so that it prints as `7/2`.
pub fn with_fractions(term: &Term) -> Term {
    if !term.subterms().any(|part| matches!(part, Term::Number(Number::Ratio(_)))) {
        return term.clone();
    }
    substitute(term, &mut |part| {
        let Term::Number(Number::Ratio(ratio)) = part else { return None };
        let (above, below) = (ratio.numerator().clone(), ratio.denominator().clone().into());
        Some(Term::new("/", [above, below].map(|whole| Term::Number(Number::integer(whole)))))
    })
}

/// Writes terms, and names their variables as it meets them.
#[derive(Clone, Debug)]
pub struct Notation<'a> {
    program: &'a Rules,
    names: FxHashMap<u64, String>,
    taken: FxHashSet<String>,
    next: u64,
}

impl<'a> Notation<'a> {
    /// Starts with some variables named. Of two names for one, the first counts.
    pub fn new(program: &'a Rules, names: &[(String, u64)]) -> Self {
        let taken = names.iter().map(|(name, _)| name.clone()).collect();
        let names = names.iter().rev().map(|(name, variable)| (*variable, name.clone())).collect();
        Self { program, names, taken, next: 0 }
    }

    /// The names given so far.
    pub fn names(&self) -> Vec<(String, u64)> {
        self.names.iter().map(|(variable, name)| (name.clone(), *variable)).collect()
    }

    fn name(&mut self, variable: u64) -> String {
        let new_name = || loop {
            let name = variable_name(self.next);
            self.next += 1;
            if !self.taken.contains(&name) {
                return name;
            }
        };
        self.names.entry(variable).or_insert_with(new_name).clone()
    }

    fn styled(&mut self, term: &Term, style: Style) -> String {
        let names: Vec<_> = term.variables().map(|variable| (self.name(variable), variable)).collect();
        write(&with_fractions(term), operators(), &Style { names: &names, numbervars: false, ..style })
    }

    /// As `writeq/1` prints it, but with `7/2` for a rational.
    pub fn term(&mut self, term: &Term) -> String {
        self.styled(term, Style::WRITEQ)
    }

    /// The same without quotes, for a sentence.
    pub fn words(&mut self, term: &Term) -> String {
        self.styled(term, Style::WRITE)
    }

    pub fn atom(&mut self, atom: &Term) -> String {
        let program = self.program;
        match program.predicate_of(atom).map(|predicate| &program.predicates[predicate]) {
            Some(predicate) if predicate.origin == Origin::Part => {
                let rule = &program.rules[predicate.rules[0]];
                format!("({})", Self::new(program, &rule.names).body(&rule.body))
            }
            Some(predicate) if !predicate.classical => self.term(atom),
            _ => match atom.parts().and_then(|(name, _)| name.strip_prefix('-')) {
                Some(name) => format!("-{}", self.term(&Term::new(name, atom.args().iter().cloned()))),
                None => self.term(atom),
            },
        }
    }

    pub fn signed(&mut self, sign: bool, atom: &Term) -> String {
        if sign { self.atom(atom) } else { format!("not {}", self.atom(atom)) }
    }

    /// A test that has this sign.
    pub fn test(&mut self, sign: bool, test: &Term) -> String {
        let Some((operator, [left, right])) = test.parts() else { return self.term(test) };
        let on_symbols = [left, right].iter().any(|side| matches!(side, Term::Atom(_) | Term::Str(_)));
        let mut both_ways = OPPOSITES.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).chain([("is", r"=\=")]);
        let opposite = both_ways.find(|pair| pair.0 == operator && (operator == "=" || !on_symbols));
        let [left, right] =
            [left, right].map(|side| self.styled(side, Style { priority: 699, ..Style::WRITEQ }));
        match (sign, opposite) {
            (true, _) => format!("{left} {operator} {right}"),
            (false, Some((_, opposite))) => format!("{left} {opposite} {right}"),
            (false, None) => format!("not {left} {operator} {right}"),
        }
    }

    /// A literal of a rule, or its complement.
    pub fn literal(&mut self, affirmed: bool, literal: &Literal) -> String {
        match literal {
            Literal::Atom(sign, atom) => self.signed(*sign == affirmed, &atom.term),
            Literal::Test(sign, test) => self.test(*sign == affirmed, &test.shown()),
            Literal::Collect(collect) => {
                let (template, goals) = (self.term(&collect.template), self.body(&collect.goals));
                format!("findall({template}, ({goals}), {})", self.name(collect.result))
            }
            Literal::Output(goal) => self.term(goal),
        }
    }

    pub fn body(&mut self, body: &[Literal]) -> String {
        body.iter().map(|literal| self.literal(true, literal)).collect::<Vec<_>>().join(", ")
    }

    /// The constraints that `constraints_on/2` gives, as goals of the user's language.
    pub fn constraints(&mut self, constraints: &Term) -> Vec<Term> {
        let constraints = constraints.list_items().0;
        let linear = constraints.iter().filter(|it| matches!(it.parts(), Some(("linear", _))));
        let evident: FxHashSet<u64> = linear.flat_map(|it| it.variables()).collect();
        let goals = constraints.into_iter().filter_map(|constraint| {
            let goal = match constraint.parts()? {
                ("sort", [sort, Term::Var(variable)]) if !evident.contains(variable) => {
                    let number = Term::new("number", [Term::Var(*variable)]);
                    if sort.as_atom() == Some("number") { number } else { Term::new("not", [number]) }
                }
                ("linear", [relation]) => {
                    Term::new(&format!("#{}", relation.parts()?.0), relation.args().to_vec())
                }
                ("differ", [lefts, rights, locals]) => self.difference(lefts, rights, locals),
                _ => return None,
            };
            Some((self.term(&goal), with_fractions(&goal)))
        });
        goals.collect::<IndexMap<_, _>>().into_values().collect()
    }

    /// A variable that may be anything is `_`, with a number if it comes twice.
    fn difference(&mut self, lefts: &Term, rights: &Term, locals: &Term) -> Term {
        for (number, local) in locals.variables().enumerate() {
            let repeated = rights.variables().filter(|variable| *variable == local).count() > 1;
            self.names.insert(local, if repeated { format!("_{}", number + 1) } else { "_".to_owned() });
        }
        let mut sides = [lefts, rights].map(|side| match side.list_items().0[..] {
            [only] => only.clone(),
            _ => side.clone(),
        });
        if matches!(sides, [Term::Var(a), Term::Var(b)] if self.name(a) > self.name(b)) {
            sides.reverse();
        }
        Term::new(r"\=", sides)
    }
}
