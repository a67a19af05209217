//! Distances from a point to the surface of a shape.

use super::Grid;
use crate::Volume;
use crate::geometry::Point3;

/// Tuned: a width may exceed that of the largest ball at its point by this much. Without a limit, a
/// chord at a junction would run on down another tube. A lower limit makes a tube too narrow where
/// its line is off centre.
const MOST_BEYOND_THE_BALL: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct Probe<'a> {
    pub shape: &'a Volume,
    pub grid: Grid,
}

/// How far a straight line stays within the object.
pub struct Ray {
    pub length: f64,
    /// Whether it ended at the volume's edge.
    pub leaves: bool,
}

impl Probe<'_> {
    #[inline]
    pub fn holds(self, point: Point3) -> bool {
        self.shape.get(self.grid.voxel_at(point))
    }

    /// Follows a line from voxel to voxel for up to `most`. `direction` has a length of 1.
    pub fn ray(self, from: Point3, direction: Point3, most: f64) -> Ray {
        let mut voxel = self.grid.voxel_at(from);
        let mut length = 0.0;
        // For each axis, the length between two faces, and that to the next face.
        let between = [0, 1, 2].map(|axis| self.grid.sides[axis] / direction.0[axis].abs());
        let place = self.grid.place_of(from);
        let mut next = [0, 1, 2].map(|axis| {
            let off_centre = (place[axis] - voxel[axis] as f64) * direction.0[axis].signum();
            (0.5 - off_centre).max(f64::MIN_POSITIVE) * between[axis]
        });
        while length < most && self.shape.get(voxel) {
            let flat = usize::from(next[1] < next[0]);
            let axis = if next[2] < next[flat] { 2 } else { flat };
            length = next[axis];
            next[axis] += between[axis];
            voxel[axis] = voxel[axis].wrapping_add_signed(direction.0[axis].signum() as isize);
        }
        let is_outside = voxel.iter().zip(self.shape.size()).any(|(&at, side)| at >= side);
        Ray { length: length.min(most), leaves: is_outside && length <= most }
    }

    /// The distance from a point's voxel to the centre of the nearest voxel of background, or
    /// `most` if that is less.
    ///
    /// A tube goes on beyond a face of the volume that cuts it, so the nearest face does not count.
    pub fn clearance(self, point: Point3, most: f64) -> f64 {
        let voxel @ [x, y, z] = self.grid.voxel_at(point);
        if !self.shape.get(voxel) {
            return 0.0;
        }
        let size @ [width, height, depth] = self.shape.size();
        let [across, down, deep] = self.grid.sides;
        let mut to_faces =
            [0, 1, 2].map(|i| (voxel[i] + 1).min(size[i] - voxel[i]) as f64 * self.grid.sides[i]);
        to_faces.sort_by(f64::total_cmp);
        let mut nearest = most.min(to_faces[1]).powi(2);
        // Both loops go outwards, so that they can stop early.
        for (slice, slices_away) in outwards(z, depth) {
            let off_slice = (slices_away * deep).powi(2);
            if off_slice >= nearest {
                break;
            }
            for (row, rows_away) in outwards(y, height) {
                let off_row = off_slice + (rows_away * down).powi(2);
                if off_row >= nearest {
                    break;
                }
                let [west, east] =
                    self.shape.slices[slice].reach_in_row_up_to(x, row, nearest as usize + 1);
                let east = if x + east < width { east } else { usize::MAX };
                let west = if west <= x { west } else { usize::MAX };
                nearest = nearest.min(off_row + (east.min(west) as f64 * across).powi(2));
            }
        }
        nearest.sqrt()
    }

    /// The diameter of a tube that runs through a point in the direction `along`. It is the mean of
    /// two chords at right angles, which hardly changes if the point is a little off centre.
    pub fn width(self, point: Point3, along: Point3) -> f64 {
        let along = if along == Point3::default() { Point3::along(2) } else { along.unit() };
        let steepness = |&axis: &usize| along.0[axis].abs().to_bits();
        let first = along.cross(Point3::along((0..3).min_by_key(steepness).unwrap_or(0))).unit();
        let chord = |way: Point3, most| {
            self.ray(point, way, most).length + self.ray(point, -way, most).length
        };
        let one = chord(first, f64::INFINITY);
        // A longer chord could not change the result, and may run along a whole plate.
        let other = chord(along.cross(first), 2.0 * one + 2.0 * self.grid.longest_side());
        let mean = one.midpoint(other);
        mean.min(
            2.0 * self.clearance(point, (mean - MOST_BEYOND_THE_BALL).max(1.0) / 2.0)
                + MOST_BEYOND_THE_BALL,
        )
    }
}

/// The numbers below `count` with their distances from `from`, nearest first.
#[inline]
fn outwards(from: usize, count: usize) -> impl Iterator<Item = (usize, f64)> {
    let all = (1..2 * count).map(move |turn| {
        let away = turn / 2;
        (if turn % 2 == 0 { from.wrapping_sub(away) } else { from + away }, away as f64)
    });
    all.filter(move |&(index, _)| index < count)
}
