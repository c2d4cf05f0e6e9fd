//! Seeded random programs. Shortcut rules must not change their answers, and `swipl` must give the same.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::driver::Trial;

/// The programs that share one compilation. Each has names of its own.
const PROGRAMS_PER_TRIAL: usize = 8;
const PREDICATES: usize = 4;

const VARIABLES: &[&str] = &["X", "Y", "Z", "W"];
const CONSTANTS: &[&str] = &["0", "1", "2", "1", "a", "b", "[]", "2.0"];
const NODES: &[&str] = &["a", "b", "c", "d", "e"];

struct Writer {
    generator: Pcg64,
    /// What ends each name of the program in hand.
    suffix: usize,
    text: String,
    goals: Vec<String>,
}

impl Writer {
    fn below(&mut self, limit: usize) -> usize {
        self.generator.random_range(0..limit)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices.choose(&mut self.generator).unwrap()
    }

    fn term(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 8 } else { 11 }) {
            0..=4 => self.pick(VARIABLES).to_owned(),
            5..=7 => self.pick(CONSTANTS).to_owned(),
            8 => format!("f({})", self.term(depth - 1)),
            9 => format!("g({},{})", self.term(depth - 1), self.term(depth - 1)),
            _ => format!("[{}|{}]", self.term(depth - 1), self.term(depth - 1)),
        }
    }

    /// Only one operand can be at fault, since systems differ on which error comes first.
    fn arithmetic(&mut self) -> String {
        let (operand, number) = (self.pick(VARIABLES), self.below(3));
        let sum = format!("{operand} {} {number}", self.pick(&["+", "-", "*", "//", "mod"]));
        let goal = match self.below(2) {
            0 => format!("{} is {sum}", self.term(0)),
            _ => format!("{sum} {} 1", self.pick(&["<", ">", "=<", ">=", "=:=", "=\\="])),
        };
        match self.below(6) {
            0 => format!("atomic({operand}), {goal}"),
            1 | 2 => format!("number({operand}), {goal}"),
            _ => format!("between(0, 2, N{number}), {operand} = N{number}, {goal}"),
        }
    }

    /// A goal that calls only the first `callable` predicates, so that every program ends.
    fn simple_goal(&mut self, callable: usize) -> String {
        let (suffix, variable, a, b) = (self.suffix, self.pick(VARIABLES), self.term(1), self.term(1));
        match self.below(20) {
            0..=5 if callable > 0 => format!("p{}_{suffix}({a}, {b})", self.below(callable)),
            0..=7 => format!("member({variable}, [{},{},{a}])", self.pick(CONSTANTS), self.pick(CONSTANTS)),
            8 | 9 => format!("{variable} = {b}"),
            10 => format!("{a} {} {b}", self.pick(&["\\=", "\\==", "\\==", "=="])),
            11 => format!("{}({variable})", self.pick(&["var", "nonvar", "atomic", "compound"])),
            12 | 13 => self.arithmetic(),
            14 | 15 => "!".to_owned(),
            16 => format!("write({})", self.pick(NODES)),
            17 => format!("{}(d{suffix}({}))", self.pick(&["assertz", "asserta"]), self.pick(CONSTANTS)),
            18 => format!("limit(3, {}(d{suffix}({variable})))", self.pick(&["retract", "call"])),
            _ if self.below(2) == 0 => format!("throw({})", self.pick(&["a", "b"])),
            _ => self.pick(&["true", "fail"]).to_owned(),
        }
    }

    fn goal(&mut self, callable: usize, depth: usize) -> String {
        if depth == 0 || self.below(5) < 3 {
            return self.simple_goal(callable);
        }
        let [a, b, c] = [(); 3].map(|()| self.body(callable, depth - 1));
        match self.below(11) {
            0 | 1 => format!("( {a} ; {b} )"),
            2 | 3 => format!("( {a} -> {b} ; {c} )"),
            4 => format!("( {a} *-> {b} ; {c} )"),
            5 => format!("( {a} -> {b} )"),
            6 => format!("\\+ ( {a} )"),
            7 => format!("findall({}, ( {a} ), {})", self.term(1), self.pick(&["L", "[_|_]", "[Z|_]"])),
            8 => format!("catch(( {a} ), {}, ( {b} ))", self.pick(&["a", "b", "error(_, _)", "_"])),
            9 => format!("forall(( {a} ), ( {b} ))"),
            _ => format!("{}(( {a} ))", self.pick(&["call", "once", "ignore"])),
        }
    }

    fn body(&mut self, callable: usize, depth: usize) -> String {
        (0..=self.below(2 + depth / 2)).map(|_| self.goal(callable, depth)).collect::<Vec<_>>().join(", ")
    }

    /// Some predicates are dynamic, so that their clauses run from the store.
    fn prolog(&mut self) {
        let suffix = self.suffix;
        self.text += &format!(":- dynamic d{suffix}/1.\nd{suffix}(1).\n");
        for predicate in 0..PREDICATES {
            let name = format!("p{predicate}_{suffix}");
            if self.below(5) == 0 {
                self.text += &format!(":- dynamic {name}/2.\n");
            }
            for _ in 0..=self.below(3) {
                let head = format!("{name}({}, {})", self.term(2), self.term(1));
                let body = if self.below(4) == 0 { "true".to_owned() } else { self.body(predicate, 2) };
                self.text += &format!("{head} :- {body}.\n");
            }
            for arguments in
                ["X, Y".to_owned(), "X, X".to_owned(), format!("{}, {}", self.term(2), self.term(1))]
            {
                self.goals.push(format!("{name}({arguments}), acyclic_term(f({arguments}))"));
            }
        }
        self.goals.push(format!("findall(X, d{suffix}(X), L)"));
    }

    /// Any predicate may call any, and the answers are compared as sorted lists, so that a repeated one shows.
    fn datalog(&mut self) {
        let suffix = self.suffix;
        for _ in 0..6 {
            let edge = format!("e{suffix}({}, {}).\n", self.pick(NODES), self.pick(NODES));
            self.text += &edge;
        }
        for predicate in 0..PREDICATES {
            let name = format!("t{predicate}_{suffix}");
            self.text += &format!(":- table {name}/2.\n");
            for _ in 0..=self.below(3) {
                let chain = [&["X", "Y"][..], &["X", "Z", "Y"], &["X", "Z", "W", "Y"]][self.below(3)];
                let links: Vec<_> = chain.windows(2).map(|pair| self.link(pair[0], pair[1])).collect();
                let test = self.pick(&["", "", "", ", X \\== Y", ", X @< Y"]);
                self.text += &format!("{name}(X, Y) :- {}{test}.\n", links.join(", "));
            }
            for arguments in [format!("{}, _Y", self.pick(NODES)), "_X, _X".to_owned(), "_X, _Y".to_owned()] {
                self.goals.push(format!("findall([{arguments}], {name}({arguments}), _All), msort(_All, L)"));
            }
        }
    }

    fn link(&mut self, from: &str, to: &str) -> String {
        let name = if self.below(2) == 0 { "e".to_owned() } else { format!("t{}_", self.below(PREDICATES)) };
        let (from, to) = if self.below(4) == 0 { (to, from) } else { (from, to) };
        format!("{name}{}({from}, {to})", self.suffix)
    }
}

/// `PORTWRIGHT_TRIALS` asks for more than the usual few seeds.
fn compare(add_program: fn(&mut Writer)) {
    let trials = std::env::var("PORTWRIGHT_TRIALS").map_or(3, |count| count.parse().expect("a number"));
    for seed in 0..trials {
        let mut writer = Writer {
            generator: Pcg64::seed_from_u64(seed),
            suffix: 0,
            text: String::new(),
            goals: Vec::new(),
        };
        for suffix in 0..PROGRAMS_PER_TRIAL {
            writer.suffix = suffix;
            add_program(&mut writer);
        }
        let trial = Trial::new(&writer.text, writer.goals);
        let plain = trial.outcomes(false);
        assert!(plain.iter().any(|outcome| outcome.contains(" = ")), "seed {seed} gives no answers");
        trial.compare(&format!("{}with shortcuts, seed {seed}", writer.text), &trial.outcomes(true), &plain);
        if let Some(expected) = trial.peer_outcomes() {
            trial.compare(&format!("{}beside swipl, seed {seed}", writer.text), &plain, &expected);
        }
    }
}

#[test]
fn programs_with_control_and_a_database() {
    compare(Writer::prolog);
}

#[test]
fn tabled_datalog() {
    compare(Writer::datalog);
}
