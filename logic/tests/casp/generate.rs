//! Families of seeded random programs.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::ground::{Atom, Literal, Name, Rule, tuples};

/// What the programs of a family are made of.
#[derive(Clone, Copy)]
pub struct Family {
    /// Names and arities. In a stratified program, each depends only on itself and those before it.
    pub predicates: &'static [(Name, usize)],
    /// The constants that rules use.
    pub constants: &'static [Name],
    /// Those, and values that stand for all the others, in rising order.
    pub domain: &'static [Name],
    pub tests: &'static [Name],
    pub variables: Variables,
    pub stratified: bool,
}

/// What keeps a rule's variables in bounds.
#[derive(Clone, Copy, PartialEq)]
pub enum Variables {
    /// Each is in a positive atom, as clingo demands.
    Safe,
    /// Nothing, so they range over all terms.
    Free,
    /// Each is compared with a constant, so they range over the rationals.
    Compared,
}

pub fn program(family: &Family, seed: u64) -> Vec<Rule> {
    let mut maker = Maker { family, random: Pcg64::seed_from_u64(seed) };
    let size = family.predicates.len();
    let mut rules: Vec<Rule> =
        (0..maker.random.random_range(size..2 * size + 2)).map(|_| maker.rule()).collect();
    for _ in 0..if family.stratified { 0 } else { maker.random.random_range(0..3) } {
        rules.extend(maker.even_loop());
    }
    rules.shuffle(&mut maker.random);
    if family.variables == Variables::Safe {
        let facts = tuples(1, family.domain).into_iter().map(|value| Some(Atom("d", value)));
        rules.extend(facts.map(|head| Rule { head, body: Vec::new() }));
    }
    rules
}

struct Maker<'a> {
    family: &'a Family,
    random: Pcg64,
}

impl Maker<'_> {
    fn pick(&mut self, names: &[Name]) -> Name {
        names.choose(&mut self.random).unwrap()
    }

    fn term(&mut self) -> Name {
        let names = if self.random.random_bool(0.7) {
            &["X", "X", "X", "Y", "Y", "Z"]
        } else {
            self.family.constants
        };
        self.pick(names)
    }

    fn atom(&mut self, predicate: usize) -> Atom {
        let (name, arity) = self.family.predicates[predicate];
        Atom(name, (0..arity).map(|_| self.term()).collect())
    }

    fn rule(&mut self) -> Rule {
        let Family { predicates, stratified, tests, .. } = *self.family;
        let own = self.random.random_range(0..predicates.len());
        let head = (stratified || self.random.random_bool(0.9)).then(|| self.atom(own));
        let mut body = Vec::new();
        for _ in 0..self.random.random_range(usize::from(head.is_none())..4) {
            let callee = self.random.random_range(0..if stratified { own + 1 } else { predicates.len() });
            let sign = self.random.random_bool(0.6) || stratified && callee == own;
            body.push(Literal::Atom(sign, self.atom(callee)));
        }
        let mut rule = Rule { head, body };
        let variables = rule.variables();
        if !variables.is_empty() && !tests.is_empty() && self.random.random_bool(0.4) {
            // Two free variables that differ could tell a small domain from an infinite one.
            let both = self.family.variables == Variables::Safe && self.random.random_bool(0.5);
            let right = self.pick(if both { &variables } else { self.family.constants });
            let test = Literal::Test(self.pick(&variables), self.pick(tests), right);
            rule.body.push(test);
        }
        self.bounded(rule)
    }

    fn even_loop(&mut self) -> [Rule; 2] {
        let [a, b] = [(); 2].map(|()| self.random.random_range(0..self.family.predicates.len()));
        let (a, b) = (self.atom(a), self.atom(b));
        [(&a, &b), (&b, &a)].map(|(head, other)| {
            self.bounded(Rule { head: Some(head.clone()), body: vec![Literal::Atom(false, other.clone())] })
        })
    }

    fn bounded(&mut self, mut rule: Rule) -> Rule {
        for variable in rule.variables() {
            let binds = |literal: &Literal| matches!(literal, Literal::Atom(true, atom) if atom.1.contains(&variable));
            let bound = match self.family.variables {
                Variables::Safe if !rule.body.iter().any(binds) => {
                    Literal::Atom(true, Atom("d", vec![variable]))
                }
                Variables::Compared => {
                    Literal::Test(variable, self.pick(self.family.tests), self.pick(self.family.constants))
                }
                _ => continue,
            };
            rule.body.push(bound);
        }
        rule.body.shuffle(&mut self.random);
        rule
    }
}
