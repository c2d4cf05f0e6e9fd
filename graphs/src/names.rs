//! The names by which users know nodes.

use std::fmt;

use crate::Serial;

/// Names for the nodes of a graph and of everything derived from it.
///
/// Declared names belong to serials 0, 1, 2 and so on. Later nodes are called `n` and a number
/// above any that a declared name ends in, so no two nodes share a name.
#[derive(Clone, Debug, Default)]
pub struct NodeNames {
    text: String,
    ends: Vec<usize>,
    highest_number: u128,
}

/// The name of one node; `Display` gives its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeName<'a> {
    /// The name that the node was declared with.
    Declared(&'a str),
    /// `n` followed by this number.
    Generated(u128),
}

impl NodeNames {
    /// Gives the next serial a name.
    pub fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
        // Counting could never reach a number that leaves no room above it.
        let number = generated_number(name).filter(|number| *number < u128::MAX >> 1);
        self.highest_number = self.highest_number.max(number.unwrap_or(0));
    }

    /// The declared names, in order of serial.
    pub fn declared(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.declared_at(index))
    }

    /// The name of the node with this serial.
    pub fn get(&self, serial: Serial) -> NodeName<'_> {
        match serial.0.checked_sub(self.ends.len() as u64) {
            None => NodeName::Declared(self.declared_at(serial.index())),
            Some(later) => NodeName::Generated(self.highest_number + 1 + u128::from(later)),
        }
    }

    /// The serial whose generated name is `name`, if there could be one.
    pub fn generated_serial(&self, name: &str) -> Option<Serial> {
        let later = generated_number(name)?.checked_sub(self.highest_number + 1)?;
        u64::try_from(later).ok()?.checked_add(self.ends.len() as u64).map(Serial)
    }

    fn declared_at(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[index]]
    }
}

fn generated_number(name: &str) -> Option<u128> {
    let digits = name.strip_prefix('n')?;
    digits.starts_with(|first| matches!(first, '1'..='9')).then(|| digits.parse().ok())?
}

impl fmt::Display for NodeName<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Declared(name) => out.write_str(name),
            Self::Generated(number) => write!(out, "n{number}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_names_avoid_declared_ones() {
        let mut names = NodeNames::default();
        for name in ["a", "n7", "n012"] {
            names.push(name);
        }
        let all: Vec<_> = (0..5).map(|serial| names.get(Serial(serial)).to_string()).collect();
        assert_eq!(all, ["a", "n7", "n012", "n8", "n9"]);
        assert_eq!(names.generated_serial("n9"), Some(Serial(4)));
        assert_eq!(names.generated_serial("n7"), None);
    }
}
