//! A volume's components, cavities and tunnels.

use super::Volume;
use crate::{Bitmap, Error, Regions};

impl Volume {
    pub(crate) fn components(&self) -> Result<Regions, Error> {
        Regions::components_in(&self.slices)
    }

    pub(crate) fn cavities(&self) -> Result<Regions, Error> {
        Regions::cavities_in(&self.slices)
    }

    /// The place of the voxel in column `x` of a row as [`Regions`] numbers them.
    pub(crate) fn place_in_row(&self, (x, row): (usize, usize)) -> [usize; 3] {
        [x, row % self.height, row / self.height]
    }

    /// The Euler characteristic, which is components minus tunnels plus cavities.
    ///
    /// The voxels are closed cubes. The sum is that of each slice by itself, minus that of the
    /// faces, edges and corners which it shares with the next slice.
    pub(crate) fn euler_characteristic(&self) -> i64 {
        // What two slices share is the two of them, minus their union.
        let alone = |slice| flat_euler(slice, slice);
        let (Some(first), Some(last)) = (self.slices.first(), self.slices.last()) else { return 0 };
        let unions: i64 = self.slices.windows(2).map(|pair| flat_euler(&pair[0], &pair[1])).sum();
        alone(first) + unions + alone(last) - self.slices.iter().map(alone).sum::<i64>()
    }

    /// Makes object or background each of the regions that has fewer than `min_voxels` voxels.
    pub(crate) fn paint_small(&mut self, regions: &Regions, min_voxels: u64, as_object: bool) {
        regions.for_each_run(|region, row, columns| {
            if regions.list()[region].pixels < min_voxels {
                self.slices[row / self.height].fill(row % self.height, columns, as_object);
            }
        });
    }
}

/// The Euler characteristic of the union of two bitmaps. Each row adds its runs, and takes away
/// the places where they touch those of the row above.
fn flat_euler(a: &Bitmap, b: &Bitmap) -> i64 {
    let union = |y| a.row(y).zip(b.row(y)).map(|(a, b)| a | b);
    let alone = |y| count_runs(union(y));
    let with_next = |y| count_runs(union(y).zip(union(y + 1)).map(|(upper, lower)| upper | lower));
    let Some(last) = a.height().checked_sub(1) else { return 0 };
    let unions: i64 = (0..last).map(with_next).sum();
    alone(0) + unions + alone(last) - (0..=last).map(alone).sum::<i64>()
}

fn count_runs(words: impl Iterator<Item = u64>) -> i64 {
    let mut west = 0;
    let mut runs = 0;
    for word in words {
        runs += i64::from((word & !(word << 1 | west)).count_ones());
        west = word >> 63;
    }
    runs
}

#[cfg(test)]
mod tests {
    use crate::Volume;
    use crate::testing::volume_topology;

    #[test]
    fn a_ring_has_a_tunnel_a_shell_has_a_cavity_and_corners_connect() {
        let of = |size, is_object: fn([usize; 3]) -> bool| {
            volume_topology(&Volume::from_fn(size, is_object).unwrap())
        };
        assert_eq!(of([3, 3, 1], |[x, y, _]| (x, y) != (1, 1)), [1, 1, 0]);
        assert_eq!(of([70, 3, 3], |[_, y, z]| (y, z) != (1, 1)), [1, 1, 0]);
        assert_eq!(of([3, 3, 3], |place| place != [1, 1, 1]), [1, 0, 1]);
        assert_eq!(of([3, 3, 3], |[x, y, z]| x == y && y == z), [1, 0, 0]);
        assert_eq!(of([3, 3, 3], |[x, y, z]| x == y && y == z && x != 1), [2, 0, 0]);
        assert_eq!(
            of([3, 3, 3], |place| place.map(|at| at.abs_diff(1)).iter().sum::<usize>() == 1),
            [1, 0, 1]
        );
    }
}
