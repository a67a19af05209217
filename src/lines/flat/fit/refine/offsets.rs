//! Solves for each vertex's sideways offset, so that a line follows the outline and stays smooth.
//!
//! This is a smoothing spline, with penalties on the curvature and on its change. Their weights are
//! set anew in each iteration, from the curvature so far.

use std::ops::RangeInclusive;

use super::banded::BandedSystem;
use super::differences::{Bend, Differences};
use super::iteration::Iteration;
use super::primitive::Primitive;
use super::residuals::StrokeResiduals;
use crate::lines::flat::fit::stroke::{Junction, SPACING, Span, Stroke};

/// Tuned, in outline points: the weight of the penalty on curvature where a line has been seen to bend,
/// and where it has not. With more of the first, curls shrink. With less of the second, straight
/// lines follow the grid's steps.
const SUPPLE: f64 = 1.0;
const STIFF: f64 = 700.0;

/// Tuned. A bent line keeps about one part in this many of the stiffness, falling with its bend.
/// With none, gentle curves wobble. With more, they are flattened.
const STIFFNESS_OF_A_BEND: f64 = 40.0;

/// Tuned, in outline points: the weight of the penalty on changes of curvature. With less, arcs
/// are lumpy. With more, a line overshoots where it runs into a curve.
const EVEN: f64 = 200.0;

/// A weight so large that a section stays the line or the arc that it has turned out to be.
const RIGID: f64 = 1e6;

/// Tuned. Sections are tested for lines and arcs below this temperature. Earlier they are not yet
/// in place, and later no iteration is left to use the result.
const SETTLED: f64 = 0.01;

/// Tuned, in radians for each pixel. A line that turns by less may well be straight. With more,
/// wide arcs become polygons. With less, straight lines count as curved.
const SLIGHT: f64 = 0.01;

/// The weights with which the turns are averaged: the vertex's own, its neighbours', and theirs.
const TURN_KERNEL: [f64; 3] = [0.5, 0.15, 0.1];

/// Tuned. Within this distance of a free end a line is less stiff, since pens often flick as they
/// lift. With more, ends wander. Each square pixel of roughness restores this share of the distance.
const FLICK: Span = Span { radii: 2.0, pixels: 2.0 };
const FLICK_LOST_PER_ROUGHNESS: f64 = 6.0;

/// Tuned, in outline points. It keeps a line in place where no outline is seen. With more, every
/// line arrives slowly.
const DAMPING: f64 = 0.02;

/// Tuned, in outline points: how firmly a model error of 1 pulls a vertex back to the skeleton.
/// With less, lines chase bulges. With more, they keep the skeleton's kinks at junctions.
const ANCHOR_WEIGHT: f64 = 0.4;

/// Tuned. A junction holds its strokes with the first weight over the sum of the temperature and the
/// second. With more, it keeps the skeleton's wrong place. With less, strokes kink when they are attached.
const JUNCTION_WEIGHT: f64 = 0.025;
const JUNCTION_TEMPERATURE: f64 = 0.05;

/// The problem for one stroke.
pub struct Offsets<'a> {
    pub stroke: &'a Stroke,
    pub differences: &'a Differences,
    pub residuals: StrokeResiduals<'a>,
    /// The change to each radius that this iteration has already found.
    pub growth: &'a [f64],
    pub junctions: &'a [Junction],
    pub iteration: &'a Iteration<'a>,
}

