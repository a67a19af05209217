//! The library's errors, worded with the names of the keywords.

use std::fmt::Display;
use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use thinning::Error;

pub fn wrong(keyword: &str, fault: impl Display) -> PyErr {
    PyValueError::new_err(format!("{keyword} {fault}"))
}

pub fn raised(error: Error) -> PyErr {
    let advice = match error {
        Error::TooLarge => return PyMemoryError::new_err(error.to_string()),
        Error::NotForVolumes("threshold") => {
            return wrong(
                "threshold",
                "'lines' or 'sauvola' is only for flat images; if one axis has the colours, give channel_axis",
            );
        }
        Error::NotForVolumes(setting) => {
            let keyword = if setting == "extend" { "border" } else { setting };
            return wrong(keyword, "is only for arrays of two axes; leave it out");
        }
        Error::PointOutside { point, sides, .. } => {
            let point = Vec::from_iter(point.rsplit(',')).join(", ");
            let shape = Vec::from_iter(sides.iter().rev().map(usize::to_string)).join(", ");
            return wrong(
                "tree or path_to",
                format!("is ({point}), which is not in the shape ({shape})"),
            );
        }
        Error::NoSuchSide => "; give tree 'top', 'bottom', 'left' or 'right'",
        Error::EmptyRegion => return wrong("within", "has no pixel in it"),
        Error::TooManyGaps => "; give close_gaps a smaller number",
        Error::TooIntricate => "; blur it first, or give fill_holes",
        Error::TooManyLongLabels => "; choose some with object",
        Error::TooStretched => "; give its true size as pixel_size",
        _ => "",
    };
    PyValueError::new_err(format!("{error}{advice}"))
}

/// A writer wraps the library's errors, and writing to memory has none of its own.
pub fn unwrapped(error: io::Error) -> Error {
    error.downcast().unwrap_or(Error::TooLarge)
}
