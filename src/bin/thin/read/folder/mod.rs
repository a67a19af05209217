//! A folder of images as the slices of one volume.

mod names;
mod order;

use std::path::{Path, PathBuf};

use super::sniff::{IMAGE_EXTENSIONS, Unread, unread_image};
use super::{Kind, head, is_sidecar};
use crate::files::extension_of;
pub use order::sort;

/// What lies directly in a folder, in no order.
#[derive(Default)]
pub struct Contents {
    pub images: Vec<PathBuf>,
    pub arrays: Vec<PathBuf>,
    /// The format of the first file that holds an image which `thin` cannot read.
    pub unread: Option<Unread>,
    pub has_folders: bool,
}

impl Contents {
    /// Returns `None` if the folder cannot be listed.
    pub fn of(folder: &Path) -> Option<Self> {
        let mut contents = Self::default();
        for entry in folder.read_dir().ok()? {
            let entry = entry.ok()?;
            let path = entry.path();
            if path.is_dir() {
                contents.has_folders = true;
                continue;
            }
            if entry.file_name().as_encoded_bytes().starts_with(b".") || is_sidecar(&path) {
                continue;
            }
            let head = head(&path).unwrap_or_default();
            let kind = Kind::of(&head).ok();
            if kind.is_some_and(Kind::is_array) {
                contents.arrays.push(path);
            } else if kind.is_some_and(|kind| kind != Kind::Text)
                || IMAGE_EXTENSIONS.contains(&&*extension_of(&path))
            {
                // A slice that cannot be read must give an error, and not leave a gap.
                contents.images.push(path);
            } else {
                contents.unread = contents.unread.or_else(|| unread_image(&head));
            }
        }
        Some(contents)
    }
}

/// The images that lie directly in a folder, in no order. Returns `None` if there are none, or if
/// the folder also holds an array.
pub fn images_in(folder: &Path) -> Option<Vec<PathBuf>> {
    let Contents { images, arrays, .. } = Contents::of(folder)?;
    (arrays.is_empty() && !images.is_empty()).then_some(images)
}
