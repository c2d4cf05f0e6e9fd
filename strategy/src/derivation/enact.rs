//! Applying a rule at a match that is given by value.

use portwright_graphs::{Delta, Serial, Snapshot, Value};
use portwright_rules::{Chance, Fault, MatchImage, Rewriter, Rule};

use super::Mismatch;
use super::fit::count_edges;
use super::words::Words;
use crate::Limits;

#[derive(Debug)]
pub(super) struct Enactor(Rewriter);

/// A copy starts afresh, without the state of native functions.
impl Clone for Enactor {
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl Enactor {
    pub fn new() -> Self {
        Self(Rewriter::new(Limits::default().max_edges_in_a_step()))
    }

    /// Rewrites, and gives the changes and the draws. After an error the state is unchanged.
    ///
    /// New nodes are numbered from `first_new`, which must be above the serial of every node there.
    pub fn rewrite(
        &mut self,
        state: &mut Snapshot,
        rule: &Rule,
        at: &MatchImage,
        first_new: Serial,
        chance: &mut Chance,
    ) -> Result<(Delta, Vec<Value>), Mismatch> {
        let stopped = |fault: Fault| Mismatch(format!("the rule stops with an error: {}", fault.kind()));
        let found = rule.locate(state.graph(), at, |node| state.find(node)).map_err(stopped)?;
        let found = found.ok_or_else(|| no_match(state, rule, at))?;
        let ((applied, draws), delta) = state.change(|graph| {
            graph.set_next_serial(first_new);
            chance.recording(|chance| self.0.apply(rule, &found, graph, chance))
        });
        applied.map(|()| (delta, draws)).map_err(stopped)
    }
}

fn no_match(state: &Snapshot, rule: &Rule, at: &MatchImage) -> Mismatch {
    let words = Words { state, added: &[] };
    let bindings =
        rule.node_names().zip(&at.nodes).map(|(name, node)| format!("`{name}` at {}", words.name(*node)));
    let place = bindings.collect::<Vec<_>>().join(", ");
    let with = if place.is_empty() { "" } else { " with " };
    let reason = plain_obstacle(&words, at).map(|reason| format!(": {reason}")).unwrap_or_default();
    Mismatch(format!("the rule does not match{with}{place}{reason}"))
}

/// What would keep any rule from matching there.
fn plain_obstacle(words: &Words, at: &MatchImage) -> Option<String> {
    let (state, graph) = (words.state, words.state.graph());
    for &serial in &at.nodes {
        match state.find(serial) {
            None => return Some(format!("there is no node {}", words.name(serial))),
            Some(node) if graph.is_banned(node) => return Some(format!("{} is banned", words.name(serial))),
            Some(_) => {}
        }
    }
    if let Some(edge) = at.edges.iter().find(|edge| count_edges(state, edge, 1) == 0) {
        return Some(format!("there is no edge {}", words.edge(edge)));
    }
    let touches_position =
        at.nodes.iter().filter_map(|node| state.find(*node)).any(|node| graph.in_position(node));
    (!touches_position && !at.nodes.is_empty()).then(|| "none of those nodes is in P".to_owned())
}
