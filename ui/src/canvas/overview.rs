//! The view from afar: nodes as dots and edges as straight lines, in one mesh of bounded size.

use egui::{Color32, Mesh, Pos2, vec2};
use portwright_formats::picture::{Colour, Highlight, Palette, Part, Scene, Theme};

use super::{Camera, colour};

/// More dots or lines than these cannot be told apart on a screen, so a sample stands for them.
const MOST_DOTS: usize = 25_000;
const MOST_LINES: usize = 12_000;
const MOST_MARKS: usize = 5_000;

/// A colour in the light theme and in the dark one.
type Tint = [Color32; 2];

fn tint(of: impl Fn(&Palette) -> Colour) -> Tint {
    [Theme::Light, Theme::Dark].map(|theme| colour(of(theme.palette())))
}

/// Every nth item, such that there are at most `most`.
pub fn sample<T>(items: &[T], most: usize) -> impl ExactSizeIterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(most).max(1))
}

/// The colour of a node that is too small for an outline, and so must stand out from the paper itself.
pub fn dot_colour(scene: &Scene, node: usize, palette: &Palette) -> Colour {
    scene.node_colour(node, palette).mix(palette.edge, 0.3)
}

/// What the mesh needs to know of each element, packed closely.
#[derive(Debug, Default)]
pub struct Overview {
    dots: Vec<(f32, Tint)>,
    lines: Vec<([u32; 2], Tint)>,
    /// The nodes that are marked as in P or Q.
    banded: Vec<(usize, Tint)>,
}

impl Overview {
    pub fn new(scene: &Scene) -> Self {
        let (figure, nodes) = (scene.figure(), 0..scene.figure().node_count());
        let dot = |node| (scene.radius(node) as f32 * 0.9, tint(|palette| dot_colour(scene, node, palette)));
        let line = |edge| {
            (
                figure.ends_of(edge).map(|node| node as u32),
                tint(|palette| scene.edge_colour(edge, palette).faded(0.6)),
            )
        };
        let band = |node| {
            let [light, dark] =
                [Theme::Light, Theme::Dark].map(|theme| scene.band_colour(node, theme.palette()));
            Some((node, [colour(light?), colour(dark?)]))
        };
        Self {
            dots: nodes.clone().map(dot).collect(),
            lines: (0..figure.edge_count()).map(line).collect(),
            banded: nodes.filter_map(band).collect(),
        }
    }

    /// The mesh of these nodes and edges. Marks are drawn only with the nodes.
    pub fn mesh(
        &self,
        scene: &Scene,
        camera: &Camera,
        theme: Theme,
        (nodes, edges): (&[usize], &[usize]),
        marks: &[(Part, Highlight)],
    ) -> Mesh {
        let (shade, zoom) = (usize::from(theme == Theme::Dark), camera.zoom as f32);
        let at = |node: usize| camera.to_screen(scene.centre(node));
        let (dots, lines) = (sample(nodes, MOST_DOTS), sample(edges, MOST_LINES));
        let mut mesh = Mesh::default();
        mesh.reserve_vertices(4 * (dots.len() + lines.len()));
        mesh.reserve_triangles(2 * (dots.len() + lines.len()));
        for (ends, tint) in lines.map(|edge| &self.lines[*edge]) {
            add_line(&mut mesh, ends.map(|node| at(node as usize)), 0.5, tint[shade]);
        }
        if nodes.is_empty() {
            return mesh;
        }
        // A dot that stands for several covers as much as they would.
        let swell = (nodes.len() as f32 / dots.len() as f32).sqrt();
        let is_round = nodes.len() < MOST_DOTS / 4;
        for node in dots {
            let (radius, tint) = self.dots[*node];
            add_dot(&mut mesh, at(*node), (radius * zoom * swell).max(0.8), tint[shade], is_round);
        }
        // A few marked nodes among very many are drawn large enough to be found.
        let mut mark = |node: usize, among: usize, colour: Color32, is_round: bool| {
            let radius = (self.dots[node].0 * zoom * 1.3).max(if among <= 200 { 4.0 } else { 1.2 });
            add_dot(&mut mesh, at(node), radius, colour, is_round && among <= MOST_MARKS / 4);
        };
        let view = camera.view();
        let banded: Vec<_> =
            self.banded.iter().filter(|(node, _)| view.contains(scene.centre(*node))).collect();
        // Those of P are round, and those of Q square.
        let of_position = colour(theme.palette().accent);
        for (node, tint) in sample(&banded, MOST_MARKS) {
            mark(*node, banded.len(), tint[shade], tint[shade] == of_position);
        }
        for (part, why) in sample(marks, MOST_MARKS) {
            let node = match *part {
                Part::Node(node) | Part::Port(node, _) => node,
                Part::Edge(edge) => self.lines[edge].0[0] as usize,
            };
            mark(node, marks.len(), colour(why.colour(theme.palette())), true);
        }
        mesh
    }
}

fn add_fan<const N: usize>(mesh: &mut Mesh, corners: [Pos2; N], colour: Color32) {
    let first = mesh.vertices.len() as u32;
    mesh.vertices.extend(corners.map(|corner| egui::epaint::Vertex::untextured(corner, colour)));
    (2..N as u32).for_each(|corner| mesh.indices.extend([first, first + corner - 1, first + corner]));
}

fn add_line(mesh: &mut Mesh, [from, to]: [Pos2; 2], half_width: f32, colour: Color32) {
    let squared = from.distance_sq(to);
    // A shorter line is hidden by its dots.
    if squared > 6.0 {
        let side = (to - from).rot90() * (half_width / squared.sqrt());
        add_fan(mesh, [from + side, to + side, to - side, from - side], colour);
    }
}

fn add_dot(mesh: &mut Mesh, centre: Pos2, radius: f32, colour: Color32, is_round: bool) {
    const LONG: f32 = 0.414;
    let corner = |(x, y): (f32, f32)| centre + vec2(x, y) * radius;
    if is_round {
        let octagon = [
            (1.0, LONG),
            (LONG, 1.0),
            (-LONG, 1.0),
            (-1.0, LONG),
            (-1.0, -LONG),
            (-LONG, -1.0),
            (LONG, -1.0),
            (1.0, -LONG),
        ];
        add_fan(mesh, octagon.map(corner), colour);
    } else {
        add_fan(mesh, [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)].map(corner), colour);
    }
}
