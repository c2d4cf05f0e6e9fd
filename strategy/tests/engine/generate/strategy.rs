//! Random strategies and focuses.

use super::{Generator, RULES};

impl Generator {
    /// `main`, and the strategies `s0` and `s1` that it may call and that may call each other.
    pub(super) fn strategies(&mut self) -> String {
        let mut text = format!("focus f = {}\n", self.focus(1).replace("(f)", "CrtPos"));
        for name in ["s0", "s1"] {
            let (step, other) = (self.strategy(0), self.strategy(1));
            let body = match self.below(8) {
                0 => format!("({step}; {name}) orelse {other}"),
                1 => format!("{other} | ({step}; {name})"),
                2 => format!("({step}; {name}) | {other}"),
                3 => format!("try({step}; {name}; {other})"),
                4 => format!("if({step}; {name})then({other})else({})", self.strategy(0)),
                _ => self.strategy(2),
            };
            text += &format!("strategy {name} = {body}\n");
        }
        // Branches that meet again before the rest runs are what the memo has to get right.
        let prefix = self.pick(&["", "", "(r0 | r1 | Id); ", "(r0 | r1 | Id); (r0 | r1 | Id); "]);
        let depth = 2 + self.below(3);
        text + &format!("strategy main = {prefix}{}\n", self.strategy(depth))
    }

    fn strategy(&mut self, depth: usize) -> String {
        if depth == 0 {
            return match self.below(28) {
                0 => self.pick(&["Id", "Fail"]).to_owned(),
                1..=3 => self.pick(&["s0", "s1"]).to_owned(),
                4 | 5 => format!("setPos({})", self.focus(2)),
                6 => format!("setBan({})", self.focus(2)),
                7 => format!("isEmpty({})", self.focus(2)),
                8 => format!("({} {} {})", self.focus(1), self.pick(&["=", "!=", "[subSet]"]), self.focus(1)),
                9 | 10 => self.parallel(2),
                11 => format!("{}({})", self.pick(&["one", "all", "match"]), self.parallel(1)),
                _ => self.parallel(0),
            };
        }
        let [s, t, u] = [0, self.below(depth), self.below(depth)].map(|less| self.strategy(depth - 1 - less));
        let (s, t) = if self.percent(50) { (s, t) } else { (t, s) };
        let bound = self.pick(&["", "", "", "max(2)", "(1)", "max(3)", "max(0)"]);
        match self.below(24) {
            0..=3 => format!("({s}; {t})"),
            4 => format!("({s}; {t}; {u})"),
            5..=7 => format!("({s} | {t})"),
            8 | 9 => format!("({s} orelse {t})"),
            10 => format!("({s} orelse {t} orelse {u})"),
            11 | 12 => format!("try({s})"),
            13 => format!("not({s})"),
            14 => format!("first({s})"),
            15 => format!("if({s})then({t})"),
            16 => format!("if({s})then({t})else({u})"),
            17 | 18 => format!("while({s})do({t}){bound}"),
            19..=21 => format!("repeat({s}){bound}"),
            22 => format!("for({})do({s})", self.below(4)),
            _ => format!("ppick({s}, 0, {t}, 1)"),
        }
    }

    fn parallel(&mut self, depth: usize) -> String {
        match self.below(20) {
            0..=12 if depth > 0 => {
                format!(
                    "({} {} {})",
                    self.parallel(depth - 1),
                    self.pick(&["||", "|||"]),
                    self.parallel(depth - 1)
                )
            }
            13 => self.pick(&["Id", "Fail"]).to_owned(),
            _ => format!("r{}", self.below(RULES)),
        }
    }

    pub fn focus(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self
                .pick(&["CrtGraph", "CrtGraph", "CrtPos", "CrtPos", "CrtBan", "Empty", "(f)"])
                .to_owned();
        }
        let [f, g] = [depth - 1, self.below(depth)].map(|depth| self.focus(depth));
        let on_nodes = self.pick(&[
            "a == 0",
            "a >= 1",
            "b != 1",
            "not (b == 1)",
            "a == 1 or b == 1",
            "type == \"A\"",
            "type != \"B\" and a < 2",
            "interface",
            "Arity >= 2",
            "t =~ \"y\"",
        ]);
        let filter = match self.below(4) {
            0 => format!("node, {on_nodes}"),
            1 => format!("port, {}", self.pick(&["s == 1", "s != 1", "Arity == 1"])),
            2 => format!("edge, {}", self.pick(&["w == 1", "w < 1"])),
            _ => self.pick(&["node", "port", "edge"]).to_owned(),
        };
        match self.below(12) {
            0..=2 => format!("Property({on_nodes}, {f})"),
            3 => format!("property({f}, {filter})"),
            4 | 5 => format!("{}({f}, {filter})", self.pick(&["ngb", "ngbIn", "ngbOut"])),
            6..=8 => format!(
                "{}({f})",
                self.pick(&["AllSuc", "AllSuc", "NextSuc", "NextSuc", "all", "one", "OneSuc"])
            ),
            _ => format!("({f} {} {g})", self.pick(&["+", "&", "\\"])),
        }
    }
}
