//! `--check`: a skeleton's pixels against those of a golden image.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use thinning::Bitmap;

use super::Args;
use super::console::shown;
use super::inputs::{IMAGE_EXTENSIONS, TEXT_EXTENSIONS};
use crate::binarize::{Foreground, Polarity, Threshold, binarize};
use crate::notes::Notes;
use crate::read::{Document, Kind};

pub struct Golden {
    path: PathBuf,
    /// `None` if the file is missing.
    document: Option<Document>,
}

pub struct Mismatch {
    pub message: String,
    pub golden: Bitmap,
}

impl Golden {
    /// In a folder of goldens, one that was saved under another extension is found too, unless
    /// that name belongs to a sibling of `input`.
    pub fn open(expected: &Path, input_in_batch: Option<&Path>, args: &Args) -> Result<Self> {
        let exists = |path: &Path| path == "-" || path.try_exists().unwrap_or(true);
        let renamed = |input: &Path| {
            let extensions = IMAGE_EXTENSIONS.iter().chain(&TEXT_EXTENSIONS);
            let is_sibling = |path: PathBuf| path != input && path.exists();
            let free = extensions.filter(|extension| !is_sibling(input.with_extension(extension)));
            free.map(|extension| expected.with_extension(extension)).find(|path| exists(path))
        };
        let found =
            if exists(expected) { Some(expected.into()) } else { input_in_batch.and_then(renamed) };
        let open = |path: &PathBuf| {
            Document::open(path, args.max_pixels, Some(args.chars.into()))
                .with_context(|| context(path))
        };
        Ok(Self {
            document: found.as_ref().map(open).transpose()?,
            path: found.unwrap_or(expected.into()),
        })
    }

    /// What is wrong before any pixel is compared.
    pub fn mismatch_in_pages(&self, pages: usize) -> Option<String> {
        let name = shown(&self.path);
        match &self.document {
            None => Some(format!("the golden image {name} is missing")),
            Some(golden) if golden.pages != pages => Some(format!(
                "differs from {name}: {pages} pages, but the golden has {}",
                golden.pages
            )),
            Some(_) => None,
        }
    }

    pub fn pages(&self) -> usize {
        self.document.as_ref().map_or(0, |document| document.pages)
    }

    pub fn compare(
        &mut self,
        page: usize,
        skeleton: &Bitmap,
        polarity: Polarity,
    ) -> Result<Option<Mismatch>> {
        let Some(document) = &mut self.document else { return Ok(None) };
        let foreground = match polarity {
            // In text the ink is the object, whatever tone the input had.
            _ if document.kind == Kind::Text => Foreground::Dark,
            Polarity::Dark => Foreground::Dark,
            Polarity::Light => Foreground::Light,
        };
        let picture = document.read(page).with_context(|| context(&self.path))?;
        let mut golden =
            binarize(picture, Threshold::Otsu, foreground, &mut Notes::default())?.shape;
        if golden == *skeleton {
            return Ok(None);
        }
        let how = describe(skeleton, &mut golden)?;
        let message = format!("differs from {}: {how}", shown(&self.path));
        Ok(Some(Mismatch { message, golden }))
    }
}

fn context(path: &Path) -> String {
    format!("golden image {}", shown(path))
}

/// If the golden has the other polarity, it is turned over so that the rest can be compared.
fn describe(skeleton: &Bitmap, golden: &mut Bitmap) -> Result<String> {
    let size = |bitmap: &Bitmap| format!("{}x{}", bitmap.width(), bitmap.height());
    if size(skeleton) != size(golden) {
        return Ok(format!("the size is {}, but the golden's is {}", size(skeleton), size(golden)));
    }
    let mut faults = Vec::new();
    let area = skeleton.width() as u64 * skeleton.height() as u64;
    if 4 * skeleton.combined(golden, |a, b| a ^ b)?.count() > 3 * area {
        faults.push("the polarity differs (dark and light are swapped)".to_string());
        golden.invert();
    }
    let changed = skeleton.combined(golden, |a, b| a ^ b)?;
    let bounds = changed.pixels().map(|(x, y)| [x, y, x, y]);
    if let Some([x0, y0, x1, y1]) =
        bounds.reduce(|a, b| [a[0].min(b[0]), a[1], a[2].max(b[2]), b[3]])
    {
        let missing = changed.combined(golden, |a, b| a & b)?.count();
        let (extra, pixels) =
            (changed.count() - missing, if missing == 1 { "pixel" } else { "pixels" });
        let place = match (x0, y0) == (x1, y1) {
            true => format!("at ({x0}, {y0})"),
            false => format!("between ({x0}, {y0}) and ({x1}, {y1})"),
        };
        faults.push(format!("{missing} {pixels} missing and {extra} extra, {place}"));
    }
    Ok(faults.join("; "))
}
