//! The image as dark ink on light paper, from 0 to 1, and cut into tiles that fit in a cache.

use std::ops::Range;

use super::field::Field;
use super::outside::Outside;
use crate::support::memory;
use crate::support::threads::in_order;
use crate::threshold::image::{Level, Tones, measurable};
use crate::threshold::settings::{Polarity, Thresholding};
use crate::{Bitmap, Error};

/// Tuned, in pixels. A smaller tile spends more on its margins, and a larger one takes more memory.
pub const TILE: (usize, usize) = (512, 96);

/// How many tiles each thread may be ahead of the one whose result is taken next.
const TILES_AHEAD: usize = 4;

/// Measured: the memory for the tiles that are being worked on, and for the samples of a survey.
const PIXELS_IN_WORK: usize = 1 << 18;
const BYTES_FOR_A_PIXEL_IN_WORK: usize = 96;

/// Where white is not known, it lies at most this many times as high as all but a thousandth of the
/// pixels. Tuned: less clips sparse, bright lines, and more lets one hot pixel flatten the rest.
const HEADROOM: f64 = 4.0;

/// A rectangle of pixels.
#[derive(Clone)]
pub struct Tile {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Tile {
    /// The tile with a margin, as far as an image of this size has one.
    pub fn grown(&self, margin: usize, (width, height): (usize, usize)) -> Self {
        let grown = |range: &Range<usize>, side: usize| {
            range.start.saturating_sub(margin)..(range.end + margin).min(side)
        };
        Self { columns: grown(&self.columns, width), rows: grown(&self.rows, height) }
    }

    /// The tile's place in an area that holds it.
    pub fn inside(&self, area: &Self) -> Self {
        let moved = |range: &Range<usize>, by: usize| range.start - by..range.end - by;
        Self {
            columns: moved(&self.columns, area.columns.start),
            rows: moved(&self.rows, area.rows.start),
        }
    }
}

pub struct Photo<'a> {
    channels: &'a [&'a dyn Tones],
    visible: Option<&'a Bitmap>,
    within: Option<&'a Bitmap>,
    /// The part that is looked at, if that is not the whole image.
    pub part: Option<Bitmap>,
    /// The median of each channel, which stands in for hidden pixels.
    medians: Vec<f64>,
    /// If there is a region, what stands in for them instead.
    outsides: Vec<Outside>,
    black: f64,
    white: f64,
    settings: &'a Thresholding,
    pub polarity: Polarity,
}

impl<'a> Photo<'a> {
    pub fn new(
        channels: &'a [&'a dyn Tones],
        visible: Option<&'a Bitmap>,
        within: Option<&'a Bitmap>,
        settings: &'a Thresholding,
    ) -> Result<Self, Error> {
        let mut medians = Vec::new();
        let mut outsides = Vec::new();
        let mut black = 0.0_f64;
        let mut white = f64::MIN;
        for channel in channels {
            let levels = channel.levels(visible)?;
            let levels = measurable(&levels);
            let highest = quantile(levels, 1.0);
            medians.push(quantile(levels, 0.5));
            outsides.extend(within.and(visible).map(|visible| Outside::of(*channel, visible)));
            black = black.min(quantile(levels, 0.0));
            white = white.max(if channel.are_whole() && highest <= 255.0 {
                255.0
            } else {
                let bright = black + HEADROOM * (quantile(levels, 0.999) - black);
                if bright > black { highest.min(bright) } else { highest }
            });
        }
        Ok(Self {
            channels,
            visible,
            within,
            part: None,
            medians,
            outsides,
            black,
            white,
            settings,
            polarity: Polarity::Dark,
        })
    }

    pub fn size(&self) -> (usize, usize) {
        self.channels[0].size()
    }

    /// Whether a pixel lies in the region and in the part, and so counts for the survey.
    pub fn counts(&self, x: usize, y: usize) -> bool {
        [self.within, self.part.as_ref()].iter().flatten().all(|area| area.get(x, y))
    }

    /// Whether a tile lies in or beside the part, so that its lines may be needed.
    pub fn is_near(&self, tile: &Tile) -> bool {
        let Tile { columns, mut rows } = tile.grown(TILE.1, self.size());
        let meets = |run: Range<usize>| run.start < columns.end && columns.start < run.end;
        self.part.as_ref().is_none_or(|part| rows.any(|y| part.runs(y).any(meets)))
    }

    pub fn channel_count(&self) -> usize {
        self.channels.len()
    }

    /// Each channel of a tile.
    pub fn channels(&self, tile: &Tile) -> Vec<Field> {
        let gain = 1.0 / (self.white - self.black).max(f64::MIN_POSITIVE);
        let (gain, offset) = match self.polarity {
            Polarity::Dark => (gain, -self.black * gain),
            Polarity::Light => (-gain, self.white * gain),
        };
        let load = |(index, channel): (usize, &&dyn Tones)| {
            let median = self.medians[index];
            let outside = self.outsides.get(index);
            let mut field = Field::new(tile.columns.len(), tile.rows.len());
            for (row, y) in field.rows_mut().zip(tile.rows.clone()) {
                channel.copy_span(tile.columns.start, y, gain, offset, row);
                if let Some(visible) = self.visible {
                    for (tone, x) in row.iter_mut().zip(tile.columns.clone()) {
                        if !visible.get(x, y) {
                            let stand_in = outside.map_or(median, |outside| outside.at(x, y));
                            *tone = (stand_in * gain + offset) as f32;
                        }
                    }
                }
                for tone in row {
                    *tone = tone.clamp(0.0, 1.0);
                }
            }
            field
        };
        self.channels.iter().enumerate().map(load).collect()
    }

    /// Runs `work` on all threads for tiles of this size, and hands the results to `take` in order.
    pub fn for_each_tile<R: Send>(
        &self,
        (across, down): (usize, usize),
        work: impl Fn(&Tile) -> R + Sync,
        mut take: impl FnMut(&Tile, R) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (width, height) = self.size();
        let mut tiles = Vec::new();
        for y in (0..height).step_by(down) {
            for x in (0..width).step_by(across) {
                let columns = x..(x + across).min(width);
                tiles.push(Tile { columns, rows: y..(y + down).min(height) });
            }
        }
        memory::ensure_room((width * height).min(PIXELS_IN_WORK), BYTES_FOR_A_PIXEL_IN_WORK)?;
        in_order(&tiles, self.settings.threads, TILES_AHEAD, work, |tile, result| {
            self.settings.cancel.check()?;
            take(tile, result)
        })
    }
}

/// The brightness of grey, or of red, green and blue by the weights of ITU-R BT.601.
pub fn brightness(channels: &[Field]) -> Field {
    let mut brightness = channels[0].clone();
    if let [_, green, blue] = channels {
        brightness.combine(green, |red, green| 0.299 * red + 0.587 * green);
        brightness.combine(blue, |others, blue| others + 0.114 * blue);
    }
    brightness
}

/// The lowest tone that has at least this share of the pixels at or below it.
fn quantile(levels: &[Level], share: f64) -> f64 {
    let wanted = share * levels.iter().map(|level| level.count).sum::<u64>() as f64;
    let mut below = 0;
    for level in levels {
        below += level.count;
        if below as f64 >= wanted {
            return level.value;
        }
    }
    0.0
}
