//! Gives each point of the surface to the piece of tube that it lies deepest in, and adds up what
//! the points say of each piece.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8, u32x8};

use super::model::Model;
use super::piece::{Piece, Sums};
use super::surface::{LANES, Surface};
use crate::lines::shared::network::Ball;
use crate::support::memory::{self, zeroed};
use crate::support::threads::in_order;
use crate::{Cancel, Error, Options, vectorised};

/// Tuned: a piece takes points up to this far outside it, and this share of its radius more. Less
/// loses the surface where the skeleton is off centre, and more costs time.
const REACH: [f64; 2] = [2.0, 0.3];

/// Tuned: the volume is cut into up to this many slabs, each with about this many points or more.
/// With more slabs, more pieces are met twice. With fewer, threads stay idle. The cuts never
/// depend on the threads, since they decide the order of the sums.
const MOST_SLABS: usize = 32;
const FEWEST_POINTS: usize = 10_000;

const NO_OWNER: u32 = u32::MAX;

/// Some layers of the surface's cells, and the first ball of each piece that reaches them.
struct Slab {
    layers: Range<usize>,
    pieces: Vec<usize>,
}

/// Adds to the sums of each piece, which are those of its first ball. A point that is far from all
/// pieces does not count.
pub fn add_up(
    surface: &Surface,
    model: &Model,
    sums: &mut [Sums],
    options: &Options,
) -> Result<(), Error> {
    let work = |slab: &Slab| sums_in(slab, surface, model, &options.cancel);
    in_order(&slabs(surface, model), options.threads, 2, work, |slab, parts| {
        for (&first, part) in slab.pieces.iter().zip(&parts?) {
            sums[first].add(part);
        }
        Ok(())
    })
}

fn slabs(surface: &Surface, model: &Model) -> Vec<Slab> {
    let count = (surface.axes.len() / FEWEST_POINTS).clamp(1, MOST_SLABS);
    let thickness = surface.layers().div_ceil(count).max(1);
    let slab = |start: usize| Slab {
        layers: start..surface.layers().min(start + thickness),
        pieces: Vec::new(),
    };
    let mut slabs = Vec::from_iter((0..surface.layers()).step_by(thickness).map(slab));
    for first in model.pieces() {
        let layers = surface.layers_near(reach_of(model, first).1);
        for slab in &mut slabs[layers.start / thickness..layers.end.div_ceil(thickness)] {
            slab.pieces.push(first);
        }
    }
    slabs
}

/// How far outside it a piece takes points, and a ball that holds all of those.
#[inline(always)]
fn reach_of(model: &Model, first: usize) -> (f32, Ball) {
    let [a, b] = [model.balls[first], model.balls[first + 1]];
    let widest = a.radius.max(b.radius);
    let reach = REACH[0] + REACH[1] * widest;
    let radius = a.centre.distance(b.centre) / 2.0 + widest + reach;
    (reach as f32, Ball { centre: a.centre.towards(b.centre, 0.5), radius })
}

/// The sums of the slab's points, for each of its pieces.
fn sums_in(
    slab: &Slab,
    surface: &Surface,
    model: &Model,
    cancel: &Cancel,
) -> Result<Vec<Sums>, Error> {
    let level = Level::new();
    let points = surface.points_in(&slab.layers);
    let pieces = Vec::from_iter(slab.pieces.iter().map(|&first| Piece::new(model, first)));
    let mut matches = Matches::new(surface, points.clone())?;
    for (number, (&first, piece)) in slab.pieces.iter().zip(&pieces).enumerate() {
        cancel.check()?;
        let (reach, ball) = reach_of(model, first);
        vectorised!(level, simd => surface.for_each_row_near(ball, &slab.layers, #[inline(always)] |row| {
            matches.claim(simd, row, number as u32, piece, reach);
        }));
    }
    let (indices, starts) = matches.by_owner(points.len(), pieces.len())?;
    let mut sums = memory::with_capacity(pieces.len())?;
    for (piece, own) in pieces.iter().zip(starts.windows(2)) {
        cancel.check()?;
        let count = (own[1] - own[0]) as usize;
        let lots = &indices[own[0] as usize..].as_chunks().0[..count.div_ceil(LANES)];
        sums.push(vectorised!(level, simd => {
            let mut sums = Sums::default();
            for (number, lot) in lots.iter().enumerate() {
                piece.add(simd, &surface.faces(simd, lot), count - number * LANES, &mut sums);
            }
            sums
        }));
    }
    Ok(sums)
}

