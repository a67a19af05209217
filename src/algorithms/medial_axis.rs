//! The centres of the largest discs that fit in the shape, made connected and thin.
//!
//! Each pixel is visited once, nearest to the background first, and deleted if it is removable at
//! that moment. What survives is the ridge of the distance map. Iteration `n` visits the pixels
//! whose distance is over `n - 1` and at most `n`; `multiple-pixel` then clears what became
//! removable after its visit. Unlike the other algorithms this needs memory for each object pixel.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::{Algorithm, multiple_pixel};
use crate::raster::bitmap::{Distances, Queues, Scanlines};
use crate::support::bits::set_bits;
use crate::support::memory;
use crate::{Bitmap, Border, Error, Options, vectorised};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "medial-axis",
    summary: "Centres of the largest discs; reaches into corners",
    keeps_topology: true,
    takes_templates: false,
    run,
};

/// The number of ranks for pixels that touch the background. These are visited by their number of
/// neighbours, most first. So a corner comes after the sides that meet in it. By then it is the end
/// of a line, and stays.
const CONTOUR_RANKS: usize = 8;

/// The bits of a ring of neighbours for the north, the east, the south and the west, and none.
const SIDES: [u8; 5] = [1, 1 << 2, 1 << 4, 1 << 6, 0];

/// The pixels are picked by their sides in lots of this many, which fill a vector.
const LOT: usize = 64;

fn run(bitmap: &mut Bitmap, options: &Options) -> Result<usize, Error> {
    let limit = options.max_iterations.unwrap_or(usize::MAX);
    let level = options.machine.level;
    let mut pixels = Scanlines::of(bitmap)?;
    let mut ranked = vectorised!(level, _ => by_rank(bitmap, &pixels, options))?;
    let mut rings = Vec::new();
    let mut iterations = 0;
    while let Some((rank, places)) = ranked.next_rank()? {
        options.cancel.check()?;
        let iteration = rank.saturating_sub(CONTOUR_RANKS).isqrt() + 1;
        if iteration > limit {
            pixels.copy_to(bitmap);
            return Ok(iterations);
        }
        rings.clear();
        memory::reserve(&mut rings, places.len() + LOT)?;
        if vectorised!(level, simd => peel(simd, &mut pixels, places, &mut rings)) {
            iterations = iteration;
            if let Some(recorder) = &options.recorder {
                pixels.copy_to(bitmap);
                recorder.keep(iteration - 1);
                recorder.add(iteration, 1, 1, bitmap)?;
            }
        }
    }
    pixels.copy_to(bitmap);
    let rest = Options { max_iterations: Some(limit - iterations), ..options.clone() };
    Ok(iterations + (multiple_pixel::ALGORITHM.run)(bitmap, &rest)?)
}

/// Visits pixels of one rank by their first open side (north, east, south, west, none), then in
/// reading order. In reading order alone, a stroke two pixels thick would be eaten from its end.
#[inline(always)]
fn peel<S: Simd>(simd: S, pixels: &mut Scanlines, places: &[usize], rings: &mut Vec<u8>) -> bool {
    rings.resize(places.len().next_multiple_of(LOT), 0);
    pixels.find_neighbours(places, rings);
    let mut altered = false;
    let mut closed = 0;
    for open in SIDES {
        for (lot, rings) in places.chunks(LOT).zip(rings.as_chunks().0) {
            let sides = u8x64::load_array_ref(simd, rings) & (closed | open);
            let chosen = sides.simd_eq(closed).to_bitmask() & u64::MAX >> (LOT - lot.len());
            altered |= pixels.remove_sequentially(set_bits(chosen).map(|index| lot[index]));
        }
        closed |= open;
    }
    altered
}

/// Sorts the deletable pixels by rank. After the contour's ranks there is one rank for each squared
/// distance, which is always less than the object's area.
#[inline(always)]
fn by_rank(bitmap: &Bitmap, pixels: &Scanlines, options: &Options) -> Result<Queues, Error> {
    let margin = usize::from(options.border == Border::Keep);
    let mut ranked = Queues::with_capacity(bitmap.count() as usize)?;
    let mut distances = Distances::new(bitmap);
    for y in 0..bitmap.height().saturating_sub(margin) {
        options.cancel.check()?;
        for (run, squares) in distances.next_row().filter(|_| y >= margin) {
            let deletable = run.start.max(margin)..run.end.min(bitmap.width() - margin);
            let squares = &squares[deletable.start - run.start..][..deletable.len()];
            let places = pixels.place(deletable.start, y)..;
            ranked.extend(places.zip(squares).map(|(place, &squared)| match squared {
                1 => (pixels.neighbours(place).count_zeros() as usize, place),
                _ => (squared as usize - 1 + CONTOUR_RANKS, place),
            }))?;
        }
    }
    Ok(ranked)
}
