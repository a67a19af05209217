//! `--labels`, which makes each stored value an object of its own.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Result, ensure};
use thinning::for_decoders::border;
use thinning::{Bitmap, Labels};

use super::{Selection, orientation};
use crate::decoded::{Content, Meaning, Number, Raster};

const WHITE: i64 = 0xff_ffff;

/// A map with at most this many labels is never taken for a photograph, since it may well be
/// speckled.
const FEW_LABELS: usize = 16;

/// An image is taken for a photograph if it has this many stray pixels, and they are at least one
/// in [`PIXELS_PER_STRAY`] of its object pixels. Both are tuned: stricter limits refuse maps of
/// small labels, and looser ones let soft edges pass for labels.
const MANY_STRAYS: usize = 100;
const PIXELS_PER_STRAY: usize = 25;

/// How a file stores its labels. The outputs store them in the same way.
#[derive(Clone)]
pub struct Labelling {
    pub meaning: Meaning,
    /// The background's value.
    pub ground: i64,
    pub number: Number,
    /// The bits in a sample: 8, 16, 32 or 64.
    pub depth: usize,
}

/// The counts by which a photograph is told from a map of labels.
#[derive(Clone, Copy, Default)]
pub struct Speckle {
    pub pixels: usize,
    /// A stray pixel is a run of one pixel that differs from the pixel above and has another label
    /// to its east. A few occur where labels meet, but soft edges and noise have very many.
    pub strays: usize,
}

impl Speckle {
    /// Refuses a photograph. It has this many different `labels`.
    pub fn ensure_labels(self, labels: usize, selection: Option<&Selection>) -> Result<()> {
        ensure!(
            selection.is_some()
                || labels <= FEW_LABELS
                || self.strays < MANY_STRAYS.max(self.pixels / PIXELS_PER_STRAY),
            "its values change from pixel to pixel, as in a photograph; leave --labels out, or choose some with --object"
        );
        Ok(())
    }
}

/// Reads the upright labels. If there is a `selection`, only the labels in it are kept.
pub fn read(
    content: Content,
    selection: Option<&Selection>,
    orientation: u32,
) -> Result<(Labels, Labelling)> {
    let empty = |(width, height)| Labels::new(width, height);
    let (labels, labelling, speckle) =
        scan(content, selection, orientation, empty, Labels::try_add)?;
    speckle.ensure_labels(labels.values().len(), selection)?;
    Ok((labels, labelling))
}

/// Makes a collection with `empty` from the upright size, and calls `add` with it and with the
/// label, the row and the columns of each run.
pub fn scan<T>(
    content: Content,
    selection: Option<&Selection>,
    orientation: u32,
    empty: impl FnOnce((usize, usize)) -> T,
    add: impl Fn(&mut T, i64, usize, Range<usize>) -> Result<(), thinning::Error>,
) -> Result<(T, Labelling, Speckle)> {
    let mut raster = content.into_raster();
    let visible = raster.channels.take_visible()?;
    let (number, depth) = raster.sample;
    let depth = depth.next_power_of_two().max(if number == Number::Float { 32 } else { 8 });
    let labelling = Labelling {
        ground: background_value(&raster, visible.as_ref())?,
        meaning: raster.meaning.clone(),
        number,
        depth,
    };
    let background = labelling.ground as f64;
    let stored_row = |y: usize, row: &mut Vec<f64>| {
        raster.channels.values().copy_row(y, row);
        if let Some(visible) = &visible {
            for x in (0..visible.width()).filter(|&x| !visible.get(x, y)) {
                row[x] = background;
            }
        }
    };
    let ((width, height), upright_row) =
        orientation::upright_rows(raster.channels.tones.size(), orientation, stored_row);

    let mut labels = empty((width, height));
    let mut row = Vec::new();
    let mut above = Vec::new();
    let mut pixels = 0;
    let mut strays = 0;
    for y in 0..height {
        upright_row(y, &mut row);
        let mut end = 0;
        for run in row.chunk_by(|a, b| a == b) {
            let value = run[0];
            let columns = end..end + run.len();
            end = columns.end;
            if value == background
                || selection.is_some_and(|chosen| !chosen.contains(value, &raster.meaning))
            {
                continue;
            }
            ensure!(
                value.fract() == 0.0 && value.abs() < (1_u64 << f64::MANTISSA_DIGITS) as f64,
                "--labels needs whole numbers, but the image holds {value}; leave it out to use a threshold"
            );
            let touches_another = row.get(end).is_some_and(|&next| next != background);
            strays += usize::from(
                run.len() == 1 && touches_another && above.get(columns.start) != Some(&value),
            );
            pixels += run.len();
            add(&mut labels, value as i64, y, columns)?;
        }
        std::mem::swap(&mut row, &mut above);
    }
    Ok((labels, labelling, Speckle { pixels, strays }))
}

/// The background's value, which is 0 unless the values are colours. Among colours it is the
/// commonest one on the border, or an unused one if hidden pixels are commonest there.
fn background_value(raster: &Raster, visible: Option<&Bitmap>) -> Result<i64> {
    if raster.meaning != Meaning::Colours {
        return Ok(0);
    }
    let mut counts = BTreeMap::new();
    let mut row = Vec::new();
    let mut loaded = None;
    for (x, y) in border(raster.channels.tones.size(), raster.channels.within.as_ref())? {
        if loaded.replace(y) != Some(y) {
            raster.channels.values().copy_row(y, &mut row);
        }
        let is_visible = visible.is_none_or(|visible| visible.get(x, y));
        *counts.entry(is_visible.then_some(row[x] as i64)).or_insert(0) += 1;
    }
    if let Some((Some(colour), _)) = counts.into_iter().max_by_key(|&(_, count)| count) {
        return Ok(colour);
    }
    let levels = raster.channels.values().levels(visible)?;
    let is_unused = |colour: &i64| !levels.iter().any(|level| level.value == *colour as f64);
    Ok([0, WHITE].into_iter().find(is_unused).unwrap_or(1))
}
