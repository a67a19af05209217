//! The length of a path through neighbouring pixels.

use super::Point;

/// `length` averages each point with this many on either side. Fewer leave the grid's zigzag in,
/// and more cut the corners of tight curves.
const SMOOTHING: usize = 2;

pub fn is_closed(path: &[Point]) -> bool {
    path.len() > 2 && path.first() == path.last()
}

/// The sum of the steps, which overstates a slanted line of pixels by up to 8%.
pub fn step_length(path: &[Point]) -> f64 {
    path.windows(2).fold(0.0, |sum, pair| sum + pair[0].distance(pair[1]))
}

/// The length of the smooth line that the pixels stand for.
pub fn length(path: &[Point]) -> f64 {
    step_length(&smoothed(&without_stair_corners(path)))
}

/// The ends of an open line stay where they are.
fn smoothed(line: &[Point]) -> Vec<Point> {
    let last = line.len() - 1;
    let is_cyclic = is_closed(line) && last > 8 * SMOOTHING;
    let mean_at = |i: usize| {
        let reach = if is_cyclic { SMOOTHING } else { SMOOTHING.min(i).min(last - i) };
        let wrapped = |j: usize| if is_cyclic { (j + last - reach) % last } else { j - reach };
        let near = (i..=i + 2 * reach).map(|j| line[wrapped(j)]);
        near.sum::<Point>() / (2 * reach + 1) as f64
    };
    (0..=last).map(mean_at).collect()
}

fn without_stair_corners(path: &[Point]) -> Vec<Point> {
    let touch_at_a_corner =
        |a: Point, b: Point| (a.x - b.x).abs() == 1.0 && (a.y - b.y).abs() == 1.0;
    let mut line: Vec<Point> = Vec::with_capacity(path.len());
    for (i, &point) in path.iter().enumerate() {
        match (line.last(), path.get(i + 1)) {
            (Some(&before), Some(&after)) if touch_at_a_corner(before, after) => {}
            _ => line.push(point),
        }
    }
    line
}

/// The pixels of a straight line, without its first. Each touches the one before.
pub fn pixels_between(from: Point, to: Point) -> impl Iterator<Item = (usize, usize)> {
    let steps = (to.x - from.x).abs().max((to.y - from.y).abs()).ceil() as usize;
    (1..=steps).map(move |step| from.towards(to, step as f64 / steps as f64).pixel())
}
