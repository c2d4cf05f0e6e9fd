//! A program as it was read: predicates, and rules made of literals.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use portwright_rules::Span;
use rustc_hash::FxBuildHasher;

use crate::syntax::quote_atom;
use crate::term::{Term, Text};

/// The numbers of some variables of one rule.
pub type Variables = BTreeSet<u64>;

/// What stands before an abducible's name in that of the other half of its even loop.
pub const UNASSUMED: &str = "$unassumed ";

/// The functions of arithmetic. Any other term is a symbol.
const FUNCTIONS: [&[&str]; 2] = [
    &[
        "-",
        "+",
        "abs",
        "sign",
        "truncate",
        "integer",
        "float",
        "floor",
        "ceiling",
        "round",
        "sqrt",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "exp",
        "log",
        "numerator",
        "denominator",
    ],
    &["+", "-", "*", "/", "//", "mod", "rem", "div", "rdiv", "min", "max", "**", "^", "gcd", ">>", "<<"],
];

/// Whether arithmetic gives this functor a meaning.
pub fn is_function(name: &str, arity: usize) -> bool {
    FUNCTIONS.get(arity.wrapping_sub(1)).is_some_and(|names| names.contains(&name))
}

/// The variables of a term.
pub fn variables_of(term: &Term) -> Variables {
    term.variables().collect()
}

/// Whether all variables of `term` are among `known`.
pub fn is_known(term: &Term, known: &Variables) -> bool {
    term.variables().all(|variable| known.contains(&variable))
}

/// `term` with each part that `replace` answers for replaced, from the outside in.
pub fn substitute(term: &Term, replace: &mut impl FnMut(&Term) -> Option<Term>) -> Term {
    replace(term).unwrap_or_else(|| match term {
        Term::Compound(compound) => crate::term::deeper(|| {
            Term::apply(compound.name.clone(), compound.args.iter().map(|arg| substitute(arg, replace)))
        }),
        _ => term.clone(),
    })
}

/// A predicate. The name of a classically negated one starts with its `-`.
#[derive(Clone, Debug, Default)]
pub struct Predicate {
    pub name: Text,
    pub arity: usize,
    /// Its rules, as indices of [`Rules::rules`].
    pub rules: Vec<usize>,
    /// It is `-p` for some `p`.
    pub classical: bool,
    pub origin: Origin,
}

/// Who wrote a predicate. Answers show only the user's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    User,
    /// It is the other half of the even loop that an abducible stands for.
    Abducible,
    /// Its one rule is a part of another rule's body.
    Part,
}

impl Predicate {
    /// Its name as the user writes it.
    pub fn spelling(&self) -> String {
        if self.classical { format!("-{}", quote_atom(&self.name[1..])) } else { quote_atom(&self.name) }
    }

    /// `name/arity`
    pub fn indicator(&self) -> String {
        format!("{}/{}", self.spelling(), self.arity)
    }
}

/// A predicate applied to arguments.
#[derive(Clone, Debug, PartialEq)]
pub struct Atom {
    /// An index of [`Rules::predicates`].
    pub predicate: usize,
    pub term: Term,
}

/// How two terms are related. An operator is one of `= =\= < =< > >=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// They unify.
    Unify,
    /// Their values are so related.
    Arithmetic(&'static str),
    /// The same, and two symbols are compared in the standard order.
    Compare(&'static str),
    /// They are so related in the standard order.
    Order(&'static str),
}

/// A built-in relation.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub relation: Relation,
    pub left: Term,
    pub right: Term,
    /// The operator that justifications show.
    pub spelling: &'static str,
}

impl Test {
    /// The test as justifications show it.
    pub fn shown(&self) -> Term {
        Term::new(self.spelling, [self.left.clone(), self.right.clone()])
    }
}

/// A call of `findall/3`, whose result is a variable that nothing before it has.
#[derive(Clone, Debug, PartialEq)]
pub struct Collect {
    pub template: Term,
    pub goals: Vec<Literal>,
    /// The variables that it has from the rest of the rule.
    pub shared: Variables,
    pub result: u64,
}

/// A part of a body. The sign is `false` under `not`.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Atom(bool, Atom),
    Test(bool, Test),
    Collect(Collect),
    /// A goal that prints, and is true.
    Output(Term),
}

impl Literal {
    /// The variables that it may share with the rest of its rule.
    pub fn variables(&self) -> Variables {
        match self {
            Self::Atom(_, atom) => variables_of(&atom.term),
            Self::Test(_, test) => test.left.variables().chain(test.right.variables()).collect(),
            Self::Collect(collect) => collect.shared.iter().copied().chain([collect.result]).collect(),
            Self::Output(_) => Variables::new(),
        }
    }

    /// Its atoms with their signs, be they inside `findall/3`.
    pub fn atoms(&self) -> Vec<(bool, &Atom)> {
        match self {
            Self::Atom(sign, atom) => vec![(*sign, atom)],
            Self::Collect(collect) => collect.goals.iter().flat_map(Self::atoms).collect(),
            Self::Test(..) | Self::Output(_) => Vec::new(),
        }
    }
}

/// A rule. Constraints and the query have no head.
#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Option<Atom>,
    pub body: Vec<Literal>,
    /// Its variables are numbered below this.
    pub variables: u64,
    pub names: Vec<(String, u64)>,
    pub span: Span,
}

/// The predicates of a program, by name and arity.
pub type Predicates = IndexMap<(Text, usize), Predicate, FxBuildHasher>;

/// What `#pred` says of the literals that match a pattern.
#[derive(Clone, Debug)]
pub struct Wording {
    pub sign: bool,
    pub pattern: Term,
    pub names: Vec<(String, u64)>,
    pub template: String,
}

/// A whole program.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub predicates: Predicates,
    /// The rules, the constraints and the query.
    pub rules: Vec<Rule>,
    pub constraints: Vec<usize>,
    pub query: Option<usize>,
    /// The signed predicates that `#show` names, if there is a `#show`.
    pub shown: Option<Vec<(bool, usize)>>,
    pub wordings: Vec<Wording>,
}

impl Rules {
    /// Adds a rule to its predicate, or to the constraints.
    pub fn add(&mut self, rule: Rule) {
        match &rule.head {
            Some(head) => self.predicates[head.predicate].rules.push(self.rules.len()),
            None => self.constraints.push(self.rules.len()),
        }
        self.rules.push(rule);
    }

    /// The index of a predicate, which is added if it is new.
    pub fn predicate(&mut self, name: &Text, arity: usize) -> usize {
        let entry = self.predicates.entry((name.clone(), arity));
        let index = entry.index();
        entry.or_insert_with(|| Predicate { name: name.clone(), arity, ..Predicate::default() });
        index
    }

    /// The index of the predicate of an atom.
    pub fn predicate_of(&self, atom: &Term) -> Option<usize> {
        let key = match atom {
            Term::Atom(name) => (name.clone(), 0),
            Term::Compound(compound) => (compound.name.clone(), compound.args.len()),
            _ => return None,
        };
        self.predicates.get_index_of(&key)
    }

    /// The rules of a predicate, each with its head.
    pub fn rules_of(&self, predicate: usize) -> impl Iterator<Item = (&Atom, &Rule)> {
        let rules = self.predicates[predicate].rules.iter().map(|&index| &self.rules[index]);
        rules.filter_map(|rule| Some((rule.head.as_ref()?, rule)))
    }
}
