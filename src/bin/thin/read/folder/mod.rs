//! A folder of images as the slices of one volume.

mod names;
mod order;

use std::path::{Path, PathBuf};

use super::sniff::IMAGE_EXTENSIONS;
use super::{Kind, head, is_sidecar};
use crate::files::extension_of;
pub use order::sort;

/// The images that lie directly in a folder, in no order. Returns `None`
/// if there are none, or if the folder also holds an array.
pub fn images_in(folder: &Path) -> Option<Vec<PathBuf>> {
    let (images, arrays) = images_and_arrays_in(folder)?;
    (arrays.is_empty() && !images.is_empty()).then_some(images)
}

/// Returns `None` if the folder cannot be listed.
pub fn images_and_arrays_in(folder: &Path) -> Option<(Vec<PathBuf>, Vec<PathBuf>)> {
    let mut images = Vec::new();
    let mut arrays = Vec::new();
    for entry in folder.read_dir().ok()? {
        let entry = entry.ok()?;
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".")
            || path.is_dir()
            || is_sidecar(&path)
        {
            continue;
        }
        let kind = head(&path).and_then(|head| Kind::of(&head).ok());
        if kind.is_some_and(Kind::is_array) {
            arrays.push(path);
        } else if kind.is_some_and(|kind| kind != Kind::Text)
            || IMAGE_EXTENSIONS.contains(&&*extension_of(&path))
        {
            // A slice that cannot be read must give an error, and not leave a gap.
            images.push(path);
        }
    }
    Some((images, arrays))
}
