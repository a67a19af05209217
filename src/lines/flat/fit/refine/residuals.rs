//! The outline's residuals, weighted and summed for each vertex.
//!
//! A point's residual is its distance from the nearest line less the radius there. It is positive
//! where the ink reaches further than the pen does.

use std::ops::AddAssign;

use super::cap::Cap;
use super::iteration::{Iteration, TINY};
use super::matching::{Matcher, Projection};
use crate::lines::flat::fit::normal_equations::NormalEquations;
use crate::lines::flat::fit::outline::OutlinePoint;
use crate::lines::flat::fit::stroke::{Span, Stroke};

/// Tuned: how much more the loss counts round ends and corners. Any pen explains a stroke's sides,
/// so with less, two widths pass for a nib. With more, one blot decides.
const FAN_LOSS: f64 = 4.0;

/// Tuned, in pixels: the residual at which a point keeps a quarter of its weight. It grows by so much
/// for each pixel of the roughness's deviation, and at a temperature of 1 by the span. With less, lines
/// that start far off never arrive. With more, blots and serifs pull them aside.
const OUTLIER_SCALE: f64 = 2.0;
const OUTLIER_SCALE_PER_DEVIATION: f64 = 2.5;
const OUTLIER_SCALE_WHEN_HOT: Span = Span { radii: 0.5, pixels: 1.0 };

/// Tuned: the factor on that scale for a negative residual. Ink that no line explains may be a blot,
/// but no pen leaves paper uncovered. With much more, notches push lines aside.
const UNCOVERED_PAPER: f64 = 1.5;

/// Tuned: the cosine between a point's outward step and the way to it from the line. Below this,
/// the point lies on the far side of a gap. Nearer 0, true points of slanted edges are lost.
const FACING_AWAY: f64 = -0.5;

/// Tuned, in square pixels: the variance of a perfect outline, and what a temperature of 1 adds.
/// With less, the points on the grid's steps decide alone. With more, what they show is wasted.
const LEAST_VARIANCE: f64 = 0.03;
const VARIANCE_WHEN_HOT: f64 = 0.1;

/// Derived, in square pixels: about the mean variance that the grid gives a point. Weights are scaled
/// by it, so that a usual point weighs 1.
const USUAL_GRID_VARIANCE: f64 = 0.06;

/// Tuned. Roughness is the variance of the change in residual between vertices this far apart.
/// Nearer ones share their points, and further ones show the stroke's true shape.
const ROUGHNESS_LAG: usize = 3;

/// Tuned. So many smooth pairs of vertices are assumed, since a few points cannot show roughness.
/// With more, short rough strokes count as smooth.
const SMOOTH_PRIOR: f64 = 5.0;

/// Tuned. A vertex needs this weight of points on a side to count, and a squared change counts for
/// at most this many square pixels. Otherwise junctions would pass for roughness.
const LEAST_WEIGHT: f64 = 0.5;
const LARGEST_SQUARED_CHANGE: f64 = 2.0;

/// Tuned, in square pixels: the variance that a smooth outline shows. What is left is multiplied by
/// the gain, since averaging over a vertex's points hides some. Lower values take clean strokes for rough.
const VARIANCE_OF_THE_GRID: f64 = 0.04;
const ROUGHNESS_GAIN: f64 = 1.2;

/// Tuned, in square pixels. Beyond this an outline is not rough, but has a shape of its own.
/// With less, lines follow the roughest outlines.
const ROUGHEST: f64 = 0.35;

/// Tuned, in square pixels and in roughnesses: the squared residual that is still no fault of the pen's
/// model. With less, every junction looks like a blob. With more, lumps pass for strokes.
const ACCEPTED_ERROR: f64 = 0.5;
const ACCEPTED_ERROR_PER_ROUGHNESS: f64 = 2.0;

/// Tuned, in outline points. It keeps the mean residual near 0 at a vertex that has hardly any points.
const NO_ERROR_PRIOR: f64 = 0.1;

/// Tuned, in square pixels and in roughnesses: by how much a mitre must explain a corner better than
/// the pen's disc. With less, round corners drift. With more, mitres pull their corners outwards.
const MITRE_MARGIN: f64 = 0.2;
const MITRE_MARGIN_PER_ROUGHNESS: f64 = 10.0;

