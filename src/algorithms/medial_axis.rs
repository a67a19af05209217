//! The centres of the largest discs that fit in the shape, made connected and thin.
//!
//! Each pixel is visited once, nearest to the background first, and deleted if it is removable at
//! that moment. What survives is the ridge of the distance map. Iteration `n` visits the pixels
//! whose distance is over `n - 1` and at most `n`; `multiple-pixel` then clears what became
//! removable after its visit. Unlike the other algorithms this needs memory for each object pixel.

use super::{Algorithm, multiple_pixel};
use crate::raster::bitmap::{BitIndex, Queues};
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

fn run(bitmap: &mut Bitmap, options: &Options) -> Result<usize, Error> {
    let limit = options.max_iterations.unwrap_or(usize::MAX);
    let ranked = by_rank(bitmap, options.border)?;
    let mut by_side = Default::default();
    let mut iterations = 0;
    for rank in ranked.numbers() {
        options.cancel.check()?;
        let iteration = rank.saturating_sub(CONTOUR_RANKS).isqrt() + 1;
        if iteration > limit {
            return Ok(iterations);
        }
        if vectorised!(options.machine.level, _ => peel(bitmap, &ranked, rank, &mut by_side)) {
            iterations = iteration;
            if let Some(recorder) = &options.recorder {
                recorder.keep(iteration - 1);
                recorder.add(iteration, 1, 1, bitmap)?;
            }
        }
    }
    let rest = Options { max_iterations: Some(limit - iterations), ..options.clone() };
    Ok(iterations + (multiple_pixel::ALGORITHM.run)(bitmap, &rest)?)
}

/// Visits pixels of one rank by their first open side (north, east, south, west, none), then in
/// reading order. In reading order alone, a stroke two pixels thick would be eaten from its end.
#[inline(always)]
fn peel(
    bitmap: &mut Bitmap,
    ranked: &Queues,
    rank: usize,
    by_side: &mut [Vec<BitIndex>; 5],
) -> bool {
    for pixels in ranked.blocks(rank) {
        bitmap.for_each_ring(pixels, |pixel, ring| {
            let open_sides = !ring & 0b0101_0101;
            by_side[open_sides.trailing_zeros() as usize / 2].push(pixel);
        });
    }
    let mut altered = false;
    for side in by_side {
        altered |= bitmap.remove_sequentially(side);
        side.clear();
    }
    altered
}

/// Sorts the deletable pixels into one queue for each rank. After the contour's ranks there is one
/// rank for each squared distance, which is always less than the object's area.
fn by_rank(bitmap: &Bitmap, border: Border) -> Result<Queues, Error> {
    let (width, height) = (bitmap.width(), bitmap.height());
    let mut ranked = Queues::with_capacity(bitmap.count() as usize)?;
    let mut has_room = true;
    let mut on_the_contour = 0_usize;
    bitmap.for_each_distance(
        #[inline(always)]
        |x, y, squared| {
            if border == Border::Keep && (x == 0 || y == 0 || x + 1 == width || y + 1 == height) {
                return;
            }
            let rank = match squared {
                1 => bitmap.neighbours(x, y).count_zeros() as usize,
                _ => squared as usize - 1 + CONTOUR_RANKS,
            };
            on_the_contour += usize::from(squared == 1);
            has_room &= ranked.push(rank, bitmap.bit_index(x, y)).is_ok();
        },
    );
    // A rank has about as many pixels at most, and its lists may have room for twice that.
    memory::ensure_room(on_the_contour, 2 * size_of::<BitIndex>())?;
    has_room.then_some(ranked).ok_or(Error::TooLarge)
}
