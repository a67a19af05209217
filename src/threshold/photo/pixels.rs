//! Tests each pixel: whether it lies in the upper half of its stroke, and how clear that stroke is.

use super::depth::{Depth, Patch};
use super::field::{Field, blur_radius, radius};
use super::noise::Noise;
use super::ridges;
use super::survey::{Levels, Strokes};
use super::tiles::Tile;
use crate::vectorised;

/// A stroke is cut at this share of its top. Tuned: less shuts small loops, and more breaks lines.
const CUT: f32 = 0.58;

/// The amount of the unsharp mask before the cut. Tuned: with less, fine lines are thin and break.
/// With more, broad strokes get holes.
const SHARPENING: f32 = 1.0;

/// Strokes that are wider than this many edges are not sharpened, but have their grain lifted to the
/// depth round it. Tuned: less thins and breaks fine lines, and more leaves pencil ragged.
const BROAD: f32 = 2.0;

/// Tuned: with less, pale grain stays a notch. With more, the paper between two strokes is lifted.
const MOST_LIFT: f32 = 3.0;

/// How far a pixel looks for an edge, in edge widths. Tuned: less hollows out pale strokes, and more
/// lets stains cling to the ink.
const EDGE_REACH: f32 = 0.55;

/// A gradient that must be exceeded: the larger of two multiples, of [`Levels::edge`] and of
/// the noise.
struct Steepness {
    edges: f32,
    noises: f32,
}

// These three are tuned. Lower values keep stains, show-through and grain. Higher ones lose pale ink.

/// A strong line is this steep somewhere.
const SEED: Steepness = Steepness { edges: 1.45, noises: 5.0 };
/// A strong line goes on while it is this steep.
const STRONG: Steepness = Steepness { edges: 0.85, noises: 3.5 };
const FAINT: Steepness = Steepness { edges: 0.2, noises: 12.0 };

/// The inside of a faint stroke is as deep as this many times the noise over an edge's width.
/// Tuned: less joins stains to the ink, and more hollows out broad, pale strokes.
const INSIDE_NOISES: f32 = 6.0;

/// A faint stroke keeps its own cut beside a darker one if it is this much paler.
/// Tuned: less leaves gaps, and more widens a stroke where it varies.
const PALER: f32 = 0.8;

/// A pixel with a neighbour below this share of the paler top is only the darker stroke's flank.
/// Tuned: less swells that stroke beside the paler one, and more leaves a gap between the two.
const FLANK: f32 = 0.25;

/// A ridge's curvature counts times an edge's width, or times this many of its blur if that is more.
/// Tuned: less breaks broad strokes, and more follows show-through beside them.
const RIDGE_WIDTH: f32 = 3.0;

/// Tuned: less follows show-through and grain, and more
/// leaves hairlines broken.
const RIDGE: Steepness = Steepness { edges: 0.5, noises: 6.0 };

/// This one need only stand above bare paper, since dense lines are noise to each other.
/// Tuned: less follows show-through, and more leaves dense, fine lines broken.
const CLEAR_RIDGE: Steepness = Steepness { edges: 1.35, noises: 4.0 };

/// A ridge has this share of the top near it, and this depth. Tuned: less of either joins letters,
/// and more breaks a hairline where it meets a broad stroke.
const RIDGE_SHARE: f32 = 0.32;
const RIDGE_DEPTH: f32 = 0.015;

/// Where there are lines, the noise counts only this much. Tuned: less keeps grain, and more loses
/// the writing on grainy paper. A blank page needs all of it, or its rarest noise would be ink.
const NOISE_BESIDE_LINES: f32 = 0.7;

/// Far from any edge, ink is this many times as deep as an edge. Tuned: less joins stains to the
/// ink, and more hollows out broad strokes.
const INSIDE: f32 = 1.5;

/// The least depths of a strong line, of a faint one, and of the inside of a broad, faint one.
/// Tuned: less keeps the ripples of JPEG and the grid of squared paper, and more loses pencil.
pub const STRONG_DEPTH: f32 = 0.04;
const FAINT_DEPTH: f32 = 0.08;
const FAINT_INSIDE: f32 = 0.12;

/// In a pale image, a faint line needs only this share of the usual stroke's depth.
/// Tuned: less keeps show-through, and more loses the palest lines.
const FAINT_SHARE: f32 = 0.18;

/// A faint line has this share of the usual sharpness. Tuned: less keeps show-through, and more
/// loses lines whose strength varies.
const FAINT_SHARPNESS: f32 = 0.75;

/// A hole must rise to this share of the top near it, or it is grain. A hole that is too large for
/// blur to darken must rise to the second. Tuned: less shuts small loops, and more keeps grain.
const LIGHT: f32 = 0.42;
const BARE: f32 = 0.15;

/// The shade of a pixel that lies a whole stroke's depth from the cut. Shades are kept in one byte.
const SHADE_SCALE: f32 = 120.0;

/// The bits that say which tests a pixel has passed.
pub const IS_STRONG: u8 = 1;
pub const IS_SEED: u8 = 2;
pub const IS_FAINT: u8 = 4;
pub const IS_SHARP: u8 = 8;
pub const IS_RIDGE: u8 = 16;
pub const IS_LIGHT: u8 = 32;
pub const IS_BARE: u8 = 64;

