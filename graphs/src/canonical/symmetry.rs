//! The automorphisms found so far, and the orbits that follow from them.

use super::refill;

/// How many pairs the log of automorphisms may hold: so many per vertex, and so many besides.
const LOG_PER_VERTEX: usize = 16;
const LOG_BASE: usize = 1 << 16;

/// Disjoint sets of vertices, each named by its least member.
#[derive(Debug, Default)]
pub(super) struct Orbits {
    parents: Vec<u32>,
}

impl Orbits {
    fn reset(&mut self, vertex_count: usize) {
        self.parents.clear();
        self.parents.extend(0..vertex_count as u32);
    }

    pub fn least(&mut self, mut vertex: u32) -> u32 {
        loop {
            let parent = self.parents[vertex as usize];
            if parent == vertex {
                return vertex;
            }
            let grandparent = self.parents[parent as usize];
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
    }

    fn join(&mut self, (a, b): (u32, u32)) {
        let (a, b) = (self.least(a), self.least(b));
        self.parents[a.max(b) as usize] = a.min(b);
    }
}

#[derive(Debug, Default)]
pub(super) struct Symmetry {
    /// The orbits under everything recorded.
    pub orbits: Orbits,
    /// Recent records, end to end, and where each starts and ends.
    log: Vec<(u32, u32)>,
    records: Vec<(usize, usize)>,
    /// The orbits under those of the first `replayed` records that fix each vertex of `path`.
    stabilised: Orbits,
    replayed: usize,
    path: Vec<u32>,
    on_path: Vec<bool>,
}

impl Symmetry {
    pub fn reset(&mut self, vertex_count: usize) {
        self.orbits.reset(vertex_count);
        self.forget_log();
    }

    fn forget_log(&mut self) {
        self.log.clear();
        self.records.clear();
        self.replayed = 0;
    }

    /// Notes that automorphisms relate each of these pairs, while fixing every vertex not in one.
    pub fn record(&mut self, pairs: impl Iterator<Item = (u32, u32)>) {
        if self.log.len() > LOG_BASE + LOG_PER_VERTEX * self.orbits.parents.len() {
            self.forget_log();
        }
        let start = self.log.len();
        for pair in pairs.filter(|(a, b)| a != b) {
            self.orbits.join(pair);
            self.log.push(pair);
        }
        if self.log.len() > start {
            self.records.push((start, self.log.len()));
        }
    }

    /// The orbits under the logged automorphisms that fix each vertex of `path`.
    pub fn orbits_fixing(&mut self, path: &[u32]) -> &mut Orbits {
        if self.replayed == 0 || self.path != path {
            let vertex_count = self.orbits.parents.len();
            self.stabilised.reset(vertex_count);
            self.replayed = 0;
            path.clone_into(&mut self.path);
            refill(&mut self.on_path, vertex_count, false);
            path.iter().for_each(|vertex| self.on_path[*vertex as usize] = true);
        }
        for &(start, end) in &self.records[self.replayed..] {
            let pairs = &self.log[start..end];
            if !pairs.iter().any(|&(a, b)| self.on_path[a as usize] || self.on_path[b as usize]) {
                pairs.iter().for_each(|pair| self.stabilised.join(*pair));
            }
        }
        self.replayed = self.records.len();
        &mut self.stabilised
    }
}
