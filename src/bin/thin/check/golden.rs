//! Finds and reads a golden image.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use thinning::Bitmap;

use crate::binarize::{self, Foreground, Polarity, Threshold, binarize};
use crate::files::shown;
use crate::notes::Notes;
use crate::picture::Content;
use crate::read::{self, Document, IMAGE_EXTENSIONS, TEXT_EXTENSIONS};

pub struct Golden {
    path: PathBuf,
    document: Document,
}

impl Golden {
    /// `None` if it is missing.
    pub fn find(
        expected: &Path,
        input_in_batch: Option<&Path>,
        settings: read::Settings,
    ) -> Result<Option<Self>> {
        let path = match input_in_batch {
            _ if exists(expected) => Some(expected.to_owned()),
            Some(input) => under_another_extension(expected, input),
            None => None,
        };
        let Some(path) = path else { return Ok(None) };
        let document = Document::open(&path, settings).with_context(|| context(&path))?;
        Ok(Some(Self { path, document }))
    }

    pub fn pages(&self) -> usize {
        self.document.page_count()
    }

    /// The pixels of a page that have the skeleton's tone.
    pub fn read(&mut self, page: usize, polarity: Polarity) -> Result<Bitmap> {
        let picture = self.document.read(page).with_context(|| context(&self.path))?;
        let foreground = match polarity {
            // In text the ink is the object, whatever tone the input had.
            _ if matches!(picture.content, Content::Ink(_)) => Foreground::Dark,
            Polarity::Dark => Foreground::Dark,
            Polarity::Light => Foreground::Light,
        };
        let settings = binarize::Settings {
            object: None,
            threshold: Threshold::Otsu,
            foreground,
            keeps_shades: false,
        };
        Ok(binarize(picture, &settings, &mut Notes::default())?.shape)
    }

    pub fn differs(&self, how: &str) -> String {
        format!("differs from {}: {how}", shown(&self.path))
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
