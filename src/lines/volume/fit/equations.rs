//! One Gauss-Newton step for all balls together, solved by conjugate gradients.
//!
//! Three things are weighed: the distance of the surface from the tubes, the smoothness of their
//! lines and radii, and the distance of each ball from its anchor. The last matters only where
//! the shape is no round tube.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x4};

use super::model::Model;
use super::piece::{Sums, accumulate};
use super::weights::{self, Weights};
use crate::geometry::Point3;
use crate::lines::shared::network::Ball;
use crate::{Cancel, Error, vectorised};

/// The change of a ball's x, y, z and radius.
type Change = [f32; 4];

const RADIUS: usize = 3;

/// Tuned: the steps of conjugate gradients. With fewer, junctions stop short. More gain nothing.
const STEPS: usize = 25;

/// The most that a ball moves or grows in one round, since the matches hold only for a small step.
const LONGEST_STEP: f64 = 1.5;

/// Tuned: this share of the mean bend round a ball is not resisted. With less, smoothing cuts
/// curves. With more, lines follow the slow waves of a rough surface.
const FREE_BEND: f64 = 0.35;

/// That mean takes in this many balls on either side.
const BEND_REACH: usize = 3;

struct Equations<'a> {
    model: &'a Model,
    sums: &'a [Sums],
    weights: Vec<Weights>,
    /// Each three balls that follow one another.
    bends: Vec<[u32; 3]>,
    /// The ends of chains that have the centre of an earlier ball, each with that ball.
    followers: Vec<(usize, usize)>,
}

/// Moves the balls by one step. Without `holds_lumps`, every shape counts as a tube.
pub fn improve(
    model: &mut Model,
    sums: &[Sums],
    holds_lumps: bool,
    cancel: &Cancel,
) -> Result<(), Error> {
    let changes = Equations::new(model, sums, weights::of(model, holds_lumps)).solve(cancel)?;
    for (ball, change) in model.balls.iter_mut().zip(changes) {
        let [x, y, z, radius] = change.map(f64::from);
        let step = Point3([x, y, z]);
        ball.centre = ball.centre + step * (LONGEST_STEP / step.length()).min(1.0);
        ball.radius += radius.clamp(-LONGEST_STEP, LONGEST_STEP);
    }
    Ok(())
}

impl<'a> Equations<'a> {
    fn new(model: &'a Model, sums: &'a [Sums], weights: Vec<Weights>) -> Self {
        let mut bends = Vec::new();
        let mut followers = Vec::new();
        for chain in &model.chains {
            let first = chain.balls.start as u32;
            let last = chain.balls.end as u32 - 1;
            bends.extend((first + 1..last).map(|middle| [middle - 1, middle, middle + 1]));
            bends.extend(chain.is_ring.then_some([last - 1, first, first + 1]));
            let ends =
                [first, last].map(|ball| (ball as usize, model.centre_of[ball as usize] as usize));
            followers.extend(ends.into_iter().filter(|(ball, leader)| ball != leader));
        }
        Self { model, sums, weights, bends, followers }
    }

    /// Takes from `forces` the share of bending that a line has in common with its surroundings.
    fn free_the_curves(&self, forces: &mut [Change]) {
        for chain in &self.model.chains {
            let inner = chain.balls.start + 1..chain.balls.end - 1;
            for middle in inner.clone() {
                let near = middle.saturating_sub(BEND_REACH).max(inner.start)
                    ..inner.end.min(middle + BEND_REACH + 1);
                let weight = |ball: usize| (BEND_REACH + 1 - ball.abs_diff(middle)) as f64;
                let sum: Point3 =
                    near.clone().map(|ball| self.model.bend_at(ball) * weight(ball)).sum();
                let [x, y, z] =
                    (sum * (FREE_BEND / near.map(weight).sum::<f64>())).0.map(|part| part as f32);
                for (ball, factor) in [(middle - 1, -1.0), (middle, 2.0), (middle + 1, -1.0)] {
                    add_to(
                        &mut forces[ball],
                        [x, y, z, 0.0],
                        factor * self.weights[middle].bending,
                    );
                }
            }
        }
    }

    /// Adds to `forces` what the smoothness terms make of `values`.
    fn add_smoothness(&self, values: &[Change], forces: &mut [Change]) {
        for bend in &self.bends {
            let [a, b, c] = bend.map(|ball| ball as usize);
            let weight = self.weights[b].bending;
            let force: Change = std::array::from_fn(|i| {
                weight * ((values[a][i] - values[b][i]) + (values[c][i] - values[b][i]))
            });
            for (ball, factor) in [(a, 1.0), (b, -2.0), (c, 1.0)] {
                add_to(&mut forces[ball], force, factor);
            }
        }
        for first in self.model.pieces() {
            let force =
                self.weights[first].widening * (values[first][RADIUS] - values[first + 1][RADIUS]);
            forces[first][RADIUS] += force;
            forces[first + 1][RADIUS] -= force;
        }
    }

    /// The right-hand side: the pull on each ball before the step.
    fn pulls(&self) -> Vec<Change> {
        let values = |balls: &[Ball]| {
            Vec::from_iter(balls.iter().map(|ball| {
                let [x, y, z] = ball.centre.0;
                [x, y, z, ball.radius].map(|value| value as f32)
            }))
        };
        let (now, anchors) = (values(&self.model.balls), values(&self.model.anchors));
        let mut pulls = vec![Change::default(); now.len()];
        self.add_smoothness(&now, &mut pulls);
        self.free_the_curves(&mut pulls);
        for (index, pull) in pulls.iter_mut().enumerate() {
            *pull = std::array::from_fn(|i| {
                self.weights[index].anchor * (anchors[index][i] - now[index][i]) - pull[i]
            });
        }
        for first in self.model.pieces() {
            for side in 0..2 {
                add_to(&mut pulls[first + side], self.sums[first].pulls[side], 1.0);
            }
        }
        self.gather(&mut pulls);
        pulls
    }

