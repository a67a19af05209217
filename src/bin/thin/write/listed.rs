//! The interface through which the flags, the plan and the batch see any table or illustration.

use std::path::PathBuf;

/// A kind of output that has a flag of its own, which names its file.
pub trait Listed: Sized + 'static {
    /// Every output of this kind. The first two are the common ones, which `-h` shows.
    const ALL: &[Self];

    /// The flag's name, without its dashes.
    fn flag(&self) -> &'static str;

    /// The flag's help text. `-h` shows only its first line.
    fn help(&self) -> &'static str;

    /// Whether `-h` shows this flag at all.
    fn is_common(&self) -> bool {
        Self::ALL.iter().take(2).any(|entry| entry.flag() == self.flag())
    }
}

/// An output, and the path that the user gave for it.
pub struct Asked<T: 'static> {
    pub what: &'static T,
    pub path: PathBuf,
}

impl<T> Clone for Asked<T> {
    fn clone(&self) -> Self {
        Self { what: self.what, path: self.path.clone() }
    }
}
