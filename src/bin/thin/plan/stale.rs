//! Finds stale goldens: golden images that belong to no input.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use super::{Plan, walker};
use crate::check;
use crate::read::Grouping;

impl Plan {
    /// Returns the stale goldens, or `None` if no folder was searched. It looks only where the
    /// goldens mirror a searched folder, because a list of files does not tell which other inputs
    /// exist.
    pub fn stale_goldens(&self) -> Option<Vec<PathBuf>> {
        let goldens = self.request.goldens.as_ref().filter(|_| !self.searched.is_empty())?;
        // Only hashes of the paths are stored, so that a large batch takes little memory.
        let hasher = RandomState::new();
        let mut known = HashSet::new();
        for input in &self.inputs {
            let expected = goldens.join(input.output_name(self.request.root.as_deref()));
            known.extend(
                check::locate(&expected, Some(&input.path)).map(|path| hasher.hash_one(path)),
            );
        }
        let takes_arrays = self.request.grouping != Grouping::ByFormat
            || self.inputs.iter().any(|input| input.is_array);
        let mut stale = Vec::new();
        for folder in &self.searched {
            let mirror = goldens.join(folder.mirrored(self.request.root.as_deref()));
            let is_new = |path: &Path| known.insert(hasher.hash_one(path));
            stale.extend(walker::goldens(&mirror, &self.request, takes_arrays, is_new));
        }
        // The inputs may lie among the goldens, and an input is not a stale golden.
        stale.retain(|path| self.protected.ensure_not_replaced_by(path).is_ok());
        Some(stale)
    }
}
