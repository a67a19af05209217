//! Finds the places where a faint drawing lies apart from darker print, such as a label or a ruler.
//!
//! The print has set the levels, so the drawing needs a survey of its own. But faint marks that lie
//! all round the print are the paper's own: its ruling, or what shows through from the back.

use super::field::median;
use super::limits::STRONG_DEPTH;
use super::look::Look;
use super::regions::{blocks_of, grown, holding, larger_than, pixels_of, without};
use super::survey::{Sample, divide};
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

/// Marks in this share of the blocks beside the print lie round it. Tuned: less misses a drawing
/// that comes near its label, and more plots ruling and show-through.
const SHARE_OF_THE_RIM: f64 = 0.2;

/// Marks are large if they cover this share of the print's area. Tuned: less plots the edges and
/// stains of a page, and more misses a sketch that comes near the print.
const LARGE: f64 = 0.1;

/// Smaller marks must keep further away. Tuned: less misses a signature below a page of print, and
/// more plots the stains in its margin.
const SHARE_OF_THE_RIM_IF_SMALL: f64 = 0.01;

/// A drawing's edge level is this many times its usual gradient. Noise alone has 1.15. Tuned: less
/// plots stains and the grain of wood, and more loses the faintest lines.
const CLEAR_EDGES: f32 = 2.5;

/// The pixels round each faint drawing that the first look has left, if there is any.
pub fn drawings(
    first: &Look,
    samples: &[Sample],
    sensitivity: Sensitivity,
) -> Result<Option<Bitmap>, Error> {
    let block = (BLOCK * first.strokes.edge_width) as usize;
    let print = blocks_of(&first.ink.strong, block)?;
    let near_print = grown(&print)?;
    let marked = marked_blocks(first, samples, &print, block, sensitivity)?;
    let rim = without(&near_print, &print)?;
    let share_of_the_rim = rim.intersection(&marked)?.count() as f64 / rim.count() as f64;

    let marked = without(&marked, &near_print)?;
    let drawings = holding(&grown(&marked)?, &larger_than(&marked, FEWEST_BLOCKS)?)?;
    let is_large = drawings.count() as f64 > LARGE * near_print.count() as f64;
    let most = if is_large { SHARE_OF_THE_RIM } else { SHARE_OF_THE_RIM_IF_SMALL };
    if drawings.is_blank() || rim.is_blank() || share_of_the_rim > most {
        return Ok(None);
    }
    let drawings = without(&drawings, &near_print)?;
    let inside = samples.iter().filter(|one| drawings.get(one.x() / block, one.y() / block));
    let usual = median(inside.clone().map(Sample::steepness)).unwrap_or(0.0);
    let edge = divide(inside.map(Sample::steepness));
    if edge <= CLEAR_EDGES * sensitivity.strictness().sqrt() * usual {
        return Ok(None);
    }
    pixels_of(&drawings, block, first.ink.shape.size()).map(Some)
}

/// The blocks that hold no print, but faint edges.
fn marked_blocks(
    first: &Look,
    samples: &[Sample],
    print: &Bitmap,
    block: usize,
    sensitivity: Sensitivity,
) -> Result<Bitmap, Error> {
    // The edges of the print itself reach into the blocks beside it.
    let depths = sensitivity.strictness() * STRONG_DEPTH..first.strokes.depth / 2.0;
    let (columns, rows) = print.size();
    let apart = samples.iter().filter(|sample| !print.get(sample.x() / block, sample.y() / block));
    let usual = median(apart.clone().map(Sample::steepness)).unwrap_or(0.0);
    let mut counts = vec![0.0; columns * rows];
    let mut edges = vec![0.0; columns * rows];
    for sample in apart {
        let (x, y) = (sample.x(), sample.y());
        let is_steep = sample.steepness() > NOISES * first.levels.noise.at(x, y).max(usual);
        counts[y / block * columns + x / block] += 1.0;
        edges[y / block * columns + x / block] +=
            f32::from(is_steep && depths.contains(&sample.top));
    }
    let is_marked = |at: usize| edges[at] > MARKED_SHARE * counts[at];
    Bitmap::from_fn(columns, rows, |x, y| is_marked(y * columns + x))
}
