//! Random programs as text. All are valid, and no expression in them can be misused.

mod rule;
mod strategy;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

const TYPES: &str = "node A(p, q, next) {a: 0}\nnode B(p, q {next: true, s: 1}) {a: 1, t: \"xy\"}\nnode C(p {s: 0})\n\
                     graph keys { k: A {b: 0}; k.p -- k.p {w: 0} }\n";

/// The rules of a program are `r0`, `r1` and so on.
pub const RULES: usize = 4;

pub struct Generator(Pcg64Mcg);

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// Types, a graph, and rules of every shape.
    pub fn rules_and_graph(&mut self, large: bool) -> String {
        let size = if large { 24 + self.below(12) } else { 2 + self.below(6) };
        let rules: String = (0..RULES).map(|index| self.rule(index)).collect();
        format!("{TYPES}{}{rules}", self.graph(size))
    }

    /// A whole program whose rules match often enough to exercise its strategies.
    pub fn program(&mut self) -> String {
        let size = if self.percent(8) { 20 } else { 2 + self.below(4) };
        let rules: String = (0..RULES)
            .map(|index| if self.percent(30) { self.rule(index) } else { self.simple_rule(index) })
            .collect();
        format!("{TYPES}{}{rules}{}", self.graph(size), self.strategies())
    }

    /// A program whose few states are the values of one attribute, so that they meet again and again.
    pub fn automaton(&mut self) -> String {
        let mut text = format!("{TYPES}graph main {{ n: A }}\n");
        for index in 0..RULES {
            let (test, bound, step) = (self.pick(&["<", "!=", ">=", "=="]), self.below(4), 1 + self.below(3));
            text += &format!(
                "rule r{index} {{ x: A {{a: v}}; where v {test} {bound} => x {{a: (v + {step}) % 4}} }}\n"
            );
        }
        text + &self.strategies()
    }

    fn graph(&mut self, size: usize) -> String {
        let types: Vec<_> = (0..size).map(|_| self.pick(&["A", "A", "A", "A", "B", "C"])).collect();
        let mut items = Vec::new();
        for (node, node_type) in types.iter().enumerate() {
            let attrs = self.attrs(&[("a", 50), ("b", 40)], |this| this.below(3).to_string());
            items.push(format!("n{node}: {node_type}{attrs}"));
            if self.percent(40) {
                items.push(format!("n{node}.{} {{s: {}}}", self.pick(ports_of(node_type)), self.below(2)));
            }
        }
        let hub_edges = if size > 16 && self.percent(60) { 22 } else { 0 };
        for edge in 0..hub_edges + size / 2 + self.below(size.min(8) * 2) {
            let mut ends = [self.below(size), self.below(size)]
                .map(|node| format!("n{node}.{}", self.pick(ports_of(types[node]))));
            if edge < hub_edges {
                ends[self.below(2)] = "n0.p".to_owned();
            }
            for _ in 0..self.pick(&[1, 1, 1, 1, 1, 2]) {
                let attrs = self.attrs(&[("w", 50)], |this| this.below(2).to_string());
                items.push(format!("{} {} {}{attrs}", ends[0], self.pick(&["--", "->"]), ends[1]));
            }
        }
        for (keyword, chance) in [("position", 30), ("ban", 15)] {
            if self.percent(chance) {
                let first = self.below(size);
                let nodes: Vec<_> =
                    (first..size).take(1 + self.below(5)).map(|node| format!("n{node}")).collect();
                items.push(format!("{keyword} {}", nodes.join(", ")));
            }
        }
        format!("graph main {{ {} }}\n", items.join("; "))
    }

    /// Some of `keys`, each with its chance, between braces; or nothing.
    fn attrs(&mut self, keys: &[(&str, usize)], mut value: impl FnMut(&mut Self) -> String) -> String {
        let mut attrs = Vec::new();
        for (key, chance) in keys {
            if self.percent(*chance) {
                attrs.push(format!("{key}: {}", value(self)));
            }
        }
        if attrs.is_empty() { String::new() } else { format!(" {{{}}}", attrs.join(", ")) }
    }
}

fn ports_of(node_type: &str) -> &'static [&'static str] {
    match node_type {
        "A" => &["p", "p", "q", "next"],
        "B" => &["p", "p", "q"],
        "C" => &["p"],
        _ => &["p", "p", "p", "p", "q"],
    }
}
