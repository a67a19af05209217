//! The files that a run reads, which it must never replace.

use std::collections::HashSet;
use std::hash::{BuildHasher, Hash, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::names::shown;
use super::places::is_stream;

const STANDARD_INPUT: &str = "/dev/stdin";

/// A set of files that must not be replaced. It stores only hashes, so that a large batch takes
/// little memory.
#[derive(Default)]
pub struct Protected {
    hasher: RandomState,
    keys: HashSet<u64>,
}

impl Protected {
    pub fn new(paths: impl Iterator<Item = PathBuf>) -> Self {
        let mut files = Self::default();
        // Standard input may be a file, which the shell has opened.
        let named = paths.map(|path| if path == *"-" { STANDARD_INPUT.into() } else { path });
        files.keys = named.filter_map(|path| files.key(&path)).collect();
        files
    }

    pub fn ensure_not_replaced_by(&self, output: &Path) -> Result<()> {
        ensure!(
            !self.key(output).is_some_and(|key| self.keys.contains(&key)) || is_stream(output),
            "{}: is an input or a golden image of this run, and will not be replaced; write somewhere else",
            shown(output)
        );
        Ok(())
    }

    fn key(&self, path: &Path) -> Option<u64> {
        identity(path).filter(|_| path != "-").map(|identity| self.hasher.hash_one(identity))
    }
}

/// Returns a value that is the same for every name of an existing file.
fn identity(path: &Path) -> Option<impl Hash> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        path.metadata().ok().map(|file| (file.dev(), file.ino()))
    }
    #[cfg(not(unix))]
    path.canonicalize().ok()
}
