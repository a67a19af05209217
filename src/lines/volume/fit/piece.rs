//! The tube between two balls, and what a point of the surface says of it.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8};

use super::model::Model;
use super::surface::{Faces, LANES};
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

    /// `slope` is how fast the point's `height` falls as each unknown of the tube grows there.
    #[inline(always)]
    fn add_a_point<S: Simd>(
        &mut self,
        simd: S,
        slope: [f32; 4],
        along: f32,
        weight: f32,
        height: f32,
    ) {
        let vector = f32x4::load_array_ref(simd, &slope);
        let [first, second] = [vector * (weight * (1.0 - along)), vector * (weight * along)];
        let [both_first, mixed, both_second] = &mut self.blocks;
        for (row, part) in slope.into_iter().enumerate() {
            accumulate(simd, &mut both_first[row], first * (part * (1.0 - along)));
            accumulate(simd, &mut mixed[row], first * (part * along));
            accumulate(simd, &mut both_second[row], second * (part * along));
        }
        accumulate(simd, &mut self.pulls[0], first * height);
        accumulate(simd, &mut self.pulls[1], second * height);
        self.points += 1.0;
        self.distances += height.abs();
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

    #[inline(always)]
    fn locate<S: Simd>(&self, [x, y, z]: [f32x8<S>; 3]) -> Location<S> {
        let offset = [x - self.start[0], y - self.start[1], z - self.start[2]];
        let [px, py, pz] = self.projector;
        let on_the_axis = offset[0] * px + offset[1] * py + offset[2] * pz;
        let on_the_axis = on_the_axis.max(self.span[0]).min(self.span[1]);
        let [dx, dy, dz] = self.step;
        let [x, y, z] = [
            offset[0] - on_the_axis * dx,
            offset[1] - on_the_axis * dy,
            offset[2] - on_the_axis * dz,
        ];
        let along = on_the_axis.max(0.0).min(1.0);
        Location {
            along,
            away: [x, y, z],
            distance: (x * x + y * y + z * z).sqrt(),
            radius: along * self.widening + self.radius,
        }
    }

    /// How far each of some points lies outside the tube. It is negative inside.
    #[inline(always)]
    pub fn heights_of<S: Simd>(&self, points: [f32x8<S>; 3]) -> f32x8<S> {
        let Location { distance, radius, .. } = self.locate(points);
        distance - radius
    }

    /// Adds the first `count` of some faces to the sums, one after another.
    #[inline(always)]
    pub fn add<S: Simd>(&self, simd: S, faces: &Faces<S>, count: usize, sums: &mut Sums) {
        let Location { along, away, distance, radius } = self.locate(faces.midpoints);
        let one = f32x8::splat(simd, 1.0);
        let height = distance - radius;
        let scale = one / distance.max(1e-6);
        let slope = [away[0] * scale, away[1] * scale, away[2] * scale];
        let facing = faces.pick(slope);
        let variance = faces.variances * facing * facing;
        // This is Geman and McClure's weight, by which outliers count little.
        let tolerance = f32x8::splat(simd, self.squared_tolerance);
        let trust = tolerance / (tolerance + height * height);
        // Far points count less by this much, so that a flat tube gets the radius of its area.
        let width = radius * 2.0;
        let nearness = width / (width + height);
        // On a ball, the faces cover two thirds of their area on average.
        let cover = (facing.abs() * 1.5 * nearness - 1.0) * self.folding + 1.0;
        let weight = trust * trust * cover / (variance + LEAST_VARIANCE);
        for lane in 0..count.min(LANES) {
            let slope = [slope[0][lane], slope[1][lane], slope[2][lane], 1.0];
            sums.add_a_point(simd, slope, along[lane], weight[lane], height[lane]);
            sums.variances += variance[lane];
        }
    }
}

/// Where some points lie beside a piece.
struct Location<S: Simd> {
    /// How far along the piece, from 0 to 1.
    along: f32x8<S>,
    /// The way from the axis there, and its length.
    away: [f32x8<S>; 3],
    distance: f32x8<S>,
    /// The tube's radius there.
    radius: f32x8<S>,
}

#[inline(always)]
pub fn accumulate<S: Simd>(simd: S, sums: &mut [f32; 4], terms: f32x4<S>) {
    (f32x4::load_array_ref(simd, sums) + terms).store_array(sums);
}
