//! A drawing as TikZ, which needs no package but `tikz` and is set in the document's own sans serif.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::io::{self, Write};

use kurbo::{Point, Vec2};

use super::number;
use super::tex_text::escaped;
use crate::picture::font::BASELINE;
use crate::picture::{Colour, Drawing, Form, Shape, Stroke, Theme};

/// TeX's memory holds about this many.
const MOST_SHAPES: usize = 20_000;
/// Points for each unit of the drawing, as in CSS, unless a side would then be longer than TeX can handle.
const SCALE: f64 = 0.75;
const MOST_SIDE: f64 = 8_000.0;

fn scale(drawing: &Drawing) -> io::Result<f64> {
    if drawing.shapes.len() > MOST_SHAPES {
        let count = drawing.shapes.len();
        let refusal =
            format!("the picture has {count} shapes, and TeX can hold only {MOST_SHAPES}; use SVG or PNG");
        return Err(io::Error::other(refusal));
    }
    Ok(SCALE.min(MOST_SIDE / drawing.size.max_side()))
}

/// A LaTeX document whose one page is the picture.
pub fn write_document(out: &mut impl Write, drawing: &Drawing) -> io::Result<()> {
    let size = drawing.size * scale(drawing)?;
    let (width, height) = (number(size.width), number(size.height));
    writeln!(out, "\\RequirePackage{{fix-cm}}\n\\documentclass{{article}}")?;
    writeln!(out, "\\usepackage[paperwidth={width}pt,paperheight={height}pt,margin=0pt]{{geometry}}")?;
    writeln!(out, "\\usepackage{{tikz}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent")?;
    write_picture(out, drawing)?;
    writeln!(out, "\\end{{document}}")
}

/// A `tikzpicture`, for `\input`.
pub fn write_picture(out: &mut impl Write, drawing: &Drawing) -> io::Result<()> {
    let (scale, paper) = (scale(drawing)?, drawing.theme.palette().paper);
    writeln!(
        out,
        "\\begin{{tikzpicture}}[x=1pt,y=-1pt,line join=round,every node/.style={{anchor=base,inner sep=0pt}}]"
    )?;
    let mut shapes = drawing.shapes.clone();
    let used = shapes.iter_mut().flat_map(|shape| shape.colours().map(|colour| colour.rgb));
    for rgb in used.chain([paper.rgb]).collect::<BTreeSet<_>>() {
        writeln!(out, "\\definecolor{{{}}}{{RGB}}{{{},{},{}}}", name(rgb), rgb[0], rgb[1], rgb[2])?;
    }
    // White paper is left to the page, so that the picture can stand on a tinted one.
    let fill = paint("fill", (drawing.theme == Theme::Dark).then_some(paper));
    let corner = at((drawing.size * scale).to_vec2().to_point());
    writeln!(out, "\\path[{fill}use as bounding box] (0,0) rectangle {corner};")?;
    for shape in &mut shapes {
        shape.transform(scale, Vec2::ZERO);
        write_shape(out, shape)?;
    }
    writeln!(out, "\\end{{tikzpicture}}%")
}

fn write_shape(out: &mut impl Write, shape: &Shape) -> io::Result<()> {
    match shape {
        Shape::Area(form, fill, outline) => {
            write!(out, "\\path[{}{}]", paint("fill", *fill), stroke(*outline))?;
            match form {
                Form::Circle(circle) => {
                    write!(out, " {} circle[radius={}pt]", at(circle.center), number(circle.radius))?
                }
                Form::Rect(rect, radius) => {
                    let (from, to) = (at(rect.origin()), at(Point::new(rect.x1, rect.y1)));
                    write!(out, " [rounded corners={}pt] {from} rectangle {to}", number(*radius))?;
                }
                Form::Polygon(corners) => write!(out, " {} -- cycle", joined(corners))?,
            }
        }
        Shape::Line(through, line) => write!(out, "\\path[{}] {}", stroke(Some(*line)), joined(through))?,
        Shape::Curve(curves, line) => {
            let Some(first) = curves.first() else { return Ok(()) };
            write!(out, "\\path[{}] {}", stroke(Some(*line)), at(first.p0))?;
            for curve in curves {
                write!(out, " .. controls {} and {} .. {}", at(curve.p1), at(curve.p2), at(curve.p3))?;
            }
        }
        Shape::Text(text) => {
            let (size, weight) = (number(text.size).max(0.1), if text.bold { "\\bfseries" } else { "" });
            let base = at(text.centre + Vec2::new(0.0, BASELINE * text.size));
            write!(
                out,
                "\\node[{}font=\\sffamily{weight}\\fontsize{{{size}}}{{{size}}}\\selectfont]",
                paint("text", Some(text.colour))
            )?;
            write!(out, " at {base} {{{}}}", escaped(&text.text))?;
        }
    }
    writeln!(out, ";")
}

fn name([red, green, blue]: [u8; 3]) -> impl Display {
    fmt::from_fn(move |out| write!(out, "pw{red:02x}{green:02x}{blue:02x}"))
}

fn at(point: Point) -> impl Display {
    fmt::from_fn(move |out| write!(out, "({},{})", number(point.x), number(point.y)))
}

fn joined(points: &[Point]) -> String {
    points.iter().map(|point| at(*point).to_string()).collect::<Vec<_>>().join(" -- ")
}

/// Options, each followed by a comma.
fn paint(key: &str, colour: Option<Colour>) -> impl Display {
    fmt::from_fn(move |out| {
        let Some(Colour { rgb, alpha }) = colour else { return Ok(()) };
        write!(out, "{key}={},", name(rgb))?;
        if alpha < 255 {
            write!(out, "{key} opacity={},", number(f64::from(alpha) / 255.0))?;
        }
        Ok(())
    })
}

fn stroke(stroke: Option<Stroke>) -> impl Display {
    fmt::from_fn(move |out| {
        let Some(Stroke { width, colour, dash }) = stroke else { return Ok(()) };
        write!(out, "{}line width={}pt", paint("draw", Some(colour)), number(width))?;
        let dash = dash.map(|dash| number(dash).max(0.01));
        dash.map_or(Ok(()), |dash| write!(out, ",dash pattern=on {dash}pt off {dash}pt"))
    })
}
