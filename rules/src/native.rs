//! Native functions: the one interface through which a rule reaches what is not rewriting.
//!
//! A rule's `do f(x)` runs after the rest of its right side, as part of the same step. Matching never
//! calls out, so every call is a step of the derivation, and making the steps again in their order
//! brings a [`Host`] to the same state. A trace numbers a step's nodes from the first that it adds, so a function
//! must not delete that one.
//!
//! What a function does to the graph is undone with the graph. State of its own that must go back too
//! is versioned by an attribute, which the function sets and, at its next call, reads.

use std::any::Any;
use std::fmt::Debug;
use std::sync::{Arc, OnceLock};

use portwright_graphs::{Graph, NodeId, Signature, Value};

use crate::pattern::Slot;
use crate::syntax::Name;
use crate::{Chance, FaultKind};

/// A library of native functions.
pub trait Natives: Debug + Send + Sync {
    /// The number of the function with this name that takes this many nodes.
    fn find(&self, name: &str, arity: usize) -> Option<usize>;

    /// The state for one run on graphs of this signature, or why the functions cannot work on those.
    fn start(&self, signature: &Arc<Signature>) -> Result<Box<dyn Host>, String>;
}

/// The native functions of one run.
pub trait Host: Any + Debug + Send {
    /// Runs a function. It cannot fail as a rule can, but it may leave a graph in which no rule applies.
    fn call(&mut self, function: usize, call: &mut Call<'_>) -> Result<(), FaultKind>;

    /// An estimate of the memory that it holds.
    fn memory_bytes(&self) -> usize;
}

/// What a native function may read and change.
#[derive(Debug)]
pub struct Call<'a> {
    /// The graph, with the rest of the rule's right side in place.
    pub graph: &'a mut Graph,
    /// The arguments.
    pub nodes: &'a [NodeId],
    /// The most nodes that one step may add.
    pub room: usize,
    pub(crate) chance: &'a mut Chance,
    pub(crate) cut: &'a mut Option<usize>,
}

impl Call<'_> {
    /// What `choice()` gives.
    pub fn choice(&mut self) -> usize {
        if let Some(Value::Int(choice)) = self.chance.choice() { choice as usize } else { 0 }
    }

    /// Does what `do cut(choice)` does.
    pub fn cut(&mut self, choice: usize) {
        *self.cut = Some(choice);
    }

    /// A value that a second run might not compute again, such as the time. The derivation records it.
    pub fn observe(&mut self, observe: impl FnOnce(&mut Chance) -> Value) -> Result<Value, FaultKind> {
        let missing = || FaultKind::Misuse("the recorded step has too few values".to_owned());
        self.chance.value(observe).ok_or_else(missing)
    }

    /// Whether the run can never come back to before this step.
    pub fn is_final(&self) -> bool {
        !self.chance.is_playing() && !self.graph.has_marks()
    }
}

/// A rule's `do f(x, y)`.
#[derive(Clone, Debug)]
pub(crate) struct NativeCall {
    pub name: Name,
    pub nodes: Vec<Slot>,
    pub linked: OnceLock<(Arc<dyn Natives>, usize)>,
}
