//! The sizes of a branch by which roots, loops and the main path are chosen.

use super::component::{Space, thousandths};
use crate::lines::shared::network::{Ball, Network, Tube};

/// Derived, in radii: the cap of a free end reaches one radius from its tip, and at a square corner
/// 1.41.
const CAP: f64 = 1.5;

/// No line is narrower than a pixel.
const THINNEST: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Size {
    pub length: f64,
    /// The least radius outside the caps of free ends.
    pub least_radius: f64,
    pub mean_radius: f64,
    /// It is in proportion to the branch's area, or to its volume.
    pub bulk: f64,
    /// The resistance to a flow, by Poiseuille's law: the length over the radius to the power of 3 in
    /// the plane, or of 4 in space. It goes by the mean radius, or one speck in a river would block it.
    pub resistance: f64,
}

pub fn of_tubes<S: Space>(network: &Network, space: &S) -> Vec<Size> {
    let graph = network.graph();
    let size_of = |tube: &Tube| {
        let is_free = tube.nodes.map(|node| graph.degree(node) == 1);
        Size::of::<S>(&space.true_shape(tube), is_free)
    };
    network.tubes.iter().map(size_of).collect()
}

impl Size {
    /// The width by which loops are opened, in steps so coarse that equal ones are a tie.
    pub fn neck(self) -> f64 {
        thousandths(self.least_radius) as f64
    }

    fn of<S: Space>(tube: &Tube, is_free: [bool; 2]) -> Self {
        let section = |radius: f64| if S::IS_FLAT { radius } else { radius * radius };
        let mut length = 0.0;
        let mut half_area = 0.0;
        let mut bulk = 0.0;
        for [from, to] in tube.balls.array_windows() {
            let step = from.centre.distance(to.centre);
            let radius = from.radius.midpoint(to.radius);
            length += step;
            half_area += step * radius;
            bulk += step * section(radius);
        }
        let mean_radius = if length > 0.0 { half_area / length } else { tube.end(0).radius };
        let radius = mean_radius.max(THINNEST);
        let resistance = length / (section(radius) * radius * radius);
        Self { length, least_radius: least_radius(tube, is_free), mean_radius, bulk, resistance }
    }
}

fn least_radius(tube: &Tube, is_free: [bool; 2]) -> f64 {
    let [first, from_the_last] =
        [0, 1].map(|side| if is_free[side] { balls_in_the_cap(tube, side) } else { 0 });
    let radii = tube.balls.iter().map(|ball| ball.radius);
    let between = radii.clone().take(tube.balls.len() - from_the_last).skip(first);
    // A branch that is all cap is as wide as its widest place.
    between.reduce(f64::min).unwrap_or_else(|| radii.fold(0.0, f64::max))
}

/// The cap ends at the last ball that reaches the tip.
fn balls_in_the_cap(tube: &Tube, side: usize) -> usize {
    let mut count = 0;
    let mut from_the_tip = 0.0;
    let mut before = tube.end(side).centre;
    for (index, Ball { centre, radius }) in tube.seen_from(side).enumerate() {
        from_the_tip += before.distance(centre);
        before = centre;
        if from_the_tip <= CAP * radius {
            count = index;
        }
    }
    count
}
