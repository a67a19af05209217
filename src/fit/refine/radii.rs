//! A stroke's radii. One shows only where both sides are seen, and elsewhere it is carried over.

use super::banded::Chain;
use super::differences::Survey;
use super::iteration::Round;
use super::residuals::Witness;
use crate::fit::stroke::Stroke;

/// The weights of the wishes for a level radius and for an even slope, in outline points.
const LEVEL: f64 = 16.0;
const EVEN: f64 = 250.0;

/// A radius that changes faster than this has a step, which is not smoothed away.
const STEEP: f64 = 0.25;

/// It keeps the radius of a stroke of which nothing is seen.
const DAMPING: f64 = 0.003;

/// Replaces `growth` with the change to each vertex's radius.
pub fn fit(
    stroke: &Stroke,
    survey: &Survey,
    witnesses: &[Witness],
    round: &Round<'_>,
    chain: &mut Chain<3>,
    growth: &mut Vec<f64>,
) {
    let (vertices, last) = (&stroke.vertices, stroke.last());
    chain.restart(last + 1);
    for (i, witness) in witnesses.iter().enumerate() {
        let [left, right] = witness.plain;
        // Beside a free end, the cap would pass for a taper.
        let trust = (2.0 * survey.inland[i] / vertices[i].radius).clamp(0.1, 1.0);
        let scale = trust / (left.weight + right.weight + 1e-9);
        let force = 2.0 * (left.force * right.weight + right.force * left.weight);
        chain.pull(i, 4.0 * left.weight * right.weight * scale + DAMPING, force * scale);
    }
    let per_steep = 1.0 / (STEEP * (1.0 + 2.0 * round.doubt));
    for i in 0..last {
        let (radius, per_length) = (vertices[i].radius, 1.0 / survey.lengths[i]);
        let rise = vertices[i + 1].radius - radius;
        let steepness = rise * per_length * per_steep;
        let give = 1.0 / (1.0 + steepness * steepness);
        // A pen keeps its width, but a river or a root does not.
        let freedom = 1.0 + 30.0 * witnesses[i].strain(round) * round.firmness();
        let weight =
            round.noise(radius) / freedom * (radius / 4.0).max(1.0) * give * give * per_length;
        // A taper runs on to a free end, unless it is only a rough outline's.
        let inland = survey.inland[i] / (2.0 * radius);
        let levelling = (inland * inland + 3.0 * round.roughness + 0.1).min(1.0);
        chain.tie(i, [-1.0, 1.0], -rise, LEVEL * weight * levelling);
        if i + 1 < last {
            let (a, b) = (per_length, 1.0 / survey.lengths[i + 1]);
            let bend = (vertices[i + 2].radius - vertices[i + 1].radius) * b - rise * a;
            chain.tie(i, [a, -a - b, b], -bend, EVEN * weight);
        }
    }
    growth.clear();
    chain.solve(stroke.is_closed, growth);
}
