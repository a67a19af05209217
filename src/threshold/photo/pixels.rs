//! Measures each pixel of a tile, and puts it to the [tests](super::limits).

use super::depth::{Depth, Patch};
use super::field::{Field, blur_radius, radius};
use super::limits::{CUT, Limits, Pixel, STRONG_DEPTH};
use super::noise::Noise;
use super::ridges;
use super::survey::Strokes;
use super::tiles::Tile;
use crate::vectorised;

/// The amount of the unsharp mask before the cut. Tuned: with less, fine lines are thin and break.
/// With more, broad strokes get holes.
const SHARPENING: f32 = 1.0;

/// Broad strokes are not sharpened, but have their grain lifted to the depth round it, and to at most
/// this many times its own. Tuned: with less, pale grain stays a notch.
/// With more, the paper between two strokes is lifted.
const MOST_LIFT: f32 = 3.0;

/// How far a pixel looks for an edge, in edge widths. Tuned: less hollows out pale strokes, and more
/// lets stains cling to the ink.
const EDGE_REACH: f32 = 0.55;

/// The shade of a pixel that lies a whole stroke's depth from the cut. Shades are kept in one byte.
const SHADE_SCALE: f32 = 120.0;

/// One row of a tile.
#[derive(Clone)]
pub struct TestedRow {
    pub tests: Vec<u8>,
    /// How far each pixel lies over the cut, rounded down.
    pub shades: Vec<i8>,
}

pub fn test_tile(
    depth: &Depth<'_>,
    tile: &Tile,
    strokes: &Strokes,
    noise: &Noise,
    limits: Limits,
    keeps_shades: bool,
) -> Vec<TestedRow> {
    if !depth.photo.is_near(tile) {
        let width = tile.columns.len();
        return vec![TestedRow { tests: vec![0; width], shades: vec![0; width] }; tile.rows.len()];
    }
    // A darker stroke hides a paler one for as far as a pixel looks for its top.
    let hidden = strokes.reach() + 1;
    let margin = hidden + strokes.reach().max(blur_radius(strokes.ridge_blur()));
    let Patch { area, depth, light } = depth.around(tile, margin);
    let tops = depth.dilated(strokes.reach());
    let gradients = depth.gradient().dilated(radius(EDGE_REACH * strokes.edge_width));
    let smooth = depth.blurred(strokes.ridge_blur());
    let curvatures = ridges::curvature(&smooth);
    let mut over_the_cut = smooth;
    if strokes.are_broad() {
        over_the_cut.combine(&depth, |smooth, depth| depth.max(smooth.min(MOST_LIFT * depth)));
    } else {
        over_the_cut.combine(&depth, |smooth, depth| depth + SHARPENING * (depth - smooth));
    }
    over_the_cut.combine(&tops, |sharpened, top| sharpened - CUT * top);
    let noise = noise.under(&area);
    let fields = [&depth, &over_the_cut, &tops, &gradients, &curvatures, &light, &noise];

    let mut sure_tops = Field::new(depth.width, depth.height);
    vectorised!(for (y, row) in sure_tops.rows_mut().enumerate() {
        let pixel = pixel_in(fields.map(|field| field.row(y)), row.len());
        for (x, top) in row.iter_mut().enumerate() {
            *top = limits.sure_top(pixel(x));
        }
    });
    let palest = sure_tops.eroded(hidden);
    let bottoms = depth.eroded(1);

    let Tile { columns, rows } = tile.inside(&area);
    let test = |y: usize| {
        let row = |field| &Field::row(field, y)[columns.clone()];
        let tests = vectorised!(test_row(fields.map(row), [&palest, &bottoms].map(row), limits));
        let shades = if keeps_shades {
            vectorised!(shade_row(row(&over_the_cut), row(&tops)))
        } else {
            Vec::new()
        };
        TestedRow { tests, shades }
    };
    rows.map(test).collect()
}

/// Gives the pixel at each place in a row, from that row of each field in the order of a [`Pixel`].
#[inline(always)]
fn pixel_in(mut rows: [&[f32]; 7], width: usize) -> impl Fn(usize) -> Pixel {
    // Rows of one known length need no checks in the loop.
    for row in &mut rows {
        *row = &row[..width];
    }
    let [depth, over_the_cut, top, gradient, curvature, light, noise] = rows;
    #[inline(always)]
    move |x| Pixel {
        depth: depth[x],
        over_the_cut: over_the_cut[x],
        top: top[x],
        gradient: gradient[x],
        curvature: curvature[x],
        light: light[x],
        noise: noise[x],
    }
}

#[inline(always)]
fn test_row(fields: [&[f32]; 7], [palest, bottoms]: [&[f32]; 2], limits: Limits) -> Vec<u8> {
    let width = palest.len();
    let (pixel, bottoms) = (pixel_in(fields, width), &bottoms[..width]);
    let mut row = vec![0; width];
    for (x, tests) in row[..width].iter_mut().enumerate() {
        *tests = limits.test(pixel(x), palest[x], bottoms[x]);
    }
    row
}

#[inline(always)]
fn shade_row(over_the_cut: &[f32], tops: &[f32]) -> Vec<i8> {
    let mut row = vec![0; tops.len()];
    for ((shade, over_the_cut), top) in row.iter_mut().zip(over_the_cut).zip(tops) {
        *shade = (SHADE_SCALE * over_the_cut / top.max(STRONG_DEPTH)).floor() as i8;
    }
    row
}
