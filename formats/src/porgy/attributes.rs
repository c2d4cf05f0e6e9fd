//! Which of a file's properties become attributes, and under what names.

use portwright_graphs::Value;

use super::names::Names;
use super::tulip::{Element, Kind, Property, ROOT, Tulip};

/// The place of an attribute among a project's.
pub type AttrId = usize;

/// `viewLabel`, as `label`.
pub const LABEL: AttrId = 0;
/// `viewColor`, as `color`.
pub const COLOUR: AttrId = 1;
/// The outline that `viewShape` stands for, as `shape`.
pub const SHAPE: AttrId = 2;

/// The names that drawings and focusing expressions give a meaning of their own.
const RESERVED: [&str; 5] = ["label", "color", "shape", "type", "interface"];

/// Properties in which PORGY keeps its own books.
const BOOKKEEPING: [&str; 11] = [
    "",
    "NodeType",
    "RuleSide",
    "Rule_side",
    "M",
    "N",
    "W",
    "Arity",
    "new",
    "saveId",
    "New Strategy Application",
];

/// What can hold an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Node,
    Port,
    Edge,
}

#[derive(Debug)]
pub struct Attribute {
    /// Its name in PORGY.
    pub name: String,
    /// Its name in the model.
    pub key: String,
    pub kind: Kind,
    /// Whether it is among the project's matching properties.
    pub is_listed: bool,
    /// Whether it is more than a hint for drawing, so that a replay compares it.
    pub is_compared: bool,
    /// The holders on which a strategy or `NotNode` may read it, whatever their type.
    pub watched: Vec<Holder>,
    node_default: Value,
    edge_default: Value,
}

impl Attribute {
    fn new(name: &str, key: String, kind: Kind, [node_default, edge_default]: [Value; 2]) -> Self {
        let (name, is_compared) = (name.to_owned(), !name.starts_with("view") || name == "viewLabel");
        Self {
            name,
            key,
            kind,
            is_listed: false,
            is_compared,
            watched: Vec::new(),
            node_default,
            edge_default,
        }
    }

    pub fn default(&self, holder: Holder) -> &Value {
        if holder == Holder::Edge { &self.edge_default } else { &self.node_default }
    }
}

#[derive(Debug)]
pub struct Attributes {
    pub all: Vec<Attribute>,
    /// The subgraph whose properties a name can refer to.
    scope: u32,
    names: Names,
}

impl Attributes {
    /// The most attributes in a project.
    pub const MAX: usize = 500;

    /// The hints for drawing, the user's own properties and the matching ones, as `scope` sees them.
    pub fn new(tulip: &Tulip, scope: u32) -> Self {
        let hint = |name: &str, key: &str, kind| {
            let property = tulip.column(ROOT, name).0.filter(|property| property.kind == kind);
            let defaults = property.map_or_else(|| ["", ""].map(Value::text), defaults);
            Attribute::new(name, key.to_owned(), kind, defaults)
        };
        let shape = Attribute::new("viewShape", "shape".to_owned(), Kind::Int, [ROUNDED; 2].map(Value::text));
        let all =
            vec![hint("viewLabel", "label", Kind::Text), hint("viewColor", "color", Kind::Colour), shape];
        let mut attributes = Self { all, scope, names: Names::except(&RESERVED) };
        for name in tulip[ROOT].properties.keys().filter(|name| is_users(name, tulip, scope)) {
            attributes.find(tulip, name);
        }
        for name in tulip[ROOT].list("Matching Properties") {
            if let Some(id) = attributes.find(tulip, name).filter(|_| name != "Arity") {
                (attributes.all[id].is_listed, attributes.all[id].is_compared) = (true, true);
            }
        }
        attributes
    }

    /// The attribute for a property, which is added if it is new.
    pub fn find(&mut self, tulip: &Tulip, name: &str) -> Option<AttrId> {
        if let Some(known) = self.ids().find(|id| *id != SHAPE && self.all[*id].name == name) {
            return Some(known);
        }
        let property = tulip.column(ROOT, name).0.or(tulip.column(self.scope, name).0)?;
        if name == "Arity" || self.all.len() > Self::MAX {
            return None;
        }
        self.all.push(Attribute::new(name, self.names.take(name), property.kind, defaults(property)));
        Some(self.all.len() - 1)
    }

    pub fn ids(&self) -> std::ops::Range<AttrId> {
        0..self.all.len()
    }

    pub fn listed(&self) -> impl Iterator<Item = AttrId> {
        self.ids().filter(|id| self.all[*id].is_listed)
    }

    /// The values that a rule or state sees.
    pub fn values<'a>(&'a self, tulip: &'a Tulip, subgraph: u32) -> Values<'a> {
        let column = |attribute: &Attribute| {
            // A subgraph's own degrees are a cache.
            let is_cache = matches!(&*attribute.name, "InArity" | "OutArity");
            let property = tulip.column(if is_cache { ROOT } else { subgraph }, &attribute.name).0;
            property.filter(|property| property.kind == attribute.kind)
        };
        Values { attributes: self, columns: self.all.iter().map(column).collect() }
    }
}

impl std::ops::Index<AttrId> for Attributes {
    type Output = Attribute;

    fn index(&self, id: AttrId) -> &Attribute {
        &self.all[id]
    }
}

fn defaults(property: &Property) -> [Value; 2] {
    [property.node_default.clone(), property.edge_default.clone()]
}

fn is_users(name: &str, tulip: &Tulip, start: u32) -> bool {
    let is_position_or_ban = matches!(name.trim_end_matches(|last: char| last.is_ascii_digit()), "P" | "Q")
        && start != ROOT
        && tulip[start].properties.contains_key(name);
    let is_porgys = name.starts_with("view") || name.ends_with("_isused") || name.ends_with("_comp");
    !(is_porgys || is_position_or_ban || BOOKKEEPING.contains(&name))
}

/// The attributes of the elements of one subgraph.
pub struct Values<'a> {
    attributes: &'a Attributes,
    columns: Vec<Option<&'a Property>>,
}

impl Values<'_> {
    pub fn get(&self, element: Element, attr: AttrId) -> Value {
        let holder = if let Element::Edge(_) = element { Holder::Edge } else { Holder::Node };
        match self.columns[attr].map(|column| column.get(element)) {
            Some(Value::Int(glyph)) if attr == SHAPE => Value::text(outline(*glyph)),
            value => value.unwrap_or(self.attributes[attr].default(holder)).clone(),
        }
    }

    pub fn label(&self, node: u32) -> String {
        text_of(&self.get(Element::Node(node), LABEL)).to_owned()
    }
}

pub fn text_of(value: &Value) -> &str {
    if let Value::Text(text) = value { text } else { "" }
}

const ROUNDED: &str = "rounded";

/// The nearest outline to one of Tulip's glyphs.
fn outline(glyph: i64) -> &'static str {
    match glyph {
        2 | 14..=16 => "circle",
        0 | 1 | 4 | 9 => "box",
        3 | 11 => "triangle",
        5 => "diamond",
        12 => "pentagon",
        13 => "hexagon",
        _ => ROUNDED,
    }
}
