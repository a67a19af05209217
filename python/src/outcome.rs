//! The lines of one array, which Python asks for tables, paths and files.

use std::sync::Arc;

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use thinning::{Cancel, Error, Table};

use crate::errors::{raised, wrong};
use crate::images::Images;
use crate::job::Job;
use crate::settings::Settings;
use crate::thinned::{AnyThinned, Paths};
use crate::warnings::warning;
use crate::{columns, waiting};

type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[pyclass(frozen, module = "thin._native")]
pub struct Outcome {
    lines: Arc<AnyThinned>,
    #[pyo3(get)]
    warnings: Vec<String>,
    is_long: bool,
    cancel: Cancel,
    /// The sides of a pixel with x first, if they were given.
    pixel_size: Option<Vec<f64>>,
}

impl Outcome {
    /// Computes something from the result. After a signal has cancelled that, the result is still
    /// usable.
    fn compute<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&AnyThinned) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let lines = Arc::clone(&self.lines);
        self.cancel.resume();
        waiting::run(py, self.is_long, &self.cancel, move |py| {
            py.detach(|| work(&lines)).map_err(raised)
        })
    }
}

#[pymethods]
impl Outcome {
    #[new]
    fn new(py: Python<'_>, images: Images, settings: Settings) -> PyResult<Self> {
        let job = Job::new(&images, &settings)?;
        let is_long = job.is_long;
        let cancel = job.recipe.options.cancel.clone();
        let (warnings, lines) = waiting::run(py, is_long, &cancel, move |py| {
            images.with_bytes(py, |borrowed| {
                let lines = job.run(&borrowed).map_err(raised)?;
                Ok((lines.notes().iter().filter_map(warning).collect(), Arc::new(lines)))
            })
        })?;
        Ok(Self { lines, warnings, is_long, cancel, pixel_size: settings.pixel_size })
    }

    fn table<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyDict>> {
        let table = match name {
            "stats" => Table::Stats,
            "branches" => Table::Branches,
            "components" => Table::Components,
            "nodes" => Table::Nodes,
            _ => Table::Points,
        };
        columns::to_dict(py, self.compute(py, move |lines| lines.table(table))?)
    }

    /// The coordinates of all branches' points, and the index at which each branch's coordinates end.
    fn paths<'py>(&self, py: Python<'py>) -> PyResult<(Array<'py, f64>, Array<'py, usize>)> {
        let Paths { coordinates, ends } = self.compute(py, AnyThinned::paths)?;
        Ok((PyArray1::from_vec(py, coordinates), PyArray1::from_vec(py, ends)))
    }

    /// The bytes of a file in the format with this extension.
    fn encode<'py>(&self, py: Python<'py>, extension: String) -> PyResult<Array<'py, u8>> {
        let sides = self.pixel_size.clone();
        let choices = match *self.lines {
            AnyThinned::Flat(_) => ".svg, .dxf, .swc or .graphml",
            AnyThinned::Volume(_) => ".swc, .vtk or .graphml",
        };
        let file = self.compute(py, move |lines| lines.encode(&extension, sides.as_deref()))?;
        file.map(|bytes| PyArray1::from_vec(py, bytes)).ok_or_else(|| {
            wrong("path", format!("must end in {choices} for an array with these axes"))
        })
    }
}
