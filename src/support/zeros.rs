//! Memory for a number for each pixel of an image.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

use super::memory;
use crate::Error;

/// The bytes in a huge page. Linux starts a mapping at such a page only if it is made of whole ones.
const HUGE_PAGE: usize = 2 << 20;

/// A slice of numbers that start as 0. A long one costs no memory until it is written, and asks for
/// huge pages, since the faults of small ones can take longer than the work on the image.
#[derive(Debug)]
pub struct Zeros<T>(Store<T>);

#[derive(Debug)]
enum Store<T> {
    Short(Vec<T>),
    Long { pages: MmapMut, bytes: usize },
}

impl<T: Pod> Zeros<T> {
    /// Makes room for `count` numbers.
    pub fn new(count: usize) -> Result<Self, Error> {
        let bytes = count.checked_mul(size_of::<T>()).ok_or(Error::TooLarge)?;
        memory::ask_for(bytes)?;
        if bytes < HUGE_PAGE {
            return Ok(Self(Store::Short(vec![T::zeroed(); count])));
        }
        let whole = bytes.checked_next_multiple_of(HUGE_PAGE).ok_or(Error::TooLarge)?;
        let pages = MmapMut::map_anon(whole).map_err(|_| Error::TooLarge)?;
        #[cfg(target_os = "linux")]
        pages.advise(memmap2::Advice::HugePage).ok();
        Ok(Self(Store::Long { pages, bytes }))
    }

    /// Makes room for at least `count` numbers, and keeps those that it holds.
    pub(crate) fn grow_to(&mut self, count: usize) -> Result<(), Error> {
        if count > self.len() {
            let mut larger = Self::new(count.max(2 * self.len()))?;
            larger[..self.len()].copy_from_slice(self);
            *self = larger;
        }
        Ok(())
    }
}

impl<T: Pod> Deref for Zeros<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match &self.0 {
            Store::Short(numbers) => numbers,
            Store::Long { pages, bytes } => bytemuck::cast_slice(&pages[..*bytes]),
        }
    }
}

impl<T: Pod> DerefMut for Zeros<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Store::Short(numbers) => numbers,
            Store::Long { pages, bytes } => bytemuck::cast_slice_mut(&mut pages[..*bytes]),
        }
    }
}
