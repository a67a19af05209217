//! Solves for a stroke's radii. A radius shows only where both sides are seen, and elsewhere the
//! smoothness priors carry it over.

use super::banded::BandedSystem;
use super::differences::Differences;
use super::iteration::{Iteration, TINY};
use super::residuals::VertexResiduals;
use crate::lines::flat::fit::stroke::Stroke;

/// Tuned, in outline points: the weights of the penalties on the radius's first and second
/// differences. With less, the radius swells at junctions. With more, tapers are flattened.
const SLOPE_WEIGHT: f64 = 16.0;
const BEND_WEIGHT: f64 = 250.0;

/// Tuned, in pixels for each pixel. A radius that changes faster has a step, which is not smoothed
/// away. With less, noise passes for steps. With more, true steps are blurred.
const STEEP: f64 = 0.25;

/// Tuned, in outline points. It keeps the radius of a stroke of which nothing is seen.
/// With more, it slows every radius down.
const DAMPING: f64 = 0.003;

/// Tuned: the share of their weight that points and the slope's penalty keep at a free end. There
/// a round cap looks like a taper, and a true taper must run on. With 0 the end's radius is free.
const LEAST_SHARE_AT_AN_END: f64 = 0.1;

/// Tuned, for each square pixel of roughness: how much of the slope's penalty comes back at an end.
/// With less, rough ends taper by chance. With more, rough tapers end bluntly.
const SLOPE_SHARE_PER_ROUGHNESS: f64 = 3.0;

/// Tuned: the factor by which a model error of 1 weakens the penalties. A pen keeps its width, but
/// a river or a root does not. With more, the radius swells at every junction.
const FREEDOM: f64 = 30.0;

/// Derived, in pixels. Beyond this radius the penalties grow with it, as the vertices' spacing does.
const BROAD: f64 = 4.0;

/// Replaces `growth` with the change to each vertex's radius.
pub fn solve(
    stroke: &Stroke,
    differences: &Differences,
    residuals: &[VertexResiduals],
    iteration: &Iteration<'_>,
    system: &mut BandedSystem<3>,
    growth: &mut Vec<f64>,
) {
    let vertices = &stroke.vertices;
    let last = stroke.last();
    system.restart(last + 1);
    for (i, own) in residuals.iter().enumerate() {
        // These are the normal equations for the radius, with the sideways offset eliminated.
        let [left, right] = own.sides;
        let share = (2.0 * differences.to_free_end[i] / vertices[i].radius)
            .clamp(LEAST_SHARE_AT_AN_END, 1.0);
        let scale = share / (left.weight + right.weight + TINY);
        let sum = 2.0 * (left.residual * right.weight + right.residual * left.weight);
        system.add_one(i, 4.0 * left.weight * right.weight * scale + DAMPING, sum * scale);
    }
    let per_steep = 1.0 / (STEEP * (1.0 + 2.0 * iteration.temperature));
    for i in 0..last {
        let radius = vertices[i].radius;
        let per_length = 1.0 / differences.lengths[i];
        let rise = vertices[i + 1].radius - radius;
        let steepness = rise * per_length * per_steep;
        // The square of this is Geman-McClure's weight, which lets a step stand.
        let cauchy = 1.0 / (1.0 + steepness * steepness);
        let freedom = 1.0 + FREEDOM * residuals[i].model_error(iteration) * iteration.firmness();
        let weight = iteration.noise_factor(radius) / freedom
            * (radius / BROAD).max(1.0)
            * cauchy
            * cauchy
            * per_length;
        let widths = differences.to_free_end[i] / (2.0 * radius);
        let share = (widths * widths
            + SLOPE_SHARE_PER_ROUGHNESS * iteration.roughness
            + LEAST_SHARE_AT_AN_END)
            .min(1.0);
        system.add(i, [-1.0, 1.0], -rise, SLOPE_WEIGHT * weight * share);
        if i + 1 < last {
            let (a, b) = (per_length, 1.0 / differences.lengths[i + 1]);
            let bend = (vertices[i + 2].radius - vertices[i + 1].radius) * b - rise * a;
            system.add(i, [a, -a - b, b], -bend, BEND_WEIGHT * weight);
        }
    }
    growth.clear();
    system.solve(stroke.is_closed, growth);
}
