//! The length of a path through neighbouring pixels.

use super::Point;
use super::smoothing;
pub use super::smoothing::is_closed;

/// The length of the smooth line that the pixels stand for. `line` is a buffer.
pub fn length(path: &[Point], line: &mut Vec<Point>) -> f64 {
    smooth(path, line);
    line.windows(2).fold(0.0, |sum, pair| sum + pair[0].distance(pair[1]))
}

/// Replaces `line` with the smooth line that the pixels of `path` stand for. The ends of an open
/// path stay where they are.
pub fn smooth(path: &[Point], line: &mut Vec<Point>) {
    line.clear();
    line.extend(without_stair_corners(path).map(|i| path[i]));
    smoothing::smooth(line);
}

/// The line along which a path is measured, and the index in the path of each of its points. A
/// fitted path is that line already.
pub fn measured_line(path: &[Point], is_fitted: bool) -> (Vec<Point>, Vec<usize>) {
    if is_fitted {
        return (path.to_vec(), (0..path.len()).collect());
    }
    let mut line = Vec::new();
    smooth(path, &mut line);
    (line, without_stair_corners(path).collect())
}

/// The indices of a path's points, without the corners of staircases. Such a corner lies between
/// two pixels that touch each other diagonally.
pub fn without_stair_corners(path: &[Point]) -> impl Iterator<Item = usize> {
    let touch_at_a_corner =
        |a: Point, b: Point| (a.x - b.x).abs() == 1.0 && (a.y - b.y).abs() == 1.0;
    let mut kept = 0;
    (0..path.len()).filter(move |&i| {
        let is_corner =
            i > 0 && path.get(i + 1).is_some_and(|&after| touch_at_a_corner(path[kept], after));
        kept = if is_corner { kept } else { i };
        !is_corner
    })
}

/// The pixels of a straight line, without its first. Each touches the one before.
pub fn pixels_between(from: Point, to: Point) -> impl Iterator<Item = (usize, usize)> {
    let steps = (to.x - from.x).abs().max((to.y - from.y).abs()).ceil() as usize;
    (1..=steps).map(move |step| from.towards(to, step as f64 / steps as f64).pixel())
}
