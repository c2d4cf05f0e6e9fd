//! Programs as data, their grounding, and their stable models by brute force.

use std::collections::BTreeSet;
use std::fmt;

/// A variable, which starts with a capital, or a constant.
pub type Name = &'static str;

/// The atoms of a stable model.
pub type Model = BTreeSet<String>;

#[derive(Clone, Debug)]
pub struct Atom(pub Name, pub Vec<Name>);

#[derive(Clone, Debug)]
pub enum Literal {
    Atom(bool, Atom),
    Test(Name, Name, Name),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Option<Atom>,
    pub body: Vec<Literal>,
}

impl fmt::Display for Atom {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.1.is_empty() {
            out.write_str(self.0)
        } else {
            write!(out, "{}({})", self.0, self.1.join(","))
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let literals = self.body.iter().map(|literal| match literal {
            Literal::Atom(sign, atom) => format!("{}{atom}", if *sign { "" } else { "not " }),
            Literal::Test(left, operator, right) => format!("{left} {operator} {right}"),
        });
        let head = self.head.as_ref().map(Atom::to_string).unwrap_or_default();
        let neck = if self.body.is_empty() { "" } else { " :- " };
        writeln!(out, "{head}{neck}{}.", literals.collect::<Vec<_>>().join(", "))
    }
}

pub fn is_variable(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Each way to fill `count` places from `domain`.
pub fn tuples(count: usize, domain: &[Name]) -> Vec<Vec<Name>> {
    (0..count).fold(vec![Vec::new()], |tuples, _| {
        tuples.iter().flat_map(|tuple| domain.iter().map(|value| [&tuple[..], &[*value]].concat())).collect()
    })
}

impl Rule {
    pub fn variables(&self) -> Vec<Name> {
        let in_body = self.body.iter().flat_map(|literal| match literal {
            Literal::Atom(_, atom) => atom.1.clone(),
            Literal::Test(left, _, right) => vec![*left, *right],
        });
        let names = self.head.iter().flat_map(|head| head.1.clone()).chain(in_body);
        names.filter(|name| is_variable(name)).collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// A ground rule, with a bit for each atom. A constraint has no bit in its head.
struct Bits {
    head: u64,
    positive: u64,
    negative: u64,
}

/// All stable models, with variables ranging over `domain`, which is in rising order.
pub fn stable_models(rules: &[Rule], domain: &[Name]) -> Vec<Model> {
    let (atoms, rules) = ground(rules, domain);
    let heads = rules.iter().fold(0, |all, rule| all | rule.head);
    let guessed = rules.iter().fold(0, |all, rule| all | rule.negative) & heads;
    let least_model = |guess: u64| {
        let mut model = 0;
        loop {
            let firing =
                rules.iter().filter(|rule| rule.negative & guess == 0 && rule.positive & !model == 0);
            let next = firing.fold(model, |model, rule| model | rule.head);
            if next == std::mem::replace(&mut model, next) {
                return model;
            }
        }
    };
    let breaks =
        |model: u64, rule: &Bits| rule.head == 0 && rule.positive & !model == 0 && rule.negative & model == 0;
    let subsets =
        std::iter::successors(Some(guessed), |guess| guess.checked_sub(1).map(|less| less & guessed));
    let stable =
        subsets.filter_map(|guess| Some(least_model(guess)).filter(|model| model & guessed == guess));
    let named = |model: u64| {
        (0..atoms.len()).filter(|bit| model >> bit & 1 == 1).map(|bit| atoms[bit].clone()).collect()
    };
    let consistent = |model: &Model| !model.iter().any(|atom| model.contains(&format!("-{atom}")));
    stable
        .filter(|&model| !rules.iter().any(|rule| breaks(model, rule)))
        .map(named)
        .filter(consistent)
        .collect()
}

fn ground(rules: &[Rule], domain: &[Name]) -> (Vec<String>, Vec<Bits>) {
    let (mut atoms, mut ground) = (Vec::<String>::new(), Vec::new());
    for rule in rules {
        let variables = rule.variables();
        for values in tuples(variables.len(), domain) {
            let value =
                |name: &Name| variables.iter().position(|it| it == name).map_or(*name, |place| values[place]);
            let rank = |name: &Name| domain.iter().position(|it| *it == value(name)).unwrap();
            let mut bit = |atom: &Atom| {
                let text = Atom(atom.0, atom.1.iter().map(value).collect()).to_string();
                if !atoms.contains(&text) {
                    atoms.push(text.clone());
                }
                1 << atoms.iter().position(|it| *it == text).unwrap()
            };
            let mut bits = Bits { head: rule.head.as_ref().map_or(0, &mut bit), positive: 0, negative: 0 };
            let mut tests_hold = true;
            for literal in &rule.body {
                match literal {
                    Literal::Atom(true, atom) => bits.positive |= bit(atom),
                    Literal::Atom(false, atom) => bits.negative |= bit(atom),
                    Literal::Test(left, operator, right) => {
                        tests_hold &= compare(rank(left), operator, rank(right))
                    }
                }
            }
            ground.extend(tests_hold.then_some(bits));
        }
    }
    (atoms, ground)
}

fn compare(left: usize, operator: &str, right: usize) -> bool {
    match operator.trim_start_matches('#') {
        "=" => left == right,
        r"\=" | "<>" => left != right,
        "<" => left < right,
        ">" => left > right,
        "=<" => left <= right,
        ">=" => left >= right,
        _ => panic!("no test is written {operator}"),
    }
}
