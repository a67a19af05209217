//! Finds the inputs of a batch: named files, folders, and lists of names.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use walkdir::{DirEntry, WalkDir};

use super::input::{Input, below, kind_of};
use super::list;
use super::request::Request;
use crate::files::{extension_of, folder_of, shown};
use crate::messages::Console;
use crate::read::{self, Grouping, IMAGE_EXTENSIONS, Kind, TEXT_EXTENSIONS};

fn is_text_image(head: &[u8]) -> bool {
    Kind::of(head).is_ok() && read::resembles_an_image(head)
}

#[derive(Default)]
pub struct Found {
    pub inputs: Vec<Input>,
    /// The folders that were searched.
    pub folders: Vec<Input>,
}

pub fn inputs(request: &Request, console: &Console) -> Result<Found> {
    let walker = Walker { excluded: own_files(request), console };
    let mut search = Search { found: Found::default(), request, walker };
    for path in &request.paths {
        ensure!(
            path != "-",
            "standard input has no name to use in a batch; --files-from - reads names from it"
        );
        search.add(path, false);
    }
    if let Some(list) = &request.files_from {
        for path in list::names(list).with_context(|| shown(list).into_owned())? {
            // In a list, `-` is only a file's name.
            let path = if path == *"-" { PathBuf::from("./-") } else { path };
            search.add(&path, path.is_relative());
        }
    }
    // A file can be found twice, because `find` lists a folder as well as the files in it.
    let hasher = RandomState::new();
    let mut seen = HashSet::new();
    search.found.inputs.retain(|input| seen.insert(hasher.hash_one(&input.path)));
    if let Some(root) = &request.root
        && let Some(stray) = search
            .found
            .inputs
            .iter()
            .find(|input| below(root, &input.path).is_none_or(|rest| rest == *""))
    {
        bail!("{}: is not below --root {}", shown(&stray.path), shown(root));
    }
    if search.found.inputs.is_empty() {
        ensure!(!request.checks(), "found no input images, so nothing was checked");
        console.remark("warning: found no input images");
    }
    Ok(search.found)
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
        let walker = Walker { excluded: own_files(request), console: &Console::new(true) };
        walker.walk(folder, is_new, |path, kind| {
            if takes_arrays || !kind.is_some_and(Kind::is_array) {
                found.push(path.to_owned());
            }
        });
    }
    found
}

struct Search<'a> {
    found: Found,
    request: &'a Request,
    walker: Walker<'a>,
}

impl Search<'_> {
    fn add(&mut self, path: &Path, keep_folders: bool) {
        let request = self.request;
        if path.is_dir() {
            let dropped = if keep_folders { 0 } else { path.components().count() };
            let mut found = Vec::new();
            self.walker.walk(
                path,
                |_| true,
                |file, kind| found.push(Input::new(file, dropped, request, kind)),
            );
            match request.grouping {
                Grouping::ByFormat => self.pass_over_arrays(&mut found),
                Grouping::Volumes => {
                    found = with_folders_of_slices(found, dropped, request);
                    self.warn_of_loose_slices(&found);
                }
                Grouping::Slices => {}
            }
            if found.iter().all(|input| *input.path != *path) {
                self.found.folders.push(Input::new(path, dropped, request, None));
            }
            self.found.inputs.append(&mut found);
        } else if keep_folders {
            self.found.inputs.push(Input::new(path, 0, request, kind_of(path)));
        } else {
            self.found.inputs.push(Input::named(path, request));
        }
    }

    /// One stack in a folder of slices, such as an earlier skeleton, makes each slice an input.
    fn warn_of_loose_slices(&self, found: &[Input]) {
        let is_loose = |input: &&Input| {
            !input.is_array && input.path.is_file() && !read::is_a_stack(&input.path)
        };
        let folders =
            BTreeSet::from_iter(found.iter().filter(is_loose).map(|input| folder_of(&input.path)));
        for folder in folders {
            let fault = "its single images are not joined into one volume; move any stack or array out of it";
            self.walker.console.remark(&format!("{}: warning: {fault}", shown(folder)));
        }
    }

    /// Arrays that lie among images are often another program's results, and a script that thins
    /// such a folder must not begin to fail on them.
    fn pass_over_arrays(&self, found: &mut Vec<Input>) {
        if found.iter().all(|input| input.is_array) {
            return;
        }
        for Input { path, .. } in found.extract_if(.., |input| input.is_array) {
            let reason = "it is an array among images; name it to thin it";
            self.walker
                .console
                .remark(&format!("{}: note: passed over, as {reason}", shown(&path)));
        }
    }
}

/// Replaces the images of each folder that holds slices with that folder.
fn with_folders_of_slices(files: Vec<Input>, dropped: usize, request: &Request) -> Vec<Input> {
    let mut known = HashMap::new();
    let mut inputs = Vec::new();
    for file in files {
        let folder = folder_of(&file.path).to_owned();
        let holds_slices = *known.entry(folder).or_insert_with_key(|folder| {
            let holds_slices = request.holds_slices(folder);
            let dropped = dropped.min(folder.components().count().saturating_sub(1));
            inputs.extend(holds_slices.then(|| Input::new(folder, dropped, request, None)));
            holds_slices
        });
        inputs.extend((!holds_slices).then_some(file));
    }
    inputs
}

struct Walker<'a> {
    /// The run's own files and folders, which are not inputs even if they lie among the inputs.
    excluded: Vec<PathBuf>,
    console: &'a Console,
}

impl Walker<'_> {
    fn walk(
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
            format!("{format} is not read")
        } else {
            return false;
        };
        self.console.remark(&format!("{}: note: passed over, as {reason}", shown(path)));
        false
    }
}
