//! The native part of the Python package: plain arrays in, and plain arrays out.

mod columns;
mod errors;
mod images;
mod job;
mod outcome;
mod settings;
mod skeletons;
mod thinned;
mod waiting;
mod warnings;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<outcome::Outcome>()?;
    module.add_function(wrap_pyfunction!(skeletons::skeletons, module)?)
}
