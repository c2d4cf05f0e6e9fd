//! Building a graph from its form.

use dashu_int::UBig;

use super::format::{attr_tag, edge_flag, node_flag};
use crate::{BigInt, Graph, Key, NodeId, Owner, Port, PortIndex, TypeId, Value};

/// The bytes given to [`Graph::load_form`] do not describe a graph over its signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the bytes are not the form of a graph with these node types")]
pub struct FormError;

impl Graph {
    /// Replaces the graph, as by [`Graph::clear`], with the one that has this canonical form.
    ///
    /// The node at place `i` of the canonical order gets slot `i` and serial `i`. Watchers hear of
    /// each element as newly added. After an error the graph is valid but incomplete.
    pub fn load_form(&mut self, form: &[u8]) -> Result<(), FormError> {
        self.clear();
        Reader { rest: form, graph: self }.graph().ok_or(FormError)
    }
}

struct Reader<'a> {
    rest: &'a [u8],
    graph: &'a mut Graph,
}

impl<'a> Reader<'a> {
    fn graph(&mut self) -> Option<()> {
        for _ in 0..self.number()? {
            self.node()?;
        }
        let mut tail = 0;
        while !self.rest.is_empty() {
            self.edge(&mut tail)?;
        }
        Some(())
    }

    fn node(&mut self) -> Option<()> {
        let (node_type, flags) = self.header(node_flag::BITS)?;
        if node_type as usize >= self.graph.signature().type_ids().len() {
            return None;
        }
        let node = self.graph.add_node(TypeId(node_type as u16), flags & node_flag::IN_POSITION != 0);
        self.graph.set_banned(node, flags & node_flag::BANNED != 0);
        if flags & node_flag::ATTRS != 0 {
            self.attrs(Owner::Node(node))?;
        }
        if flags & node_flag::PORT_ATTRS != 0 {
            while let Some(index) = self.small_number()?.checked_sub(1) {
                self.attrs(Owner::Port(self.port(node, index)?))?;
            }
        }
        Some(())
    }

    fn edge(&mut self, previous_tail: &mut u32) -> Option<()> {
        let (step, flags) = self.header(edge_flag::BITS)?;
        *previous_tail = previous_tail.checked_add(step)?;
        let (tail, head) = (self.node_at(*previous_tail)?, self.small_number()?);
        let (head, ports) = (self.node_at(head)?, self.small_number()?);
        let arity = self.graph.ports(head).len() as u32;
        let (tail, head) = (self.port(tail, ports.checked_div(arity)?)?, self.port(head, ports % arity)?);
        let edge = self.graph.add_edge(tail, head, flags & edge_flag::DIRECTED != 0);
        if flags & edge_flag::ATTRS != 0 {
            self.attrs(Owner::Edge(edge))?;
        }
        Some(())
    }

    fn node_at(&self, place: u32) -> Option<NodeId> {
        ((place as usize) < self.graph.node_count()).then_some(NodeId(place))
    }

    fn port(&self, node: NodeId, index: u32) -> Option<Port> {
        let exists = (index as usize) < self.graph.ports(node).len();
        exists.then_some(Port::new(node, PortIndex(index as u16)))
    }

    fn attrs(&mut self, owner: Owner) -> Option<()> {
        loop {
            let (key, tag) = self.header(attr_tag::BITS)?;
            self.graph.signature().key_names().nth(key as usize)?;
            let value = self.value(tag & attr_tag::KIND)?;
            self.graph.init_attr(owner, Key(key), value);
            if tag & attr_tag::MORE == 0 {
                return Some(());
            }
        }
    }

    fn value(&mut self, kind: u8) -> Option<Value> {
        Some(match kind {
            attr_tag::FALSE => Value::Bool(false),
            attr_tag::TRUE => Value::Bool(true),
            attr_tag::NATURAL => Value::Int(self.number()?.try_into().ok()?),
            attr_tag::NEGATIVE => Value::Int(!i64::try_from(self.number()?).ok()?),
            attr_tag::BIG_NATURAL => Value::integer(self.magnitude()?),
            attr_tag::BIG_NEGATIVE => Value::integer(-self.magnitude()?),
            attr_tag::FLOAT => Value::float(f64::from_bits(self.number()?.swap_bytes()))?,
            _ => Value::text(str::from_utf8(self.counted_bytes()?).ok()?),
        })
    }

    fn magnitude(&mut self) -> Option<BigInt> {
        Some(UBig::from_le_bytes(self.counted_bytes()?).into())
    }

    fn counted_bytes(&mut self) -> Option<&'a [u8]> {
        let len = self.number()?.try_into().ok()?;
        self.rest.split_off(..len)
    }

    /// A number, and the flags in its low `bits`.
    #[inline]
    fn header(&mut self, bits: u32) -> Option<(u32, u8)> {
        let header = self.number()?;
        Some(((header >> bits).try_into().ok()?, header as u8 & ((1 << bits) - 1)))
    }

    #[inline]
    fn small_number(&mut self) -> Option<u32> {
        self.number()?.try_into().ok()
    }

    #[inline]
    fn number(&mut self) -> Option<u64> {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = *self.rest.split_off_first()?;
            number |= u64::from(byte & 0x7f).checked_shl(shift)?;
            if byte < 0x80 {
                return Some(number);
            }
            shift += 7;
        }
    }
}
