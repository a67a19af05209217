//! Distances from a point to the surface of a shape.

use std::array::from_fn;

use super::Grid;
use crate::geometry::Point3;
use crate::{Bitmap, Volume};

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
    #[inline]
    pub fn ray(self, from: Point3, direction: Point3, most: f64) -> Ray {
        let mut voxel = self.grid.voxel_at(from);
        let mut length = 0.0;
        // For each axis, the length between two faces, and that to the next face.
        let between: [f64; 3] = from_fn(|axis| self.grid.sides[axis] / direction.0[axis].abs());
        let place = self.grid.place_of(from);
        let mut next: [f64; 3] = from_fn(|axis| {
            let off_centre = (place[axis] - voxel[axis] as f64) * direction.0[axis].signum();
            (0.5 - off_centre).max(f64::MIN_POSITIVE) * between[axis]
        });
        let steps: [isize; 3] = from_fn(|axis| if direction.0[axis] < 0.0 { -1 } else { 1 });
        while length < most && self.shape.get(voxel) {
            let flat = usize::from(next[1] < next[0]);
            let axis = if next[2] < next[flat] { 2 } else { flat };
            length = next[axis];
            next[axis] += between[axis];
            voxel[axis] = voxel[axis].wrapping_add_signed(steps[axis]);
        }
        let is_outside = voxel.iter().zip(self.shape.size()).any(|(&at, side)| at >= side);
        Ray { length: length.min(most), leaves: is_outside && length <= most }
    }

    pub fn holds_line(self, from: Point3, to: Point3) -> bool {
        let length = from.distance(to);
        self.ray(from, (to - from).unit(), length).length >= length
    }

    /// The distance from a point to the nearest face of the volume.
    pub fn distance_to_the_edge(self, point: Point3) -> f64 {
        let place = self.grid.place_of(point);
        let along = |axis: usize| {
            let voxels =
                (place[axis] + 0.5).min(self.shape.size()[axis] as f64 - 0.5 - place[axis]);
            voxels * self.grid.sides[axis]
        };
        along(0).min(along(1)).min(along(2))
    }

    /// The nearest point that lies no further out than the centres of the outermost voxels.
    pub fn within_the_volume(self, point: Point3) -> Point3 {
        let last = self.grid.centre_of(self.shape.size().map(|count| count - 1));
        Point3(from_fn(|axis| point.0[axis].clamp(0.0, last.0[axis])))
    }

    /// Four rays at right angles to a direction, and to one another.
    pub fn rays_across(self, point: Point3, along: Point3, most: f64) -> [Ray; 4] {
        ways_across(along).map(|way| self.ray(point, way, most))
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
        let to_face = |axis: usize| {
            (voxel[axis] + 1).min(size[axis] - voxel[axis]) as f64 * self.grid.sides[axis]
        };
        let [a, b, c] = [to_face(0), to_face(1), to_face(2)];
        let to_second_face = c.clamp(a.min(b), a.max(b));
        let mut nearest = most.min(to_second_face).powi(2);
        let enough = nearest as usize + 1;
        // Both loops go outwards, so that they can stop early.
        for ([front, back], slices_away) in outwards(z, depth) {
            let off_slice = (slices_away * deep).powi(2);
            if off_slice >= nearest {
                break;
            }
            let slices = [&self.shape.slices[front], &self.shape.slices[back]];
            for (rows, rows_away) in outwards(y, height) {
                let off_row = off_slice + (rows_away * down).powi(2);
                if off_row >= nearest {
                    break;
                }
                let [west, east] = Bitmap::reach_in_rows(slices, x, rows, enough);
                let east = if x + east < width { east as u32 } else { u32::MAX };
                let west = if west <= x { west as u32 } else { u32::MAX };
                nearest = nearest.min(off_row + (f64::from(east.min(west)) * across).powi(2));
            }
        }
        nearest.sqrt()
    }

    /// The radius of the largest ball round a point's voxel that fits in the shape.
    pub fn largest_radius(self, point: Point3) -> f64 {
        self.clearance(point, f64::INFINITY) - 0.5
    }

    /// The diameter of a tube that runs through a point in the direction `along`. It is the mean of
    /// two chords at right angles, which hardly changes if the point is a little off centre.
    pub fn width(self, point: Point3, along: Point3) -> f64 {
        let widest = 2.0 * self.clearance(point, f64::INFINITY) + MOST_BEYOND_THE_BALL;
        // The rays stop once the width is at its limit, since they may run along a whole plate.
        let mut both_chords = 0.0;
        for way in ways_across(along) {
            both_chords += self.ray(point, way, 2.0 * widest - both_chords).length;
        }
        both_chords / 2.0
    }
}

/// Four directions at right angles to `along`, each followed by its opposite.
pub fn ways_across(along: Point3) -> [Point3; 4] {
    let along = if along == Point3::default() { Point3::along(2) } else { along.unit() };
    let steepness = |&axis: &usize| along.0[axis].abs().to_bits();
    let first = along.cross(Point3::along((0..3).min_by_key(steepness).unwrap_or(0))).unit();
    let second = along.cross(first);
    [first, -first, second, -second]
}

/// For each distance from 0 on, the two numbers below `count` that lie so far from `from`. Where
/// there is none on one side, the last on that side stands in for it.
#[inline]
fn outwards(from: usize, count: usize) -> impl Iterator<Item = ([usize; 2], f64)> {
    let farthest = from.max(count - 1 - from) as u32;
    (0..farthest + 1).map(move |away| {
        let sides = [from.saturating_sub(away as usize), (from + away as usize).min(count - 1)];
        (sides, f64::from(away))
    })
}
