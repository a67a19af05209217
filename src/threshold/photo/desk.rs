//! Finds the desk, or the black frame, that lies round the sheet.
//!
//! Sharp steps cut the paper into areas. The one with the most ink is the sheet, and so is any other
//! that is as light, or that has a fair share of the ink. What lies between such areas is kept too,
//! since it may be solid ink. The rest is the desk.

use super::depth::depth_below;
use super::field::median;
use super::paper::Paper;
use super::regions::{grown, larger_than, pixels_of};
use super::survey::{Sample, divide};
use crate::{Bitmap, Error, Regions};

/// The depth of a step within two blocks. Tuned: less takes the rims of stains for steps, and more
/// misses a desk of light wood.
const STEP: f32 = 0.2;

/// A second sheet covers this share of the image. Tuned: less takes a pen on the desk for a sheet,
/// and more drops the margin beyond a broad line.
const SHARE_OF_AREA: f32 = 0.02;

/// A darker one has these shares of the first one's ink and light.
/// Tuned: less of either keeps a desk for the things on it. More drops writing in a hard shadow.
const SHARE_OF_INK: f32 = 0.1;
const SHARE_OF_LIGHT: f32 = 0.25;

/// Sheets fill this share of what lies between them. Tuned: less finds a desk in a mottled image, and
/// more misses the one round a drawing with solid areas.
const SHARE_OF_SPAN: f32 = 0.85;

/// With this share of the ink, a desk gets a note. Tuned: less notes every crumb on it, and more
/// drops a word in a shadow with no note.
const SHARE_OF_MARKS: f32 = 0.005;

/// An edge of ink has this share of the usual gradient. Tuned: less counts the grain of wood, and
/// more misses paler writing.
const INK_EDGE: f32 = 0.7;

/// The sums over the samples in one area of the paper.
#[derive(Clone, Copy, Default)]
struct Area {
    samples: f32,
    light: f32,
    /// The edges that are steep in depth. A shadow has as many as the rest of its sheet.
    deep_edges: f32,
    /// The edges that are steep in tone. The noise of a black frame has none.
    bright_edges: f32,
}

impl Area {
    fn light_beside(&self, first: &Self) -> f32 {
        (self.light / self.samples) / (first.light / first.samples)
    }

    /// Whether it has this share of the first sheet's ink, and enough light for writing.
    fn has_ink_beside(&self, first: &Self, share: f32) -> bool {
        self.light_beside(first) > SHARE_OF_LIGHT && self.deep_edges >= share * first.deep_edges
    }

    fn is_a_sheet_beside(&self, first: &Self) -> bool {
        self.light_beside(first) > 1.0 - STEP / 2.0 || self.has_ink_beside(first, SHARE_OF_INK)
    }
}

pub struct Desk {
    /// All pixels but the desk's.
    pub sheet: Bitmap,
    /// Whether there are marks on the desk, which could be writing in a hard shadow.
    pub has_marks: bool,
}

/// Finds the desk in an image of this size, if it has one.
pub fn find(
    paper: &Paper,
    samples: &[Sample],
    size: (usize, usize),
) -> Result<Option<Desk>, Error> {
    let level = level_blocks(paper)?;
    let regions = Regions::components(&level);
    let areas = measure(&regions, paper.block, samples);
    let Some(first) = areas.iter().max_by(|a, b| a.bright_edges.total_cmp(&b.bright_edges)) else {
        return Ok(None);
    };
    let is_large = |area: &Area| area.samples > SHARE_OF_AREA * samples.len() as f32;
    let is_a_sheet =
        |region: usize| is_large(&areas[region]) && areas[region].is_a_sheet_beside(first);
    let (columns, rows) = level.size();
    let sheets = Bitmap::from_fn(columns, rows, |x, y| regions.at(x, y).is_some_and(is_a_sheet))?;
    let mut desk = spanned(&sheets)?;
    if sheets.count() as f32 <= SHARE_OF_SPAN * desk.count() as f32 {
        return Ok(None);
    }
    desk.invert();
    // A smaller piece is a stroke that the image's edge has cut.
    let desk = larger_than(&desk, columns.min(rows) as u64 / 2)?;
    if desk.is_blank() {
        return Ok(None);
    }
    // The sheet's own edge and its shadow lie in the blocks beside the desk.
    let mut sheet = pixels_of(&grown(&desk)?, paper.block, size)?;
    sheet.invert();
    let mut of_the_desk =
        areas.iter().filter(|area| is_large(area) && !area.is_a_sheet_beside(first));
    let has_marks = of_the_desk.any(|area| area.has_ink_beside(first, SHARE_OF_MARKS));
    Ok(Some(Desk { sheet, has_marks }))
}

/// The blocks that do not lie at the foot of a step.
fn level_blocks(paper: &Paper) -> Result<Bitmap, Error> {
    let tops = Vec::from_iter(paper.channels.iter().map(|channel| channel.dilated(2)));
    let steps = depth_below(&tops, paper.channels.clone());
    Bitmap::from_fn(steps.width, steps.height, |x, y| steps.at(x, y) < STEP)
}

fn measure(regions: &Regions, block: usize, samples: &[Sample]) -> Vec<Area> {
    let least_bright = divide(samples.iter().map(Sample::steepness));
    let is_bright = |sample: &&Sample| sample.steepness() > least_bright;
    let usual = median(samples.iter().filter(is_bright).map(|edge| edge.gradient)).unwrap_or(0.0);
    let mut areas = vec![Area::default(); regions.list().len()];
    for sample in samples {
        let Some(region) = regions.at(sample.x() / block, sample.y() / block) else { continue };
        let area = &mut areas[region];
        area.samples += 1.0;
        area.light += sample.light;
        area.deep_edges += f32::from(sample.gradient > INK_EDGE * usual);
        area.bright_edges += f32::from(is_bright(&sample));
    }
    areas
}

/// The object, and all that lies between two of its pixels in a row or in a column.
fn spanned(bitmap: &Bitmap) -> Result<Bitmap, Error> {
    let mut spanned = bitmap.try_clone()?;
    let mut last_rows = vec![None; bitmap.width()];
    for y in 0..bitmap.height() {
        if let Some(span) = bitmap.runs(y).reduce(|first, last| first.start..last.end) {
            spanned.fill(y, span, true);
        }
        for x in bitmap.runs(y).flatten() {
            for between in last_rows[x].unwrap_or(y)..y {
                spanned.set(x, between, true);
            }
            last_rows[x] = Some(y);
        }
    }
    Ok(spanned)
}
