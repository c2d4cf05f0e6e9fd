//! The checked form of a rule's left side.
//!
//! Each node, edge and port variable of a rule has a numbered slot. A search fills an array of
//! such slots with host elements, and everything else about the left side is a [`Test`] on it.

use std::ops::Range;
use std::sync::Arc;

use portwright_graphs::{EdgeId, Graph, Key, NodeId, Owner, Port, PortIndex, PortName, TypeId, Value};
use smallvec::SmallVec;

use crate::Span;
use crate::formula::Formula;

/// The number of an element within its rule.
pub(crate) type Slot = usize;

/// The types that a pattern node may have, in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TypeSet(pub Arc<[TypeId]>);

impl TypeSet {
    #[inline]
    pub fn contains(&self, node_type: TypeId) -> bool {
        match *self.0 {
            [only] => only == node_type,
            _ => self.0.binary_search(&node_type).is_ok(),
        }
    }

    /// The one type, if there is just one.
    pub fn only(&self) -> Option<TypeId> {
        if let [only] = *self.0 { Some(only) } else { None }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let (few, many) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        few.0.iter().any(|node_type| many.contains(*node_type))
    }

    /// How many nodes of the graph have one of these types.
    pub fn population(&self, graph: &Graph) -> usize {
        self.0.iter().map(|node_type| graph.nodes_of_type(*node_type).len()).sum()
    }
}

/// How a rule picks out one of a node's ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pick {
    /// The node has one possible type, so the port's place is known.
    Index(PortIndex),
    Name(PortName),
    /// The slot holds a [`PortName`].
    Variable(Slot),
}

/// A port of the node in a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PortAt {
    pub node: Slot,
    pub pick: Pick,
}

impl PortAt {
    /// The host port, unless a variable names one that the node lacks.
    #[inline(always)]
    pub fn locate(self, graph: &Graph, slots: &[u32]) -> Option<Port> {
        #[inline(never)]
        fn named(node: NodeId, name: PortName, graph: &Graph) -> Option<Port> {
            Some(Port::new(node, graph.signature().node_type(graph.node_type(node)).port_index(name)?))
        }
        let node = NodeId(slots[self.node]);
        match self.pick {
            Pick::Index(index) => Some(Port::new(node, index)),
            Pick::Name(name) => named(node, name, graph),
            Pick::Variable(slot) => named(node, PortName(slots[slot]), graph),
        }
    }

    /// The port's place, if that is the same in every match.
    pub fn index(self) -> Option<PortIndex> {
        if let Pick::Index(index) = self.pick { Some(index) } else { None }
    }

    pub fn variable(self) -> Option<Slot> {
        match self.pick {
            Pick::Variable(slot) => Some(slot),
            _ => None,
        }
    }

    /// Whether the two could be the same host port.
    pub fn may_coincide(self, other: Self) -> bool {
        self.node == other.node && (self.pick == other.pick || self.variable().or(other.variable()).is_some())
    }

    pub fn slots(self) -> impl Iterator<Item = Slot> {
        std::iter::once(self.node).chain(self.variable())
    }
}

/// Something in a rule that has attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Site {
    Node(Slot),
    Port(PortAt),
    Edge(Slot),
}

impl Site {
    #[inline]
    pub fn locate(self, graph: &Graph, slots: &[u32]) -> Option<Owner> {
        match self {
            Self::Node(slot) => Some(Owner::Node(NodeId(slots[slot]))),
            Self::Port(port) => port.locate(graph, slots).map(Owner::Port),
            Self::Edge(slot) => Some(Owner::Edge(EdgeId(slots[slot]))),
        }
    }

    #[inline(always)]
    pub fn attr<'g>(self, key: Key, graph: &'g Graph, slots: &[u32]) -> Option<&'g Value> {
        match self {
            // The usual case gets code of its own.
            Self::Node(slot) => graph.attr(Owner::Node(NodeId(slots[slot])), key),
            _ => self.any_attr(key, graph, slots),
        }
    }

    fn any_attr<'g>(self, key: Key, graph: &'g Graph, slots: &[u32]) -> Option<&'g Value> {
        graph.attr(self.locate(graph, slots)?, key)
    }

    pub fn slots(self) -> SmallVec<[Slot; 2]> {
        match self {
            Self::Node(slot) | Self::Edge(slot) => smallvec::smallvec![slot],
            Self::Port(port) => port.slots().collect(),
        }
    }
}

/// What a name in one of a rule's expressions stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reading {
    /// A variable is the attribute where it was first written, so a match need not store values.
    Attr(Site, Key),
    Degree(PortAt),
    TypeName(Slot),
    PortName(Slot),
}

impl Reading {
    #[inline]
    pub fn value(self, graph: &Graph, slots: &[u32]) -> Option<Value> {
        Some(match self {
            Self::Attr(site, key) => site.attr(key, graph, slots)?.clone(),
            Self::Degree(port) => Value::Int(graph.degree(port.locate(graph, slots)?) as i64),
            Self::TypeName(slot) => Value::text(graph.type_name(NodeId(slots[slot]))),
            Self::PortName(slot) => Value::text(graph.signature().port_name_text(PortName(slots[slot]))),
        })
    }

