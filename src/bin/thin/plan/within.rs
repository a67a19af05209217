//! The value of `--within`, and the mask that it means for each input.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::binarize::Bounds;
use crate::check;

#[derive(Clone)]
pub enum Within {
    Box(Bounds),
    /// A mask, or a folder of masks.
    Mask(PathBuf),
}

impl Within {
    /// A value that has only numbers and commas is a box. A file of such a name needs `./` in front.
    pub fn parse(value: OsString) -> Result<Self, &'static str> {
        let is_a_list = |text: &&str| {
            text.contains(',') && text.split(',').all(|word| word.trim().parse::<f64>().is_ok())
        };
        match value.to_str().filter(is_a_list) {
            Some(numbers) => numbers.parse().map(Self::Box),
            None => Ok(Self::Mask(value.into())),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::Mask(path) = self { Some(path) } else { None }
    }

    /// Chooses an input's own mask from a folder of masks. `name` is the input's path within such a
    /// folder. The mask may have another extension, as a golden image may.
    pub fn for_input(&self, input: &Path, name: &Path, may_be_slices: bool) -> Self {
        let Some(folder) = self.path().filter(|path| path.is_dir()) else { return self.clone() };
        let expected = folder.join(name);
        let otherwise = if may_be_slices { folder.into() } else { expected.clone() };
        Self::Mask(check::locate(&expected, Some(input)).unwrap_or(otherwise))
    }
}
