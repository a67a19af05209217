//! Finds the desk, or the black frame, that lies round the sheet.
//!
//! Sharp steps cut the paper into areas. The one with the most ink is the sheet, and so is any other
//! that is as light, or that has a fair share of the ink. What lies between such areas is kept too,
//! since it may be solid ink. The rest is the desk.

use super::depth::depth_below;
use super::field::quantile;
use super::paper::Paper;
use super::regions::{either, grown, holding, larger_than, pixels_of, voted_for};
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

/// The first sheet covers this share of the image. Tuned: less takes a white label for the sheet, and
/// its ground for the desk. More keeps the desk round a small note.
const LEAST_SHEET: f32 = 0.12;

/// An edge of pale ink is this many times as steep as its area's calmest quarter, and its stroke is
/// this deep. Tuned: less of either counts the grain of wood, and more misses pale writing.
const OVER_THE_GRAIN: f32 = 10.0;
const INK_DEPTH: f32 = 0.12;

/// The sums over the samples in one area of the paper.
#[derive(Clone, Copy, Default)]
struct Area {
    samples: f32,
    light: f32,
    /// The edges that are among the image's steepest in tone. The noise of a black frame has none.
    bright_edges: f32,
    /// Those, and the edges that stand out from this area's own grain, as pale ink does.
    ink: f32,
}

impl Area {
    fn light_beside(&self, first: &Self) -> f32 {
        (self.light / self.samples) / (first.light / first.samples)
    }

    fn is_a_sheet_beside(&self, first: &Self) -> bool {
        let light = self.light_beside(first);
        light > 1.0 - STEP / 2.0 || (light > SHARE_OF_LIGHT && self.ink >= SHARE_OF_INK * first.ink)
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
    let regions = level.components()?;
    let areas = measure(&regions, paper.block, samples);
    let Some(first) = areas.iter().max_by(|a, b| a.bright_edges.total_cmp(&b.bright_edges)) else {
        return Ok(None);
    };
    if first.samples < LEAST_SHEET * samples.len() as f32 {
        return Ok(None);
    }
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
    // An area that lies mostly in the desk is all desk, also between two sheets.
    let open = voted_for(&level, level.pixels().map(|(x, y)| (x, y, desk.get(x, y))))?;
    let mut others = sheets;
    others.invert();
    let desk = either(&desk, &holding(&others, &open)?)?;
    // The sheet's own edge and its shadow lie in the blocks beside the desk.
    let mut sheet = pixels_of(&grown(&desk)?, paper.block, size)?;
    sheet.invert();
    let mut of_the_desk =
        areas.iter().filter(|area| is_large(area) && !area.is_a_sheet_beside(first));
    let has_marks = of_the_desk.any(|area| area.ink > SHARE_OF_MARKS * first.ink);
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
    let mut in_areas = vec![Vec::new(); regions.list().len()];
    for sample in samples {
        if let Some(region) = regions.at(sample.x() / block, sample.y() / block) {
            in_areas[region].push(sample);
        }
    }
    let area_of = |samples: Vec<&Sample>| {
        let grain = quantile(samples.iter().map(|sample| sample.steepness()), 0.25).unwrap_or(0.0);
        let mut area = Area::default();
        for sample in samples {
            let is_bright = sample.steepness() > least_bright;
            let stands_out = sample.steepness() > OVER_THE_GRAIN * grain && sample.top > INK_DEPTH;
            area.samples += 1.0;
            area.light += sample.light;
            area.bright_edges += f32::from(is_bright);
            area.ink += f32::from(is_bright || stands_out);
        }
        area
    };
    in_areas.into_iter().map(area_of).collect()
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
