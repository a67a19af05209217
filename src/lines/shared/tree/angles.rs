//! The angle by which each branch turns from its parent.

use super::component::Space;
use super::sizes::Size;
use crate::geometry::Point3;
use crate::lines::shared::network::{Network, Tube};

/// Tuned: a direction is taken over this many of the branch's widths, and at least over this many
/// pixels. Over less the grid makes it noisy, and over more a curve changes it.
const WIDTHS: f64 = 3.0;
const LEAST_PIXELS: f64 = 12.0;

/// Tuned, in radii of the largest ball at a junction: so far from it, lines still bend towards it.
/// With less, the angles of a fork come out too small. With more, a curve changes them.
const JUNCTION: f64 = 2.0;

/// `parents` has the parent of each tube. One at the root has no angle.
pub fn measure(
    parents: &[Option<usize>],
    network: &Network,
    sizes: &[Size],
    space: &mut impl Space,
) -> Vec<Option<f64>> {
    if parents.iter().all(Option::is_none) {
        return vec![None; parents.len()];
    }
    let mut arrivals = Vec::with_capacity(parents.len());
    let mut departures = Vec::with_capacity(parents.len());
    for (tube, &size) in network.tubes.iter().zip(sizes) {
        let line = space.true_shape(tube);
        let [start, end] = [0, 1].map(|side| JUNCTION * space.clearance(tube.end(side).centre));
        departures.push(direction(&line, size, 0, start));
        arrivals.push(-direction(&line, size, 1, end));
    }
    let angle = |(parent, departure): (&Option<usize>, _)| between(arrivals[(*parent)?], departure);
    parents.iter().zip(departures).map(angle).collect()
}

/// The way in which a line leaves one of its ends, outside a junction with this radius.
fn direction(line: &Tube, size: Size, side: usize, junction: f64) -> Point3 {
    // A loop comes back on its second half.
    let length = if line.nodes[0] == line.nodes[1] { size.length / 2.0 } else { size.length };
    let stretch = (WIDTHS * 2.0 * size.mean_radius).max(LEAST_PIXELS);
    // A short branch has little outside its junction, so it counts from further in.
    let near = junction.min(length - stretch / 2.0).max(0.0);
    point_at(line, side, length.min(near + stretch)) - point_at(line, side, near)
}

/// The point that lies this far along a line from one of its ends.
fn point_at(line: &Tube, side: usize, mut distance: f64) -> Point3 {
    let mut before = line.end(side).centre;
    for ball in line.seen_from(side) {
        let step = before.distance(ball.centre);
        if distance < step {
            return before.towards(ball.centre, distance / step);
        }
        distance -= step;
        before = ball.centre;
    }
    before
}

/// The angle in degrees. It is rounded, since processors differ in the last bit of `atan2`.
fn between(a: Point3, b: Point3) -> Option<f64> {
    let degrees = a.cross(b).length().atan2(a.dot(b)).to_degrees();
    (a != Point3::default() && b != Point3::default()).then(|| (degrees * 100.0).round() / 100.0)
}
