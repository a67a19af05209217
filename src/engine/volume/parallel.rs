//! The passes of a parallel rule. They meet the slices from the back to the front.

use std::marker::PhantomData;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};

use super::cubes::{self, is_zero};
use super::slice::{Chosen, Sweep, Trio};
use super::{Sparing, marks};
use crate::raster::bitmap::Tile;
use crate::raster::window::cube::Cube;
use crate::support::memory::zeroed;
use crate::{Bitmap, Error};

pub struct Passes<R> {
    /// The marks of the slice that was judged last, as they stood before each pass.
    behind: [Marks; 3],
    /// A blank buffer.
    spare: Marks,
    rule: PhantomData<fn(R)>,
}

/// The marks of one slice, laid out like its voxels.
struct Marks {
    tiles: Vec<Tile>,
    /// The indices of the tiles that are not blank.
    used: Vec<usize>,
}

impl Marks {
    #[inline(always)]
    fn fill(&mut self, marked: &[Chosen]) {
        self.used.extend(marked.iter().map(|chosen| chosen.index));
        for chosen in marked {
            self.tiles[chosen.index] = chosen.voxels;
        }
    }

    #[inline(always)]
    fn clear(&mut self) {
        for index in self.used.drain(..) {
            self.tiles[index] = Tile::default();
        }
    }
}

impl<R: Sparing> Sweep for Passes<R> {
    fn new(slice: &Bitmap) -> Result<Self, Error> {
        let blank = || zeroed(slice.tiles.len()).map(|tiles| Marks { tiles, used: Vec::new() });
        Ok(Self { behind: [blank()?, blank()?, blank()?], spare: blank()?, rule: PhantomData })
    }

    fn judge(
        &mut self,
        level: Level,
        step: usize,
        mut trio: Trio<'_>,
        awake: &mut [u8],
        marked: &mut Vec<Chosen>,
    ) {
        trio.tiles.reverse();
        dispatch!(level, simd => marks::mark::<_, R>(simd, step, trio, awake, marked));
        dispatch!(level, simd => self.pass::<_, 0>(simd, trio, marked));
        dispatch!(level, simd => self.pass::<_, 1>(simd, trio, marked));
        dispatch!(level, simd => self.pass::<_, 2>(simd, trio, marked));
    }

    fn delete(_: Level, chosen: &mut [Chosen], slice: &mut Bitmap, _: [&[Tile]; 2]) -> u64 {
        for Chosen { index, voxels } in chosen {
            for (line, deleted) in slice.tiles[*index].0.iter_mut().zip(voxels.0) {
                *line ^= deleted;
            }
        }
        0
    }
}

impl<R: Sparing> Passes<R> {
    #[inline(always)]
    fn pass<S: Simd, const PASS: usize>(
        &mut self,
        simd: S,
        trio: Trio<'_>,
        marked: &mut Vec<Chosen>,
    ) {
        self.spare.fill(marked);
        // No pass looks at the marks of the slice in front.
        let marks = [&self.spare.tiles[..], &self.spare.tiles, &self.behind[PASS].tiles];
        let mut kept = 0;
        for i in 0..marked.len() {
            let index = marked[i].index;
            let left = cubes::those(
                simd,
                marked[i].voxels.load(simd),
                #[inline(always)]
                || {
                    let voxels = cubes::of_tile(simd, trio.tiles, index, trio.stride);
                    let marks = cubes::of_tile(simd, marks, index, trio.stride);
                    !R::spares(PASS, &voxels, &without(&voxels, &marks))
                },
            );
            marked[kept] = Chosen { index, voxels: Tile(left.into()) };
            kept += usize::from(!is_zero(left));
        }
        marked.truncate(kept);
        std::mem::swap(&mut self.spare, &mut self.behind[PASS]);
        self.spare.clear();
    }
}

/// The voxels that are not marked, in the middle slice and the next.
#[inline(always)]
fn without<S: Simd>(voxels: &Cube<u64x8<S>>, marks: &Cube<u64x8<S>>) -> Cube<u64x8<S>> {
    let mut left = *voxels;
    for z in 1..3 {
        for y in 0..3 {
            for x in 0..3 {
                left.0[z][y][x] ^= marks.0[z][y][x];
            }
        }
    }
    left
}
