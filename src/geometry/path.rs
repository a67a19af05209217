//! The length of a path through neighbouring pixels.

use super::Point;

/// `length` averages each point with this many on either side. Fewer leave the grid's zigzag in,
/// and more cut the corners of tight curves.
const SMOOTHING: usize = 2;

pub fn is_closed(path: &[Point]) -> bool {
    path.len() > 2 && path.first() == path.last()
}

/// The length of the smooth line that the pixels stand for. `line` is a buffer.
pub fn length(path: &[Point], line: &mut Vec<Point>) -> f64 {
    smooth(path, line);
    line.windows(2).fold(0.0, |sum, pair| sum + pair[0].distance(pair[1]))
}

/// Replaces `line` with that smooth line. The ends of an open one stay where they are.
pub fn smooth(path: &[Point], line: &mut Vec<Point>) {
    line.clear();
    line.extend(without_stair_corners(path).map(|i| path[i]));
    let last = line.len() - 1;
    let mean = |points: &[Point]| points.iter().copied().sum::<Point>() / points.len() as f64;
    if is_closed(line) && last > 8 * SMOOTHING {
        line.extend_from_within(1..2 * SMOOTHING);
        (0..last).for_each(|i| line[i] = mean(&line[i..=i + 2 * SMOOTHING]));
        line.truncate(last);
        line.rotate_right(SMOOTHING);
        line.push(line[0]);
        return;
    }
    for i in 0..=last {
        // With a constant reach the sum is unrolled.
        line.push(match i.min(last - i) {
            SMOOTHING.. => mean(&line[i - SMOOTHING..=i + SMOOTHING]),
            reach => mean(&line[i - reach..=i + reach]),
        });
    }
    line.drain(..=last);
}

/// The places in a path of all its other points.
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
