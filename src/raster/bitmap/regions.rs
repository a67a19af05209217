//! Components and holes, found from the runs of the packed image.

use std::ops::Range;

use super::Bitmap;
use super::runs::{OUTSIDE_SET, Runs, set_of};
use crate::Error;
use crate::support::disjoint_sets::DisjointSets;
use crate::support::memory::{self, NO_MEMORY};

/// The label of background that reaches the image's edge, and so is no hole.
const OUTSIDE: u32 = u32::MAX;

/// The most that a caller then notes of each region, such as its size and its box.
const BYTES_FOR_A_REGION: usize = 80;

/// One component or one hole, as listed by [`Regions`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region {
    /// The `x` and `y` of the region's first pixel in reading order.
    pub first: (usize, usize),
    /// The number of pixels in the region.
    pub pixels: u64,
}

/// Either the components of an image or its holes.
///
/// ```
/// use thinning::{Bitmap, Regions};
///
/// let shape = Bitmap::from_text("###.#/#.#../###..")?;
/// let components = Regions::components(&shape);
/// assert!(components.list().iter().map(|region| region.pixels).eq([8, 1]));
/// assert_eq!(components.at(4, 0), Some(1));
/// assert_eq!(Regions::holes(&shape).list()[0].first, (1, 1));
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Regions {
    list: Vec<Region>,
    runs: Runs,
    /// For each run, the index of its region in `list`, or [`OUTSIDE`].
    labels: Vec<u32>,
}

impl Bitmap {
    /// Like [`Regions::components`], but a lack of memory is an error.
    pub(crate) fn components(&self) -> Result<Regions, Error> {
        Regions::components_in(std::slice::from_ref(self))
    }

    /// Like [`Regions::holes`], but a lack of memory is an error.
    pub(crate) fn holes(&self) -> Result<Regions, Error> {
        Regions::enclosed(std::slice::from_ref(self), |_| false)
    }

    /// Makes object or background each of the regions that has fewer than `min_pixels` pixels.
    pub(crate) fn paint_small(&mut self, regions: &Regions, min_pixels: u64, as_object: bool) {
        regions.for_each_run(|region, y, columns| {
            if regions.list[region].pixels < min_pixels {
                self.fill(y, columns, as_object);
            }
        });
    }
}

impl Regions {
    /// Finds the components: the 8-connected regions of the object.
    ///
    /// # Panics
    /// If there is not enough memory.
    pub fn components(bitmap: &Bitmap) -> Self {
        bitmap.components().expect(NO_MEMORY)
    }

    /// Finds the holes: the 4-connected regions of background that the object encloses.
    ///
    /// # Panics
    /// If there is not enough memory.
    pub fn holes(bitmap: &Bitmap) -> Self {
        bitmap.holes().expect(NO_MEMORY)
    }

    /// Finds the 26-connected components of a volume. Here and for cavities, the rows are numbered
    /// through all slices, so that a voxel's row is `z * height + y`.
    pub(crate) fn components_in(slices: &[Bitmap]) -> Result<Self, Error> {
        let runs = Runs::of_object(slices)?;
        let sets = runs.joined(slices.first().map_or(0, Bitmap::height), true);
        Self::numbered(runs, sets)
    }

    /// Finds the 6-connected regions of background that the object of a volume encloses.
    pub(crate) fn cavities_in(slices: &[Bitmap]) -> Result<Self, Error> {
        Self::enclosed(slices, |z| z == 0 || z + 1 == slices.len())
    }

    /// `is_open` tells whether all background in a slice reaches the outside.
    fn enclosed(slices: &[Bitmap], is_open: impl Fn(usize) -> bool) -> Result<Self, Error> {
        let (width, height) =
            slices.first().map_or((0, 0), |first| (first.width(), first.height()));
        let runs = Runs::of_background(slices)?;
        let mut sets = runs.joined(height, false);
        runs.join_to_the_outside(&mut sets, (width, height), is_open);
        Self::numbered(runs, sets)
    }

    /// All regions, in the reading order of their first pixels.
    pub fn list(&self) -> &[Region] {
        &self.list
    }

    /// The index in the [list](Self::list) of the region that holds the pixel at `(x, y)`, if any
    /// does.
    pub fn at(&self, x: usize, y: usize) -> Option<usize> {
        let row = *self.runs.row_starts.get(y)?..*self.runs.row_starts.get(y + 1)?;
        let runs = &self.runs.columns[row.clone()];
        let found = runs.partition_point(|run| run.end as usize <= x);
        runs.get(found).filter(|run| run.start as usize <= x)?;
        let label = self.labels[row.start + found];
        (label != OUTSIDE).then_some(label as usize)
    }

    /// The index of the component that encloses a hole of the same image.
    pub(crate) fn round(&self, hole: &Region) -> Option<usize> {
        let (x, y) = hole.first;
        self.at(x, y - 1)
    }

    /// Calls `visit(region, y, columns)` for each run, where `region` is an index in the list.
    pub(crate) fn for_each_run(&self, mut visit: impl FnMut(usize, usize, Range<usize>)) {
        for (y, index, run) in self.runs.each() {
            if self.labels[index] != OUTSIDE {
                visit(self.labels[index] as usize, y, run);
            }
        }
    }

    /// Makes one region of each set of runs, in reading order.
    fn numbered(runs: Runs, mut sets: DisjointSets) -> Result<Self, Error> {
        let mut list: Vec<Region> = Vec::new();
        let mut labels = Vec::with_capacity(runs.columns.len());
        for (y, index, run) in runs.each() {
            let label = match sets.root(set_of(index)) {
                OUTSIDE_SET => OUTSIDE,
                root if root < set_of(index) => labels[root - set_of(0)],
                _ => {
                    memory::push(&mut list, Region { first: (run.start, y), pixels: 0 })?;
                    list.len() as u32 - 1
                }
            };
            labels.push(label);
            if let Some(region) = list.get_mut(label as usize) {
                region.pixels += run.len() as u64;
            }
        }
        memory::ensure_room(list.len(), BYTES_FOR_A_REGION)?;
        Ok(Self { list, runs, labels })
    }
}
