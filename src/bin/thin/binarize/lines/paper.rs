//! The colour that the paper would have under the ink. It is kept for blocks of pixels.

use thinning::{Bitmap, Error};

use super::depth::depth_below;
use super::field::{Field, radius};
use super::photo::{Photo, TILE, Tile};
use super::regions::{grown, mostly_outlined_by};
use super::survey::Strokes;

/// A closing's radius is this many blocks. Tuned: with fewer, each block mixes ink into the paper.
/// With more, the closing is slower and picks up bright noise.
const BLOCKS_IN_A_RADIUS: usize = 5;

/// In pixels. Smaller blocks would take more memory than the image itself.
const SMALLEST_BLOCK: usize = 3;

/// A solid is ink that is too broad for the closing. It is at most the image's longer side over this
/// number in radius. Tuned: less takes the desk round a page for a solid, and more misses large ones.
const SOLIDS_ACROSS: usize = 6;

/// A solid has at least this share of the strokes' depth. Tuned: less takes tints and hard shadows
/// for solids, and more hollows out broad strokes of a paler ink.
const SOLID_DEPTH: f32 = 0.6;

/// At a solid's edge, the depth changes by this share of the strokes' depth within one edge's width.
/// Tuned: less takes soft shadows for solids, and more misses solids that are out of focus.
const SOLID_STEP: f32 = 0.75;

pub struct Paper {
    /// The side of a block, in pixels.
    block: usize,
    channels: Vec<Field>,
}

impl Paper {
    /// Closes over every stroke that is narrower than twice `radius` pixels.
    pub fn of(photo: &Photo<'_>, radius: usize) -> Self {
        let block = (radius / BLOCKS_IN_A_RADIUS).max(SMALLEST_BLOCK);
        let (width, height) = photo.size();
        let blank = Field::new(width.div_ceil(block), height.div_ceil(block));
        let mut means = vec![blank; photo.channel_count()];
        photo.for_each_tile(
            (TILE.0.next_multiple_of(block), TILE.1.next_multiple_of(block)),
            |tile| Vec::from_iter(photo.channels(tile).iter().map(|one| one.block_means(block))),
            |tile, parts| {
                for (whole, part) in means.iter_mut().zip(parts) {
                    let rows = whole.rows_mut().skip(tile.rows.start / block);
                    for (row, values) in rows.zip(part.values.chunks(part.width)) {
                        row[tile.columns.start / block..][..part.width].copy_from_slice(values);
                    }
                }
            },
        );
        let closed = |means: Field| means.closed((radius + block / 2).div_euclid(block).max(1));
        Self { block, channels: means.into_iter().map(closed).collect() }
    }

    /// Carries the paper on under broad areas that are as deep as ink and have sharp edges.
    pub fn continue_under_solids(&mut self, strokes: &Strokes) -> Result<(), Error> {
        let Field { width, height, .. } = self.channels[0];
        let block = (width.max(height) / (SOLIDS_ACROSS * BLOCKS_IN_A_RADIUS)).max(1);
        let reach = width.max(height) / (SOLIDS_ACROSS * block) + 1;
        let closed = |channel: &Field| channel.block_means(block).closed(reach);
        let mut wide = Self { block, channels: self.channels.iter().map(closed).collect() };
        wide.shift_steps();

        let margin = radius(strokes.edge_width / self.block as f32);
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
            let near = Vec::from_iter(self.channels.iter().map(cut_out));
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
            for (channel, under) in self.channels.iter_mut().zip(under) {
                for x in solids.runs(y).flatten() {
                    let paper = &mut channel.values[y * width + x];
                    *paper = paper.max(under.values[x]);
                }
            }
        }
        Ok(())
    }

    /// Moves each step in the paper, such as a page's edge, by two blocks towards its light side.
    /// Otherwise the dark side of the step would lie below the interpolated paper, like a line.
    /// One block is mixed from both sides, and the interpolation reaches one more.
    pub fn shift_steps(&mut self) {
        for channel in &mut self.channels {
            *channel = channel.eroded(2);
        }
    }

    /// Each channel of the paper under a tile, interpolated between the blocks' centres.
    pub fn under(&self, tile: &Tile) -> Vec<Field> {
        let Field { width, height, .. } = self.channels[0];
        let between = |pixel: usize, blocks: usize| {
            let place = (2 * pixel + 1).saturating_sub(self.block);
            let before = (place / (2 * self.block)).min(blocks - 1);
            let share = (place % (2 * self.block)) as f32 / (2 * self.block) as f32;
            (before, (before + 1).min(blocks - 1), share)
        };
        let columns = Vec::from_iter(tile.columns.clone().map(|x| between(x, width)));
        let top = between(tile.rows.start, height).0;
        let bottom = between(tile.rows.end - 1, height).1;
        let interpolated = |channel: &Field| {
            let mut wide = Field::new(columns.len(), bottom + 1 - top);
            for (row, y) in wide.rows_mut().zip(top..) {
                let blocks = channel.row(y);
                for (paper, &(west, east, share)) in row.iter_mut().zip(&columns) {
                    *paper = blocks[west] + share * (blocks[east] - blocks[west]);
                }
            }
            let mut field = Field::new(columns.len(), tile.rows.len());
            for (row, y) in field.rows_mut().zip(tile.rows.clone()) {
                let (north, south, share) = between(y, height);
                let pairs = wide.row(north - top).iter().zip(wide.row(south - top));
                for (paper, (north, south)) in row.iter_mut().zip(pairs) {
                    *paper = north + share * (south - north);
                }
            }
            field
        };
        self.channels.iter().map(interpolated).collect()
    }
}
