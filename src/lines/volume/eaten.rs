//! Finds a tube that thinning has eaten from its end.
//!
//! In a straight tube that points at one of a voxel's 26 neighbours, the rules for volumes can leave
//! no line end to stop at. Each iteration then takes more of the tube.

use std::array::from_fn;

use super::grid::{moved, steps_to_neighbours};
use crate::support::memory;
use crate::{Bitmap, Cancel, Error, Volume};

type Voxel = [usize; 3];
type Step = [isize; 3];

/// Tuned: a shorter run of object beyond an end is not looked at. With fewer voxels, the bumps of
/// rough surfaces count as tubes. With more, a fine tube loses much of its length unsaid.
const SHORTEST_RUN: usize = 10;

/// The first end or dot of the skeleton beyond which a tube goes on with no line in it.
pub fn first_end(
    skeleton: &Volume,
    shape: &Volume,
    cancel: &Cancel,
) -> Result<Option<Voxel>, Error> {
    for end in ends(skeleton)? {
        cancel.check()?;
        if steps_to_neighbours().any(|onward| is_a_bare_tube(skeleton, shape, end, onward)) {
            return Ok(Some(end));
        }
    }
    Ok(None)
}

/// The voxels that have at most one neighbour, in reading order.
fn ends(skeleton: &Volume) -> Result<Vec<Voxel>, Error> {
    let mut ends = Vec::new();
    for (z, slice) in skeleton.slices.iter().enumerate() {
        memory::reserve(&mut ends, slice.count() as usize)?;
        let adjacent = [z.wrapping_sub(1), z + 1].map(|z| skeleton.slices.get(z));
        slice.for_each_pixel(|x, y, ring| {
            let in_slice =
                |other: &Bitmap| other.neighbours(x, y).count_ones() + u32::from(other.get(x, y));
            if ring.count_ones() + adjacent.into_iter().flatten().map(in_slice).sum::<u32>() < 2 {
                ends.push([x, y, z]);
            }
        });
    }
    Ok(ends)
}

fn is_a_bare_tube(skeleton: &Volume, shape: &Volume, end: Voxel, onward: Step) -> bool {
    // One look ahead settles most cases.
    if !shape.get(moved(end, onward, SHORTEST_RUN)) {
        return false;
    }
    let length = run(shape, end, onward);
    if length < SHORTEST_RUN {
        return false;
    }
    let middle = moved(end, onward, length / 2);
    let chord = |step: Step| run(shape, middle, step) + 1 + run(shape, middle, step.map(|at| -at));
    let width =
        steps_to_neighbours().filter(|&step| dot(step, onward) == 0).map(chord).fold(0, usize::max);
    // A tilted plate can lie between the chords, but it reaches far from the run.
    let is_far_aside = |voxel: Voxel| {
        let offset: Step = from_fn(|axis| voxel[axis] as isize - middle[axis] as isize);
        dot(offset, offset) - dot(offset, onward).pow(2) / dot(onward, onward)
            >= width.pow(2) as isize
    };
    let spoils = |near: Voxel| skeleton.get(near) || (shape.get(near) && is_far_aside(near));
    2 * width < length && !within(middle, width).any(spoils)
}

fn dot(a: Step, b: Step) -> isize {
    (0..3).map(|axis| a[axis] * b[axis]).sum()
}

/// The number of steps that can be taken within the shape.
fn run(shape: &Volume, from: Voxel, step: Step) -> usize {
    (1..).take_while(|&count| shape.get(moved(from, step, count))).count()
}

/// The voxels of a cube round a centre.
fn within([x, y, z]: Voxel, reach: usize) -> impl Iterator<Item = Voxel> {
    let span = move |at: usize| at.saturating_sub(reach)..at + reach + 1;
    span(z).flat_map(move |z| span(y).flat_map(move |y| span(x).map(move |x| [x, y, z])))
}
