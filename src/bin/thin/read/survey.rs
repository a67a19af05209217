//! What can be told of a file or a folder before it is read.

use std::path::{Path, PathBuf};

use super::{Document, Kind, Settings, Source, arrays, folder, head, main_file};

/// The header of an array in a regular file, if that can be read.
pub fn array_header(path: &Path) -> Option<arrays::Header> {
    let path = main_file(path);
    let kind = Kind::of(&head(&path)?).ok().filter(|kind| kind.is_array())?;
    arrays::Header::read(kind, Source::of_regular_file(&path).ok()?, &path, true).ok()
}

/// The files that hold the pixels of a header or of a folder.
pub fn companions(path: &Path) -> Vec<PathBuf> {
    match array_header(path) {
        Some(header) => header.data_file().into_iter().chain([main_file(path)]).collect(),
        None => folder::images_in(path).unwrap_or_default(),
    }
}

/// Whether a folder's images are the slices of one volume.
pub fn holds_slices(folder: &Path) -> bool {
    let is_a_stack = |image: &PathBuf| pages_of(image).is_some_and(|pages| pages > 1);
    folder::images_in(folder).is_some_and(|images| !images.iter().any(is_a_stack))
}

/// A stack or an array that lies among a greater number of single images, and so keeps them from
/// being one volume.
pub fn stack_among_slices(folder: &Path) -> Option<PathBuf> {
    let (images, mut stacks) = folder::images_and_arrays_in(folder)?;
    let mut singles = 0;
    for image in images {
        match pages_of(&image) {
            Some(1) => singles += 1,
            Some(_) => stacks.push(image),
            None => {}
        }
    }
    if singles > stacks.len() { stacks.into_iter().min() } else { None }
}

fn pages_of(image: &Path) -> Option<usize> {
    Document::open(image, Settings::plain(u64::MAX)).ok().map(|file| file.page_count())
}
