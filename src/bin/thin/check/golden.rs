//! Finds and reads a golden image.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use thinning::{Bitmap, Labels};

use crate::binarize::{self, Foreground, Polarity};
use crate::files::shown;
use crate::page::LabelRows;
use crate::page::Page;
use crate::picture::{Content, Raster};
use crate::read::{self, Document, IMAGE_EXTENSIONS, Kind, TEXT_EXTENSIONS};

pub struct Expected {
    pub pixels: Bitmap,
    /// If its labels differ from the skeleton's.
    pub labels: Option<LabelDifference>,
}

pub struct LabelDifference {
    /// The pixels that both have, but with different labels.
    pub changed: Bitmap,
    /// The farthest that a pixel of either is from the same label in the other.
    pub distance: f64,
}

pub struct Golden {
    pub path: PathBuf,
    document: Document,
}

impl Golden {
    /// `None` if it is missing.
    pub fn find(
        expected: &Path,
        input_in_batch: Option<&Path>,
        settings: read::Settings,
    ) -> Result<Option<Self>> {
        let Some(path) = locate(expected, input_in_batch) else { return Ok(None) };
        let document = Document::open(&path, settings).with_context(|| context(&path))?;
        Ok(Some(Self { path, document }))
    }

    pub fn pages(&self) -> usize {
        self.document.page_count()
    }

    /// What one of its pages says of the page that is being checked.
    pub fn read(&mut self, index: usize, page: &Page<'_>) -> Result<Expected> {
        let picture = self.document.read(index).with_context(|| context(&self.path))?;
        let has_values = !matches!(self.document.kind, Kind::Pbm | Kind::Bmp | Kind::Text);
        if let Some(labels) = LabelRows::of(page)?.filter(|_| has_values) {
            return with_labels(&picture.content.into_raster(), &labels);
        }
        let foreground = match page.origin.polarity {
            // In text the ink is the object, whatever tone the input had.
            _ if matches!(picture.content, Content::Ink(_)) => Foreground::Dark,
            Polarity::Dark => Foreground::Dark,
            Polarity::Light => Foreground::Light,
        };
        Ok(Expected { pixels: binarize::plainly(picture, foreground)?, labels: None })
    }

    pub fn differs(&self, how: &str) -> String {
        format!("differs from {}: {how}", shown(&self.path))
    }
}

fn with_labels(golden: &Raster, labels: &LabelRows<'_>) -> Result<Expected> {
    let (width, height) = golden.tones.size();
    let background = labels.labelling.ground as f64;
    let mut pixels = Bitmap::with_capacity(width, height)?;
    let mut changed = Bitmap::new(width, height)?;
    // In both arrays, the golden comes first and the skeleton second.
    let mut rows = [Vec::new(), Vec::new()];
    let mut both = [(); 2].map(|()| Labels::new(width, height));
    for y in 0..height {
        let [theirs, ours] = &mut rows;
        golden.values().copy_row(y, theirs);
        pixels.push_row_where(theirs, |value| value != background)?;
        if labels.size() != (width, height) {
            continue;
        }
        labels.fill(y, 1, |label| [label as f64], ours);
        let relabelled =
            pixels.runs(y).flatten().filter(|&x| ours[x] != background && ours[x] != theirs[x]);
        // Over flattened runs, `for_each` is faster than a `for` loop.
        relabelled.for_each(|x| changed.set(x, y, true));
        for (row, labels) in rows.iter().zip(&mut both) {
            for x in (0..width).filter(|&x| row[x] != background) {
                labels.add(row[x] as i64, y, x..x + 1);
            }
        }
    }
    let distance = both[0].farthest_from(&both[1]).max(both[1].farthest_from(&both[0]));
    Ok(Expected {
        pixels,
        labels: (distance > 0.0).then_some(LabelDifference { changed, distance }),
    })
}

/// In a folder, a golden may have another extension than the one expected.
pub fn locate(expected: &Path, input_in_batch: Option<&Path>) -> Option<PathBuf> {
    if exists(expected) {
        Some(expected.to_owned())
    } else {
        under_another_extension(expected, input_in_batch?)
    }
}

/// What cannot be looked at is opened, and fails with its own reason.
fn exists(path: &Path) -> bool {
    path == "-" || path.try_exists().unwrap_or(true)
}

/// A name that belongs to a sibling of `input` is not taken.
fn under_another_extension(expected: &Path, input: &Path) -> Option<PathBuf> {
    let is_sibling = |path: PathBuf| path != input && path.exists();
    let extensions = IMAGE_EXTENSIONS.iter().chain(&TEXT_EXTENSIONS);
    let free = extensions.filter(|extension| !is_sibling(input.with_extension(extension)));
    free.map(|extension| expected.with_extension(extension)).find(|path| exists(path))
}

fn context(path: &Path) -> String {
    format!("golden image {}", shown(path))
}
