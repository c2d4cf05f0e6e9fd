//! A spatial index: rectangles packed into tiles by sorting (Leutenegger's sort-tile-recursive method).

use portwright_formats::picture::Rect;

const TILE: usize = 64;

/// Numbered rectangles, to be found by place.
#[derive(Debug, Default)]
pub struct Index {
    /// The rectangles and their numbers, tile by tile. They lie apart since a whole tile in view needs
    /// only its numbers.
    rects: Vec<Rect>,
    numbers: Vec<usize>,
    /// The rectangle around each tile.
    tiles: Vec<Rect>,
    /// Where each number is in those lists.
    places: Vec<usize>,
}

impl Index {
    pub fn new(rects: impl Iterator<Item = Rect>) -> Self {
        let mut entries: Vec<(Rect, usize)> = rects.zip(0..).collect();
        entries.sort_by(|a, b| a.0.center().x.total_cmp(&b.0.center().x));
        let strip = TILE * ((entries.len() / TILE).isqrt() + 1);
        for strip in entries.chunks_mut(strip) {
            strip.sort_by(|a, b| a.0.center().y.total_cmp(&b.0.center().y));
        }
        let around = |tile: &[(Rect, usize)]| tile.iter().fold(tile[0].0, |all, (rect, _)| all.union(*rect));
        let mut places = vec![0; entries.len()];
        entries.iter().enumerate().for_each(|(place, (_, number))| places[*number] = place);
        let tiles = entries.chunks(TILE).map(around).collect();
        let (rects, numbers) = entries.into_iter().unzip();
        Self { rects, numbers, tiles, places }
    }

    pub fn rect(&self, number: usize) -> Rect {
        self.rects[self.places[number]]
    }

    /// Changes a rectangle. It stays in its tile, which grows if it must.
    pub fn set(&mut self, number: usize, rect: Rect) {
        let place = self.places[number];
        self.rects[place] = rect;
        self.tiles[place / TILE] = self.tiles[place / TILE].union(rect);
    }

    /// The numbers of the rectangles that meet an area. Neighbours in the list are near each other, so
    /// every nth of them is an even sample.
    pub fn within(&self, area: Rect) -> Vec<usize> {
        let mut found = Vec::new();
        for ((tile, rects), numbers) in
            self.tiles.iter().zip(self.rects.chunks(TILE)).zip(self.numbers.chunks(TILE))
        {
            if area.contains_rect(*tile) {
                found.extend_from_slice(numbers);
            } else if area.overlaps(*tile) {
                found.extend(
                    rects
                        .iter()
                        .zip(numbers)
                        .filter(|(rect, _)| area.overlaps(**rect))
                        .map(|(_, number)| *number),
                );
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_a_scan_finds_even_after_moves() {
        let rect = |n: usize| {
            Rect::from_origin_size(((n * 7919 % 1000) as f64, (n * 613 % 997) as f64), ((n % 40) as f64, 9.0))
        };
        let mut rects: Vec<Rect> = (0..2000).map(rect).collect();
        let mut index = Index::new(rects.iter().copied());
        for number in (0..2000).step_by(37) {
            rects[number] = rect(number + 5001);
            index.set(number, rects[number]);
        }
        for area in (0..50).map(|n| rect(n).inflate(n as f64 * 20.0, n as f64 * 9.0)) {
            let mut found = index.within(area);
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter((0..2000).filter(|n| area.overlaps(rects[*n]))));
        }
    }
}
