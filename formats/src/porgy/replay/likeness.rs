//! When values and edges count as the same in a replay.

use portwright_graphs::{PortImage, Value};

/// PORGY passes doubles through six digits, so five are compared.
const TOLERANCE: f64 = 1e-4;

/// An edge as seen from one end, in the stored state's terms.
pub struct Link<'a> {
    pub far: PortImage,
    /// `None` if any direction will do.
    pub leaves: Option<bool>,
    pub values: Vec<&'a Value>,
}

/// Whether two lists, in order of their far ends, hold the same edges.
pub fn are_alike(mine: &[Link], theirs: &[Link]) -> bool {
    let is_like = |a: &Link, b: &Link| {
        a.far == b.far
            && a.leaves.zip(b.leaves).is_none_or(|(a, b)| a == b)
            && are_close(&a.values, &b.values)
    };
    let mut unused: Vec<_> = theirs.iter().rev().collect();
    let mut take = |link: &Link| {
        let back = unused
            .iter()
            .rev()
            .take_while(|other| other.far == link.far)
            .position(|other| is_like(link, other));
        back.map(|back| unused.remove(unused.len() - 1 - back)).is_some()
    };
    mine.len() == theirs.len() && mine.iter().all(&mut take)
}

pub fn are_close(mine: &[&Value], theirs: &[&Value]) -> bool {
    mine.iter().zip(theirs).all(|(a, b)| is_close(a, b))
}

pub fn is_close(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Float(a), Value::Float(b)) => (a - b).abs() <= TOLERANCE * a.abs().max(b.abs()) + 1e-12,
        _ => a == b,
    }
}
