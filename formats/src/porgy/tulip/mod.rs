//! Tulip's data model, in which PORGY keeps everything: one multigraph, a tree of subgraphs, and
//! typed columns of values that subgraphs own and inherit.

mod binary;
mod text;
mod tokens;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use portwright_graphs::Value;
use rustc_hash::FxHashMap;

/// The id of the subgraph that holds all others.
pub const ROOT: u32 = 0;

/// The deepest that subgraphs may nest.
const MAX_DEPTH: usize = 100;

/// A node or an edge, by its id in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Element {
    Node(u32),
    Edge(u32),
}

/// The type of a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bool,
    Int,
    Double,
    Text,
    /// Held as a CSS colour.
    Colour,
    /// A subgraph's id on nodes, held as an integer.
    Graph,
    /// Sizes, points and lists, held as text.
    Other,
}

impl Kind {
    fn named(name: &str) -> Self {
        match name {
            "bool" => Self::Bool,
            "int" => Self::Int,
            "double" | "metric" => Self::Double,
            "string" => Self::Text,
            "color" => Self::Colour,
            "graph" | "metagraph" => Self::Graph,
            _ => Self::Other,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Int | Self::Double)
    }

    /// What a message calls a value of this type.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Bool => "a boolean",
            Self::Int => "an int",
            Self::Double => "a double",
            Self::Text => "a string",
            Self::Colour => "a colour",
            Self::Graph => "a subgraph",
            Self::Other => "a size, point or list",
        }
    }

    /// The value that Tulip writes as `text`.
    pub fn parse(self, text: &str) -> Option<Value> {
        Some(match self {
            Self::Bool => Value::Bool(text.trim().to_ascii_lowercase().parse().ok()?),
            Self::Int => Value::Int(text.trim().parse().ok()?),
            Self::Double => double(text.trim().parse().ok()?),
            Self::Colour => colour(tuple(text)?),
            Self::Graph => Value::Int(text.trim().parse().unwrap_or(0)),
            Self::Text | Self::Other => Value::text(text),
        })
    }
}

/// The parts of `(a,b,...)`.
pub fn tuple<T: std::str::FromStr, const N: usize>(text: &str) -> Option<[T; N]> {
    let parts = text.trim().strip_prefix('(')?.strip_suffix(')')?.split(',');
    parts.map(|part| part.trim().parse().ok()).collect::<Option<Vec<T>>>()?.try_into().ok()
}

/// Floats here are finite, so an infinity becomes the largest one and NaN becomes 0.
fn double(value: f64) -> Value {
    Value::float(value.clamp(f64::MIN, f64::MAX)).unwrap_or(Value::Float(0.0))
}

fn colour([red, green, blue, alpha]: [u8; 4]) -> Value {
    let opacity = if alpha == u8::MAX { String::new() } else { format!("{alpha:02x}") };
    Value::text(format!("#{red:02x}{green:02x}{blue:02x}{opacity}"))
}

/// A column of values.
#[derive(Debug)]
pub struct Property {
    pub kind: Kind,
    pub node_default: Value,
    pub edge_default: Value,
    exceptions: FxHashMap<Element, Value>,
}

impl Property {
    pub fn get(&self, element: Element) -> &Value {
        self.exceptions.get(&element).unwrap_or(match element {
            Element::Node(_) => &self.node_default,
            Element::Edge(_) => &self.edge_default,
        })
    }
}

/// A property as some subgraph sees it, which may be not at all.
#[derive(Clone, Copy)]
pub struct Column<'a>(pub Option<&'a Property>);

impl<'a> Column<'a> {
    pub fn flag(self, element: Element) -> bool {
        self.get(element) == Some(&Value::Bool(true))
    }

    pub fn int(self, element: Element) -> i64 {
        if let Some(Value::Int(number)) = self.get(element) { *number } else { 0 }
    }

    pub fn text(self, element: Element) -> &'a str {
        if let Some(Value::Text(text)) = self.get(element) { text } else { "" }
    }

    fn get(self, element: Element) -> Option<&'a Value> {
        self.0.map(|property| property.get(element))
    }
}

/// A set of ids, as the ranges that the file gives.
#[derive(Debug, Default)]
pub struct Ids(Vec<RangeInclusive<u32>>);

