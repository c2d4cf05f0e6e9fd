//! The states of one branch of a derivation, frame by frame.

use std::sync::Arc;

use kurbo::{Point, Rect, Size, Vec2};
use portwright_graphs::layout::Algorithm;
use portwright_strategy::Program;
use portwright_strategy::derivation::{StateId, Tree};

use super::font::measure;
use super::shape::union;
use super::tree::{ending, rule_of, step_name};
use super::{Detail, Drawing, Figure, Form, Highlight, Part, Scene, Shape, Stroke, Theme, TooLarge};

const HEADING: f64 = 26.0;
const HEADING_SIZE: f64 = 12.0;
/// The most nodes by which a frame may grow and keep the layout of the last.
const MOST_NEWCOMERS: usize = 5;
const PADDING: f64 = 12.0;
const GAP: f64 = 14.0;
/// The width of the whole strip over its height, as near as can be.
const ASPECT: f64 = 1.3;

/// What a filmstrip shows.
#[derive(Clone, Copy, Debug)]
pub struct Filmstrip {
    /// The last state of the branch, which starts at the root.
    pub end: StateId,
    /// The most frames. A longer branch is sampled evenly, and keeps its first and last states.
    pub frames: usize,
    /// The layout of the first frame, which the others follow.
    pub algorithm: Algorithm,
}

impl Filmstrip {
    /// The number of frames that suits a page.
    pub const FRAMES: usize = 12;

    /// The states that get a frame. Those that only move P or Q are the first to go.
    fn states(&self, tree: &Tree) -> Vec<StateId> {
        let (mut path, frames) = (tree.path(self.end), self.frames.max(2));
        if path.len() > frames {
            path.retain(|state| [StateId(0), self.end].contains(state) || rule_of(tree, *state).is_some());
        }
        if path.len() <= frames {
            return path;
        }
        (0..frames).map(|frame| path[frame * (path.len() - 1) / (frames - 1)]).collect()
    }

    /// The strip on paper. Nodes keep their places from frame to frame, and what is new or changed is marked.
    pub fn drawing(&self, tree: &mut Tree, program: &Program, theme: Theme) -> Result<Drawing, TooLarge> {
        let (states, palette) = (self.states(tree), theme.palette());
        let mut frames: Vec<(Vec<Shape>, Vec<Shape>)> = Vec::new();
        let (mut last, mut elements) = (None::<Scene>, 0);
        for state in &states {
            let graph = tree.graph(*state).graph();
            elements += graph.node_count() + graph.edge_count();
            TooLarge::check(elements)?;
            let figure = Arc::new(Figure::for_layout(graph, self.algorithm));
            let mut scene = match &last {
                Some(last) => last.followed_by(figure, self.algorithm, |_| None),
                None => Scene::new(figure, self.algorithm),
            };
            // After a leap that grows the graph, a good layout is worth more than a familiar one.
            let was = last.as_ref().map_or(usize::MAX, |last| last.figure().node_count());
            if scene.is_untidy() || scene.figure().node_count().saturating_sub(was) > MOST_NEWCOMERS {
                scene = scene.tidied(self.algorithm, || false).unwrap_or(scene);
            }
            let marks = last.map(|last| changes(last.figure(), scene.figure())).unwrap_or_default();
            let detail = Detail::for_paper(scene.figure().node_count() * states.len());
            frames.push((scene.shapes(palette, detail, &marks), scene.legend(palette)));
            last = Some(scene);
        }

        let headings: Vec<String> =
            (0..states.len()).map(|frame| heading(tree, program, &states, frame)).collect();
        let content = union(frames.iter().flat_map(|frame| &frame.0).map(Shape::bounds));
        let legend = union(frames.iter().flat_map(|frame| &frame.1).map(Shape::bounds));
        // A large frame will be seen from further off.
        let zoom = (content.area().sqrt() / 400.0).max(1.0);
        let (band, lettering) = (HEADING * zoom, HEADING_SIZE * zoom);
        let widths = headings.iter().map(|heading| measure(heading, lettering, true).width);
        let width = widths.fold(content.width().max(legend.width()), f64::max);
        let size =
            Size::new(width + 2.0 * PADDING, band + content.height() + legend.height() + 2.0 * PADDING);
        let misfit = |columns: &usize| {
            let rows = states.len().div_ceil(*columns);
            let holes = (rows * columns - states.len()) as f64 / states.len() as f64;
            (*columns as f64 * size.width / (rows as f64 * size.height * ASPECT)).ln().abs() + holes
        };
        let columns = (1..=states.len()).min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or(1);

        let mut out = Vec::new();
        for (frame, ((picture, key), heading)) in frames.into_iter().zip(headings).enumerate() {
            let corner = Point::new(
                (frame % columns) as f64 * (size.width + GAP),
                (frame / columns) as f64 * (size.height + GAP),
            );
            let rect = Rect::from_origin_size(corner, size);
            let ended = ending(tree, states[frame], palette).filter(|_| states[frame] == self.end);
            let border = ended
                .as_ref()
                .map_or(Stroke::solid(1.0, palette.border), |(.., colour)| Stroke::solid(1.8, *colour));
            out.push(Shape::Area(Form::Rect(rect, 8.0), None, Some(border)));
            let middle =
                Vec2::new(PADDING + measure(&heading, lettering, true).width / 2.0, band / 2.0 + 3.0);
            out.push(Shape::bold(corner + middle, &heading, lettering, palette.ink));
            let top =
                Vec2::new(rect.center().x - content.center().x, rect.y0 + band + PADDING / 2.0 - content.y0);
            let bottom = Vec2::new(rect.x0 + PADDING, rect.y1 - PADDING / 2.0 - legend.y1);
            for (shapes, shift) in [(picture, top), (key, bottom)] {
                out.extend(shapes.into_iter().map(|mut shape| {
                    shape.transform(1.0, shift);
                    shape
                }));
            }
        }
        Ok(Drawing::new(out, theme))
    }
}

