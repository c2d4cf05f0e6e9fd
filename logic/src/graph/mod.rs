//! Terms and goals as graphs, in the vocabulary of `engines/terms.pw`: reading, building and copying them.

mod build;
mod order;
mod stored;
mod terms;
mod tree;
mod vocabulary;

pub(crate) use self::build::{Builder, Planted};
pub(crate) use self::stored::{Sharing, Stored};
pub(crate) use self::terms::Nodes;
pub use self::terms::Terms;
pub use self::tree::Trees;
pub(crate) use self::vocabulary::{
    FIRST_GOAL_ARG, FIRST_TERM_ARG, NEXT, Origin, compound_type_name, goal_type_name, number_as_node,
};
pub use self::vocabulary::{Kind, Vocabulary};
