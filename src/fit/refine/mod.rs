//! Moves the strokes until every point of the outline is one radius from its nearest line.
//!
//! Each round matches the outline with the lines, and then solves small least-squares problems:
//! along each stroke for its radii and its sideways moves, and at each end, corner and junction.

mod banded;
mod cap;
mod corners;
mod differences;
mod iteration;
mod junctions;
mod matching;
mod offsets;
mod primitive;
mod radii;
mod residuals;
mod schedule;
mod splice;
mod stubs;
mod update;

use super::outline::Mark;
use super::pen::Pen;
use super::sketch::Sketch;
use super::stroke::{Stroke, Vertex};
use crate::{Bitmap, Cancel, Error};
use iteration::{Ink, Round};
use matching::Matcher;
use residuals::Evidence;
use schedule::Schedule;
use update::Shifter;

/// A shape that is still more strained than this after its trial is no pen's work.
const MOST_STRAIN: f64 = 0.012;

/// Until it has been measured, the outline is taken to be this rough.
const FIRST_ROUGHNESS: f64 = 0.08;

/// The buffers are kept from component to component.
#[derive(Default)]
pub struct Refiner {
    matcher: Matcher,
    evidence: Evidence,
    shifter: Shifter,
    spare: Vec<Vertex>,
}

impl Refiner {
    pub fn refine(
        &mut self,
        sketch: impl Fn() -> Sketch,
        outline: &mut [Mark],
        shape: &Bitmap,
        pen: Pen,
        cancel: &Cancel,
    ) -> Result<Vec<Stroke>, Error> {
        outline.iter_mut().for_each(|mark| {
            (mark.at, mark.outward) = (pen.to_round(mark.at), pen.to_round(mark.outward))
        });
        let start = |is_freeform: bool| {
            let round = Round {
                ink: Ink { shape, pen },
                number: 0,
                doubt: 1.0,
                roughness: FIRST_ROUGHNESS,
                is_freeform,
            };
            (in_the_round(sketch(), pen), round)
        };
        let (mut sketch, mut round) = start(false);
        let schedule = Schedule::for_strokes(&sketch.strokes);
        while round.number < schedule.rounds {
            cancel.check()?;
            self.run(&mut sketch, outline, &mut round, &schedule);
            if round.number == schedule.trial
                && !round.is_freeform
                && self.evidence.strain(&round) > MOST_STRAIN
            {
                round.is_freeform = true;
                // Broad strokes will have gone out of their way already.
                if !schedule.is_thin {
                    (sketch, round) = start(true);
                }
            }
        }
        for stroke in &mut sketch.strokes {
            junctions::attach(stroke, &sketch.junctions);
            stroke.respace(&mut self.spare);
            stroke.start_at(|vertex| vertex.junction.is_some());
            pen.restore(stroke);
        }
        Ok(sketch.strokes)
    }

    /// How badly the last strokes explain their outline.
    pub fn misfit(&self) -> f64 {
        self.evidence.misfit
    }

    fn run(
        &mut self,
        sketch: &mut Sketch,
        outline: &[Mark],
        round: &mut Round<'_>,
        schedule: &Schedule,
    ) {
        if round.number <= schedule.shaping {
            self.reshape(sketch, round, schedule);
        }
        let Sketch { strokes, junctions } = sketch;
        strokes.iter_mut().for_each(Stroke::find_directions);
        self.evidence.gather(strokes, &mut self.matcher, outline, round);
        if round.number > 0 {
            round.roughness = self.evidence.roughness();
        }
        for (index, stroke) in strokes.iter_mut().enumerate() {
            self.shifter.shift(stroke, self.evidence.of_stroke(index), junctions, round);
        }
        junctions::settle(junctions, strokes, round.ink);
        (round.number, round.doubt) = (round.number + 1, round.doubt * schedule.settling);
    }

    fn reshape(
        &mut self,
        Sketch { strokes, junctions }: &mut Sketch,
        round: &Round<'_>,
        schedule: &Schedule,
    ) {
        self.matcher.number(strokes);
        strokes.iter_mut().for_each(|stroke| stroke.respace(&mut self.spare));
        // Junctions need a few rounds to find their places.
        let tidies = !junctions.is_empty() && round.number >= schedule.shaping.min(4);
        if tidies {
            stubs::tidy(strokes, junctions);
        }
        for stroke in strokes.iter_mut() {
            // The skeleton itself cuts every corner.
            if round.number > 0 {
                corners::update(stroke, round.is_freeform);
            }
            corners::clear_ends(stroke);
            stroke.start_at(|vertex| vertex.is_corner);
        }
        match round.number == 0 || !schedule.is_thin {
            true => self.matcher.forget(),
            false => self.matcher.follow(strokes),
        }
    }
}

fn in_the_round(mut sketch: Sketch, pen: Pen) -> Sketch {
    sketch.strokes.iter_mut().for_each(|stroke| pen.make_round(stroke));
    for junction in &mut sketch.junctions {
        junction.at = pen.to_round(junction.at);
        junction.home = junction.at;
    }
    sketch
}
