//! The figure of terms and goals: the goals in a row, and the terms hanging from them as trees.
//!
//! A term is placed under the first node that refers to it, and the tail of a list beside its cell.

use std::f64::consts::{FRAC_PI_2, PI};

use kurbo::Point;
use portwright_graphs::layout::Algorithm;
use portwright_graphs::{Graph, Value};
use rustc_hash::FxHashMap;

use super::look::Traits;
use super::{Edge, EdgeKind, End, Figure, Kind, Look, Node, Port};
use crate::picture::font::clip;
use crate::picture::palette::role_colour;
use crate::picture::{EdgeSource, NodeKey, Role, Side, TermGraph, TermNode};

const TITLE_SIZE: f64 = 12.5;
/// From one level to the next.
const LEVEL: f64 = 82.0;
/// The room between two terms, and the length of a level arrow.
const GAP: f64 = 14.0;
const ARROW: f64 = 34.0;

/// The places of the nodes, and the directions of their ports.
#[derive(Debug, Default)]
pub struct Plan {
    pub centres: Vec<Point>,
    pub angles: Vec<Vec<f64>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Unplaced,
    /// Its arguments are being placed, so an edge to it closes a cycle.
    Open,
    Placed,
}

struct Planner<'a> {
    terms: &'a TermGraph,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    plan: Plan,
    progress: Vec<Progress>,
}

impl Figure {
    /// The figure for a layout that was asked for by name, which is then one of every node.
    pub(crate) fn for_layout(graph: &Graph, algorithm: Algorithm) -> Self {
        if algorithm == Algorithm::Auto { Self::of_state(graph) } else { Self::of_graph(graph) }
    }

    /// The figure of a graph as [terms and goals](TermGraph) if it holds those, and otherwise as it is.
    pub fn of_state(graph: &Graph) -> Self {
        let Some(mut terms) = TermGraph::read(graph) else { return Self::of_graph(graph) };
        let captions = terms.take_distant_names();
        let count = terms.nodes.len();
        let mut planner = Planner {
            terms: &terms,
            nodes: nodes(graph, &terms, &captions),
            edges: Vec::new(),
            plan: Plan { centres: vec![Point::ZERO; count], angles: vec![Vec::new(); count] },
            progress: vec![Progress::Unplaced; count],
        };
        terms.row.iter().fold(0.0, |left, node| planner.place(*node, left, 0.0) + ARROW);
        for pair in terms.row.windows(2).filter(|pair| terms.nodes[pair[1]].role != Role::Name) {
            planner.join((pair[0], "next", 0.0), (pair[1], "prev", PI), EdgeKind::Plain);
        }
        Self::new(planner.nodes, planner.edges, Kind::Terms(planner.plan))
    }
}

/// The look of a node with this role.
pub fn look(role: Role, label: &str, name: Option<&str>, notes: Vec<String>, ports: usize) -> Look {
    let shape = match role {
        Role::Goal | Role::Answer => Some(Value::text("box")),
        Role::Variable if label.chars().count() <= 5 => Some(Value::text("circle")),
        _ => None,
    };
    let (title, shape, fill) =
        (clip(if label.is_empty() { "''" } else { label }, 28), shape.as_ref(), role_colour(role));
    Look::titled(title, TITLE_SIZE, Traits { name, type_name: "", label: None, fill, shape, notes, ports })
}

fn nodes(graph: &Graph, terms: &TermGraph, captions: &FxHashMap<usize, String>) -> Vec<Node> {
    let mut uses = FxHashMap::default();
    let node = |(index, term): (usize, &TermNode)| {
        let name = graph.node_name(term.node).to_string();
        // Several nodes may stand for one of the graph's, and each needs a name that outlasts a step.
        let stem = match term.role {
            Role::Name => format!("{} =", term.label),
            Role::Answer => "the answer".to_owned(),
            _ => name.clone(),
        };
        let earlier: &mut usize = uses.entry(stem.clone()).or_default();
        let key = NodeKey::new(Side::Graph, &(stem + &"'".repeat(std::mem::replace(earlier, *earlier + 1))));
        Node {
            key,
            look: look(
                term.role,
                &term.label,
                captions.get(&index).map(String::as_str),
                Vec::new(),
                term.args.len(),
            ),
            ports: Vec::new(),
            first_port: 0,
            edges: Vec::new(),
            halo: (index == terms.row[0] && term.role == Role::Goal).then_some("P"),
            hatch: None,
            facts: format!("{name}: {}\n{}", graph.type_name(term.node), term.label),
        }
    };
    terms.nodes.iter().enumerate().map(node).collect()
}

