//! Measures an image's strokes and noise, from which every window and level follows.

use super::depth::{Depth, Patch};
use super::field::{median, radius};
use super::noise::{self, Noise, Square};
use super::paper::Paper;
use super::tiles::{Photo, TILE, Tile};
use crate::Error;
use crate::support::memory;
use crate::threshold::image::Level;
use crate::threshold::otsu::otsu;

/// The first survey closes over strokes with a radius of the image's shorter side over this number,
/// and at least [`FIRST_RADIUS`] pixels. Tuned: less misses broad strokes, and more sees shadows.
const FIRST_RADII_ACROSS: usize = 20;
const FIRST_RADIUS: usize = 30;

/// The first survey's blur, and how far from an edge it looks for the stroke's depth, in pixels.
/// Tuned: with less of either, noise and soft edges both seem sharp. More merges fine lines.
const FIRST_BLUR: f32 = 0.7;
const FIRST_REACH: usize = 4;

/// A clear edge has a gradient of this many times Otsu's threshold. Tuned: less lets in noise, and
/// more leaves too few edges.
const CLEAR_EDGE: f32 = 1.5;

/// In pixels. No edge is narrower after the first blur. A wider one is the rim of a shadow.
const EDGE_WIDTHS: (f32, f32) = (2.0, 16.0);

/// Derived: a stroke of width w and length l has the area w l, and its two sides cross 8 l / π rows
/// and columns, on average over all directions.
const CROSSINGS_PER_LENGTH: f32 = 8.0 / std::f32::consts::PI;

/// The radius that closes over the strokes, in their widths, and at least in their edges' widths.
/// Tuned: less hollows out the places where strokes meet, and more takes stains for ink.
const PAPER_RADIUS: f32 = 2.5;
const PAPER_RADIUS_IN_EDGES: f32 = 3.0;

/// Broad strokes are wider than this many edges. Tuned: less shuts the eyes of bold letters, and more
/// leaves pencil ragged.
const BROAD: f32 = 3.0;

/// The blur against noise, in edge widths. Tuned: less leaves ragged strokes, and more joins them.
const BLUR: f32 = 0.19;

/// The blur for finding ridges, in stroke widths, and at least in edge widths and in pixels.
/// Tuned: less follows grain, and more misses hairlines.
const RIDGE_BLUR: f32 = 0.25;
const RIDGE_BLUR_IN_EDGES: f32 = 0.3;
const LEAST_RIDGE_BLUR: f32 = 0.7;

/// Unless the strokes are broad, their width counts up to this many edges. Tuned: less follows grain,
/// and more swells a fine pen beside a marker.
const WIDEST_RIDGE: f32 = 1.5;

/// In pixels. Broader strokes get no more of that blur, which would take long.
const BROADEST_RIDGE: f32 = 16.0;

/// How far a pixel looks for the top of its stroke, in edge widths, or in stroke widths if those are
/// less. Tuned: less widens strokes into their soft edges, and more lets a dark line hide a pale one.
const REACH: f32 = 1.1;

/// An image has lines if its edge level is this many times its noise. Noise alone gives about 1.15,
/// and the grainiest pages with writing gave 2.
const LINES_OVER_NOISE: f32 = 1.4;

/// About this many pixels are looked at. Fewer could miss a small drawing on a large page.
const SAMPLES: usize = 1 << 18;

/// Surveys an image of which nothing is known yet. Returns a coarse paper, and the samples.
pub fn first_look(photo: &Photo<'_>) -> Result<(Paper, Vec<Sample>), Error> {
    let (width, height) = photo.size();
    let paper = Paper::of(photo, (width.min(height) / FIRST_RADII_ACROSS).max(FIRST_RADIUS))?;
    let (samples, _) = survey(&Depth::new(photo, paper.clone(), FIRST_BLUR), FIRST_REACH, None)?;
    Ok((paper, samples))
}

/// The usual stroke. Lengths are in pixels.
pub struct Strokes {
    pub width: f32,
    /// The distance over which a stroke's edge falls from ink to paper.
    pub edge_width: f32,
    pub depth: f32,
}

impl Strokes {
    pub fn of(photo: &Photo<'_>, samples: &[Sample]) -> Self {
        let (width, height) = photo.size();

        let clear = CLEAR_EDGE * divide(samples.iter().map(|sample| sample.gradient));
        let edges = samples.iter().filter(|sample| sample.gradient > clear);
        let depth = median(edges.clone().map(|edge| edge.top)).unwrap_or(1.0);
        let edge_width = median(edges.map(|edge| edge.top / edge.gradient)).unwrap_or(0.0);
        let near_ink = samples.iter().filter(|sample| sample.top > depth / 2.0);
        let area = near_ink.clone().filter(|sample| sample.depth > sample.top / 2.0).count();
        let crossings: usize = near_ink.map(|sample| usize::from(sample.crossings)).sum();
        let stroke_width = CROSSINGS_PER_LENGTH * area as f32 / crossings.max(1) as f32;
        Self {
            width: stroke_width.min(width.min(height) as f32).max(1.0),
            edge_width: edge_width.clamp(EDGE_WIDTHS.0, EDGE_WIDTHS.1),
            depth,
        }
    }

    pub fn are_broad(&self) -> bool {
        self.width > BROAD * self.edge_width
    }

    pub fn paper_radius(&self) -> usize {
        radius((PAPER_RADIUS * self.width).max(PAPER_RADIUS_IN_EDGES * self.edge_width))
    }

    pub fn blur(&self) -> f32 {
        BLUR * self.edge_width
    }

