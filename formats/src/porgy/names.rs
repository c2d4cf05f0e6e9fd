//! Making names unique, since PORGY's need not be.

use rustc_hash::FxHashMap;

/// The names that are taken, each with the last number that was put after it.
#[derive(Debug, Default)]
pub struct Names(FxHashMap<String, usize>);

impl Names {
    pub fn except(taken: &[&str]) -> Self {
        Self(taken.iter().map(|name| ((*name).to_owned(), 1)).collect())
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Takes `wanted`, or else the first of `wanted_2`, `wanted_3` and so on that is free.
    pub fn take(&mut self, wanted: &str) -> String {
        let wanted = if wanted.is_empty() { "unnamed" } else { wanted };
        let mut name = wanted.to_owned();
        while self.is_taken(&name) {
            let number = self.0.entry(wanted.to_owned()).or_default();
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}
