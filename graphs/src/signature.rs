//! Node types, and the interned names of types, ports and attributes.

use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{Key, PortIndex, PortName, TypeId, Value};

/// A list of attributes in which each key occurs once.
pub type Attrs = Vec<(Key, Value)>;

/// The most node types in a signature, and the most ports on a type.
const MAX_COUNT: usize = u16::MAX as usize;

/// A port as its node type declares it.
#[derive(Clone, Debug)]
pub struct PortType {
    /// The port's name.
    pub name: PortName,
    /// The attributes that the port has until they are changed.
    pub defaults: Attrs,
}

/// A node type: its ports and default attributes.
#[derive(Clone, Debug)]
pub struct NodeType {
    /// The ports, in the order declared.
    pub ports: Vec<PortType>,
    /// The attributes that a node has until they are changed.
    pub defaults: Attrs,
}

impl NodeType {
    /// Where the port called `name` stands, if the type has one.
    #[inline]
    pub fn port_index(&self, name: PortName) -> Option<PortIndex> {
        let place = self.ports.iter().position(|port| port.name == name)?;
        Some(PortIndex(place as u16))
    }

    /// The index of each port.
    pub fn port_indices(&self) -> impl Iterator<Item = PortIndex> + Clone + use<> {
        (0..self.ports.len() as u16).map(PortIndex)
    }
}

/// Why a type could not be added to a [`Signature`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SignatureError {
    /// The name is taken.
    #[error("a node type of this name is already declared")]
    Duplicate,
    /// The signature is full.
    #[error("a model may have at most {MAX_COUNT} node types")]
    TooManyTypes,
    /// The type is too large.
    #[error("a node type may have at most {MAX_COUNT} ports")]
    TooManyPorts,
}

#[derive(Clone, Debug, Default)]
struct Interner(IndexSet<Box<str>, FxBuildHasher>);

impl Interner {
    fn find(&self, name: &str) -> Option<u32> {
        self.0.get_index_of(name).map(|index| index as u32)
    }

    fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| self.0.insert_full(name.into()).0 as u32)
    }
}

/// The vocabulary that a model's graphs and rules share.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    types: Vec<NodeType>,
    type_names: Interner,
    port_names: Interner,
    keys: Interner,
    /// All the types, and then those with each port name. Thousands of rules may share one list.
    type_lists: OnceLock<Vec<Arc<[TypeId]>>>,
}

impl Signature {
    /// Declares a node type.
    pub fn add_type(&mut self, name: &str, node_type: NodeType) -> Result<TypeId, SignatureError> {
        if self.type_names.find(name).is_some() {
            Err(SignatureError::Duplicate)
        } else if self.types.len() == MAX_COUNT {
            Err(SignatureError::TooManyTypes)
        } else if node_type.ports.len() > MAX_COUNT {
            Err(SignatureError::TooManyPorts)
        } else {
            self.types.push(node_type);
            self.type_lists.take();
            Ok(TypeId(self.type_names.intern(name) as u16))
        }
    }

    /// Every type, in the order declared.
    pub fn type_ids(&self) -> impl ExactSizeIterator<Item = TypeId> + Clone + use<> {
        (0..self.types.len() as u16).map(TypeId)
    }

    /// The types that have this port or, given none, all of them; in the order declared.
    pub fn types_with(&self, port: Option<PortName>) -> Arc<[TypeId]> {
        let lists = self.type_lists.get_or_init(|| {
            let mut lists = vec![Vec::new(); self.port_names.0.len() + 1];
            for id in self.type_ids() {
                lists[0].push(id);
                self.node_type(id).ports.iter().for_each(|port| lists[port.name.index() + 1].push(id));
            }
            lists.into_iter().map(Arc::from).collect()
        });
        lists.get(port.map_or(0, |name| name.index() + 1)).cloned().unwrap_or_default()
    }

    /// The ports and defaults of a type.
    #[inline]
    pub fn node_type(&self, id: TypeId) -> &NodeType {
        &self.types[id.index()]
    }

    /// The type called `name`.
    pub fn find_type(&self, name: &str) -> Option<TypeId> {
        self.type_names.find(name).map(|index| TypeId(index as u16))
    }

    /// The name of a type.
    pub fn type_name(&self, id: TypeId) -> &str {
        &self.type_names.0[id.index()]
    }

    /// Interns a port name.
    pub fn intern_port_name(&mut self, name: &str) -> PortName {
        PortName(self.port_names.intern(name))
    }

    /// The interned form of a port name, if any type uses it.
    pub fn find_port_name(&self, name: &str) -> Option<PortName> {
        self.port_names.find(name).map(PortName)
    }

    /// The text of an interned port name.
    pub fn port_name_text(&self, name: PortName) -> &str {
        &self.port_names.0[name.index()]
    }

    /// The port of a type that is called `name`.
    pub fn find_port(&self, id: TypeId, name: &str) -> Option<PortIndex> {
        self.node_type(id).port_index(self.find_port_name(name)?)
    }

    /// The name of a type's port.
    pub fn port_name(&self, id: TypeId, port: PortIndex) -> &str {
        self.port_name_text(self.node_type(id).ports[port.index()].name)
    }

    /// Interns an attribute name.
    pub fn intern_key(&mut self, name: &str) -> Key {
        Key(self.keys.intern(name))
    }

    /// The interned form of an attribute name, if the model uses it.
    pub fn find_key(&self, name: &str) -> Option<Key> {
        self.keys.find(name).map(Key)
    }

    /// The text of an attribute name.
    pub fn key_name(&self, key: Key) -> &str {
        &self.keys.0[key.index()]
    }

    /// Every attribute name that the model uses.
    pub fn key_names(&self) -> impl Iterator<Item = &str> {
        self.keys.0.iter().map(|name| &**name)
    }
}
