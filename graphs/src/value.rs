//! Attribute values.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use dashu_int::ops::BitTest;

/// An integer of any size.
pub type BigInt = dashu_int::IBig;

/// The value of an attribute.
///
/// `==`, `Ord` and `Hash` are structural, so `1` and `1.0` differ. The language's comparisons are
/// [`Value::equals`] and [`Value::compare`].
#[derive(Clone, Debug)]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// An integer that fits in 64 bits.
    Int(i64),
    /// An integer that does not; build it with [`Value::integer`].
    Big(Arc<BigInt>),
    /// A finite float that is not negative zero; build it with [`Value::float`].
    Float(f64),
    /// A string. The pointer is thin so that a value takes 16 bytes.
    Text(Arc<String>),
}

impl Value {
    /// An integer in its one representation.
    pub fn integer(value: BigInt) -> Self {
        i64::try_from(&value).map_or_else(|_| Self::Big(Arc::new(value)), Self::Int)
    }

    /// A float, or `None` if it is infinite or not a number.
    pub fn float(value: f64) -> Option<Self> {
        // Adding zero turns -0.0 into 0.0.
        value.is_finite().then_some(Self::Float(value + 0.0))
    }

    /// A string.
    pub fn text(value: impl Into<String>) -> Self {
        Self::Text(Arc::new(value.into()))
    }

    /// The kind of value, with its article, for messages.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Bool(_) => "a boolean",
            Self::Int(_) | Self::Big(_) => "an integer",
            Self::Float(_) => "a float",
            Self::Text(_) => "a string",
        }
    }

    /// The integer that this is, if it is one.
    pub fn to_big(&self) -> Option<BigInt> {
        match self {
            Self::Int(small) => Some(BigInt::from(*small)),
            Self::Big(big) => Some(BigInt::clone(big)),
            _ => None,
        }
    }

    /// The nearest float to a number.
    pub fn to_f64(&self) -> Option<f64> {
        match self {
            Self::Int(small) => Some(*small as f64),
            Self::Big(big) => Some(big.to_f64().value()),
            Self::Float(float) => Some(*float),
            _ => None,
        }
    }

    /// The language's `==`: integers and floats compare as numbers, other kinds never agree.
    #[inline]
    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Text(_), _) | (_, Self::Text(_)) => false,
            _ => self.compare(other) == Some(Ordering::Equal),
        }
    }

    /// The order of two numbers, without rounding, or of two strings.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            _ => self.compare_any(other),
        }
    }

    fn compare_any(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => Some(a.cmp(b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            (Self::Float(_), _) => other.compare_any(self).map(Ordering::reverse),
            (_, Self::Float(float)) => {
                let whole = BigInt::try_from(float.trunc()).ok()?;
                let fraction = 0.0.partial_cmp(&float.fract())?;
                Some(self.to_big()?.cmp(&whole).then(fraction))
            }
            _ => Some(self.to_big()?.cmp(&other.to_big()?)),
        }
    }

    /// The bytes that the value holds outside itself.
    #[inline]
    pub fn heap_bytes(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Big(big) => big.bit_len() / 8,
            _ => 0,
        }
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Bool(_) => 0,
            Self::Int(_) | Self::Big(_) => 1,
            Self::Float(_) => 2,
            Self::Text(_) => 3,
        }
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank()).then_with(|| match (self, other) {
            (Self::Bool(a), Self::Bool(b)) => a.cmp(b),
            _ => self.compare(other).unwrap_or(Ordering::Equal),
        })
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other) && self.equals(other)
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.rank().hash(state);
        match self {
            Self::Bool(flag) => flag.hash(state),
            Self::Int(small) => small.hash(state),
            Self::Big(big) => big.hash(state),
            Self::Float(float) => float.to_bits().hash(state),
            Self::Text(text) => text.hash(state),
        }
    }
}

/// Writes the value as a literal of the `.pw` language.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(flag) => write!(out, "{flag}"),
            Self::Int(small) => write!(out, "{small}"),
            Self::Big(big) => write!(out, "{big}"),
            // Debug keeps the point or exponent that tells a float from an integer.
            Self::Float(float) => write!(out, "{float:?}"),
            Self::Text(text) => {
                out.write_char('"')?;
                for character in text.chars() {
                    match character {
                        '"' | '\\' | '\n' | '\r' | '\t' => write!(out, "{}", character.escape_default())?,
                        _ if character.is_control() => write!(out, "{}", character.escape_unicode())?,
                        _ => out.write_char(character)?,
                    }
                }
                out.write_char('"')
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_and_floats_compare_exactly() {
        let above = Value::Int((1 << 53) + 1);
        let float = Value::Float((1u64 << 53) as f64);
        assert_eq!(above.compare(&float), Some(Ordering::Greater));
        assert_eq!(Value::Int(-1).compare(&Value::Float(-1.5)), Some(Ordering::Greater));
        assert_eq!(Value::Float(0.5).compare(&Value::Int(0)), Some(Ordering::Greater));
        assert!(Value::Int(2).equals(&Value::Float(2.0)));
        assert_ne!(Value::Int(2), Value::Float(2.0));
    }

    #[test]
    fn other_kinds_are_unequal_and_unordered() {
        assert!(!Value::Int(1).equals(&Value::Bool(true)));
        assert!(!Value::text("1").equals(&Value::Float(1.0)));
        assert_eq!(Value::text("1").compare(&Value::Int(1)), None);
    }

    #[test]
    fn each_number_has_one_representation() {
        assert!(matches!(Value::integer(BigInt::from(7)), Value::Int(7)));
        assert_eq!(Value::float(-0.0).unwrap().to_string(), "0.0");
        assert!(Value::float(f64::NAN).is_none());
    }

    #[test]
    fn strings_print_as_literals() {
        assert_eq!(Value::text("é\"\\\n\u{7}").to_string(), r#""é\"\\\n\u{7}""#);
    }
}