/// The sum of some points' weights, and of their weighted residuals.
#[derive(Clone, Copy, Default)]
pub struct WeightedSum {
    pub weight: f64,
    pub residual: f64,
}

impl AddAssign for WeightedSum {
    fn add_assign(&mut self, other: Self) {
        self.weight += other.weight;
        self.residual += other.residual;
    }
}

/// The residuals of the points that belong to one vertex.
#[derive(Clone, Copy, Default)]
pub struct VertexResiduals {
    /// The sums for the segment before the vertex and the one after it, each to the left and the right.
    pub halves: [[WeightedSum; 2]; 2],
    /// The sums to the left and to the right, weighted only against outliers.
    pub sides: [WeightedSum; 2],
    /// The move that is asked for by the points that fan out round an end or a corner.
    fan: NormalEquations,
    /// By how much a mitre explains the fan better than the pen's disc, in square pixels.
    mitre_gain: f64,
}

impl VertexResiduals {
    /// How far the outline is from the pen's on both sides, beyond its noise. It runs from 0 towards 1.
    pub fn model_error(&self, iteration: &Iteration<'_>) -> f64 {
        let [left, right] = self.sides;
        let mean = (left.residual.abs() + right.residual.abs())
            / (left.weight + right.weight + NO_ERROR_PRIOR);
        let excess =
            (mean * mean - ACCEPTED_ERROR - ACCEPTED_ERROR_PER_ROUGHNESS * iteration.roughness)
                .max(0.0);
        excess / (1.0 + excess)
    }
}

/// The residuals of one stroke.
#[derive(Clone, Copy)]
pub struct StrokeResiduals<'a> {
    pub vertices: &'a [VertexResiduals],
    caps: &'a [Cap; 2],
}

impl StrokeResiduals<'_> {
    /// The move that the outline asks of an end or a corner, once its radius has grown by `growth`.
    pub fn fan(
        &self,
        stroke: &Stroke,
        i: usize,
        growth: f64,
        iteration: &Iteration<'_>,
    ) -> NormalEquations {
        let VertexResiduals { mut fan, mut mitre_gain, .. } = self.vertices[i];
        if stroke.is_closed && i == 0 {
            fan += self.vertices[stroke.last()].fan;
            mitre_gain += self.vertices[stroke.last()].mitre_gain;
        } else if stroke.is_end(i)
            && let Some(flat) =
                self.caps[usize::from(i > 0)].flat(stroke.outward(i), iteration.roughness)
        {
            fan = flat;
        }
        // A mitred corner is placed by its two lines alone.
        let is_mitred =
            mitre_gain > MITRE_MARGIN + MITRE_MARGIN_PER_ROUGHNESS * iteration.roughness;
        if is_mitred { NormalEquations::default() } else { fan.shortened(growth) }
    }
}

/// The residuals of all strokes of a component.
#[derive(Default)]
pub struct Residuals {
    vertices: Vec<VertexResiduals>,
    /// Where each stroke's vertices start, and where the last stroke's end.
    starts: Vec<usize>,
    /// The points beyond both ends of each stroke.
    caps: Vec<[Cap; 2]>,
    /// The sum of the squared residuals, each cut off at 1. A point that has no line counts 1.
    pub loss: f64,
}

impl Residuals {
    /// Matches the outline with the strokes, and sums its residuals.
    pub fn gather(
        &mut self,
        strokes: &[Stroke],
        matcher: &mut Matcher,
        outline: &[OutlinePoint],
        iteration: &Iteration<'_>,
    ) {
        self.vertices.clear();
        self.starts.clear();
        self.starts.push(0);
        for stroke in strokes {
            self.vertices
                .resize(self.vertices.len() + stroke.vertices.len(), VertexResiduals::default());
            self.starts.push(self.vertices.len());
        }
        self.caps.clear();
        self.caps.resize(strokes.len(), Default::default());
        self.loss = outline.len() as f64;
        let scale = OUTLIER_SCALE + OUTLIER_SCALE_PER_DEVIATION * iteration.roughness.sqrt();
        matcher.for_each_projection(strokes, outline, |point, projection| {
            self.add(&strokes[projection.stroke], point, projection, iteration, scale)
        });
    }

