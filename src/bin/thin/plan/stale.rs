//! The goldens that no input accounts for.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use super::{Plan, search};
use crate::check;

impl Plan {
    /// Only where the goldens mirror a folder that was searched, since a list of files says
    /// nothing of the others. `None` if there was no such folder.
    pub fn stale_goldens(&self) -> Option<Vec<PathBuf>> {
        let goldens = self.request.goldens.as_ref().filter(|_| !self.searched.is_empty())?;
        // Hashes stand for the files, so that a large batch takes little memory.
        let hasher = RandomState::new();
        let mut known = HashSet::new();
        for input in &self.inputs {
            let expected = goldens.join(input.output_name(self.request.root.as_deref()));
            known.extend(
                check::locate(&expected, Some(&input.path)).map(|path| hasher.hash_one(path)),
            );
        }
        let mut stale = Vec::new();
        for folder in &self.searched {
            let mirror = goldens.join(folder.mirrored(self.request.root.as_deref()));
            let is_new = |path: &Path| known.insert(hasher.hash_one(path));
            stale.extend(search::goldens(&mirror, &self.request, is_new));
        }
        // The inputs may lie among the goldens.
        stale.retain(|path| self.protected.ensure_not_replaced_by(path).is_ok());
        Some(stale)
    }
}
