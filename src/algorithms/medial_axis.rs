//! The centres of the largest discs that fit in the shape, made connected and thin.
//!
//! Each pixel is visited once, nearest to the background first, and deleted if it is removable at
//! that moment. What survives is the ridge of the distance map. Iteration `n` visits the pixels
//! whose distance is over `n - 1` and at most `n`; `multiple-pixel` then clears what became
//! removable after its visit. Unlike the other algorithms this needs memory for each object pixel.

use super::{Algorithm, multiple_pixel};
use crate::{Bitmap, Border, Error, Options, engine};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "medial-axis",
    summary: "Centres of the largest discs; reaches into corners",
    keeps_topology: true,
    takes_templates: false,
    run,
};

/// A pixel's `x` and `y`.
type Place = [u32; 2];

/// Pixels that touch the background take turns by their number of neighbours, most first. A corner
/// then comes after the sides that meet in it, finds itself the end of a line, and stays.
const CONTOUR_RANKS: usize = 8;

fn run(bitmap: &mut Bitmap, options: &Options) -> Result<usize, Error> {
    let limit = options.max_iterations.unwrap_or(usize::MAX);
    let (places, ends) = sorted_by_rank(bitmap, options.border)?;
    let mut by_side: [Vec<Place>; 5] = Default::default();
    let (mut start, mut iterations) = (0, 0);
    for (rank, end) in ends.into_iter().enumerate() {
        if end == start {
            continue;
        }
        let iteration = rank.saturating_sub(CONTOUR_RANKS).isqrt() + 1;
        if iteration > limit {
            return Ok(iterations);
        }
        if peel(bitmap, &places[start..end], &mut by_side) {
            iterations = iteration;
            if let Some(recorder) = &options.recorder {
                recorder.keep(iteration - 1);
                recorder.add(iteration, 1, 1, bitmap)?;
            }
        }
        start = end;
    }
    let rest = Options { max_iterations: Some(limit - iterations), ..options.clone() };
    Ok(iterations + (multiple_pixel::ALGORITHM.run)(bitmap, &rest)?)
}

/// Visits pixels of one rank by their first open side (north, east, south, west, none), then in
/// reading order. In reading order alone, a stroke two pixels thick would be eaten from its end.
fn peel(bitmap: &mut Bitmap, places: &[Place], by_side: &mut [Vec<Place>; 5]) -> bool {
    for &[x, y] in places {
        let open_sides = !bitmap.neighbours(x as usize, y as usize) & 0b0101_0101;
        by_side[open_sides.trailing_zeros() as usize / 2].push([x, y]);
    }
    let mut altered = false;
    for side in by_side {
        for [x, y] in side.drain(..) {
            if bitmap.is_removable(x as usize, y as usize) {
                bitmap.set(x as usize, y as usize, false);
                altered = true;
            }
        }
    }
    altered
}

/// The deletable pixels, counting-sorted, and where each rank ends among them. Past the contour's
/// ranks there is one for each squared distance, which is always less than the object's area.
fn sorted_by_rank(bitmap: &Bitmap, border: Border) -> Result<(Vec<Place>, Vec<usize>), Error> {
    let (width, height) = (bitmap.width(), bitmap.height());
    let mut ranked: Vec<(u32, Place)> = Vec::new();
    ranked.try_reserve_exact(bitmap.count() as usize)?;
    let mut highest = 0;
    bitmap.for_each_distance(|x, y, squared| {
        if border == Border::Keep && (x == 0 || y == 0 || x + 1 == width || y + 1 == height) {
            return;
        }
        let rank = match squared {
            1 => u64::from(bitmap.neighbours(x, y).count_zeros()),
            _ => squared - 1 + CONTOUR_RANKS as u64,
        };
        highest = highest.max(rank);
        ranked.push((rank as u32, [x as u32, y as u32]));
    });

    let ranks = u32::try_from(highest + 1).map_err(|_| Error::TooLarge)?;
    let mut next: Vec<usize> = engine::zeroed(ranks as usize)?;
    for &(rank, _) in &ranked {
        next[rank as usize] += 1;
    }
    let mut total = 0;
    for count in &mut next {
        total += std::mem::replace(count, total);
    }
    let mut places = engine::zeroed(total)?;
    for (rank, place) in ranked {
        places[next[rank as usize]] = place;
        next[rank as usize] += 1;
    }
    Ok((places, next))
}
