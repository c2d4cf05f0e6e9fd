//! Fresh layouts: arranging each connected part, then putting the parts together.

use super::pack::pack;
use super::part::Part;
use super::{Diagram, LINK_GAP, Layout, Placed, Point, Proceed, Rect};
use super::{crowd, layered, list, orient, stress, tree};

/// A node with more neighbours than this is a hub. A tree that is mostly one hub's fan would be a
/// single endless row, and is better drawn round.
const WIDEST_FAN: usize = 32;

/// How to arrange each connected part of a diagram.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Algorithm {
    /// Whatever suits its shape: a line for a list, else one of the others.
    #[default]
    Auto,
    /// Distances on the page follow distances in the graph.
    Force,
    /// Rows, with directed links pointing down and few crossings.
    Layered,
    /// A tidy tree, of a spanning tree if there are cycles.
    Tree,
}

impl Algorithm {
    /// The centres of a part's nodes, and if it can be turned, turned like `earlier`.
    fn arrange(
        self,
        part: &Part,
        earlier: impl Fn(usize) -> Option<Point>,
        proceed: Proceed,
    ) -> Option<Vec<Point>> {
        proceed()?;
        match self {
            _ if part.len() == 1 => return Some(vec![Point::ZERO]),
            Self::Tree => return Some(tree::arrange(part)),
            Self::Layered => return layered::arrange(part, &layered::flow_order(part).0, proceed),
            Self::Force => {}
            Self::Auto => {
                let regular = list::order(part).map(|order| list::snake(part, &order));
                if let Some(points) = regular.or_else(|| list::lattice(part)) {
                    return Some(points);
                }
                let is_star = part.is_tree() && part.max_degree() > WIDEST_FAN.max(part.len() / 4);
                if !is_star {
                    if part.is_tree() && (!part.is_directed() || tree::directed_root(part).is_some()) {
                        return Some(tree::arrange(part));
                    }
                    if part.is_directed()
                        && let (order, true) = layered::flow_order(part)
                    {
                        return layered::arrange(part, &order, proceed);
                    }
                }
            }
        }
        let mut points = stress::arrange(part, proceed)?;
        orient::orient(part, &mut points, earlier);
        crowd::make_room(part, &mut points, proceed)?;
        Some(points)
    }
}

impl Layout {
    /// Lays a diagram out. This takes seconds for 100,000 nodes; see [`Layout::compute`].
    pub fn new(diagram: &Diagram, algorithm: Algorithm) -> Self {
        Self::compute(diagram, algorithm, || false).unwrap_or_default()
    }

    /// Lays a diagram out, or gives `None` soon after `cancelled` first returns true.
    pub fn compute(diagram: &Diagram, algorithm: Algorithm, cancelled: impl FnMut() -> bool) -> Option<Self> {
        Self::fresh(diagram.unplaced(), algorithm, |_| None, cancelled)
    }

    /// A placement made at once, to show until a better one is ready: rows, in the order of a search.
    pub fn rough(diagram: &Diagram) -> Self {
        let rows = |part: &Part, _: &[Placed], _: Proceed| {
            Some(list::snake(part, &list::order(part).unwrap_or_else(|| part.search(0).order)))
        };
        let mut layout =
            Self::assemble(diagram.unplaced(), rows, |_| None, &mut || Some(())).unwrap_or_default();
        (layout.fresh_len, layout.mended) = (0, true);
        layout
    }

    /// A fresh layout of the same diagram, turned and moved to lie close to this one. Lists, trees
    /// and layers are not turned. It is `None` if `cancelled` returned true.
    pub fn refreshed(&self, algorithm: Algorithm, cancelled: impl FnMut() -> bool) -> Option<Self> {
        let mut nodes: Vec<Placed> =
            self.nodes().map(|placed| Placed { strain: 0, ..placed.clone() }).collect();
        nodes.sort_unstable_by_key(Placed::id);
        Self::fresh(nodes, algorithm, |placed| Some(placed.centre), cancelled)
    }

