//! The goals that are left in a state, as Prolog.

use indexmap::IndexSet;
use portwright_formats::picture::{Role, TermGraph, TermNode};
use portwright_graphs::Graph;
use portwright_logic::graph::{Terms, Trees, Vocabulary};
use portwright_logic::syntax::{Dialect, Style, read_term, variable_name, write};
use portwright_logic::term::Term;

use crate::model::Checked;

/// The most subterms that are written of one goal. Terms that share parts can have any number.
const MOST_SUBTERMS: usize = 200;

/// The priority of a goal in a conjunction, and that of the right operand of `=`.
const GOAL: u16 = 999;
const OPERAND: u16 = 699;

/// What it takes to write the terms of a model's graphs.
#[derive(Debug)]
pub struct Notation {
    vocabulary: Vocabulary,
    dialect: Dialect,
}

/// A state in words.
#[derive(Debug, Default)]
pub struct Resolvent {
    /// The goal in hand comes first.
    pub goals: Vec<String>,
    /// What the query's variables are bound to so far.
    pub bindings: Vec<String>,
}

struct Unfolder<'a> {
    graph: &'a Graph,
    dialect: &'a Dialect,
    read: &'a TermGraph,
    constants: Trees<'a>,
    /// The compounds that are being unfolded.
    path: Vec<usize>,
    room: usize,
}

impl Notation {
    /// `None` unless the model is a compiled logic program.
    pub fn of(model: &Checked) -> Option<Self> {
        let dialect = model.logic.as_ref().map(|logic| logic.compiled.dialect().clone()).unwrap_or_default();
        Some(Self { vocabulary: Vocabulary::new(model.program.signature()).ok()?, dialect })
    }

    /// Writes what the picture of a graph shows, with the same names.
    pub fn resolvent(&self, graph: &Graph) -> Option<Resolvent> {
        let read = TermGraph::read(graph)?;
        let variables =
            read.nodes.iter().zip(0..).filter(|(node, _)| matches!(node.role, Role::Variable | Role::Name));
        let mut names: Vec<_> = variables.map(|(node, index)| (node.label.clone(), index)).collect();
        // The variables of a control construct that is yet to run are numbered after the nodes.
        names.extend(
            (0..26).map(|number| (format!("_{}", variable_name(number)), read.nodes.len() as u64 + number)),
        );
        let constants = Trees::new(Terms { graph, vocabulary: &self.vocabulary });
        let mut unfolder =
            Unfolder { graph, dialect: &self.dialect, read: &read, constants, path: Vec::new(), room: 0 };
        let mut text = |index, priority| {
            unfolder.room = MOST_SUBTERMS;
            let style = Style { spaced: true, priority, names: &names, ..Style::WRITEQ };
            write(&unfolder.tree(index), &self.dialect.operators, &style).replace("'…'", "…")
        };
        let mut resolvent = Resolvent::default();
        for &index in &read.row {
            let node = &read.nodes[index];
            match node.role {
                Role::Goal => resolvent.goals.push(text(index, GOAL)),
                Role::Name => {
                    resolvent.bindings.push(format!("{} = {}", node.label, text(node.args[0], OPERAND)))
                }
                Role::Elision => resolvent.goals.push(format!("… ({})", node.label)),
                _ => {}
            }
        }
        Some(resolvent)
    }
}

impl Unfolder<'_> {
    fn tree(&mut self, index: usize) -> Term {
        let (nodes, gap) = (&self.read.nodes, || Term::atom("…"));
        let node = &nodes[index];
        let name = nodes.iter().position(|name| name.role == Role::Name && name.args == [index]);
        match node.role {
            Role::Variable => Term::Var(index as u64),
            Role::Constant => self.constants.of(node.node),
            // A cycle is cut by the name that the query has for it.
            _ if let Some(name) = name
                && !self.path.is_empty()
                && self.is_on_cycle(index) =>
            {
                Term::Var(name as u64)
            }
            _ if self.path.contains(&index) => gap(),
            Role::Goal | Role::Compound if self.room > 0 => {
                self.room -= 1;
                self.path.push(index);
                let args: Vec<_> = node.args.iter().map(|arg| self.tree(*arg)).collect();
                self.path.pop();
                self.construct(node, &args).unwrap_or_else(|| Term::new(&node.label, args))
            }
            _ => gap(),
        }
    }

    fn is_on_cycle(&self, index: usize) -> bool {
        let nodes = &self.read.nodes;
        let (mut pending, mut is_seen) = (nodes[index].args.clone(), vec![false; nodes.len()]);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                pending.extend(&nodes[node].args);
            }
        }
        is_seen[index]
    }

    /// The control construct that a goal was made of. That is its label, in which the variables that do not
    /// start with `_` are its arguments.
    fn construct(&self, goal: &TermNode, args: &[Term]) -> Option<Term> {
        let is_branch = goal.role == Role::Goal && self.graph.type_name(goal.node).contains(" #");
        let read = read_term(&goal.label, self.dialect)
            .ok()
            .filter(|read| is_branch && !read.term.args().is_empty())?;
        let is_shared =
            |number: &u64| read.names.iter().any(|named| named.1 == *number && !named.0.starts_with('_'));
        let shared: IndexSet<_> = read.term.variables().filter(is_shared).collect();
        let value = &mut |number| match shared.get_index_of(&number) {
            Some(place) => args[place].clone(),
            None => Term::Var(self.read.nodes.len() as u64 + number),
        };
        (shared.len() == args.len()).then(|| read.term.map_variables(value))
    }
}
