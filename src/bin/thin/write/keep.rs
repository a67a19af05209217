//! Keeps an image that a run is about to replace, since it was probably meant as an input.
//!
//! For example, if `thin --stats s.csv *.tif` matches two files, the second is taken as OUTPUT.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{io, panic};

use anyhow::{Context, Result};
use thinning::Bitmap;

use crate::files::{extension_of, is_stream, resolved, shown, with_extension};
use crate::messages::Notes;
use crate::paint::Painting;
use crate::picture::{Split, Tones};
use crate::read::{self, Document, Kind};

/// An image is not a skeleton if more than one in this many of its object pixels is thick. Tuned:
/// with a higher number, the rare thick spots of a real skeleton would count. With a lower one, a
/// fine drawing would be taken for a skeleton, and lost.
const ONE_THICK_PIXEL_IN: u64 = 50;

/// Whether a file is an image, and plainly not a skeleton.
pub fn is_no_skeleton(path: &Path, max_pixels: u64) -> bool {
    let Some(kind) = kind_of_image(path) else { return false };
    let settings =
        read::Settings { values: read::Values::AsStored, ..read::Settings::plain(max_pixels) };
    let has_a_thick_page = || -> Result<bool> {
        let mut document = Document::open(path, settings)?;
        for page in document.choose_among(document.page_count(), None)? {
            let mut raster = document.read(page)?.content.into_raster();
            // A palette may show different values in one colour.
            raster.go_by_values();
            // A drawing may be in the opacity alone.
            for channel in [raster.tones].into_iter().chain(raster.alpha) {
                if is_thick(channel)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    };
    // Every skeleton can be read, so an unreadable image is not one. But text that cannot be read
    // is not an image at all.
    panic::catch_unwind(has_a_thick_page).map_or(true, |found| found.unwrap_or(kind != Kind::Text))
}

/// Whether a file is an image, and not a picture that `thin` drew.
pub fn is_no_painting(path: &Path) -> bool {
    kind_of_image(path).is_some_and(|kind| kind != Kind::Text)
        && !read::head(path).is_some_and(|head| Painting::starts_an_illustration(&head))
}

fn kind_of_image(path: &Path) -> Option<Kind> {
    Kind::of(&read::head(path).filter(|_| !is_stream(path))?).ok()
}

fn is_thick(mut tones: Box<dyn Tones>) -> Result<bool> {
    let levels = tones.levels(None)?;
    let Some(background) = levels.iter().max_by_key(|level| level.count) else { return Ok(false) };
    if let [low, _] = levels[..] {
        let mut object = tones.take_light(Split::Above(low.value))?;
        if background.value != low.value {
            object.invert();
        }
        // The skeleton of dense noise can cover more than half of its image. So the image counts as
        // thick only if both of its values are thick.
        let is_thick_one_way = has_thick_pixels(&object);
        object.invert();
        return Ok(is_thick_one_way && has_thick_pixels(&object));
    }
    let (width, height) = tones.size();
    let mut object = Bitmap::with_capacity(width, height)?;
    let mut row = Vec::new();
    let mut unlike = 0;
    for y in 0..height {
        tones.copy_row(y, &mut row);
        object.push_row_where(&row, |value| value != background.value)?;
        for run in object.runs(y) {
            unlike += row[run].windows(2).filter(|pair| pair[0] != pair[1]).count() as u64;
        }
    }
    // The lines of two labels seldom touch, but in a grey image the values change all the time.
    Ok(unlike * ONE_THICK_PIXEL_IN > object.count() || has_thick_pixels(&object))
}

/// Whether too many pixels are thick for a skeleton. A pixel is thick if it lies inside the object,
/// or if it is a removable pixel of a 2x2 block.
fn has_thick_pixels(object: &Bitmap) -> bool {
    // Each mask holds the three neighbours that form a 2x2 block with the pixel.
    const BLOCKS: [u8; 4] = [0b0000_0111, 0b0001_1100, 0b0111_0000, 0b1100_0001];
    let is_thick = |&(x, y): &(usize, usize)| {
        let around = object.neighbours(x, y);
        let is_in_a_block = BLOCKS.into_iter().any(|block| block & !around == 0);
        around == u8::MAX || (is_in_a_block && object.is_removable(x, y))
    };
    let allowed = object.count() / ONE_THICK_PIXEL_IN;
    object.pixels().filter(is_thick).nth(allowed as usize).is_some()
}

/// Gives a file a second name, runs `replace`, and tells the user where the old file is.
pub fn while_replacing(
    path: &Path,
    notes: &mut Notes,
    replace: impl FnOnce(&mut Notes) -> Result<()>,
) -> Result<()> {
    let failure = || format!("cannot keep the image {}, so it is not replaced", shown(path));
    let copies = copy_aside(path).with_context(failure)?;
    let replaced = replace(notes);
    // Nothing is lost if the write failed, or if it gave the same bytes again.
    if have_the_same_bytes(path, &copies[0]) && (replaced.is_ok() || copies.len() == 1) {
        for copy in copies {
            fs::remove_file(copy).ok();
        }
    } else {
        notes.warn(format!(
            "{} held an image that thin did not make, which is now {}; to thin several images, give --out-dir DIR",
            shown(path),
            shown(&copies[0])
        ));
    }
    replaced
}

/// Copies an image and its sidecars to unused names, and returns those names. The image's comes
/// first, such as `b.old.tif` or `b.old2.tif`.
fn copy_aside(path: &Path) -> io::Result<Vec<PathBuf>> {
    let numbered = |number: usize| {
        let mark = if number == 1 { "old".into() } else { format!("old{number}") };
        let extension = extension_of(path);
        if extension.contains('.') {
            return with_extension(path, &format!("{mark}.{extension}"));
        }
        path.with_extension(mark).with_added_extension(path.extension().unwrap_or_default())
    };
    let mut number = 1;
    while numbered(number).symlink_metadata().is_ok() {
        number += 1;
    }
    let kept = numbered(number);
    let mut copies = Vec::new();
    for (old, new) in
        [(path.into(), kept.clone())].into_iter().chain(read::sidecar_names(path, &kept))
    {
        // Outputs replace a file and never write into it, so a hard link is as safe as a copy.
        if fs::hard_link(resolved(&old), &new).is_err() {
            io::copy(&mut File::open(old)?, &mut File::create_new(&new)?)?;
        }
        copies.push(new);
    }
    Ok(copies)
}

fn have_the_same_bytes(a: &Path, b: &Path) -> bool {
    let length = |path: &Path| path.metadata().map(|found| found.len()).ok();
    length(a) == length(b) && fs::read(a).is_ok_and(|a| fs::read(b).is_ok_and(|b| a == b))
}
