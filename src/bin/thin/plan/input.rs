//! One input, and the name and format of its output in a folder.

use std::path::{Component, Path, PathBuf};

use super::request::Request;
use crate::files::{extension_of, folder_of, resolved, with_extension};
use crate::read::{self, ARRAY_EXTENSIONS, Grouping, IMAGE_EXTENSIONS, Kind, TEXT_EXTENSIONS};
use crate::write::formats::{self, Format, Medium};

/// One input file. The struct is kept small, since a batch holds one for each file.
pub struct Input {
    pub path: Box<Path>,
    /// How many of the path's first components are left out of the output's name.
    dropped: u32,
    /// The format of this input's skeleton in an output folder.
    pub format: Format,
    pub is_array: bool,
}

impl Input {
    /// Makes an input whose output goes directly into the output folder, without subfolders.
    pub fn named(path: &Path, request: &Request) -> Self {
        Self::new(path, path.components().count().saturating_sub(1), request, kind_of(path))
    }

    pub fn new(path: &Path, dropped: usize, request: &Request, kind: Option<Kind>) -> Self {
        let takes_volumes = request.grouping == Grouping::Volumes;
        let by_kind = kind.map(|kind| formats::like(kind, takes_volumes));
        let by_name =
            || formats::for_path(path).ok().filter(|format| format.medium != Medium::Vectors);
        let otherwise = if takes_volumes { formats::TIFF } else { formats::PNG };
        let format = request.format.or(by_kind).or_else(by_name).unwrap_or(otherwise);
        Self {
            path: path.into(),
            dropped: dropped as u32,
            format,
            is_array: kind.is_some_and(Kind::is_array),
        }
    }

    /// Whether the input is known to be a volume. What comes through a pipe cannot be known yet.
    pub fn is_volume(&self, grouping: Grouping) -> bool {
        match grouping {
            Grouping::ByFormat => {
                self.is_array
                    && read::array_header(&self.path).is_some_and(|header| header.is_volume())
            }
            _ => grouping == Grouping::Volumes,
        }
    }

    /// The files that are read beside the one that is named: a header's samples, or slices.
    pub fn companions(&self, grouping: Grouping) -> Vec<PathBuf> {
        // Only these have any, and a large batch should not open every file again.
        if self.is_array || grouping == Grouping::Volumes {
            read::companions(&self.path)
        } else {
            Vec::new()
        }
    }

    /// Returns the input's relative path in a folder that mirrors the inputs. That path never leads
    /// out of the folder.
    pub fn mirrored(&self, root: Option<&Path>) -> PathBuf {
        let below_root = root.and_then(|root| below(root, &self.path));
        below_root.unwrap_or_else(|| plain(self.path.components().skip(self.dropped as usize)))
    }

    /// The same, but never empty. A folder of slices that is given as `.` has no name in its path.
    pub fn own_name(&self, root: Option<&Path>) -> PathBuf {
        let name = self.mirrored(root);
        if name == *"" { resolved(&self.path).file_name().unwrap_or_default().into() } else { name }
    }

    pub fn output_name(&self, root: Option<&Path>) -> PathBuf {
        let mut name = self.own_name(root);
        let extension = extension_of(&name);
        let wanted = self.format.extensions;
        if !wanted.contains(&&*extension) {
            // What follows the dot in `scan.001` tells files apart, and must stay.
            let arrays = if self.is_array { &ARRAY_EXTENSIONS[..] } else { &[] };
            if IMAGE_EXTENSIONS
                .iter()
                .chain(&TEXT_EXTENSIONS)
                .chain(arrays)
                .any(|known| *known == extension)
            {
                name = with_extension(&name, "");
            }
            name.add_extension(wanted[0]);
        }
        name
    }
}

/// Returns `path` relative to `root`, if it lies below `root`. The paths are compared as they are
/// written first, and then with their links resolved.
pub fn below(root: &Path, path: &Path) -> Option<PathBuf> {
    let written = |path: &Path| Some(plain(std::path::absolute(path).ok()?.components()));
    let rest = |root: PathBuf, path: PathBuf| Some(path.strip_prefix(root).ok()?.to_owned());
    let through_links = || rest(resolved(root), resolved(folder_of(path)).join(path.file_name()?));
    rest(written(root)?, written(path)?).or_else(through_links)
}

/// Keeps only the names in a path. Each `..` removes the name before it.
fn plain<'a>(components: impl Iterator<Item = Component<'a>>) -> PathBuf {
    let mut names = PathBuf::new();
    for component in components {
        match component {
            Component::Normal(name) => names.push(name),
            Component::ParentDir => drop(names.pop()),
            _ => {}
        }
    }
    names
}

pub fn kind_of(path: &Path) -> Option<Kind> {
    Kind::of(&read::head(&read::main_file(path))?).ok()
}