    pub fn ridge_blur(&self) -> f32 {
        let widest = if self.are_broad() { BROADEST_RIDGE } else { WIDEST_RIDGE * self.edge_width };
        let by_edges = RIDGE_BLUR_IN_EDGES * self.edge_width;
        (RIDGE_BLUR * self.width.min(widest)).max(by_edges).max(LEAST_RIDGE_BLUR)
    }

    /// The radius within which a pixel finds the top of its stroke.
    pub fn reach(&self) -> usize {
        radius(REACH * self.edge_width.min(self.width))
    }
}

/// The gradients and depths that tell ink from paper.
pub struct Levels {
    /// The gradient that best divides edges from the rest, by Otsu's method.
    pub edge: f32,
    pub noise: Noise,
    /// Whether the edges stand out from the noise.
    pub has_lines: bool,
    /// The usual depth on an edge, which is about half of a stroke's.
    pub edge_depth: f32,
    /// The usual gradient of a clear edge over its stroke's depth.
    pub sharpness: f32,
}

impl Levels {
    pub fn of(depth: &Depth<'_>, strokes: &Strokes) -> Result<Self, Error> {
        let (samples, squares) = survey(depth, strokes.reach(), Some(strokes.edge_width))?;
        let edge = divide(samples.iter().map(|sample| sample.gradient));
        let noise = Noise::of(&squares, strokes.edge_width, depth.photo.size());
        let in_full_light = divide(samples.iter().map(Sample::steepness));
        let edges = samples.iter().filter(|sample| sample.gradient > edge && sample.top > 0.0);
        let clear_edges = edges.clone().filter(|sample| sample.gradient > CLEAR_EDGE * edge);
        Ok(Self {
            edge,
            has_lines: in_full_light > LINES_OVER_NOISE * noise.bare,
            noise,
            edge_depth: median(edges.map(|edge| edge.depth)).unwrap_or(1.0),
            sharpness: median(clear_edges.map(|edge| edge.gradient / edge.top)).unwrap_or(1.0),
        })
    }
}

/// What is known of one pixel.
pub struct Sample {
    /// Its `x` and `y`. They are short, since the samples of the first look are kept to the end.
    place: [u32; 2],
    pub depth: f32,
    pub gradient: f32,
    /// The greatest depth nearby.
    pub top: f32,
    pub light: f32,
    /// How many of its neighbours to the east and the south lie on the other side of half the top.
    crossings: u8,
}

impl Sample {
    pub fn x(&self) -> usize {
        self.place[0] as usize
    }

    pub fn y(&self) -> usize {
        self.place[1] as usize
    }

    /// The gradient of its tone, in which a camera's noise is the same in light and in shadow.
    pub fn steepness(&self) -> f32 {
        self.gradient * self.light
    }
}

/// Returns pixels from all over the image, and its noise if the edges' width is known.
fn survey(
    depth: &Depth<'_>,
    reach: usize,
    edge_width: Option<f32>,
) -> Result<(Vec<Sample>, Vec<Square>), Error> {
    let (width, height) = depth.photo.size();
    let photo = depth.photo;
    let step = (width * height).div_ceil(SAMPLES);
    let look_at = |tile: &Tile| {
        if !photo.is_near(tile) {
            return (Vec::new(), Vec::new());
        }
        let patch = depth.around(tile, reach + 1);
        let Patch { area, depth, light } = &patch;
        let gradient = depth.gradient();
        let tops = depth.dilated(reach);
        let is_ink = |x: usize, y: usize| {
            let x = x.min(depth.width - 1);
            depth.row(y)[x] > tops.row(y)[x] / 2.0
        };
        let mut samples = Vec::new();
        for row in tile.rows.clone() {
            // Each row starts one pixel later, so that no upright line is missed.
            let columns = tile.columns.clone().skip(row % step).step_by(step);
            for column in columns.filter(|&column| photo.counts(column, row)) {
                let (x, y) = (column - area.columns.start, row - area.rows.start);
                let differs = |other: bool| u8::from(other != is_ink(x, y));
                samples.push(Sample {
                    place: [column as u32, row as u32],
                    depth: depth.at(x, y),
                    gradient: gradient.at(x, y),
                    top: tops.at(x, y),
                    light: light.at(x, y),
                    crossings: differs(is_ink(x + 1, y)) + differs(is_ink(x, y + 1)),
                });
            }
        }
        (samples, edge_width.map_or(Vec::new(), |width| noise::squares(&patch, width, photo)))
    };
    let mut all_samples = Vec::new();
    let mut all_squares = Vec::new();
    depth.photo.for_each_tile(TILE, look_at, |_, (samples, squares)| {
        all_samples.extend(samples);
        memory::reserve(&mut all_squares, squares.len())?;
        all_squares.extend(squares);
        Ok(())
    })?;
    Ok((all_samples, all_squares))
}

/// Otsu's threshold of some gradients.
pub fn divide(gradients: impl Iterator<Item = f32> + Clone) -> f32 {
    const BINS: usize = 256;
    let steepest = gradients.clone().fold(f32::EPSILON, f32::max);
    let bin_width = steepest / BINS as f32;
    let top_of = |bin: usize| f64::from((bin + 1) as f32 * bin_width);
    let mut levels = Vec::from_iter((0..BINS).map(|bin| Level { value: top_of(bin), count: 0 }));
    for gradient in gradients {
        levels[((gradient / bin_width) as usize).min(BINS - 1)].count += 1;
    }
    levels.retain(|level| level.count > 0);
    otsu(&levels) as f32
}
