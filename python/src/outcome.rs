//! The lines of one array, which Python asks for tables, paths and files.

use std::sync::Arc;

use numpy::{PyArray1, PyReadwriteArrayDyn};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use thinning::{Error, Input, PixelShape, Scale, Table, VolumeInput};

use crate::errors::{raised, wrong};
use crate::settings::Settings;
use crate::thinned::AnyThinned;
use crate::{columns, waiting, warnings};

/// Tuned: up to this many pixels, plain thinning is done on the caller's thread, where Ctrl-C must
/// wait for it. With fewer, starting a thread slows small arrays. With more, the wait can pass a second.
const QUICK_TO_THIN: usize = 1 << 21;

/// The same limit for any other stage.
const QUICK_FOR_ANY_STAGE: usize = 1 << 14;

pub enum Objects {
    Flat(Input),
    Volume(VolumeInput),
}

#[pyclass(frozen, module = "thin._native")]
pub struct Outcome {
    lines: Arc<AnyThinned>,
    pixels: usize,
    /// The sides of a pixel with x first, if they were given.
    pixel_size: Option<Vec<f64>>,
}

impl Outcome {
    pub fn new(
        py: Python<'_>,
        mut objects: Objects,
        pixels: usize,
        settings: &Settings,
    ) -> PyResult<Self> {
        let quick = if settings.only_thins() { QUICK_TO_THIN } else { QUICK_FOR_ANY_STAGE };
        let is_long = pixels > quick;
        let recipe = settings.recipe(matches!(objects, Objects::Volume(_)), is_long)?;
        match (&mut objects, settings.pixel_size.as_deref()) {
            (_, None) => {}
            (Objects::Flat(input), Some(&[x, y])) => {
                input.scale = Scale::uniform(PixelShape::new(x, y), "")
            }
            (Objects::Volume(input), Some(&[x, y, z])) => {
                (input.voxel, input.unit) = ([x, y, z], Some(""))
            }
            _ => return Err(wrong("pixel_size", "must have one number for each axis")),
        }
        let cancel = recipe.options.cancel.clone();
        let lines = waiting::run(py, is_long, Some(&cancel), move || match objects {
            Objects::Flat(input) => recipe.run(input).map(AnyThinned::Flat),
            Objects::Volume(input) => recipe.run_on_volume(input).map(AnyThinned::Volume),
        })?;
        Ok(Self { lines: Arc::new(lines), pixels, pixel_size: settings.pixel_size.clone() })
    }

    /// Computes something from the result. A signal does not cancel that, since the result must
    /// stay usable.
    fn compute<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&AnyThinned) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let lines = Arc::clone(&self.lines);
        waiting::run(py, self.pixels > QUICK_FOR_ANY_STAGE, None, move || work(&lines))
    }
}

#[pymethods]
impl Outcome {
    fn warnings(&self, py: Python<'_>) -> Vec<String> {
        let notes = py.detach(|| match &*self.lines {
            AnyThinned::Flat(thinned) => thinned.notes(),
            AnyThinned::Volume(thinned) => thinned.notes(),
        });
        notes.iter().filter_map(warnings::warning).collect()
    }

    /// Fills an array of the input's shape with `value` for the skeleton, and 0 elsewhere.
    fn fill_mask(
        &self,
        py: Python<'_>,
        mut out: PyReadwriteArrayDyn<'_, u8>,
        value: u8,
    ) -> PyResult<()> {
        let mut bytes = out.as_slice_mut()?;
        let fill = || {
            let slices = match &*self.lines {
                AnyThinned::Flat(thinned) => std::slice::from_ref(thinned.skeleton()?),
                AnyThinned::Volume(thinned) => thinned.skeleton()?.slices(),
            };
            for slice in slices {
                let area = slice.width() * slice.height();
                slice.unpack(value, bytes.split_off_mut(..area).ok_or(Error::TooLarge)?);
            }
            Ok(())
        };
        py.detach(fill).map_err(raised)
    }

    /// Writes each label along its skeleton, into an array of zeros of the input's shape.
    fn fill_labels(&self, py: Python<'_>, mut out: PyReadwriteArrayDyn<'_, i64>) -> PyResult<()> {
        let values = out.as_slice_mut()?;
        let fill = || match &*self.lines {
            AnyThinned::Flat(thinned) => {
                let (width, _) = thinned.size();
                thinned.for_each_run(|label, y, columns| values[y * width..][columns].fill(label))
            }
            AnyThinned::Volume(thinned) => {
                let [width, height, _] = thinned.size();
                thinned.for_each_run(|label, columns, y, z| {
                    values[(z * height + y) * width..][columns].fill(label)
                })
            }
        };
        py.detach(fill).map_err(raised)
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

    /// The coordinates of each branch's points, one point after another and with x last.
    fn paths<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyArray1<f64>>>> {
        let paths: Vec<Vec<f64>> = self.compute(py, |lines| {
            Ok(match lines {
                AnyThinned::Flat(thinned) => thinned
                    .paths(0.0)?
                    .map(|path| path.iter().flat_map(|at| [at.y, at.x]).collect())
                    .collect(),
                AnyThinned::Volume(thinned) => {
                    let paths = thinned.paths()?.into_iter();
                    paths
                        .map(|path| path.into_iter().flat_map(|[x, y, z]| [z, y, x]).collect())
                        .collect()
                }
            })
        })?;
        Ok(paths.into_iter().map(|path| PyArray1::from_vec(py, path)).collect())
    }

    /// The bytes of a file in the format with this extension.
    fn encode(&self, py: Python<'_>, extension: String) -> PyResult<Vec<u8>> {
        let sides = self.pixel_size.clone();
        let choices = match *self.lines {
            AnyThinned::Flat(_) => ".svg, .dxf or .graphml",
            AnyThinned::Volume(_) => ".swc, .vtk or .graphml",
        };
        let file = self.compute(py, move |lines| lines.encode(&extension, sides.as_deref()))?;
        file.ok_or_else(|| {
            wrong("path", format!("must end in {choices} for an array with these axes"))
        })
    }
}
