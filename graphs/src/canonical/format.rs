//! The bytes of a form, and how they are written. Numbers are LEB128.
//!
//! ```text
//! form  = node_count node* edge*
//! node  = (type, flags) attrs? ((port + 1) attrs)* 0     the flags say which parts are there
//! edge  = (tail - previous tail, flags) head (tail port * head's arity + head port) attrs?
//! attrs = ((key, whether more follow, kind) value)+      those that differ from the defaults
//! ```

use dashu_int::Sign;

use crate::{EdgeId, Graph, NodeId, Owner, Port, Value};

pub(super) mod node_flag {
    pub const IN_POSITION: u8 = 1;
    pub const BANNED: u8 = 2;
    pub const ATTRS: u8 = 4;
    pub const PORT_ATTRS: u8 = 8;
    pub const BITS: u32 = 4;
}

pub(super) mod edge_flag {
    pub const DIRECTED: u8 = 1;
    pub const ATTRS: u8 = 2;
    pub const BITS: u32 = 2;
}

pub(super) mod attr_tag {
    pub const FALSE: u8 = 0;
    pub const TRUE: u8 = 1;
    pub const NATURAL: u8 = 2;
    /// Followed by the bitwise complement.
    pub const NEGATIVE: u8 = 3;
    pub const BIG_NATURAL: u8 = 4;
    /// Followed by the magnitude.
    pub const BIG_NEGATIVE: u8 = 5;
    pub const FLOAT: u8 = 6;
    pub const TEXT: u8 = 7;
    pub const KIND: u8 = 7;
    pub const MORE: u8 = 8;
    pub const BITS: u32 = 4;
}

#[inline]
pub(super) fn write_number(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Writes a number with its low `bits` clear, and returns where flags can be set in them.
#[inline]
fn write_header(out: &mut Vec<u8>, number: usize, bits: u32) -> usize {
    let flags = out.len();
    write_number(out, (number as u64) << bits);
    flags
}

#[inline]
fn flag_if(holds: bool, flag: u8) -> u8 {
    if holds { flag } else { 0 }
}

/// Writes all that a node has apart from its edges.
#[inline]
pub(super) fn write_node(out: &mut Vec<u8>, graph: &Graph, node: NodeId) {
    let header = write_header(out, graph.node_type(node).index(), node_flag::BITS);
    let mut flags = flag_if(graph.in_position(node), node_flag::IN_POSITION)
        | flag_if(graph.is_banned(node), node_flag::BANNED)
        | flag_if(write_attrs(out, graph, Owner::Node(node)), node_flag::ATTRS);
    for port in graph.ports(node).filter(|port| graph.has_set_attrs(Owner::Port(*port))) {
        let start = out.len();
        write_number(out, u64::from(port.index.0) + 1);
        if write_attrs(out, graph, Owner::Port(port)) {
            flags |= node_flag::PORT_ATTRS;
        } else {
            out.truncate(start);
        }
    }
    if flags & node_flag::PORT_ATTRS != 0 {
        out.push(0);
    }
    out[header] |= flags;
}

/// Writes the attributes that differ from the defaults, and tells whether there were any.
#[inline]
pub(super) fn write_attrs(out: &mut Vec<u8>, graph: &Graph, owner: Owner) -> bool {
    if !graph.has_set_attrs(owner) {
        return false;
    }
    let attrs = graph.own_attrs(owner);
    for (index, (key, value)) in attrs.iter().enumerate() {
        let header = write_header(out, key.index(), attr_tag::BITS);
        let kind = write_value(out, value);
        out[header] |= kind | flag_if(index + 1 < attrs.len(), attr_tag::MORE);
    }
    !attrs.is_empty()
}

/// Writes a value and returns its kind.
#[inline]
fn write_value(out: &mut Vec<u8>, value: &Value) -> u8 {
    match value {
        Value::Bool(false) => attr_tag::FALSE,
        Value::Bool(true) => attr_tag::TRUE,
        Value::Int(natural @ 0..) => {
            write_number(out, *natural as u64);
            attr_tag::NATURAL
        }
        Value::Int(negative) => {
            write_number(out, !*negative as u64);
            attr_tag::NEGATIVE
        }
        Value::Big(big) => {
            let (sign, words) = big.as_sign_words();
            write_number(out, size_of_val(words) as u64);
            out.extend(words.iter().flat_map(|word| word.to_le_bytes()));
            if sign == Sign::Negative { attr_tag::BIG_NEGATIVE } else { attr_tag::BIG_NATURAL }
        }
        Value::Float(float) => {
            // Round numbers end in zero bytes, which cost nothing once they lead.
            write_number(out, float.to_bits().swap_bytes());
            attr_tag::FLOAT
        }
        Value::Text(text) => {
            write_number(out, text.len() as u64);
            out.extend_from_slice(text.as_bytes());
            attr_tag::TEXT
        }
    }
}

/// An edge between places in the canonical order, packed so that sorting is quick.
///
/// From the top: tail and head (32 bits each), their ports (16 each), class (31), directed (1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EdgeRecord(u128);

impl EdgeRecord {
    #[inline]
    pub fn new(graph: &Graph, edge: EdgeId, places: &[u32], class: u32) -> Self {
        let pack = |port: Port| u64::from(places[port.node.index()]) << 16 | u64::from(port.index.0);
        let ((tail, head), directed) = (graph.edge_ports(edge), graph.is_directed(edge));
        let (tail, head) = (pack(tail), pack(head));
        let (tail, head) = if directed { (tail, head) } else { (tail.min(head), tail.max(head)) };
        let nodes = (tail >> 16) << 32 | head >> 16;
        let rest = tail << 48 | (head & 0xffff) << 32 | u64::from(class) << 1 | u64::from(directed);
        Self(u128::from(nodes) << 64 | u128::from(rest))
    }

    #[inline]
    fn field(self, shift: u32, bits: u32) -> usize {
        (self.0 >> shift & ((1 << bits) - 1)) as usize
    }

    #[inline]
    pub fn class(self) -> usize {
        self.field(1, 31)
    }

    /// Writes the edge up to its attributes. `arity` gives the number of ports at a place.
    #[inline(always)]
    pub fn write(
        self,
        out: &mut Vec<u8>,
        previous_tail: &mut usize,
        has_attrs: bool,
        arity: impl Fn(usize) -> usize,
    ) {
        let (tail, head) = (self.field(96, 32), self.field(64, 32));
        let flags =
            flag_if(self.field(0, 1) != 0, edge_flag::DIRECTED) | flag_if(has_attrs, edge_flag::ATTRS);
        let step = tail - std::mem::replace(previous_tail, tail);
        write_number(out, (step as u64) << edge_flag::BITS | u64::from(flags));
        write_number(out, head as u64);
        write_number(out, (self.field(48, 16) * arity(head) + self.field(32, 16)) as u64);
    }
}
