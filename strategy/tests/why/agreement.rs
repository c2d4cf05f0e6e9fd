//! Explanations against the matcher, on random graphs and rules.

use std::collections::BTreeSet;

use portwright_rules::why::{Certainty, Explanation, ObstacleKind};
use portwright_rules::{Chance, Fault, Interrupt, Matcher, RuleId};

use crate::Case;

/// Writes random graphs and rules.
struct Writer(Chance);

impl Writer {
    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.0.index(options.len())]
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.0.index(odds) == 0
    }

    fn port(&mut self, prefix: &str, types: &[&str], variables: bool) -> String {
        let node = self.0.index(types.len());
        let port = match types[node] {
            _ if variables && self.one_in(5) => self.pick(&["$i", "$j"]),
            "C" => "r",
            _ => self.pick(&["p", "p", "q"]),
        };
        format!("{prefix}{node}.{port}")
    }

    fn edge(&mut self, prefix: &str, types: &[&str], variables: bool) -> String {
        let (tail, head) = (self.port(prefix, types, variables), self.port(prefix, types, variables));
        format!("{tail} {} {head} {}", self.pick(&["--", "->"]), self.pick(&["", "", "", "{w: 1}"]))
    }

    fn graph(&mut self) -> String {
        let types: Vec<_> =
            (0..=self.0.index(6)).map(|_| self.pick(&["A", "A", "A", "B", "B", "C"])).collect();
        let mut items = Vec::new();
        for (node, node_type) in types.iter().enumerate() {
            items.push(format!(
                "n{node}: {node_type} {}",
                self.pick(&["", "{k: 0}", "{k: 1}", "{k: 1}", "{k: 2}"])
            ));
        }
        items.extend((0..self.0.index(10)).map(|_| self.edge("n", &types, false)));
        let node = self.0.index(types.len());
        items.push(
            self.pick(&["", "", "", "position none", "position #", "ban #"])
                .replace('#', &format!("n{node}")),
        );
        items.join("\n")
    }

    fn rule(&mut self) -> String {
        let types: Vec<_> =
            (0..=self.0.index(3)).map(|_| self.pick(&["A", "A", "B", "C", "_", "$T", "$T"])).collect();
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for (node, node_type) in types.iter().enumerate() {
            left.push(format!(
                "x{node}: {node_type} {}",
                self.pick(&["", "", "", "{k: 1}", "{k: v}", "{k: v}"])
            ));
            if !self.one_in(5) {
                right.push(format!("x{node}"));
            }
        }
        left.extend((0..self.0.index(4)).map(|_| self.edge("x", &types, true)));
        let demands = [
            "closed #",
            "# {on: 1}",
            "anchor x0",
            "where v > 0 and degree(#) < 2",
            "where 2 / v == 1",
            "x0 {k: v + 1}",
            "unless { z: A; # -- z.p }",
            "unless { z: B {k: 1} }",
            "unless { # -> # }",
        ];
        for _ in 0..self.0.index(3) {
            left.push(self.pick(&demands).replace('#', &self.port("x", &types, true)));
        }
        right.extend((0..self.0.index(3)).map(|_| format!("drop {}", self.port("x", &types, true))));
        format!("{}\n=>\n{}", left.join("\n"), right.join("\n"))
    }
}

fn count_matches(case: &mut Case) -> Result<usize, Fault> {
    let mut count = 0;
    let mut matcher = Matcher::new(case.program.rules().clone(), &mut case.graph, Interrupt::default());
    matcher.for_each(RuleId(0), &mut case.graph, &mut Chance::new(0), |_, _, _| {
        count += 1;
        true
    })?;
    Ok(count)
}

#[test]
fn a_miss_is_reported_exactly_when_the_matcher_finds_no_match() {
    let (mut matching, mut kinds) = (0, BTreeSet::new());
    for seed in 0..6000 {
        let mut writer = Writer(Chance::new(seed));
        let (graph, rule) = (writer.graph(), writer.rule());
        let Ok(mut case) = Case::checked(&graph, &rule) else { continue };
        let (explanation, counted) = (case.explain(), count_matches(&mut case));
        let context = format!("seed {seed}\n{graph}\n\n{rule}\n\n{explanation:#?}\nthe matcher: {counted:?}");
        match explanation {
            Explanation::Matches(matches) => {
                matching += 1;
                assert!(matches.counted_all && matches.count > 0, "{context}");
                assert_eq!(counted.ok(), matches.notes.is_empty().then_some(matches.count), "{context}");
            }
            Explanation::Miss(miss) => {
                assert!(!miss.obstacles.is_empty() && miss.certainty == Certainty::Nearest, "{context}");
                let only_faults = miss.obstacles.iter().all(|it| it.kind == ObstacleKind::FaultyCondition);
                assert_eq!(counted.ok(), (!only_faults).then_some(0), "{context}");
                kinds.extend(miss.obstacles.iter().map(|obstacle| obstacle.kind));
            }
        }
    }
    assert!(matching > 200, "only {matching} rules matched");
    assert_eq!(kinds.len(), ObstacleKind::Banned as usize + 1, "only {kinds:?} came up");
}
