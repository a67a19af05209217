//! The equations of one Gauss-Newton step, for one lot of chains.
//!
//! Three things are weighed: the distance of the surface from the tubes, the smoothness of their
//! lines and radii, and the distance of each ball from its anchor. The last matters only where
//! the shape is no round tube.

use std::array::from_fn;
use std::ops::Range;

use fearless_simd::f32x4;
use fearless_simd::prelude::*;

use super::model::{Chain, Model, balls_of};
use super::piece::{Sums, accumulate};
use super::weights::{self, Weights};
use crate::geometry::Point3;
use crate::lines::shared::network::Ball;

/// The change of a ball's x, y, z and radius.
pub type Change = [f32; 4];

pub const RADIUS: usize = 3;

/// Tuned: this share of the mean bend round a ball is not resisted. With less, smoothing cuts
/// curves. With more, lines follow the slow waves of a rough surface.
const FREE_BEND: f64 = 0.35;

/// That mean takes in this many balls on either side.
const BEND_REACH: usize = 3;

/// Balls are counted from the lot's first. Here those at one node do not yet share their centre.
pub struct Equations<'a> {
    model: &'a Model,
    chains: &'a [Chain],
    /// The numbers that the lot's balls have in the model.
    pub balls: Range<usize>,
    sums: &'a [Sums],
    weights: Vec<Weights>,
    /// The first ball of each piece, and each three balls that follow one another.
    pieces: Vec<u32>,
    bends: Vec<[u32; 3]>,
}

impl<'a> Equations<'a> {
    /// Without `holds_lumps`, every shape counts as a tube.
    pub fn new(model: &'a Model, chains: &'a [Chain], sums: &'a [Sums], holds_lumps: bool) -> Self {
        let balls = balls_of(chains);
        let mut weights = Vec::with_capacity(balls.len());
        let mut pieces = Vec::with_capacity(balls.len());
        let mut bends = Vec::with_capacity(balls.len());
        for chain in chains {
            weights.extend(
                chain.balls.clone().map(|ball| weights::at(model, chain, ball, holds_lumps)),
            );
            let first = (chain.balls.start - balls.start) as u32;
            let last = first + chain.balls.len() as u32 - 1;
            pieces.extend(first..last);
            bends.extend((first + 1..last).map(|middle| [middle - 1, middle, middle + 1]));
            bends.extend(chain.is_ring.then_some([last - 1, first, first + 1]));
        }
        Self { model, chains, sums: &sums[balls.clone()], balls, weights, pieces, bends }
    }

    #[inline(always)]
    fn pieces(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().map(|&first| first as usize)
    }

    /// Takes from `forces` the share of bending that a line has in common with its surroundings.
    fn free_the_curves(&self, forces: &mut [Change]) {
        for chain in self.chains {
            let inner = chain.balls.start + 1..chain.balls.end - 1;
            for middle in inner.clone() {
                let near = middle.saturating_sub(BEND_REACH).max(inner.start)
                    ..inner.end.min(middle + BEND_REACH + 1);
                let weight = |ball: usize| (BEND_REACH + 1 - ball.abs_diff(middle)) as f64;
                let sum: Point3 =
                    near.clone().map(|ball| self.model.bend_at(ball) * weight(ball)).sum();
                let [x, y, z] =
                    (sum * (FREE_BEND / near.map(weight).sum::<f64>())).0.map(|part| part as f32);
                let own = middle - self.balls.start;
                for (ball, factor) in [(own - 1, -1.0), (own, 2.0), (own + 1, -1.0)] {
                    add_to(&mut forces[ball], [x, y, z, 0.0], factor * self.weights[own].bending);
                }
            }
        }
    }

    /// Adds to `forces` what the smoothness terms make of `values`.
    fn add_smoothness(&self, values: &[Change], forces: &mut [Change]) {
        for bend in &self.bends {
            let [a, b, c] = bend.map(|ball| ball as usize);
            let weight = self.weights[b].bending;
            let force: Change = from_fn(|i| {
                weight * ((values[a][i] - values[b][i]) + (values[c][i] - values[b][i]))
            });
            for (ball, factor) in [(a, 1.0), (b, -2.0), (c, 1.0)] {
                add_to(&mut forces[ball], force, factor);
            }
        }
        for first in self.pieces() {
            let force =
                self.weights[first].widening * (values[first][RADIUS] - values[first + 1][RADIUS]);
            forces[first][RADIUS] += force;
            forces[first + 1][RADIUS] -= force;
        }
    }

    /// The right-hand side: the pull on each ball before the step.
    pub fn pulls(&self) -> Vec<Change> {
        let values = |balls: &[Ball]| {
            Vec::from_iter(balls[self.balls.clone()].iter().map(|ball| {
                let [x, y, z] = ball.centre.0;
                [x, y, z, ball.radius].map(|value| value as f32)
            }))
        };
        let (now, anchors) = (values(&self.model.balls), values(&self.model.anchors));
        let mut pulls = vec![Change::default(); now.len()];
        self.add_smoothness(&now, &mut pulls);
        self.free_the_curves(&mut pulls);
        for (index, pull) in pulls.iter_mut().enumerate() {
            *pull = from_fn(|i| {
                self.weights[index].anchor * (anchors[index][i] - now[index][i]) - pull[i]
            });
        }
        for first in self.pieces() {
            for side in 0..2 {
                add_to(&mut pulls[first + side], self.sums[first].pulls[side], 1.0);
            }
        }
        pulls
    }

    /// Replaces `forces` with the matrix times `changes`.
    #[inline(always)]
    pub fn multiply<S: Simd>(&self, simd: S, changes: &[Change], forces: &mut [Change]) {
        for ((force, change), weights) in forces.iter_mut().zip(changes).zip(&self.weights) {
            *force = change.map(|part| part * (weights.anchor + weights.damping));
        }
        self.add_smoothness(changes, forces);
        for first in self.pieces() {
            let blocks = &self.sums[first].blocks;
            for side in 0..2 {
                let own = product(simd, &blocks[side], changes[first]);
                let next = product(simd, &blocks[side + 1], changes[first + 1]);
                accumulate(simd, &mut forces[first + side], own + next);
            }
        }
    }

    pub fn diagonal(&self) -> Vec<Change> {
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
        for first in self.pieces() {
            for side in 0..2 {
                let block = &self.sums[first].blocks[2 * side];
                add_to(&mut diagonal[first + side], from_fn(|i| block[i][i]), 1.0);
                diagonal[first + side][RADIUS] += self.weights[first].widening;
            }
        }
        diagonal
    }
}

/// Adds `factor` times four numbers to four sums.
#[inline(always)]
pub fn add_to(sums: &mut [f32; 4], [a, b, c, d]: [f32; 4], factor: f32) {
    *sums =
        [sums[0] + factor * a, sums[1] + factor * b, sums[2] + factor * c, sums[3] + factor * d];
}

/// A symmetric block times a change.
#[inline(always)]
fn product<S: Simd>(simd: S, [a, b, c, d]: &[Change; 4], change: Change) -> f32x4<S> {
    (f32x4::load_array_ref(simd, a) * change[0] + f32x4::load_array_ref(simd, b) * change[1])
        + (f32x4::load_array_ref(simd, c) * change[2] + f32x4::load_array_ref(simd, d) * change[3])
}
