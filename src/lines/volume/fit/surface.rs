//! The points of a shape's surface, sorted into cells.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};

use crate::geometry::Point3;
use crate::lines::shared::network::Ball;
use crate::lines::volume::Probe;
use crate::support::bits::set_bits;
use crate::support::memory::zeroed;
use crate::{Bitmap, Cancel, Error};

/// Tuned: the points are sorted into cells of about this side. Smaller cells cost more to visit,
/// and larger ones hold more points that are too far from a piece.
const CELL: f64 = 4.0;

/// This many points are matched at a time, which fills a vector. The lists have room for that.
pub const LANES: usize = 8;

/// The midpoints of the faces between object and background. A face on the volume's edge is a cut,
/// and no surface.
pub struct Surface {
    /// The three coordinates of the points, cell after cell.
    pub points: [Vec<f32>; 3],
    /// The axis that each point's face is at right angles to.
    pub axes: Vec<u8>,
    /// The index of each cell's first point, and then the number of points.
    starts: Vec<u32>,
    /// The number of cells along each axis, and the lengths of their sides.
    cells: [usize; 3],
    cell_sides: [f64; 3],
    /// The variance of a face's place along each axis.
    variances: [f32; 3],
}

/// Some faces of the surface, side by side in vectors.
pub struct Faces<S: Simd> {
    pub midpoints: [f32x8<S>; 3],
    /// The axis that each is at right angles to, and its variance along that.
    axes: u32x8<S>,
    pub variances: f32x8<S>,
}

impl<S: Simd> Faces<S> {
    /// For each face, the one of three values that belongs to its axis.
    #[inline(always)]
    pub fn pick(&self, [x, y, z]: [f32x8<S>; 3]) -> f32x8<S> {
        self.axes.simd_eq(0).select(x, self.axes.simd_eq(1).select(y, z))
    }
}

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
            // A face lies anywhere within half a side of the true surface.
            variances: sides.map(|side| (side * side / 12.0) as f32),
        })
    }

    /// The faces of these points.
    #[inline(always)]
    pub fn faces<S: Simd>(&self, simd: S, indices: &[u32; LANES]) -> Faces<S> {
        let mut places = [[0.0; LANES]; 3];
        let mut axes = [0; LANES];
        let mut variances = [0.0; LANES];
        for (lane, index) in indices.iter().map(|&index| index as usize).enumerate() {
            for (places, points) in places.iter_mut().zip(&self.points) {
                places[lane] = points[index];
            }
            axes[lane] = self.axes[index].into();
            variances[lane] = self.variances[usize::from(self.axes[index])];
        }
        let [x, y, z] = places;
        Faces {
            midpoints: [x.simd_into(simd), y.simd_into(simd), z.simd_into(simd)],
            axes: axes.simd_into(simd),
            variances: variances.simd_into(simd),
        }
    }

    /// The number of layers of cells, from the front to the back.
    pub fn layers(&self) -> usize {
        self.cells[2]
    }

    pub fn layers_near(&self, ball: Ball) -> Range<usize> {
        self.cells_near(2, ball.centre.0[2], ball.radius)
    }

    pub fn points_in(&self, layers: &Range<usize>) -> Range<usize> {
        let start = |layer: usize| self.starts[layer * self.cells[1] * self.cells[0]] as usize;
        start(layers.start)..start(layers.end)
    }

    /// The cells along an axis that lie within `radius` of `at`.
    #[inline(always)]
    fn cells_near(&self, axis: usize, at: f64, radius: f64) -> Range<usize> {
        let side = self.cell_sides[axis];
        let end = self.cells[axis].min(((at + radius) / side) as u32 as usize + 1);
        end.min(((at - radius) / side) as u32 as usize)..end
    }

    /// The greatest radius that a ball round `at` has within one cell along an axis.
    #[inline(always)]
    fn half_chord(&self, axis: usize, cell: usize, at: f64, radius: f64) -> f64 {
        let start = f64::from(cell as u32) * self.cell_sides[axis];
        let gap = (start - at).max(at - start - self.cell_sides[axis]).max(0.0);
        (radius * radius - gap * gap).max(0.0).sqrt()
    }

    /// Calls `visit` with the points of each row of cells that a ball reaches, within some layers.
    #[inline(always)]
    pub fn for_each_row_near(
        &self,
        Ball { centre: Point3(centre), radius }: Ball,
        layers: &Range<usize>,
        mut visit: impl FnMut(Range<usize>),
    ) {
        let near = self.cells_near(2, centre[2], radius);
        for z in near.start.max(layers.start)..near.end.min(layers.end) {
            let in_layer = self.half_chord(2, z, centre[2], radius);
            for y in self.cells_near(1, centre[1], in_layer) {
                let columns =
                    self.cells_near(0, centre[0], self.half_chord(1, y, centre[1], in_layer));
                let row = (z * self.cells[1] + y) * self.cells[0];
                visit(
                    self.starts[row + columns.start] as usize
                        ..self.starts[row + columns.end] as usize,
                );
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
