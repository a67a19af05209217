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
    exception(&error, worded(&error))
}

/// The error of one item of a batch.
pub fn raised_for(item: &str, error: Error) -> PyErr {
    exception(&error, format!("{item}: {}", worded(&error)))
}

fn exception(error: &Error, message: String) -> PyErr {
    match error {
        Error::TooLarge => PyMemoryError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

fn worded(error: &Error) -> String {
    match error {
        Error::NotForVolumes("threshold") => {
            "threshold 'lines' or 'sauvola' is only for flat images; if one axis has colours or items, give channel_axis or batch".into()
        }
        Error::NotForVolumes(setting) => {
            let keyword = if *setting == "extend" { "border" } else { setting };
            format!("{keyword} is only for arrays of two axes; leave it out")
        }
        Error::PointOutside { point, sides, .. } => {
            let point = Vec::from_iter(point.rsplit(',')).join(", ");
            let shape = Vec::from_iter(sides.iter().rev().map(usize::to_string)).join(", ");
            format!("tree or path_to is ({point}), which is not in the shape ({shape})")
        }
        Error::NoSuchSide => format!("{error}; give tree 'top', 'bottom', 'left' or 'right'"),
        Error::EmptyRegion => "within has no pixel in it".into(),
        Error::TooManyGaps => format!("{error}; give close_gaps a smaller number"),
        Error::TooIntricate => format!("{error}; blur it first, or try fill_holes if it is flat"),
        Error::TooManyLongLabels => format!("{error}; choose some with object"),
        Error::TooStretched => format!("{error}; give its true size as pixel_size"),
        _ => error.to_string(),
    }
}

/// A writer wraps the library's errors, and so does the file in memory.
pub fn unwrapped(error: io::Error) -> Error {
    error.downcast().unwrap_or(Error::TooLarge)
}
