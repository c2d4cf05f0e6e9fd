//! The typed attributes of GraphML: `<key>` declares one, and `<data>` gives a value.

use portwright_graphs::Value;
use portwright_rules::Span;
use portwright_strategy::syntax::Word;
use rustc_hash::{FxHashMap, FxHashSet};

use super::xml::{Element, Xml};
use crate::graph::read::network::{Attrs, Network, check_width};
use crate::graph::read::{Read, cited, fault, scalar};

#[derive(Clone, Copy)]
pub enum Domain {
    Node,
    Port,
    Edge,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Boolean,
    Integer,
    Float,
    Text,
    /// How yEd draws the element. Only the label in it is read.
    Drawing,
}

#[derive(Clone, Copy)]
struct Key {
    name: Word,
    kind: Kind,
}

#[derive(Default)]
pub struct Keys {
    by_id: FxHashMap<String, Key>,
    /// The defaults of each [`Domain`].
    defaults: [Attrs; 3],
    /// Scratch space for the text of a value.
    text: String,
}

impl Keys {
    pub fn declare(&mut self, xml: &mut Xml, element: &Element, network: &mut Network) -> Read {
        let [id, domain, name, kind, drawing] =
            element.attributes(["id", "for", "attr.name", "attr.type", "yfiles.type"])?;
        let id = id.ok_or_else(|| element.lacks("id"))?;
        let kind = match kind.map(|kind| kind.to_ascii_lowercase()).as_deref() {
            _ if drawing.is_some() => Kind::Drawing,
            Some("boolean") => Kind::Boolean,
            Some("int" | "long" | "integer" | "short") => Kind::Integer,
            Some("float" | "double") => Kind::Float,
            Some("string") | None => Kind::Text,
            Some(_) => {
                let help = "the types of GraphML are boolean, int, long, float, double and string";
                network.warn(element.span, "the values of this key are kept as text", help);
                Kind::Text
            }
        };
        let name = if kind == Kind::Drawing { "label" } else { name.as_deref().unwrap_or(&id) };
        let key = Key { name: network.word(name, element.span), kind };
        if self.by_id.insert(id.to_string(), key).is_some() {
            return Err(fault(element.span, format!("the key {} is declared twice", cited(&id))));
        }
        while let Some(child) = xml.child()? {
            if child.name() != b"default" {
                xml.skip()?;
            } else if let Some(value) = self.value(xml, key, child.span, network)? {
                for (name, defaults) in ["node", "port", "edge"].into_iter().zip(&mut self.defaults) {
                    if domain.as_deref().is_none_or(|domain| domain == name || domain == "all") {
                        defaults.push((key.name, value.clone()));
                        check_width(defaults.len(), child.span)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Reads a `<data>` element into `data`.
    pub fn read(&mut self, xml: &mut Xml, element: &Element, network: &mut Network, data: &mut Data) -> Read {
        let [id] = element.attributes(["key"])?;
        let id = id.ok_or_else(|| element.lacks("key"))?;
        let undeclared = || fault(element.span, format!("no `<key>` before this has the id {}", cited(&id)));
        let key = *self.by_id.get(&*id).ok_or_else(undeclared)?;
        let (name, value) =
            (Word { span: element.span, ..key.name }, self.value(xml, key, element.span, network)?);
        match value {
            Some(value) if key.kind == Kind::Drawing => data.label = Some((name, value)),
            Some(value) => data.given.push((name, value)),
            None => data.unset.extend((key.kind != Kind::Drawing).then_some(name.id)),
        }
        Ok(())
    }

    /// The attributes of an element: its own, and the defaults for the rest.
    pub fn complete(&self, data: Data, domain: Domain, network: &mut Network) -> Read<Attrs> {
        let Data { mut given, label, unset } = data;
        let defaults = &self.defaults[domain as usize];
        network.spend_on_copy(defaults.len(), defaults.first().map_or(Span::NONE, |(key, _)| key.span))?;
        if label.is_some() || !defaults.is_empty() {
            let mut seen: FxHashSet<_> = given.iter().map(|(key, _)| key.id).chain(unset).collect();
            given.extend(label.iter().chain(defaults).filter(|(key, _)| seen.insert(key.id)).cloned());
        }
        Ok(given)
    }

    fn value(&mut self, xml: &mut Xml, key: Key, span: Span, network: &mut Network) -> Read<Option<Value>> {
        if key.kind == Kind::Drawing {
            return Ok(drawn_label(xml)?.map(Value::text));
        }
        self.text.clear();
        if xml.child_after(Some(&mut self.text))?.is_some() {
            network.warn_of(key.name, span, "is left unset where it holds elements, as it does here");
            return xml.skip().and_then(|()| xml.skip()).map(|()| None);
        }
        let text = self.text.trim();
        let (value, expected) = match key.kind {
            Kind::Text | Kind::Drawing => return Ok(Some(Value::text(&*self.text))),
            _ if text.is_empty() => return Ok(None),
            Kind::Boolean => {
                let digit = ["0", "1"].contains(&text).then(|| text == "1");
                (scalar::boolean(text).or(digit).map(Value::Bool), "a boolean")
            }
            Kind::Integer => (scalar::integer(text), "an integer"),
            Kind::Float => (text.parse().ok().and_then(Value::float), "a float"),
        };
        if value.is_none() && scalar::is_no_number(text) {
            network.leave_out(key.name, span);
        } else if value.is_none() {
            let (name, text) = (cited(network.text(key.name)), cited(text));
            return Err(fault(span, format!("{name} is declared to be {expected}, which {text} is not")));
        }
        Ok(value)
    }
}

/// What the `<data>` children of one element have said.
#[derive(Default)]
pub struct Data {
    given: Attrs,
    label: Option<(Word, Value)>,
    /// The attributes that are there without a value, and so take no default.
    unset: Vec<u32>,
}

/// The first label within the open element that has any text.
fn drawn_label(xml: &mut Xml) -> Read<Option<String>> {
    let mut found = None;
    while let Some(child) = xml.child()? {
        let label = if matches!(child.name(), b"NodeLabel" | b"EdgeLabel") {
            let mut text = String::new();
            while xml.child_after(Some(&mut text))?.is_some() {
                xml.skip()?;
            }
            Some(text.trim().to_owned()).filter(|text| !text.is_empty())
        } else {
            drawn_label(xml)?
        };
        found = found.or(label);
    }
    Ok(found)
}
