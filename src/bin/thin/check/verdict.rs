//! The result of checking one page, or a whole file.

use std::path::PathBuf;
use std::time::Duration;

use crate::paint::Thumbnails;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    /// Nothing was checked.
    #[default]
    Done,
    Passed,
    Different,
    Missing,
    Stale,
    Failed,
    Skipped,
}

impl Kind {
    pub const ALL: [Self; 7] = [
        Self::Different,
        Self::Missing,
        Self::Failed,
        Self::Stale,
        Self::Skipped,
        Self::Passed,
        Self::Done,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Passed => "passed",
            Self::Different => "different",
            Self::Missing => "missing",
            Self::Stale => "stale",
            Self::Failed => "failed",
            Self::Skipped => "skipped",
        }
    }
}

#[derive(Clone, Default)]
pub struct Verdict {
    /// The page's index, counted from 0, or `None` for a verdict on the whole file.
    pub page: Option<usize>,
    pub kind: Kind,
    pub message: String,
    /// How far the skeleton is from the golden. It is `None` unless a golden of the same size was
    /// compared.
    pub deviation: Option<Deviation>,
    pub thumbnails: Option<Thumbnails>,
    /// The file that the result would have to be written to, for the check to pass.
    pub golden: Option<GoldenFile>,
    /// How long the page took to read, thin, check and write.
    pub time: Duration,
}

/// How far a skeleton is from its golden image.
#[derive(Clone, Copy, Default)]
pub struct Deviation {
    /// The number of pixels that only the golden has.
    pub missing: u64,
    /// The number of pixels that only the skeleton has.
    pub extra: u64,
    /// The least tolerance that would pass, in pixels, rounded up to a thousandth. It is infinite
    /// if no tolerance would pass.
    pub distance: f64,
}

impl Deviation {
    pub fn new(missing: u64, extra: u64, distance: f64) -> Self {
        // The distance is rounded up, so that the printed tolerance is enough to pass.
        Self { missing, extra, distance: (distance * 1e3).ceil() / 1e3 }
    }
}

#[derive(Clone)]
pub struct GoldenFile {
    pub path: PathBuf,
    /// Whether the golden holds every page of the input, so that a single page must not replace it.
    pub is_whole: bool,
    /// Whether the golden that the result would make has many pages, or slices.
    pub is_a_stack: bool,
    /// The mask of `--within` that belongs to the input.
    pub mask: Option<PathBuf>,
}

impl Verdict {
    pub fn of(kind: Kind, message: String) -> Self {
        Self { kind, message, ..Self::default() }
    }
}

/// Checks that the distance can be found between two skeletons with so many pixels in all.
pub fn ensure_room_to_compare(pixels: u64) -> Result<(), thinning::Error> {
    const BYTES_FOR_A_PIXEL: usize = 128;
    thinning::memory::ensure_room(pixels, BYTES_FOR_A_PIXEL)
}
