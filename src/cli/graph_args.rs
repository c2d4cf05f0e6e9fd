//! The options that say how to read a graph from another tool.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use portwright_formats::{Format, ReadOptions};

const HEADING: &str = "Graph files";

const READABLE: [&str; 9] = ["pw", "ron", "json", "dot", "graphml", "csv", "tsv", "edges", "host"];

#[derive(Clone, Debug, Default, Args)]
pub(super) struct GraphArgs {
    /// The format of the graph's file [default: by its extension, or else its text]
    #[arg(long, value_name = "FORMAT", help_heading = HEADING,
          value_parser = PossibleValuesParser::new(READABLE).try_map(|name| Format::named(&name).ok_or("no such format")))]
    from: Option<Format>,
    /// The type of nodes that have none [default: the model's one type that fits, or Node]
    #[arg(long, value_name = "TYPE", help_heading = HEADING)]
    node_type: Option<String>,
    /// Take each node's type from this attribute
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    type_attribute: Option<String>,
    /// The port, or the source's and the target's, of edges that name none [default: the type's only port, or p]
    #[arg(long, value_name = "PORT[,PORT]", help_heading = HEADING, value_parser = ports)]
    port: Option<[String; 2]>,
    /// Make every edge directed, from its source to its target
    #[arg(long, help_heading = HEADING, conflicts_with = "undirected")]
    directed: bool,
    /// Make every edge undirected
    #[arg(long, help_heading = HEADING)]
    undirected: bool,
    /// A table of nodes and their attributes, to go with an edge list
    #[arg(long, value_name = "FILE", help_heading = HEADING, value_hint = ValueHint::FilePath)]
    nodes: Option<PathBuf>,
    /// Whether an edge list starts with the names of its columns [default: by its first row]
    #[arg(long, value_name = "WHETHER", help_heading = HEADING,
          value_parser = PossibleValuesParser::new(["yes", "no"]).map(|answer| answer == "yes"))]
    header: Option<bool>,
    /// What stands between the cells of an edge list: a character, tab or space [default: by its text]
    #[arg(long, value_name = "CHARACTER", help_heading = HEADING, value_parser = separator)]
    separator: Option<u8>,
    /// The columns of an edge list that hold the two ends [default: source,target or the like]
    #[arg(long, value_name = "SOURCE,TARGET", help_heading = HEADING, value_parser = columns)]
    ends: Option<[String; 2]>,
}

impl GraphArgs {
    pub(super) fn options(&self) -> ReadOptions {
        ReadOptions {
            format: self.from,
            node_type: self.node_type.clone(),
            type_attribute: self.type_attribute.clone(),
            ports: self.port.clone(),
            directed: (self.directed || self.undirected).then_some(self.directed),
            node_table: self.nodes.clone(),
            header: self.header,
            separator: self.separator,
            ends: self.ends.clone(),
        }
    }
}

fn ports(text: &str) -> Result<[String; 2], &'static str> {
    let (source, target) = text.split_once(',').unwrap_or((text, text));
    let is_sound = !source.is_empty() && !target.is_empty() && !target.contains(',');
    is_sound
        .then(|| [source, target].map(|name| name.trim().to_owned()))
        .ok_or("expected one name, or two such as a,b")
}

fn columns(text: &str) -> Result<[String; 2], &'static str> {
    ports(text).ok().filter(|[source, target]| source != target).ok_or("expected two names, such as from,to")
}

fn separator(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        b"space" | b" " => Ok(b' '),
        [mark] if mark.is_ascii_punctuation() && *mark != b'"' => Ok(*mark),
        _ => Err("expected a punctuation mark, tab or space"),
    }
}