/// The heading of a frame: its state, what led to it from the frame before, and for the last how it ended.
fn heading(tree: &Tree, program: &Program, states: &[StateId], frame: usize) -> String {
    let (state, before) = (states[frame], states[frame.saturating_sub(1)]);
    let between = std::iter::successors(tree.parent(state), |state| tree.parent(*state));
    let skipped =
        between.take_while(|state| *state != before).filter(|state| rule_of(tree, *state).is_some());
    let mut heading = format!("{}: {}", state.0, step_name(tree, program, state));
    match skipped.count() {
        0 => {}
        1 => heading += ", after 1 other rewrite",
        count => heading += &format!(", after {count} other rewrites"),
    }
    let ended = ending(tree, state, Theme::Light.palette()).filter(|_| frame + 1 == states.len());
    if let Some((sign, words, _)) = ended {
        heading += &format!("   {sign} {words}");
    }
    heading
}

/// What is new in a figure, and what looks different. Nothing is marked if nearly all would be.
fn changes(before: &Figure, after: &Figure) -> Vec<(Part, Highlight)> {
    let node = |node: usize| match before.find_node(after.node_key(node)) {
        None => Some((Part::Node(node), Highlight::Added)),
        Some(was) => (before.nodes[was].facts != after.nodes[node].facts)
            .then_some((Part::Node(node), Highlight::Changed)),
    };
    let edge = |edge: usize| match before.find(&after.element(Part::Edge(edge))) {
        Some(Part::Edge(was)) => {
            let [old, new] = [&before.edges[was], &after.edges[edge]]
                .map(|edge| (edge.directed, edge.colour, &edge.label));
            (old != new).then_some((Part::Edge(edge), Highlight::Changed))
        }
        _ => Some((Part::Edge(edge), Highlight::Added)),
    };
    let marks: Vec<_> =
        (0..after.node_count()).filter_map(node).chain((0..after.edge_count()).filter_map(edge)).collect();
    let all = after.node_count() + after.edge_count();
    if all > 12 && marks.len() * 10 > all * 9 { Vec::new() } else { marks }
}
