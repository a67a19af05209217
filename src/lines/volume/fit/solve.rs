//! Solves the equations of all balls together, by conjugate gradients.
//!
//! Chains are tied to one another only by the centres that they share. So threads work on a lot of
//! chains each, and in between one thread passes on what belongs to those centres.

use std::array::from_fn;

use fearless_simd::Level;

use super::equations::{Change, Equations, RADIUS, add_to};
use super::model::Model;
use super::piece::Sums;
use crate::support::threads::Crew;
use crate::{Cancel, Error, vectorised};

/// Tuned: the steps of conjugate gradients. With fewer, junctions stop short. More gain nothing.
const STEPS: usize = 25;

/// The change of each ball in one Gauss-Newton step.
pub fn changes(
    model: &Model,
    sums: &[Sums],
    holds_lumps: bool,
    crew: &Crew,
    cancel: &Cancel,
) -> Result<Vec<Change>, Error> {
    let mut lots =
        crew.map(model.lots(), |chains| Lot::new(Equations::new(model, chains, sums, holds_lumps)));
    let shared = SharedCentres::of(model, &lots);
    shared.gather(lots.iter_mut().map(|lot| &mut lot.diagonal[..]).collect());
    shared.spread(lots.iter_mut().map(|lot| &mut lot.diagonal[..]).collect());
    shared.gather(lots.iter_mut().map(|lot| &mut lot.residuals[..]).collect());
    let mut before = f64::INFINITY;
    let mut size: f64 = crew.map(&mut lots, Lot::start).iter().sum();
    for _ in 0..STEPS {
        cancel.check()?;
        if size < 1e-12 {
            break;
        }
        shared.spread(lots.iter_mut().map(|lot| &mut lot.scaled[..]).collect());
        crew.map(&mut lots, |lot| lot.turn((size / before) as f32));
        shared.gather(lots.iter_mut().map(|lot| &mut lot.forces[..]).collect());
        let curvature: f64 = crew.map(&lots, |lot| dot(&lot.direction, &lot.forces)).iter().sum();
        let step = (size / curvature) as f32;
        before = size;
        size = crew.map(&mut lots, |lot| lot.advance(step)).iter().sum();
    }
    Ok(lots.into_iter().flat_map(|lot| lot.changes).collect())
}

/// One lot's part of the matrix and of each vector.
struct Lot<'a> {
    equations: Equations<'a>,
    /// The diagonal, until `start` turns it into its `inverse`.
    diagonal: Vec<Change>,
    inverse: Vec<Change>,
    changes: Vec<Change>,
    residuals: Vec<Change>,
    /// The residuals over the diagonal.
    scaled: Vec<Change>,
    direction: Vec<Change>,
    /// The matrix times the direction.
    forces: Vec<Change>,
}

impl<'a> Lot<'a> {
    fn new(equations: Equations<'a>) -> Self {
        let zeros = || vec![Change::default(); equations.balls.len()];
        Self {
            diagonal: equations.diagonal(),
            inverse: Vec::new(),
            changes: zeros(),
            residuals: equations.pulls(),
            scaled: zeros(),
            direction: zeros(),
            forces: zeros(),
            equations,
        }
    }

    /// Returns the size of the first residuals. The diagonal must be complete.
    fn start(&mut self) -> f64 {
        self.inverse = std::mem::take(&mut self.diagonal)
            .into_iter()
            .map(|entries| entries.map(f32::recip))
            .collect();
        self.precondition()
    }

    /// Scales the residuals, and returns their size.
    fn precondition(&mut self) -> f64 {
        for ((scaled, residual), inverse) in
            self.scaled.iter_mut().zip(&self.residuals).zip(&self.inverse)
        {
            *scaled = from_fn(|i| residual[i] * inverse[i]);
        }
        dot(&self.scaled, &self.residuals)
    }

    /// Finds the next direction, which keeps this `share` of the last, and its forces.
    fn turn(&mut self, share: f32) {
        for (direction, &scaled) in self.direction.iter_mut().zip(&self.scaled) {
            let old = std::mem::replace(direction, scaled);
            add_to(direction, old, share);
        }
        vectorised!(Level::new(), simd => self.equations.multiply(simd, &self.direction, &mut self.forces));
    }

    /// Takes a step in the direction, and returns the size of the new residuals.
    fn advance(&mut self, step: f32) -> f64 {
        for (change, &direction) in self.changes.iter_mut().zip(&self.direction) {
            add_to(change, direction, step);
        }
        for (residual, &force) in self.residuals.iter_mut().zip(&self.forces) {
            add_to(residual, force, -step);
        }
        self.precondition()
    }
}

/// A ball's lot, and its number there.
type Place = (usize, usize);

/// The ends of chains that have the centre of an earlier ball, each with that ball.
struct SharedCentres(Vec<[Place; 2]>);

impl SharedCentres {
    fn of(model: &Model, lots: &[Lot<'_>]) -> Self {
        let starts = Vec::from_iter(lots.iter().map(|lot| lot.equations.balls.start));
        let place = |ball: usize| {
            let lot = starts.partition_point(|&start| start <= ball) - 1;
            (lot, ball - starts[lot])
        };
        let pairs =
            model.centre_of.iter().enumerate().map(|(ball, &leader)| [ball, leader as usize]);
        Self(pairs.filter(|[ball, leader]| ball != leader).map(|pair| pair.map(place)).collect())
    }

    /// Moves the forces on each shared centre to the first ball that has it.
    fn gather(&self, mut forces: Vec<&mut [Change]>) {
        for &[(lot, ball), (leaders_lot, leader)] in &self.0 {
            let [x, y, z, radius] = forces[lot][ball];
            forces[lot][ball] = [0.0, 0.0, 0.0, radius];
            add_to(&mut forces[leaders_lot][leader], [x, y, z, 0.0], 1.0);
        }
    }

    /// Copies the change of each shared centre to the other balls that have it.
    fn spread(&self, mut changes: Vec<&mut [Change]>) {
        for &[(lot, ball), (leaders_lot, leader)] in &self.0 {
            let [x, y, z, _] = changes[leaders_lot][leader];
            changes[lot][ball] = [x, y, z, changes[lot][ball][RADIUS]];
        }
    }
}

fn dot(a: &[Change], b: &[Change]) -> f64 {
    let sums = a
        .iter()
        .zip(b)
        .fold([0.0; 4], |sums: [f64; 4], (a, b)| from_fn(|i| sums[i] + f64::from(a[i] * b[i])));
    sums.iter().sum()
}
