//! Giving the nodes of a figure their places.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Point, Size, Vec2};
use portwright_graphs::layout::{self, Algorithm, Diagram, Layout, Link};

use super::frame::{Frame, NEAREST};
use super::route::MOST_LANES;
use super::{Pose, Scene};
use crate::picture::figure::{Edge, Kind, NOTE_SIZE, Node};
use crate::picture::font::measure_lines;
use crate::picture::shape::{square, union};
use crate::picture::{Figure, NodeKey, Side};

fn to_layout(point: Point) -> layout::Point {
    layout::Point::new(point.x as f32, point.y as f32)
}

fn centre_in(layout: &Layout, id: u64) -> Point {
    layout
        .get(id)
        .map_or(Point::ZERO, |placed| Point::new(placed.centre().x.into(), placed.centre().y.into()))
}

fn link(edge: &Edge, id: impl Fn(usize) -> u64) -> Link {
    let [tail, head] = edge.ends.map(|end| layout::End { node: id(end.node), port: end.port as u16 });
    Link { tail, head, directed: edge.directed }
}

impl Scene {
    /// Lays a figure out afresh.
    pub fn new(figure: Arc<Figure>, algorithm: Algorithm) -> Self {
        Self::pinned(figure, algorithm, |_| None, || false).unwrap_or_default()
    }

    /// Lays a figure out around the nodes to which `place` gives a centre. It is `None` if `cancelled`
    /// returned true.
    pub fn pinned(
        figure: Arc<Figure>,
        algorithm: Algorithm,
        place: impl Fn(&NodeKey) -> Option<Point>,
        cancelled: impl FnMut() -> bool,
    ) -> Option<Self> {
        let pins: Vec<_> = figure.nodes.iter().map(|node| place(&node.key)).collect();
        let mut scene = Self::unplaced(figure);
        if scene.figure.is_rule() {
            scene.arrange_rule(algorithm, &pins);
            return Some(scene);
        }
        if let Kind::Terms(plan) = &Arc::clone(&scene.figure).kind {
            (scene.centres, scene.angles) = (plan.centres.clone(), plan.angles.concat());
            return Some(scene);
        }
        let layout = Layout::compute(&scene.diagram(|node| pins[node]), algorithm, cancelled)?;
        Some(scene.with_layout(layout))
    }

    /// Puts the nodes of a graph in rows at once, to be shown until it is [tidied](Self::tidied).
    pub fn rough(figure: Arc<Figure>) -> Self {
        let scene = Self { is_rough: true, ..Self::unplaced(figure) };
        let layout = Layout::rough(&scene.diagram(|_| None));
        scene.with_layout(layout)
    }

    /// Lays out a figure that follows this one after a step or an edit. Nodes are known by name. Those
    /// to which `place` gives a centre go there, and those that the change does not touch stay put.
    pub fn followed_by(
        &self,
        figure: Arc<Figure>,
        algorithm: Algorithm,
        place: impl Fn(&NodeKey) -> Option<Point>,
    ) -> Self {
        if figure.is_rule() || self.figure.is_rule() {
            return Self::pinned(figure, algorithm, |key| place(key).or(self.centre_of(key)), || false)
                .unwrap_or_default();
        }
        if figure.is_terms() || self.figure.is_terms() {
            return Self::new(figure, algorithm);
        }
        let mut last = self.ids.iter().copied().max().unwrap_or(0);
        let id = |node: &Node| {
            self.figure.find_node(&node.key).map(|old| self.ids[old]).unwrap_or_else(|| {
                last += 1;
                last
            })
        };
        let scene = Self {
            ids: figure.nodes.iter().map(id).collect(),
            is_rough: self.is_rough,
            ..Self::unplaced(figure)
        };
        let mut layout = self.layout.clone();
        layout.update(&scene.diagram(|node| place(scene.figure.node_key(node))));
        scene.with_layout(layout)
    }

    /// Whether the layout is rough, or has been mended so much that a new one would be much better.
    pub fn is_untidy(&self) -> bool {
        matches!(self.figure.kind, Kind::Graph { .. }) && !self.centres.is_empty() && self.layout.is_stale()
    }