    fn fresh(
        nodes: Vec<Placed>,
        algorithm: Algorithm,
        earlier: fn(&Placed) -> Option<Point>,
        mut cancelled: impl FnMut() -> bool,
    ) -> Option<Self> {
        // Pins that outnumber the free nodes are the drawing, and the rest fit in around them.
        if nodes.iter().filter(|placed| placed.node.pin.is_some()).count() * 2 > nodes.len() {
            let mut layout = Self::default();
            layout.revise(&[], nodes);
            return (!cancelled()).then(|| layout.accepted());
        }
        let arrange = |part: &Part, nodes: &[Placed], proceed: Proceed| {
            let member = |node: usize| &nodes[part.members[node]];
            algorithm.arrange(part, |node| member(node).node.pin.or(earlier(member(node))), proceed)
        };
        Self::assemble(nodes, arrange, earlier, &mut || (!cancelled()).then_some(()))
    }

    /// This layout, counted as fresh.
    fn accepted(&self) -> Self {
        let mut layout = Self::default();
        self.nodes().for_each(|placed| layout.put(Placed { strain: 0, ..placed.clone() }));
        layout.fresh_len = self.len();
        layout
    }

    fn assemble(
        nodes: Vec<Placed>,
        arrange: impl Fn(&Part, &[Placed], Proceed) -> Option<Vec<Point>>,
        earlier: fn(&Placed) -> Option<Point>,
        proceed: Proceed,
    ) -> Option<Self> {
        let mut centres = vec![Point::ZERO; nodes.len()];
        let (mut pinned, mut free, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
        for part in Part::split(&nodes) {
            let mut points = arrange(&part, &nodes, proceed)?;
            let pins = part.members.iter().map(|member| nodes[*member].node.pin);
            let to_pins = Point::mean(pins.zip(&points).filter_map(|(pin, point)| Some(pin? - *point)));
            let bounds = part.bounds(&points);
            points.iter_mut().for_each(|point| *point += to_pins.unwrap_or(Point::ZERO - bounds.min));
            if to_pins.is_some() {
                pinned.push(part.bounds(&points));
            }
            part.members.iter().zip(points).for_each(|(member, point)| centres[*member] = point);
            if to_pins.is_none() {
                sizes.push((bounds.size(), part.len() == 1));
                free.push(part.members);
            }
        }
        for (members, corner) in free.iter().zip(pack(&sizes)) {
            members.iter().for_each(|member| centres[*member] += corner);
        }
        let shift = if pinned.is_empty() {
            let moves =
                nodes.iter().zip(&centres).filter_map(|(placed, centre)| Some(earlier(placed)? - *centre));
            Point::mean(moves).unwrap_or_default()
        } else {
            let taken = Rect::enclosing(pinned.into_iter());
            Point::new(taken.max.x + LINK_GAP, taken.min.y)
        };
        free.iter().flatten().for_each(|member| centres[*member] += shift);
        Self::settle_all(nodes, centres, proceed)
    }

    /// Puts each node as near to its centre as there is room. Pins go first, and then hubs.
    fn settle_all(nodes: Vec<Placed>, centres: Vec<Point>, proceed: Proceed) -> Option<Self> {
        let ids: Vec<u64> = nodes.iter().map(Placed::id).collect();
        let mut queue: Vec<(Placed, Point)> = nodes.into_iter().zip(centres).collect();
        queue.sort_by_cached_key(|(placed, _)| (placed.node.pin.is_none(), placed.arms.len() <= WIDEST_FAN));
        let mut layout = Self::default();
        for (count, (placed, centre)) in queue.into_iter().enumerate() {
            if count % 1024 == 0 {
                proceed()?;
            }
            layout.settle(placed, centre);
        }
        for ids in ids.chunks(4096) {
            proceed()?;
            layout.aim_ports(ids.iter().copied());
        }
        layout.fresh_len = layout.len();
        Some(layout)
    }
}
