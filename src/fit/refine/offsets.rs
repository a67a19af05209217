//! The sideways moves that follow the outline and keep a line smooth.

use std::ops::RangeInclusive;

use super::banded::Chain;
use super::differences::{Bend, Survey};
use super::iteration::Round;
use super::primitive::Form;
use super::residuals::Testimony;
use crate::fit::stroke::{Junction, SPACING, Stroke};

/// The weights of the wish not to bend, in outline points: where a line has been seen to bend, and
/// where it has not. A straight line is thus placed by all its length, and a curl is still followed.
const SUPPLE: f64 = 1.0;
const STIFF: f64 = 700.0;

/// The weight of the wish to bend evenly.
const EVEN: f64 = 200.0;

/// The weight that holds a piece to the form that it has turned out to have.
const RIGID: f64 = 1e6;

/// A line that turns by less than this in a pixel may well be straight.
const SLIGHT: f64 = 0.01;

/// It keeps a line in place where nothing is seen.
const DAMPING: f64 = 0.02;

pub struct Sideways<'a> {
    pub stroke: &'a Stroke,
    pub survey: &'a Survey,
    pub testimony: Testimony<'a>,
    pub growth: &'a [f64],
    pub junctions: &'a [Junction],
    pub round: &'a Round<'a>,
}

impl Sideways<'_> {
    /// Replaces `shifts` with a move to the right for each vertex of each piece between corners.
    /// So a corner has two.
    pub fn fit(&self, chain: &mut Chain<4>, shifts: &mut Vec<f64>) {
        let (stroke, mut first) = (self.stroke, 0);
        let is_ring = stroke.is_closed && !stroke.vertices[0].is_corner;
        shifts.clear();
        for last in
            (1..=stroke.last()).filter(|&i| i == stroke.last() || stroke.vertices[i].is_corner)
        {
            chain.restart(last - first + 1);
            self.follow_the_outline(first..=last, chain);
            self.keep_smooth(first, last + usize::from(is_ring), chain);
            chain.solve(is_ring, shifts);
            first = last;
        }
    }

    fn follow_the_outline(&self, piece: RangeInclusive<usize>, chain: &mut Chain<4>) {
        let (first, last) = piece.clone().into_inner();
        for i in piece {
            let (vertex, growth) = (&self.stroke.vertices[i], self.growth[i]);
            let mut pull = |weight: f64, force: f64| chain.pull(i - first, weight, force);
            // Where the pen explains little, the skeleton is the better guide.
            let strain = self.testimony.witnesses[i].strain(self.round);
            let leash = DAMPING + 0.4 * strain * self.round.firmness();
            pull(leash, (leash - DAMPING) * vertex.along.cross(vertex.home - vertex.at));
            let halves = usize::from(i == first)..1 + usize::from(i < last);
            for [left, right] in &self.testimony.witnesses[i].sides[halves] {
                pull(
                    left.weight + right.weight,
                    right.force - left.force - (right.weight - left.weight) * growth,
                );
            }
            if self.stroke.is_free_end(i) {
                let (weight, force) = self
                    .testimony
                    .fan(self.stroke, i, growth, self.round)
                    .towards(vertex.along.turned());
                pull(weight, force);
            } else if let Some(junction) =
                vertex.junction.map(|number| &self.junctions[number as usize])
            {
                // The junction is where the strokes turn out to meet, so it holds them only lightly.
                let (weight, gap) = match junction.is_crowd {
                    true => (STIFF, 0.0),
                    false => (
                        0.025 / (self.round.doubt + 0.05),
                        vertex.along.cross(junction.at - vertex.at),
                    ),
                };
                pull(weight, weight * gap);
            }
        }
    }

    /// Asks each vertex between these two not to turn, and not to turn more or less than the last.
    fn keep_smooth(&self, first: usize, last: usize, chain: &mut Chain<4>) {
        let Self { stroke, round, .. } = self;
        let is_settled = round.doubt < 0.01;
        let form = if is_settled {
            Form::of(&stroke.vertices[first..=last.min(stroke.last())])
        } else {
            Form::Free
        };
        let mut before = None;
        for i in first + 1..last + usize::from(last > stroke.last()) {
            let here = self.survey.bend(stroke, i);
            let size = (here.span / SPACING).max(1.0);
            let scale = round.noise(stroke.vertices[stroke.step(i, 0)].radius)
                * size
                * size
                * size
                * here.span;
            let stiffness = match form {
                Form::Straight => RIGID,
                Form::Arc => SUPPLE,
                Form::Free => self.stiffness(stroke.step(i, 0), here.span),
            };
            if i < last {
                chain.tie(i - 1 - first, here.factors, -here.curvature, stiffness * scale);
            }
            if let Some(Bend { curvature, factors: [a, b, c], .. }) = before.replace(here) {
                let ([d, e, f], change) = (here.factors, here.curvature - curvature);
                let surprise = 1.0 + change * change / (SLIGHT * SLIGHT);
                let evenness =
                    if form == Form::Arc { RIGID } else { EVEN * round.firmness() / surprise };
                chain.tie(i - 2 - first, [-a, d - b, e - c, f], -change, evenness * scale);
            }
        }
    }

    /// `span` is the length that the vertex stands for.
    fn stiffness(&self, i: usize, span: f64) -> f64 {
        let Self { stroke, survey, round, .. } = self;
        let beside =
            |by: isize| survey.turns[stroke.step(i, -by)] + survey.turns[stroke.step(i, by)];
        let bend = (0.5 * survey.turns[i] + 0.15 * beside(1) + 0.1 * beside(2)) / (span * SLIGHT);
        let straightness = 1.0 / (1.0 + bend * bend);
        // Pens often flick as they lift.
        let inland = (survey.inland[i] / (2.0 * stroke.vertices[i].radius + 2.0)
            + 6.0 * round.roughness)
            .min(1.0);
        let stiff = STIFF * inland * inland * round.firmness();
        let radius = stroke.vertices[i].radius;
        let least =
            if round.is_freeform { SUPPLE + 0.5 * (radius * radius).min(36.0) } else { SUPPLE };
        least + stiff * (straightness + straightness.sqrt() / 40.0)
    }
}
