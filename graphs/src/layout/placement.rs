//! The result of a layout, indexed by id and by place.

use smallvec::SmallVec;

use super::diagram::{Arm, in_range};
use super::shared_map::SharedMap;
use super::{CLEARANCE, Node, Point, Rect, Size};

/// The side of a cell of the index by place.
const CELL: f32 = 192.0;

type Cell = (i32, i32);

fn cell_of(point: Point) -> Cell {
    ((point.x / CELL).floor() as i32, (point.y / CELL).floor() as i32)
}

/// A node in its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Placed {
    pub(super) node: Node,
    pub(super) centre: Point,
    pub(super) angles: SmallVec<[f32; 4]>,
    /// Its links, sorted. A loop is here twice.
    pub(super) arms: SmallVec<[Arm; 3]>,
    /// How badly the changes since the last fresh layout have left it standing.
    pub(super) strain: u8,
}

impl Placed {
    pub(super) fn unplaced(node: &Node) -> Self {
        let (angles, arms) = Default::default();
        Self { node: node.sanitised(), centre: Point::ZERO, angles, arms, strain: 0 }
    }

    /// The node's id.
    pub fn id(&self) -> u64 {
        self.node.id
    }

    /// Where its centre is.
    pub fn centre(&self) -> Point {
        self.centre
    }

    /// The box around its outline.
    pub fn rect(&self) -> Rect {
        Rect::around(self.centre, self.node.size)
    }

    /// The direction of each port from the centre; see [`Point::at_angle`].
    pub fn port_angles(&self) -> &[f32] {
        &self.angles
    }

    /// Whether a port has lost a neighbour since `old`. Gaining or losing an arrow does not count.
    pub(super) fn has_lost_link(&self, old: &Self) -> bool {
        let ends = |arm: &Arm| (arm.port, arm.other);
        old.outward_arms().any(|arm| self.arms.binary_search_by_key(&ends(arm), ends).is_err())
    }

    /// Its links to other nodes.
    pub(super) fn outward_arms(&self) -> impl Iterator<Item = &Arm> {
        self.arms.iter().filter(|arm| arm.other != self.node.id)
    }
}

/// Where the nodes of a diagram are, and which way their ports face.
///
/// Cloning takes constant time, and a changed clone shares most of its memory with the original.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    nodes: SharedMap<u64, Placed>,
    /// The boxes of the nodes whose centres are in each cell.
    cells: SharedMap<Cell, SmallVec<[(u64, Rect); 2]>>,
    len: usize,
    /// No node reaches further than this from its centre, along either axis.
    reach: f32,
    /// The sum of the strain of all nodes.
    strain: usize,
    /// The number of nodes when they were last all laid out with care.
    pub(super) fresh_len: usize,
    /// Whether any node has since been placed by local means.
    pub(super) mended: bool,
}

impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.nodes().all(|node| other.get(node.id()) == Some(node))
    }
}

impl Layout {
    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether [`Layout::refreshed`] would be clearly better, because the diagram has grown or
    /// shrunk a lot, or because changes have left many links long or tangled.
    pub fn is_stale(&self) -> bool {
        let grown = self.len * 2 > self.fresh_len * 3 + 2;
        let shrunk = self.len > 1 && self.len * 3 < self.fresh_len;
        grown || shrunk || self.strain > 3 + self.len / 4
    }

    /// Whether nodes have come, gone or been rewired since the last fresh layout. If so,
    /// [`Layout::refreshed`] may be tidier, which is worth having once a run has ended.
    pub fn is_mended(&self) -> bool {
        self.mended
    }

    /// The node with this id.
    pub fn get(&self, id: u64) -> Option<&Placed> {
        self.nodes.get(&id)
    }

    /// Every node, in no particular order.
    pub fn nodes(&self) -> impl Iterator<Item = &Placed> {
        self.nodes.values()
    }

    /// The box around all nodes. This visits every node.
    pub fn bounds(&self) -> Rect {
        Rect::enclosing(self.nodes().map(Placed::rect))
    }

