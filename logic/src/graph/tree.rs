//! From terms in a graph to trees, for printing and for built-ins that work on those.

use portwright_graphs::NodeId;
use rustc_hash::FxHashMap;

use super::{Kind, Terms};
use crate::term::{Term, deeper};

/// Variables that stand for cycles are numbered from here, above every rank.
const FIRST_CYCLE: u64 = 1 << 61;

/// Makes trees of the terms in one graph. Parts that the terms share, the trees share too.
#[derive(Debug)]
pub struct Trees<'a> {
    terms: Terms<'a>,
    /// The compounds that may be met again: `None` while their arguments are being read.
    made: FxHashMap<NodeId, Option<Term>>,
    /// The variables met, with their nodes.
    pub variables: Vec<(u64, NodeId)>,
    /// Each cycle is cut by a variable. These are what those variables stand for.
    pub cycles: Vec<(u64, Term)>,
}

impl<'a> Trees<'a> {
    /// No trees yet.
    pub fn new(terms: Terms<'a>) -> Self {
        Self { terms, made: FxHashMap::default(), variables: Vec::new(), cycles: Vec::new() }
    }

    /// The tree of a term, or of a goal.
    pub fn of(&mut self, node: NodeId) -> Term {
        match self.terms.kind(node) {
            Kind::Goal => {
                let args: Vec<_> = self.terms.goal_args(node).map(|arg| self.tree(arg, true)).collect();
                Term::apply(self.terms.name(node).clone(), args)
            }
            _ => self.tree(node, true),
        }
    }

    fn tree(&mut self, node: NodeId, is_root: bool) -> Term {
        let terms = self.terms;
        match terms.kind(node) {
            Kind::Var | Kind::Attvar => {
                self.variables.push((terms.rank(node), node));
                Term::Var(terms.rank(node))
            }
            Kind::Str => Term::Str(terms.name(node).clone()),
            Kind::Compound | Kind::Wide => deeper(|| self.compound(node, is_root)),
            _ => terms.number(node).map_or_else(|| Term::Atom(terms.name(node).clone()), Term::Number),
        }
    }

    fn compound(&mut self, node: NodeId, is_root: bool) -> Term {
        let terms = self.terms;
        let cycle = FIRST_CYCLE + terms.graph.serial(node).0;
        if let Some(made) = self.made.get_mut(&node) {
            return made.get_or_insert(Term::Var(cycle)).clone();
        }
        let may_recur = is_root || terms.is_shared(node) || terms.args(node).any(|arg| arg == node);
        if may_recur {
            self.made.insert(node, None);
        }
        let args: Vec<_> = terms.args(node).map(|arg| self.tree(arg, false)).collect();
        let tree = Term::apply(terms.name(node).clone(), args);
        match self.made.get_mut(&node).filter(|_| may_recur) {
            Some(Some(variable)) => {
                self.cycles.push((cycle, tree));
                variable.clone()
            }
            Some(made) => made.insert(tree).clone(),
            None => tree,
        }
    }
}
