//! How far each pixel lies below its paper: 0 for paper, and nearly 1 for black.

use super::field::{Field, blur_radius, median};
use super::paper::Paper;
use super::tiles::{Photo, Tile, brightness};

/// The share of a depth that comes from the deepest channel. The rest comes from the brightness.
/// Tuned: less misses yellow ink, and more picks up stains and the colour noise of JPEG.
const COLOUR_SHARE: f32 = 0.5;

/// This is added to the paper's brightness. Tuned: less turns the noise of black areas into ink, and
/// more makes lines in a shadow paler than the others.
const DARKNESS: f32 = 0.05;

/// The lowest depth. Tuned: a lower one lets glare count as an edge, and a higher one clips noise,
/// which then seems less than it is.
const SHALLOWEST: f32 = -0.1;

/// The depth of bare paper is the median of about this many rows.
const ROWS_TO_SAMPLE: usize = 48;

pub struct Depth<'a> {
    pub photo: &'a Photo<'a>,
    paper: Paper,
    /// The standard deviation of the blur that calms the noise, in pixels.
    blur: f32,
    /// The depth of bare paper. It is not 0, since a closing follows the brightest of the noise.
    zero: f32,
}

impl<'a> Depth<'a> {
    pub fn new(photo: &'a Photo<'a>, mut paper: Paper, blur: f32) -> Self {
        paper.shift_steps();
        let (width, height) = photo.size();
        let step = height.div_ceil(ROWS_TO_SAMPLE);
        let rows = (step / 2..height).step_by(step).flat_map(|y| {
            let row = Tile { columns: 0..width, rows: y..y + 1 };
            let depths = depth_below(&paper.under(&row), photo.channels(&row)).values;
            (0..width).filter(move |&x| photo.counts(x, y)).map(move |x| depths[x])
        });
        let zero = median(rows).unwrap_or(0.0);
        Self { photo, paper, blur, zero }
    }

    /// The depth in a tile, and in at least `margin` pixels round it.
    pub fn around(&self, tile: &Tile, margin: usize) -> Patch {
        let area = tile.grown(margin + blur_radius(self.blur), self.photo.size());
        let paper = self.paper.under(&area);
        let mut depth = depth_below(&paper, self.photo.channels(&area));
        for value in &mut depth.values {
            *value = (*value - self.zero).max(SHALLOWEST);
        }
        Patch { depth: depth.blurred(self.blur), light: light_on(&paper), area }
    }
}

pub struct Patch {
    pub area: Tile,
    pub depth: Field,
    /// What the depth was divided by. A camera's noise does not follow the light, so it is measured
    /// in the product of the two.
    pub light: Field,
}

fn light_on(paper: &[Field]) -> Field {
    let mut light = brightness(paper);
    for value in &mut light.values {
        *value += DARKNESS;
    }
    light
}

pub fn depth_below(paper: &[Field], mut channels: Vec<Field>) -> Field {
    for (channel, paper) in channels.iter_mut().zip(paper) {
        channel.combine(paper, |tone, paper| paper - tone);
    }
    let mut depth = brightness(&channels);
    if let [deepest, green, blue] = &mut channels[..] {
        for other in [green, blue] {
            deepest.combine(other, |most, other| if other > most { other } else { most });
        }
        depth.combine(deepest, |grey, deepest| grey + COLOUR_SHARE * (deepest - grey));
    }
    depth.combine(&light_on(paper), |depth, light| depth / light);
    depth
}
