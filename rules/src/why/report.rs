//! What an explanation holds. It names nodes by serial, so it can outlive a change to the graph.

use portwright_graphs::{EdgeImage, PortImage, Serial};

use crate::{MatchImage, Span};

/// How a rule stands to a graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Explanation {
    /// It matches.
    Matches(Matches),
    /// No match was found.
    Miss(Miss),
}

/// The matches of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matches {
    /// How many were counted: at least one, and at most [`MAX_COUNT`](super::MAX_COUNT).
    pub count: usize,
    /// Whether that is all of them. If not, counting stopped at the cap or ran out of work.
    pub counted_all: bool,
    /// Of those counted, the few on the earliest nodes.
    pub examples: Vec<Example>,
    /// What else the user should know.
    pub notes: Vec<Note>,
}

/// One match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The rule's nodes, in the order written.
    pub bindings: Vec<Binding>,
    /// The whole match, with its edges.
    pub image: MatchImage,
}

/// The place where a rule comes closest to matching.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Miss {
    /// The rule's nodes, in the order written, less those for which the graph has no node.
    pub bindings: Vec<Binding>,
    /// What stands in the way: never nothing. Nodes come first, then edges, then the rest.
    pub obstacles: Vec<Obstacle>,
    /// How much the search proved.
    pub certainty: Certainty,
    /// What else the user should know.
    pub notes: Vec<Note>,
}

/// How much was proved about a [`Miss`] within the budget of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certainty {
    /// There is no match, and no nearer miss.
    Nearest,
    /// There is no match, but there may be a nearer miss.
    NoMatch,
    /// There may be a nearer miss, or even a match.
    Unfinished,
}

impl Certainty {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nearest => "nearest",
            Self::NoMatch => "no_match",
            Self::Unfinished => "unfinished",
        }
    }
}

/// A node of a rule, and the host node that it lies on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    /// The name in the rule.
    pub name: String,
    /// The host node.
    pub node: Serial,
}

/// A remark on part of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// A sentence, with no capital or full stop.
    pub message: String,
    /// The text that it is about.
    pub span: Span,
}

/// One reason why a rule does not match at a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    /// What sort of reason it is.
    pub kind: ObstacleKind,
    /// A sentence, with no capital or full stop. It calls host nodes by their own names.
    pub message: String,
    /// The text of the rule that is not satisfied.
    pub span: Span,
    /// The host nodes involved.
    pub nodes: Vec<Serial>,
    /// The host ports involved.
    pub ports: Vec<PortImage>,
    /// The host edges involved; of a great many, the first few.
    pub edges: Vec<EdgeImage>,
}

/// The sorts of [`Obstacle`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ObstacleKind {
    /// The graph has no node of the type.
    MissingNode,
    /// Every node of the type is taken by another node of the rule.
    TooFewNodes,
    /// No edge joins the two nodes.
    MissingEdge,
    /// The edge points the other way.
    ReversedEdge,
    /// The edge has no direction.
    UndirectedEdge,
    /// An edge joins the two nodes, but at another port.
    WrongPort,
    /// An attribute is absent.
    MissingAttribute,
    /// An attribute has another value.
    WrongAttribute,
    /// A variable would need two values.
    VariableConflict,
    /// A type variable would need two types.
    TypeConflict,
    /// No port suits every use of a port variable.
    PortConflict,
    /// A condition is false.
    FailedCondition,
    /// A condition cannot be evaluated.
    FaultyCondition,
    /// A `closed` port has another edge.
    ClosedPort,
    /// Deleting a node would leave an outside edge without an end.
    DanglingEdge,
    /// What an `unless` forbids is there.
    UnlessHolds,
    /// No matched node is in P.
    OutsidePosition,
    /// An anchor is not in P.
    AnchorOutsidePosition,
    /// A node is in Q.
    Banned,
}

impl ObstacleKind {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::MissingNode => "missing_node",
            Self::TooFewNodes => "too_few_nodes",
            Self::MissingEdge => "missing_edge",
            Self::ReversedEdge => "reversed_edge",
            Self::UndirectedEdge => "undirected_edge",
            Self::WrongPort => "wrong_port",
            Self::MissingAttribute => "missing_attribute",
            Self::WrongAttribute => "wrong_attribute",
            Self::VariableConflict => "variable_conflict",
            Self::TypeConflict => "type_conflict",
            Self::PortConflict => "port_conflict",
            Self::FailedCondition => "failed_condition",
            Self::FaultyCondition => "faulty_condition",
            Self::ClosedPort => "closed_port",
            Self::DanglingEdge => "dangling_edge",
            Self::UnlessHolds => "unless_holds",
            Self::OutsidePosition => "outside_position",
            Self::AnchorOutsidePosition => "anchor_outside_position",
            Self::Banned => "banned",
        }
    }
}
