//! Memory for the samples of a whole image.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

use crate::Error;

/// A slice of numbers that start as 0, and cost no memory until they are written. It asks for huge
/// pages, since the page faults of small ones can take longer than reading and thresholding the
/// image.
#[derive(Debug)]
pub struct Zeros<T>(MmapMut, PhantomData<T>);

impl<T: Pod> Zeros<T> {
    /// Makes room for `count` numbers.
    pub fn new(count: usize) -> Result<Self, Error> {
        let bytes = count.checked_mul(size_of::<T>()).ok_or(Error::TooLarge)?;
        super::memory::ask_for(bytes)?;
        let memory = MmapMut::map_anon(bytes).map_err(|_| Error::TooLarge)?;
        #[cfg(target_os = "linux")]
        memory.advise(memmap2::Advice::HugePage).ok();
        Ok(Self(memory, PhantomData))
    }
}

impl<T: Pod> Deref for Zeros<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.0)
    }
}

impl<T: Pod> DerefMut for Zeros<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}
