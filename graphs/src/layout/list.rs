//! Lists, and other shapes that the sides of their ports spell out.

use rustc_hash::FxHashSet;

use super::part::Part;
use super::{ASPECT, LINK_GAP, Point};

/// A longer list is folded into rows.
const LONGEST_LINE: usize = 32;

/// The nodes from first to last, if the part is a list.
pub(super) fn order(part: &Part) -> Option<Vec<usize>> {
    // A sum of two numbers is a path too, but its ports say that it is a tree.
    let upright = part.len() <= LONGEST_LINE && part.links().any(|(_, tie)| tie.wish.y != 0.0);
    if upright || !part.is_tree() || part.max_degree() > 2 {
        return None;
    }
    let search = part.search((0..part.len()).find(|node| part.ties(*node).len() < 2)?);
    // In falling order of weight: the names of ports, arrows, and leaving by a later port.
    let mut votes = [0i64; 3];
    for (_, tie) in part.branches(&search) {
        votes[0] += tie.wish.x as i64;
        votes[1] += i64::from(tie.flow);
        votes[2] += tie.port.cmp(&tie.far_port) as i64;
    }
    let mut order = search.order;
    if votes < [0; 3] {
        order.reverse();
    }
    Some(order)
}

/// Puts the nodes in a line, or if there are many, in rows that run to and fro.
pub(super) fn snake(part: &Part, order: &[usize]) -> Vec<Point> {
    let pitch = pitch(part);
    let filling = (order.len() as f32 * ASPECT * pitch.y / pitch.x).sqrt().ceil() as usize;
    let columns = if order.len() <= LONGEST_LINE { LONGEST_LINE } else { filling.max(LONGEST_LINE / 3) };
    let mut points = vec![Point::ZERO; order.len()];
    for (place, node) in order.iter().enumerate() {
        let (row, along) = (place / columns, place % columns);
        let column = if row % 2 == 0 { along } else { columns - 1 - along };
        points[*node] = Point::new(column as f32 * pitch.x, row as f32 * pitch.y);
    }
    points
}

/// Places are evenly spaced, so that any two nodes can trade theirs.
fn pitch(part: &Part) -> Point {
    let size = part.max_size();
    Point::new(size.width + LINK_GAP, size.height + LINK_GAP)
}

/// Puts the nodes on a square lattice, if the ports of every link name one of its four directions
/// and they all agree: a tape with a head on top, or a board with ports to the north and south.
pub(super) fn lattice(part: &Part) -> Option<Vec<Point>> {
    // One `left` alone is more likely an operand than a direction.
    let step = |wish: Point| match (wish.x as i32, wish.y as i32) {
        (x @ (-2 | 2), 0) => Some([x / 2, 0]),
        (0, y) if y != 0 => Some([0, y.signum()]),
        _ => None,
    };
    let beyond = |from: [i32; 2], wish| step(wish).map(|step| [from[0] + step[0], from[1] + step[1]]);
    if part.links().any(|(_, tie)| step(tie.wish).is_none()) {
        return None;
    }
    let mut cells = vec![[0, 0]; part.len()];
    for (node, tie) in part.branches(&part.search(0)) {
        cells[tie.to] = beyond(cells[node], tie.wish)?;
    }
    let agreed = part.links().all(|(node, tie)| beyond(cells[node], tie.wish) == Some(cells[tie.to]));
    let distinct = cells.iter().collect::<FxHashSet<_>>().len() == cells.len();
    let pitch = pitch(part);
    let point = |[x, y]: [i32; 2]| Point::new(x as f32 * pitch.x, y as f32 * pitch.y);
    (agreed && distinct).then(|| cells.into_iter().map(point).collect())
}
