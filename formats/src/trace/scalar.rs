//! The leaves of a trace's records: names, values and maps.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use portwright_graphs::{NodeName, Value};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A string that borrows from the file unless it has escapes.
#[derive(Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> From<&'a str> for Text<'a> {
    fn from(text: &'a str) -> Self {
        Self(Cow::Borrowed(text))
    }
}

impl<'a> From<NodeName<'a>> for Text<'a> {
    fn from(name: NodeName<'a>) -> Self {
        match name {
            NodeName::Declared(name) => name.into(),
            NodeName::Generated(_) => Self(Cow::Owned(name.to_string())),
        }
    }
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self)
    }
}

/// A map from names, in the order written.
#[derive(Debug)]
pub(super) struct Map<'a, T>(pub Vec<(Text<'a>, T)>);

impl<T> Map<'_, T> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T> Default for Map<'_, T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Serialize> Serialize for Map<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, entry)| (name, entry)))
    }
}

impl<'de: 'a, 'a, T: Deserialize<'de>> Deserialize<'de> for Map<'a, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(MapVisitor(PhantomData))
    }
}

struct MapVisitor<'a, T>(PhantomData<Map<'a, T>>);

impl<'de: 'a, 'a, T: Deserialize<'de>> Visitor<'de> for MapVisitor<'a, T> {
    type Value = Map<'a, T>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| access.next_entry().transpose()).collect::<Result<_, _>>().map(Map)
    }
}

/// A value, written as itself unless it is an integer beyond 64 bits.
#[derive(Debug)]
pub(super) struct Literal(pub Value);

/// Readers of RON and JSON round or refuse long integers, so those are strings of digits.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct LongInteger {
    integer: String,
}

impl Serialize for Literal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Value::Bool(flag) => serializer.serialize_bool(*flag),
            Value::Int(small) => serializer.serialize_i64(*small),
            Value::Big(big) => LongInteger { integer: big.to_string() }.serialize(serializer),
            Value::Float(float) => serializer.serialize_f64(*float),
            Value::Text(text) => serializer.serialize_str(text),
        }
    }
}

impl<'de> Deserialize<'de> for Literal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor).map(Self)
    }
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a number, a string or a boolean")
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(Value::Bool(flag))
    }

    fn visit_i64<E>(self, small: i64) -> Result<Value, E> {
        Ok(Value::Int(small))
    }

    fn visit_u64<E>(self, natural: u64) -> Result<Value, E> {
        Ok(Value::integer(natural.into()))
    }

    fn visit_f64<E: Error>(self, float: f64) -> Result<Value, E> {
        Value::float(float).ok_or_else(|| E::custom("a float must be finite"))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::text(text))
    }

    fn visit_map<A: MapAccess<'de>>(self, access: A) -> Result<Value, A::Error> {
        let LongInteger { integer } = LongInteger::deserialize(MapAccessDeserializer::new(access))?;
        integer.parse().map(Value::integer).map_err(|_| Error::custom("`integer` must be a string of digits"))
    }
}
