//! The colour of one stroke, and of the paper beside it.

use crate::{Bitmap, Point};

/// A stroke is sampled at up to this many points. More would hardly change the median.
const SAMPLES: usize = 32;

/// In pixels: how far to the side the edge of a stroke is looked for.
const WIDEST: usize = 200;

/// The paper is sampled this many pixels beyond the edge, plus half the way to the edge. Tuned: less
/// samples the soft edge, and more samples the next stroke.
const PAPER_DISTANCE: f64 = 2.0;

/// The weight of an ink's strength beside its hue. Tuned: less cannot tell pencil from black pen,
/// and more splits one pen by how hard it was pressed.
const STRENGTH_WEIGHT: f64 = 0.35;

/// This is added to a channel's value before dividing by it, so that the noise of black is no hue.
const DARKNESS: f64 = 8.0;

pub struct Swatch {
    pub ink: [f64; 3],
    paper: [f64; 3],
    /// The stroke's length in pixels, plus 1 so that a dot counts too.
    pub length: f64,
}

impl Swatch {
    pub fn of(points: &[Point], shape: &Bitmap, colour_at: impl Fn(Point) -> [u8; 3]) -> Self {
        let is_ink = |point: Point| {
            let (x, y) = point.pixel();
            shape.get(x, y)
        };
        let mut inks = Vec::new();
        let mut papers = Vec::new();
        for index in (0..points.len()).step_by(points.len().div_ceil(SAMPLES)) {
            let centre = points[index];
            let along = points[(index + 1).min(points.len() - 1)] - points[index.saturating_sub(1)];
            let across =
                if along.length() > 0.0 { along.unit().turned() } else { Point::new(1.0, 0.0) };
            inks.push(colour_at(centre));
            for side in [across, -across] {
                let mut distances = (1..WIDEST).map(|distance| distance as f64);
                let edge = distances.find(|&distance| !is_ink(centre + side * distance));
                let beside = edge.map(|edge| centre + side * (1.5 * edge + PAPER_DISTANCE));
                papers.extend(beside.filter(|&point| !is_ink(point)).map(&colour_at));
            }
        }
        let length: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        Self { ink: median(&inks), paper: median(&papers), length: length + 1.0 }
    }

    /// The hue and the strength of the light that the ink absorbs. Neither depends on the lamp, and
    /// the hue stays the same where a stroke is thin or pale.
    pub fn feature(&self) -> [f64; 4] {
        let absorbed = |channel: usize| {
            let (ink, paper) = (self.ink[channel], self.paper[channel]);
            (paper - ink) / (paper.max(ink) + DARKNESS)
        };
        let [red, green, blue] = [0, 1, 2].map(absorbed);
        let strength = (red * red + green * green + blue * blue).sqrt().max(f64::EPSILON);
        [red / strength, green / strength, blue / strength, STRENGTH_WEIGHT * strength]
    }
}

/// The median of each channel, or white if there are no colours.
fn median(colours: &[[u8; 3]]) -> [f64; 3] {
    [0, 1, 2].map(|channel| {
        let mut values = Vec::from_iter(colours.iter().map(|colour| colour[channel]));
        values.sort_unstable();
        values.get(values.len() / 2).copied().unwrap_or(u8::MAX).into()
    })
}
