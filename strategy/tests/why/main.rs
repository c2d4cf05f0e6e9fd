//! Tests of explaining why a rule does or does not match.

mod agreement;
mod matches;
mod nearest;
mod obstacles;

use portwright_graphs::Graph;
use portwright_rules::why::{Binding, Explanation, Matches, Miss, explain};
use portwright_rules::{Interrupt, RuleId};
use portwright_strategy::Program;
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::parse_model;

/// A graph and one rule over the types `A(p, q)`, `B(p, q)`, `C(r)` and `D()`.
struct Case {
    sources: Sources,
    program: Program,
    graph: Graph,
}

impl Case {
    fn new(graph: &str, rule: &str) -> Self {
        Self::checked(graph, rule).unwrap_or_else(|errors| panic!("{errors}"))
    }

    fn checked(graph: &str, rule: &str) -> Result<Self, String> {
        let types = "node A(p, q)\nnode B(p, q)\nnode C(r)\nnode D()";
        let mut sources = Sources::new();
        let file = sources.add("m.pw", format!("{types}\ngraph main {{ {graph} }}\nrule r {{ {rule} }}"));
        let (model, mut report) = parse_model(&sources, file);
        assert!(report.is_empty(), "{}", sources.render(&report, false));
        let compiled = Program::compile(&model, &mut report).ok_or_else(|| sources.render(&report, false))?;
        let graph = compiled.graphs.into_values().next().unwrap();
        Ok(Self { sources, program: compiled.program, graph })
    }

    fn explain(&self) -> Explanation {
        explain(self.program.rules(), RuleId(0), &self.graph, &Interrupt::default()).unwrap()
    }

    #[track_caller]
    fn miss(&self) -> Miss {
        match self.explain() {
            Explanation::Miss(miss) => miss,
            other => panic!("expected a miss, not {other:?}"),
        }
    }

    #[track_caller]
    fn matches(&self) -> Matches {
        match self.explain() {
            Explanation::Matches(matches) => matches,
            other => panic!("expected matches, not {other:?}"),
        }
    }

    /// Bindings as `x=a y=b`.
    fn show(&self, bindings: &[Binding]) -> String {
        let show = |binding: &Binding| format!("{}={}", binding.name, self.graph.names().get(binding.node));
        bindings.iter().map(show).collect::<Vec<_>>().join(" ")
    }
}

/// The items that `item` makes of each number below `count`.
fn items(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join("; ")
}