impl Planner<'_> {
    /// Places a node and what hangs from it to the right of `left`, and gives where that ends.
    fn place(&mut self, node: usize, left: f64, y: f64) -> f64 {
        let (term, size) = (&self.terms.nodes[node], self.nodes[node].look.body.size());
        let below = &term.args[..term.args.len() - usize::from(term.is_cell())];
        (self.progress[node], self.plan.centres[node].y) = (Progress::Open, y);
        let (mut right, mut own) = (left - GAP, Vec::new());
        for (place, &arg) in below.iter().enumerate() {
            let before = self.progress[arg];
            if before == Progress::Unplaced {
                let indent = (size.width - self.nodes[arg].look.body.size().width).max(0.0) / 2.0;
                right = self.place(arg, right + GAP + if below.len() == 1 { indent } else { 0.0 }, y + LEVEL);
                own.push(self.plan.centres[arg].x);
            }
            let across = ((place as f64 + 0.5) / below.len() as f64 - 0.5) * (size.width - 8.0).min(90.0);
            self.refer(node, place, (size.height / 2.0).atan2(across), ("up", -FRAC_PI_2), before);
        }
        let middle = own.first().zip(own.last()).map_or(left, |(first, last)| first.midpoint(*last));
        let x = middle.max(left + size.width / 2.0);
        self.plan.centres[node].x = x;
        right = right.max(x + size.width / 2.0);
        if let Some(&tail) = term.args.get(below.len()) {
            let before = self.progress[tail];
            let is_beside = before == Progress::Unplaced;
            if is_beside {
                right = self.place(tail, (right + GAP).max(x + size.width / 2.0 + ARROW), y);
            }
            self.refer(node, 1, 0.0, if is_beside { ("beside", PI) } else { ("up", -FRAC_PI_2) }, before);
        }
        // An edge that closes a cycle goes up on the right.
        let closes = term.args.iter().any(|arg| self.progress[*arg] == Progress::Open);
        self.progress[node] = Progress::Placed;
        if closes { right.max(x + size.width / 2.0 + ARROW) } else { right }
    }

    /// Joins a node to an argument, by ports that face these ways unless that closes a cycle.
    fn refer(
        &mut self,
        node: usize,
        place: usize,
        angle: f64,
        (entry, facing): (&str, f64),
        before: Progress,
    ) {
        let (arg, port) = (self.terms.nodes[node].args[place], format!("a{}", place + 1));
        let y = self.plan.centres[node].y;
        match before {
            Progress::Open => {
                self.join((node, &port, angle.min(0.4)), (arg, "back", -0.3 * PI), EdgeKind::Cycle)
            }
            Progress::Unplaced => self.join((node, &port, angle), (arg, entry, facing), EdgeKind::Plain),
            // It was placed further left, and is reached at a corner. A variable has one port, which faces any way.
            Progress::Placed => {
                let head = match self.terms.nodes[arg].role {
                    Role::Variable => (arg, entry, facing),
                    _ if self.plan.centres[arg].y > y => (arg, "from above", -0.2 * PI),
                    _ => (arg, "from below", 0.22 * PI),
                };
                self.join((node, &port, if angle == 0.0 { 0.36 * PI } else { angle }), head, EdgeKind::Shared)
            }
        }
    }

    fn join(&mut self, tail: (usize, &str, f64), head: (usize, &str, f64), kind: EdgeKind) {
        let ends = [tail, head].map(|(node, name, angle)| {
            let ports = &mut self.nodes[node].ports;
            let port = ports.iter().position(|port| *port.name == *name).unwrap_or_else(|| {
                ports.push(Port { name: name.into(), label: Vec::new(), is_free: false, is_closed: false });
                self.plan.angles[node].push(angle);
                ports.len() - 1
            });
            End { node, port }
        });
        let (label, source) = (Vec::new(), EdgeSource::Terms);
        self.edges.push(Edge { ends, kind, directed: true, colour: None, label, source, lane: (0, 1) });
    }
}
