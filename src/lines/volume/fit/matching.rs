//! Gives each point of the surface to the piece of tube that it lies deepest in, and adds up what
//! the points say of each piece.

use std::ops::Range;

use fearless_simd::{Level, Simd};

use super::model::Model;
use super::piece::{Piece, Sums};
use super::surface::{LANES, Surface};
use crate::lines::shared::network::Ball;
use crate::support::memory::zeroed;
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

/// This many points are added up between two looks at whether the work was cancelled.
const BETWEEN_CHECKS: usize = 1 << 16;

const NO_OWNER: u32 = u32::MAX;

/// Some layers of the surface's cells, and the first ball of each piece that reaches them.
struct Slab {
    layers: Range<usize>,
    pieces: Vec<usize>,
}

/// The sums of each piece, by its first ball. A point that is far from all pieces does not count.
pub fn sums(surface: &Surface, model: &Model, options: &Options) -> Result<Vec<Sums>, Error> {
    let mut sums: Vec<Sums> = zeroed(model.balls.len())?;
    let work = |slab: &Slab| sums_in(slab, surface, model, &options.cancel);
    in_order(&slabs(surface, model), options.threads, 2, work, |slab, parts| {
        for (&first, part) in slab.pieces.iter().zip(&parts?) {
            sums[first].add(part);
        }
        Ok::<_, Error>(())
    })?;
    Ok(sums)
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
        vectorised!(level, _ => surface.for_each_row_near(ball, &slab.layers, #[inline(always)] |row| {
            matches.claim(row, number as u32, piece, reach);
        }));
    }
    let mut sums: Vec<Sums> = zeroed(pieces.len())?;
    for start in points.clone().step_by(BETWEEN_CHECKS) {
        cancel.check()?;
        let some = start..points.end.min(start + BETWEEN_CHECKS);
        vectorised!(level, simd => matches.add_points(simd, some, &pieces, &mut sums));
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
    /// run on past the `points`. That does no harm, since far points are not taken.
    #[inline(always)]
    fn claim(&mut self, points: Range<usize>, number: u32, piece: &Piece, reach: f32) {
        let count = points.len().div_ceil(LANES);
        let lots = |axis: usize| {
            &self.surface.points[axis][points.start..].as_chunks::<LANES>().0[..count]
        };
        let (xs, ys, zs) = (lots(0), lots(1), lots(2));
        let start = points.start - self.first;
        let all_heights = &mut self.heights[start..].as_chunks_mut::<LANES>().0[..count];
        let all_owners = &mut self.owners[start..].as_chunks_mut::<LANES>().0[..count];
        for lot in 0..count {
            // Local copies tell the compiler that the lists do not overlap, so it can use vectors.
            let mut heights = all_heights[lot];
            let mut owners = all_owners[lot];
            for i in 0..LANES {
                let height = piece.height_of([xs[lot][i], ys[lot][i], zs[lot][i]]);
                let is_deeper = (height < heights[i]) & (height < reach);
                heights[i] = if is_deeper { height } else { heights[i] };
                owners[i] = if is_deeper { number } else { owners[i] };
            }
            all_heights[lot] = heights;
            all_owners[lot] = owners;
        }
    }

    #[inline(always)]
    fn add_points<S: Simd>(
        &self,
        simd: S,
        points: Range<usize>,
        pieces: &[Piece],
        sums: &mut [Sums],
    ) {
        // A face lies anywhere within half a side of the true surface.
        let variances = self.surface.sides.map(|side| (side * side / 12.0) as f32);
        let [xs, ys, zs] = &self.surface.points;
        let owners = &self.owners[points.start - self.first..];
        let axes = &self.surface.axes[..];
        let (xs, ys, zs) = (&xs[..], &ys[..], &zs[..]);
        for (index, &owner) in points.zip(owners).filter(|&(_, &owner)| owner != NO_OWNER) {
            let (owner, axis) = (owner as usize, usize::from(axes[index]));
            let point = [xs[index], ys[index], zs[index]];
            pieces[owner].add(simd, point, axis, variances[axis], &mut sums[owner]);
        }
    }
}
