//! Writing the state graph of an exploration, for other tools to draw or check.
//!
//! States are known by their numbers, and transitions are labelled by their rules. A state is *open*
//! if a limit kept some of its successors from being found.

use std::io::{self, Write};
use std::path::Path;

use portwright_strategy::explore::{Exploration, State, Transition};

use crate::graph::dot::{is_unprintable, text};
use crate::graph::graphml::content as xml;
use crate::graph::write_declaration;

/// A format for state graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatesFormat {
    /// Graphviz's language.
    Dot,
    /// GraphML, with the graph of each state as source text.
    GraphMl,
    /// The labelled transition systems of CADP, mCRL2 and LTSmin.
    Aldebaran,
}

impl StatesFormat {
    /// The format that a path's extension names, in any case.
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "dot" | "gv" => Some(Self::Dot),
            "graphml" => Some(Self::GraphMl),
            "aut" => Some(Self::Aldebaran),
            _ => None,
        }
    }
}

/// Writes the state graph of an exploration that kept it. `out` should be buffered.
pub fn write(out: &mut dyn Write, exploration: &Exploration, format: StatesFormat) -> io::Result<()> {
    match format {
        StatesFormat::Dot => write_dot(out, exploration),
        StatesFormat::GraphMl => write_graphml(out, exploration),
        StatesFormat::Aldebaran => write_aldebaran(out, exploration),
    }
}

/// The names of a transition's rules, or `Id` if it applies none.
pub fn label(exploration: &Exploration, transition: Transition<'_>) -> String {
    let names: Vec<_> =
        transition.rules.iter().map(|rule| exploration.program().rule(*rule).name()).collect();
    if names.is_empty() { "Id".to_owned() } else { names.join("; ") }
}

fn write_dot(out: &mut dyn Write, exploration: &Exploration) -> io::Result<()> {
    let (space, counts) = (&exploration.space, exploration.space.counts());
    writeln!(out, "digraph states {{")?;
    writeln!(out, "  node [shape=circle, fontname=\"sans-serif\"]")?;
    writeln!(out, "  edge [fontname=\"sans-serif\", fontsize=10]")?;
    for state in 0..counts.states {
        let start = if state == 0 { " [penwidth=3]" } else { "" };
        let kind = match state {
            _ if state >= counts.expanded => " [style=dashed]",
            _ if space.is_terminal(state as State) => " [shape=doublecircle]",
            _ => "",
        };
        writeln!(out, "  {state}{start}{kind}")?;
    }
    for transition @ Transition { source, target, .. } in space.transitions() {
        writeln!(out, "  {source} -> {target} [label=< {} >]", text(label(exploration, transition)))?;
    }
    writeln!(out, "}}")
}

const GRAPHML_HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="start" for="node" attr.name="start" attr.type="boolean"/>
  <key id="terminal" for="node" attr.name="terminal" attr.type="boolean"/>
  <key id="open" for="node" attr.name="open" attr.type="boolean"/>
  <key id="graph" for="node" attr.name="graph" attr.type="string"/>
  <key id="label" for="edge" attr.name="label" attr.type="string"/>
  <graph id="states" edgedefault="directed">"#;

fn write_graphml(out: &mut dyn Write, exploration: &Exploration) -> io::Result<()> {
    let (space, counts, mut source) = (&exploration.space, exploration.space.counts(), Vec::new());
    writeln!(out, "{GRAPHML_HEAD}")?;
    for state in 0..counts.states as State {
        write!(out, r#"    <node id="{state}">"#)?;
        let is_open = state as usize >= counts.expanded;
        for (key, holds) in [("start", state == 0), ("terminal", space.is_terminal(state)), ("open", is_open)]
        {
            write!(out, r#"<data key="{key}">{holds}</data>"#)?;
        }
        source.clear();
        write_declaration(&mut source, &exploration.graph(state), "main")?;
        writeln!(out, r#"<data key="graph">{}</data></node>"#, xml(&String::from_utf8_lossy(&source)))?;
    }
    for transition @ Transition { source, target, .. } in space.transitions() {
        let label = label(exploration, transition);
        writeln!(
            out,
            r#"    <edge source="{source}" target="{target}"><data key="label">{}</data></edge>"#,
            xml(&label)
        )?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

fn write_aldebaran(out: &mut dyn Write, exploration: &Exploration) -> io::Result<()> {
    let space = &exploration.space;
    writeln!(out, "des (0, {}, {})", space.transitions().count(), space.counts().states)?;
    for transition @ Transition { source, target, .. } in space.transitions() {
        write!(out, "({source}, \"")?;
        // The format has no way to escape a quotation mark, so it is spelled out.
        for character in label(exploration, transition).chars() {
            if matches!(character, '"' | '\\') || is_unprintable(character) {
                write!(out, "{}", character.escape_unicode())?;
            } else {
                write!(out, "{character}")?;
            }
        }
        writeln!(out, "\", {target})")?;
    }
    Ok(())
}