impl Ids {
    /// An upper bound that costs nothing to find.
    pub fn count(&self) -> u64 {
        self.0.iter().map(|range| (u64::from(*range.end()) + 1).saturating_sub((*range.start()).into())).sum()
    }

    pub fn sorted(&self) -> Vec<u32> {
        let mut ids: Vec<_> = self.0.iter().cloned().flatten().collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }
}

#[derive(Debug, Default)]
pub struct Subgraph {
    parent: Option<u32>,
    depth: usize,
    pub children: Vec<u32>,
    pub nodes: Ids,
    pub edges: Ids,
    /// Each value is a list, which has one item unless its type is a vector.
    attributes: FxHashMap<String, Vec<String>>,
    pub properties: BTreeMap<String, Property>,
}

impl Subgraph {
    pub fn list(&self, key: &str) -> &[String] {
        self.attributes.get(key).map_or(&[], Vec::as_slice)
    }

    /// A graph attribute, which is empty if it is absent.
    pub fn attribute(&self, key: &str) -> &str {
        self.list(key).first().map_or("", String::as_str)
    }
}

/// A whole file. Indexing it by the id of a subgraph that it lacks panics.
#[derive(Debug)]
pub struct Tulip {
    ends: FxHashMap<u32, (u32, u32)>,
    subgraphs: FxHashMap<u32, Subgraph>,
}

impl Tulip {
    /// Whether some bytes start as a `.tlp` or `.tlpb` file does.
    pub fn starts(bytes: &[u8]) -> bool {
        bytes.starts_with(binary::MAGIC) || text::starts(bytes)
    }

    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        let subgraphs = FxHashMap::from_iter([(ROOT, Subgraph::default())]);
        let mut tulip = Self { ends: FxHashMap::default(), subgraphs };
        match bytes.strip_prefix(binary::MAGIC) {
            Some(_) => binary::read(bytes, &mut tulip)?,
            None if text::starts(bytes) => text::read(bytes, &mut tulip)?,
            None => return Err("it does not start as a .tlpx, .tlp or .tlpb file does".to_owned()),
        }
        Ok(tulip)
    }

    /// The subgraph that a number in a property refers to, if there is one.
    pub fn referent(&self, number: i64) -> Option<u32> {
        u32::try_from(number).ok().filter(|id| *id != ROOT && self.subgraphs.contains_key(id))
    }

    pub fn child_named(&self, parent: u32, name: &str) -> Option<u32> {
        self[parent].children.iter().copied().find(|child| self[*child].attribute("name") == name)
    }

    /// The property of this name that the nearest owner has.
    pub fn column(&self, subgraph: u32, name: &str) -> Column<'_> {
        let mut owners = std::iter::successors(Some(subgraph), |id| self[*id].parent);
        Column(owners.find_map(|id| self[id].properties.get(name)))
    }

    /// The edges of a subgraph, each with its source and target.
    pub fn edges(&self, subgraph: u32) -> impl Iterator<Item = (u32, (u32, u32))> {
        self[subgraph].edges.sorted().into_iter().filter_map(|id| Some((id, *self.ends.get(&id)?)))
    }

    fn add_subgraph(&mut self, id: u32, parent: u32) -> Result<&mut Subgraph, String> {
        if self.subgraphs.contains_key(&id) {
            return Err(format!("there are two subgraphs {id}"));
        }
        let above = self.subgraph_mut(parent)?;
        above.children.push(id);
        let depth = above.depth + 1;
        if depth > MAX_DEPTH {
            return Err(format!("subgraphs nest more than {MAX_DEPTH} deep"));
        }
        Ok(self.subgraphs.entry(id).or_insert(Subgraph {
            parent: Some(parent),
            depth,
            ..Subgraph::default()
        }))
    }

    fn subgraph_mut(&mut self, id: u32) -> Result<&mut Subgraph, String> {
        self.subgraphs.get_mut(&id).ok_or_else(|| format!("there is no subgraph {id}"))
    }
}

impl std::ops::Index<u32> for Tulip {
    type Output = Subgraph;

    fn index(&self, id: u32) -> &Subgraph {
        &self.subgraphs[&id]
    }
}