impl Offsets<'_> {
    /// Replaces `offsets` with a move to the right for each vertex of each section between corners.
    /// So a corner has two.
    pub fn solve(&self, system: &mut BandedSystem<4>, offsets: &mut Vec<f64>) {
        let stroke = self.stroke;
        let is_ring = stroke.is_closed && !stroke.vertices[0].is_corner;
        let mut first = 0;
        offsets.clear();
        for last in
            (1..=stroke.last()).filter(|&i| i == stroke.last() || stroke.vertices[i].is_corner)
        {
            system.restart(last - first + 1);
            self.follow_the_outline(first..=last, system);
            self.keep_smooth(first, last + usize::from(is_ring), system);
            system.solve(is_ring, offsets);
            first = last;
        }
    }

    /// Adds the data terms of a section.
    fn follow_the_outline(&self, section: RangeInclusive<usize>, system: &mut BandedSystem<4>) {
        let Self { stroke, residuals, iteration, .. } = *self;
        let (first, last) = section.clone().into_inner();
        for i in section {
            let vertex = &stroke.vertices[i];
            let growth = self.growth[i];
            let mut add = |weight: f64, weighted_offset: f64| {
                system.add_one(i - first, weight, weighted_offset)
            };
            if vertex.is_pinned {
                add(RIGID, 0.0);
                continue;
            }
            // Where the pen explains little, the skeleton is the better guide.
            let error = residuals.vertices[i].model_error(iteration);
            let hold = DAMPING + ANCHOR_WEIGHT * error * iteration.firmness();
            add(hold, (hold - DAMPING) * vertex.tangent.cross(vertex.anchor - vertex.at));
            let halves = usize::from(i == first)..1 + usize::from(i < last);
            for [left, right] in &residuals.vertices[i].halves[halves] {
                add(
                    left.weight + right.weight,
                    right.residual - left.residual - (right.weight - left.weight) * growth,
                );
            }
            if stroke.is_free_end(i) {
                let fan = residuals.fan(stroke, i, growth, iteration);
                let (weight, weighted_offset) = fan.marginal(vertex.tangent.turned());
                add(weight, weighted_offset);
            } else if let Some(number) = vertex.junction {
                let junction = &self.junctions[number as usize];
                // The junction follows its strokes, so it holds them only lightly.
                let weight = JUNCTION_WEIGHT / (iteration.temperature + JUNCTION_TEMPERATURE);
                add(weight, weight * vertex.tangent.cross(junction.at - vertex.at));
            }
        }
    }

    /// Adds the penalties on curvature and on its change, for the vertices between these two.
    fn keep_smooth(&self, first: usize, last: usize, system: &mut BandedSystem<4>) {
        let Self { stroke, iteration, .. } = self;
        let primitive = if iteration.temperature < SETTLED {
            Primitive::of(&stroke.vertices[first..=last.min(stroke.last())], iteration.roughness)
        } else {
            Primitive::Free
        };
        let mut before = None;
        for i in first + 1..last + usize::from(last > stroke.last()) {
            let here = self.differences.bend(stroke, i);
            // The skeleton's own bends must not be felt by the free line beside them.
            if stroke.vertices[stroke.step(i, 0)].is_pinned
                && stroke.vertices[stroke.step(i, 1)].is_pinned
                && stroke.vertices[stroke.step(i, -1)].is_pinned
            {
                before = None;
                continue;
            }
            // The cube makes a broad stroke, with its wider spacing, as smooth as a thin one enlarged.
            let size = (here.span / SPACING).max(1.0);
            let noise = iteration.noise_factor(stroke.vertices[stroke.step(i, 0)].radius);
            let scale = noise * size * size * size * here.span;
            let stiffness = match primitive {
                Primitive::Line => RIGID,
                Primitive::Arc => SUPPLE,
                Primitive::Free => self.stiffness(stroke.step(i, 0), here.span),
            };
            if i < last {
                system.add(i - 1 - first, here.factors, -here.curvature, stiffness * scale);
            }
            if let Some(Bend { curvature, factors: [a, b, c], .. }) = before.replace(here) {
                let [d, e, f] = here.factors;
                let change = here.curvature - curvature;
                // Cauchy's weight lets a sudden change stand, as where a line runs into an arc.
                let outlier = 1.0 + change * change / (SLIGHT * SLIGHT);
                let weight = if primitive == Primitive::Arc {
                    RIGID
                } else {
                    EVEN * iteration.firmness() / outlier
                };
                system.add(i - 2 - first, [-a, d - b, e - c, f], -change, weight * scale);
            }
        }
    }

    /// The weight of the penalty on curvature at a vertex that stands for the length `span`.
    fn stiffness(&self, i: usize, span: f64) -> f64 {
        let Self { stroke, differences, iteration, .. } = self;
        let turns = &differences.turns;
        let radius = stroke.vertices[i].radius;
        let beside = |by: isize| turns[stroke.step(i, -by)] + turns[stroke.step(i, by)];
        let [own, next, next_but_one] = TURN_KERNEL;
        let bend = (own * turns[i] + next * beside(1) + next_but_one * beside(2)) / (span * SLIGHT);
        let straightness = 1.0 / (1.0 + bend * bend);
        let from_the_end = (differences.to_free_end[i] / FLICK.at(radius)
            + FLICK_LOST_PER_ROUGHNESS * iteration.roughness)
            .min(1.0);
        let stiff = STIFF * from_the_end * from_the_end * iteration.firmness();
        SUPPLE + stiff * (straightness + straightness.sqrt() / STIFFNESS_OF_A_BEND)
    }
}
