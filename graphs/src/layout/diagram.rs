//! The input of a layout: sized nodes, and links between their ports.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Placed, Point, Size};
use crate::{Graph, NodeId, Port, Serial, Signature, TypeId};

/// Sizes are cut to this, and pins to a thousand times this, so that `f32` stays exact enough.
const MAX_EXTENT: f32 = 10_000.0;

/// What is to be laid out: a graph, a side of a rule, or a graph of states.
///
/// The order of nodes and links does not matter. A link to a missing node is ignored, and so is a
/// node whose id was already given.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The links.
    pub links: Vec<Link>,
}

impl Diagram {
    /// The diagram of a graph, with serials as ids.
    pub fn from_graph(graph: &Graph, mut size: impl FnMut(NodeId) -> Size) -> Self {
        let signature = graph.signature();
        let models: Vec<Node> =
            signature.type_ids().map(|id| Node::of_type(Serial(0), Size::default(), signature, id)).collect();
        let node = |node| Node {
            id: graph.serial(node).0,
            size: size(node),
            ..models[graph.node_type(node).index()].clone()
        };
        let end = |port: Port| End { node: graph.serial(port.node).0, port: port.index.0 };
        let link = |edge| {
            let (tail, head) = graph.edge_ports(edge);
            Link { tail: end(tail), head: end(head), directed: graph.is_directed(edge) }
        };
        Self {
            nodes: graph.nodes().iter().copied().map(node).collect(),
            links: graph.edges().map(link).collect(),
        }
    }

    /// The nodes with their links, in order of id and not yet in their places.
    pub(super) fn unplaced(&self) -> Vec<Placed> {
        let mut nodes: Vec<&Node> = self.nodes.iter().collect();
        nodes.sort_by_key(|node| node.id);
        nodes.dedup_by_key(|node| node.id);
        let places: FxHashMap<u64, usize> = nodes.iter().map(|node| node.id).zip(0..).collect();
        let mut all: Vec<Placed> = nodes.into_iter().map(Placed::unplaced).collect();
        for link in &self.links {
            if let (Some(tail), Some(head)) = (places.get(&link.tail.node), places.get(&link.head.node)) {
                let [(_, leaving), (_, arriving)] = link.arms();
                all[*tail].arms.push(leaving);
                all[*head].arms.push(arriving);
            }
        }
        all.iter_mut().for_each(|placed| placed.arms.sort_unstable());
        all
    }
}

/// A node of a [`Diagram`].
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    /// What the node is known by, from one layout to the next. Low ids tend to come first.
    pub id: u64,
    /// The size of its outline.
    pub size: Size,
    /// One entry for each port: the side that it would like to be on, if any.
    pub ports: SmallVec<[Option<Side>; 8]>,
    /// Where its centre must be.
    pub pin: Option<Point>,
}

impl Node {
    /// A free node whose ports may face any way.
    pub fn new(id: u64, size: Size, ports: usize) -> Self {
        Self { id, size, ports: SmallVec::from_elem(None, ports), pin: None }
    }

    /// A free node whose ports take their sides from their names; see [`Side::from_name`].
    pub fn with_port_names<'a>(id: u64, size: Size, names: impl IntoIterator<Item = &'a str>) -> Self {
        Self { id, size, ports: names.into_iter().map(Side::from_name).collect(), pin: None }
    }

    pub(super) fn of_type(serial: Serial, size: Size, signature: &Signature, id: TypeId) -> Self {
        let names = signature.node_type(id).port_indices().map(|port| signature.port_name(id, port));
        Self::with_port_names(serial.0, size, names)
    }

    /// A copy whose numbers are all finite and in range.
    pub(super) fn sanitised(&self) -> Self {
        let extent = |extent: f32| if extent > 1.0 { extent.min(MAX_EXTENT) } else { 1.0 };
        let size = Size::new(extent(self.size.width), extent(self.size.height));
        Self { size, pin: self.pin.filter(|pin| in_range(*pin)), ..self.clone() }
    }

    /// The way that the sides of its two ports would have a link run from here, or zero.
    pub(super) fn wish(&self, arm: &Arm, other: &Self) -> Point {
        self.leaning(arm.port) - other.leaning(arm.other_port)
    }

    /// The unit vector towards the side that a port would like, or zero.
    pub(super) fn leaning(&self, port: u16) -> Point {
        self.ports.get(usize::from(port)).copied().flatten().map_or(Point::ZERO, Side::direction)
    }
}

pub(super) fn in_range(point: Point) -> bool {
    point.x.abs() <= MAX_EXTENT * 1000.0 && point.y.abs() <= MAX_EXTENT * 1000.0
}

/// A side of a node. As a port's wish, it decides which way lists run and which way is up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Towards lower x.
    Left,
    /// Towards higher x.
    Right,
    /// Towards lower y.
    Top,
    /// Towards higher y.
    Bottom,
}

impl Side {
    /// The side that a port's name suggests, as `prev` does the left and `parent` the top.
    pub fn from_name(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "left" | "prev" | "previous" | "before" | "west" => Some(Self::Left),
            "right" | "next" | "after" | "east" => Some(Self::Right),
            "top" | "up" | "above" | "parent" | "north" => Some(Self::Top),
            "bottom" | "down" | "below" | "child" | "children" | "south" => Some(Self::Bottom),
            _ => None,
        }
    }

    fn direction(self) -> Point {
        match self {
            Self::Left => Point::new(-1.0, 0.0),
            Self::Right => Point::new(1.0, 0.0),
            Self::Top => Point::new(0.0, -1.0),
            Self::Bottom => Point::new(0.0, 1.0),
        }
    }
}

/// One end of a [`Link`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct End {
    /// The id of the node.
    pub node: u64,
    /// The index of the port. If the node has no such port, the link joins the node as a whole.
    pub port: u16,
}

/// A link of a [`Diagram`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Link {
    /// The end that a directed link leaves.
    pub tail: End,
    /// The end that a directed link points at.
    pub head: End,
    /// Whether the link has a direction.
    pub directed: bool,
}

impl Link {
    /// The link as each of its nodes sees it, with that node's id.
    pub(super) fn arms(self) -> [(u64, Arm); 2] {
        let arm = |near: End, far: End, flow| {
            (near.node, Arm { port: near.port, other: far.node, other_port: far.port, flow })
        };
        let flow = i8::from(self.directed);
        [arm(self.tail, self.head, flow), arm(self.head, self.tail, -flow)]
    }
}

/// A link as one of its nodes sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arm {
    pub port: u16,
    pub other: u64,
    pub other_port: u16,
    /// 1 if the link points away from this node, -1 if at it, and 0 if it has no direction.
    pub flow: i8,
}
