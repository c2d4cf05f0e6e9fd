//! Which variables range over numbers alone.
//!
//! Places that a variable links are of one sort. A sort is numeric if arithmetic is done on it and no symbol is
//! ever written in it. That is why `X #< 3` and `X #>= 3` together can cover every `X`.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::casp::rules::{Literal, Relation, Rules, is_function};
use crate::term::{Term, Text};

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// The rationals.
    Number,
    /// All terms.
    Any,
}

/// The sorts of the variables of all rules.
#[derive(Debug)]
pub struct Sorts {
    /// For each rule, the place of its variable 0.
    starts: Vec<usize>,
    numeric: Vec<bool>,
}

impl Sorts {
    pub(super) fn new(program: &Rules) -> Self {
        let mut places = Places::default();
        let mut starts = Vec::new();
        for rule in &program.rules {
            places.start = places.add(rule.variables as usize);
            starts.push(places.start);
            rule.head.iter().for_each(|head| places.atom(&head.term));
            rule.body.iter().for_each(|literal| places.literal(literal));
        }
        let mut sorts = UnionFind::<usize>::new(places.count);
        places.links.iter().for_each(|&(a, b)| _ = sorts.union(a, b));
        let sorts = sorts.into_labeling();
        let mut numeric = vec![false; places.count];
        places.calculated.iter().for_each(|&place| numeric[sorts[place]] = true);
        places.symbolic.iter().for_each(|&place| numeric[sorts[place]] = false);
        Self { starts, numeric: sorts.iter().map(|&sort| numeric[sort]).collect() }
    }

    /// The sort of a variable of a rule.
    pub fn of(&self, rule: usize, variable: u64) -> Sort {
        if self.numeric[self.starts[rule] + variable as usize] { Sort::Number } else { Sort::Any }
    }
}

/// Numbers the variables and the arguments of functors, and gathers what is said of them.
#[derive(Default)]
struct Places {
    count: usize,
    /// The place of variable 0 of the rule in hand.
    start: usize,
    /// The place of the first argument, by whether the functor is a predicate, its name and its arity.
    functors: FxHashMap<(bool, Text, usize), usize>,
    links: Vec<(usize, usize)>,
    calculated: Vec<usize>,
    symbolic: Vec<usize>,
}

impl Places {
    fn add(&mut self, count: usize) -> usize {
        self.count += count;
        self.count - count
    }

    fn arguments<'a>(&mut self, term: &'a Term, is_predicate: bool) -> Vec<(&'a Term, usize)> {
        let Term::Compound(compound) = term else { return Vec::new() };
        let key = (is_predicate, compound.name.clone(), compound.args.len());
        let first = self.functors.get(&key).copied().unwrap_or_else(|| self.add(compound.args.len()));
        self.functors.insert(key, first);
        compound.args.iter().zip(first..).collect()
    }

    fn atom(&mut self, atom: &Term) {
        let arguments = self.arguments(atom, true);
        self.put(arguments);
    }

    fn put(&mut self, mut pending: Vec<(&Term, usize)>) {
        while let Some((term, place)) = pending.pop() {
            match (term, term.parts()) {
                (Term::Var(variable), _) => self.links.push((self.start + *variable as usize, place)),
                (Term::Number(_), _) => {}
                (_, Some((name, args))) if is_function(name, args.len()) => {
                    pending.extend(args.iter().map(|arg| (arg, place)));
                }
                _ => {
                    self.symbolic.push(place);
                    pending.extend(self.arguments(term, false));
                }
            }
        }
    }

    fn literal(&mut self, literal: &Literal) {
        match literal {
            Literal::Atom(_, atom) => self.atom(&atom.term),
            Literal::Test(_, test) => {
                if let Relation::Arithmetic(_) | Relation::Compare(_) = test.relation {
                    let start = self.start;
                    self.calculated
                        .extend(literal.variables().iter().map(|variable| start + *variable as usize));
                }
                if !matches!(test.relation, Relation::Arithmetic(_)) {
                    let place = self.add(1);
                    self.put(vec![(&test.left, place), (&test.right, place)]);
                }
            }
            Literal::Collect(collect) => {
                collect.goals.iter().for_each(|goal| self.literal(goal));
                let list = Term::list_onto([collect.template.clone()], Term::Var(collect.result));
                self.put(vec![(&list, self.start + collect.result as usize)]);
            }
            Literal::Output(_) => {}
        }
    }
}
