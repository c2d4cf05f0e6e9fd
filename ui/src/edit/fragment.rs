//! Copying and pasting. The clipboard holds items as `.pw` text, so it passes between drawing and text.

use std::fmt;

use portwright_formats::picture::{NodeKey, Side};
use portwright_rules::Spanned;
use portwright_rules::syntax::{Item, ItemKind, PortRef};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::rename;
use super::{Body, Refusal, read_items, refuse};

/// Some nodes, with their ports' attributes and the edges between them.
#[derive(Clone, Debug)]
pub struct Fragment(Vec<Item>);

impl Fragment {
    /// The part of a body that these nodes make. A kept node is copied as a node of its type.
    pub fn of(body: &Body, nodes: &[NodeKey]) -> Self {
        let mut items = Vec::new();
        let mut copied = FxHashSet::default();
        for side in body.sides() {
            let here = nodes.iter().filter(|node| node.side == side && copied.insert(&*node.name));
            let here: FxHashSet<&str> = here.map(|node| &*node.name).collect();
            let has = |port: &PortRef| here.contains(port.node.as_str());
            items.extend(body.items(side).iter().filter_map(|item| match &item.value {
                ItemKind::Mention { name, attrs } if here.contains(name.as_str()) => {
                    let node_type = body.type_of(&NodeKey::new(side, name))?.clone();
                    Some(ItemKind::Node { name: name.clone(), node_type, attrs: attrs.clone() })
                }
                ItemKind::Node { name, .. } if here.contains(name.as_str()) => Some(item.value.clone()),
                ItemKind::Port { port, .. } if has(port) => Some(item.value.clone()),
                ItemKind::Edge(edge) if has(&edge.tail) && has(&edge.head) => Some(item.value.clone()),
                _ => None,
            }));
        }
        Self(items.into_iter().map(Spanned::unplaced).collect())
    }

    /// Reads the clipboard. Edges lose their names, which may be taken.
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        let mut items = read_items(text.to_owned()).unwrap_or_default();
        items.retain_mut(|item| match &mut item.value {
            ItemKind::Edge(edge) => {
                edge.name = None;
                true
            }
            item => matches!(item, ItemKind::Node { .. } | ItemKind::Port { .. }),
        });
        if items.is_empty() { refuse("the clipboard holds no nodes or edges") } else { Ok(Self(items)) }
    }

    /// Renames the nodes whose names are taken. Gives the old and the new name of every node.
    pub fn avoid(&mut self, mut taken: FxHashSet<String>) -> Vec<(String, String)> {
        let mut renamed = Vec::new();
        let mut last_numbers: FxHashMap<&str, u64> = FxHashMap::default();
        for item in &self.0 {
            let ItemKind::Node { name, .. } = &item.value else { continue };
            let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
            let (mut new, number) = (name.value.clone(), last_numbers.entry(stem).or_default());
            while !taken.insert(new.clone()) {
                *number += 1;
                new = format!("{stem}{number}");
            }
            renamed.push((name.value.clone(), new));
        }
        let table: FxHashMap<&str, &str> =
            renamed.iter().map(|(old, new)| (old.as_str(), new.as_str())).collect();
        rename(&mut self.0, |name| table.get(name).copied());
        renamed
    }

    pub fn paste(self, body: &mut Body, side: Side) -> Result<(), Refusal> {
        body.items_mut(side)?.extend(self.0.into_iter().map(|item| Spanned::unplaced(item.value)));
        Ok(())
    }
}

impl fmt::Display for Fragment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|item| writeln!(out, "{}", item.value))
    }
}
