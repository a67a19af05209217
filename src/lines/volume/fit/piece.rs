//! The tube between two balls, and what a point of the surface says of it.

use fearless_simd::f32x4;
use fearless_simd::prelude::*;

use super::model::Model;
use crate::geometry::Point3;

/// Tuned: the variance of a point on a smooth surface, beside that from the grid. With less, a few
/// points decide all. With more, the faces of thick slices count too much.
const LEAST_VARIANCE: f32 = 0.01;

/// Tuned: the distance from the tube at which a point has a quarter of its weight, on a smooth
/// surface and for each unit by which the surface is off. Less ignores a rough surface, and more
/// lets side branches pull.
const TOLERANCE: [f64; 2] = [1.2, 7.0];

/// Tuned, in radii: the most that a tube's own surface is taken to be off. With more, a thin tube
/// swells to explain the body that it leaves. With less, the rims of a flat tube are ignored.
const MOST_DEVIATION: f64 = 0.25;

/// Tuned: from this roughness on, each face counts by the area that it covers of the tube. Else the
/// many faces in the folds of a surface would count too much. A smooth surface has no folds.
const FOLDED: f64 = 0.15;

/// What the points of one piece add to the normal equations. The unknowns of each of its two balls
/// are x, y, z and the radius.
#[derive(Clone, Default)]
pub struct Sums {
    /// The blocks for the first ball with itself, for both balls, and for the second with itself.
    pub blocks: [[[f32; 4]; 4]; 3],
    pub pulls: [[f32; 4]; 2],
    pub points: f32,
    /// The sum of the points' distances from the tube, and of the variances that the grid gives them.
    pub distances: f32,
    pub variances: f32,
}

impl Sums {
    pub fn add(&mut self, other: &Self) {
        let ours = self.blocks.as_flattened_mut().iter_mut().chain(&mut self.pulls);
        let theirs = other.blocks.as_flattened().iter().chain(&other.pulls);
        for (ours, theirs) in ours.zip(theirs) {
            *ours = std::array::from_fn(|i| ours[i] + theirs[i]);
        }
        self.points += other.points;
        self.distances += other.distances;
        self.variances += other.variances;
    }
}

pub struct Piece {
    start: [f32; 3],
    step: [f32; 3],
    /// `step` over its squared length.
    projector: [f32; 3],
    /// How far along the piece its axis runs: from 0 to 1, or on without end beyond a cut.
    span: [f32; 2],
    radius: f32,
    widening: f32,
    squared_tolerance: f32,
    /// From 0 for a smooth surface to 1 for a folded one.
    folding: f32,
}

impl Piece {
    #[inline]
    pub fn new(model: &Model, first: usize) -> Self {
        let [a, b] = [model.balls[first], model.balls[first + 1]];
        let narrow = |point: Point3| point.0.map(|at| at as f32);
        let step = b.centre - a.centre;
        let roughness = model.roughness[first];
        let deviation = roughness.sqrt().min(MOST_DEVIATION * a.radius);
        let beyond = |ball: usize| if model.is_cut[ball] { f32::INFINITY } else { 0.0 };
        Self {
            start: narrow(a.centre),
            step: narrow(step),
            projector: narrow(step / step.dot(step).max(1e-9)),
            span: [-beyond(first), 1.0 + beyond(first + 1)],
            radius: a.radius as f32,
            widening: (b.radius - a.radius) as f32,
            squared_tolerance: (TOLERANCE[0] + TOLERANCE[1] * deviation).powi(2) as f32,
            folding: (roughness / FOLDED).min(1.0) as f32,
        }
    }

    /// How far along the piece a point lies, from 0 to 1, and the way to it from the axis there.
    #[inline(always)]
    fn locate(&self, [x, y, z]: [f32; 3]) -> (f32, [f32; 3]) {
        let offset = [x - self.start[0], y - self.start[1], z - self.start[2]];
        let along = dot(offset, self.projector);
        // `clamp` would check its bounds for each point, which keeps the loop from using vectors.
        let along = if along < self.span[0] { self.span[0] } else { along };
        let along = if along > self.span[1] { self.span[1] } else { along };
        let [dx, dy, dz] = self.step;
        let away = [offset[0] - along * dx, offset[1] - along * dy, offset[2] - along * dz];
        (along.clamp(0.0, 1.0), away)
    }

    /// How far a point lies outside the tube. It is negative inside.
    #[inline(always)]
    pub fn height_of(&self, point: [f32; 3]) -> f32 {
        let (along, away) = self.locate(point);
        dot(away, away).sqrt() - (self.radius + along * self.widening)
    }

    /// Adds a point whose face is at right angles to `axis`, along which it has this `variance`.
    #[inline(always)]
    pub fn add<S: Simd>(
        &self,
        simd: S,
        point: [f32; 3],
        axis: usize,
        variance: f32,
        sums: &mut Sums,
    ) {
        let (along, away) = self.locate(point);
        let height = self.height_of(point);
        let scale = 1.0 / dot(away, away).sqrt().max(1e-6);
        let slope = [away[0] * scale, away[1] * scale, away[2] * scale, 1.0];
        let variance = variance * slope[axis] * slope[axis];
        // This is Geman and McClure's weight, by which outliers count little.
        let trust = self.squared_tolerance / (self.squared_tolerance + height * height);
        // Far points count less by this much, so that a flat tube gets the radius of its area.
        let width = 2.0 * (self.radius + along * self.widening);
        let nearness = width / (width + height);
        // On a ball, the faces cover two thirds of their area on average.
        let cover = 1.0 + self.folding * (1.5 * slope[axis].abs() * nearness - 1.0);
        let weight = trust * trust * cover / (LEAST_VARIANCE + variance);
        let vector = f32x4::load_array_ref(simd, &slope);
        let [first, second] = [vector * (weight * (1.0 - along)), vector * (weight * along)];
        let [both_first, mixed, both_second] = &mut sums.blocks;
        for (row, part) in slope.into_iter().enumerate() {
            accumulate(simd, &mut both_first[row], first * (part * (1.0 - along)));
            accumulate(simd, &mut mixed[row], first * (part * along));
            accumulate(simd, &mut both_second[row], second * (part * along));
        }
        accumulate(simd, &mut sums.pulls[0], first * height);
        accumulate(simd, &mut sums.pulls[1], second * height);
        sums.points += 1.0;
        sums.distances += height.abs();
        sums.variances += variance;
    }
}

#[inline(always)]
fn dot(a: [f32; 3], b: [f32; 3]) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub fn accumulate<S: Simd>(simd: S, sums: &mut [f32; 4], terms: f32x4<S>) {
    (f32x4::load_array_ref(simd, sums) + terms).store_array(sums);
}
