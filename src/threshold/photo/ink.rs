//! Decides which pixels are ink.
//!
//! The upper half of a rise in the depth may be ink. Such a rise is a *strong* line if its
//! edges are about as steep as the image's usual ones. It is a *faint* line if they are not, but it
//! is long, far above the noise, and as sharp for its depth as the strong lines are. Either goes on
//! along any *ridge* that it touches.

use super::depth::Depth;
use super::limits::{IS_BARE, IS_FAINT, IS_LIGHT, IS_RIDGE, IS_SEED, IS_SHARP, IS_STRONG, Limits};
use super::pixels::test_tile;
use super::regions::{either, fill_unmarked_holes, grown, holding, mostly_outlined_by, without};
use super::survey::{Levels, Strokes};
use super::tiles::{TILE, Tile};
use crate::support::memory::zeroed;
use crate::support::zeros::Zeros;
use crate::threshold::image::Shades;
use crate::threshold::settings::Thresholding;
use crate::{Bitmap, Error};

/// The least area of a faint line, in squares of an edge's width. Tuned: less keeps fibres and bits
/// of show-through, and more loses short, pale strokes.
const FAINT_AREA: f32 = 15.0;

/// The same for one that is nearly a strong line, and lacks only a seed. Tuned: less keeps specks,
/// and more drops the letters of a paler pen.
const LETTER_AREA: f32 = 6.0;

/// Among broad strokes, a hole of over this many squares of an edge's width must show bare paper.
/// Tuned: less shuts small loops, and more keeps grain.
const SHARP_HOLE: f32 = 4.0;

/// A hole of over this many squares of a stroke's width is no grain. Tuned: less leaves holes in
/// broad pencil, and more fills a shaded area.
const LARGEST_GRAIN: f32 = 2.0;

/// The pixels that passed each test.
struct Passed {
    strong: Bitmap,
    seeds: Bitmap,
    faint: Bitmap,
    sharp: Bitmap,
    ridges: Bitmap,
    light: Bitmap,
    bare: Bitmap,
}

impl Passed {
    fn with_capacity(width: usize, height: usize) -> Result<Self, Error> {
        let blank = || Bitmap::with_capacity(width, height);
        Ok(Self {
            strong: blank()?,
            seeds: blank()?,
            faint: blank()?,
            sharp: blank()?,
            ridges: blank()?,
            light: blank()?,
            bare: blank()?,
        })
    }

    fn push_row(&mut self, tests: &[u8]) -> Result<(), Error> {
        let push =
            |bitmap: &mut Bitmap, bit: u8| bitmap.push_row_where(tests, |tests| tests & bit != 0);
        push(&mut self.strong, IS_STRONG)?;
        push(&mut self.seeds, IS_SEED)?;
        push(&mut self.faint, IS_FAINT)?;
        push(&mut self.sharp, IS_SHARP)?;
        push(&mut self.ridges, IS_RIDGE)?;
        push(&mut self.light, IS_LIGHT)?;
        push(&mut self.bare, IS_BARE)
    }
}

/// The ink of one survey.
pub struct Found {
    pub shape: Bitmap,
    /// The strong lines among it.
    pub strong: Bitmap,
    /// Its soft edges, if the settings ask for them.
    pub shades: Option<Shades>,
}

impl Found {
    /// Adds those strokes of another survey that reach into a part of the image.
    pub fn add(&mut self, other: Self, part: Bitmap) -> Result<(), Error> {
        self.shape = either(&self.shape, &holding(&other.shape, &part)?)?;
        if let Some((own, others)) = self.shades.take().zip(other.shades) {
            let shade = move |x, y| if part.get(x, y) { others(x, y) } else { own(x, y) };
            self.shades = Some(Box::new(shade));
        }
        Ok(())
    }
}

pub fn find(
    depth: Depth<'_>,
    strokes: &Strokes,
    levels: &Levels,
    settings: &Thresholding,
) -> Result<Found, Error> {
    let strictness = settings.sensitivity.strictness();
    let limits = Limits::new(strokes, levels, strictness);
    let (width, height) = depth.photo.size();
    let mut shades = Zeros::<i8>::new(width * height)?;
    let mut passed = Passed::with_capacity(width, height)?;
    // The tests of one row of tiles, which go into the bitmaps when it is complete.
    let mut band = zeroed(width * TILE.1.min(height))?;
    let work = |tile: &Tile| {
        test_tile(&depth, tile, strokes, &levels.noise, limits, !settings.discard_tones)
    };
    depth.photo.for_each_tile(TILE, work, |tile, rows| {
        for ((y, band_row), row) in tile.rows.clone().zip(band.chunks_mut(width)).zip(rows) {
            band_row[tile.columns.clone()].copy_from_slice(&row.tests);
            if !settings.discard_tones {
                shades[y * width..][tile.columns.clone()].copy_from_slice(&row.shades);
            }
            if tile.columns.end == width {
                passed.push_row(band_row)?;
            }
        }
        Ok(())
    })?;
    // The paper is as large as all the bitmaps that follow.
    drop(depth);
    let shades: Shades = Box::new(move |x, y| f64::from(shades[y * width + x]) + 0.5);
    let strong = holding(&passed.strong, &passed.seeds)?;
    let shape = choose(passed, &strong, strokes, strictness)?;
    Ok(Found { shape, strong, shades: (!settings.discard_tones).then_some(shades) })
}

fn choose(
    passed: Passed,
    strong: &Bitmap,
    strokes: &Strokes,
    strictness: f32,
) -> Result<Bitmap, Error> {
    let Passed { strong: steep, faint, sharp, ridges, light, bare, .. } = passed;
    let edge_squares = |count: f32| (count * strokes.edge_width * strokes.edge_width) as u64;
    let faint = without(&faint, strong)?;
    let area = edge_squares(strictness * FAINT_AREA);
    let lines = mostly_outlined_by(&faint, &either(&sharp, &grown(strong)?)?, area)?;
    let area = edge_squares(strictness * LETTER_AREA);
    let letters = mostly_outlined_by(&without(&steep, strong)?, &sharp, area)?;
    let ink = either(strong, &either(&lines, &letters)?)?;
    let ink = holding(&either(&ink, &ridges)?, &ink)?;
    // The inside of a broad, pale stroke has no edge of its own, and the flanks of a ridge are not
    // curved. Both border on ink.
    let mut ink = either(&ink, &mostly_outlined_by(&faint, &grown(&ink)?, 0)?)?;
    let largest = (LARGEST_GRAIN * strokes.width * strokes.width) as u64;
    let sharp_hole = edge_squares(SHARP_HOLE);
    fill_unmarked_holes(&mut ink, |area| match area {
        _ if area > largest => None,
        _ if area > sharp_hole && strokes.are_broad() => Some(&bare),
        _ => Some(&light),
    })?;
    Ok(ink)
}
