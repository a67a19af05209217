//! An order of lines in which a pen travels little while it is lifted.

use super::{Bounds, BoxTree, Point};

#[derive(Clone, Copy)]
pub struct Visit {
    pub line: usize,
    pub is_reversed: bool,
}

/// Orders lines, given by their two ends, with the nearest-neighbour heuristic. The pen starts in
/// the top left corner, and always goes on to the nearest end of a line that is not yet drawn.
pub fn tour(ends: &[[Point; 2]]) -> Vec<Visit> {
    let boxes: Vec<_> = ends.as_flattened().iter().map(|&end| Bounds::around(end, 0.0)).collect();
    let mut left = BoxTree::of(&boxes);
    let mut pen = Point::default();
    let next = || {
        let end = left.nearest(pen)?;
        let line = end / 2;
        left.remove(2 * line);
        left.remove(2 * line + 1);
        let is_reversed = end % 2 == 1 && ends[line][0] != ends[line][1];
        pen = ends[line][usize::from(!is_reversed)];
        Some(Visit { line, is_reversed })
    };
    std::iter::from_fn(next).collect()
}
