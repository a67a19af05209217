//! The points of a shape's surface, and what they say of the piece of tube that each belongs to.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::model::Model;
use super::piece::{Piece, Sums};
use crate::geometry::Point3;
use crate::support::bits::set_bits;
use crate::support::memory::zeroed;
use crate::tubes::Probe;
use crate::{Bitmap, Cancel, Error};

/// Tuned: the points are sorted into cells of about this side. Smaller cells cost more to visit,
/// and larger ones hold more points that are too far from a piece.
const CELL: f64 = 4.0;

/// Tuned: a piece takes points up to this far outside it, and this share of its radius more. Less
/// loses the surface where the skeleton is off centre, and more costs time.
const REACH: [f64; 2] = [2.0, 0.3];

/// This many points are matched at a time, which fills a vector. The lists have room for that.
const LANES: usize = 8;

/// The midpoints of the faces between object and background. A face on the volume's edge is a cut,
/// and no surface.
pub struct Surface {
    /// The three coordinates of the points, cell after cell.
    points: [Vec<f32>; 3],
    /// The axis that each point's face is at right angles to.
    axes: Vec<u8>,
    /// The index of each cell's first point, and then the number of points.
    starts: Vec<u32>,
    /// The number of cells along each axis, and the lengths of their sides.
    cells: [usize; 3],
    cell_sides: [f64; 3],
    sides: [f64; 3],
    /// For each point, how far it is outside the piece that it lies deepest in, and that piece.
    heights: Vec<f32>,
    owners: Vec<u32>,
    level: Level,
}

/// This many points are added up between two looks at whether the work was cancelled.
const BETWEEN_CHECKS: usize = 1 << 16;

const NO_OWNER: u32 = u32::MAX;

impl Surface {
    pub fn of(probe: Probe<'_>, cancel: &Cancel) -> Result<Self, Error> {
        let sides = probe.grid.sides;
        let voxels_in_a_cell = sides.map(|side| (CELL / side).round().max(1.0) as usize);
        let cells = [0, 1, 2].map(|axis| probe.shape.size()[axis].div_ceil(voxels_in_a_cell[axis]));
        let numbers = [0, 1, 2].map(|axis| {
            Vec::from_iter((0..probe.shape.size()[axis]).map(|at| at / voxels_in_a_cell[axis]))
        });
        let cell_of = |[x, y, z]: [usize; 3]| {
            (numbers[2][z] * cells[1] + numbers[1][y]) * cells[0] + numbers[0][x]
        };
        let mut starts: Vec<u32> = zeroed(cells.iter().product::<usize>() + 1)?;
        let mut count = 0_usize;
        for_each_face(probe, cancel, |voxel, _| {
            starts[cell_of(voxel)] += 1;
            count += 1;
        })?;
        u32::try_from(count).map_err(|_| Error::TooLarge)?;
        for cell in 1..starts.len() {
            starts[cell] += starts[cell - 1];
        }
        let room = count + LANES;
        let mut points = [zeroed(room)?, zeroed(room)?, zeroed(room)?];
        let mut axes = zeroed(count)?;
        for_each_face(probe, cancel, |voxel, axis| {
            let start = &mut starts[cell_of(voxel)];
            *start -= 1;
            let midpoint = probe.grid.centre_of(voxel) + Point3::along(axis) * (sides[axis] / 2.0);
            for (coordinates, at) in points.iter_mut().zip(midpoint.0) {
                coordinates[*start as usize] = at as f32;
            }
            axes[*start as usize] = axis as u8;
        })?;
        Ok(Self {
            points,
            axes,
            starts,
            cells,
            cell_sides: [0, 1, 2].map(|axis| voxels_in_a_cell[axis] as f64 * sides[axis]),
            sides,
            heights: zeroed(room)?,
            owners: zeroed(room)?,
            level: Level::new(),
        })
    }

    /// Gives each point to the piece that it lies deepest in, unless it is far from all.
    pub fn match_with(&mut self, model: &Model, cancel: &Cancel) -> Result<(), Error> {
        self.heights.fill(f32::INFINITY);
        self.owners.fill(NO_OWNER);
        for first in model.pieces() {
            cancel.check()?;
            dispatch!(self.level, _ => self.claim(model, first));
        }
        Ok(())
    }

    /// Gives a piece the points near it that lie deeper in it than in any piece before.
    #[inline(always)]
    fn claim(&mut self, model: &Model, first: usize) {
        let [a, b] = [model.balls[first], model.balls[first + 1]];
        let radius = a.radius.max(b.radius);
        let reach = REACH[0] + REACH[1] * radius;
        // All that the piece can take lies in one ball.
        let centre = a.centre.towards(b.centre, 0.5).0;
        let bound = a.centre.distance(b.centre) / 2.0 + radius + reach;
        let piece = Piece::new(model, first);
        for z in self.cells_near(2, centre[2], bound) {
            let in_slab = self.half_chord(2, z, centre[2], bound);
            for y in self.cells_near(1, centre[1], in_slab) {
                let columns =
                    self.cells_near(0, centre[0], self.half_chord(1, y, centre[1], in_slab));
                let row = (z * self.cells[1] + y) * self.cells[0];
                let start = self.starts[row + columns.start] as usize;
                for lot in (start..self.starts[row + columns.end] as usize).step_by(LANES) {
                    self.claim_lot(lot, first as u32, &piece, reach as f32);
                }
            }
        }
    }