    /// The value, if it is a small integer.
    #[inline(always)]
    pub fn integer(self, graph: &Graph, slots: &[u32]) -> Option<i64> {
        match self {
            Self::Attr(site, key) => match site.attr(key, graph, slots)? {
                Value::Int(small) => Some(*small),
                _ => None,
            },
            Self::Degree(port) => Some(graph.degree(port.locate(graph, slots)?) as i64),
            _ => None,
        }
    }

    pub fn slots(self) -> SmallVec<[Slot; 2]> {
        match self {
            Self::Attr(site, _) => site.slots(),
            Self::Degree(port) => port.slots().collect(),
            Self::TypeName(slot) | Self::PortName(slot) => smallvec::smallvec![slot],
        }
    }
}

/// The type of a new node.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeSource {
    Fixed(TypeId),
    /// That of the matched node in this slot.
    Like(Slot),
}

impl TypeSource {
    #[inline]
    pub fn resolve(self, graph: &Graph, slots: &[u32]) -> TypeId {
        match self {
            Self::Fixed(node_type) => node_type,
            Self::Like(slot) => graph.node_type(NodeId(slots[slot])),
        }
    }
}

/// An edge of a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EdgeAt {
    pub tail: PortAt,
    pub head: PortAt,
    pub directed: bool,
}

/// What a slot holds.
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Node(TypeSet),
    Edge(EdgeAt),
    PortVariable,
}

#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub shape: Shape,
    /// The name in the rule; for an edge without one, its text.
    pub name: String,
    pub span: Span,
}

/// A requirement on a match, beyond its shape.
#[derive(Clone, Debug)]
pub(crate) struct Test {
    pub kind: TestKind,
    /// The slots that must be filled before the test can be made.
    pub needs: Vec<Slot>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum TestKind {
    /// The nodes in these slots touch P and avoid Q.
    Located(Range<Slot>),
    Anchored(Slot),
    SameType(Slot, Slot),
    /// The type has the port that the variable in the slot names.
    HasPort(TypeSource, Slot),
    /// Two sources of the arrow node, of which one is a variable, are different ports.
    DistinctPorts(PortAt, PortAt),
    HasAttr(Site, Key),
    AttrIs(Site, Key, Value),
    /// The port has no edges but `matched` ends, and those of `perhaps` that turn out to be on it.
    Closed {
        port: PortAt,
        matched: usize,
        perhaps: Vec<PortAt>,
        declared: bool,
    },
    /// A deleted node whose ports are not known beforehand has only the matched `ends`, except at
    /// its `open` ports.
    Sealed {
        node: Slot,
        open: Vec<PortAt>,
        ends: Vec<PortAt>,
    },
    Condition(Formula<Reading>),
    /// The negative pattern with this index has no match.
    Absent(usize),
}

/// A run of slots with the tests on them: the left side proper, or one `unless`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clause {
    pub slots: Range<Slot>,
    pub tests: Vec<Test>,
}

/// A whole left side.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pattern {
    /// The matched nodes, edges and port variables, in that order; then those of each `unless`.
    pub elements: Vec<Element>,
    pub node_count: usize,
    pub edge_count: usize,
    pub positive: Clause,
    pub negatives: Vec<Clause>,
    /// For each port variable, the node whose ports it ranges over.
    pub variable_owners: Vec<(Slot, Slot)>,
    /// Each value variable, with the attribute that binds it.
    pub variables: Vec<(String, (Site, Key))>,
    /// Each type variable, with the node that binds it.
    pub type_variables: Vec<(String, Slot)>,
    /// Conditions that call `random`. They are kept apart since their failure cannot be remembered.
    pub gambles: Vec<Formula<Reading>>,
    /// How often each match fires in a unit of time. A pattern that has a rate has no gambles.
    pub rate: Option<f64>,
}

impl Pattern {
    pub fn types(&self, slot: Slot) -> Option<&TypeSet> {
        match &self.elements[slot].shape {
            Shape::Node(types) => Some(types),
            _ => None,
        }
    }

    pub fn edge(&self, slot: Slot) -> Option<EdgeAt> {
        match self.elements[slot].shape {
            Shape::Edge(edge) => Some(edge),
            _ => None,
        }
    }

    pub fn edge_slots(&self) -> Range<Slot> {
        self.node_count..self.node_count + self.edge_count
    }

    /// Whether two slots could be filled with the same host element, which a match must not do.
    pub fn may_collide(&self, a: Slot, b: Slot) -> bool {
        let may_coincide = PortAt::may_coincide;
        match (&self.elements[a].shape, &self.elements[b].shape) {
            (Shape::Node(a), Shape::Node(b)) => a.overlaps(b),
            (Shape::Edge(a), Shape::Edge(b)) => {
                (may_coincide(a.tail, b.tail) && may_coincide(a.head, b.head))
                    || (may_coincide(a.tail, b.head) && may_coincide(a.head, b.tail))
            }
            _ => false,
        }
    }
}
