//! Tests each pixel: whether it lies in the upper half of its stroke, and how clear that stroke is.

use super::survey::{Levels, Strokes};

/// A stroke is cut at this share of its top. Tuned: less shuts small loops, and more breaks lines.
pub const CUT: f32 = 0.58;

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
/// A faint line is this steep.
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

/// A ridge is this much curved. Tuned: less follows show-through and grain, and more leaves
/// hairlines broken.
const RIDGE: Steepness = Steepness { edges: 0.5, noises: 6.0 };

/// Where a stroke suddenly grows pale its ridge is a saddle, whose curvature counts this much.
/// Tuned: less breaks the stroke there, and more joins show-through to the ink.
const SADDLE_SHARE: f32 = 0.5;

/// A clear ridge need only stand above bare paper, since dense lines are noise to each other.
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

/// A hole must rise to this share of the top near it, or it is grain. A large hole among broad
/// strokes must rise to the second. Tuned: less shuts small loops, and more keeps grain.
const LIGHT: f32 = 0.42;
const BARE: f32 = 0.15;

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
    /// Whether the usual stroke is wider than its edges, and whether it is far wider.
    are_full: bool,
    are_broad: bool,
}

/// What is known of a pixel. `top` and `gradient` are the greatest depth and gradient near it.
#[derive(Clone, Copy)]
pub struct Pixel {
    pub depth: f32,
    pub over_the_cut: f32,
    pub top: f32,
    pub gradient: f32,
    pub curvature: f32,
    pub light: f32,
    /// The noise of the paper near it, in full light.
    pub noise: f32,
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
            are_full: strokes.width > strokes.edge_width,
            are_broad: strokes.are_broad(),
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

    #[inline(always)]
    fn is_sharp(self, pixel: Pixel) -> bool {
        (pixel.top > self.faint_depth) & (pixel.gradient > self.sharpness * pixel.top)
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
    pub fn sure_top(self, pixel: Pixel) -> f32 {
        let is_inside = self.are_broad & self.is_inside(pixel, FAINT.noises);
        let is_sure = (self.has_a_faint_edge(pixel) & self.is_sharp(pixel)) | is_inside;
        if is_sure & (pixel.over_the_cut > 0.0) { pixel.top } else { f32::MAX }
    }

    /// The tests that a pixel passes. `palest` is the lowest sure top near it, and `bottom` the
    /// lowest depth among its neighbours.
    #[inline(always)]
    pub fn test(self, pixel: Pixel, palest: f32, bottom: f32) -> u8 {
        let Pixel { depth, top, .. } = pixel;
        let is_hidden = (depth > CUT * palest) & (palest < PALER * top);
        // A hidden pixel is kept or dropped with the paler stroke. Between fine lines the ridge is
        // enough, and the rest would be their halo.
        let if_hidden = u8::from(is_hidden & self.are_full & (bottom > FLANK * palest)) * IS_FAINT;
        // These tests are always made, since a branch would stop the vector code.
        let if_over = self.test_upper_half(pixel);
        let tests = if pixel.over_the_cut > 0.0 { if_over } else { if_hidden };
        let of_a_saddle = if is_hidden { -SADDLE_SHARE * pixel.curvature } else { 0.0 };
        let curvature = pixel.curvature.max(of_a_saddle);
        // A ridge's curvature stands in for its gradient.
        let ridge = Pixel { gradient: curvature * self.ridge_width, ..pixel };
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
            | (u8::from(self.is_sharp(pixel)) * IS_SHARP)
    }
}
