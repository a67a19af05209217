//! The volume that tubes lie in, as their trees see it.

use super::{Probe, measure};
use crate::geometry::Point3;
use crate::lines::shared::network::Tube;
use crate::lines::shared::tree::{Place, Space};

pub struct Block<'a> {
    pub probe: Probe<'a>,
    /// The place of the shape's first voxel in the whole volume.
    pub corner: [usize; 3],
    pub is_fitted: bool,
}

impl Space for Block<'_> {
    const IS_FLAT: bool = false;

    fn is_fitted(&self) -> bool {
        self.is_fitted
    }

    fn locate(&self, place: Place) -> Point3 {
        let voxels = place.in_space();
        let sides = self.probe.grid.sides;
        Point3([0, 1, 2].map(|axis| (voxels[axis] - self.corner[axis] as f64) * sides[axis]))
    }

    fn clearance(&mut self, centre: Point3) -> f64 {
        self.probe.largest_radius(centre)
    }

    fn true_shape(&self, tube: &Tube) -> Tube {
        if self.is_fitted { tube.clone() } else { measure::smoothed_tube(tube) }
    }
}
