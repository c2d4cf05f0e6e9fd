//! Rationals with an infinitesimal part.

use dashu_ratio::RBig;

use super::expr::add_product;
use super::journal::Weigh;

/// `real + nudge * δ`, where δ is positive and smaller than any number that matters.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Delta {
    pub real: RBig,
    pub nudge: RBig,
}

impl Delta {
    /// `self + factor * other`
    pub fn plus(&self, factor: &RBig, other: &Self) -> Self {
        Self {
            real: add_product(&self.real, factor, &other.real),
            nudge: add_product(&self.nudge, factor, &other.nudge),
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self { real: &self.real - &other.real, nudge: &self.nudge - &other.nudge }
    }

    pub fn over(&self, divisor: &RBig) -> Self {
        Self { real: &self.real / divisor, nudge: &self.nudge / divisor }
    }
}

impl Weigh for Delta {
    fn heap_bytes(&self) -> usize {
        self.real.heap_bytes() + self.nudge.heap_bytes()
    }
}
