//! Runs the library without Python's lock, so that other threads and Ctrl-C are not held up.

use std::time::Duration;

use pyo3::prelude::*;
use thinning::threads::Background;
use thinning::{Cancel, Error};

use crate::errors::raised;

/// How often Python gets to handle its signals.
const PATIENCE: Duration = Duration::from_millis(50);

/// Runs `work`. If it `is_long`, it gets a thread of its own, and a signal ends the wait for it.
/// Then `cancel` stops the work too.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    is_long: bool,
    cancel: Option<&Cancel>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    if !is_long {
        return py.detach(work).map_err(raised);
    }
    let background = Background::start(work);
    while py.detach(|| background.is_running_after(PATIENCE)) {
        if let Err(signal) = py.check_signals() {
            cancel.inspect(|cancel| cancel.cancel());
            return Err(signal);
        }
    }
    py.detach(|| background.wait()).map_err(raised)
}
