//! What can be told of a file or a folder before it is read.

use std::path::{Path, PathBuf};

use super::folder::{self, Contents};
use super::sniff::Unread;
use super::{Document, Kind, Settings, Source, arrays, head, main_file};
use crate::files::shown;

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

/// Says what keeps the files in a folder from being one volume, if they look like its slices.
pub fn why_slices_are_loose(folder: &Path) -> Option<String> {
    let Contents { images, arrays, .. } = Contents::of(folder)?;
    let is_flat = |array: &PathBuf| array_header(array).is_some_and(|header| !header.is_volume());
    if arrays.len() > images.len().max(1) && arrays.iter().all(is_flat) {
        return Some(
            "its flat arrays are not joined into one volume; stack them into one array, as numpy.stack \
             does, or save them as TIFF or PNG"
                .into(),
        );
    }
    Some(format!(
        "its single images are not joined into one volume, since {} lies among them; move that out",
        shown(&stack_among(images, arrays)?)
    ))
}

/// The format of a folder's images, if `thin` can read none of them.
pub fn only_unread_in(folder: &Path) -> Option<Unread> {
    let Contents { images, arrays, unread, has_folders } = Contents::of(folder)?;
    unread.filter(|_| images.is_empty() && arrays.is_empty() && !has_folders)
}

/// One of the stacks or arrays, if they lie among a greater number of single images.
fn stack_among(images: Vec<PathBuf>, arrays: Vec<PathBuf>) -> Option<PathBuf> {
    let mut stacks = arrays;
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
