//! Keeps the fit from running wild where the shape is no tube.

use super::equations::Change;
use crate::geometry::Point3;
use crate::lines::shared::network::Ball;
use crate::lines::volume::Probe;

/// The radius of a line that is one voxel thick is no less than this.
const LEAST_RADIUS: f64 = 0.4;

/// Tuned: a radius may grow to this many times its first estimate, and by a voxel more. With less,
/// a ball that starts off centre stays too small. With more, balls swell within plates.
const MOST_GROWTH: f64 = 1.5;

/// The most that a ball moves or grows in one round, since the matches hold only for a small step.
const LONGEST_STEP: f64 = 1.5;

/// A ball after its change. It stops at the surface, so that it cannot jump to another object.
pub fn moved(ball: Ball, change: Change, anchor: Ball, probe: Probe<'_>) -> Ball {
    /// The share of the way to the surface that such a ball goes.
    const SHORT_OF_IT: f64 = 0.9;
    let [x, y, z, growth] = change.map(f64::from);
    let shift = Point3([x, y, z]);
    let shift = shift * (LONGEST_STEP / shift.length()).min(1.0);
    let radius = ball.radius + growth.clamp(-LONGEST_STEP, LONGEST_STEP);
    let start = nearest_within(ball.centre, probe);
    // A ball at a face of the volume may slide along it.
    let wanted = probe.within_the_volume(ball.centre + shift);
    let step = wanted - start;
    let free = probe.ray(start, step.unit(), step.length()).length;
    Ball {
        centre: if free < step.length() {
            start + step.unit() * (SHORT_OF_IT * free)
        } else {
            wanted
        },
        radius: radius.clamp(LEAST_RADIUS, MOST_GROWTH * anchor.radius + 1.0),
    }
}

/// The point itself if it lies in the object, and otherwise the nearest point that does, up to two
/// voxels away.
pub fn nearest_within(point: Point3, probe: Probe<'_>) -> Point3 {
    /// A little less than half a voxel, so that the point is in that voxel after rounding too.
    const HALF: f64 = 0.499;
    let place = probe.grid.place_of(point);
    let in_voxel = |voxel: [usize; 3]| {
        let clamped =
            |axis: usize| place[axis].clamp(voxel[axis] as f64 - HALF, voxel[axis] as f64 + HALF);
        Point3([0, 1, 2].map(|axis| clamped(axis) * probe.grid.sides[axis]))
    };
    if probe.holds(point) {
        return in_voxel(probe.grid.voxel_at(point));
    }
    let [xs, ys, zs] = place.map(|at| (at - 1.5) as usize..=(at + 2.5) as usize);
    let near = zs
        .flat_map(|z| ys.clone().map(move |y| (y, z)))
        .flat_map(|(y, z)| xs.clone().map(move |x| [x, y, z]));
    let within = near.filter(|&voxel| probe.shape.get(voxel)).map(in_voxel);
    within.min_by_key(|other| other.distance(point).to_bits()).unwrap_or(point)
}
