//! A checksum of what applying the steps cannot confirm.
//!
//! A step is just as valid after an edit to a part of the start graph that it does not read, or under
//! another parent in which its match exists, and any state could be called a result. The sum is 64-bit FNV-1a over those values, not over their
//! text, so a trace may be reformatted. It is part of the file format.

use portwright_graphs::Value;

use super::record::{Attrs, Edge, Node, Record};

#[derive(Debug)]
pub(super) struct Checksum(u64);

impl Checksum {
    pub fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    pub fn node(&mut self, node: &Node) {
        self.text(&node.name);
        self.text(&node.node_type);
        self.attrs(&node.attrs);
        self.number(node.ports.0.len() as u64);
        for (port, attrs) in &node.ports.0 {
            self.text(port);
            self.attrs(attrs);
        }
        self.bytes(&[node.position.into(), node.banned.into()]);
    }

    pub fn edge(&mut self, edge: &Edge) {
        for name in [&edge.from.0, &edge.from.1, &edge.to.0, &edge.to.1] {
            self.text(name);
        }
        self.bytes(&[edge.directed.into()]);
        self.attrs(&edge.attrs);
    }

    pub fn record(&mut self, record: &Record) {
        let (tag, states) = match record {
            Record::Operator(_) => return,
            Record::Rewrite(step) | Record::SetPos(step) | Record::SetBan(step) => {
                return self.number(step.parent);
            }
            Record::Failure { state, .. } => (b'f', [state, state]),
            Record::Success { state } => (b's', [state, state]),
            Record::Merge { state, earlier } => (b'm', [state, earlier]),
        };
        self.bytes(&[tag]);
        states.into_iter().for_each(|state| self.number(*state));
    }

    pub fn digits(&self) -> String {
        format!("{:016x}", self.0)
    }

    fn attrs(&mut self, attrs: &Attrs) {
        self.number(attrs.0.len() as u64);
        for (key, value) in &attrs.0 {
            self.text(key);
            match &value.0 {
                Value::Float(float) => self.tagged(b'f', &float.to_bits().to_string()),
                Value::Text(text) => self.tagged(b's', text),
                exact => self.tagged(b'x', &exact.to_string()),
            }
        }
    }

    fn tagged(&mut self, tag: u8, text: &str) {
        self.bytes(&[tag]);
        self.text(text);
    }

    fn text(&mut self, text: &str) {
        self.number(text.len() as u64);
        self.bytes(text.as_bytes());
    }

    fn number(&mut self, number: u64) {
        self.bytes(&number.to_le_bytes());
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.0 =
            bytes.iter().fold(self.0, |sum, byte| (sum ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3));
    }
}
