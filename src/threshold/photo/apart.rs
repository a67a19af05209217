//! Finds the places where a faint drawing lies apart from darker print, such as a label or a ruler.
//!
//! The print has set the levels, so the drawing needs a survey of its own. But faint marks that lie
//! all round the print are the paper's own: its ruling, or what shows through from the back.

use super::field::median;
use super::look::Look;
use super::pixels::STRONG_DEPTH;
use super::regions::{blocks_of, grown, holding, larger_than, pixels_of};
use super::survey::Sample;
use crate::threshold::settings::Sensitivity;
use crate::{Bitmap, Error};

/// The side of a block, in edge widths. Tuned: smaller blocks hold too few samples and tear a ruling
/// into pieces. With larger ones, a drawing must lie further from the print.
const BLOCK: f32 = 8.0;

/// A faint edge is this many times as steep as the noise. Tuned: less finds the grain of the paper,
/// and more misses the faintest lines.
const NOISES: f32 = 3.5;

/// A block is marked if this share of its samples lie on such edges. Tuned: less counts dust, and
/// more misses a single, fine line.
const MARKED_SHARE: f32 = 0.05;

/// A drawing has more marked blocks than this, and each touches another. Tuned: less takes a fibre
/// for a drawing, and more misses a short line.
const FEWEST_BLOCKS: u64 = 5;

/// Marks beside this share of the print's rim lie round it. Tuned: less misses a drawing that comes
/// near its label, and more plots ruling and show-through.
const SHARE_OF_THE_RIM: f64 = 0.35;

/// Marks that cover less than this share of the print's area must keep further away. Tuned: less of
/// the first, or more of the second, plots the edges and stains of a page. The reverse misses a
/// signature beside a page of print.
const LARGE: f64 = 0.1;
const SHARE_OF_THE_RIM_IF_SMALL: f64 = 0.03;

/// The pixels round each faint drawing that the first look has left, if there is any.
pub fn drawings(
    first: &Look,
    samples: &[Sample],
    sensitivity: Sensitivity,
) -> Result<Option<Bitmap>, Error> {
    let (print, noise) = (&first.ink.strong, &first.levels.noise);
    let least_depth = sensitivity.strictness() * STRONG_DEPTH;
    let block = (BLOCK * first.strokes.edge_width) as usize;
    let near_print = grown(&blocks_of(print, block)?)?;
    let (columns, rows) = near_print.size();
    let apart = samples.iter().filter(|sample| !near_print.get(sample.x / block, sample.y / block));
    let usual = median(apart.clone().map(|sample| sample.gradient * sample.light)).unwrap_or(0.0);
    let mut counts = vec![0.0; columns * rows];
    let mut edges = vec![0.0; columns * rows];
    for &Sample { x, y, gradient, top, light, .. } in apart {
        let is_steep = gradient * light > NOISES * noise.at(x, y).max(usual);
        counts[y / block * columns + x / block] += 1.0;
        edges[y / block * columns + x / block] += f32::from(is_steep && top > least_depth);
    }
    let share = MARKED_SHARE;
    let is_marked = |x, y| edges[y * columns + x] > share * counts[y * columns + x];
    let marked = Bitmap::from_fn(columns, rows, is_marked)?;
    let near_marks = grown(&marked)?;
    let rim = grown(&near_print)?.combined(&near_print, |grown, near| grown & !near)?;
    let share_of_the_rim = rim.intersection(&near_marks)?.count() as f64 / rim.count() as f64;
    let drawings = holding(&near_marks, &larger_than(&marked, FEWEST_BLOCKS)?)?;
    let is_large = drawings.count() as f64 > LARGE * near_print.count() as f64;
    let most = if is_large { SHARE_OF_THE_RIM } else { SHARE_OF_THE_RIM_IF_SMALL };
    if drawings.is_blank() || rim.is_blank() || share_of_the_rim > most {
        return Ok(None);
    }
    let drawings = drawings.combined(&near_print, |drawings, near| drawings & !near)?;
    pixels_of(&drawings, block, print.size()).map(Some)
}
