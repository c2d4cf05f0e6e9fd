//! What a user can say about a graph file.

use std::path::PathBuf;

use crate::Format;

/// How to read a file. The default leaves everything to the file and to the model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// The format, whatever the file's name.
    pub format: Option<Format>,
    /// The type of nodes that have none.
    pub node_type: Option<String>,
    /// The attribute that holds each node's type.
    pub type_attribute: Option<String>,
    /// The ports at the source and the target of edges that name none.
    pub ports: Option<[String; 2]>,
    /// Whether every edge is directed, or none is.
    pub directed: Option<bool>,
    /// The table of nodes that goes with an edge list.
    pub node_table: Option<PathBuf>,
    /// Whether an edge list starts with the names of its columns.
    pub header: Option<bool>,
    /// The ASCII character between the cells of an edge list. A space stands for any blanks.
    pub separator: Option<u8>,
    /// The columns of an edge list that hold the source and the target.
    pub ends: Option<[String; 2]>,
}

impl ReadOptions {
    /// Why these options cannot be used with a format, if one of them would be ignored.
    pub(crate) fn misfit(&self, format: Format) -> Option<String> {
        let is_for_tables = self.node_table.is_some()
            || self.header.is_some()
            || self.separator.is_some()
            || self.ends.is_some();
        if is_for_tables && !format.is_edge_list() {
            Some(format!(
                "--nodes, --header, --separator and --ends are for edge lists, and this is {format}"
            ))
        } else if format.holds_model() && *self != (Self { format: self.format, ..Self::default() }) {
            Some(format!("a {format} file has its own types, ports and directions, which no option changes"))
        } else {
            None
        }
    }
}
