//! Decides whether a component with no junction is a dot or a short line. Its skeleton cannot tell:
//! thinning can leave a dot of an oblong cell, and a diagonal of a cube.

use crate::geometry::Point3;
use crate::lines::shared::network::{Ball, Network, Tube};
use crate::lines::volume::Probe;

/// Tuned: a line with two free ends is a dot if it is shorter than this many of its radii. A higher
/// value turns short rods into dots, and a lower one gives a ball a direction.
const SHORTEST_LINE: f64 = 0.5;

/// Derived, in radii: a little more than the diagonal of a cube. A longer line is no blob's.
const LONGEST_BLOB: f64 = 4.0;

/// Derived: the ratio of the two longest axes of a rod whose line is the shortest.
const LEAST_ELONGATION: f64 = 1.2;

/// The rays go to the voxels on the surface of a cube that reaches this far from its centre.
const RAY_CUBE: i32 = 2;

/// The principal axis of the object that can be seen from a point, by its second moments.
struct Blob {
    axis: Point3,
    is_oblong: bool,
}

impl Blob {
    fn seen_from(centre: Point3, probe: Probe<'_>) -> Self {
        let span = || -RAY_CUBE..=RAY_CUBE;
        let steps = span().flat_map(|z| span().flat_map(move |y| span().map(move |x| [x, y, z])));
        let mut moments = [Point3::default(); 3];
        for step in steps.filter(|step| step.iter().any(|at| at.abs() == RAY_CUBE)) {
            let step = Point3(step.map(f64::from));
            let ray = step.unit() * probe.ray(centre, step.unit(), f64::INFINITY).length;
            // This is the volume of the thin pyramid that the ray stands for.
            let share = ray.length() / step.length();
            for (row, part) in moments.iter_mut().zip(ray.0) {
                *row = *row + ray * (part * share * share * share);
            }
        }
        let (axis, first) = greatest_axis(moments);
        let without_it = [0, 1, 2].map(|row| moments[row] - axis * (first * axis.0[row]));
        let (_, second) = greatest_axis(without_it);
        Self { axis, is_oblong: first > LEAST_ELONGATION * LEAST_ELONGATION * second }
    }
}

/// The greatest eigenvalue of a symmetric matrix with its eigenvector, by power iteration.
fn greatest_axis(rows: [Point3; 3]) -> (Point3, f64) {
    const ROUNDS: usize = 20;
    let times = |vector: Point3| Point3(rows.map(|row| row.dot(vector)));
    let mut axis = rows.into_iter().max_by_key(|row| row.length().to_bits()).unwrap_or_default();
    for _ in 0..ROUNDS {
        axis = times(axis.unit()).unit();
    }
    (axis, times(axis).length())
}

/// Makes a dot of each line whose blob has no direction.
pub fn shrink(network: &mut Network, probe: Probe<'_>) {
    let graph = network.graph();
    for tube in &mut network.tubes {
        if tube.nodes.iter().any(|&node| graph.degree(node) != 1) {
            continue;
        }
        let count = tube.balls.len();
        let middle = tube.balls[(count - 1) / 2].towards(tube.balls[count / 2], 0.5);
        let radii = tube.length() / middle.radius;
        let is_round = || !Blob::seen_from(middle.centre, probe).is_oblong;
        if radii < SHORTEST_LINE || (radii < LONGEST_BLOB && is_round()) {
            *tube = Tube { nodes: [tube.nodes[0]; 2], balls: vec![middle] };
        }
    }
}

/// Makes a line of each dot whose blob is oblong.
pub fn stretch(network: &mut Network, probe: Probe<'_>) {
    for tube in network.tubes.iter_mut().filter(|tube| tube.is_dot()) {
        let centre = tube.end(0).centre;
        let Blob { axis, is_oblong: true } = Blob::seen_from(centre, probe) else { continue };
        let [ahead, behind] = [axis, -axis].map(|way| probe.ray(centre, way, f64::INFINITY).length);
        let radius = probe.width(centre, axis) / 2.0;
        // The grid alone can lengthen a chord by a voxel at each end.
        let length = ahead + behind - 2.0 * radius;
        if length > SHORTEST_LINE * radius + probe.grid.longest_side() + 1.0 {
            let ball = |along: f64| Ball { centre: centre + axis * along, radius };
            tube.balls = vec![ball(radius - behind), ball(ahead - radius)];
            tube.nodes[1] = network.nodes;
            network.nodes += 1;
        }
    }
}