    /// A graph laid out anew, close to how it is now. It is `None` if `cancelled` returned true.
    pub fn tidied(&self, algorithm: Algorithm, cancelled: impl FnMut() -> bool) -> Option<Self> {
        if self.figure.is_terms() {
            return Some(self.clone());
        }
        let layout = match self.is_rough {
            true => Layout::compute(&self.diagram(|_| None), algorithm, cancelled)?,
            false => self.layout.refreshed(algorithm, cancelled)?,
        };
        Some(Self { is_rough: false, ..self.clone() }.with_layout(layout))
    }

    fn with_layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        (0..self.centres.len()).for_each(|node| self.read_pose(node));
        self
    }

    /// Puts nodes where they were dragged, and turns ports to suit. A rule's nodes stay on their side.
    pub fn move_nodes(&mut self, moves: &[(usize, Point)]) {
        if self.figure.is_rule() {
            for (node, centre) in moves {
                let sign = [-1.0, 1.0][self.panel_of(*node)];
                self.centres[*node] =
                    Point::new(sign * (sign * centre.x).max(NEAREST + self.radius(*node)), centre.y);
            }
            return self.settle_rule();
        }
        if self.figure.is_terms() {
            return moves.iter().for_each(|(node, centre)| self.centres[*node] = *centre);
        }
        self.layout.move_nodes(moves.iter().map(|(node, centre)| (self.ids[*node], to_layout(*centre))));
        let figure = Arc::clone(&self.figure);
        for (node, _) in moves {
            let around = figure.edges_of(*node).iter().flat_map(|edge| figure.ends_of(*edge));
            around.chain([*node]).for_each(|node| self.read_pose(node));
        }
    }

    fn unplaced(figure: Arc<Figure>) -> Self {
        Self {
            centres: vec![Point::ZERO; figure.nodes.len()],
            angles: vec![0.0; figure.nodes.iter().map(|node| node.ports.len()).sum()],
            ids: (0..figure.nodes.len() as u64).collect(),
            figure,
            ..Self::default()
        }
    }

    fn read_pose(&mut self, node: usize) {
        let angles = self.layout.get(self.ids[node]).into_iter().flat_map(|placed| placed.port_angles());
        let angles = angles.copied().map(f64::from).collect();
        self.set_pose(node, &Pose { centre: centre_in(&self.layout, self.ids[node]), angles });
    }

    /// A node as a layout sees it, with some room for the attributes, loops and parallel edges beside it.
    fn box_of(&self, index: usize, pin: Option<Point>) -> layout::Node {
        let node = &self.figure.nodes[index];
        let notes = measure_lines(&node.look.beside, NOTE_SIZE);
        let size = node.look.body.size() + Size::new(notes.width.min(80.0) * 0.4, notes.height * 0.5);
        let room = |edge: &usize| match &self.figure.edges[*edge] {
            edge if edge.is_link() => 0.0,
            edge if edge.is_loop() => 50.0 + 18.0 * edge.lane.1.min(MOST_LANES) as f64,
            edge => 16.0 * (edge.lane.1.min(MOST_LANES) - 1) as f64,
        };
        let room = node.edges.iter().map(room).fold(0.0, f64::max);
        let size = layout::Size::new((size.width + room) as f32, (size.height + room) as f32);
        let names = node.ports.iter().map(|port| &*port.name);
        layout::Node {
            pin: pin.map(to_layout),
            ..layout::Node::with_port_names(self.ids[index], size, names)
        }
    }

    /// The nodes and edges, without the links of an arrow node.
    fn diagram(&self, pin: impl Fn(usize) -> Option<Point>) -> Diagram {
        let edges = self.figure.edges.iter().filter(|edge| !edge.is_link());
        Diagram {
            nodes: (0..self.centres.len()).map(|node| self.box_of(node, pin(node))).collect(),
            links: edges.map(|edge| link(edge, |node| self.ids[node])).collect(),
        }
    }

    /// The left-side node that a right-side node keeps, or else the node itself.
    fn original(&self, node: usize) -> usize {
        let key = &self.figure.nodes[node].key;
        let twin = NodeKey { side: Side::Left, name: Arc::clone(&key.name) };
        self.figure.find_node(&twin).filter(|_| key.side == Side::Right).unwrap_or(node)
    }

    fn arrange_rule(&mut self, algorithm: Algorithm, pins: &[Option<Point>]) {
        let nodes = 0..self.centres.len();
        let sides =
            [0, 1].map(|panel| Vec::from_iter(nodes.clone().filter(|node| self.panel_of(*node) == panel)));
        let keeps = nodes.clone().any(|node| self.original(node) != node);
        if keeps {
            self.arrange_upright(&Vec::from_iter(nodes), algorithm);
        } else {
            sides.iter().for_each(|side| self.arrange_upright(side, algorithm));
        }
        for (side, sign) in sides.iter().zip([-1.0, 1.0]) {
            let is_free = side.iter().all(|node| pins[*node].is_none());
            if !is_free {
                let layout = Layout::new(&self.part_diagram(side, |node| node as u64, pins), algorithm);
                side.iter().for_each(|node| self.centres[*node] = centre_in(&layout, *node as u64));
            }
            let rect = union(side.iter().map(|node| square(self.centres[*node], self.radius(*node))));
            let shift = NEAREST - (sign * rect.x0).min(sign * rect.x1);
            if shift > 0.01 || is_free {
                side.iter().for_each(|node| self.centres[*node].x += sign * shift);
            }
        }
        self.settle_rule();
    }

    /// The diagram of some of a rule's nodes, with those that have the same `id` as one.
    fn part_diagram(&self, nodes: &[usize], id: impl Fn(usize) -> u64, pins: &[Option<Point>]) -> Diagram {
        let mut merged: BTreeMap<u64, layout::Node> = BTreeMap::new();
        for node in nodes {
            let new =
                layout::Node { id: id(*node), ..self.box_of(*node, pins.get(*node).copied().flatten()) };
            let size = new.size;
            let held = &mut merged.entry(new.id).or_insert(new).size;
            *held = layout::Size::new(held.width.max(size.width), held.height.max(size.height));
        }
        // A node with nothing but a bridge is drawn near the source of that.
        let is_loose = |node: usize| self.figure.edges_of(node).iter().all(|edge| self.figure.is_link(*edge));
        let is_inside = |edge: &&Edge| {
            let [tail, head] = edge.ends.map(|end| end.node);
            (!edge.is_link() || (edge.directed && is_loose(head) && id(tail) != id(head)))
                && [tail, head].iter().all(|node| nodes.binary_search(node).is_ok())
        };
        let links = self.figure.edges.iter().filter(is_inside).map(|edge| link(edge, &id));
        Diagram { nodes: merged.into_values().collect(), links: links.collect() }
    }

    /// Lays nodes out with each kept node once, so that it has the same place on both sides. They are
    /// stood on end around y = 0, which gives their ports a clear view of the arrow node.
    fn arrange_upright(&mut self, nodes: &[usize], algorithm: Algorithm) {
        let layout =
            Layout::new(&self.part_diagram(nodes, |node| self.original(node) as u64, &[]), algorithm);
        for node in nodes {
            self.centres[*node] = centre_in(&layout, self.original(*node) as u64);
        }
        let span = union(nodes.iter().map(|node| square(self.centres[*node], 0.0)));
        let is_flat = span.height() < 0.3 * span.width();
        // What is written first is read first.
        let down = if nodes.first().is_some_and(|first| self.centres[*first].x > span.center().x + 1.0) {
            -1.0
        } else {
            1.0
        };
        for node in nodes {
            let Vec2 { x, y } = self.centres[*node] - span.center();
            self.centres[*node] = if is_flat { Point::new(y, x * down) } else { Point::new(x, y) };
        }
    }

    /// Makes the frame and the ports of a rule follow from the centres of its nodes.
    fn settle_rule(&mut self) {
        let frame = Frame::new(self);
        let mut diagram = self.diagram(|node| Some(self.centres[node]));
        // A link pulls its port towards a stand-in for its row of the arrow node.
        for (index, edge) in self.figure.edges.iter().enumerate().filter(|(_, edge)| edge.is_link()) {
            let row = frame.passage(index, edge.kind, true)[0].0.y;
            let id = diagram.nodes.len() as u64;
            let pin = Some(to_layout(Point::new(0.0, row)));
            diagram.nodes.push(layout::Node { pin, ..layout::Node::new(id, layout::Size::new(1.0, 1.0), 0) });
            let Link { tail, head, .. } = link(edge, |node| node as u64);
            let row = layout::End { node: id, port: 0 };
            diagram.links.extend([tail, head].map(|tail| Link { tail, head: row, directed: false }));
        }
        self.layout = Layout::new(&diagram, Algorithm::Force);
        (0..self.centres.len()).for_each(|node| self.read_pose(node));
        self.frame = Some(frame);
        self.fit_panels();
    }
}
