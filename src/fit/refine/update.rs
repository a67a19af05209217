//! One round's change to a stroke: to its radii, to its course, and to its ends and corners.

use super::banded::Chain;
use super::differences::Survey;
use super::iteration::Round;
use super::offsets::Sideways;
use super::radii;
use super::residuals::Testimony;
use crate::fit::stroke::{Junction, Stroke, Vertex};
use crate::geometry::Point;

/// How firmly each line holds the end or corner that it leads to, in outline points.
const HOLD: f64 = 4.0;

const THINNEST: f64 = 0.3;

/// The buffers are kept from stroke to stroke.
#[derive(Default)]
pub struct Shifter {
    survey: Survey,
    radii: Chain<3>,
    course: Chain<4>,
    growth: Vec<f64>,
    shifts: Vec<f64>,
}

impl Shifter {
    pub fn shift(
        &mut self,
        stroke: &mut Stroke,
        testimony: Testimony<'_>,
        junctions: &[Junction],
        round: &Round<'_>,
    ) {
        let Self { survey, radii, course, growth, shifts } = self;
        survey.take(stroke);
        radii::fit(stroke, survey, testimony.witnesses, round, radii, growth);
        Sideways { stroke, survey, testimony, growth, junctions, round }.fit(course, shifts);
        let mut place = 0;
        for i in stroke.distinct() {
            let vertex = stroke.vertices[i];
            let before = if stroke.is_closed && i == 0 { self.shifts.len() - 1 } else { place };
            place += usize::from(vertex.is_corner && i > 0);
            let step = match vertex.is_corner || stroke.is_free_end(i) {
                true => self.free_step(stroke, i, [before, place], testimony, round),
                false => vertex.along.turned() * self.shifts[place],
            };
            place += 1;
            if !vertex.junction.is_some_and(|number| junctions[number as usize].is_crowd) {
                stroke.vertices[i].at = moved(&vertex, step, round);
            }
            stroke.vertices[i].radius = (vertex.radius + self.growth[i]).max(THINNEST);
        }
        stroke.repeat_first();
    }

    /// An end or a corner can move any way. `places` are those of the shifts on its two sides.
    fn free_step(
        &self,
        stroke: &Stroke,
        i: usize,
        places: [usize; 2],
        testimony: Testimony<'_>,
        round: &Round<'_>,
    ) -> Point {
        let mut pull = testimony.fan(stroke, i, self.growth[i], round);
        for (way, place) in self.survey.ways(stroke, i).into_iter().zip(places) {
            pull.add(way.turned(), self.shifts[place], HOLD);
        }
        let (step, along) = (pull.step(0.1), stroke.vertices[i].along);
        let slide = step.dot(along);
        step + along * (stroke.room(i, slide) - slide)
    }
}

/// As far as a vertex can go: not far at once, not far aside from its home, and not out of the ink.
fn moved(vertex: &Vertex, step: Point, round: &Round<'_>) -> Point {
    let mut to = vertex.at + step.at_most(vertex.radius / 2.0 + 0.5);
    let (aside, most) = (
        vertex.along.cross(to - vertex.home),
        if round.is_freeform { 0.6 } else { 2.0 } * vertex.radius + 0.7,
    );
    to += vertex.along.turned() * (aside.clamp(-most, most) - aside);
    let mut tries = [1.0, 0.6, 0.3].into_iter().map(|share| vertex.at.towards(to, share));
    tries.find(|&to| round.ink.allows(vertex.at, to)).unwrap_or(vertex.at)
}
