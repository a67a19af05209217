//! What the caller wants of a file.

#[derive(Clone, Copy)]
pub struct Settings {
    pub max_pixels: u64,
    /// The background and object characters that text is expected to have.
    pub spelling: Option<[char; 2]>,
    pub values: Values,
    /// Whether to keep the colours, and not only their brightness.
    pub colours: bool,
    /// Whether to read the sidecar files beside the image, such as world files and masks.
    pub sidecars: bool,
    pub grouping: Grouping,
    pub threads: usize,
}

impl Settings {
    /// The settings for reading only the tones of each page.
    pub fn plain(max_pixels: u64) -> Self {
        Self {
            max_pixels,
            spelling: None,
            values: Values::Unused,
            colours: false,
            sidecars: false,
            grouping: Grouping::Slices,
            threads: 1,
        }
    }
}

/// Whether pages are taken as the slices of volumes.
#[derive(Clone, Copy, PartialEq)]
pub enum Grouping {
    /// Only an array of three or more axes is a volume.
    ByFormat,
    Volumes,
    Slices,
}

/// Whether the numbers in the file are wanted beside the tones that they stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Values {
    /// Only the tones are wanted.
    Unused,
    /// The numbers are wanted as other programs load them into arrays. They all load the 1 of a
    /// PBM, which is black, as 0.
    AsInArrays,
    /// The numbers are wanted exactly as the file stores them.
    AsStored,
}
