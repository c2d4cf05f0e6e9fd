//! Well-known simple graphs.

use portwright_graphs::{Graph, NodeId};
use rand::RngExt;

use crate::support::{PLAIN, Random, empty, port};

/// A simple undirected graph on the vertices `0..len`.
#[derive(Clone, Debug)]
pub struct Shape {
    pub len: u32,
    pub edges: Vec<(u32, u32)>,
}

impl Shape {
    /// Joins each pair `a < b` that `adjacent` accepts.
    pub fn by_rule(len: u32, mut adjacent: impl FnMut(u32, u32) -> bool) -> Self {
        let pairs = (0..len).flat_map(|b| (0..b).map(move |a| (a, b)));
        Self { len, edges: pairs.filter(|(a, b)| adjacent(*a, *b)).collect() }
    }

    pub fn graph(&self) -> Graph {
        let mut graph = empty();
        let nodes: Vec<NodeId> = (0..self.len).map(|_| graph.add_node(PLAIN, true)).collect();
        for &(a, b) in &self.edges {
            graph.add_edge(port(nodes[a as usize], 0), port(nodes[b as usize], 0), false);
        }
        graph
    }

    fn joins(&self, a: u32, b: u32) -> bool {
        self.edges.contains(&(a, b)) || self.edges.contains(&(b, a))
    }

    pub fn complement(&self) -> Self {
        Self::by_rule(self.len, |a, b| !self.joins(a, b))
    }

    pub fn beside(mut self, other: &Self) -> Self {
        self.edges.extend(other.edges.iter().map(|(a, b)| (a + self.len, b + self.len)));
        self.len += other.len;
        self
    }

    pub fn copies(&self, count: u32) -> Self {
        (1..count).fold(self.clone(), |all, _| all.beside(self))
    }

    /// Adds a hub, joined to every `step`th vertex.
    pub fn with_hub(mut self, step: usize) -> Self {
        self.edges.extend((0..self.len).step_by(step).map(|vertex| (vertex, self.len)));
        self.len += 1;
        self
    }

    /// The Cartesian product.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = self.copies(other.len);
        for &(a, b) in &other.edges {
            product.edges.extend((0..self.len).map(|vertex| (a * self.len + vertex, b * self.len + vertex)));
        }
        product
    }

    /// Exchanges the ends of random pairs of edges, which keeps every degree.
    pub fn rewired(mut self, swaps: usize, random: &mut Random) -> Self {
        for _ in 0..swaps {
            let [i, j] = [(); 2].map(|()| random.random_range(0..self.edges.len()));
            let ((a, b), (c, d)) = (self.edges[i], self.edges[j]);
            if a != c && b != d && !self.joins(a, c) && !self.joins(b, d) {
                (self.edges[i], self.edges[j]) = ((a, c), (d, b));
            }
        }
        self
    }
}

pub fn complete(len: u32) -> Shape {
    Shape::by_rule(len, |_, _| true)
}

pub fn ring(len: u32) -> Shape {
    Shape { len, edges: (0..len).map(|vertex| (vertex, (vertex + 1) % len)).collect() }
}

/// A balanced tree: a path if `fan` is 1, and a star if it is `len`.
pub fn tree(len: u32, fan: u32) -> Shape {
    Shape { len, edges: (1..len).map(|vertex| ((vertex - 1) / fan, vertex)).collect() }
}

pub fn hypercube(dimension: u32) -> Shape {
    (1..dimension).fold(complete(2), |cube, _| cube.times(&complete(2)))
}

pub fn paley(prime: u32) -> Shape {
    Shape::by_rule(prime, |a, b| (1..prime).any(|root| root * root % prime == b - a))
}

/// Strongly regular, with the parameters of the 4 by 4 rook's graph.
pub fn shrikhande() -> Shape {
    Shape::by_rule(16, |a, b| {
        matches!(((b / 4 - a / 4) % 4, (b + 4 - a % 4) % 4), (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3))
    })
}

/// The line graph of a complete graph, switched on some of its edges. The Chang graphs arise so.
pub fn switched_triangular(len: u32, switched: &Shape) -> Shape {
    let pairs = complete(len).edges;
    Shape::by_rule(pairs.len() as u32, |i, j| {
        let ((a, b), (c, d)) = (pairs[i as usize], pairs[j as usize]);
        (a == c || a == d || b == c || b == d) ^ switched.joins(a, b) ^ switched.joins(c, d)
    })
}

pub fn petersen() -> Shape {
    switched_triangular(5, &complete(1)).complement()
}

/// The graph of Cai, Fürer and Immerman over a cubic graph. Only the parity of `twists` matters.
pub fn cai_furer_immerman(cubic: &Shape, twists: usize) -> Shape {
    let mut edges = Vec::new();
    for vertex in 0..cubic.len {
        for (middle, subset) in (0..).zip([0b000, 0b011, 0b101, 0b110]) {
            edges.extend((0..3).map(|k| (10 * vertex + 6 + middle, 10 * vertex + 2 * k + (subset >> k & 1))));
        }
    }
    let mut used = vec![0; cubic.len as usize];
    for (index, &(a, b)) in cubic.edges.iter().enumerate() {
        let [a, b] = [a, b].map(|vertex| {
            used[vertex as usize] += 2;
            10 * vertex + used[vertex as usize] - 2
        });
        edges.extend([0, 1].map(|side| (a + side, b + (side ^ u32::from(index < twists)))));
    }
    Shape { len: 10 * cubic.len, edges }
}
