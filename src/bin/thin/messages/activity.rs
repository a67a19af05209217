//! What is being done to a volume, for the line that shows progress.

use std::sync::{Arc, Mutex, PoisonError};

use thinning::Progress;

#[derive(Clone, Copy, Default)]
pub enum Stage {
    /// A flat image is done too soon for its stages to be worth showing.
    #[default]
    Unnamed,
    Reading {
        slice: usize,
        of: usize,
    },
    Thinning,
    Writing,
}

/// A handle whose clones all share one stage.
#[derive(Clone, Default)]
pub struct Activity {
    stage: Arc<Mutex<Stage>>,
    pub thinning: Progress,
}

impl Activity {
    pub fn set(&self, stage: Stage) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
    }

    pub fn describe(&self) -> String {
        match *self.stage.lock().unwrap_or_else(PoisonError::into_inner) {
            Stage::Unnamed => String::new(),
            Stage::Reading { slice, of } => format!("reading slice {slice} of {of}"),
            Stage::Thinning => format!("thinning, {} iterations done", self.thinning.iterations()),
            Stage::Writing => "measuring and writing".into(),
        }
    }
}
