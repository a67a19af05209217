//! Tells a skeleton from a shape that has not been thinned.

use anyhow::Result;
use thinning::{Algorithm, Bitmap, Border, Options, Volume, thin, thin_volume};

/// A shape is no skeleton if more than one in this many of its pixels is thick. Tuned: with a
/// higher number, the rare thick spots of a real skeleton would count. With a lower one, a fine
/// drawing would be taken for a skeleton, and lost.
pub const ONE_THICK_PIXEL_IN: u64 = 50;

/// A shape is solid if it has more than one 2x2 block for this many of its pixels. Tuned: with a
/// higher number, the skeleton of noise would count. With a lower one, a tiny solid image is missed.
const PIXELS_PER_BLOCK: u64 = 4;

/// A shape has a blot if a solid square of this side fits in it more than once for
/// [`PIXELS_PER_SQUARE`] of its pixels. Both are tuned: stricter limits count the knots in a
/// pruned skeleton of noise, and looser ones miss a blot among fine lines.
const SQUARE_SIDE: usize = 5;
const PIXELS_PER_SQUARE: u64 = 1000;

/// From this side on, an image may be a result of `--border keep`. Tuned: a smaller image is mostly
/// border, so any shape would pass for one. With a higher number, such results are not replaced.
const SHORTEST_SIDE_WITH_A_BORDER: usize = 8;

/// The skeleton of a volume is done in fewer iterations than this, even if another algorithm or the
/// fit made it. Tuned: fewer take such a skeleton for a shape, and more only take longer.
const ITERATIONS_FOR_A_SKELETON: usize = 4;

/// Those iterations take at most one in this many of a skeleton's voxels. Tuned: with a higher
/// number, fitted lines that run side by side would count. With a lower one, fine tubes are lost.
const ONE_SPARE_VOXEL_IN: u64 = 5;

/// Whether a flat shape is plainly no skeleton.
pub fn is_thick(shape: &Bitmap) -> Result<bool> {
    let pixels = shape.count();
    let Spots { blocks, crosses } = Spots::of(shape);
    // One iteration takes only the rim of a blot, so a shape with one must lose nothing at all.
    let allowed = if has_a_blot(shape, pixels, blocks) { 0 } else { pixels / ONE_THICK_PIXEL_IN };
    if 4 * blocks + 5 * crosses <= allowed {
        return Ok(false);
    }
    if PIXELS_PER_BLOCK * blocks > pixels {
        return Ok(true);
    }
    // Some algorithms leave many thick spots, but each leaves its own result nearly alone.
    let mut once = Options::default();
    once.max_iterations = Some(1);
    if shape.width().min(shape.height()) >= SHORTEST_SIDE_WITH_A_BORDER {
        once.border = Border::Keep;
    }
    for &algorithm in Algorithm::all() {
        let mut thinned = shape.try_clone()?;
        thin(&mut thinned, algorithm, &once)?;
        if pixels - thinned.count() <= allowed {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Leaves out the squares that lie across two words of a row, since a blot has many.
fn has_a_blot(shape: &Bitmap, pixels: u64, blocks: u64) -> bool {
    let allowed = pixels / PIXELS_PER_SQUARE;
    if blocks <= allowed {
        return false;
    }
    let mut squares = 0;
    // For each word, the latest rows' pixels at which a run as long as a square's side starts.
    let mut starts = vec![[0; SQUARE_SIDE]; shape.width().div_ceil(64)];
    for y in 0..shape.height() {
        for (latest, word) in starts.iter_mut().zip(shape.row(y)) {
            latest[y % SQUARE_SIDE] = (1..SQUARE_SIDE).fold(word, |all, shift| all & word >> shift);
            let corners = latest.iter().fold(u64::MAX, |all, row| all & row);
            if corners != 0 {
                squares += u64::from(corners.count_ones());
            }
        }
    }
    squares > allowed
}

pub fn is_thick_volume(mut shape: Volume) -> Result<bool> {
    let voxels = shape.count();
    let mut briefly = Options::default();
    briefly.max_iterations = Some(ITERATIONS_FOR_A_SKELETON);
    let iterations = thin_volume(&mut shape, Algorithm::default_for_volumes(), &briefly)?;
    let deleted = voxels - shape.count();
    Ok(iterations == ITERATIONS_FOR_A_SKELETON || deleted > voxels / ONE_SPARE_VOXEL_IN)
}

/// The numbers of the smallest thick spots.
#[derive(Default)]
struct Spots {
    /// Blocks of 2x2 pixels.
    blocks: u64,
    /// Pixels with neighbours on all four sides, as in a slice through a fine tube.
    crosses: u64,
}

impl Spots {
    fn of(shape: &Bitmap) -> Self {
        let mut spots = Self::default();
        // Each row has a blank word at both ends, so that every word has two neighbours.
        let mut rows = [(); 3].map(|()| vec![0; shape.width().div_ceil(64) + 2]);
        for y in 0..shape.height() {
            rows.rotate_left(1);
            let [north, here, south] = &mut rows;
            for (word, pixels) in south[1..].iter_mut().zip(shape.row(y)) {
                *word = pixels;
            }
            for i in (1..here.len() - 1).filter(|&i| here[i] & south[i] != 0) {
                let with_west = here[i] & south[i] & (here[i] << 1 | here[i - 1] >> 63);
                let south_west = south[i] << 1 | south[i - 1] >> 63;
                let east = here[i] >> 1 | here[i + 1] << 63;
                spots.blocks += u64::from((with_west & south_west).count_ones());
                spots.crosses += u64::from((with_west & north[i] & east).count_ones());
            }
        }
        spots
    }
}
