//! The pen's shape. A broad nib, or a round pen seen through oblong pixels, is an ellipse.
//!
//! Strokes are refined in the *pen's plane*: the image, stretched so that the pen is round.

use std::ops::Range;

use super::normal_equations::NormalEquations;
use super::stroke::Stroke;
use crate::Bitmap;
use crate::geometry::{PixelShape, Point};
use crate::lines::flat::graph::Branch;

/// Tuned: at most so many widths are measured. More only cost time. Too few say nothing of a nib.
const MOST_SAMPLES: usize = 1000;
const FEWEST_SAMPLES: usize = 8;

/// Tuned, in pixels. A stroke's direction is taken between the points this far before and after.
/// With less the grid's steps show, and with more a curve's direction is wrong.
const REACH: usize = 5;

/// Tuned, in pixels. No pen's radius is larger, so a search for the outline stops here.
const LARGEST_RADIUS: f64 = 64.0;

/// Tuned. In each of two passes, a sample is dropped if its squared width is this many times the
/// model's. Less would drop the broad side of a nib, and more would keep the places where strokes merge.
const OUTLIER_RATIOS: [f64; 2] = [1.6, 1.4];

/// Tuned: the contrasts that a nib may have. A lower one is noise, and a higher one is a hairline.
const NIB_CONTRASTS: Range<f64> = 0.25..0.95;

/// Pixels whose sides differ by under 2% count as square. Beyond a ratio of 14 the pen is no use.
const PIXEL_CONTRASTS: Range<f64> = 0.02..0.99;

/// Tuned: the share of the widths' variance that a nib may leave unexplained. With more, swelling
/// strokes pass for a nib's. With less, a rough nib is missed.
const MOST_UNEXPLAINED: f64 = 0.5;

/// Tuned. The prior that the pen is round weighs as much as one sample in this many. A stronger
/// prior flattens true nibs, and a weaker one invents a nib where all strokes are parallel.
const SAMPLES_FOR_THE_PRIOR: f64 = 400.0;

/// Tuned. If the samples' doubled angles lie this near to one line, strokes run in two directions
/// only. With less, the grid's noise passes for a third. With more, so do true third directions.
const TWO_DIRECTIONS: f64 = 0.1;

/// Tuned. Any two widths fit some nib, so the ends and corners must then lower the loss this far.
/// With more, a frame of unequal walls gets a nib. With less, a nib's straight letters lose theirs.
const MOST_LOSS_IN_TWO_DIRECTIONS: f64 = 0.65;

/// An ellipse of area π, as the symmetric matrix that maps the unit circle onto it.
#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    xx: f64,
    xy: f64,
    yy: f64,
}

/// One measurement across a stroke.
struct Sample {
    squared_width: f64,
    /// The cosine and sine of twice the angle of the line across the stroke.
    angle: Point,
}

/// An oval pen that may have drawn a shape.
pub struct Nib {
    pub pen: Pen,
    /// It is believed if its loss is under this share of a round pen's.
    pub most_loss: f64,
}

impl Nib {
    /// Estimates a nib, if the strokes' directions account for most changes in their width.
    pub fn suggested_by(shape: &Bitmap, branches: &[Branch<'_>]) -> Option<Self> {
        let mut samples = samples(shape, branches);
        // Where strokes merge they are wider than any pen, so the widest tenth is dropped.
        samples.sort_by(|a, b| a.squared_width.total_cmp(&b.squared_width));
        samples.truncate(samples.len() - samples.len() / 10);
        let mut model = WidthModel::of(&samples);
        for ratio in OUTLIER_RATIOS {
            samples.retain(|sample| sample.squared_width < ratio * model.at(sample.angle));
            model = WidthModel::of(&samples);
        }
        if samples.len() < FEWEST_SAMPLES
            || !NIB_CONTRASTS.contains(&model.contrast())
            || model.unexplained(&samples) > MOST_UNEXPLAINED
        {
            return None;
        }
        let most_loss =
            if has_two_directions(&samples) { MOST_LOSS_IN_TWO_DIRECTIONS } else { 1.0 };
        Some(Self { pen: Pen::of(&model), most_loss })
    }
}

fn has_two_directions(samples: &[Sample]) -> bool {
    let count = samples.len() as f64;
    let angles = || samples.iter().map(|sample| sample.angle);
    let axis = Point::principal_axis(angles().map(|angle| angle - samples[0].angle));
    let mean = angles().sum::<Point>() / count;
    angles().map(|angle| axis.cross(angle - mean).abs()).sum::<f64>() < TWO_DIRECTIONS * count
}

impl Pen {
    pub const ROUND: Self = Self { xx: 1.0, xy: 0.0, yy: 1.0 };

    /// The pen that is round on the paper or on the ground, as it looks in pixels of this shape.
    pub fn seen_through(PixelShape { across, down }: PixelShape) -> Self {
        let (xx, yy) = (across.dot(across), down.dot(down));
        let amplitude = Point::new((yy - xx) / 2.0, -across.dot(down));
        let model = WidthModel { mean: xx.midpoint(yy), amplitude };
        if PIXEL_CONTRASTS.contains(&model.contrast()) { Self::of(&model) } else { Self::ROUND }
    }

