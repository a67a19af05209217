//! A volume as a region to work in.

use super::Volume;
use crate::Error;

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
}
