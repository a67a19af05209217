//! Loads what a rule sees: a tile, shifted so that each voxel's neighbours lie in its own lane.

use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use crate::engine::View;
use crate::raster::bitmap::Tile;
use crate::raster::window::cube::Cube;

/// The cubes round the voxels of the tile at `index`, in the middle one of three slices.
#[inline(always)]
pub fn of_tile<S: Simd>(
    simd: S,
    [front, middle, back]: [&[Tile]; 3],
    index: usize,
    stride: usize,
) -> Cube<u64x8<S>> {
    Cube([
        layer(simd, front, index, stride),
        layer(simd, middle, index, stride),
        layer(simd, back, index, stride),
    ])
}

#[inline(always)]
fn layer<S: Simd>(simd: S, tiles: &[Tile], index: usize, stride: usize) -> [[u64x8<S>; 3]; 3] {
    let p = View::of_tile(simd, tiles, index, stride).here();
    [[p.nw, p.n, p.ne], [p.w, p.c, p.e], [p.sw, p.s, p.se]]
}

#[inline(always)]
pub fn is_zero<S: Simd>(voxels: u64x8<S>) -> bool {
    voxels.simd_eq(0).all_true()
}

/// Returns the voxels of `among` for which `rule` holds.
///
/// Where a vector holds half a tile, it takes each half by itself. That skips blank halves, and
/// needs half as many registers, since the compiler drops the work for the half that is not used.
#[inline(always)]
pub fn those<S: Simd>(simd: S, among: u64x8<S>, rule: impl Fn() -> u64x8<S>) -> u64x8<S> {
    if const { 2 * size_of::<S::u64s>() != size_of::<Tile>() } {
        return among & rule();
    }
    let (mut upper, mut lower) = simd.split_u64x8(among);
    if !upper.simd_eq(0).all_true() {
        upper &= simd.split_u64x8(rule()).0;
    }
    if !lower.simd_eq(0).all_true() {
        lower &= simd.split_u64x8(rule()).1;
    }
    simd.combine_u64x4(upper, lower)
}
