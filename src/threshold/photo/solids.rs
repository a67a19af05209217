//! Finds the ink that is too broad for the closing, which would otherwise pass for paper.

use super::depth::depth_below;
use super::field::{Field, radius};
use super::paper::{BLOCKS_IN_A_RADIUS, Paper, block_tones};
use super::regions::{either, grown, holding, longer_than, mostly_outlined_by, voted_for};
use super::survey::{Sample, Strokes};
use super::tiles::{TILE, Tile};
use crate::{Bitmap, Error};

/// A solid has a radius of at most the image's longer side over this number.
/// Tuned: less takes the desk round a page for a solid, and more misses large ones.
const SOLIDS_ACROSS: usize = 6;

/// A solid has at least this share of the strokes' depth. Tuned: less takes tints and hard shadows
/// for solids, and more hollows out broad strokes of a paler ink.
const SOLID_DEPTH: f32 = 0.6;

/// At a solid's edge, the depth changes by this share of the strokes' depth within one edge's width.
/// Tuned: less takes soft shadows for solids, and more misses solids that are out of focus.
const SOLID_STEP: f32 = 0.75;

/// A broad line may have soft edges, as the midrib of a leaf has. They fall by its least depth within
/// the image's longer side over this number. Tuned: less takes the gutter of a book for a line, and
/// more hollows out a round stem.
const SLOPES_ACROSS: usize = 80;

/// It is at least this deep, and this many times as long as wide. Tuned: less of either takes a
/// shadow or a stain for a line, and more hollows out pale or short ones.
const LINE_DEPTH: f32 = 0.2;
const LINE_ELONGATION: f64 = 5.0;

/// It goes on while it has this depth. There the closing has filled most of it.
/// Tuned: less joins shadows to it, and more hollows it out where it tapers.
const FRINGE_DEPTH: f32 = 0.12;

/// The blocks of the paper that passed each test.
struct Passed {
    deep: Bitmap,
    steep: Bitmap,
    dark: Bitmap,
    fringe: Bitmap,
    sloping: Bitmap,
}

/// Carries the paper on under broad areas that are as deep as ink, and that have sharp edges or
/// are lines.
pub fn continue_paper(
    paper: &mut Paper,
    strokes: &Strokes,
    samples: &[Sample],
) -> Result<(), Error> {
    let Field { width, height, .. } = paper.channels[0];
    let block = (width.max(height) / (SOLIDS_ACROSS * BLOCKS_IN_A_RADIUS)).max(1);
    let reach = width.max(height) / (SOLIDS_ACROSS * block) + 1;
    let whole = Tile { columns: 0..width, rows: 0..height };
    let closed = |channel| block_tones(channel, &whole, block, (width, height)).closed(reach);
    let mut wide = Paper { block, channels: paper.channels.iter().map(closed).collect() };
    wide.shift_steps();

    let Passed { deep, steep, dark, fringe, sloping } = test(paper, &wide, strokes)?;
    let lines = longer_than(&mostly_outlined_by(&dark, &sloping, 0)?, LINE_ELONGATION)?;
    // A band of highlighter is as long, but only the writing on it is as deep as ink.
    let is_ink = |one: &Sample| one.depth > SOLID_DEPTH * strokes.depth;
    let votes =
        samples.iter().map(|one| (one.x() / paper.block, one.y() / paper.block, is_ink(one)));
    let lines = voted_for(&lines, votes)?;
    let solids = either(&mostly_outlined_by(&deep, &steep, 0)?, &holding(&fringe, &lines)?)?;
    // The blocks at a solid's rim are partly ink too.
    let solids = grown(&grown(&solids)?)?;
    for y in (0..height).filter(|&y| solids.runs(y).next().is_some()) {
        let under = wide.under(&Tile { columns: 0..width, rows: y..y + 1 });
        for (channel, under) in paper.channels.iter_mut().zip(under) {
            for x in solids.runs(y).flatten() {
                let tone = &mut channel.values[y * width + x];
                *tone = tone.max(under.values[x]);
            }
        }
    }
    Ok(())
}

/// Tests how far the paper lies below the `wide` one.
fn test(paper: &Paper, wide: &Paper, strokes: &Strokes) -> Result<Passed, Error> {
    let Field { width, height, .. } = paper.channels[0];
    let edge = radius(strokes.edge_width / paper.block as f32);
    let slope = edge.max(width.max(height) / SLOPES_ACROSS);
    let blank = || Bitmap::with_capacity(width, height);
    let mut passed = Passed {
        deep: blank()?,
        steep: blank()?,
        dark: blank()?,
        fringe: blank()?,
        sloping: blank()?,
    };
    // This goes strip by strip, to save memory.
    for top in (0..height).step_by(TILE.1) {
        let strip = Tile { columns: 0..width, rows: top..(top + TILE.1).min(height) };
        let area = strip.grown(slope, (width, height));
        let cut_out = |channel: &Field| Field {
            height: area.rows.len(),
            values: channel.values[area.rows.start * width..area.rows.end * width].to_vec(),
            width,
        };
        let near = Vec::from_iter(paper.channels.iter().map(cut_out));
        let depth = depth_below(&wide.under(&area), near);
        let [steps, slopes] = [edge, slope].map(|reach| {
            let mut fall = depth.dilated(reach);
            fall.combine(&depth.eroded(reach), |most, least| most - least);
            fall
        });
        for y in strip.inside(&area).rows {
            passed
                .deep
                .push_row_where(depth.row(y), |depth| depth > SOLID_DEPTH * strokes.depth)?;
            passed.steep.push_row_where(steps.row(y), |step| step > SOLID_STEP * strokes.depth)?;
            passed.dark.push_row_where(depth.row(y), |depth| depth > LINE_DEPTH)?;
            passed.fringe.push_row_where(depth.row(y), |depth| depth > FRINGE_DEPTH)?;
            passed.sloping.push_row_where(slopes.row(y), |fall| fall > LINE_DEPTH)?;
        }
    }
    Ok(passed)
}