    /// Takes the square root of the model's quadratic form, and scales it to determinant 1.
    fn of(model: &WidthModel) -> Self {
        let root = (1.0 - model.contrast() * model.contrast()).sqrt();
        let amplitude = model.amplitude / model.mean;
        let scale = (root * (2.0 + 2.0 * root)).sqrt();
        Self {
            xx: (1.0 + root + amplitude.x) / scale,
            xy: amplitude.y / scale,
            yy: (1.0 + root - amplitude.x) / scale,
        }
    }

    /// Maps a point from the pen's plane to the image.
    #[inline]
    pub fn to_image(self, p: Point) -> Point {
        Point::new(self.xx * p.x + self.xy * p.y, self.xy * p.x + self.yy * p.y)
    }

    /// Maps a point from the image to the pen's plane.
    #[inline]
    pub fn to_plane(self, p: Point) -> Point {
        Point::new(self.yy * p.x - self.xy * p.y, self.xx * p.y - self.xy * p.x)
    }

    /// Moves a sketched stroke into the pen's plane, and anchors it there.
    pub fn stroke_to_plane(self, stroke: &mut Stroke) {
        stroke.find_tangents();
        if self != Self::ROUND {
            for vertex in &mut stroke.vertices {
                vertex.at = self.to_plane(vertex.at);
                vertex.radius /= self.widening(vertex.tangent);
            }
            stroke.find_tangents();
        }
        for vertex in &mut stroke.vertices {
            vertex.anchor = vertex.at;
        }
    }

    /// Moves a refined stroke back into the image.
    pub fn stroke_to_image(self, stroke: &mut Stroke) {
        for vertex in &mut stroke.vertices {
            vertex.at = self.to_image(vertex.at);
            vertex.anchor = self.to_image(vertex.anchor);
        }
        stroke.find_tangents();
        if self != Self::ROUND {
            for vertex in &mut stroke.vertices {
                vertex.radius *= self.widening(vertex.tangent);
            }
        }
    }

    /// About how many times longer than wide the pen is. It is 1 for a round pen, and never too low.
    pub fn elongation(self) -> f64 {
        let longer_axis = self.xx.max(self.yy) + self.xy.abs();
        longer_axis * longer_axis
    }

    /// How many times wider a stroke is in the image, if it has this tangent there.
    fn widening(self, tangent: Point) -> f64 {
        if tangent == Point::default() { 1.0 } else { self.to_image(tangent.turned()).length() }
    }
}

fn samples(shape: &Bitmap, branches: &[Branch<'_>]) -> Vec<Sample> {
    let points = super::points_in(branches);
    let windows = branches.iter().flat_map(|branch| branch.points.windows(2 * REACH + 1));
    let sample = |window: &[Point]| {
        let across = (window[2 * REACH] - window[0]).unit().turned();
        let width_at = |&at: &Point| {
            shape.reach(at, across, LARGEST_RADIUS) + shape.reach(at, -across, LARGEST_RADIUS)
        };
        let middle = &window[REACH - 2..=REACH + 2];
        let width = middle.iter().map(width_at).sum::<f64>() / middle.len() as f64;
        let angle =
            Point::new(across.x * across.x - across.y * across.y, 2.0 * across.x * across.y);
        Sample { squared_width: width * width, angle }
    };
    windows.step_by((points / MOST_SAMPLES).max(3)).map(sample).collect()
}

/// An ellipse's squared width is a mean plus a sine wave in twice the angle.
struct WidthModel {
    mean: f64,
    /// The wave's factors for the cosine and for the sine.
    amplitude: Point,
}

impl WidthModel {
    /// Fits the model by ridge regression. What the samples' directions leave open stays round.
    fn of(samples: &[Sample]) -> Self {
        let count = samples.len().max(1) as f64;
        let mean_angle = samples.iter().map(|sample| sample.angle).sum::<Point>() / count;
        let mean = samples.iter().map(|sample| sample.squared_width).sum::<f64>() / count;
        let mut equations = NormalEquations::default();
        for sample in samples {
            equations.add(sample.angle - mean_angle, sample.squared_width - mean, 1.0);
        }
        let amplitude = equations.solve(count / SAMPLES_FOR_THE_PRIOR);
        Self { mean: mean - amplitude.dot(mean_angle), amplitude }
    }

    /// How oblong the ellipse is, from 0 for a circle to 1 for a line.
    fn contrast(&self) -> f64 {
        self.amplitude.length() / self.mean
    }

    /// The squared width at a doubled angle.
    fn at(&self, angle: Point) -> f64 {
        self.mean + self.amplitude.dot(angle)
    }

    /// The share of the samples' variance that the model does not explain, which is 1 - R².
    fn unexplained(&self, samples: &[Sample]) -> f64 {
        let mean =
            samples.iter().map(|sample| sample.squared_width).sum::<f64>() / samples.len() as f64;
        let squares = |expected: &dyn Fn(&Sample) -> f64| {
            let residuals = samples.iter().map(|sample| sample.squared_width - expected(sample));
            residuals.map(|residual| residual * residual).sum::<f64>()
        };
        squares(&|sample| self.at(sample.angle)) / squares(&|_| mean)
    }
}