    /// The cells along an axis that lie within `radius` of `at`.
    #[inline(always)]
    fn cells_near(&self, axis: usize, at: f64, radius: f64) -> Range<usize> {
        let side = self.cell_sides[axis];
        let end = self.cells[axis].min(((at + radius) / side) as usize + 1);
        end.min(((at - radius) / side) as usize)..end
    }

    /// The greatest radius that a ball round `at` has within one cell along an axis.
    #[inline(always)]
    fn half_chord(&self, axis: usize, cell: usize, at: f64, radius: f64) -> f64 {
        let start = cell as f64 * self.cell_sides[axis];
        let gap = (start - at).max(at - start - self.cell_sides[axis]).max(0.0);
        (radius * radius - gap * gap).max(0.0).sqrt()
    }

    /// A lot may run on past its cells. That does no harm, since far points are not taken.
    #[inline(always)]
    fn claim_lot(&mut self, start: usize, number: u32, piece: &Piece, reach: f32) {
        let [xs, ys, zs] = &self.points;
        let (xs, ys, zs) = (&xs[start..][..LANES], &ys[start..][..LANES], &zs[start..][..LANES]);
        // Local copies tell the compiler that the lists do not overlap, so it can use vectors.
        let mut heights = [0.0; LANES];
        let mut owners = [0; LANES];
        heights.copy_from_slice(&self.heights[start..][..LANES]);
        owners.copy_from_slice(&self.owners[start..][..LANES]);
        for i in 0..LANES {
            let height = piece.height_of([xs[i], ys[i], zs[i]]);
            let is_deeper = (height < heights[i]) & (height < reach);
            heights[i] = if is_deeper { height } else { heights[i] };
            owners[i] = if is_deeper { number } else { owners[i] };
        }
        self.heights[start..][..LANES].copy_from_slice(&heights);
        self.owners[start..][..LANES].copy_from_slice(&owners);
    }

    /// The sums of each piece, by its first ball.
    pub fn sums(&self, model: &Model, cancel: &Cancel) -> Result<Vec<Sums>, Error> {
        let mut pieces: Vec<Piece> = zeroed(model.balls.len())?;
        for first in model.pieces() {
            pieces[first] = Piece::new(model, first);
        }
        let mut sums: Vec<Sums> = zeroed(model.balls.len())?;
        for start in (0..self.axes.len()).step_by(BETWEEN_CHECKS) {
            cancel.check()?;
            let points = start..self.axes.len().min(start + BETWEEN_CHECKS);
            dispatch!(self.level, simd => self.add_points(simd, points, &pieces, &mut sums));
        }
        Ok(sums)
    }

    #[inline(always)]
    fn add_points<S: Simd>(
        &self,
        simd: S,
        points: Range<usize>,
        pieces: &[Piece],
        sums: &mut [Sums],
    ) {
        // A face lies anywhere within half a side of the true surface.
        let variances = self.sides.map(|side| (side * side / 12.0) as f32);
        let [xs, ys, zs] = &self.points;
        for index in points {
            if self.owners[index] != NO_OWNER {
                let owner = self.owners[index] as usize;
                let axis = usize::from(self.axes[index]);
                let point = [xs[index], ys[index], zs[index]];
                pieces[owner].add(simd, point, axis, variances[axis], &mut sums[owner]);
            }
        }
    }
}

/// Calls `visit` with each voxel that differs from the next along an axis, and with that axis.
fn for_each_face(
    probe: Probe<'_>,
    cancel: &Cancel,
    mut visit: impl FnMut([usize; 3], usize),
) -> Result<(), Error> {
    let slices = probe.shape.slices();
    let [width, height, _] = probe.shape.size();
    for (z, slice) in slices.iter().enumerate() {
        cancel.check()?;
        let behind = slices.get(z + 1).unwrap_or(slice);
        if slice.is_blank() && behind.is_blank() {
            continue;
        }
        for y in 0..height {
            for run in slice.runs(y) {
                let before = run.start.checked_sub(1).into_iter();
                for x in before.chain((run.end < width).then_some(run.end - 1)) {
                    visit([x, y, z], 0);
                }
            }
            let mut compare = |other: &Bitmap, row: usize, axis: usize| {
                for (word, (ours, theirs)) in slice.row(y).zip(other.row(row)).enumerate() {
                    for bit in set_bits(ours ^ theirs) {
                        visit([64 * word + bit, y, z], axis);
                    }
                }
            };
            compare(slice, (y + 1).min(height - 1), 1);
            compare(behind, y, 2);
        }
    }
    Ok(())
}
