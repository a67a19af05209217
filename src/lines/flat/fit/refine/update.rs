//! One iteration's change to a stroke: to its radii, to its line, and to its ends and corners.

use super::banded::BandedSystem;
use super::differences::Differences;
use super::iteration::Iteration;
use super::offsets::Offsets;
use super::primitive::is_ruled;
use super::radii;
use super::residuals::StrokeResiduals;
use crate::geometry::Point;
use crate::lines::flat::fit::stroke::{Junction, Span, Stroke, THINNEST, Vertex};

/// Tuned, in outline points: how firmly each line holds the end or corner that it leads to. With
/// less, ends hook. With more, corners cannot move out to their true place.
const LINE_WEIGHT: f64 = 4.0;

/// Derived: far more than any end has outline points, so that a ruled line stays straight to its ends.
const RULED_LINE_WEIGHT: f64 = 1000.0;

/// Tuned, in outline points. It holds an end that has no outline ahead of it. More slows all ends.
const DAMPING: f64 = 0.1;

/// Tuned: the trust region of one step. With more, a vertex jumps to another stroke's outline.
/// With less, the iterations run out before it arrives.
const LONGEST_STEP: Span = Span { radii: 0.5, pixels: 0.5 };

/// Tuned: how far a vertex may move sideways from the sketch.
/// With less, sharp corners stay cut. With more, lines wander in broad ink.
const FARTHEST_ASIDE: Span = Span { radii: 2.0, pixels: 0.7 };

/// The shares of a step that are tried in turn, until one stays within the ink.
const BACKTRACKING: [f64; 3] = [1.0, 0.6, 0.3];

/// Updates one stroke after another, and keeps its buffers between them.
#[derive(Default)]
pub struct Updater {
    differences: Differences,
    radius_system: BandedSystem<3>,
    offset_system: BandedSystem<4>,
    growth: Vec<f64>,
    offsets: Vec<f64>,
}

impl Updater {
    pub fn update(
        &mut self,
        stroke: &mut Stroke,
        residuals: StrokeResiduals<'_>,
        junctions: &[Junction],
        iteration: &Iteration<'_>,
    ) {
        let Self { differences, radius_system, offset_system, growth, offsets } = self;
        differences.measure(stroke);
        radii::solve(stroke, differences, residuals.vertices, iteration, radius_system, growth);
        Offsets { stroke, differences, residuals, growth, junctions, iteration }
            .solve(offset_system, offsets);
        // A corner has two offsets, so this index runs ahead of the vertex's.
        let mut after = 0;
        for i in stroke.distinct() {
            let vertex = stroke.vertices[i];
            let before = if stroke.is_closed && i == 0 { self.offsets.len() - 1 } else { after };
            after += usize::from(vertex.is_corner && i > 0);
            let step = if vertex.is_corner || stroke.is_free_end(i) {
                self.free_step(stroke, i, [before, after], residuals, iteration)
            } else {
                vertex.tangent.turned() * self.offsets[after]
            };
            after += 1;
            if !vertex.is_pinned {
                stroke.vertices[i].at = moved(&vertex, step, iteration);
            }
            stroke.vertices[i].radius = (vertex.radius + self.growth[i]).max(THINNEST);
        }
        stroke.repeat_first();
    }

    /// The step of an end or a corner, which can move in any direction. `sides` are the indices of
    /// the offsets that the sections before and after it ask for.
    fn free_step(
        &self,
        stroke: &Stroke,
        i: usize,
        sides: [usize; 2],
        residuals: StrokeResiduals<'_>,
        iteration: &Iteration<'_>,
    ) -> Point {
        let is_held = stroke.is_free_end(i) && is_ruled(&stroke.vertices, iteration.roughness);
        let weight = if is_held { RULED_LINE_WEIGHT } else { LINE_WEIGHT };
        let mut equations = residuals.fan(stroke, i, self.growth[i], iteration);
        for (direction, side) in self.differences.directions_at(stroke, i).into_iter().zip(sides) {
            equations.add(direction.turned(), self.offsets[side], weight);
        }
        let step = equations.solve(DAMPING);
        let tangent = stroke.vertices[i].tangent;
        let slide = step.dot(tangent);
        step + tangent * (stroke.limit_slide(i, slide) - slide)
    }
}

/// Takes as much of a step as is allowed: not far at once, not far from the sketch, and within the ink.
fn moved(vertex: &Vertex, step: Point, iteration: &Iteration<'_>) -> Point {
    let mut to = vertex.at + step.at_most(LONGEST_STEP.at(vertex.radius));
    let aside = vertex.tangent.cross(to - vertex.anchor);
    let most = FARTHEST_ASIDE.at(vertex.radius);
    to += vertex.tangent.turned() * (aside.clamp(-most, most) - aside);
    let mut tries = BACKTRACKING.into_iter().map(|share| vertex.at.towards(to, share));
    tries.find(|&to| iteration.ink.allows(vertex.at, to)).unwrap_or(vertex.at)
}
