//! Numbers.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_ratio::RBig;

/// A number, in its one representation. `==` is structural, so `1` and `1.0` differ.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    /// An integer that fits in 64 bits.
    Int(i64),
    /// An integer that does not; build it with [`Number::integer`].
    Big(Arc<IBig>),
    /// A fraction that is no integer; build it with [`Number::rational`].
    Ratio(Arc<RBig>),
    /// A float.
    Float(f64),
}

impl Number {
    /// An integer.
    pub fn integer(value: IBig) -> Self {
        i64::try_from(&value).map_or_else(|_| Self::Big(Arc::new(value)), Self::Int)
    }

    /// A fraction, or an integer if it is whole.
    pub fn rational(value: RBig) -> Self {
        if value.denominator().is_one() {
            Self::integer(value.into_parts().0)
        } else {
            Self::Ratio(Arc::new(value))
        }
    }

    /// The number with the other sign.
    pub fn negated(&self) -> Self {
        match self {
            Self::Int(small) => {
                small.checked_neg().map_or_else(|| Self::integer(-IBig::from(*small)), Self::Int)
            }
            Self::Big(big) => Self::integer(-&**big),
            Self::Ratio(ratio) => Self::rational(-&**ratio),
            Self::Float(float) => Self::Float(-float),
        }
    }

    /// The value, if this is an integer.
    pub fn to_integer(&self) -> Option<IBig> {
        match self {
            Self::Int(small) => Some(IBig::from(*small)),
            Self::Big(big) => Some(IBig::clone(big)),
            _ => None,
        }
    }

    /// The exact value, which only an infinite float or a NaN lacks.
    pub fn to_rational(&self) -> Option<RBig> {
        match self {
            Self::Int(small) => Some(RBig::from(*small)),
            Self::Big(big) => Some(RBig::from(IBig::clone(big))),
            Self::Ratio(ratio) => Some(RBig::clone(ratio)),
            Self::Float(float) => RBig::try_from(*float).ok(),
        }
    }

    /// The order of two values, without rounding. A NaN has none.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let sign = |number: &Self| match number {
            Self::Float(float) if !float.is_finite() => *float,
            _ => 0.0,
        };
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            _ => match self.to_rational().zip(other.to_rational()) {
                Some((a, b)) => Some(a.cmp(&b)),
                None => sign(self).partial_cmp(&sign(other)),
            },
        }
    }
}
