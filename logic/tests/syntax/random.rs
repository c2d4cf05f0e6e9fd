//! Seeded terms, expressions and texts.

use portwright_logic::arithmetic::Function;
use portwright_logic::term::{Number, Term};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::read;

const NAMES: &[&str] = &[
    "a", "f", "foo", "A", "a b", "", "é", "→", "it's", "\n", "\\", "-", "-", "+", "*", "^", "**", "=", ":-",
    "-->", ",", ",", ";", "|", "->", "\\+", "mod", "is", "dynamic", ":", "$", "@", "!", "{}", "/*", "..",
];
const NUMBERS: &str = "[0, 1, -1, 2, 3, -7, 10, 63, 64, 9223372036854775807, -9223372036854775808, 9007199254740993,
    123456789012345678901234567890, -18446744073709551616, 1r3, -7r2, 0.0, -0.0, 0.5, -2.5, 1.0, 3.0, 0.1, 1.0e20, 1.0e-7]";

pub struct Random {
    generator: Pcg64,
    numbers: Vec<Term>,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        let numbers = read(NUMBERS).list_items().0.into_iter().cloned().collect();
        Self { generator: Pcg64::seed_from_u64(seed), numbers }
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.generator.random_range(0..limit)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices.choose(&mut self.generator).unwrap().clone()
    }

    pub fn text(&mut self, pieces: &[&str], most: usize) -> String {
        (0..self.below(most + 1)).map(|_| self.pick(pieces)).collect()
    }

    fn number(&mut self) -> Term {
        self.numbers.choose(&mut self.generator).unwrap().clone()
    }

    /// A ground term, rich in operators.
    pub fn term(&mut self, depth: usize) -> Term {
        let (name, float) = (self.pick(NAMES), f64::from_bits(self.generator.random()));
        let shape = self.below(if depth == 0 { 6 } else { 20 });
        let mut terms = |count| (0..count).map(|_| self.term(depth - 1)).collect::<Vec<_>>();
        match shape {
            0..=2 => Term::atom(name),
            3 => self.number(),
            4 if float.is_finite() => Term::Number(Number::Float(float)),
            4 | 5 => Term::string(name),
            6..=10 => Term::new(name, terms(1)),
            11..=17 => Term::new(name, terms(2)),
            18 => Term::list(terms(2)),
            _ => Term::list_onto(terms(1), terms(1).remove(0)),
        }
    }

    pub fn expression(&mut self, functions: &[(&str, usize)], depth: usize) -> Term {
        if depth == 0 {
            return self.number();
        }
        let (name, arity) = self.pick(functions);
        assert!(Function::find(name, arity).is_some());
        let args = (0..arity).map(|_| {
            let depth = self.below(depth);
            self.expression(functions, depth)
        });
        Term::new(name, args.collect::<Vec<_>>())
    }
}
