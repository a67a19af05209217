//! Loads what a rule sees: a tile, shifted so that each voxel's neighbours lie in its own lane.

use fearless_simd::prelude::*;
use fearless_simd::{u64x4, u64x8};

use crate::engine::view::{Columns, View, holds_half_a_tile};
use crate::raster::bitmap::Tile;
use crate::raster::window::cube::Cube;

/// The cubes round the voxels of the tile at `index`, in the middle one of three slices.
#[inline(always)]
pub fn of_tile<S: Simd>(
    simd: S,
    [front, middle, back]: [&[Tile]; 3],
    index: usize,
    stride: usize,
    columns: Columns,
) -> Cube<u64x8<S>> {
    Cube([
        layer(simd, front, index, stride, columns),
        layer(simd, middle, index, stride, columns),
        layer(simd, back, index, stride, columns),
    ])
}

#[inline(always)]
fn layer<S: Simd>(
    simd: S,
    tiles: &[Tile],
    index: usize,
    stride: usize,
    columns: Columns,
) -> [[u64x8<S>; 3]; 3] {
    let p = View::of_tile(simd, tiles, index, stride, columns).here();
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
pub fn those<S: Simd>(simd: S, among: u64x8<S>, rule: impl Fn(Columns) -> u64x8<S>) -> u64x8<S> {
    if const { !holds_half_a_tile::<S>() } {
        return among & rule(Columns::All);
    }
    let (upper, lower) = simd.split_u64x8(among);
    simd.combine_u64x4(
        those_of_a_half(
            upper,
            #[inline(always)]
            |columns| simd.split_u64x8(rule(columns)).0,
        ),
        those_of_a_half(
            lower,
            #[inline(always)]
            |columns| simd.split_u64x8(rule(columns)).1,
        ),
    )
}

#[inline(always)]
fn those_of_a_half<S: Simd>(among: u64x4<S>, rule: impl Fn(Columns) -> u64x4<S>) -> u64x4<S> {
    const OUTERMOST: u64 = 1 << 63 | 1;
    if among.simd_eq(0).all_true() {
        among
    } else if (among & OUTERMOST).simd_eq(0).all_true() {
        among & rule(Columns::Inner)
    } else {
        among & rule(Columns::All)
    }
}
