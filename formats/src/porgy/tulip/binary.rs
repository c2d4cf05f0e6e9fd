//! Reading `.tlpb`. No count in the file sizes an allocation: each item read uses up some bytes.

use portwright_graphs::Value;
use rustc_hash::FxHashMap;

use super::tokens::{TRUNCATED, Tokens};
use super::{Element, Ids, Kind, Property, Tulip, colour, double};

pub const MAGIC: &[u8] = b"\x1b\x4c\x79\x22";

pub fn read(bytes: &[u8], tulip: &mut Tulip) -> Result<(), String> {
    let mut reader = Reader(bytes);
    let read = reader.file(tulip);
    read.map_err(|cause| format!("{cause}, at byte {} of the graph", bytes.len() - reader.0.len()))
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn file(&mut self, tulip: &mut Tulip) -> Result<(), String> {
        let [.., major, minor, _, _] = self.bytes::<8>()?;
        if (major, minor) != (1, 2) {
            return Err(format!("only version 1.2 of .tlpb is read, and this is version {major}.{minor}"));
        }
        let (_nodes, edges) = (self.number()?, self.number()?);
        for edge in 0..edges {
            tulip.ends.insert(edge, (self.number()?, self.number()?));
        }
        let subgraphs = self.number()?;
        for _ in 0..subgraphs {
            let subgraph = tulip.add_subgraph(self.number()?, self.number()?)?;
            (subgraph.nodes, subgraph.edges) = (self.ranges()?, self.ranges()?);
        }
        for _ in 0..self.number()? {
            let (name, owner) = (self.text()?, self.number()?);
            tulip.subgraph_mut(owner)?.properties.insert(name, self.property()?);
        }
        for _ in 0..=subgraphs {
            let subgraph = tulip.subgraph_mut(self.number()?)?;
            let mut tokens = Tokens { rest: self.0 };
            subgraph.attributes = tokens.attributes()?;
            self.0 = tokens.rest;
        }
        Ok(())
    }

    fn ranges(&mut self) -> Result<Ids, String> {
        (0..self.number()?).map(|_| Ok(self.number()?..=self.number()?)).collect::<Result<_, _>>().map(Ids)
    }

    fn property(&mut self) -> Result<Property, String> {
        let of_nodes = self.text()?;
        let of_edges = match &*of_nodes {
            "layout" => "vector<coord>",
            "graph" => "vector<int>",
            same => same,
        };
        let (node_default, edge_default) = (self.value(&of_nodes)?, self.value(of_edges)?);
        let mut exceptions = FxHashMap::default();
        for _ in 0..self.number()? {
            exceptions.insert(Element::Node(self.number()?), self.value(&of_nodes)?);
        }
        for _ in 0..self.number()? {
            exceptions.insert(Element::Edge(self.number()?), self.value(of_edges)?);
        }
        Ok(Property { kind: Kind::named(&of_nodes), node_default, edge_default, exceptions })
    }

    fn value(&mut self, type_name: &str) -> Result<Value, String> {
        let Some(item) = type_name.strip_prefix("vector<").and_then(|rest| rest.strip_suffix('>')) else {
            return self.scalar(type_name);
        };
        let items = (0..self.number()?).map(|_| match self.scalar(item)? {
            Value::Text(point) if item != "string" => Ok(point.to_string()),
            other => Ok(other.to_string()),
        });
        Ok(Value::text(format!("({})", items.collect::<Result<Vec<_>, String>>()?.join(", "))))
    }

    fn scalar(&mut self, type_name: &str) -> Result<Value, String> {
        Ok(match type_name {
            "bool" => Value::Bool(self.bytes()? != [0]),
            "int" | "graph" => Value::Int(i32::from_le_bytes(self.bytes()?).into()),
            "double" => double(f64::from_le_bytes(self.bytes()?)),
            "string" => Value::text(self.text()?),
            "color" => colour(self.bytes()?),
            "size" | "layout" | "coord" => {
                let [x, y, z] = [self.bytes()?, self.bytes()?, self.bytes()?].map(f32::from_le_bytes);
                Value::text(format!("({x},{y},{z})"))
            }
            _ => return Err(format!("a property has the unknown type `{type_name:.40}`")),
        })
    }

    fn text(&mut self) -> Result<String, String> {
        let length = self.number()? as usize;
        let text = self.0.split_off(..length).ok_or(TRUNCATED)?;
        Ok(String::from_utf8_lossy(text).into_owned())
    }

    fn number(&mut self) -> Result<u32, String> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], String> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or(TRUNCATED)?;
        self.0 = rest;
        Ok(*bytes)
    }
}
