//! One sequential pass, 64 pixels at a time.
//!
//! The row above is final and the row below is untouched. So whether a pixel is deleted depends
//! only on whether its west neighbour was. Both outcomes are computed for a whole word, and then
//! resolved like the carry in an adder.

use super::band::{Band, DeletedLines};
use crate::raster::bitmap::{TILE_HEIGHT, Tile};
use crate::raster::window::Window;

/// A deletion wakes tiles for this many passes: the rest of this pass, and the next one.
const PASSES: u8 = 2;

/// Runs one pass in reading order, and returns whether it deleted anything.
pub fn pass(deletes: &impl Fn(&Window<u64>) -> u64, image: &mut Band<'_>) -> bool {
    let mut altered = false;
    for first in image.interior().step_by(image.stride) {
        let row = first..first + image.stride - 1;
        if image.due[row.clone()].iter().fold(0, |any, due| any | due) == 0 {
            continue;
        }
        for line in 0..TILE_HEIGHT {
            for index in row.clone() {
                if image.due[index] == 0 || image.tiles[index].0[line] == 0 {
                    continue;
                }
                let deletable = image.deletable(index, line);
                let deleted =
                    resolve(deletes, window(image.tiles, index, image.stride, line), deletable);
                if deleted != 0 {
                    image.tiles[index].0[line] ^= deleted;
                    let west = (deleted & 1) << line;
                    let east = deleted >> 63 << line;
                    image.wake(index, DeletedLines { anywhere: 1 << line, west, east }, 1, PASSES);
                    altered = true;
                }
            }
        }
    }
    for due in image.due.iter_mut() {
        *due = due.saturating_sub(1);
    }
    altered
}

/// The pixels of one word that are deleted when they are visited from west to east.
fn resolve(deletes: &impl Fn(&Window<u64>) -> u64, p: Window<u64>, deletable: u64) -> u64 {
    let if_west_stays = deletes(&p) & p.c & deletable;
    let if_west_goes = deletes(&Window { w: 0, ..p }) & p.c & deletable;
    carried(if_west_stays, if_west_goes)
}

/// The pixels of one word that are deleted, given each one's fate if its west neighbour stays and
/// if it goes.
#[inline(always)]
pub fn carried(if_west_stays: u64, if_west_goes: u64) -> u64 {
    // deleted[x] = if_west_stays[x] ^ (follows[x] & deleted[x - 1]), solved by doubling.
    let mut deleted = if_west_stays;
    let mut follows = if_west_stays ^ if_west_goes;
    for span in [1, 2, 4, 8, 16, 32] {
        deleted ^= follows & (deleted << span);
        follows &= follows << span;
    }
    deleted
}

/// The window round each of the 64 pixels in one line of a tile.
#[inline(always)]
pub fn window(tiles: &[Tile], index: usize, stride: usize, line: usize) -> Window<u64> {
    let trio = |index: usize, line: usize| {
        let word = |index: usize| tiles[index].0[line % TILE_HEIGHT];
        let middle = word(index);
        (middle << 1 | word(index - 1) >> 63, middle, middle >> 1 | word(index + 1) << 63)
    };
    let above = if line == 0 { index - stride } else { index };
    let below = if line == TILE_HEIGHT - 1 { index + stride } else { index };
    let (nw, n, ne) = trio(above, line + TILE_HEIGHT - 1);
    let (w, c, e) = trio(index, line);
    let (sw, s, se) = trio(below, line + 1);
    Window { nw, n, ne, w, c, e, sw, s, se }
}
