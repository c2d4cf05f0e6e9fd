//! The widget that shows a graph or a rule.
//!
//! Give a [`Canvas`] a [`Subject`] when that changes, and call [`Canvas::ui`] on every frame. It lays
//! out on another thread, and draws only what is in view, at the detail that the zoom allows. It changes
//! nothing but its own view, selection and layout: what the user does comes back as [`Event`]s.

mod access;
mod camera;
mod frame;
mod index;
mod input;
mod overview;
mod paint;
mod stage;
mod thumbnail;
mod toolbar;
mod transition;
mod work;

use std::collections::BTreeSet;

use portwright_formats::picture::{Element, Highlight, NodeKey, Part, Point, Scene};
use portwright_graphs::layout::Algorithm;
use rustc_hash::FxHashMap;

pub use self::camera::Camera;
use self::frame::{Aim, Running};
use self::input::Gesture;
pub use self::input::{Event, steer};
pub use self::paint::{colour, paint, theme_of};
use self::stage::Stage;
pub use self::thumbnail::Thumbnail;
use self::toolbar::Search;
use self::transition::Transition;
pub use self::work::Subject;
use self::work::Succession;

/// What dragging does. In either mode a node can be dragged, the wheel zooms, and a drag with the
/// middle or secondary button pans. In an editor, so does a drag with Space held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// A drag on the paper pans, or with Shift selects.
    #[default]
    View,
    /// A drag on the paper selects, and one from a port connects. No node moves unless it is dragged.
    Edit,
}

/// What happened on a canvas in one frame.
#[derive(Debug)]
pub struct Shown {
    /// The response of the whole canvas, for a context menu or a drop.
    pub response: egui::Response,
    /// The element under the pointer.
    pub hovered: Option<Element>,
    /// What the user did, in order.
    pub events: Vec<Event>,
}

/// A graph or a rule on screen.
#[derive(Debug, Default)]
pub struct Canvas {
    mode: Mode,
    stage: Stage,
    algorithm: Algorithm,
    /// Whether the user has placed nodes, so that the layout must not be replaced unasked.
    is_hand_placed: bool,
    needs_tidying: bool,
    /// What the next job is to do.
    wanted: Option<(Option<Subject>, Succession)>,
    pins: FxHashMap<NodeKey, Point>,
    running: Option<Running>,
    /// Whether the last job was lost, so that the stage shows something older.
    has_failed: bool,
    /// With the time at which it began.
    transition: Option<(Transition, f64)>,
    step_seconds: Option<f64>,

    camera: Camera,
    /// Whether the user has chosen the view, which otherwise keeps the whole picture in sight.
    is_steered: bool,
    aim: Option<Aim>,
    /// A move of the camera: from, to, and the time at which it began.
    flight: Option<(Camera, Camera, f64)>,

    selection: BTreeSet<Element>,
    highlights: Vec<(Element, Highlight)>,
    /// The two above as parts of the stage, unless one of the three has changed.
    marks: Option<Vec<(Part, Highlight)>>,
    gesture: Option<Gesture>,
    search: Search,
    events: Vec<Event>,
}

impl Canvas {
    /// An empty canvas.
    pub fn new(mode: Mode) -> Self {
        Self { mode, ..Self::default() }
    }

    /// Shows something unrelated to what was shown: it is laid out afresh and fitted, with nothing selected.
    pub fn open(&mut self, subject: Subject) {
        self.want(Some(subject), Succession::Replace);
        self.pins.clear();
        self.select([]);
        (self.is_hand_placed, self.is_steered) = (false, false);
    }

    /// Moves on to the state after a step or an edit. Nodes are known by name: untouched ones stay put,
    /// and the change is animated. If states come faster than they are laid out, some are skipped.
    pub fn follow(&mut self, subject: Subject) {
        self.want(Some(subject), Succession::Follow);
    }

    /// Puts a node of the subject that was last given at a point. Call it after [`open`](Self::open) or
    /// [`follow`](Self::follow), for saved positions or for a node that the user has just made.
    pub fn place(&mut self, node: NodeKey, centre: Point) {
        self.want(None, Succession::Follow);
        self.pins.insert(node, centre);
        self.is_hand_placed = true;
    }

    /// Lays everything out anew, and uses this algorithm from now on.
    pub fn rearrange(&mut self, algorithm: Algorithm) {
        self.want(None, Succession::Rearrange);
        self.pins.clear();
        (self.algorithm, self.is_hand_placed, self.is_steered) = (algorithm, false, false);
    }

    /// The algorithm in use.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Sets how long the animation of a step takes. 0 turns it off.
    pub fn set_step_seconds(&mut self, seconds: f64) {
        self.step_seconds = Some(seconds);
    }

    /// What is on show, for its positions, a [`Thumbnail`] or an export.
    pub fn scene(&self) -> &Scene {
        &self.stage.scene
    }

    /// The map between the picture and the screen, as of the last frame.
    pub fn camera(&self) -> &Camera {
        &self.camera
    }

    /// Whether the picture is yet to come to rest: a layout or an animation is under way.
    pub fn is_busy(&self) -> bool {
        self.wanted.is_some()
            || self.running.is_some()
            || self.transition.is_some()
            || self.aim.is_some()
            || self.flight.is_some()
    }

    /// What is selected. Elements that a new subject lacks are dropped.
    pub fn selection(&self) -> &BTreeSet<Element> {
        &self.selection
    }

    /// Replaces the selection.
    pub fn select(&mut self, elements: impl IntoIterator<Item = Element>) {
        self.selection = elements.into_iter().collect();
        self.marks = None;
    }

    /// Replaces the highlights. Those of elements that are not on show wait until they are.
    pub fn set_highlights(&mut self, highlights: Vec<(Element, Highlight)>) {
        if highlights != self.highlights {
            (self.highlights, self.marks) = (highlights, None);
        }
    }

    /// Shows the whole picture, and keeps it in sight as it changes.
    pub fn fit(&mut self) {
        (self.aim, self.is_steered) = (Some(Aim::Fit), false);
    }

    /// Magnifies the picture about the middle of the view.
    pub fn zoom_by(&mut self, factor: f64) {
        self.take_camera();
        self.camera.zoom_about(self.camera.screen.center(), factor);
    }

    /// Centres an element, close enough to read it.
    pub fn reveal(&mut self, element: &Element) {
        (self.aim, self.is_steered) = (Some(Aim::At(element.clone())), true);
    }

    /// Leaves the view to the user.
    fn take_camera(&mut self) {
        (self.aim, self.flight, self.is_steered) = (None, None, true);
    }
}
