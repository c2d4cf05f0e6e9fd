//! Layouts: where the nodes of a diagram go, and which way their ports face.
//!
//! Describe what is to be drawn as a [`Diagram`], and lay it out with [`Layout::new`]. For a large
//! one, show [`Layout::rough`] while [`Layout::compute`] runs on another thread. Follow a rewrite
//! with [`Layout::apply`], or a jump with [`Layout::update`]; when the result [is
//! stale](Layout::is_stale), replace it with [`Layout::refreshed`].
//!
//! Invariants: the same input gives the same layout; no two nodes overlap unless they were pinned
//! or dragged there; nothing recurses with the size of the diagram.
//!
//! The algorithms:
//! - Trees: Reingold and Tilford, "Tidier drawings of trees" (1981).
//! - Layers: Sugiyama, Tagawa and Toda, "Methods for visual understanding of hierarchical system
//!   structures" (1981), with crossings counted as by Barth, Jünger and Mutzel (2002).
//! - Small graphs: Zheng, Pawar and Goodman, "Graph drawing by stochastic gradient descent" (2018),
//!   then Gansner, Koren and North, "Graph drawing by stress majorization" (2004).
//! - Large graphs: Brandes and Pich, "Eigensolver methods for progressive multidimensional scaling
//!   of large data" (2006), then Ortmann, Klimenta and Brandes, "A sparse stress model" (2016).
//! - Crowds are eased by forces on a grid, after Fruchterman and Reingold (1991).

mod arrange;
mod change;
mod crowd;
mod diagram;
mod geometry;
mod layered;
mod list;
mod orient;
mod pack;
mod part;
mod pivots;
mod placement;
mod ports;
mod reorder;
mod revise;
mod shared_map;
mod spot;
mod stress;
mod tree;

pub use arrange::Algorithm;
pub use change::Change;
pub use diagram::{Diagram, End, Link, Node, Side};
pub use geometry::{Point, Rect, Size};
pub use placement::{Layout, Placed};

/// The least distance between the boxes of two nodes.
const CLEARANCE: f32 = 24.0;
/// The usual distance between nodes that stand side by side without a link.
const NODE_GAP: f32 = 44.0;
/// The length of a link between two outlines: room for two port labels and an arrowhead.
const LINK_GAP: f32 = 72.0;
/// The width of a typical view over its height.
const ASPECT: f32 = 1.6;

/// Polled during long work, which gives up with `None` once this returns `None`.
type Proceed<'a> = &'a mut dyn FnMut() -> Option<()>;
