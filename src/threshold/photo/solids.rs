//! Finds the ink that is too broad for the closing, which would otherwise pass for paper.

use super::depth::depth_below;
use super::field::{Field, radius};
use super::paper::{BLOCKS_IN_A_RADIUS, Paper, block_tones};
use super::regions::{grown, mostly_outlined_by};
use super::survey::Strokes;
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

/// Carries the paper on under broad areas that are as deep as ink and have sharp edges.
pub fn continue_paper(paper: &mut Paper, strokes: &Strokes) -> Result<(), Error> {
    let Field { width, height, .. } = paper.channels[0];
    let block = (width.max(height) / (SOLIDS_ACROSS * BLOCKS_IN_A_RADIUS)).max(1);
    let reach = width.max(height) / (SOLIDS_ACROSS * block) + 1;
    let whole = Tile { columns: 0..width, rows: 0..height };
    let closed = |channel| block_tones(channel, &whole, block, (width, height)).closed(reach);
    let mut wide = Paper { block, channels: paper.channels.iter().map(closed).collect() };
    wide.shift_steps();

    let margin = radius(strokes.edge_width / paper.block as f32);
    let mut deep = Bitmap::new(width, height)?;
    let mut steep = Bitmap::new(width, height)?;
    // This goes strip by strip, to save memory.
    for top in (0..height).step_by(TILE.1) {
        let strip = Tile { columns: 0..width, rows: top..(top + TILE.1).min(height) };
        let area = strip.grown(margin, (width, height));
        let cut_out = |channel: &Field| Field {
            height: area.rows.len(),
            values: channel.values[area.rows.start * width..area.rows.end * width].to_vec(),
            width,
        };
        let near = Vec::from_iter(paper.channels.iter().map(cut_out));
        let depth = depth_below(&wide.under(&area), near);
        let mut step = depth.dilated(margin);
        step.combine(&depth.eroded(margin), |most, least| most - least);
        for y in strip.rows {
            for x in 0..width {
                let row = y - area.rows.start;
                deep.set(x, y, depth.at(x, row) > SOLID_DEPTH * strokes.depth);
                steep.set(x, y, step.at(x, row) > SOLID_STEP * strokes.depth);
            }
        }
    }
    // The blocks at a solid's rim are partly ink too.
    let solids = grown(&grown(&mostly_outlined_by(&deep, &steep, 0)?)?)?;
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
