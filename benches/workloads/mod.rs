//! The benchmark workloads. Each is a file of rules in this folder, written as a newcomer would and
//! without hints, to which a start graph of any size is added.

use std::iter::once;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// Unary Fibonacci as an interaction net.
    Fib,
    /// Sorting a reversed list by swapping neighbours.
    Sort,
    /// The transitive closure of a path.
    Closure,
    /// Splitting a triangle.
    Sierpinski,
    /// A spanning tree of a square grid.
    Span,
    /// Every order of a list that swaps can reach.
    Orders,
}

impl Workload {
    pub const ALL: [Self; 6] =
        [Self::Fib, Self::Sort, Self::Closure, Self::Sierpinski, Self::Span, Self::Orders];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The whole model.
    pub fn model(self, size: usize) -> String {
        let (rules, items): (&str, Vec<String>) = match self {
            Self::Fib => (include_str!("fib.pw"), unary_number(size)),
            Self::Sort => (include_str!("sort.pw"), reversed_list(size)),
            Self::Orders => (include_str!("orders.pw"), reversed_list(size)),
            Self::Closure => {
                let nodes = (0..size).map(|node| format!("v{node}: V"));
                (
                    include_str!("closure.pw"),
                    nodes.chain(path(size).map(|(a, b)| format!("v{a}.p -> v{b}.p"))).collect(),
                )
            }
            Self::Sierpinski => {
                let corners =
                    ["a", "b", "c"].map(|corner| format!("{corner}: Point; t.{corner} -- {corner}.p"));
                (
                    include_str!("sierpinski.pw"),
                    once(format!("t: Tri {{depth: {size}}}")).chain(corners).collect(),
                )
            }
            Self::Span => {
                let nodes = once("v0: V {seen: true}".to_owned())
                    .chain((1..size * size).map(|node| format!("v{node}: V")));
                (
                    include_str!("span.pw"),
                    nodes.chain(grid(size).map(|(a, b)| format!("v{a}.p -- v{b}.p"))).collect(),
                )
            }
        };
        format!("{rules}graph main {{\n  {}\n}}\n", items.join("\n  "))
    }
}

/// The edges of a path of `size` nodes.
pub fn path(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (1..size).map(|node| (node - 1, node))
}

/// The edges of a `size` by `size` grid.
pub fn grid(size: usize) -> impl Iterator<Item = (usize, usize)> {
    let across = (0..size * size).filter(move |node| node % size < size - 1).map(|node| (node, node + 1));
    across.chain((size..size * size).map(move |node| (node - size, node)))
}

fn unary_number(size: usize) -> Vec<String> {
    let nodes = (0..=size).map(|node| format!("n{node}: {}", if node < size { "S" } else { "Z" }));
    let links = path(size + 1).map(|(a, b)| format!("n{a}.x -- n{b}.p"));
    let [out, fib, result, argument] =
        ["out: Out", "f: Fib", "out.p -- f.r", "f.p -- n0.p"].map(String::from);
    [out, fib].into_iter().chain(nodes).chain([result, argument]).chain(links).collect()
}

fn reversed_list(size: usize) -> Vec<String> {
    let cells = (0..size).map(|cell| format!("c{cell}: Cell {{v: {}}}", size - cell));
    cells.chain(path(size).map(|(a, b)| format!("c{a}.next -- c{b}.prev"))).collect()
}