    pub fn of_stroke(&self, index: usize) -> StrokeResiduals<'_> {
        StrokeResiduals {
            vertices: &self.vertices[self.starts[index]..self.starts[index + 1]],
            caps: &self.caps[index],
        }
    }

    /// Estimates the outline's roughness from how the residuals change along it (a variogram).
    /// Where the pen is only a poor model they are large but alike, which is no reason to smooth.
    pub fn roughness(&self) -> f64 {
        let mut sum = 0.0;
        let mut count = SMOOTH_PRIOR;
        for (here, ahead) in self.vertices.iter().zip(self.vertices.iter().skip(ROUGHNESS_LAG)) {
            for (a, b) in here.sides.iter().zip(&ahead.sides) {
                if a.weight.min(b.weight) > LEAST_WEIGHT {
                    let change =
                        (a.residual * b.weight - b.residual * a.weight) / (a.weight * b.weight);
                    sum += (change * change).min(LARGEST_SQUARED_CHANGE) / 2.0;
                    count += 1.0;
                }
            }
        }
        (ROUGHNESS_GAIN * (sum / count - VARIANCE_OF_THE_GRID)).clamp(0.0, ROUGHEST)
    }

    /// The mean of the vertices' model errors.
    pub fn model_error(&self, iteration: &Iteration<'_>) -> f64 {
        self.vertices.iter().map(|vertex| vertex.model_error(iteration)).sum::<f64>()
            / self.vertices.len() as f64
    }

    /// Weights a point by Geman-McClure, so that outliers count little, and by its precision.
    #[inline]
    fn add(
        &mut self,
        stroke: &Stroke,
        point: &OutlinePoint,
        projection: &Projection,
        iteration: &Iteration<'_>,
        scale: f64,
    ) {
        let &Projection { vertex, share, offset, distance, radius, .. } = projection;
        let direction = offset * (1.0 / distance.max(TINY));
        let residual = distance - radius;
        let facing = direction.dot(point.outward);
        if facing < FACING_AWAY {
            return;
        }
        let loss = (residual * residual).min(1.0);
        self.loss -= 1.0 - loss;
        let scale = (scale + iteration.temperature * OUTLIER_SCALE_WHEN_HOT.at(radius))
            * if residual < 0.0 { UNCOVERED_PAPER } else { 1.0 };
        let cauchy = scale * scale / (scale * scale + residual * residual);
        let robust_weight = cauchy * cauchy;
        // A point is uniformly distributed between its two pixels. So it is most precise where the
        // outline runs from one of those pixels to the other.
        let grid_variance = point.uncertainty * facing * point.uncertainty * facing / 3.0;
        let variance =
            LEAST_VARIANCE + iteration.roughness + VARIANCE_WHEN_HOT * iteration.temperature;
        let weight = robust_weight * (variance + USUAL_GRID_VARIANCE) / (variance + grid_variance);

        let i = projection.nearest_vertex();
        let vertices = &mut self.vertices[self.starts[projection.stroke]..];
        if projection.is_at_a_vertex() && (stroke.is_end(i) || stroke.vertices[i].is_corner) {
            if stroke.is_end(i) {
                self.caps[projection.stroke][usize::from(i > 0)].add(
                    projection,
                    stroke.outward(i),
                    point,
                );
            } else {
                // The lines are taken from further back, where the corner has not bent them.
                let near = |by: isize| stroke.vertices[stroke.step(i, by)].at;
                let aside = |way: isize| {
                    (near(5 * way) - near(2 * way)).unit().cross(point.at - near(2 * way)).abs()
                };
                let from_the_mitre = aside(-1).max(aside(1)) - radius;
                vertices[i].mitre_gain += residual * residual - from_the_mitre * from_the_mitre;
            }
            self.loss += FAN_LOSS * loss;
            return vertices[i].fan.add(direction, residual, weight);
        }
        let segment = stroke.vertices[vertex + 1].at - stroke.vertices[vertex].at;
        let side = usize::from(segment.cross(offset) > 0.0);
        for (end, share) in [1.0 - share, share].into_iter().enumerate() {
            let weighted = |weight: f64| WeightedSum {
                weight: weight * share,
                residual: weight * share * residual,
            };
            vertices[vertex + end].halves[1 - end][side] += weighted(weight);
            vertices[vertex + end].sides[side] += weighted(robust_weight);
        }
    }
}
