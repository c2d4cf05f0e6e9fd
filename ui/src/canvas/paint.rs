//! A picture's shapes as egui's.

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Align2, Color32, FontData, FontFamily, FontId, Painter, Pos2, StrokeKind};
use portwright_formats::picture::{Colour, Form, Shape, Stroke, Text, Theme, font_file};

use super::Camera;

/// Smaller text than this, in points, is left out.
const LEAST_TEXT: f32 = 4.0;

/// The theme of pictures that suits a `Ui`.
pub fn theme_of(ui: &egui::Ui) -> Theme {
    if ui.visuals().dark_mode { Theme::Dark } else { Theme::Light }
}

/// A picture's colour as egui's.
pub fn colour(colour: Colour) -> Color32 {
    let [red, green, blue] = colour.rgb;
    Color32::from_rgba_unmultiplied(red, green, blue, colour.alpha)
}

/// Paints shapes as a camera sees them.
pub fn paint(painter: &Painter, camera: &Camera, shapes: &[Shape]) {
    let families = [false, true].map(|bold| family(painter.ctx(), bold));
    let mut out = Vec::with_capacity(shapes.len());
    let points = |points: &[_]| points.iter().map(|point| camera.to_screen(*point)).collect::<Vec<_>>();
    let scaled = |length: f64| (length * camera.zoom) as f32;
    for shape in shapes {
        match shape {
            Shape::Area(form, fill, outline) => {
                let fill = fill.map_or(Color32::TRANSPARENT, colour);
                let solid = outline.filter(|outline| outline.dash.is_none());
                let edge = solid.map_or(egui::Stroke::NONE, |outline| stroke(outline, camera));
                out.push(match form {
                    Form::Circle(circle) => {
                        let (center, radius) = (camera.to_screen(circle.center), scaled(circle.radius));
                        egui::epaint::CircleShape { center, radius, fill, stroke: edge }.into()
                    }
                    Form::Rect(rect, radius) => {
                        let rect = camera.rect_to_screen(*rect);
                        let shape = egui::epaint::RectShape::new(
                            rect,
                            scaled(*radius),
                            fill,
                            edge,
                            StrokeKind::Middle,
                        );
                        shape.with_round_to_pixels(false).into()
                    }
                    Form::Polygon(corners) => egui::Shape::convex_polygon(points(corners), fill, edge),
                });
                if let (Some(dashed), None) = (outline, solid) {
                    line(points(&form.perimeter()), *dashed, camera, &mut out);
                }
            }
            Shape::Line(through, style) => line(points(through), *style, camera, &mut out),
            Shape::Curve(curves, style) => {
                let mut through: Vec<Pos2> = Vec::new();
                for curve in curves {
                    flatten(
                        [curve.p0, curve.p1, curve.p2, curve.p3].map(|point| camera.to_screen(point)),
                        &mut through,
                    );
                }
                line(through, *style, camera, &mut out);
            }
            Shape::Text(text) => {
                let family = families[usize::from(text.bold)].as_ref();
                out.extend(family.and_then(|family| lettering(painter, camera, text, family)));
            }
        }
    }
    painter.extend(out);
}

fn stroke(stroke: Stroke, camera: &Camera) -> egui::Stroke {
    egui::Stroke::new(((stroke.width * camera.zoom) as f32).max(0.7), colour(stroke.colour))
}

fn line(points: Vec<Pos2>, style: Stroke, camera: &Camera, out: &mut Vec<egui::Shape>) {
    match style.dash.map(|dash| ((dash * camera.zoom) as f32).max(2.0)) {
        Some(dash) => egui::Shape::dashed_line_many(&points, stroke(style, camera), dash, dash, out),
        None => out.push(egui::Shape::line(points, stroke(style, camera))),
    }
}

/// Adds as few points as follow a cubic curve to within a fraction of a pixel.
fn flatten([a, b, c, d]: [Pos2; 4], out: &mut Vec<Pos2>) {
    let across = (d - a).normalized().rot90();
    let bulge = across.dot(b - a).abs().max(across.dot(c - a).abs());
    let steps = (bulge.sqrt() * 3.5).ceil().clamp(1.0, 48.0) as u8;
    let at = |step: u8| {
        let share = f32::from(step) / f32::from(steps);
        let middle = b.lerp(c, share);
        a.lerp(b, share).lerp(middle, share).lerp(middle.lerp(c.lerp(d, share), share), share)
    };
    out.extend((u8::from(!out.is_empty())..=steps).map(at));
}

fn lettering(painter: &Painter, camera: &Camera, text: &Text, family: &FontFamily) -> Option<egui::Shape> {
    // Each size fills the glyph atlas anew, so zooming passes through only a few.
    let size = 1.05_f32.powf(((text.size * camera.zoom) as f32).log(1.05).round());
    (size >= LEAST_TEXT).then(|| {
        let galley = painter.layout_no_wrap(
            text.text.clone(),
            FontId::new(size, family.clone()),
            Color32::PLACEHOLDER,
        );
        let rect = Align2::CENTER_CENTER.anchor_size(camera.to_screen(text.centre), galley.size());
        egui::Shape::galley(rect.min, galley, colour(text.colour))
    })
}

/// The typeface that pictures are measured in. It is installed on first use, and ready a frame later.
fn family(ctx: &egui::Context, bold: bool) -> Option<FontFamily> {
    let name = if bold { "picture-bold" } else { "picture" };
    if ctx.fonts(|fonts| fonts.definitions().font_data.contains_key(name)) {
        return Some(FontFamily::Name(name.into()));
    }
    let family = InsertFontFamily { family: FontFamily::Name(name.into()), priority: FontPriority::Highest };
    ctx.add_font(FontInsert::new(name, FontData::from_static(font_file(bold)), vec![family]));
    ctx.request_repaint();
    None
}
