//! Stored derivation trees.

use portwright_formats::trace::TraceReader;
use portwright_rules::Interrupt;
use portwright_strategy::derivation::{Outcome, StateId, StepKind, Tree};
use portwright_strategy::source::Sources;

use super::maker::Maker;
use super::{LABELS, replayed};

/// A rule that turns an A into a B, and a graph with two As.
fn started() -> (Maker, usize) {
    let mut made = Maker::new(&[LABELS]);
    let rule = made.rule("r", "a:A(p)", "b:B(p)", "a.p~b.p");
    made.state("G0", "x:A(p) y:A(p) x.p>y.p");
    (made, rule)
}

fn tree(made: &Maker) -> Tree {
    let trace = made.import().trace(&Interrupt::default()).unwrap().unwrap();
    TraceReader::new("trace", trace.as_bytes())
        .unwrap()
        .into_tree(&Interrupt::default())
        .unwrap()
        .unwrap()
        .tree
}

#[test]
fn branches_failures_and_results_carry_over() {
    let (mut made, rule) = started();
    made.step("G0", rule, "G1", "u:B(p) y u.p>y.p");
    made.step("G0", rule, "G2", "x v:B(p) x.p>v.p");
    made.step("G1", rule, "G3", "u w:B(p) u.p>w.p");
    made.tree_node("failure");
    made.link("G3", "failure", 0, rule);
    made.link("G0", "G2", 1, 0);
    assert_eq!(made.import().document(Sources::new()).unwrap().recorded_steps, 3);
    assert_eq!(replayed(&made.import()), (3, 3));
    let tree = tree(&made);
    assert_eq!(tree.children(StateId(0)), [StateId(1), StateId(3)]);
    assert!(matches!(tree.outcomes(StateId(2)).next(), Some(Outcome::Failure(_))));
    assert_eq!(tree.outcomes(StateId(3)).next(), Some(&Outcome::Success));
}

#[test]
fn position_and_ban_follow_the_stored_ones_and_never_bar_a_step() {
    let (mut made, rule) = started();
    for (from, name, kind, set) in [("G0", "G1", 2, "P"), ("G1", "G2", 3, "Q0")] {
        let state = made.state(name, "x y x.p>y.p");
        made.link(from, name, kind, 0);
        made.property(state, set, "bool", "false");
        made.set(set, "x", "true");
    }
    made.state("G3", "x y x.p>y.p");
    made.link("G2", "G3", 4, 0);
    made.step("G3", rule, "G4", "x v:B(p) x.p>v.p");
    made.step("G4", rule, "G5", "u:B(p) v u.p>v.p");
    assert_eq!(replayed(&made.import()), (2, 2));
    let mut tree = tree(&made);
    assert_eq!(
        [1, 2].map(|state| tree.link(StateId(state)).unwrap().kind),
        [StepKind::SetPos, StepKind::SetBan]
    );
    let graph = tree.graph(StateId(2)).graph();
    assert_eq!((graph.position().len(), graph.banned().len()), (1, 1));
}

#[test]
fn a_step_that_differs_spoils_no_other() {
    let (mut made, rule) = started();
    made.step("G0", rule, "G1", "u:C(p) y u.p>y.p");
    made.step("G1", rule, "G2", "u v:B(p) u.p>v.p");
    made.step("G2", 999, "G3", "v");
    let import = made.import();
    assert_eq!(replayed(&import), (3, 1));
    assert_eq!(
        import.replay(&Interrupt::default()).unwrap().difference.unwrap().to_string(),
        "step 1, by the rule `r`, differs: the rule matches in G0, but does not give the nodes and edges of G1"
    );
    let mut tree = tree(&made);
    assert_eq!([1, 2, 3].map(|state| tree.graph(StateId(state)).graph().node_count()), [2, 2, 1]);
}

#[test]
fn a_cycle_ends() {
    let (mut made, rule) = started();
    made.step("G0", rule, "G1", "u:B(p) y u.p>y.p");
    made.step("G1", rule, "G2", "u v:B(p) u.p>v.p");
    made.link("G2", "G1", 0, rule);
    assert_eq!(replayed(&made.import()), (3, 2));
}
