//! What can be told of a file or a folder before it is read.

use std::path::{Path, PathBuf};

use super::{Document, Kind, Settings, Source, arrays, folder, head, main_file};

/// The header of an array in a regular file, if that can be read.
pub fn array_header(path: &Path) -> Option<arrays::Header> {
    let path = main_file(path);
    let kind = Kind::of(&head(&path)?).ok().filter(|kind| kind.is_array())?;
    arrays::Header::read(kind, Source::of_regular_file(&path).ok()?, &path, true).ok()
}

/// The images in a folder, unless one of them has several pages and so is no slice.
pub fn slices_in(folder: &Path) -> Option<Vec<PathBuf>> {
    folder::images_in(folder).filter(|images| !images.iter().any(|image| is_a_stack(image)))
}

pub fn is_a_stack(image: &Path) -> bool {
    Document::open(image, Settings::plain(u64::MAX)).is_ok_and(|file| file.page_count() > 1)
}