    /// The ids and boxes of the nodes that overlap an area, in no particular order.
    pub fn within(&self, area: Rect) -> impl Iterator<Item = (u64, Rect)> {
        let wide = area.grown(self.reach);
        let (min, max) = (cell_of(wide.min), cell_of(wide.max));
        let span = |low, high| f64::from(high) - f64::from(low) + 1.0;
        let scan_all = span(min.0, max.0) * span(min.1, max.1) > (self.len + 64) as f64;
        let some = (!scan_all).then(|| {
            let cells = (min.1..=max.1).flat_map(move |y| (min.0..=max.0).map(move |x| (x, y)));
            cells.filter_map(|cell| self.cells.get(&cell))
        });
        let all = scan_all.then(|| self.cells.values());
        let cells = some.into_iter().flatten().chain(all.into_iter().flatten());
        cells.flatten().copied().filter(move |(_, rect)| rect.overlaps(area))
    }

    /// Puts nodes where they were dragged, even over others, and turns their own and their
    /// neighbours' ports. A pin moves with its node.
    pub fn move_nodes(&mut self, moves: impl IntoIterator<Item = (u64, Point)>) {
        let mut moved = Vec::new();
        for (id, centre) in moves.into_iter().filter(|(_, centre)| in_range(*centre)) {
            if let Some(mut placed) = self.take(id) {
                placed.node.pin = placed.node.pin.and(Some(centre));
                self.put(Placed { centre, ..placed });
                moved.push(id);
            }
        }
        self.aim_ports_around(&moved);
    }

    pub(super) fn get_mut(&mut self, id: u64) -> Option<&mut Placed> {
        self.nodes.shard_mut(&id).get_mut(&id)
    }

    /// Adds a node at its pin, or else where there is room near `wanted`.
    pub(super) fn settle(&mut self, placed: Placed, wanted: Point) {
        let centre = placed.node.pin.unwrap_or_else(|| self.room_near(wanted, placed.node.size));
        self.put(Placed { centre, ..placed });
    }

    /// Adds a node that is not in the layout.
    pub(super) fn put(&mut self, placed: Placed) {
        let (id, cell, size) = (placed.id(), cell_of(placed.centre), placed.node.size);
        self.reach = self.reach.max(size.width.max(size.height) / 2.0);
        self.len += 1;
        self.strain += usize::from(placed.strain);
        self.cells.shard_mut(&cell).entry(cell).or_default().push((id, placed.rect()));
        self.nodes.shard_mut(&id).insert(id, placed);
    }

    /// Lifts a node out. Its neighbours keep their links to it.
    pub(super) fn take(&mut self, id: u64) -> Option<Placed> {
        let placed = self.nodes.shard_mut(&id).remove(&id)?;
        let cell = cell_of(placed.centre);
        let shard = self.cells.shard_mut(&cell);
        if let Some(held) = shard.get_mut(&cell) {
            held.retain(|(other, _)| *other != id);
            if held.is_empty() {
                shard.remove(&cell);
            }
        }
        self.len -= 1;
        self.strain -= usize::from(placed.strain);
        Some(placed)
    }

    /// Whether a node of this size could stand here, clear of all others.
    pub(super) fn has_room(&self, centre: Point, size: Size) -> bool {
        self.within(Rect::around(centre, size).grown(CLEARANCE)).next().is_none()
    }

    /// A place with room for a node, at or near `wanted`.
    pub(super) fn room_near(&self, wanted: Point, size: Size) -> Point {
        const GOLDEN_ANGLE: f32 = 2.399_963;
        // The spiral widens ever faster, so that leaving a crowd of any size takes few tries.
        let (mut spot, mut radius, mut angle) = (wanted, 0.0, 0.0);
        while !self.has_room(spot, size) {
            radius += 3.0 + radius * 0.02;
            angle += GOLDEN_ANGLE;
            spot = wanted + Point::at_angle(angle) * radius;
        }
        spot
    }
}
