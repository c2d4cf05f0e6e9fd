//! Changes and matches as bytes, which take about a twentieth of the memory of their vectors.

use portwright_graphs::{
    AttrChange, Delta, EdgeImage, Key, NodeImage, PortImage, PortIndex, PortName, Serial, TypeId, Value,
};
use portwright_rules::MatchImage;

/// A stack of packed items.
#[derive(Clone, Debug, Default)]
pub(super) struct Store {
    bytes: Vec<u8>,
    /// The values that are not small integers. They share their text with the graph's.
    values: Vec<Value>,
}

/// Where an item starts in a [`Store`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    byte: usize,
    value: usize,
}

impl Store {
    pub fn push(&mut self, item: &impl Pack) -> Place {
        let place = Place { byte: self.bytes.len(), value: self.values.len() };
        item.pack(self);
        place
    }

    /// The item at a place. Those pushed after it can be read with it, as a pair.
    pub fn get<T: Pack>(&self, place: Place) -> T {
        T::unpack(&mut Reader { bytes: &self.bytes[place.byte..], values: &self.values[place.value..] })
    }

    /// Drops the item at a place, and all later ones.
    pub fn truncate(&mut self, place: Place) {
        self.bytes.truncate(place.byte);
        self.values.truncate(place.value);
    }

    pub fn memory_bytes(&self) -> usize {
        self.bytes.len() + size_of_val(&*self.values)
    }
}

pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    values: &'a [Value],
}

pub(super) trait Pack {
    fn pack(&self, store: &mut Store);
    fn unpack(reader: &mut Reader) -> Self;
}

/// Seven bits to a byte, the lowest first.
impl Pack for u64 {
    fn pack(&self, store: &mut Store) {
        let mut rest = *self;
        while rest >= 0x80 {
            store.bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        store.bytes.push(rest as u8);
    }

    fn unpack(reader: &mut Reader) -> Self {
        let length = reader.bytes.iter().take_while(|byte| **byte >= 0x80).count() + 1;
        let (digits, rest) = reader.bytes.split_at(length);
        reader.bytes = rest;
        digits.iter().rfold(0, |high, byte| high << 7 | u64::from(byte & 0x7f))
    }
}

impl Pack for bool {
    fn pack(&self, store: &mut Store) {
        store.bytes.push(u8::from(*self));
    }

    fn unpack(reader: &mut Reader) -> Self {
        u64::unpack(reader) == 1
    }
}

/// Zero for a value that is kept whole; otherwise one more than a natural number.
impl Pack for Value {
    fn pack(&self, store: &mut Store) {
        if let Self::Int(natural @ 0..) = self {
            return (natural.unsigned_abs() + 1).pack(store);
        }
        store.bytes.push(0);
        store.values.push(self.clone());
    }

    fn unpack(reader: &mut Reader) -> Self {
        if let Some(natural) = u64::unpack(reader).checked_sub(1) {
            return Self::Int(natural.cast_signed());
        }
        reader.values.split_off_first().expect("each zero has its value").clone()
    }
}

impl<T: Pack> Pack for Vec<T> {
    fn pack(&self, store: &mut Store) {
        (self.len() as u64).pack(store);
        self.iter().for_each(|item| item.pack(store));
    }

    fn unpack(reader: &mut Reader) -> Self {
        (0..u64::unpack(reader)).map(|_| T::unpack(reader)).collect()
    }
}

impl<T: Pack> Pack for Option<T> {
    fn pack(&self, store: &mut Store) {
        self.is_some().pack(store);
        self.iter().for_each(|item| item.pack(store));
    }

    fn unpack(reader: &mut Reader) -> Self {
        bool::unpack(reader).then(|| T::unpack(reader))
    }
}

impl<A: Pack, B: Pack> Pack for (A, B) {
    fn pack(&self, store: &mut Store) {
        self.0.pack(store);
        self.1.pack(store);
    }

    fn unpack(reader: &mut Reader) -> Self {
        (A::unpack(reader), B::unpack(reader))
    }
}

macro_rules! pack_indices {
    ($($name:ident)*) => {$(
        impl Pack for $name {
            fn pack(&self, store: &mut Store) {
                u64::from(self.0).pack(store);
            }

            fn unpack(reader: &mut Reader) -> Self {
                Self(u64::unpack(reader) as _)
            }
        }
    )*};
}

macro_rules! pack_structs {
    ($($name:ident { $($field:ident)* })*) => {$(
        impl Pack for $name {
            fn pack(&self, store: &mut Store) {
                $(self.$field.pack(store);)*
            }

            fn unpack(reader: &mut Reader) -> Self {
                Self { $($field: Pack::unpack(reader)),* }
            }
        }
    )*};
}

pack_indices!(Key PortIndex PortName Serial TypeId);

pack_structs! {
    PortImage { node index }
    NodeImage { serial node_type attrs port_attrs in_position banned }
    EdgeImage { tail head directed attrs }
    AttrChange { node port key old new }
    MatchImage { nodes edges ports }
    Delta {
        removed_nodes added_nodes removed_edges added_edges changed_attrs
        entered_position left_position entered_ban left_ban
    }
}
