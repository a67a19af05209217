//! Walks through a folder, and picks the files that may be images.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::request::Request;
use crate::files::{extension_of, shown};
use crate::messages::Console;
use crate::read::{self, IMAGE_EXTENSIONS, Kind, TEXT_EXTENSIONS};

pub struct Walker<'a> {
    /// The run's own files and folders, which are not inputs even if they lie among the inputs.
    excluded: Vec<PathBuf>,
    pub console: &'a Console,
}

impl<'a> Walker<'a> {
    pub fn new(request: &Request, console: &'a Console) -> Self {
        Self { excluded: own_files(request), console }
    }

    pub fn pass_over(&self, path: &Path, reason: &str) {
        self.console.remark(&format!("{}: note: passed over, as {reason}", shown(path)));
    }

    pub fn walk(
        &self,
        folder: &Path,
        mut is_new: impl FnMut(&Path) -> bool,
        mut visit: impl FnMut(&Path, Option<Kind>),
    ) {
        let is_wanted = |entry: &DirEntry| {
            let hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            entry.depth() == 0 || !(hidden || self.excludes(entry))
        };
        let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name();
        for entry in entries.into_iter().filter_entry(is_wanted) {
            let path = match &entry {
                Ok(entry) if entry.file_type().is_file() && !read::is_sidecar(entry.path()) => {
                    entry.path()
                }
                // A path that cannot be listed becomes an input, so that its error is reported in
                // order with the others.
                Err(error) if error.loop_ancestor().is_none() => error.path().unwrap_or(folder),
                _ => continue,
            };
            if !is_new(path) {
                continue;
            }
            let head = read::head(path);
            let kind = head.as_deref().and_then(|head| Kind::of(head).ok());
            if kind.is_some_and(|kind| kind != Kind::Text)
                || self.is_worth_trying(path, head.as_deref())
            {
                visit(path, kind);
            }
        }
    }

    fn excludes(&self, entry: &DirEntry) -> bool {
        // Resolving a path takes a system call for each of its components. So only links and
        // entries with an excluded name are resolved: no other entry can match.
        let has_its_name = |path: &PathBuf| path.file_name() == Some(entry.file_name());
        (entry.path_is_symlink() || self.excluded.iter().any(has_its_name))
            && entry.path().canonicalize().is_ok_and(|path| self.excluded.contains(&path))
    }

    /// Whether a file without an image's signature should still be an input. If it is skipped, but
    /// the user may have meant it as an input, a note says so.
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
            format!("{} is not read", format.name)
        } else {
            return false;
        };
        self.pass_over(path, &reason);
        false
    }
}

fn is_text_image(head: &[u8]) -> bool {
    Kind::of(head).is_ok() && read::resembles_an_image(head)
}

/// Returns the files and folders that the run's flags name, which a search must leave out.
fn own_files(request: &Request) -> Vec<PathBuf> {
    // An image that has a table's name stays an input, so that it is protected from being replaced.
    let is_table = |path: &&Path| !read::head(path).is_some_and(|head| is_text_image(&head));
    let tables = request
        .tables
        .iter()
        .map(|asked| &asked.path)
        .chain(&request.reports)
        .map(PathBuf::as_path)
        .filter(is_table);
    let folders = request.folders().map(|(_, path)| path);
    let all = folders.chain(request.side_inputs()).chain(tables);
    all.filter_map(|path| path.canonicalize().ok()).collect()
}

/// Returns the files in a folder of goldens that a search would take as inputs. A file for which
/// `is_new` is false is left out, and is never opened. So are arrays, unless `takes_arrays` is set.
pub fn goldens(
    folder: &Path,
    request: &Request,
    takes_arrays: bool,
    is_new: impl FnMut(&Path) -> bool,
) -> Vec<PathBuf> {
    let mut found = Vec::new();
    if folder.is_dir() {
        let silent = Console::new(true);
        let walker = Walker::new(request, &silent);
        walker.walk(folder, is_new, |path, kind| {
            if takes_arrays || !kind.is_some_and(Kind::is_array) {
                found.push(path.to_owned());
            }
        });
    }
    found
}
