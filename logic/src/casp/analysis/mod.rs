//! What can be known of a program before it runs.

mod descent;
mod finite;
mod loops;
mod sorts;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use portwright_rules::Diagnostic;

pub use self::finite::{Finite, defined_by};
pub use self::sorts::{Sort, Sorts};
use super::rules::{Literal, Rule, Rules};

/// How much must be remembered to prove an atom. `library/casp/literals.pl` has the details.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// The predicate has only ground facts.
    Facts,
    /// No atom of it depends on itself.
    Plain,
    /// An atom may depend on itself, but not through a negation.
    Loop,
    /// An atom may depend on itself through a negation.
    Choice,
}

/// The results of all analyses. Vectors are indexed by predicate.
#[derive(Debug)]
pub struct Analysis {
    pub kinds: Vec<Kind>,
    /// Whether the predicate calls itself, directly or not.
    pub recursive: Vec<bool>,
    /// Whether no choice bears on the predicate, so that all stable models agree on it.
    pub fixed: Vec<bool>,
    /// Rules that must be checked in every model. Each odd loop passes through one.
    pub odd_rules: Vec<usize>,
    pub finite: Finite,
    pub sorts: Sorts,
}

impl Analysis {
    pub fn new(program: &Rules) -> Self {
        let calls = Components::of_calls(program, |_| true);
        let kinds = loops::kinds(program);
        let mut fixed = vec![true; kinds.len()];
        for members in &calls.members {
            let all_fixed = members.iter().all(|&member| {
                kinds[member] != Kind::Choice
                    && program.rules_of(member).all(|(_, rule)| is_fixed(rule, &fixed))
            });
            members.iter().for_each(|&member| fixed[member] = all_fixed);
        }
        Self {
            recursive: (0..kinds.len()).map(|predicate| calls.is_cyclic(predicate)).collect(),
            odd_rules: loops::odd_rules(program),
            finite: Finite::new(program, &calls),
            sorts: Sorts::new(program),
            kinds,
            fixed,
        }
    }

    /// Whether no choice bears on the body.
    pub fn is_fixed(&self, rule: &Rule) -> bool {
        is_fixed(rule, &self.fixed)
    }
}

/// The errors for each `findall/3` whose list is not the same in all models, or depends on itself.
pub fn unsettled_collections(program: &Rules) -> Vec<Diagnostic> {
    let calls = Components::of_calls(program, |_| true);
    let (mut analysis, mut errors) = (None, Vec::new());
    for rule in &program.rules {
        let collections = rule.body.iter().filter(|literal| matches!(literal, Literal::Collect(_)));
        for (_, atom) in collections.flat_map(Literal::atoms) {
            let own = rule.head.as_ref().is_some_and(|head| calls.together(head.predicate, atom.predicate));
            if own || !analysis.get_or_insert_with(|| Analysis::new(program)).fixed[atom.predicate] {
                let name = program.predicates[atom.predicate].indicator();
                let cause = if own { "this rule" } else { "a choice between models" };
                let message = format!("cannot decide findall/3 over `{name}`, which depends on {cause}");
                errors.push(Diagnostic::error(rule.span, message));
            }
        }
    }
    errors
}

fn is_fixed(rule: &Rule, fixed: &[bool]) -> bool {
    rule.body.iter().flat_map(Literal::atoms).all(|(_, atom)| fixed[atom.predicate])
}

/// The strongly connected components of a graph whose nodes are numbered from 0.
#[derive(Debug)]
pub struct Components {
    /// Each comes after those that it leads to.
    members: Vec<Vec<usize>>,
    of_node: Vec<usize>,
    cyclic: Vec<bool>,
}

impl Components {
    fn new(nodes: usize, arcs: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(nodes, 0);
        (0..nodes).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(arcs.map(|(from, to)| (NodeIndex::new(from), NodeIndex::new(to))));
        let members: Vec<Vec<usize>> = kosaraju_scc(&graph)
            .iter()
            .map(|nodes| nodes.iter().map(|node| node.index()).collect())
            .collect();
        let mut of_node = vec![0; nodes];
        for (component, nodes) in members.iter().enumerate() {
            nodes.iter().for_each(|&node| of_node[node] = component);
        }
        let mut cyclic = vec![false; members.len()];
        for arc in graph.raw_edges() {
            let component = of_node[arc.source().index()];
            cyclic[component] |= component == of_node[arc.target().index()];
        }
        Self { members, of_node, cyclic }
    }

    /// Of the predicates, by the calls whose sign passes `counts`.
    pub fn of_calls(program: &Rules, counts: impl Fn(bool) -> bool) -> Self {
        let rules = program.rules.iter().filter_map(|rule| Some((rule.head.as_ref()?.predicate, rule)));
        let calls = rules.flat_map(|(caller, rule)| {
            let atoms = rule.body.iter().flat_map(Literal::atoms).filter(|(sign, _)| counts(*sign));
            atoms.map(move |(_, atom)| (caller, atom.predicate))
        });
        Self::new(program.predicates.len(), calls)
    }

    pub fn together(&self, a: usize, b: usize) -> bool {
        self.of_node[a] == self.of_node[b]
    }

    pub fn is_cyclic(&self, node: usize) -> bool {
        self.cyclic[self.of_node[node]]
    }
}