    /// Replaces `forces` with the matrix times `changes`.
    fn multiply(&self, changes: &[Change], forces: &mut [Change]) {
        for ((force, change), weights) in forces.iter_mut().zip(changes).zip(&self.weights) {
            *force = change.map(|part| part * (weights.anchor + weights.damping));
        }
        self.add_smoothness(changes, forces);
        vectorised!(Level::new(), simd => self.add_surface(simd, changes, forces));
        self.gather(forces);
    }

    /// Adds to `forces` what the points of the surface make of `changes`.
    #[inline(always)]
    fn add_surface<S: Simd>(&self, simd: S, changes: &[Change], forces: &mut [Change]) {
        for chain in &self.model.chains {
            for first in chain.balls.start..chain.balls.end - 1 {
                let blocks = &self.sums[first].blocks;
                for side in 0..2 {
                    let own = product(simd, &blocks[side], changes[first]);
                    let next = product(simd, &blocks[side + 1], changes[first + 1]);
                    accumulate(simd, &mut forces[first + side], own + next);
                }
            }
        }
    }

    fn diagonal(&self) -> Vec<Change> {
        let mut diagonal = Vec::from_iter(
            self.weights.iter().map(|weights| [weights.anchor + weights.damping; 4]),
        );
        for bend in &self.bends {
            for (&ball, factor) in bend.iter().zip([1.0, 4.0, 1.0]) {
                add_to(
                    &mut diagonal[ball as usize],
                    [1.0; 4],
                    factor * self.weights[bend[1] as usize].bending,
                );
            }
        }
        for first in self.model.pieces() {
            for side in 0..2 {
                let block = &self.sums[first].blocks[2 * side];
                add_to(&mut diagonal[first + side], std::array::from_fn(|i| block[i][i]), 1.0);
                diagonal[first + side][RADIUS] += self.weights[first].widening;
            }
        }
        self.gather(&mut diagonal);
        self.share(&mut diagonal);
        diagonal
    }

    /// Moves the forces on each shared centre to the first ball that has it.
    fn gather(&self, forces: &mut [Change]) {
        for &(ball, leader) in &self.followers {
            let [x, y, z, radius] = forces[ball];
            forces[ball] = [0.0, 0.0, 0.0, radius];
            add_to(&mut forces[leader], [x, y, z, 0.0], 1.0);
        }
    }

    /// Copies the change of each shared centre to the other balls that have it.
    fn share(&self, changes: &mut [Change]) {
        for &(ball, leader) in &self.followers {
            let [x, y, z, _] = changes[leader];
            changes[ball] = [x, y, z, changes[ball][RADIUS]];
        }
    }

    fn solve(&self, cancel: &Cancel) -> Result<Vec<Change>, Error> {
        let inverse =
            Vec::from_iter(self.diagonal().into_iter().map(|entries| entries.map(f32::recip)));
        let mut residuals = self.pulls();
        let mut changes = vec![Change::default(); residuals.len()];
        let mut direction = changes.clone();
        let mut forces = changes.clone();
        let mut scaled = changes.clone();
        let mut before = f64::INFINITY;
        for _ in 0..STEPS {
            cancel.check()?;
            for ((scaled, residual), inverse) in scaled.iter_mut().zip(&residuals).zip(&inverse) {
                *scaled = std::array::from_fn(|i| residual[i] * inverse[i]);
            }
            let size = dot(&scaled, &residuals);
            if size < 1e-12 {
                break;
            }
            for (direction, &scaled) in direction.iter_mut().zip(&scaled) {
                let old = std::mem::replace(direction, scaled);
                add_to(direction, old, (size / before) as f32);
            }
            before = size;
            self.share(&mut direction);
            self.multiply(&direction, &mut forces);
            let step = (size / dot(&direction, &forces)) as f32;
            for index in 0..changes.len() {
                add_to(&mut changes[index], direction[index], step);
                add_to(&mut residuals[index], forces[index], -step);
            }
        }
        Ok(changes)
    }
}

/// Adds `factor` times four numbers to four sums.
#[inline(always)]
fn add_to(sums: &mut [f32; 4], [a, b, c, d]: [f32; 4], factor: f32) {
    *sums =
        [sums[0] + factor * a, sums[1] + factor * b, sums[2] + factor * c, sums[3] + factor * d];
}

fn dot(a: &[Change], b: &[Change]) -> f64 {
    let sums = a.iter().zip(b).fold([0.0; 4], |sums: [f64; 4], (a, b)| {
        std::array::from_fn(|i| sums[i] + f64::from(a[i] * b[i]))
    });
    sums.iter().sum()
}

/// A symmetric block times a change.
#[inline(always)]
fn product<S: Simd>(simd: S, [a, b, c, d]: &[Change; 4], change: Change) -> f32x4<S> {
    (f32x4::load_array_ref(simd, a) * change[0] + f32x4::load_array_ref(simd, b) * change[1])
        + (f32x4::load_array_ref(simd, c) * change[2] + f32x4::load_array_ref(simd, d) * change[3])
}
