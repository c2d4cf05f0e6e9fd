//! A small picture of a scene.

use portwright_formats::picture::{Detail, Form, Rect, Scene, Shape, Stroke, Theme};

use super::overview::{dot_colour, sample};
use super::{Camera, paint, theme_of};

/// A scene of more elements than this is shown by a sample of dots and lines.
const MOST_SHAPES: usize = 300;

/// A picture that is quick to paint at any small size, in either theme.
#[derive(Clone, Debug)]
pub struct Thumbnail {
    bounds: Rect,
    light: Vec<Shape>,
    dark: Vec<Shape>,
}

impl Thumbnail {
    /// The thumbnail of a scene. It keeps a bounded number of shapes, and nothing of the scene.
    pub fn new(scene: &Scene) -> Self {
        let bounds = scene.bounds();
        Self { bounds, light: shapes(scene, bounds, Theme::Light), dark: shapes(scene, bounds, Theme::Dark) }
    }

    /// Paints it as large as fits in a rectangle.
    pub fn paint(&self, ui: &egui::Ui, rect: egui::Rect) {
        if ui.is_rect_visible(rect) {
            let shapes = if theme_of(ui) == Theme::Dark { &self.dark } else { &self.light };
            let camera = Camera::fitting(self.bounds, rect);
            paint(&ui.painter_at(rect), &Camera { zoom: camera.zoom.min(0.7), ..camera }, shapes);
        }
    }
}

fn shapes(scene: &Scene, bounds: Rect, theme: Theme) -> Vec<Shape> {
    let (figure, palette) = (scene.figure(), theme.palette());
    if figure.node_count() + figure.edge_count() <= MOST_SHAPES {
        return scene.shapes(
            palette,
            if figure.node_count() <= 16 { Detail::Titles } else { Detail::Outlines },
            &[],
        );
    }
    let (nodes, edges) = (Vec::from_iter(0..figure.node_count()), Vec::from_iter(0..figure.edge_count()));
    let lines = sample(&edges, MOST_SHAPES).map(|edge| {
        let ends = figure.ends_of(*edge).map(|node| scene.centre(node));
        Shape::Line(ends.to_vec(), Stroke::solid(1.0, scene.edge_colour(*edge, palette).faded(0.5)))
    });
    let dots = sample(&nodes, 2 * MOST_SHAPES).map(|node| {
        let side = (2.0 * scene.radius(*node)).max(bounds.size().max_side() / 60.0);
        let fill = scene.band_colour(*node, palette).unwrap_or_else(|| dot_colour(scene, *node, palette));
        Shape::Area(
            Form::Rect(Rect::from_center_size(scene.centre(*node), (side, side)), 0.0),
            Some(fill),
            None,
        )
    });
    lines.chain(dots).collect()
}
