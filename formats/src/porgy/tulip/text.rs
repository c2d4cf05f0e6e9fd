//! Reading `.tlp`.

use portwright_graphs::Value;
use rustc_hash::FxHashMap;

use super::tokens::Tokens;
use super::{Element, Ids, Kind, Property, ROOT, Tulip};

pub fn starts(bytes: &[u8]) -> bool {
    after_opening(bytes).is_some()
}

/// What follows `(tlp`.
fn after_opening(bytes: &[u8]) -> Option<Tokens<'_>> {
    let rest = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    let mut tokens = Tokens { rest };
    (matches!(rest.first()?, b'(' | b';') && tokens.form().ok()?? == "tlp").then_some(tokens)
}

pub fn read(bytes: &[u8], tulip: &mut Tulip) -> Result<(), String> {
    let mut tokens = after_opening(bytes).ok_or("it does not start with `(tlp`")?;
    forms(&mut tokens, tulip).map_err(|cause| {
        let line = bytes[..bytes.len() - tokens.rest.len()].split(|byte| *byte == b'\n').count();
        format!("{cause}, at line {line} of the graph")
    })
}

fn forms(tokens: &mut Tokens, tulip: &mut Tulip) -> Result<(), String> {
    while let Some(keyword) = tokens.form()? {
        match &*keyword {
            "edge" => {
                tulip.ends.insert(id(tokens)?, (id(tokens)?, id(tokens)?));
                tokens.close()?;
            }
            "cluster" => cluster(tokens, tulip, ROOT)?,
            "property" => {
                let (owner, kind, name) = (id(tokens)?, Kind::named(&tokens.atom()?), tokens.atom()?);
                tulip.subgraph_mut(owner)?.properties.insert(name.into_owned(), property(tokens, kind)?);
            }
            "graph_attributes" => {
                let subgraph = tulip.subgraph_mut(id(tokens)?)?;
                subgraph.attributes = tokens.attributes()?;
            }
            _ => drop(tokens.close()?),
        }
    }
    Ok(())
}

fn cluster(tokens: &mut Tokens, tulip: &mut Tulip, parent: u32) -> Result<(), String> {
    let own = id(tokens)?;
    tulip.add_subgraph(own, parent)?;
    while let Some(keyword) = tokens.form()? {
        match &*keyword {
            "nodes" => ranges(tokens, &mut tulip.subgraph_mut(own)?.nodes)?,
            "edges" => ranges(tokens, &mut tulip.subgraph_mut(own)?.edges)?,
            "cluster" => cluster(tokens, tulip, own)?,
            _ => drop(tokens.close()?),
        }
    }
    Ok(())
}

fn ranges(tokens: &mut Tokens, ids: &mut Ids) -> Result<(), String> {
    for range in tokens.close()? {
        let (first, last) = range.split_once("..").unwrap_or((&range, &range));
        ids.0.push(number(first)?..=number(last)?);
    }
    Ok(())
}

fn property(tokens: &mut Tokens, kind: Kind) -> Result<Property, String> {
    let value = |tokens: &mut Tokens| -> Result<Value, String> {
        let text = tokens.atom()?;
        kind.parse(&text).ok_or_else(|| format!("expected {}, not `{text:.40}`", kind.noun()))
    };
    let (mut defaults, mut exceptions) = (None, FxHashMap::default());
    while let Some(keyword) = tokens.form()? {
        match &*keyword {
            "default" => defaults = Some((value(tokens)?, value(tokens)?)),
            "node" => drop(exceptions.insert(Element::Node(id(tokens)?), value(tokens)?)),
            "edge" => drop(exceptions.insert(Element::Edge(id(tokens)?), value(tokens)?)),
            _ => {}
        }
        tokens.close()?;
    }
    let (node_default, edge_default) = defaults.ok_or("a property has no default")?;
    Ok(Property { kind, node_default, edge_default, exceptions })
}

fn id(tokens: &mut Tokens) -> Result<u32, String> {
    number(&tokens.atom()?)
}

fn number(text: &str) -> Result<u32, String> {
    text.parse().map_err(|_| format!("expected an id, not `{text:.40}`"))
}
