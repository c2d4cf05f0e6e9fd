//! The quick loops for `repeat`, against the same run made step by step, on random interaction nets.

use portwright_graphs::{EdgeImage, NodeImage};
use portwright_rules::Chance;
use portwright_strategy::{Ending, Limits, Settings};

use crate::{Case, items, results, seeds};

/// The ports of each type; the first is principal.
const TYPES: [&[&str]; 4] = [&["p"], &["p", "a"], &["p", "a", "b"], &["p", "a", "b"]];

fn shuffled(mut list: Vec<String>, chance: &mut Chance) -> Vec<String> {
    for place in (1..list.len()).rev() {
        list.swap(place, chance.index(place + 1));
    }
    list
}

/// Some nodes called `prefix` and a number, and their ports.
fn nodes(prefix: &str, count: usize, chance: &mut Chance) -> (String, Vec<String>) {
    let types: Vec<_> = (0..count).map(|_| chance.index(TYPES.len())).collect();
    let ports = types
        .iter()
        .enumerate()
        .flat_map(|(node, id)| TYPES[*id].iter().map(move |port| format!("{prefix}{node}.{port}")));
    (items(count, |node| format!("{prefix}{node}: T{}", types[node])), ports.collect())
}

/// A rule that pairs off the outer ports of its left side and the ports of its right side.
fn rule(left: usize, right: usize, chance: &mut Chance) -> String {
    let (made, mut ports) = nodes("z", chance.index(4), chance);
    for (name, id) in [("x", left), ("y", right)] {
        ports.extend(TYPES[id][1..].iter().map(|port| format!("{name}.{port}")));
    }
    let ports = shuffled(ports, chance);
    let links = items(ports.len() / 2, |pair| {
        let (a, b) = (&ports[2 * pair], &ports[2 * pair + 1]);
        match (a.min(b), a.max(b)) {
            (a, b) if a.starts_with('z') => format!("{a} -- {b}"),
            (a, b) if b.starts_with('z') => format!("bridge {a} to {b}"),
            (a, b) => format!("wire {a}, {b}"),
        }
    });
    format!("rule r{left}{right} {{ x: T{left}; y: T{right}; x.p -- y.p =>\n{made}{links}}}\n")
}

/// A net, now and then with what no net has: attributes, directions, and ports with two edges.
fn model(chance: &mut Chance) -> String {
    let types = items(TYPES.len(), |id| format!("node T{id}({})", TYPES[id].join(", ")));
    let pairs: Vec<_> =
        (0..TYPES.len()).flat_map(|left| (left..TYPES.len()).map(move |right| (left, right))).collect();
    let rules: String = pairs.iter().map(|(left, right)| rule(*left, *right, chance)).collect();
    let choice =
        shuffled(pairs.iter().map(|(left, right)| format!("r{left}{right}")).collect(), chance).join(" | ");
    let (declared, ports) = nodes("v", 150, chance);
    let extra: Vec<_> = (0..chance.index(4)).map(|_| ports[chance.index(ports.len())].clone()).collect();
    let ports = shuffled([ports, extra].concat(), chance);
    let edges = ports.chunks_exact(2).map(|pair| match chance.index(60) {
        0 => format!("{} -> {}\n", pair[0], pair[1]),
        1 => format!("{} -- {} {{w: 1}}\n", pair[0], pair[1]),
        _ => format!("{} -- {}\n", pair[0], pair[1]),
    });
    let edges: String = edges.collect();
    let declared = declared.replacen('\n', " {k: 1}\n", 3);
    format!("{types}{rules}strategy main = repeat({choice})\ngraph main {{\n{declared}{edges}}}")
}

/// The graph at the end, names and all, with the ending and the number of rewrites.
fn run(case: &Case, record: bool) -> (Vec<NodeImage>, Vec<EdgeImage>, Ending, u64) {
    let limits = Limits { max_steps: 400, ..Limits::default() };
    let mut machine = case.machine("main", Settings { record, limits, ..Settings::default() });
    let (_, ending) = results(&mut machine, |_| ());
    let graph = machine.graph();
    graph.validate().unwrap();
    let mut edges: Vec<_> = graph.edges().map(|edge| graph.edge_image(edge)).collect();
    edges.sort();
    (
        graph.sorted_nodes().into_iter().map(|node| graph.node_image(node)).collect(),
        edges,
        ending,
        machine.rewrites(),
    )
}

#[test]
fn a_net_reduces_the_same_whether_or_not_it_is_recorded() {
    let mut long_runs = 0;
    for seed in seeds(150) {
        let text = model(&mut Chance::new(seed));
        let case = Case::new(&text);
        let quick = run(&case, false);
        assert!(quick == run(&case, true), "case {seed}:\n{text}");
        long_runs += u64::from(quick.3 > 30);
    }
    assert!(long_runs * 3 > seeds(150).end, "only {long_runs} long runs");
}
