//! The packed volume, one bit a voxel.

mod cavities;
mod topology;
mod within;

use std::fmt;
use std::ops::Range;

use crate::support::memory;
use crate::{Bitmap, Error};

/// A two-valued volume, in which `true` is object. It is a list of slices of one size.
///
/// A voxel's place is `[x, y, z]`: its column, its row and its slice, each from 0. Objects are
/// 26-connected, the background is 6-connected, and everything outside the volume is background.
///
/// ```
/// let mut volume = thinning::Volume::new([3, 2, 2])?;
/// volume.set([1, 0, 1], true);
/// assert_eq!(volume.slices()[1].to_string(), ".#.\n...\n");
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Volume {
    width: usize,
    height: usize,
    pub(crate) slices: Vec<Bitmap>,
}

impl Volume {
    /// Makes a volume of this width, height and depth, in which every voxel is background.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, or a side is longer than [`i32::MAX`].
    pub fn new([width, height, depth]: [usize; 3]) -> Result<Self, Error> {
        Self::slice_by_slice([width, height, depth], |_| Bitmap::new(width, height))
    }

    fn slice_by_slice(
        [width, height, depth]: [usize; 3],
        mut slice_at: impl FnMut(usize) -> Result<Bitmap, Error>,
    ) -> Result<Self, Error> {
        i32::try_from(depth).map_err(|_| Error::TooLarge)?;
        let mut slices = memory::with_capacity(depth)?;
        for z in 0..depth {
            slices.push(slice_at(z)?);
        }
        Ok(Self { width, height, slices })
    }

    /// Makes a volume whose voxel at `place` is `is_object(place)`.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, or a side is longer than [`i32::MAX`].
    pub fn from_fn(
        [width, height, depth]: [usize; 3],
        mut is_object: impl FnMut([usize; 3]) -> bool,
    ) -> Result<Self, Error> {
        let slice = |z| Bitmap::from_fn(width, height, |x, y| is_object([x, y, z]));
        Self::slice_by_slice([width, height, depth], slice)
    }

    /// Makes a volume from one byte for each voxel, in reading order. Any byte but 0 is object.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, or a side is longer than [`i32::MAX`].
    ///
    /// # Panics
    /// If there is not one byte for each voxel.
    pub fn from_bytes([width, height, depth]: [usize; 3], bytes: &[u8]) -> Result<Self, Error> {
        let area = width.saturating_mul(height);
        assert_eq!(area.checked_mul(depth), Some(bytes.len()), "one byte for each voxel");
        let slice = |z| Bitmap::from_bytes(width, height, &bytes[z * area..][..area]);
        Self::slice_by_slice([width, height, depth], slice)
    }

    /// Makes a volume from its slices, from the front to the back.
    ///
    /// # Panics
    /// If the slices differ in size.
    pub fn from_slices(slices: Vec<Bitmap>) -> Self {
        let (width, height) = slices.first().map_or((0, 0), Bitmap::size);
        assert!(slices.iter().all(|slice| slice.size() == (width, height)), "slices of one size");
        Self { width, height, slices }
    }

    /// Copies the volume. Unlike `clone`, it does not abort the program when memory runs out.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn try_clone(&self) -> Result<Self, Error> {
        let slices = self.slices.iter().map(Bitmap::try_clone).collect::<Result<_, _>>()?;
        Ok(Self { slices, ..*self })
    }

    /// The numbers of columns, rows and slices.
    pub fn size(&self) -> [usize; 3] {
        [self.width, self.height, self.slices.len()]
    }

    /// The slices, from the front to the back.
    pub fn slices(&self) -> &[Bitmap] {
        &self.slices
    }

    /// Whether the voxel at `[x, y, z]` is object. A voxel outside the volume is background.
    #[inline]
    pub fn get(&self, [x, y, z]: [usize; 3]) -> bool {
        self.slices.get(z).is_some_and(|slice| slice.get(x, y))
    }

    /// Makes the voxel at `[x, y, z]` object or background.
    ///
    /// # Panics
    /// If the voxel is outside the volume.
    #[inline]
    pub fn set(&mut self, [x, y, z]: [usize; 3], object: bool) {
        self.slices[z].set(x, y, object);
    }

    /// The number of object voxels.
    pub fn count(&self) -> u64 {
        self.slices.iter().map(Bitmap::count).sum()
    }

    /// Whether the volume has no object voxel.
    pub fn is_blank(&self) -> bool {
        self.slices.iter().all(Bitmap::is_blank)
    }

    /// Calls `visit(columns, y, z)` for each run of object voxels, in reading order.
    pub fn for_each_run(&self, mut visit: impl FnMut(Range<usize>, usize, usize)) {
        for (z, slice) in self.slices.iter().enumerate().filter(|(_, slice)| !slice.is_blank()) {
            for y in 0..self.height {
                for run in slice.runs(y) {
                    visit(run, y, z);
                }
            }
        }
    }

    /// The place of every object voxel, in reading order: x changes fastest, and z slowest.
    pub fn voxels(&self) -> impl Iterator<Item = [usize; 3]> + '_ {
        let slices = self.slices.iter().enumerate();
        slices.flat_map(|(z, slice)| slice.pixels().map(move |(x, y)| [x, y, z]))
    }
}

impl fmt::Debug for Volume {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(&self.slices).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_constructor_refuses_too_many_slices() {
        let size = [0, 0, usize::MAX];
        let made =
            [Volume::new(size), Volume::from_fn(size, |_| true), Volume::from_bytes(size, &[])];
        assert!(made.iter().all(|made| matches!(made, Err(Error::TooLarge))));
    }
}
