//! Collecting the terms and goals that nothing can reach.

use portwright_graphs::Value;
use portwright_rules::FaultKind;
use portwright_rules::native::Call;

use super::State;
use crate::graph::{Terms, Vocabulary};

/// A graph may always hold this much garbage. More would spill out of the processor's cache.
const SLACK: usize = 4096;

/// What the last collection left.
#[derive(Debug, Default)]
pub(super) struct Collector {
    nodes: usize,
    nodes_ever_made: u64,
}

/// Collects once the graph has doubled. Backtracking can bring garbage back, so it also waits until enough
/// new nodes have been made to pay for the work.
pub(super) fn collect_if_due(
    call: &mut Call<'_>,
    vocabulary: &Vocabulary,
    state: &mut State,
) -> Result<(), FaultKind> {
    let (nodes, collector) = (call.graph.node_count(), &mut state.collector);
    collector.nodes = collector.nodes.min(nodes);
    let made = call.graph.next_serial().0.saturating_sub(collector.nodes_ever_made);
    let is_due = nodes > 2 * collector.nodes + SLACK && made > nodes as u64 / 2;
    match call.observe(|_| Value::Bool(is_due))? {
        Value::Bool(true) => collect(call, vocabulary, state),
        _ => Ok(()),
    }
}

pub(super) fn collect(
    call: &mut Call<'_>,
    vocabulary: &Vocabulary,
    state: &mut State,
) -> Result<(), FaultKind> {
    let reachable = Terms { graph: call.graph, vocabulary }.reachable();
    let dead: Vec<_> = call.graph.nodes().iter().copied().filter(|node| !reachable[node.index()]).collect();
    dead.into_iter().rev().for_each(|node| call.graph.remove_node(node));
    state.collector =
        Collector { nodes: call.graph.node_count(), nodes_ever_made: call.graph.next_serial().0 };
    Ok(())
}
