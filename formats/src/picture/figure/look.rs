//! The text, colour and outline of one node.

use std::fmt::Display;

use kurbo::Size;
use portwright_graphs::Value;

use super::body::{Body, Outline};
use crate::picture::Colour;
use crate::picture::font::{clip, measure, measure_lines};

/// The size of the text of names and attributes.
pub const NOTE_SIZE: f64 = 9.5;

/// The most attributes that are listed beside one element.
const MOST_NOTES: usize = 6;

/// The attributes that say how a node looks.
pub const STYLE_KEYS: [&str; 3] = ["label", "color", "shape"];

#[derive(Clone, Debug, PartialEq)]
pub struct Look {
    /// Its label or its type.
    pub title: String,
    pub title_size: f64,
    /// The lines under the title: its name and, in a box, its attributes.
    pub inside: Vec<String>,
    /// The attributes that stand beside it.
    pub beside: Vec<String>,
    /// None for a node of unknown type.
    pub fill: Option<Colour>,
    pub body: Body,
}

/// What a [`Look`] is made from.
pub struct Traits<'a> {
    /// None for a name that is not worth showing.
    pub name: Option<&'a str>,
    pub type_name: &'a str,
    pub label: Option<&'a Value>,
    pub fill: Option<Colour>,
    pub shape: Option<&'a Value>,
    pub notes: Vec<String>,
    pub ports: usize,
}

impl Look {
    pub fn new(traits: Traits) -> Self {
        let title = traits.label.map_or_else(|| clip(traits.type_name, 24), |label| plain(label, 32));
        let title_size = if traits.label.is_some() && title.chars().count() <= 3 { 14.0 } else { 11.0 };
        Self::titled(title, title_size, traits)
    }

    /// The same with this title, whatever the label and type.
    pub fn titled(title: String, title_size: f64, traits: Traits) -> Self {
        let outline = Outline::named(traits.shape.and_then(as_text));
        let mut inside: Vec<String> = traits.name.map(|name| clip(name, 24)).into_iter().collect();
        let mut beside = abridged(traits.notes);
        if let Outline::Box(_) = outline {
            inside.append(&mut beside);
        }
        let (head, rest) = (measure(&title, title_size, true), measure_lines(&inside, NOTE_SIZE));
        let height = rest.height + if title.is_empty() { 0.0 } else { head.height };
        let body = Body::around(outline, Size::new(head.width.max(rest.width), height), traits.ports);
        Self { title, title_size, inside, beside, fill: traits.fill, body }
    }
}

pub fn as_text(value: &Value) -> Option<&str> {
    if let Value::Text(text) = value { Some(text) } else { None }
}

pub fn as_colour(value: &Value) -> Option<Colour> {
    as_text(value).and_then(Colour::parse)
}

/// A value as a label shows it, which is without quotes.
pub fn plain(value: &Value, limit: usize) -> String {
    as_text(value).map_or_else(|| clip(value, limit), |text| clip(text, limit))
}

/// The line that shows an attribute.
pub fn note(key: &str, value: impl Display) -> String {
    clip(format_args!("{key}: {value}"), 36)
}

/// As many lines as there is room for, and a count of the rest.
pub fn abridged(mut notes: Vec<String>) -> Vec<String> {
    if notes.len() > MOST_NOTES {
        let rest = notes.drain(MOST_NOTES - 1..).count();
        notes.push(format!("and {rest} more"));
    }
    notes
}

/// A node's name, type and attributes, for tooltips and searches.
pub fn facts<'a>(
    name: &str,
    type_name: &str,
    attrs: impl Iterator<Item = (&'a str, impl Display)>,
) -> String {
    attrs.fold(format!("{name}: {type_name}"), |text, (key, value)| {
        text + "\n" + &clip(format_args!("{key}: {value}"), 400)
    })
}
