//! A volume in which each value is an object of its own.

use std::collections::BTreeMap;
use std::ops::Range;

use super::flat::for_each_run;
use crate::support::memory::{self, NO_MEMORY};
use crate::{Error, Volume};

/// A label volume: objects that may touch, each with a number of its own. Like
/// [`Labels`](crate::Labels), it stores them as runs.
///
/// ```
/// let mut labels = thinning::VolumeLabels::new([4, 2, 2]);
/// labels.add(7, 1, 0, 0..3);
/// assert!(labels.values().eq([7]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VolumeLabels {
    size: [usize; 3],
    bodies: BTreeMap<i64, Body>,
}

/// The voxels of one label, as runs in reading order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Body(Vec<Run>);

/// The fields are in this order so that runs sort in reading order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    z: u32,
    y: u32,
    start: u32,
    end: u32,
}

impl VolumeLabels {
    /// Makes a label volume of this width, height and depth, with no objects yet.
    pub fn new(size: [usize; 3]) -> Self {
        Self { size, bodies: BTreeMap::new() }
    }

    /// Makes a label volume in which all object voxels of `volume` have the label 1.
    ///
    /// # Panics
    /// If there is not enough memory.
    pub fn of(volume: &Volume) -> Self {
        let body = Some(Body::of(volume).expect(NO_MEMORY)).filter(|body| !body.0.is_empty());
        Self { size: volume.size(), bodies: body.map(|body| (1, body)).into_iter().collect() }
    }

    /// Makes a label volume from one value for each voxel, in reading order. 0 is the background.
    ///
    /// # Panics
    /// If there is not one value for each voxel, or there is not enough memory.
    pub fn from_values<T: Copy + PartialEq + Into<i64>>(size: [usize; 3], values: &[T]) -> Self {
        Self::try_from_values(size, values).expect(NO_MEMORY)
    }

    /// Like [`from_values`](Self::from_values), but a lack of memory is [`Error::TooLarge`].
    pub fn try_from_values<T: Copy + PartialEq + Into<i64>>(
        size: [usize; 3],
        values: &[T],
    ) -> Result<Self, Error> {
        let [width, height, depth] = size;
        assert_eq!(
            width.saturating_mul(height).checked_mul(depth),
            Some(values.len()),
            "one value for each voxel"
        );
        let mut labels = Self::new(size);
        for_each_run(values, width, |label, row, columns| {
            labels.try_add(label, row / height, row % height, columns)
        })?;
        Ok(labels)
    }

    /// Gives the voxels in these columns of row `y` in slice `z` to `label`. Adding them in reading
    /// order is fastest.
    ///
    /// # Panics
    /// If any of the voxels is outside the volume, or there is not enough memory.
    pub fn add(&mut self, label: i64, z: usize, y: usize, columns: Range<usize>) {
        self.try_add(label, z, y, columns).expect(NO_MEMORY);
    }

    /// Like [`add`](Self::add), but a lack of memory is [`Error::TooLarge`].
    pub fn try_add(
        &mut self,
        label: i64,
        z: usize,
        y: usize,
        columns: Range<usize>,
    ) -> Result<(), Error> {
        let [width, height, depth] = self.size;
        assert!(columns.end <= width && y < height && z < depth, "voxel outside the volume");
        if !columns.is_empty() {
            let runs = &mut self.bodies.entry(label).or_default().0;
            let run = Run::new(columns, y, z);
            let is_last = runs.last().is_none_or(|&last| last < run);
            let place =
                if is_last { runs.len() } else { runs.partition_point(|&other| other < run) };
            memory::reserve(runs, 1)?;
            runs.insert(place, run);
        }
        Ok(())
    }

    /// The numbers of columns, rows and slices.
    pub fn size(&self) -> [usize; 3] {
        self.size
    }

    /// The labels that have voxels, in rising order.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = i64> + ExactSizeIterator {
        self.bodies.keys().copied()
    }

    /// Makes a volume whose object is all voxels that have a label.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn mask(&self) -> Result<Volume, Error> {
        let mut mask = Volume::new(self.size)?;
        for body in self.bodies.values() {
            body.for_each_run(|columns, y, z| mask.slices[z].fill(y, columns, true));
        }
        Ok(mask)
    }

    /// The directed Hausdorff distance: the farthest that any labelled voxel is from the nearest
    /// voxel with the same label in `other`. It is infinite if `other` lacks one of the labels.
    pub fn farthest_from(&self, other: &Self) -> f64 {
        let mut farthest = 0;
        for (label, body) in &self.bodies {
            let Some(theirs) = other.bodies.get(label) else { return f64::INFINITY };
            for run in body.0.iter().filter(|run| theirs.0.binary_search(run).is_err()) {
                for x in run.start..run.end {
                    farthest = farthest.max(theirs.squared_distance([x, run.y, run.z], farthest));
                }
            }
        }
        (farthest as f64).sqrt()
    }

    /// The voxels that have a label here, and another label in `other`.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn relabelled_in(&self, other: &Self) -> Result<Volume, Error> {
        let mut ours = Vec::new();
        for (&label, body) in &self.bodies {
            memory::reserve(&mut ours, body.0.len())?;
            ours.extend(body.0.iter().map(|&run| (run, label)));
        }
        ours.sort_unstable();
        let mut relabelled = Volume::new(self.size)?;
        for (&their_label, body) in &other.bodies {
            for &Run { z, y, start, end } in &body.0 {
                let first =
                    ours.partition_point(|(run, _)| (run.z, run.y, run.end) <= (z, y, start));
                let is_shared = |(run, _): &&(Run, i64)| (run.z, run.y, run.start) < (z, y, end);
                for &(run, label) in ours[first..].iter().take_while(is_shared) {
                    let columns = run.start.max(start) as usize..run.end.min(end) as usize;
                    if label != their_label {
                        relabelled.slices[z as usize].fill(y as usize, columns, true);
                    }
                }
            }
        }
        Ok(relabelled)
    }

    pub(crate) fn into_bodies(self) -> Result<Vec<(i64, Body)>, Error> {
        let mut bodies = memory::with_capacity(self.bodies.len())?;
        bodies.extend(self.bodies);
        Ok(bodies)
    }
}

