//! Where voxels lie in space.

use std::array::from_fn;

use crate::geometry::Point3;

/// Lines are not traced if a side is more than this many times the shortest. The work would follow
/// the ratio and not the voxels.
const MOST_STRETCHED: f64 = 1e3;

#[derive(Clone, Copy)]
pub struct Grid {
    /// The sides of a voxel, of which the shortest is 1.
    pub sides: [f64; 3],
}

impl Grid {
    /// `voxel` has the sides in any unit.
    pub fn new(voxel: [f64; 3]) -> Self {
        let shortest = voxel.into_iter().fold(f64::INFINITY, f64::min);
        // The ratios are rounded, so that the same voxel gives the same lines in any unit.
        Self { sides: voxel.map(|side| f64::from((side / shortest) as f32)) }
    }

    pub fn is_too_stretched(self) -> bool {
        self.longest_side() > MOST_STRETCHED
    }

    pub fn longest_side(self) -> f64 {
        self.sides.into_iter().fold(1.0, f64::max)
    }

    /// How coarse the grid is in a direction: from a voxel's shortest side to its longest.
    pub fn side_along(self, direction: Point3) -> f64 {
        let direction = direction.unit();
        Point3(from_fn(|axis| direction.0[axis] * self.sides[axis])).length().max(1.0)
    }

    /// How far it is from a voxel's centre to its surface, in a direction with a length of 1.
    pub fn half_a_voxel(self, direction: Point3) -> f64 {
        0.5 / self.place_of(direction).into_iter().fold(0.0, |most: f64, part| most.max(part.abs()))
    }

    #[inline]
    pub fn centre_of(self, voxel: [usize; 3]) -> Point3 {
        Point3(from_fn(|axis| voxel[axis] as f64 * self.sides[axis]))
    }

    /// A point's place in voxels.
    #[inline]
    pub fn place_of(self, point: Point3) -> [f64; 3] {
        from_fn(|axis| point.0[axis] / self.sides[axis])
    }

    /// The voxel that holds a point. Before the first voxel, the result is far beyond the last.
    #[inline]
    pub fn voxel_at(self, point: Point3) -> [usize; 3] {
        let place = self.place_of(point);
        from_fn(|axis| {
            if place[axis] < -0.5 { usize::MAX / 2 } else { (place[axis] + 0.5) as u32 as usize }
        })
    }
}

/// The steps to a voxel's 26 neighbours, in reading order.
pub fn steps_to_neighbours() -> impl Iterator<Item = [isize; 3]> {
    let around = (0..27).map(|index| [index % 3 - 1, index / 3 % 3 - 1, index / 9 - 1]);
    around.filter(|&step| step != [0; 3])
}

/// A place before the first voxel wraps round to one far beyond the last, which is background too.
pub fn moved(from: [usize; 3], step: [isize; 3], count: usize) -> [usize; 3] {
    from_fn(|axis| from[axis].wrapping_add_signed(step[axis] * count as isize))
}

/// Whether two voxels are neighbours, or the same.
pub fn touch(a: [usize; 3], b: [usize; 3]) -> bool {
    (0..3).all(|axis| a[axis].abs_diff(b[axis]) <= 1)
}
