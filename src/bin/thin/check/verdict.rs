//! What became of one page, or of a whole file.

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
    /// From 0.
    pub page: Option<usize>,
    pub kind: Kind,
    pub message: String,
    /// If a golden of the same size was compared.
    pub deviation: Option<Deviation>,
    pub thumbnails: Option<Thumbnails>,
    /// Where the result would have to be written to pass.
    pub golden: Option<GoldenFile>,
    /// How long the page took to read, thin, check and write.
    pub time: Duration,
}

#[derive(Clone, Copy, Default)]
pub struct Deviation {
    pub missing: u64,
    pub extra: u64,
    /// The least tolerance that would pass, to a thousandth. It is infinite if none would.
    pub distance: f64,
}

#[derive(Clone)]
pub struct GoldenFile {
    pub path: PathBuf,
    /// Whether it holds every page of the input, so that one page must not replace it.
    pub is_whole: bool,
}

impl Verdict {
    pub fn of(kind: Kind, message: String) -> Self {
        Self { kind, message, ..Self::default() }
    }
}