/// The image's levels, adjusted to its lines and to the sensitivity.
#[derive(Clone, Copy)]
pub struct Limits {
    edge: f32,
    /// The noise of bare paper, and the factor on any noise.
    bare_noise: f32,
    noise_factor: f32,
    inside: f32,
    faint_depth: f32,
    ridge_width: f32,
    sharpness: f32,
    edge_width: f32,
    strictness: f32,
}

/// What is known of a pixel. `top` and `gradient` are the greatest depth and gradient near it.
#[derive(Clone, Copy)]
struct Pixel {
    depth: f32,
    over_the_cut: f32,
    top: f32,
    gradient: f32,
    curvature: f32,
    light: f32,
    /// The noise of the paper near it, in full light.
    noise: f32,
}

impl Limits {
    pub fn new(strokes: &Strokes, levels: &Levels, strictness: f32) -> Self {
        let mut edge = strictness * levels.edge;
        let mut noise_factor = strictness.sqrt();
        if levels.has_lines {
            // A line that is narrower than an edge never reaches its ink's depth. So such lines
            // differ widely in strength, and the edge level falls among them and not below them.
            let fullness = (strokes.width / strokes.edge_width).min(1.0);
            edge *= fullness;
            noise_factor *= fullness * NOISE_BESIDE_LINES;
        }
        Self {
            edge,
            bare_noise: levels.noise.bare,
            noise_factor,
            faint_depth: strictness
                * (FAINT_SHARE * strokes.depth).clamp(STRONG_DEPTH, FAINT_DEPTH),
            ridge_width: strokes.edge_width.max(RIDGE_WIDTH * strokes.ridge_blur()),
            inside: INSIDE * levels.edge_depth,
            sharpness: FAINT_SHARPNESS * strictness.sqrt() * levels.sharpness,
            edge_width: strokes.edge_width,
            strictness,
        }
    }

    #[inline(always)]
    fn is_steep(self, pixel: Pixel, least: Steepness, noise: f32) -> bool {
        let noise = self.noise_factor * noise / pixel.light;
        (pixel.gradient > least.edges * self.edge) & (pixel.gradient > least.noises * noise)
    }

    #[inline(always)]
    fn has_a_faint_edge(self, pixel: Pixel) -> bool {
        (pixel.top > self.faint_depth) & self.is_steep(pixel, FAINT, pixel.noise)
    }

    /// Whether a pixel is deep enough to be the inside of a broad, faint stroke.
    #[inline(always)]
    fn is_inside(self, pixel: Pixel, noises: f32) -> bool {
        let noise = self.noise_factor * pixel.noise / pixel.light;
        (pixel.depth > self.strictness * FAINT_INSIDE)
            & (pixel.depth > noises * noise * self.edge_width)
    }

    /// The top of a pixel's stroke if that is surely one, and otherwise more than any depth.
    #[inline(always)]
    fn sure_top(self, pixel: Pixel) -> f32 {
        let is_sure = self.has_a_faint_edge(pixel) | self.is_inside(pixel, FAINT.noises);
        if is_sure & (pixel.over_the_cut > 0.0) { pixel.top } else { f32::MAX }
    }

    /// The tests that a pixel passes. `palest` is the lowest sure top near it, and `bottom` the
    /// lowest depth among its neighbours.
    #[inline(always)]
    fn test(self, pixel: Pixel, palest: f32, bottom: f32) -> u8 {
        let Pixel { depth, top, .. } = pixel;
        let is_hidden = (depth > CUT * palest) & (palest < PALER * top);
        // A hidden pixel is kept or dropped with the paler stroke. Both sets of tests are always made,
        // since a branch would stop the vector code.
        let if_hidden = u8::from(is_hidden & (bottom > FLANK * palest)) * (IS_FAINT | IS_SHARP);
        let if_over = self.test_upper_half(pixel);
        let tests = if pixel.over_the_cut > 0.0 { if_over } else { if_hidden };
        // A ridge's curvature stands in for its gradient.
        let ridge = Pixel { gradient: pixel.curvature * self.ridge_width, ..pixel };
        let is_curved = self.is_steep(ridge, RIDGE, pixel.noise)
            | self.is_steep(ridge, CLEAR_RIDGE, self.bare_noise);
        let is_ridge = is_curved
            & ((depth > RIDGE_SHARE * top) | is_hidden)
            & (depth > self.strictness * RIDGE_DEPTH);
        tests
            | (u8::from(is_ridge) * IS_RIDGE)
            | (u8::from(depth < LIGHT * top) * IS_LIGHT)
            | (u8::from(depth < BARE * top) * IS_BARE)
    }

    #[inline(always)]
    fn test_upper_half(self, pixel: Pixel) -> u8 {
        let Pixel { depth, top, .. } = pixel;
        let bare_noise = self.noise_factor * self.bare_noise / pixel.light;
        let is_deep =
            (depth > self.inside) & (depth > STRONG.noises * bare_noise * self.edge_width);
        let is_strong = self.is_steep(pixel, STRONG, self.bare_noise) | is_deep;
        let is_seed =
            self.is_steep(pixel, SEED, self.bare_noise) & (top > self.strictness * STRONG_DEPTH);
        (u8::from(is_strong) * IS_STRONG)
            | (u8::from(is_seed) * IS_SEED)
            | (u8::from(self.has_a_faint_edge(pixel) | self.is_inside(pixel, INSIDE_NOISES))
                * IS_FAINT)
            | (u8::from(pixel.gradient > self.sharpness * top) * IS_SHARP)
    }
}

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
    if strokes.width > BROAD * strokes.edge_width {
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
