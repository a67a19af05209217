//! The first stage of every step: it marks voxels in the awake tiles of one slice.

use fearless_simd::prelude::*;
use fearless_simd::{mask64x8, u8x64, u64x8};

use super::Step;
use super::cubes::{self, is_zero};
use super::slice::{GROUP, Marks, ThreeSlices};
use crate::engine::sweep::{align_the_stack, lines_with};
use crate::engine::view::Columns;
use crate::raster::bitmap::Tile;
use crate::support::bits::set_bits;

/// Adds the marks of `step` to `marked`, in the order of the tiles. `slices` runs from the front to
/// the back. The lines that have no removable voxel go to sleep.
#[inline(always)]
pub fn mark<S: Simd>(
    simd: S,
    step: Step,
    slices: ThreeSlices<'_>,
    awake: &mut [u8],
    marked: &mut Vec<Marks>,
) {
    align_the_stack();
    for (number, group) in awake.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
        for offset in set_bits(u8x64::load_array_ref(simd, group).simd_ne(0).to_bitmask()) {
            let index = number * GROUP + offset;
            let lines = mask64x8::from_bitmask(simd, std::mem::take(&mut group[offset]).into());
            let voxels = lines.select(slices.tiles[1][index].load(simd), u64x8::splat(simd, 0));
            // This also keeps out the padding, which has no neighbours to load.
            if is_zero(voxels) {
                continue;
            }
            let removable = cubes::those(
                simd,
                voxels,
                #[inline(always)]
                |columns| {
                    cubes::of_tile(simd, slices.tiles, index, slices.stride, columns).removable()
                },
            );
            group[offset] = lines_with(removable, u64::MAX) as u8;
            let cube = cubes::of_tile(simd, slices.tiles, index, slices.stride, Columns::All);
            let marks = removable & step.exposed(&cube);
            if !is_zero(marks) {
                marked.push(Marks { index, voxels: Tile(marks.into()) });
            }
        }
    }
}
