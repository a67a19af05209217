//! The passes of a parallel rule. They meet the slices from the back to the front.

use std::marker::PhantomData;

use super::cubes::{self, is_zero};
use super::slice::{Marks, Sweep, ThreeSlices};
use super::{Sparing, Step, marks};
use crate::engine::sweep::align_the_stack;
use crate::raster::bitmap::Tile;
use crate::raster::window::cube::Cube;
use crate::support::memory::zeroed;
use crate::{Bitmap, Error, vectorised};
use fearless_simd::prelude::*;
use fearless_simd::{Level, u64x8};

pub struct Passes<R> {
    /// The marks of the slice that was judged last, as they stood before each pass.
    behind: [MarkedSlice; 3],
    /// A blank buffer.
    spare: MarkedSlice,
    rule: PhantomData<fn(R)>,
}

/// The marks of one slice, laid out like its voxels.
struct MarkedSlice {
    tiles: Vec<Tile>,
    /// The indices of the tiles that are not blank.
    used: Vec<usize>,
}

impl MarkedSlice {
    #[inline(always)]
    fn fill(&mut self, marked: &[Marks]) {
        self.used.extend(marked.iter().map(|marks| marks.index));
        for marks in marked {
            self.tiles[marks.index] = marks.voxels;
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
        let blank =
            || zeroed(slice.tiles.len()).map(|tiles| MarkedSlice { tiles, used: Vec::new() });
        Ok(Self { behind: [blank()?, blank()?, blank()?], spare: blank()?, rule: PhantomData })
    }

    fn judge(
        &mut self,
        level: Level,
        step: Step,
        mut slices: ThreeSlices<'_>,
        awake: &mut [u8],
        marked: &mut Vec<Marks>,
    ) {
        slices.tiles.reverse();
        vectorised!(level, simd => marks::mark(simd, step, slices, awake, marked));
        vectorised!(level, simd => self.pass::<_, 0>(simd, slices, marked));
        vectorised!(level, simd => self.pass::<_, 1>(simd, slices, marked));
        vectorised!(level, simd => self.pass::<_, 2>(simd, slices, marked));
    }

    fn delete(_: Level, marked: &mut [Marks], slice: &mut Bitmap, _: [&[Tile]; 2]) -> u64 {
        for Marks { index, voxels } in marked {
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
        slices: ThreeSlices<'_>,
        marked: &mut Vec<Marks>,
    ) {
        align_the_stack();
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
                |columns| {
                    let voxels = cubes::of_tile(simd, slices.tiles, index, slices.stride, columns);
                    let marks = cubes::of_tile(simd, marks, index, slices.stride, columns);
                    !R::spares(PASS, &voxels, &without(&voxels, &marks))
                },
            );
            marked[kept] = Marks { index, voxels: Tile(left.into()) };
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
