//! Distinct index types, so that one kind of index cannot stand in for another.

/// The raw index that stands for "no element" in linked lists.
pub(crate) const NONE: u32 = u32::MAX;

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident($raw:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub $raw);

        impl $name {
            /// The index, for use with side tables.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// The slot of a node. It is reused once the node is deleted; see [`Serial`].
    NodeId(u32)
}
index_type! {
    /// The slot of an edge. It is reused once the edge is deleted.
    EdgeId(u32)
}
index_type! {
    /// One of the two ends of an edge.
    EndId(u32)
}
index_type! {
    /// A node type of a [`Signature`](crate::Signature).
    TypeId(u16)
}
index_type! {
    /// The place of a port among those of its node's type.
    PortIndex(u16)
}
index_type! {
    /// An interned port name, which several types may share.
    PortName(u32)
}
index_type! {
    /// An interned attribute name.
    Key(u32)
}
index_type! {
    /// The permanent identity of a node. Serials rise as nodes are made, and undo does not
    /// hand one out again.
    Serial(u64)
}

impl EdgeId {
    /// The end that a directed edge leaves.
    #[inline]
    pub fn tail(self) -> EndId {
        EndId(self.0 << 1)
    }

    /// The end that a directed edge points at.
    #[inline]
    pub fn head(self) -> EndId {
        EndId(self.0 << 1 | 1)
    }
}

impl EndId {
    /// The edge that this end belongs to.
    #[inline]
    pub fn edge(self) -> EdgeId {
        EdgeId(self.0 >> 1)
    }

    /// The other end of the same edge.
    #[inline]
    pub fn opposite(self) -> EndId {
        EndId(self.0 ^ 1)
    }

    /// Whether this is [`EdgeId::tail`].
    #[inline]
    pub fn is_tail(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub(crate) fn side(self) -> usize {
        (self.0 & 1) as usize
    }
}

/// A port of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Port {
    /// The node that owns the port.
    pub node: NodeId,
    /// Which of the node's ports it is.
    pub index: PortIndex,
}

impl Port {
    /// The port of `node` at `index`.
    #[inline]
    pub fn new(node: NodeId, index: PortIndex) -> Self {
        Self { node, index }
    }
}
