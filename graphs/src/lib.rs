//! Located port graphs: storage, attributes, undo, deltas and canonical forms.
//!
//! A [`Graph`] holds nodes with named ports, edges between ports, and the position and ban sets P
//! and Q. Every change costs constant time, can be undone, and can be reported to a matcher.
//!
//! Invariants:
//! - [`NodeId`] and [`EdgeId`] name storage slots, which are reused. Whatever outlives a change
//!   holds a [`Serial`], which never names a second node.
//! - Undo puts each element back in the slot it had. It does not restore the order of iteration.
//!
//! This crate knows nothing of rules, strategies or files. It is internal to Portwright; the
//! stable interface is the `portwright` crate.

mod attributes;
mod canonical;
mod delta;
mod graph;
mod ids;
pub mod layout;
mod names;
mod signature;
mod snapshot;
mod value;
mod visit;

pub use canonical::{Canonizer, FormError};
pub use delta::{AttrChange, Delta, EdgeImage, NodeImage, PortImage};
pub use graph::{
    Bench, Edits, Event, Graph, Interaction, Interest, Link, ListedPort, Mark, Meeting, Owner, PortMove,
    Quick, Rewiring,
};
pub use ids::{EdgeId, EndId, Key, NodeId, Port, PortIndex, PortName, Serial, TypeId};
pub use names::{NodeName, NodeNames};
pub use signature::{Attrs, NodeType, PortType, Signature, SignatureError};
pub use snapshot::{DeltaError, Snapshot};
pub use value::{BigInt, Value};
pub use visit::EdgeView;
