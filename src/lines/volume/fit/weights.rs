//! How much the fit weighs smoothness and the anchors against the surface.
//!
//! Each weight is in multiples of that of the surface points round one ball. All were tuned on
//! drawn vessels, smooth and rough, and checked on bone and pores.

use super::model::{Chain, Model};
use super::piece::Sums;
use crate::geometry::Point3;

/// Tuned: the weight of bending on a smooth surface, and what each unit of roughness adds. Less
/// follows the noise, and more straightens curves.
const BENDING: [f64; 2] = [0.2, 36.0];

/// Tuned: the same for a change of the radius. More flattens a tube that tapers.
const WIDENING: [f64; 2] = [2.0, 20.0];

/// Tuned: a radius that changes by this much for each unit of length halves that weight, so that a
/// narrowing stays. The second number is added for each unit by which the surface is off. With less,
/// noise passes for narrowings. With more, true ones are filled in.
const STEEP: [f64; 2] = [0.05, 0.1];

/// Tuned: more roughness than this makes a line no stiffer, or it would run straight through lumps.
const MOST_ROUGHNESS: f64 = 0.4;

/// Tuned: a turn of this many radians at one ball halves the weight of bending there, so that a
/// corner stays sharp. A lower value makes corners of noise, and a higher one rounds true ones.
/// The second number is added where the surface is twice as far off as a tube's may be, since a
/// lump has no true corner. Less leaves kinks where spurs were, and more gains nothing.
const CORNER: [f64; 2] = [0.2, 4.0];

/// Tuned: a turn is a corner only as far as it lasts over this many balls on either side. With fewer,
/// one ball leaps out to explain a bleb or a crotch. With more, two such leaps pass for a corner.
const CORNER_REACH: usize = 2;

/// Tuned: the surface of a tube is off by no more than this, and this share of its radius. Beyond
/// that the shape is a lump or a plate. Lower values hold rough tubes off centre, and higher ones
/// let lines drift in lumps.
const ROUGHEST_TUBE: [f64; 2] = [0.5, 0.04];

/// Tuned: the weight of a ball's anchor in a tube, and what each unit of lumpiness adds.
/// Less lets lines drift in lumps, and more keeps the skeleton's zigzag.
const ANCHOR: [f64; 2] = [5e-5, 7.0];

/// Tuned: no shape counts as lumpier than this. With more, the anchor outweighs bending and
/// kinks stay. With less, lines drift.
const MOST_LUMPINESS: f64 = 0.3;

/// The weight of a step's own size, which keeps still a ball that nothing else holds.
const DAMPING: f64 = 5e-4;

/// Tuned: roughness is averaged over this many pieces on either side. Fewer make it noisy, and more
/// spread a lump along its tube.
const ROUGHNESS_REACH: usize = 15;

/// Tuned: the share of the grid's variance that shows in the squared mean distance of a smooth
/// surface. Less takes thick slices for roughness, and more misses real roughness.
const GRID_SHARE: f32 = 0.8;

/// Tuned: a tube with fewer points than this, for each piece and unit of radius, lies deep in a
/// lump. A bare tube has about 20. With fewer, such tubes drift. With more, forks are held back.
const FEWEST_POINTS: f64 = 3.0;

/// The roughness of such a tube, which makes it count as a lump.
const UNSEEN_ROUGHNESS: f64 = 2.0;

/// The weights of the terms at one ball.
#[derive(Clone, Copy, Default)]
pub struct Weights {
    /// For the second difference of the centres and the radii round the ball.
    pub bending: f32,
    /// For the difference between its radius and the next.
    pub widening: f32,
    /// For its distance from its anchor.
    pub anchor: f32,
    pub damping: f32,
}

/// Adds the [`Model::roughness`] of a chain's balls to a list. It is measured from their sums.
pub fn add_roughness(model: &Model, chain: &Chain, sums: &[Sums], list: &mut Vec<f64>) {
    // Running totals give the sum over any range at once.
    let mut totals = Vec::with_capacity(chain.balls.len() + 1);
    totals.push([0.0; 3]);
    for Sums { points, distances, variances, .. } in &sums[chain.balls.clone()] {
        let [a, b, c]: [f64; 3] = totals[totals.len() - 1];
        totals.push([
            a + f64::from(*points),
            b + f64::from(*distances),
            c + f64::from(GRID_SHARE * variances),
        ]);
    }
    list.extend((0..chain.balls.len()).map(|ball| {
        let before = totals[ball.saturating_sub(ROUGHNESS_REACH)];
        let after = totals[chain.balls.len().min(ball + ROUGHNESS_REACH)];
        let [points, distances, variances] = [0, 1, 2].map(|i| after[i] - before[i]);
        let pieces = chain.balls.len().min(ROUGHNESS_REACH) - 1;
        if points < FEWEST_POINTS * pieces as f64 * model.balls[chain.balls.start + ball].radius {
            return UNSEEN_ROUGHNESS;
        }
        ((distances / points).powi(2) - variances / points).max(0.0)
    }));
}

/// The weights at one ball. Without `holds_lumps`, every shape counts as a tube.
pub fn at(model: &Model, chain: &Chain, ball: usize, holds_lumps: bool) -> Weights {
    let first = chain.balls.start;
    let spacing = model.anchors[first].centre.distance(model.anchors[first + 1].centre).max(1.0);
    let radius = model.balls[ball].radius;
    // A ball has about 10 points for each unit of radius and spacing, each with a weight of 10.
    let of_the_surface = 100.0 * radius.max(1.0) * spacing;
    let per_step = (2.0 / spacing).powi(2);

    let roughness = model.roughness[ball];
    let roughest = ROUGHEST_TUBE[0] + ROUGHEST_TUBE[1] * radius;
    let beyond_a_tube = (roughness.sqrt() / roughest - 1.0).max(0.0);
    let lumpiness = if holds_lumps { beyond_a_tube.powi(2).min(MOST_LUMPINESS) } else { 0.0 };
    let corner = CORNER[0] + CORNER[1] * beyond_a_tube;
    let roughness = roughness.min(MOST_ROUGHNESS);
    let turn = corner_at(model, chain, ball) / spacing;
    let bending = (BENDING[0] + BENDING[1] * roughness) / (1.0 + (turn / corner).powi(2));
    let next = model.balls[(ball + 1).min(chain.balls.end - 1)];
    let slope = (next.radius - radius) / spacing;
    let steep = STEEP[0] + STEEP[1] * roughness.sqrt();
    let widening = (WIDENING[0] + WIDENING[1] * roughness) / (1.0 + (slope / steep).powi(2));
    Weights {
        bending: (of_the_surface * bending * per_step * per_step) as f32,
        widening: (of_the_surface * widening * per_step) as f32,
        anchor: (of_the_surface * (ANCHOR[0] + ANCHOR[1] * lumpiness)) as f32,
        damping: (of_the_surface * DAMPING) as f32,
    }
}

/// How sharply a chain bends at a ball. A spike is no corner, since the chain then turns back.
fn corner_at(model: &Model, chain: &Chain, ball: usize) -> f64 {
    let inner = chain.balls.start + 1..chain.balls.end - 1;
    if !inner.contains(&ball) {
        return 0.0;
    }
    let near =
        inner.start.max(ball.saturating_sub(CORNER_REACH))..inner.end.min(ball + CORNER_REACH + 1);
    let in_all: Point3 = near.map(|ball| model.bend_at(ball)).sum();
    model.bend_at(ball).length().min(in_all.length())
}
