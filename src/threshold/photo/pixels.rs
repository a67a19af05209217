//! Tests each pixel: whether it lies in the upper half of its stroke, and how clear that stroke is.

use super::depth::{Depth, Patch};
use super::field::{Field, blur_radius, radius};
use super::noise::Noise;
use super::ridges;
use super::survey::{Levels, Strokes};
use super::tiles::Tile;
use crate::vectorised;

/// A stroke is cut at this share of its top. Tuned: less shuts small loops, and more breaks lines.
const CUT: f32 = 0.55;

/// The amount of the unsharp mask before the cut. Tuned: with less, fine lines are thin and break.
/// With more, broad strokes get holes.
const SHARPENING: f32 = 1.0;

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

/// A ridge's curvature, times an edge's width. Tuned: less follows show-through and grain, and more
/// leaves hairlines broken.
const RIDGE: Steepness = Steepness { edges: 0.5, noises: 4.0 };

/// A ridge has this share of the top near it, and this depth. Tuned: less of either joins letters,
/// and more breaks a hairline where it meets a broad stroke.
const RIDGE_SHARE: f32 = 0.3;
const RIDGE_DEPTH: f32 = 0.015;

/// Where there are lines, the noise counts only this much. Tuned: less keeps grain, and more loses
/// the writing on grainy paper. A blank page needs all of it, or its rarest noise would be ink.
const NOISE_BESIDE_LINES: f32 = 0.7;

/// Far from any edge, ink is this many times as deep as an edge. Tuned: less joins stains to the
/// ink, and more hollows out broad strokes.
const INSIDE: f32 = 1.5;

/// The least depths of a strong line, of a faint one, and of the inside of a broad, faint one.
/// Tuned: less keeps the ripples of JPEG and the grid of squared paper, and more loses pencil.
const STRONG_DEPTH: f32 = 0.04;
const FAINT_DEPTH: f32 = 0.08;
const FAINT_INSIDE: f32 = 0.12;

/// A faint line has this share of the usual sharpness. Tuned: less keeps show-through, and more
/// loses lines whose strength varies.
const FAINT_SHARPNESS: f32 = 0.75;

/// The shade of a pixel that lies a whole stroke's depth from the cut. Shades are kept in one byte.
const SHADE_SCALE: f32 = 120.0;

/// The bits that say which tests a pixel has passed.
pub const IS_STRONG: u8 = 1;
pub const IS_SEED: u8 = 2;
pub const IS_FAINT: u8 = 4;
pub const IS_SHARP: u8 = 8;
pub const IS_RIDGE: u8 = 16;

/// The image's levels, adjusted to its lines and to the sensitivity.
#[derive(Clone, Copy)]
pub struct Limits {
    edge: f32,
    /// The noise of bare paper, and the factor on any noise.
    bare_noise: f32,
    noise_factor: f32,
    inside: f32,
    sharpness: f32,
    edge_width: f32,
    strictness: f32,
}

/// What is known of a pixel. `top` and `gradient` are the greatest depth and gradient near it.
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
            inside: INSIDE * levels.edge_depth,
            sharpness: FAINT_SHARPNESS * strictness.sqrt() * levels.sharpness,
            edge_width: strokes.edge_width,
            strictness,
        }
    }

    /// The tests that a pixel passes.
    #[inline(always)]
    fn test(
        self,
        Pixel { depth, over_the_cut, top, gradient, curvature, light, noise }: Pixel,
    ) -> u8 {
        let ridge = curvature * self.edge_width;
        let is_ridge = (ridge > RIDGE.edges * self.edge)
            & (ridge > RIDGE.noises * noise / light)
            & (depth > RIDGE_SHARE * top)
            & (depth > self.strictness * RIDGE_DEPTH);
        let bare_noise = self.noise_factor * self.bare_noise / light;
        let noise = self.noise_factor * noise / light;
        let is_steep = |least: Steepness, noise: f32| {
            (gradient > least.edges * self.edge) & (gradient > least.noises * noise)
        };
        let is_inside_faint = (depth > self.strictness * FAINT_INSIDE)
            & (depth > FAINT.noises * noise * self.edge_width);
        let is_strong = is_steep(STRONG, bare_noise) | (depth > self.inside);
        let is_seed = is_steep(SEED, bare_noise) & (top > self.strictness * STRONG_DEPTH);
        let is_faint =
            (is_steep(FAINT, noise) & (top > self.strictness * FAINT_DEPTH)) | is_inside_faint;
        let tests = (u8::from(is_strong) * IS_STRONG)
            | (u8::from(is_seed) * IS_SEED)
            | (u8::from(is_faint) * IS_FAINT)
            | (u8::from(gradient > self.sharpness * top) * IS_SHARP);
        let tests = if over_the_cut > 0.0 { tests } else { 0 };
        tests | (u8::from(is_ridge) * IS_RIDGE)
    }
}

/// One row of a tile.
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
) -> Vec<TestedRow> {
    let margin = strokes.reach().max(blur_radius(strokes.ridge_blur())) + 1;
    let Patch { area, depth, light } = depth.around(tile, margin);
    let tops = depth.dilated(strokes.reach());
    let gradients = depth.gradient().dilated(radius(EDGE_REACH * strokes.edge_width));
    let smooth = depth.blurred(strokes.ridge_blur());
    let curvatures = ridges::curvature(&smooth);
    let mut over_the_cut = smooth;
    over_the_cut.combine(&depth, |smooth, depth| depth + SHARPENING * (depth - smooth));
    over_the_cut.combine(&tops, |sharpened, top| sharpened - CUT * top);
    let noise = noise.under(&area);
    let fields = [&depth, &over_the_cut, &tops, &gradients, &curvatures, &light, &noise];
    let left = tile.columns.start - area.columns.start;
    let test = |y: usize| {
        let row = |field| &Field::row(field, y - area.rows.start)[left..][..tile.columns.len()];
        vectorised!(test_row(fields.map(row), limits))
    };
    tile.rows.clone().map(test).collect()
}

#[inline(always)]
fn test_row(fields: [&[f32]; 7], limits: Limits) -> TestedRow {
    let [depths, over_the_cut, tops, gradients, curvatures, lights, noises] =
        fields.map(|row| &row[..fields[0].len()]);
    let mut row = TestedRow { tests: vec![0; depths.len()], shades: vec![0; depths.len()] };
    for (x, tests) in row.tests.iter_mut().enumerate() {
        *tests = limits.test(Pixel {
            depth: depths[x],
            over_the_cut: over_the_cut[x],
            top: tops[x],
            gradient: gradients[x],
            curvature: curvatures[x],
            light: lights[x],
            noise: noises[x],
        });
    }
    for ((shade, over_the_cut), top) in row.shades.iter_mut().zip(over_the_cut).zip(tops) {
        *shade = (SHADE_SCALE * over_the_cut / top.max(STRONG_DEPTH)).floor() as i8;
    }
    row
}
