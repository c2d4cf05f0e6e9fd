//! Version 1 of a model in RON.
//!
//! Every later release must read what these types accept, so a field may be added only with a
//! default, and none may be renamed or change its meaning. Unknown fields are refused, since a
//! misspelt one would otherwise be lost in silence.
//!
//! Names, values and `.pw` text are kept as they were written, which gives each its place in the file.

use std::fmt;

use ron::value::RawValue;
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// A string.
pub(super) type Text<'a> = &'a RawValue;

/// A string that holds an expression, focus or strategy in the `.pw` language.
pub(super) type Source<'a> = &'a RawValue;

/// A boolean, integer, float or string, or a [`BigInteger`].
pub(super) type Literal<'a> = &'a RawValue;

/// An [`Item`].
pub(super) type WrittenItem<'a> = &'a RawValue;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'a")]
pub(super) struct Model<'a> {
    /// It is checked before the rest is read.
    #[serde(rename = "version")]
    _version: IgnoredAny,
    pub declarations: Vec<Declaration<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'a")]
pub(super) enum Declaration<'a> {
    Node {
        name: Text<'a>,
        #[serde(default, deserialize_with = "present")]
        doc: Option<Text<'a>>,
        #[serde(default)]
        ports: Vec<PortType<'a>>,
        #[serde(default)]
        attrs: Attrs<'a>,
    },
    Graph {
        name: Text<'a>,
        #[serde(default, deserialize_with = "present")]
        doc: Option<Text<'a>>,
        #[serde(default)]
        nodes: Vec<Node<'a>>,
        #[serde(default)]
        ports: Vec<PortAttrs<'a>>,
        #[serde(default)]
        edges: Vec<Edge<'a>>,
        /// P is every node if this is left out.
        #[serde(default, deserialize_with = "present")]
        position: Option<Vec<Text<'a>>>,
        #[serde(default)]
        banned: Vec<Text<'a>>,
    },
    Rule {
        name: Text<'a>,
        #[serde(default, deserialize_with = "present")]
        doc: Option<Text<'a>>,
        #[serde(default)]
        left: Vec<WrittenItem<'a>>,
        #[serde(default)]
        right: Vec<WrittenItem<'a>>,
    },
    Focus {
        name: Text<'a>,
        #[serde(default, deserialize_with = "present")]
        doc: Option<Text<'a>>,
        text: Source<'a>,
    },
    Strategy {
        name: Text<'a>,
        #[serde(default, deserialize_with = "present")]
        doc: Option<Text<'a>>,
        text: Source<'a>,
    },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'a")]
pub(super) struct PortType<'a> {
    pub name: Text<'a>,
    #[serde(default)]
    pub attrs: Attrs<'a>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'a")]
pub(super) struct Node<'a> {
    pub name: Text<'a>,
    #[serde(rename = "type")]
    pub node_type: Text<'a>,
    #[serde(default)]
    pub attrs: Attrs<'a>,
}

/// A port of a graph: the node's name, then the port's.
pub(super) type End<'a> = (Text<'a>, Text<'a>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'a")]
pub(super) struct PortAttrs<'a> {
    pub port: End<'a>,
    #[serde(default)]
    pub attrs: Attrs<'a>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'a")]
pub(super) struct Edge<'a> {
    pub from: End<'a>,
    pub to: End<'a>,
    #[serde(default)]
    pub directed: bool,
    #[serde(default)]
    pub attrs: Attrs<'a>,
}

/// An integer as a string of digits, for one that other readers of RON would round.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct BigInteger {
    pub integer: String,
}

/// An item of a rule. `Keep` is the bare name of a node or edge; the others are named as in `.pw`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'a")]
pub(super) enum Item<'a> {
    Node {
        name: Text<'a>,
        #[serde(rename = "type")]
        node_type: Type<'a>,
        #[serde(default)]
        attrs: Attrs<'a>,
    },
    Keep {
        name: Text<'a>,
        #[serde(default)]
        attrs: Attrs<'a>,
    },
    Port {
        port: Port<'a>,
        #[serde(default)]
        attrs: Attrs<'a>,
    },
    Edge {
        from: Port<'a>,
        to: Port<'a>,
        #[serde(default)]
        directed: bool,
        #[serde(default, deserialize_with = "present")]
        name: Option<Text<'a>>,
        #[serde(default)]
        attrs: Attrs<'a>,
    },
    Closed(Vec<Port<'a>>),
    Where(Source<'a>),
    Rate(Source<'a>),
    Unless(Vec<WrittenItem<'a>>),
    Anchor(Vec<Text<'a>>),
    Bridge {
        from: Port<'a>,
        to: Vec<Port<'a>>,
    },
    Wire(Port<'a>, Port<'a>),
    Drop(Vec<Port<'a>>),
    Position(Vec<Text<'a>>),
    Ban(Vec<Text<'a>>),
    Do(Source<'a>),
}

/// `T`, `$T` or `_`.
#[derive(Deserialize)]
#[serde(bound = "'de: 'a")]
pub(super) enum Type<'a> {
    Named(Text<'a>),
    Variable(Text<'a>),
    Any,
}

/// `x.p` or `x.$p`.
#[derive(Deserialize)]
#[serde(bound = "'de: 'a")]
pub(super) enum Port<'a> {
    Named(Text<'a>, Text<'a>),
    Variable(Text<'a>, Text<'a>),
}

/// A map from names to [`Source`]s in a rule, and to [`Literal`]s elsewhere. It keeps its order, and any
/// repeated key for the checker to report.
#[derive(Default)]
pub(super) struct Attrs<'a>(pub Box<[(Text<'a>, &'a RawValue)]>);

impl<'de: 'a, 'a> Deserialize<'de> for Attrs<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries;

        impl<'de> Visitor<'de> for Entries {
            type Value = Attrs<'de>;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("a map of attributes")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Attrs)
            }
        }

        deserializer.deserialize_map(Entries)
    }
}

/// Reads an optional field that is written without `Some`.
fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}