impl Run {
    fn new(columns: Range<usize>, y: usize, z: usize) -> Self {
        Self { z: z as u32, y: y as u32, start: columns.start as u32, end: columns.end as u32 }
    }
}

impl Body {
    pub fn of(volume: &Volume) -> Result<Self, Error> {
        let mut runs = Vec::new();
        let mut has_room = true;
        volume.for_each_run(|columns, y, z| {
            has_room = has_room && memory::push(&mut runs, Run::new(columns, y, z)).is_ok();
        });
        has_room.then_some(Self(runs)).ok_or(Error::TooLarge)
    }

    /// Calls `visit(columns, y, z)` for each run.
    pub fn for_each_run(&self, mut visit: impl FnMut(Range<usize>, usize, usize)) {
        for run in &self.0 {
            visit(run.start as usize..run.end as usize, run.y as usize, run.z as usize);
        }
    }

    /// The first corner and the size of the box round the voxels. It has a margin of one voxel,
    /// except where a volume of size `within` ends.
    pub fn frame(&self, within: [usize; 3]) -> ([usize; 3], [usize; 3]) {
        let mut low = within;
        let mut high = [0; 3];
        self.for_each_run(|columns, y, z| {
            low = [low[0].min(columns.start), low[1].min(y), low[2].min(z)];
            high = [high[0].max(columns.end), high[1].max(y + 1), high[2].max(z + 1)];
        });
        let corner = low.map(|at| at.saturating_sub(1));
        (corner, [0, 1, 2].map(|axis| within[axis].min(high[axis] + 1) - corner[axis]))
    }

    /// Draws the voxels in a box that holds them all.
    pub fn drawn(&self, [left, top, front]: [usize; 3], size: [usize; 3]) -> Result<Volume, Error> {
        let mut volume = Volume::new(size)?;
        self.for_each_run(|columns, y, z| {
            volume.slices[z - front].fill(y - top, columns.start - left..columns.end - left, true);
        });
        Ok(volume)
    }

    /// The squared distance to the nearest voxel. The search stops at any voxel within `enough`.
    fn squared_distance(&self, [x, y, z]: [u32; 3], enough: u64) -> u64 {
        let squared = |a: u32, b: u32| u64::from(a.abs_diff(b)).pow(2);
        let mut nearest = u64::MAX;
        for slice in outwards(&self.0, z, |run| run.z) {
            let between_slices = squared(slice[0].z, z);
            if between_slices >= nearest || nearest <= enough {
                break;
            }
            for row in outwards(slice, y, |run| run.y) {
                let between_rows = between_slices + squared(row[0].y, y);
                if between_rows >= nearest {
                    break;
                }
                let after = row.partition_point(|run| run.start <= x);
                for run in &row[after.saturating_sub(1)..row.len().min(after + 1)] {
                    nearest =
                        nearest.min(between_rows + squared(x.clamp(run.start, run.end - 1), x));
                }
            }
        }
        nearest
    }
}

/// Splits runs that are sorted by `key` into groups with one key, nearest to `from` first.
fn outwards(runs: &[Run], from: u32, key: fn(&Run) -> u32) -> impl Iterator<Item = &[Run]> {
    let (mut before, mut after) = runs.split_at(runs.partition_point(|run| key(run) < from));
    std::iter::from_fn(move || {
        let nearest = before.last().into_iter().chain(after.first()).map(key);
        let nearest = nearest.min_by_key(|at| at.abs_diff(from))?;
        if nearest < from {
            before.split_off(before.partition_point(|run| key(run) < nearest)..)
        } else {
            after.split_off(..after.partition_point(|run| key(run) == nearest))
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hausdorff_distance_matches_brute_force() {
        let mut rng = fastrand::Rng::with_seed(3);
        for density in [0.002, 0.02, 0.4] {
            let [a, b] =
                [(); 2].map(|()| Volume::from_fn([19, 17, 13], |_| rng.f64() < density).unwrap());
            let squared =
                |p: [usize; 3], q: [usize; 3]| (0..3).map(|i| p[i].abs_diff(q[i]).pow(2)).sum();
            let nearest = |p| b.voxels().map(|q| squared(p, q)).min().unwrap();
            let expected: usize = a.voxels().map(nearest).max().unwrap();
            assert_eq!(
                VolumeLabels::of(&a).farthest_from(&VolumeLabels::of(&b)),
                (expected as f64).sqrt()
            );
        }
    }
}
