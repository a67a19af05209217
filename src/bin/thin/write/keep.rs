//! Keeps a file that a run is about to replace, since it was probably meant as an input.
//!
//! For example, if `thin *.tif` matches two files, the second is taken as OUTPUT.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::files::{extension_of, resolved, shown, with_extension};
use crate::messages::Notes;
use crate::read;

/// Gives a file a second name, runs `replace`, and tells the user where the old file is.
pub fn while_replacing(
    path: &Path,
    notes: &mut Notes,
    replace: impl FnOnce(&mut Notes) -> Result<()>,
) -> Result<()> {
    let failure = || format!("cannot keep the file {}, so it is not replaced", shown(path));
    let copies = copy_aside(path).with_context(failure)?;
    let replaced = replace(notes);
    // Nothing is lost if the write failed, or if it gave the same bytes again.
    if have_the_same_bytes(path, &copies[0]) && (replaced.is_ok() || copies.len() == 1) {
        for copy in copies {
            fs::remove_file(copy).ok();
        }
    } else {
        notes.warn(format!(
            "{} held something that looks like no result of thin, which is now {}; to thin several images, give --out-dir DIR",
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
