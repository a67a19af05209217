//! The pen's shape. A broad nib, or a round one seen through oblong pixels, is an ellipse.

use super::normal_equations::Pull;
use super::stroke::Stroke;
use crate::Bitmap;
use crate::geometry::{PixelShape, Point};
use crate::graph::Branch;

/// The cross-sections to take, at most.
const MOST_SECTIONS: usize = 1000;

/// A stroke's direction is taken between the pixels this far before and after.
const REACH: usize = 5;

/// An ellipse of area π, given by the symmetric matrix that makes it of the unit circle.
#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    xx: f64,
    xy: f64,
    yy: f64,
}

/// A stroke's squared width, and the cosine and sine of twice the angle of the line across it.
struct Section {
    square: f64,
    angle: Point,
}

impl Pen {
    pub const ROUND: Self = Self { xx: 1.0, xy: 0.0, yy: 1.0 };

    /// The nib that would do it, if the strokes' directions account for most changes in their width.
    pub fn suggested_by(shape: &Bitmap, branches: &[Branch<'_>]) -> Option<Self> {
        let mut sections = sections(shape, branches);
        // Where strokes merge they are wider than any pen.
        sections.sort_by(|a, b| a.square.total_cmp(&b.square));
        sections.truncate(sections.len() - sections.len() / 10);
        let mut law = Law::of(&sections);
        for most in [1.6, 1.4] {
            sections.retain(|section| section.square < most * law.square_at(section.angle));
            law = Law::of(&sections);
        }
        if sections.len() < 8
            || !(0.25..0.95).contains(&law.contrast())
            || law.unexplained(&sections) > 0.5
        {
            return None;
        }
        Some(Self::of(&law))
    }

    /// One that is round on the paper, or on the ground.
    pub fn seen_through(PixelShape { across, down }: PixelShape) -> Self {
        let (xx, yy) = (across.dot(across), down.dot(down));
        let law =
            Law { mean: xx.midpoint(yy), swing: Point::new((yy - xx) / 2.0, -across.dot(down)) };
        if (0.02..0.99).contains(&law.contrast()) { Self::of(&law) } else { Self::ROUND }
    }

    /// The square root of the matrix whose quadratic form is the law, scaled to determinant 1.
    fn of(law: &Law) -> Self {
        let root = (1.0 - law.contrast() * law.contrast()).sqrt();
        let (swing, scale) = (law.swing / law.mean, (root * (2.0 + 2.0 * root)).sqrt());
        Self {
            xx: (1.0 + root + swing.x) / scale,
            xy: swing.y / scale,
            yy: (1.0 + root - swing.x) / scale,
        }
    }

    /// From the plane in which this pen is round.
    #[inline]
    pub fn to_image(self, p: Point) -> Point {
        Point::new(self.xx * p.x + self.xy * p.y, self.xy * p.x + self.yy * p.y)
    }

    #[inline]
    pub fn to_round(self, p: Point) -> Point {
        Point::new(self.yy * p.x - self.xy * p.y, self.xx * p.y - self.xy * p.x)
    }

    pub fn make_round(self, stroke: &mut Stroke) {
        stroke.find_directions();
        if self != Self::ROUND {
            for vertex in &mut stroke.vertices {
                (vertex.at, vertex.radius) =
                    (self.to_round(vertex.at), vertex.radius / self.widening(vertex.along));
            }
            stroke.find_directions();
        }
        stroke.vertices.iter_mut().for_each(|vertex| vertex.home = vertex.at);
    }

    /// The reverse of that.
    pub fn restore(self, stroke: &mut Stroke) {
        stroke.vertices.iter_mut().for_each(|vertex| vertex.at = self.to_image(vertex.at));
        stroke.find_directions();
        if self != Self::ROUND {
            stroke
                .vertices
                .iter_mut()
                .for_each(|vertex| vertex.radius *= self.widening(vertex.along));
        }
    }

    /// How much wider a stroke is in the image, if it runs in this direction there.
    fn widening(self, along: Point) -> f64 {
        if along == Point::default() { 1.0 } else { self.to_image(along.turned()).length() }
    }
}

fn sections(shape: &Bitmap, branches: &[Branch<'_>]) -> Vec<Section> {
    let points: usize = branches.iter().map(|branch| branch.points.len()).sum();
    let windows = branches.iter().flat_map(|branch| branch.points.windows(2 * REACH + 1));
    let section = |window: &[Point]| {
        let across = (window[2 * REACH] - window[0]).unit().turned();
        let width_at = |&at: &Point| shape.reach(at, across, 64.0) + shape.reach(at, -across, 64.0);
        let width = window[REACH - 2..=REACH + 2].iter().map(width_at).sum::<f64>() / 5.0;
        let angle =
            Point::new(across.x * across.x - across.y * across.y, 2.0 * across.x * across.y);
        Section { square: width * width, angle }
    };
    windows.step_by((points / MOST_SECTIONS).max(3)).map(section).collect()
}

/// An ellipse's squared width is a mean and a wave in twice the angle.
struct Law {
    mean: f64,
    swing: Point,
}

impl Law {
    /// Least squares. What the directions at hand leave open is taken to be round.
    fn of(sections: &[Section]) -> Self {
        let count = sections.len().max(1) as f64;
        let mean_angle = sections.iter().map(|section| section.angle).sum::<Point>() / count;
        let mean = sections.iter().map(|section| section.square).sum::<f64>() / count;
        let mut pull = Pull::default();
        for section in sections {
            pull.add(section.angle - mean_angle, section.square - mean, 1.0);
        }
        let swing = pull.step(count / 400.0);
        Self { mean: mean - swing.dot(mean_angle), swing }
    }

    /// From 0 for a circle to 1 for a line.
    fn contrast(&self) -> f64 {
        self.swing.length() / self.mean
    }

    fn square_at(&self, angle: Point) -> f64 {
        self.mean + self.swing.dot(angle)
    }

    /// The share of the widths' variance.
    fn unexplained(&self, sections: &[Section]) -> f64 {
        let mean =
            sections.iter().map(|section| section.square).sum::<f64>() / sections.len() as f64;
        let scatter = |about: &dyn Fn(&Section) -> f64| {
            sections.iter().map(|s| (s.square - about(s)) * (s.square - about(s))).sum::<f64>()
        };
        scatter(&|section| self.square_at(section.angle)) / scatter(&|_| mean)
    }
}
