//! A drawing as PNG, by way of its SVG.

use std::io::{self, Write};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree, fontdb};

use super::svg;
use crate::picture::font::advance;
use crate::picture::{Drawing, Shape, font_file};

/// Pixels for each unit of the drawing, unless that would pass one of the limits below.
const SCALE: f64 = 2.0;
const MOST_SIDE: f64 = 16_384.0;
const MOST_PIXELS: f64 = 32e6;

pub fn write(out: &mut impl Write, drawing: &Drawing) -> io::Result<()> {
    let size = drawing.size;
    let scale = SCALE.min(MOST_SIDE / size.max_side()).min((MOST_PIXELS / size.area()).sqrt());
    let [width, height] = [size.width, size.height].map(|side| ((side * scale) as u32).max(1));
    let mut pixmap =
        Pixmap::new(width, height).ok_or_else(|| io::Error::other("the picture is too large"))?;

    let mut text = Vec::new();
    svg::write(&mut text, drawing, "sans-serif")?;
    let fonts = fonts(drawing);
    let tree =
        Tree::from_data(&text, &Options::default(), &Resolvers { font: &fonts, ..Resolvers::default() })
            .map_err(io::Error::other)?;
    resvg::render(&tree, Transform::from_scale(scale as f32, scale as f32), &mut pixmap.as_mut());
    out.write_all(&pixmap.encode_png().map_err(io::Error::other)?)
}

/// The embedded typeface. Those of the machine are searched only for characters that it lacks.
fn fonts(drawing: &Drawing) -> FontdbResolver {
    let is_foreign = |shape: &Shape| matches!(shape, Shape::Text(text) if text.text.chars().any(|c| !c.is_ascii() && advance(c, text.bold).is_none()));
    let needs_more = drawing.shapes.iter().any(is_foreign);
    FontdbResolver::new(move || {
        const FAMILY: &str = "Portwright";
        let mut fonts = fontdb::Database::new();
        if needs_more {
            fonts.load_system_fonts();
        }
        let mut own = fontdb::Database::new();
        [false, true].into_iter().for_each(|bold| own.load_font_data(font_file(bold).to_vec()));
        // Under a name of its own, it cannot be confused with another width of the same family.
        for face in own.faces() {
            let families = vec![(FAMILY.to_owned(), fontdb::Language::English_UnitedStates)];
            fonts.push_face_info(fontdb::FaceInfo { families, ..face.clone() });
        }
        fonts.set_sans_serif_family(FAMILY);
        fonts
    })
}