struct Matches<'a> {
    surface: &'a Surface,
    /// The index of the first point that is matched.
    first: usize,
    /// For each point, how far it is outside the piece that it lies deepest in, and that piece.
    heights: Vec<f32>,
    owners: Vec<u32>,
}

impl<'a> Matches<'a> {
    fn new(surface: &'a Surface, points: Range<usize>) -> Result<Self, Error> {
        let mut heights = zeroed(points.len() + LANES)?;
        let mut owners = zeroed(points.len() + LANES)?;
        heights.fill(f32::INFINITY);
        owners.fill(NO_OWNER);
        Ok(Self { surface, first: points.start, heights, owners })
    }

    /// Gives a piece those points that lie deeper in it than in any piece before. The last lot may
    /// run on past the `points`. Far points are not taken, except by a cut piece, which has no end.
    #[inline(always)]
    fn claim<S: Simd>(
        &mut self,
        simd: S,
        points: Range<usize>,
        number: u32,
        piece: &Piece,
        reach: f32,
    ) {
        let count = points.len().div_ceil(LANES);
        let lots = |axis: usize| {
            &self.surface.points[axis][points.start..].as_chunks::<LANES>().0[..count]
        };
        let (xs, ys, zs) = (lots(0), lots(1), lots(2));
        let start = points.start - self.first;
        let all_heights = &mut self.heights[start..].as_chunks_mut::<LANES>().0[..count];
        let all_owners = &mut self.owners[start..].as_chunks_mut::<LANES>().0[..count];
        for lot in 0..count {
            let points =
                [xs[lot].simd_into(simd), ys[lot].simd_into(simd), zs[lot].simd_into(simd)];
            let new = piece.heights_of(points);
            let heights = f32x8::load_array_ref(simd, &all_heights[lot]);
            let owners = u32x8::load_array_ref(simd, &all_owners[lot]);
            let new = new.simd_lt(reach).select(new, heights);
            let is_deeper = new.simd_lt(heights);
            // A selection here would become a masked store, which is very slow on some processors.
            new.min(heights).store_array(&mut all_heights[lot]);
            is_deeper.select(u32x8::splat(simd, number), owners).store_array(&mut all_owners[lot]);
        }
    }

    /// The indices of the points that have an owner, sorted by that owner, and then room for a lot.
    /// The second list says where each owner's points start, and ends with their number.
    fn by_owner(&self, points: usize, pieces: usize) -> Result<(Vec<u32>, Vec<u32>), Error> {
        let owned = (self.first as u32..)
            .zip(&self.owners[..points])
            .filter(|&(_, &owner)| owner != NO_OWNER);
        // This is a counting sort. An owner's cursor lies at `owner + 1`, where it ends as the start
        // of the next owner.
        let mut starts: Vec<u32> = zeroed(pieces + 2)?;
        for (_, &owner) in owned.clone() {
            starts[owner as usize + 2] += 1;
        }
        for piece in 2..starts.len() {
            starts[piece] += starts[piece - 1];
        }
        let mut indices = zeroed(points + LANES)?;
        for (index, &owner) in owned {
            let next = &mut starts[owner as usize + 1];
            indices[*next as usize] = index;
            *next += 1;
        }
        Ok((indices, starts))
    }
}
