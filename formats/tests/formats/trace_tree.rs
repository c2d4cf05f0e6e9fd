//! Derivation trees in memory, and their way to and from files.

use std::collections::BTreeMap;
use std::sync::Arc;

use portwright_formats::Format;
use portwright_formats::trace::{Trace, TraceReader};
use portwright_graphs::{EdgeImage, Graph, NodeImage};
use portwright_rules::why::{Explanation, explain};
use portwright_rules::{Chance, Interrupt};
use portwright_strategy::Goal;
use portwright_strategy::derivation::{Caused, Causes, Entry, Outcome, StateId, StepKind, Tree};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::trace::{Case, RON_1, Recorded, assert_verifies, run};

/// Equal for two graphs exactly if they have the same elements, with the same identities.
type Contents = (Vec<NodeImage>, Vec<EdgeImage>);

fn contents(graph: &Graph) -> Contents {
    let mut edges: Vec<_> = graph.edges().map(|edge| graph.edge_image(edge)).collect();
    edges.sort();
    (graph.sorted_nodes().into_iter().map(|node| graph.node_image(node)).collect(), edges)
}

fn caused(case: &Case, recorded: &Recorded) -> Vec<Entry<Caused>> {
    let sources = case.document.sources.clone();
    let mut causes = Causes::new(Arc::clone(&case.program), sources, Some(recorded.run.clone()));
    recorded.entries.iter().map(|entry| entry.clone().map_op(|op| Some(causes.of(op)))).collect()
}

/// Runs a strategy from a state, and notes the machine's graph in each state that this adds.
fn graft(case: &Case, tree: &mut Tree, state: StateId, seed: u64, graphs: &mut BTreeMap<StateId, Contents>) {
    let (strategy, goal) = if seed.is_multiple_of(2) { ("main", Goal::All) } else { ("s0", Goal::First) };
    let mut seen = BTreeMap::new();
    let recorded = case.record_from(tree.fork(state), run(strategy, goal, seed), 20, 400, |machine| {
        // A survey changes the graph without leaving its state, but never on first entering one.
        seen.entry(machine.state()).or_insert_with(|| contents(machine.graph()));
    });
    for entry in caused(case, &recorded) {
        let made = matches!(entry, Entry::Step(_)).then(|| seen[&entry.state()].clone());
        let state = tree.push(entry).unwrap();
        graphs.extend(made.map(|graph| (state, graph)));
    }
}

fn pick_by_hand(case: &Case, tree: &mut Tree, state: StateId) -> Option<StateId> {
    let rule = case.program.find_rule("grow").or(case.program.find_rule("r0"))?;
    let explained = explain(case.program.rules(), rule, tree.graph(state).graph(), &Interrupt::default());
    let Explanation::Matches(mut matches) = explained.unwrap() else { return None };
    Some(
        tree.rewrite(state, &case.program, rule, matches.examples.pop()?.image, &mut Chance::new(1)).unwrap(),
    )
}

fn export(case: &Case, tree: &Tree) -> String {
    let mut writer = case.writer(Format::Ron, None);
    tree.entries().for_each(|entry| writer.write_caused(&entry).unwrap());
    String::from_utf8(writer.finish(None).unwrap()).unwrap()
}

fn open(text: &str) -> Trace {
    TraceReader::new("t", text.as_bytes()).unwrap().into_tree(&Interrupt::default()).unwrap().unwrap()
}

#[test]
fn the_tree_of_a_run_gives_back_its_entries() {
    for seed in 0..80 {
        let case = Case::random(seed);
        let recorded = case.record_from(case.start.detached(), run("main", Goal::All, seed), 30, 600, |_| {});
        let (entries, mut tree) = (caused(&case, &recorded), Tree::new(&case.start));
        for entry in &entries {
            assert_eq!(tree.push(entry.clone()), Ok(entry.state()));
        }
        assert_eq!(tree.entries().collect::<Vec<_>>(), entries);
        assert_eq!(tree.rewrites(), recorded.rewrites);
    }
}

