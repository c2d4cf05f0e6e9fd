//! A drawing as SVG. Text stays text, so it can be searched and edited.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use kurbo::Point;

use super::number;
use crate::picture::font::BASELINE;
use crate::picture::{Colour, Drawing, Form, Shape, Stroke};

/// Typefaces of about the width that text was measured in.
pub const FAMILIES: &str = "'DejaVu Sans Condensed', Helvetica, Arial, 'Liberation Sans', sans-serif";

pub fn write(out: &mut impl Write, drawing: &Drawing, families: &str) -> io::Result<()> {
    let (width, height) = (number(drawing.size.width), number(drawing.size.height));
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
    write!(out, r#" viewBox="0 0 {width} {height}" font-family="{families}" text-anchor="middle""#)?;
    writeln!(out, r#" fill="none" stroke-linejoin="round" xml:space="preserve">"#)?;
    let paper = paint("fill", Some(drawing.theme.palette().paper));
    writeln!(out, r#"<rect width="{width}" height="{height}"{paper}/>"#)?;
    drawing.shapes.iter().try_for_each(|shape| write_shape(out, shape))?;
    writeln!(out, "</svg>")
}

fn write_shape(out: &mut impl Write, shape: &Shape) -> io::Result<()> {
    match shape {
        Shape::Area(form, fill, outline) => {
            match form {
                Form::Circle(circle) => {
                    let [x, y, radius] = [circle.center.x, circle.center.y, circle.radius].map(number);
                    write!(out, r#"<circle cx="{x}" cy="{y}" r="{radius}""#)?;
                }
                Form::Rect(rect, radius) => {
                    let [x, y, w, h, r] =
                        [rect.x0, rect.y0, rect.width(), rect.height(), *radius].map(number);
                    write!(out, r#"<rect x="{x}" y="{y}" width="{w}" height="{h}" rx="{r}""#)?;
                }
                Form::Polygon(corners) => write!(out, r#"<polygon points="{}""#, points(corners))?,
            }
            writeln!(out, "{}{}/>", paint("fill", *fill), stroke(*outline))
        }
        Shape::Line(through, line) => {
            writeln!(out, r#"<polyline points="{}"{}/>"#, points(through), stroke(Some(*line)))
        }
        Shape::Curve(curves, line) => {
            let Some(first) = curves.first() else { return Ok(()) };
            write!(out, r#"<path d="M{}"#, points(&[first.p0]))?;
            curves
                .iter()
                .try_for_each(|curve| write!(out, "C{}", points(&[curve.p1, curve.p2, curve.p3])))?;
            writeln!(out, r#""{}/>"#, stroke(Some(*line)))
        }
        Shape::Text(text) => {
            let [x, y, size] = [text.centre.x, text.centre.y + BASELINE * text.size, text.size].map(number);
            let weight = if text.bold { r#" font-weight="bold""# } else { "" };
            let (fill, text) = (paint("fill", Some(text.colour)), escaped(&text.text));
            writeln!(out, r#"<text x="{x}" y="{y}" font-size="{size}"{weight}{fill}>{text}</text>"#)
        }
    }
}

fn points(points: &[Point]) -> impl Display {
    fmt::from_fn(move |out| {
        points.iter().enumerate().try_for_each(|(index, point)| {
            write!(out, "{}{},{}", if index > 0 { " " } else { "" }, number(point.x), number(point.y))
        })
    })
}

fn paint(property: &str, colour: Option<Colour>) -> impl Display {
    fmt::from_fn(move |out| {
        let Some(Colour { rgb: [red, green, blue], alpha }) = colour else { return Ok(()) };
        write!(out, r##" {property}="#{red:02x}{green:02x}{blue:02x}""##)?;
        if alpha < 255 {
            write!(out, r#" {property}-opacity="{}""#, number(f64::from(alpha) / 255.0))?;
        }
        Ok(())
    })
}

fn stroke(stroke: Option<Stroke>) -> impl Display {
    fmt::from_fn(move |out| {
        let Some(Stroke { width, colour, dash }) = stroke else { return Ok(()) };
        write!(out, r#"{} stroke-width="{}""#, paint("stroke", Some(colour)), number(width))?;
        dash.map_or(Ok(()), |dash| write!(out, r#" stroke-dasharray="{}""#, number(dash)))
    })
}

fn escaped(text: &str) -> impl Display {
    fmt::from_fn(move |out| {
        text.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            _ => out.write_char(character),
        })
    })
}
