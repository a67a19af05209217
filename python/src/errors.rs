//! The library's errors and notes, worded with the names of the keywords.

use std::fmt::Display;
use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use thinning::{Algorithm, Error, Note};

pub fn wrong(keyword: &str, fault: impl Display) -> PyErr {
    PyValueError::new_err(format!("{keyword} {fault}"))
}

pub fn raised(error: Error) -> PyErr {
    let advice = match error {
        Error::TooLarge => return PyMemoryError::new_err(error.to_string()),
        Error::NotForVolumes(setting) => {
            let keyword = if setting == "extend" { "border" } else { setting };
            return wrong(keyword, "is only for arrays of two axes; leave it out");
        }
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

/// The warning for a note, unless an empty result already tells what it says.
pub fn warning(note: &Note) -> Option<String> {
    match note {
        Note::NotCentred(asked) => {
            Some(format!("{asked} is not centred, so the fit starts from {}", Algorithm::default()))
        }
        Note::ComponentsVanished(count) => Some(format!(
            "lee erased {count} of the components; {} keeps every one",
            Algorithm::default_for_volumes()
        )),
        Note::EndsShortened => Some(
            "the voxels are far from cubes, so lines along their long side end too early; algo='six-sided' keeps tubes whole".into(),
        ),
        Note::TubeEaten([x, y, z]) => Some(format!(
            "thinning ate a tube from its end up to [{z}, {y}, {x}]; algo='six-sided' keeps tubes whole"
        )),
        Note::Cavities => Some(
            "the object has cavities, and a closed surface is left round each; fill_holes fills them".into(),
        ),
        // Nearly every real shape has spurs, so they alone would drown the other warnings.
        Note::FitRemoved { loops: loops @ 1.., spurs } => Some(format!(
            "the fit opened {loops} of the loops and removed {spurs} of the spurs; prune=0 keeps them"
        )),
        _ => None,
    }
}
