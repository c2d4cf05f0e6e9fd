//! Layouts: where the nodes of a diagram go, and which way their ports face.

mod diagram;
mod geometry;
mod placement;
mod ports;
mod shared_map;

pub use diagram::{Diagram, End, Link, Node, Side};
pub use geometry::{Point, Rect, Size};
pub use placement::{Layout, Placed};

/// The least distance between the boxes of two nodes.
const CLEARANCE: f32 = 24.0;
/// The length of a link between two outlines: room for two port labels and an arrowhead.
const LINK_GAP: f32 = 72.0;

/// How to arrange each connected part of a diagram.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Algorithm {
    /// Whatever suits its shape: a line for a list, else one of the others.
    #[default]
    Auto,
    /// Distances on the page follow distances in the graph.
    Force,
    /// Rows, with directed links pointing down and few crossings.
    Layered,
    /// A tidy tree, of a spanning tree if there are cycles.
    Tree,
}

impl Layout {
    /// Lays a diagram out. For now every algorithm gives rows in order of id.
    pub fn new(diagram: &Diagram, _algorithm: Algorithm) -> Self {
        let mut nodes: Vec<Node> = diagram.nodes.iter().map(Node::sanitised).collect();
        nodes.sort_by_key(|node| node.id);
        nodes.dedup_by_key(|node| node.id);
        let cell = nodes.iter().map(|node| node.size).fold(Size::default(), Size::max);
        let columns = (nodes.len() * 2).isqrt().max(8);
        let mut layout = Self::default();
        for (place, node) in nodes.into_iter().enumerate() {
            let x = (place % columns) as f32 * (cell.width + LINK_GAP);
            let y = (place / columns) as f32 * (cell.height + LINK_GAP);
            let centre = node.pin.unwrap_or_else(|| layout.room_near(Point::new(x, y), node.size));
            layout.put(Placed { node, centre, angles: Default::default(), arms: Default::default() });
        }
        for (id, arm) in diagram.links.iter().flat_map(|link| link.arms()) {
            if let Some(placed) = layout.get_mut(id) {
                placed.arms.push(arm);
            }
        }
        layout.aim_ports(diagram.nodes.iter().map(|node| node.id));
        layout
    }
}
