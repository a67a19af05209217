//! The native part of the Python package: plain arrays in, and plain arrays out.

mod columns;
mod errors;
mod outcome;
mod settings;
mod thinned;
mod waiting;
mod warnings;

use numpy::{PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::prelude::*;
use thinning::{Bitmap, Labels, Volume, VolumeLabels};

use errors::raised;
use outcome::{Objects, Outcome};
use settings::Settings;

/// Runs the stages on a mask, in which any byte but 0 is object.
#[pyfunction]
fn thin_mask(
    py: Python<'_>,
    mask: PyReadonlyArrayDyn<'_, u8>,
    settings: Settings,
) -> PyResult<Outcome> {
    let bytes = mask.as_slice()?;
    let size = size_of(mask.shape())?;
    let objects = py.detach(|| match size {
        ([width, height], None) => {
            Bitmap::from_bytes(width, height, bytes).map(|mask| Objects::Flat(mask.into()))
        }
        ([width, height], Some(depth)) => Volume::from_bytes([width, height, depth], bytes)
            .map(|mask| Objects::Volume(mask.into())),
    });
    Outcome::new(py, objects.map_err(raised)?, bytes.len(), &settings)
}

/// Runs the stages on each label, where 0 is the background.
#[pyfunction]
fn thin_labels(
    py: Python<'_>,
    labels: PyReadonlyArrayDyn<'_, i64>,
    settings: Settings,
) -> PyResult<Outcome> {
    let values = labels.as_slice()?;
    let size = size_of(labels.shape())?;
    let objects = py.detach(|| match size {
        ([width, height], None) => Objects::Flat(Labels::from_values(width, height, values).into()),
        ([width, height], Some(depth)) => {
            Objects::Volume(VolumeLabels::from_values([width, height, depth], values).into())
        }
    });
    Outcome::new(py, objects, values.len(), &settings)
}

/// The width and the height of an array, and its depth if it has three axes.
fn size_of(shape: &[usize]) -> PyResult<([usize; 2], Option<usize>)> {
    match *shape {
        [height, width] => Ok(([width, height], None)),
        [depth, height, width] => Ok(([width, height], Some(depth))),
        _ => Err(errors::wrong("image", "must have two or three axes")),
    }
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Outcome>()?;
    module.add_function(wrap_pyfunction!(thin_mask, module)?)?;
    module.add_function(wrap_pyfunction!(thin_labels, module)?)
}
