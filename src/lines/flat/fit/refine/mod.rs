//! Moves the strokes until every point of the outline is one radius from its nearest line.
//!
//! Each iteration matches the outline with the lines, as in the iterative closest point method. It
//! then solves small least-squares problems: along each stroke for its radii and its sideways
//! offsets, and at each end, corner and junction.

mod banded;
mod cap;
mod capsule;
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

use super::outline::OutlinePoint;
use super::pen::Pen;
use super::sketch::Sketch;
use super::stroke::{Stroke, Vertex};
use crate::{Bitmap, Cancel, Error};
use iteration::{Ink, Iteration};
use matching::Matcher;
use residuals::Residuals;
use schedule::Schedule;
use update::Updater;

/// Tuned. A component whose mean model error is still higher after the trial was not drawn by a
/// pen. With less, rough handwriting loses its corners. With more, lines chase the bulges of blobs.
const MOST_MODEL_ERROR: f64 = 0.025;

/// Tuned. In such a component, a vertex with a higher error keeps to the skeleton. With less, good
/// strokes beside a blot are lost. With more, more attempts are needed.
const MOST_ERROR_AT_A_VERTEX: f64 = 0.2;

/// Tuned, in square pixels: the roughness that is assumed until it has been measured. With less,
/// the first iteration follows noise. With more, it rounds small curves off.
const FIRST_ROUGHNESS: f64 = 0.08;

/// Tuned. Stubs are judged from this iteration on, once junctions have found their places.
const FIRST_STUB_CHECK: usize = 4;

/// What one attempt came to.
pub enum Refined {
    Strokes(Vec<Stroke>),
    /// The trial has failed at these vertices.
    Unexplained(Vec<Vertex>),
}

/// Refines one component after another, and keeps its buffers between them.
#[derive(Default)]
pub struct Refiner {
    matcher: Matcher,
    residuals: Residuals,
    updater: Updater,
    spare: Vec<Vertex>,
}

impl Refiner {
    /// Fits a component's strokes to its outline, which is given in the pen's plane. On trial, it
    /// gives up early if much of the outline is not explained.
    pub fn refine(
        &mut self,
        sketch: Sketch,
        outline: &[OutlinePoint],
        shape: &Bitmap,
        pen: Pen,
        is_trial: bool,
        cancel: &Cancel,
    ) -> Result<Refined, Error> {
        let mut sketch = in_the_pens_plane(sketch, pen);
        if let ([only], []) = (&mut sketch.strokes[..], &sketch.junctions[..])
            && pen != Pen::ROUND
        {
            capsule::restart_if_short(only, outline, Ink { shape, pen });
        }
        let mut iteration = Iteration {
            ink: Ink { shape, pen },
            number: 0,
            temperature: 1.0,
            roughness: FIRST_ROUGHNESS,
        };
        let schedule = Schedule::for_strokes(&sketch.strokes);
        while iteration.number < schedule.iterations {
            cancel.check()?;
            self.iterate(&mut sketch, outline, &mut iteration, &schedule);
            if is_trial && iteration.number == schedule.trial {
                let mut unexplained = self.unexplained(&sketch.strokes, &iteration);
                unexplained.append(&mut sketch.trunk_forks);
                if !unexplained.is_empty() {
                    return Ok(Refined::Unexplained(unexplained));
                }
            }
        }
        for stroke in &mut sketch.strokes {
            junctions::attach(stroke, &sketch.junctions, iteration.ink);
            stroke.scatter = iteration.roughness.sqrt();
            stroke.resample(&mut self.spare);
            stroke.start_at(|vertex| vertex.junction.is_some());
            pen.stroke_to_image(stroke);
        }
        Ok(Refined::Strokes(sketch.strokes))
    }

    /// The vertices whose outline the pen does not explain, with their anchors in the image.
    fn unexplained(&self, strokes: &[Stroke], iteration: &Iteration<'_>) -> Vec<Vertex> {
        let mut unexplained = Vec::new();
        if self.residuals.model_error(iteration) <= MOST_MODEL_ERROR {
            return unexplained;
        }
        for (index, stroke) in strokes.iter().enumerate() {
            for (vertex, residuals) in
                stroke.vertices.iter().zip(self.residuals.of_stroke(index).vertices)
            {
                if residuals.model_error(iteration) > MOST_ERROR_AT_A_VERTEX {
                    unexplained.push(Vertex {
                        anchor: iteration.ink.pen.to_image(vertex.anchor),
                        ..*vertex
                    });
                }
            }
        }
        unexplained
    }

    /// How badly the strokes of the last call explain their outline.
    pub fn loss(&self) -> f64 {
        self.residuals.loss
    }

    fn iterate(
        &mut self,
        sketch: &mut Sketch,
        outline: &[OutlinePoint],
        iteration: &mut Iteration<'_>,
        schedule: &Schedule,
    ) {
        if iteration.number <= schedule.last_reshaping {
            self.reshape(sketch, iteration, schedule);
        }
        let Sketch { strokes, junctions, .. } = sketch;
        for stroke in strokes.iter_mut() {
            stroke.find_tangents();
        }
        self.residuals.gather(strokes, &mut self.matcher, outline, iteration);
        if iteration.number > 0 {
            iteration.roughness = self.residuals.roughness();
        }
        for (index, stroke) in strokes.iter_mut().enumerate() {
            self.updater.update(stroke, self.residuals.of_stroke(index), junctions, iteration);
        }
        junctions::update(junctions, strokes, iteration.ink);
        iteration.number += 1;
        iteration.temperature *= schedule.cooling;
    }

    /// Lets vertices, corners and stubs come and go.
    fn reshape(&mut self, sketch: &mut Sketch, iteration: &Iteration<'_>, schedule: &Schedule) {
        let Sketch { strokes, junctions, keep_all, .. } = sketch;
        self.matcher.number(strokes);
        for stroke in strokes.iter_mut() {
            stroke.resample(&mut self.spare);
        }
        if !junctions.is_empty()
            && !*keep_all
            && iteration.number >= schedule.last_reshaping.min(FIRST_STUB_CHECK)
        {
            stubs::remove(strokes, junctions);
        }
        for stroke in strokes.iter_mut() {
            // The skeleton cuts every corner, so none can be seen before the first iteration.
            if iteration.number > 0 {
                corners::update(stroke);
            }
            corners::clear_ends(stroke);
            stroke.start_at(|vertex| vertex.is_corner);
        }
        if iteration.number == 0 || !schedule.is_thin {
            self.matcher.forget();
        } else {
            self.matcher.follow(strokes);
        }
    }
}

fn in_the_pens_plane(mut sketch: Sketch, pen: Pen) -> Sketch {
    for stroke in &mut sketch.strokes {
        pen.stroke_to_plane(stroke);
    }
    for junction in &mut sketch.junctions {
        junction.at = pen.to_plane(junction.at);
        junction.anchor = junction.at;
    }
    sketch
}
