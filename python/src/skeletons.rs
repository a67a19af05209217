//! Thins one image, or each of a batch, into an array.

use std::sync::{Mutex, PoisonError};

use numpy::prelude::*;
use pyo3::prelude::*;
use thinning::{Error, Note, ThresholdNote, threads};

use crate::errors::{raised, raised_for};
use crate::images::{Borrowed, Bytes, Images};
use crate::job::Job;
use crate::settings::Settings;
use crate::waiting;
use crate::warnings::warning;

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
    waiting::run(py, job.is_long, &cancel, move |py| {
        let mut out = out.bind(py).try_readwrite()?;
        let out = out.as_slice_mut()?;
        images.with_bytes(py, |borrowed| {
            let fill = |item: Borrowed<'_>, out: &mut [u8]| {
                let thinned = job.run(&item)?;
                if images.has_labels() {
                    thinned.fill_labels(out)?;
                } else {
                    thinned.fill_mask(out, value)?;
                }
                Ok(thinned.notes().to_vec())
            };
            if images.is_a_batch() {
                fill_batch(&job, &images, out, |index, out| fill(borrowed.item(index), out))
            } else {
                Ok(fill(borrowed, out).map_err(raised)?.iter().filter_map(warning).collect())
            }
        })
    })
}

/// Calls `fill` with the number of each item and its part of `out`, and returns the warnings.
fn fill_batch(
    job: &Job,
    images: &Images,
    out: &mut [u8],
    fill: impl Fn(usize, &mut [u8]) -> Result<Vec<Note>, Error> + Sync,
) -> PyResult<Vec<String>> {
    if out.is_empty() {
        return Ok(Vec::new());
    }
    let parts = out.chunks_mut(out.len() / images.count()).map(Mutex::new);
    let items = Vec::from_iter(parts.enumerate());
    let work = |(): &mut (), (index, part): &(usize, Mutex<&mut [u8]>)| {
        let mut part = part.lock().unwrap_or_else(PoisonError::into_inner);
        // After one fault, the work on the other items would be lost.
        fill(*index, &mut part).inspect_err(|_| job.recipe.options.cancel.cancel())
    };
    let mut notes = Vec::new();
    let results = threads::map(&items, job.workers, |_| 0, work).map_err(raised)?;
    for (index, result) in results.into_iter().enumerate() {
        match result {
            Ok(own) => notes.extend(own.into_iter().map(|note| (index, note))),
            // Another item has the cause, or else Ctrl-C has ended the call already.
            Err(Error::Cancelled) => {}
            Err(error) => return Err(raised_for(&images.name_of(index), error)),
        }
    }
    // A prediction is often empty. The threshold is in doubt only if it divides no item.
    let divides_nothing = |(_, note): &(usize, Note)| {
        matches!(note, Note::Threshold(ThresholdNote::DividesNothing { .. }))
    };
    if notes.iter().filter(|note| divides_nothing(note)).count() < images.count() {
        notes.retain(|note| !divides_nothing(note));
    }
    let warnings = notes.iter().filter_map(|(index, note)| Some((*index, warning(note)?)));
    Ok(once_for_each_kind(warnings.collect(), images))
}

/// Keeps the first of the warnings that differ only in their numbers, and counts the others.
fn once_for_each_kind(warnings: Vec<(usize, String)>, images: &Images) -> Vec<String> {
    let letters = |text: &str| String::from_iter(text.chars().filter(char::is_ascii_alphabetic));
    let mut kinds: Vec<(usize, String, usize)> = Vec::new();
    for (index, warning) in warnings {
        match kinds.iter_mut().find(|(_, first, _)| letters(first) == letters(&warning)) {
            Some((_, _, others)) => *others += 1,
            None => kinds.push((index, warning, 0)),
        }
    }
    let worded = |(index, warning, others)| match others {
        0 => format!("{}: {warning}", images.name_of(index)),
        _ => format!("{}, and {others} more like it: {warning}", images.name_of(index)),
    };
    kinds.into_iter().map(worded).collect()
}
