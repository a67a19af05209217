//! A volume as a region to work in.

use super::Volume;
use crate::Error;
use crate::raster::bitmap::Rectangle;

impl Volume {
    /// The object voxels that have background among their 26 neighbours.
    pub(crate) fn rim(&self) -> Result<Self, Error> {
        let mut rim = self.try_clone()?;
        for (z, [front, own, back]) in (1..).zip(self.slices.array_windows()) {
            let interior = front.intersection(own)?.intersection(back)?.interior()?;
            rim.slices[z] = own.combined(&interior, |all, interior| all & !interior)?;
        }
        Ok(rim)
    }

    /// Clears the voxels that lie outside a region. This volume's first voxel is at `corner` there.
    pub(crate) fn clip(&mut self, region: &Self, [x, y, z]: [usize; 3]) -> Result<(), Error> {
        let own = Rectangle { corner: (x, y), size: (self.width, self.height) };
        for (slice, region) in self.slices.iter_mut().zip(&region.slices[z..]) {
            *slice = slice.intersection(&region.cropped(own)?)?;
        }
        Ok(())
    }
}
