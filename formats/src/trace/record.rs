//! The rows of a trace file, version 1, the same in RON and JSON.
//!
//! Everything is named as users know it, and a field that has its default value is left out.

use serde::{Deserialize, Serialize};

use super::scalar::{Literal, Map, Text};

pub(super) type Attrs<'a> = Map<'a, Literal>;

/// A node, and one of its ports.
pub(super) type End<'a> = (Text<'a>, Text<'a>);

/// One item of `entries`.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) enum Record<'a> {
    Operator(Operator),
    Rewrite(Step<'a>),
    SetPos(Step<'a>),
    SetBan(Step<'a>),
    Failure {
        state: u64,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        operator: Option<usize>,
    },
    Success {
        state: u64,
    },
    Merge {
        state: u64,
        earlier: u64,
    },
}

impl<'a> Record<'a> {
    pub fn step(&self) -> Option<&Step<'a>> {
        match self {
            Self::Rewrite(step) | Self::SetPos(step) | Self::SetBan(step) => Some(step),
            _ => None,
        }
    }
}

/// The definition of an operator, which comes before its first use.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Operator {
    pub id: usize,
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub strategy: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<String>,
    /// Its run, if that is not the one in the file's header.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub run: Option<Run>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Run {
    pub seed: u64,
    pub strategy: String,
    pub all: bool,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct Step<'a> {
    pub state: u64,
    pub parent: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<Text<'a>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub operator: Option<usize>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub in_condition: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
    #[serde(default, skip_serializing_if = "Map::is_empty", rename = "match")]
    pub nodes: Map<'a, Text<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub match_edges: Vec<Edge<'a>>,
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    pub match_ports: Map<'a, Text<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub draws: Vec<Literal>,
    pub changes: Changes<'a>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct Changes<'a> {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub removed_nodes: Vec<Node<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub added_nodes: Vec<Node<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub removed_edges: Vec<Edge<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub added_edges: Vec<Edge<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub attrs: Vec<AttrChange<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub entered_position: Vec<Text<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_position: Vec<Text<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub entered_ban: Vec<Text<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_ban: Vec<Text<'a>>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct Node<'a> {
    pub name: Text<'a>,
    #[serde(rename = "type")]
    pub node_type: Text<'a>,
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    pub attrs: Attrs<'a>,
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    pub ports: Map<'a, Attrs<'a>>,
    #[serde(default = "yes", skip_serializing_if = "is_true")]
    pub position: bool,
    #[serde(default, skip_serializing_if = "is_false")]
    pub banned: bool,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct Edge<'a> {
    pub from: End<'a>,
    pub to: End<'a>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub directed: bool,
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    pub attrs: Attrs<'a>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct AttrChange<'a> {
    pub node: Text<'a>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub port: Option<Text<'a>>,
    pub key: Text<'a>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub old: Option<Literal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub new: Option<Literal>,
}

fn yes() -> bool {
    true
}

fn is_true(flag: &bool) -> bool {
    *flag
}

fn is_false(flag: &bool) -> bool {
    !flag
}
