//! Thins an array into another array.

use numpy::prelude::*;
use pyo3::prelude::*;

use crate::images::{Bytes, Images};
use crate::job::Job;
use crate::settings::Settings;
use crate::waiting;

/// Fills `out`, and returns the warnings. For labels, `out` must hold zeros of 64 bits. Otherwise it
/// gets one byte for each pixel, which is `value` for the skeleton and 0 elsewhere.
#[pyfunction]
pub fn skeletons(
    py: Python<'_>,
    images: Images,
    settings: Settings,
    out: Bytes,
    value: u8,
) -> PyResult<Vec<String>> {
    let job = Job::new(&images, &settings)?;
    let cancel = job.recipe.options.cancel.clone();
    waiting::run(py, job.is_long, Some(&cancel), move |py| {
        let mut out = out.bind(py).try_readwrite()?;
        let out = out.as_slice_mut()?;
        images.with_bytes(py, |borrowed| {
            let thinned = job.run(&borrowed)?;
            if images.has_labels() {
                thinned.fill_labels(out)?;
            } else {
                thinned.fill_mask(out, value)?;
            }
            Ok(thinned.warnings())
        })
    })
}
