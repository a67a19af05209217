//! Finds the inputs of a batch: named files, folders, and lists of names.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::input::{Input, below, kind_of};
use super::list;
use super::request::Request;
use super::walker::Walker;
use crate::files::{folder_of, shown};
use crate::messages::Console;
use crate::read::{self, Grouping};

#[derive(Default)]
pub struct Found {
    pub inputs: Vec<Input>,
    /// The folders that were searched.
    pub folders: Vec<Input>,
}

pub fn inputs(request: &Request, console: &Console) -> Result<Found> {
    let walker = Walker::new(request, console);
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
        let files = found.iter().filter(|input| input.path.is_file());
        for folder in BTreeSet::from_iter(files.map(|input| folder_of(&input.path))) {
            if let Some(fault) = read::why_slices_are_loose(folder) {
                self.walker.console.remark(&format!("{}: warning: {fault}", shown(folder)));
            }
        }
    }

    /// Arrays that lie among images are often another program's results, and a script that thins
    /// such a folder must not begin to fail on them.
    fn pass_over_arrays(&self, found: &mut Vec<Input>) {
        if found.iter().all(|input| input.is_array) {
            return;
        }
        for Input { path, .. } in found.extract_if(.., |input| input.is_array) {
            self.walker.pass_over(&path, "it is an array among images; name it to thin it");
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
