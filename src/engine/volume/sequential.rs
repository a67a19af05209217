//! Deletes marked voxels in reading order, 64 at a time.

use std::marker::PhantomData;

use fearless_simd::Level;

use super::slice::{Marks, Sweep, ThreeSlices};
use super::{Rechecking, Step, marks};
use crate::engine::sequential::{carried, window};
use crate::raster::bitmap::{TILE_HEIGHT, Tile};
use crate::raster::window::cube::Cube;
use crate::{Bitmap, Error, vectorised};

pub struct Recheck<R>(PhantomData<fn(R)>);

impl<R: Rechecking> Sweep for Recheck<R> {
    fn new(_: &Bitmap) -> Result<Self, Error> {
        Ok(Self(PhantomData))
    }

    fn judge(
        &mut self,
        level: Level,
        step: Step,
        slices: ThreeSlices<'_>,
        awake: &mut [u8],
        marked: &mut Vec<Marks>,
    ) {
        vectorised!(level, simd => marks::mark(simd, step, slices, awake, marked));
    }

    fn delete(level: Level, marked: &mut [Marks], slice: &mut Bitmap, beside: [&[Tile]; 2]) -> u64 {
        let stride = slice.stride();
        let mut vanished = 0;
        for row in marked.chunk_by_mut(|a, b| a.index / stride == b.index / stride) {
            vanished += vectorised!(level, _ => delete_in_row::<R>(row, slice, beside));
        }
        vanished
    }
}

/// Goes through one row of tiles, line by line. Returns how many components vanished.
#[inline(always)]
fn delete_in_row<R: Rechecking>(
    row: &mut [Marks],
    slice: &mut Bitmap,
    [front, back]: [&[Tile]; 2],
) -> u64 {
    let stride = slice.stride();
    let mut vanished = 0;
    for line in 0..TILE_HEIGHT {
        for Marks { index, voxels } in &mut *row {
            let marks = &mut voxels.0[line];
            if *marks == 0 {
                continue;
            }
            let mut cube = Cube([
                layer(front, *index, stride, line),
                layer(&slice.tiles, *index, stride, line),
                layer(back, *index, stride, line),
            ]);
            let if_west_stays = R::still_deletes(&cube) & *marks;
            let west = std::mem::take(&mut cube.0[1][1][0]);
            let deleted = carried(if_west_stays, R::still_deletes(&cube) & *marks);
            let has_a_neighbour = cube.object_groups().one | (west & !(deleted << 1));
            vanished += u64::from((deleted & !has_a_neighbour).count_ones());
            slice.tiles[*index].0[line] ^= deleted;
            *marks = deleted;
        }
    }
    vanished
}

#[inline(always)]
fn layer(tiles: &[Tile], index: usize, stride: usize, line: usize) -> [[u64; 3]; 3] {
    let p = window(tiles, index, stride, line);
    [[p.nw, p.n, p.ne], [p.w, p.c, p.e], [p.sw, p.s, p.se]]
}
