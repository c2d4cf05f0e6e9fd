//! The attributes by which other tools' formats carry what they have no place for.

/// A node's type.
pub const TYPE: &str = "pw_type";
/// A node's ports and their attributes, as a JSON object.
pub const PORTS: &str = "pw_ports";
/// The attributes that the format would change or cannot hold, as a JSON object.
pub const ATTRS: &str = "pw_attrs";
pub const SOURCE_PORT: &str = "sourceport";
pub const TARGET_PORT: &str = "targetport";
/// The node that [`SOURCE_PORT`] belongs to, since NetworkX may turn an undirected edge round.
pub const SOURCE: &str = "pw_source";
/// `false` on a node outside P.
pub const POSITION: &str = "pw_position";
/// `true` on a node in Q.
pub const BANNED: &str = "pw_banned";
/// Whether an edge is directed, where the format can say so only of all edges.
pub const DIRECTED: &str = "pw_directed";

pub const ALL: [&str; 9] = [TYPE, PORTS, ATTRS, SOURCE_PORT, TARGET_PORT, SOURCE, POSITION, BANNED, DIRECTED];

/// Set on a graph in DOT whose other attributes only draw it.
pub const DRAWING: &str = "pw_drawing";

/// The type of the nodes of a plain network, which needs no extras to say so.
pub const PLAIN_TYPE: &str = "Node";
/// The one port of that type.
pub const PLAIN_PORT: &str = "p";

/// Whether this is an extra whose value is text, whatever it spells.
pub fn holds_text(name: &str) -> bool {
    [TYPE, PORTS, ATTRS, SOURCE_PORT, TARGET_PORT, SOURCE].contains(&name)
}
