//! Pictures of graphs, rules and derivations, for the window and for paper alike.
//!
//! A [`Figure`] is what is to be drawn, and a [`Scene`] gives each of its nodes a place. A scene turns
//! one element at a time into [`Shape`]s, so that a window can draw only what is in view. A [`Drawing`]
//! is all of them on a sheet of paper, ready to be written to a file.

mod chart;
mod element;
mod export;
mod figure;
mod filmstrip;
mod font;
mod palette;
mod scene;
mod shape;
mod terms;
mod tree;

pub use element::{EdgeKey, EdgeSource, Element, Highlight, NodeKey, Part, PortKey, Side};
pub use export::TooLarge;
pub use figure::Figure;
pub use filmstrip::Filmstrip;
pub use font::font_file;
pub use kurbo::{Point, Rect, Size, Vec2};
pub use palette::{Colour, Palette, Theme};
pub use scene::{Detail, Pose, Scene};
pub use shape::{Drawing, Form, Shape, Stroke, Text};
pub use terms::{Role, TermGraph, TermNode};
pub use tree::{TreeItem, TreeLayout, TreeStyle};
