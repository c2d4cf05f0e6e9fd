//! Focusing expressions: sets of nodes, computed from a located graph.

mod compile;
mod evaluate;
mod pointwise;
mod update;

use std::sync::Arc;

use portwright_graphs::Key;
use portwright_rules::formula::Formula;

pub(crate) use self::compile::FocusTable;
pub use self::evaluate::NodeSet;
pub(crate) use self::update::{SetTest, SetUpdate, Target};
use crate::syntax::{Direction, ElementKind, SetOp};

/// A checked focusing expression. Named focuses are shared, not copied.
#[derive(Clone, Debug)]
pub struct Selector {
    form: Arc<Form>,
    /// The depth with every name written out, which bounds the recursion of evaluating it.
    depth: usize,
    /// Whether it can be told of each node by itself.
    is_pointwise: bool,
}

impl Selector {
    /// Whether it is just `CrtPos`.
    pub(crate) fn is_position(&self) -> bool {
        matches!(*self.form, Form::Position)
    }
}

#[derive(Debug)]
enum Form {
    Graph,
    Position,
    Ban,
    Empty,
    /// The neighbours through any port, or only through the `next` ports.
    Successors {
        of: Selector,
        only_next: bool,
    },
    One(Selector),
    Property(Sieve),
    Neighbours(Direction, Sieve),
    Binary(SetOp, Selector, Selector),
}

#[derive(Debug)]
struct Sieve {
    source: Selector,
    element: ElementKind,
    test: Option<Formula<Feature>>,
}

/// What a name in a `Property` test reads from a node, port or edge.
#[derive(Clone, Copy, Debug)]
enum Feature {
    /// An attribute; `None` if nothing in the model has it.
    Attr(Option<Key>),
    Type,
    Interface,
    PortName,
    Arity(Direction),
}