#[test]
fn a_tree_grown_by_runs_and_by_hand_has_the_machines_graphs_and_replays() {
    let (mut random, mut picked, mut states) = (Pcg64Mcg::seed_from_u64(0), 0, 0);
    for seed in 0..60 {
        let case = Case::random(seed);
        let mut tree = Tree::new(&case.start);
        let mut graphs = BTreeMap::from([(StateId(0), contents(&case.start))]);
        let mut any = |tree: &Tree| StateId(random.random_range(0..tree.state_count() as u64));
        for round in 0..4 {
            let (from, other) = (any(&tree), any(&tree));
            graft(&case, &mut tree, from, round, &mut graphs);
            if let Some(made) = pick_by_hand(&case, &mut tree, other) {
                assert_eq!((tree.parent(made), &tree.link(made).unwrap().cause), (Some(other), &None));
                graphs.insert(made, contents(tree.graph(made).graph()));
                picked += 1;
            }
        }
        for _ in 0..2 * tree.state_count() {
            let state = any(&tree);
            assert_eq!(contents(tree.graph(state).graph()), graphs[&state], "case {seed}");
        }
        let steps = graphs.keys().filter_map(|state| tree.step(*state));
        let mut made: Vec<_> =
            steps.flat_map(|step| step.delta.added_nodes).map(|node| node.serial).collect();
        made.sort();
        assert!(made.is_sorted_by(|a, b| a < b), "case {seed} names two nodes alike");

        let text = export(&case, &tree);
        assert_verifies(&text, tree.rewrites());
        let opened = open(&text).tree;
        let causes = |tree: &Tree| tree.entries().map(|entry| (entry.state(), entry.op().cloned())).collect();
        let (read, written): (Vec<_>, Vec<_>) = (causes(&opened), causes(&tree));
        assert_eq!(read, written);
        states += tree.state_count();
    }
    assert!(picked > 50 && states > 600, "{picked} picked, {states} states");
}

#[test]
fn a_trace_opens_as_a_tree_and_is_written_back_the_same() {
    let Trace { document, program, run, mut tree } = open(RON_1);
    let split = StepKind::Rewrite(program.find_rule("split").unwrap());
    let first = tree.link(StateId(1)).unwrap();
    assert_eq!((first.kind, first.tentative), (split, true));
    assert_eq!(tree.children(StateId(0)), [1, 3, 4].map(StateId));
    assert_eq!((tree.path(StateId(2)), tree.depth(StateId(2))), ([0, 1, 2].map(StateId).to_vec(), 2));
    let failure: Vec<_> = tree.outcomes(StateId(3)).collect();
    assert!(matches!(failure[..], [Outcome::Failure(Some(cause))] if cause.text == "never"));
    assert_eq!(tree.graph(StateId(1)).graph().node_count(), 5);

    let case = Case { document, program, start: tree.start().detached() };
    let mut writer = case.writer(Format::Ron, run);
    tree.entries().for_each(|entry| writer.write_caused(&entry).unwrap());
    let text =
        String::from_utf8(writer.finish(Some(&portwright_strategy::Ending::Complete)).unwrap()).unwrap();
    assert_verifies(&text, tree.rewrites());
    assert_eq!(text.lines().count(), RON_1.lines().count());
}

#[test]
fn a_run_whose_names_were_taken_meanwhile_is_refused() {
    let case = Case::new("node A\ngraph main { a: A }\nrule grow { x: A => x; y: A }\nstrategy main = grow");
    let mut tree = Tree::new(&case.start);
    let entries = caused(&case, &case.record(Goal::First, 9));
    pick_by_hand(&case, &mut tree, StateId(0)).unwrap();
    assert_eq!(tree.push(entries[0].clone()).unwrap_err().0, "the step adds `n1`, which is not a new name");
    assert_eq!(tree.state_count(), 2);
}

#[test]
fn a_deep_tree_is_light_and_needs_no_stack() {
    const STEPS: u64 = 100_000;
    let case = Case::new(
        "node A {n: 0}\ngraph main { a: A }\nrule add { x: A {n: v} => y: A {n: v + 1} }
        strategy main = (repeat(add)max(99999); Fail) | add",
    );
    let mut tree = Tree::new(&case.start);
    for entry in caused(&case, &case.record(Goal::First, STEPS)) {
        tree.push(entry).unwrap();
    }
    assert!(tree.memory_bytes() < 150 * STEPS as usize, "{} bytes", tree.memory_bytes());
    for state in [STEPS - 1, 1, 77_777, 77_770, STEPS, 50_000] {
        let (nodes, _) = contents(tree.graph(StateId(state)).graph());
        let count = if state == STEPS { 1 } else { state };
        assert_eq!(nodes[0].attrs[0].1.to_string(), count.to_string());
    }
    assert_eq!(tree.path(StateId(STEPS - 1)).len() as u64, STEPS);
    assert_eq!(tree.entries().count() as u64, STEPS + 2);
}
