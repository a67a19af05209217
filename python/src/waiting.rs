//! Gives long work a thread of its own, so that Ctrl-C is not held up.

use std::time::Duration;

use pyo3::prelude::*;
use thinning::Cancel;
use thinning::threads::Background;

/// How often Python gets to handle its signals.
const PATIENCE: Duration = Duration::from_millis(50);

/// Runs `work`, which must release Python's lock once it has borrowed its arrays. If it `is_long`, a
/// signal ends the wait for it. Then `cancel` stops the work too.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    is_long: bool,
    cancel: &Cancel,
    work: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    if !is_long {
        return work(py);
    }
    let background = Background::start(|| Python::attach(work));
    while py.detach(|| background.is_running_after(PATIENCE)) {
        if let Err(signal) = py.check_signals() {
            cancel.cancel();
            return Err(signal);
        }
    }
    py.detach(|| background.wait())
}
