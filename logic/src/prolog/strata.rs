//! Checking that induction and coinduction are stratified: that no cycle of calls mixes the two.

use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use portwright_rules::{Diagnostic, Span};

use crate::term::Term;
use crate::{LogicProgram, Predicate};

/// The predicates whose arguments are goals, as far as this check follows them.
const META: [&str; 9] = ["call", "once", "ignore", "not", "forall", "findall", "bagof", "setof", "catch"];

/// A warning for each group of mutually recursive predicates of which only some are coinductive.
pub(super) fn check(program: &LogicProgram, coinductive: &IndexMap<Predicate, Span>) -> Vec<Diagnostic> {
    if coinductive.is_empty() {
        return Vec::new();
    }
    let mut calls = DiGraph::<&Predicate, ()>::new();
    program.predicates.keys().for_each(|predicate| _ = calls.add_node(predicate));
    for (caller, clauses) in program.predicates.values().enumerate() {
        let mut pending: Vec<&Term> =
            clauses.iter().flat_map(|clause| &clause.body).flat_map(super::goals).collect();
        while let Some(goal) = pending.pop() {
            if let Some(callee) =
                Predicate::of(goal).and_then(|callee| program.predicates.get_index_of(&callee))
            {
                calls.add_edge(NodeIndex::new(caller), NodeIndex::new(callee), ());
            } else if goal.parts().is_some_and(|(name, _)| META.contains(&name)) {
                pending.extend(goal.args().iter().flat_map(super::goals));
            }
        }
    }
    let warning = |mut group: Vec<NodeIndex>| {
        group.sort_unstable();
        let mut members = group.iter().map(|node| calls[*node]);
        let (greatest, span) = members.clone().find_map(|member| coinductive.get_key_value(member))?;
        let least = members.find(|member| !coinductive.contains_key(*member))?;
        let message = format!(
            "induction and coinduction are not stratified: {greatest} is coinductive, {least} is not, and each calls the other"
        );
        Some(
            Diagnostic::warning(*span, message)
                .with_related(program.predicates[least][0].span, format!("{least} is defined here"))
                .with_help(format!("the answers may belong to neither fixed point; declare {least} coinductive too, or break the cycle")),
        )
    };
    kosaraju_scc(&calls).into_iter().filter_map(warning).collect()
}
