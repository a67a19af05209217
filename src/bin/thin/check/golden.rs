//! Finds and reads a golden image.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use thinning::{Bitmap, Labels, Polarity, Volume, VolumeLabels};

use super::verdict::ensure_room_to_compare;
use crate::binarize::{self, volume};
use crate::decoded::{Content, Raster};
use crate::files::{shown, with_extension};
use crate::messages::Activity;
use crate::read::{self, ARRAY_EXTENSIONS, Document, IMAGE_EXTENSIONS, Kind, TEXT_EXTENSIONS};
use crate::thinned::{FlatPage, LabelRows, VolumePage};

/// One page of a golden image.
pub struct Expected {
    pub pixels: Bitmap,
    /// How the golden's labels differ from the skeleton's, or `None` if they do not.
    pub labels: Option<LabelDifference>,
}

/// One volume of a golden. It has labels if the skeleton has.
pub enum ExpectedVolume {
    Mask(Volume),
    Labels(VolumeLabels),
}

pub struct LabelDifference {
    /// The pixels that are in both the golden and the skeleton, but with different labels.
    pub changed: Bitmap,
    /// The greatest distance from a pixel of either image to the same label in the other image (the
    /// Hausdorff distance).
    pub distance: f64,
}

pub struct Golden {
    pub path: PathBuf,
    document: Document,
    /// The pages of each volume, if the golden is read as volumes.
    volumes: Option<Vec<Vec<usize>>>,
}

impl Golden {
    /// Opens the golden image. Returns `None` if it is missing.
    pub fn find(
        expected: &Path,
        input_in_batch: Option<&Path>,
        settings: read::Settings,
    ) -> Result<Option<Self>> {
        let Some(path) = locate(expected, input_in_batch) else { return Ok(None) };
        let document = Document::open(&path, settings).with_context(|| context(&path))?;
        let volumes = document.volumes().with_context(|| context(&path))?;
        Ok(Some(Self { path, document, volumes }))
    }

    pub fn pages(&self) -> usize {
        self.volumes.as_ref().map_or(self.document.page_count(), Vec::len)
    }

    /// Reads the golden's volume `index`, in the form that is needed to compare it with `page`.
    pub fn read_volume(&mut self, index: usize, page: &VolumePage<'_>) -> Result<ExpectedVolume> {
        let pages = self.volumes.as_ref().map_or(&[][..], |volumes| &volumes[index]);
        let threads = page.thinned.recipe().options.threads;
        let unseen = Activity::default();
        let mut slices = volume::Slices::new(&mut self.document, pages, threads, &unseen);
        let expected = match page.origin.labelling {
            Some(_) => volume::read_labels(&mut slices, None)
                .map(|(labels, _)| ExpectedVolume::Labels(labels)),
            None => volume::not_zero(&mut slices).map(ExpectedVolume::Mask),
        };
        expected.with_context(|| context(&self.path))
    }

    /// Reads the golden's page `index`, in the form that is needed to compare it with `page`.
    pub fn read(&mut self, index: usize, page: &FlatPage<'_>) -> Result<Expected> {
        let decoded = self.document.read(index).with_context(|| context(&self.path))?;
        let has_values = !matches!(self.document.kind, Kind::Pbm | Kind::Bmp | Kind::Text);
        if let Some(labels) = LabelRows::of(page)?.filter(|_| has_values) {
            return with_labels(&decoded.content.into_raster(), &labels);
        }
        let foreground = match page.origin.polarity {
            // In text the ink is the object, whatever tone the input had.
            _ if matches!(decoded.content, Content::Ink(_)) => Polarity::Dark,
            // In an array the skeleton is 1.
            _ if self.document.kind.is_array() => Polarity::Light,
            polarity => polarity,
        };
        Ok(Expected { pixels: binarize::plainly(decoded, foreground)?, labels: None })
    }

    pub fn differs(&self, how: &str) -> String {
        format!("differs from {}: {how}", shown(&self.path))
    }
}

fn with_labels(golden: &Raster, labels: &LabelRows) -> Result<Expected> {
    let (width, height) = golden.channels.tones.size();
    let background = labels.labelling.ground as f64;
    let mut pixels = Bitmap::with_capacity(width, height)?;
    let mut changed = Bitmap::new(width, height)?;
    // In both arrays, the golden comes first and the skeleton second.
    let mut rows = [Vec::new(), Vec::new()];
    let mut both = [(); 2].map(|()| Labels::new(width, height));
    for y in 0..height {
        let [theirs, ours] = &mut rows;
        golden.channels.values().copy_row(y, theirs);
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
                labels.try_add(row[x] as i64, y, x..x + 1)?;
            }
        }
    }
    ensure_room_to_compare(2 * pixels.count())?;
    let distance = both[0].farthest_from(&both[1]).max(both[1].farthest_from(&both[0]));
    Ok(Expected {
        pixels,
        labels: (distance > 0.0).then_some(LabelDifference { changed, distance }),
    })
}

/// Finds the golden image's file. In a batch, it may have another extension than the expected one.
pub fn locate(expected: &Path, input_in_batch: Option<&Path>) -> Option<PathBuf> {
    if exists(expected) {
        Some(expected.to_owned())
    } else {
        under_another_extension(expected, input_in_batch?)
    }
}

/// A path that cannot be examined counts as existing, so that opening it reports the real error.
fn exists(path: &Path) -> bool {
    path == "-" || path.try_exists().unwrap_or(true)
}

/// Looks for the golden under the other known extensions. It skips an extension if a file beside
/// `input` has that name, since the golden then belongs to that file.
fn under_another_extension(expected: &Path, input: &Path) -> Option<PathBuf> {
    let is_sibling = |path: PathBuf| path != input && path.exists();
    let extensions = IMAGE_EXTENSIONS.iter().chain(&TEXT_EXTENSIONS).chain(&ARRAY_EXTENSIONS);
    let free = extensions.filter(|extension| !is_sibling(with_extension(input, extension)));
    free.map(|extension| with_extension(expected, extension)).find(|path| exists(path))
}

fn context(path: &Path) -> String {
    format!("golden image {}", shown(path))
}
