//! Finds the inputs of a batch: named files, folders, and lists of names.

use std::collections::HashSet;
use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use walkdir::{DirEntry, WalkDir};

use super::Args;
use super::console::{Console, shown};
use crate::read::{self, Kind};
use crate::write::{Format, extension_of};

pub const IMAGE_EXTENSIONS: [&str; 12] =
    ["png", "tif", "tiff", "pbm", "bmp", "pgm", "ppm", "pnm", "gif", "webp", "jpg", "jpeg"];
pub const TEXT_EXTENSIONS: [&str; 3] = ["txt", "csv", "tsv"];

/// Kept small, since a batch holds one for each file.
pub struct Input {
    pub path: Box<Path>,
    /// How many of the path's first components are left out of the output's name.
    dropped: u32,
    /// What it becomes in an output folder.
    pub format: Format,
}

impl Input {
    /// A file whose output lands directly in the output folder.
    pub fn named(path: &Path, format: Option<Format>) -> Self {
        Self::new(path, path.components().count().saturating_sub(1), format, kind_of(path))
    }

    fn new(path: &Path, dropped: usize, format: Option<Format>, kind: Option<Kind>) -> Self {
        let by_name = || Format::for_path(path).ok().filter(|format| !format.is_vector());
        let format = format.or(kind.map(Format::like)).or_else(by_name).unwrap_or(Format::Png);
        Self { path: path.into(), dropped: dropped as u32, format }
    }

    /// Its output's path within an output folder, which it can never leave.
    pub fn output_name(&self) -> PathBuf {
        let mut name = PathBuf::new();
        for component in self.path.components().skip(self.dropped as usize) {
            match component {
                Component::Normal(part) => name.push(part),
                Component::ParentDir => drop(name.pop()),
                _ => {}
            }
        }
        let (extension, wanted) = (extension_of(&name), self.format.extensions());
        if !wanted.contains(&&*extension) {
            // What follows the dot in `scan.001` tells files apart, and must stay.
            if IMAGE_EXTENSIONS.iter().chain(&TEXT_EXTENSIONS).any(|known| *known == extension) {
                name.set_extension("");
            }
            name.add_extension(wanted[0]);
        }
        name
    }
}

fn kind_of(path: &Path) -> Option<Kind> {
    Kind::of(&read::head(path)?).ok()
}

fn is_text_image(head: &[u8]) -> bool {
    Kind::of(head).is_ok() && read::resembles_an_image(head)
}

pub fn collect(args: &Args, console: &Console) -> Result<Vec<Input>> {
    let ours =
        [&args.out_dir, &args.check, &args.diff, &args.overlay, &args.templates, &args.files_from];
    // An image under a table's name stays an input, so that it is not replaced.
    let is_table = |path: &&PathBuf| !read::head(path).is_some_and(|head| is_text_image(&head));
    let tables = [&args.stats, &args.branches].into_iter().flatten().filter(is_table);
    let ours = ours.into_iter().flatten().chain(tables);
    let mut search = Search {
        found: Vec::new(),
        excluded: ours.filter_map(|path| path.canonicalize().ok()).collect(),
        format: args.format,
        console,
    };
    for path in &args.paths {
        ensure!(
            path != "-",
            "standard input has no name to use in a batch; --files-from - reads names from it"
        );
        search.add(path, false);
    }
    if let Some(list) = &args.files_from {
        for path in listed(list).with_context(|| shown(list).into_owned())? {
            // In a list, `-` is only a file's name.
            let path = if path == *"-" { PathBuf::from("./-") } else { path };
            search.add(&path, path.is_relative());
        }
    }
    // `find` lists a folder as well as the files in it.
    let (hasher, mut seen) = (RandomState::new(), HashSet::new());
    search.found.retain(|input| seen.insert(hasher.hash_one(&input.path)));
    Ok(search.found)
}

struct Search<'a> {
    found: Vec<Input>,
    /// The run's own files and folders, which are no inputs even if they lie among them.
    excluded: Vec<PathBuf>,
    format: Option<Format>,
    console: &'a Console,
}

impl Search<'_> {
    fn add(&mut self, path: &Path, keep_folders: bool) {
        if path.is_dir() {
            self.walk(path, if keep_folders { 0 } else { path.components().count() });
        } else if keep_folders {
            self.found.push(Input::new(path, 0, self.format, kind_of(path)));
        } else {
            self.found.push(Input::named(path, self.format));
        }
    }

    fn walk(&mut self, folder: &Path, dropped: usize) {
        let is_wanted = |entry: &DirEntry| {
            let hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            let is_ours =
                || entry.path().canonicalize().is_ok_and(|path| self.excluded.contains(&path));
            entry.depth() == 0 || !(hidden || is_ours())
        };
        let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name();
        for entry in entries.into_iter().filter_entry(is_wanted) {
            let path = match &entry {
                Ok(entry) if entry.file_type().is_file() => entry.path(),
                // What cannot be listed becomes an input, and fails in its turn.
                Err(error) if error.loop_ancestor().is_none() => error.path().unwrap_or(folder),
                _ => continue,
            };
            let head = read::head(path);
            let kind = head.as_deref().and_then(|head| Kind::of(head).ok());
            if kind.is_some_and(|kind| kind != Kind::Text)
                || self.is_worth_trying(path, head.as_deref())
            {
                self.found.push(Input::new(path, dropped, self.format, kind));
            }
        }
    }

    /// For a file with no image's signature. One that may have been meant gets a note.
    fn is_worth_trying(&self, path: &Path, head: Option<&[u8]>) -> bool {
        let extension = extension_of(path);
        let reason = if TEXT_EXTENSIONS.contains(&&*extension) {
            if head.is_none_or(is_text_image) {
                return true;
            }
            "it is no text image".into()
        } else if IMAGE_EXTENSIONS.contains(&&*extension) || path.is_dir() {
            return true;
        } else if let Some(format) = head.and_then(read::unread_image) {
            format!("{format} is not read")
        } else {
            return false;
        };
        self.console.remark(&format!("{}: note: passed over, as {reason}", shown(path)));
        false
    }
}

/// The names in a list, split at NUL if there is one, and otherwise at line ends.
fn listed(list: &Path) -> io::Result<Vec<PathBuf>> {
    let mut bytes = Vec::new();
    if list == "-" {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = fs::read(list)?;
    }
    if matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0xef, 0xbb, 0xbf, ..]) {
        bytes = read::decode_text(&bytes).into_owned().into_bytes();
    }
    let separators: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    let names = bytes.split(|byte| separators.contains(byte));
    Ok(names.filter(|name| !name.is_empty()).map(path_from_bytes).collect())
}

fn path_from_bytes(name: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(name).into_owned().into();
}
