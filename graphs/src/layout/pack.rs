//! Packing the parts of a diagram on shelves, to about the shape of a view.

use super::{ASPECT, LINK_GAP, Point, Size};

/// The top left corner of each box, given its size and whether it holds a lone node. Tall boxes
/// come first, and low ones stack up beside them. Lone nodes get shelves of their own at the
/// bottom, out of the way of a list that grows.
pub(super) fn pack(boxes: &[(Size, bool)]) -> Vec<Point> {
    let padded =
        |(size, lone): &(Size, bool)| (Size::new(size.width + LINK_GAP, size.height + LINK_GAP), *lone);
    let boxes: Vec<(Size, bool)> = boxes.iter().map(padded).collect();
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    order.sort_by(|a, b| {
        boxes[*a].1.cmp(&boxes[*b].1).then(boxes[*b].0.height.total_cmp(&boxes[*a].0.height))
    });
    let area: f32 = boxes.iter().map(|(size, _)| size.width * size.height).sum();
    let widest = boxes.iter().map(|(size, _)| size.width).fold(0.0, f32::max);
    let widths = [1.0, 0.85, 1.15, 1.3, 1.5].map(|share| widest.max((area * ASPECT).sqrt() * share));
    let view = |used: &Size| used.width.max(used.height * ASPECT);
    let tries = widths.into_iter().map(|width| shelve(&boxes, &order, width));
    tries.min_by(|a, b| view(&a.0).total_cmp(&view(&b.0))).unwrap_or_default().1
}

/// Fills shelves of a width, and says how much room that took.
fn shelve(boxes: &[(Size, bool)], order: &[usize], width: f32) -> (Size, Vec<Point>) {
    let mut corners = vec![Point::ZERO; boxes.len()];
    let mut used = Size::default();
    for group in order.chunk_by(|a, b| boxes[*a].1 == boxes[*b].1) {
        // Where the next box would go in the current stack, and where the next stack would start.
        let mut below = Point::new(0.0, used.height);
        let mut beside = below;
        for &item in group {
            let size = boxes[item].0;
            if below.y + size.height > used.height || below.x + size.width > width {
                if beside.x + size.width > width {
                    beside = Point::new(0.0, used.height);
                }
                below = beside;
            }
            corners[item] = below;
            below.y += size.height;
            beside.x = beside.x.max(below.x + size.width);
            used = used.max(Size::new(beside.x, below.y));
        }
    }
    (used, corners)
}
