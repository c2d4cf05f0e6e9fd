//! Writing node types and graphs.

use portwright_rules::syntax::print::{joined, quoted};
use rustc_hash::FxHashMap;

use super::{Translation, braced, comment};
use crate::porgy::census::{ClassId, EDGES};
use crate::porgy::port_graph::PortGraph;
use crate::porgy::positions::centres;
use crate::porgy::project::Project;
use crate::porgy::schema::Schema;
use crate::porgy::tulip::Element;

/// The longest source that is written. One long default on many edges could otherwise fill the memory.
const MAX_SOURCE_BYTES: usize = 256 << 20;

fn append(source: &mut String, text: &str) -> Result<(), String> {
    if source.len() + text.len() > MAX_SOURCE_BYTES {
        return Err(format!("it would be more than {} MiB of source", MAX_SOURCE_BYTES >> 20));
    }
    source.push_str(text);
    Ok(())
}

pub fn node_types(project: &Project, schema: &Schema) -> Result<String, String> {
    let defaults = |class| {
        let default = |attr| (&*project.attributes[attr].key, schema.census.usual(class, attr).to_string());
        braced(&schema.census.carried(class).map(default).collect::<Vec<_>>())
    };
    let mut text = String::new();
    for node_type in schema.types.values() {
        append(&mut text, &format!("node {}", quoted(&node_type.name)))?;
        for (index, (name, class)) in node_type.ports.iter().enumerate() {
            let (before, is_last) = (if index == 0 { "(" } else { ", " }, index + 1 == node_type.ports.len());
            let after = if is_last { ")" } else { "" };
            append(&mut text, &format!("{before}{}{}{after}", quoted(name), defaults(*class)))?;
        }
        append(&mut text, &(defaults(node_type.class) + "\n"))?;
    }
    Ok(if text.is_empty() { text } else { text + "\n" })
}

/// Adds a graph, whose nodes are named after their ids and come in that order.
pub fn write(
    name: &str,
    subgraph: u32,
    project: &Project,
    schema: &Schema,
    Translation { source, positions, warnings }: &mut Translation,
) -> Result<(), String> {
    let (graph, values) = (PortGraph::read(&project.tulip, subgraph), project.values(subgraph));
    let node_name = |id: u32| format!("n{id}");
    let attrs = |class: ClassId, element| {
        let given = schema.census.carried(class).map(|attr| (attr, values.get(element, attr)));
        let given = given.filter(|(attr, value)| !schema.census.is_implied(class, *attr, value));
        braced(
            &given
                .map(|(attr, value)| (&*project.attributes[attr].key, value.to_string()))
                .collect::<Vec<_>>(),
        )
    };
    let selection = project.tulip.column(subgraph, "viewSelection");
    let selected = graph.nodes.iter().filter(|node| selection.flag(Element::Node(node.id)));
    let selected: Vec<_> = selected.map(|node| node_name(node.id)).collect();
    let has_position = (1..graph.nodes.len()).contains(&selected.len());
    let remark = "PORGY starts a run with the selected nodes as P. Remove `position` to start with all.";
    *source += &comment(has_position.then(|| remark.to_owned()));

    *source += &format!("graph {} {{\n", quoted(name));
    let (mut ports, mut port_items) = (FxHashMap::default(), String::new());
    for node in &graph.nodes {
        let (name, placed) = (node_name(node.id), schema.place(node, &values));
        let own = attrs(placed.node_type.class, Element::Node(node.id));
        append(source, &format!("  {name}: {}{own}\n", quoted(&placed.node_type.name)))?;
        for (id, port, class) in placed.ports() {
            let (port, own) = (format!("{name}.{}", quoted(port)), attrs(class, Element::Node(id)));
            if !own.is_empty() {
                append(&mut port_items, &format!("  {port}{own}\n"))?;
            }
            ports.insert(id, port);
        }
    }
    append(source, &port_items)?;
    for edge in &graph.edges {
        let [tail, head] = edge.ends.map(|end| &ports[&end]);
        append(source, &format!("  {tail} -> {head}{}\n", attrs(EDGES, Element::Edge(edge.id))))?;
    }
    if has_position {
        *source += &format!("  position {}\n", joined(&selected, ", "));
    }
    *source += "}\n\n";

    let nodes = graph.nodes.iter().map(|node| (node.id, node_name(node.id)));
    positions.graphs.insert(name.to_owned(), centres(&project.tulip, subgraph, nodes));
    if graph.strays > 0 {
        warnings.push(format!("the graph `{name}` has ports that belong to no node, which are left out"));
    }
    Ok(())
}
