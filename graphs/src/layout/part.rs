//! The connected parts of a diagram, as simple graphs over small indices.

use rustc_hash::FxHashMap;

use super::{Placed, Point, Rect, Size};

/// The distance of a node that a search has not reached.
const UNREACHED: u32 = u32::MAX;

/// All the links from a node to one neighbour. The ports are those of the first.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub to: usize,
    pub port: u16,
    pub far_port: u16,
    /// 1 if the directed links mostly point at the neighbour, -1 if mostly back, else 0.
    pub flow: i8,
    /// The way that the ports would have the link run: each adds a unit vector or nothing.
    pub wish: Point,
}

/// A connected part, without loops or parallel links. Its nodes are numbered in order of id.
#[derive(Default)]
pub(super) struct Part {
    /// The place of each node in the whole diagram.
    pub members: Vec<usize>,
    pub sizes: Vec<Size>,
    pub port_counts: Vec<usize>,
    ties: Vec<Tie>,
    starts: Vec<usize>,
}

/// The outcome of a breadth-first search.
pub(super) struct Search {
    /// The nodes as they were reached. The children of a node are together, in port order.
    pub order: Vec<usize>,
    pub depths: Vec<u32>,
    /// The root is its own parent.
    pub parents: Vec<usize>,
}

impl Search {
    pub fn furthest(&self) -> usize {
        self.order[self.order.len() - 1]
    }

    pub fn height(&self) -> u32 {
        self.depths[self.furthest()]
    }
}

impl Part {
    /// Splits nodes that are in order of id.
    pub fn split(nodes: &[Placed]) -> Vec<Self> {
        let places: FxHashMap<u64, usize> = nodes.iter().map(Placed::id).zip(0..).collect();
        let mut seen = vec![false; nodes.len()];
        let mut numbers = vec![0; nodes.len()];
        let mut parts = Vec::new();
        for first in 0..nodes.len() {
            if std::mem::replace(&mut seen[first], true) {
                continue;
            }
            let (mut members, mut done) = (vec![first], 0);
            while let Some(&member) = members.get(done) {
                let others = nodes[member].arms.iter().map(|arm| places[&arm.other]);
                members.extend(others.filter(|other| !std::mem::replace(&mut seen[*other], true)));
                done += 1;
            }
            members.sort_unstable();
            members.iter().enumerate().for_each(|(number, member)| numbers[*member] = number);
            parts.push(Self::new(members, nodes, &places, &numbers));
        }
        parts
    }

    fn new(members: Vec<usize>, nodes: &[Placed], places: &FxHashMap<u64, usize>, numbers: &[usize]) -> Self {
        let mut part = Self { starts: vec![0], ..Self::default() };
        let mut latest_tie: Vec<Option<usize>> = vec![None; members.len()];
        for placed in members.iter().map(|member| &nodes[*member]) {
            let start = part.ties.len();
            for arm in placed.outward_arms() {
                let other = places[&arm.other];
                let to = numbers[other];
                if let Some(tie) = latest_tie[to].filter(|tie| *tie >= start) {
                    part.ties[tie].flow = part.ties[tie].flow.saturating_add(arm.flow);
                } else {
                    latest_tie[to] = Some(part.ties.len());
                    let wish = placed.node.wish(arm, &nodes[other].node);
                    part.ties.push(Tie {
                        to,
                        port: arm.port,
                        far_port: arm.other_port,
                        flow: arm.flow,
                        wish,
                    });
                }
            }
            part.ties[start..].iter_mut().for_each(|tie| tie.flow = tie.flow.signum());
            part.starts.push(part.ties.len());
            part.sizes.push(placed.node.size);
            part.port_counts.push(placed.node.ports.len());
        }
        Self { members, ..part }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// The ties of a node, in port order.
    pub fn ties(&self, node: usize) -> &[Tie] {
        &self.ties[self.starts[node]..self.starts[node + 1]]
    }

    /// Each pair of neighbours once, from the lower of the two.
    pub fn links(&self) -> impl Iterator<Item = (usize, &Tie)> {
        let ties = (0..self.len()).flat_map(|node| self.ties(node).iter().map(move |tie| (node, tie)));
        ties.filter(|(node, tie)| *node < tie.to)
    }

    pub fn is_tree(&self) -> bool {
        self.ties.len() / 2 + 1 == self.len()
    }

    pub fn is_directed(&self) -> bool {
        self.ties.iter().all(|tie| tie.flow != 0)
    }

    pub fn max_degree(&self) -> usize {
        (0..self.len()).map(|node| self.ties(node).len()).max().unwrap_or(0)
    }

    /// The least size that holds any of the nodes.
    pub fn max_size(&self) -> Size {
        self.sizes.iter().copied().fold(Size::default(), Size::max)
    }

    /// The box around the nodes when they are at these points.
    pub fn bounds(&self, points: &[Point]) -> Rect {
        Rect::enclosing(points.iter().zip(&self.sizes).map(|(point, size)| Rect::around(*point, *size)))
    }

    pub fn search(&self, root: usize) -> Search {
        let (mut depths, mut parents) = (vec![UNREACHED; self.len()], vec![root; self.len()]);
        let (mut order, mut done) = (vec![root], 0);
        depths[root] = 0;
        while let Some(&node) = order.get(done) {
            for tie in self.ties(node) {
                if depths[tie.to] == UNREACHED {
                    (depths[tie.to], parents[tie.to]) = (depths[node] + 1, node);
                    order.push(tie.to);
                }
            }
            done += 1;
        }
        Search { order, depths, parents }
    }

    /// The ties that a search went along, in its order, each with the node that it left.
    pub fn branches<'a>(&'a self, search: &'a Search) -> impl Iterator<Item = (usize, &'a Tie)> {
        let ties = search.order.iter().flat_map(|node| self.ties(*node).iter().map(move |tie| (*node, tie)));
        ties.filter(|(node, tie)| search.parents[tie.to] == *node)
    }
}
