//! `--diff`: draws a picture of each mismatch, and removes it once the check passes.

use std::fs;

use anyhow::{Context, Result};
use thinning::Bitmap;

use super::Files;
use crate::files::{Target, is_stream, shown};
use crate::paint::Painting;
use crate::read;

/// Where the picture goes, if one was asked for. `page` is given only if the file has several
/// pages.
fn target(files: &Files<'_>, page: Option<usize>) -> Option<Target> {
    let mut target = files.diff.clone()?;
    if let Some(index) = page {
        target.path.set_extension(format!("page{}.png", index + 1));
    }
    Some(target)
}

pub fn draw(
    files: &Files<'_>,
    page: Option<usize>,
    skeleton: &Bitmap,
    golden: &Bitmap,
) -> Result<()> {
    let Some(target) = target(files, page) else { return Ok(()) };
    // The plan opens no file, so it could not check a name that holds a page number.
    files.protected.ensure_not_replaced_by(&target.path)?;
    target.save(|out| Ok(Painting::difference(skeleton, golden)?.write_png(out)?))
}

/// Removes the picture that an earlier run drew. Any other file with that name is left alone.
pub fn remove(files: &Files<'_>, page: Option<usize>) -> Result<()> {
    let Some(Target { path, .. }) = target(files, page) else { return Ok(()) };
    let is_ours = read::head(&path).is_some_and(|head| Painting::starts_a_difference(&head));
    if is_ours && !is_stream(&path) && files.protected.ensure_not_replaced_by(&path).is_ok() {
        fs::remove_file(&path).with_context(|| format!("cannot remove {}", shown(&path)))?;
    }
    Ok(())
}
