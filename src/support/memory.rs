//! Allocations that may fail.

use super::Error;

/// Like `vec![0; len]`, but a lack of memory is an error rather than an abort.
pub fn zeroed<T: Clone + Default>(len: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(len)?;
    items.resize(len, T::default());
    Ok(items)
}
