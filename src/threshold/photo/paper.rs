//! The colour that the paper would have under the ink. It is kept for blocks of pixels.

use super::field::Field;
use super::tiles::{Photo, TILE, Tile};
use crate::Error;
use crate::support::memory;

/// A closing's radius is this many blocks. Tuned: with fewer, each block mixes ink into the paper.
/// With more, the closing is slower and picks up bright noise.
pub const BLOCKS_IN_A_RADIUS: usize = 5;

/// In pixels. Smaller blocks would take more memory than the image itself.
const SMALLEST_BLOCK: usize = 3;

#[derive(Clone)]
pub struct Paper {
    /// The side of a block, in pixels.
    pub block: usize,
    pub channels: Vec<Field>,
}

impl Paper {
    /// Closes over every stroke that is narrower than twice `radius` pixels.
    pub fn of(photo: &Photo<'_>, radius: usize) -> Result<Self, Error> {
        let block = (radius / BLOCKS_IN_A_RADIUS).max(SMALLEST_BLOCK);
        let (width, height) = photo.size();
        let blocks = width.div_ceil(block) * height.div_ceil(block);
        memory::ensure_room(blocks * photo.channel_count(), size_of::<f32>())?;
        let blank = Field::new(width.div_ceil(block), height.div_ceil(block));
        let mut means = vec![blank; photo.channel_count()];
        photo.for_each_tile(
            (TILE.0.next_multiple_of(block), TILE.1.next_multiple_of(block)),
            |tile| {
                let tones = |channel| block_tones(channel, tile, block, photo.size());
                Vec::from_iter(photo.channels(tile).iter().map(tones))
            },
            |tile, parts| {
                for (whole, part) in means.iter_mut().zip(parts) {
                    whole.paste(&part, tile.columns.start / block, tile.rows.start / block);
                }
                Ok(())
            },
        )?;
        memory::ensure_room(blocks * (2 * photo.channel_count() + 2), size_of::<f32>())?;
        let closed = |means: Field| means.closed(((radius + block / 2) / block).max(1));
        Ok(Self { block, channels: means.into_iter().map(closed).collect() })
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

/// The mean of each block in a tile of an image of this size. A block at the image's edge is no
/// lighter than its outermost pixels, so that a sliver of the desk counts like a broad band of it.
pub fn block_tones(tones: &Field, tile: &Tile, block: usize, size: (usize, usize)) -> Field {
    let mut means = tones.block_means(block);
    let mut darken = |left: usize, top: usize, width: usize, height: usize| {
        let rim = Field::from_fn(width, height, |x, y| tones.at(left + x, top + y));
        let rim = rim.block_means(block);
        let (left, top) = (left / block, top / block);
        let darker = |x, y| rim.at(x, y).min(means.at(left + x, top + y));
        means.paste(&Field::from_fn(rim.width, rim.height, darker), left, top);
    };
    for x in [0, size.0 - 1].into_iter().filter(|x| tile.columns.contains(x)) {
        darken(x - tile.columns.start, 0, 1, tones.height);
    }
    for y in [0, size.1 - 1].into_iter().filter(|y| tile.rows.contains(y)) {
        darken(0, y - tile.rows.start, tones.width, 1);
    }
    means
}
