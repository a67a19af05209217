//! Values that are computed when they are first asked for, by work that may fail.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::Error;

/// Fills a cell on the first call, unless `make` fails.
pub fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let made = make()?;
    Ok(cell.get_or_init(|| made))
}

/// Like [`once`], but a value that `make` only borrows is not stored.
pub fn once_if_owned<'a, T: Clone>(
    cell: &'a OnceLock<T>,
    make: impl FnOnce() -> Result<Cow<'a, T>, Error>,
) -> Result<&'a T, Error> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    Ok(match make()? {
        Cow::Borrowed(whole) => whole,
        Cow::Owned(made) => cell.get_or_init(|| made),
    })
}
