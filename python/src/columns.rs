//! Turns a table's columns into arrays.

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use thinning::{Cell, Column, ColumnKind, memory};

use crate::errors::raised;

/// A short string of Python with its place in a list, and a number in a list that may grow by doubling.
const BYTES_FOR_A_TEXT: usize = 96;
const BYTES_FOR_A_NUMBER: usize = 16;

/// Text stays a list. A column of numbers that has an empty cell becomes floats, with NaN there.
pub fn to_dict<'py>(py: Python<'py>, columns: Vec<Column<'_>>) -> PyResult<Bound<'py, PyDict>> {
    let table = PyDict::new(py);
    for Column { name, kind, cells, .. } in columns {
        let whole =
            |cell: &Cell<'_>| if let Cell::Integer(value) = cell { Some(*value) } else { None };
        let bytes = if kind == ColumnKind::Text { BYTES_FOR_A_TEXT } else { BYTES_FOR_A_NUMBER };
        memory::ensure_room(cells.len(), bytes).map_err(raised)?;
        let cells = cells.iter();
        let array = match kind {
            ColumnKind::Text => PyList::new(py, cells.map(Cell::to_string))?.into_any(),
            ColumnKind::Flag => {
                PyArray1::from_iter(py, cells.map(|&cell| cell == Cell::Flag(true))).into_any()
            }
            ColumnKind::Integer if let Some(values) = cells.clone().map(whole).collect() => {
                PyArray1::from_vec(py, values).into_any()
            }
            _ => PyArray1::from_iter(py, cells.map(|cell| cell.number().unwrap_or(f64::NAN)))
                .into_any(),
        };
        table.set_item(name, array)?;
    }
    Ok(table)
}
