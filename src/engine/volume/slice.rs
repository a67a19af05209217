//! One step on its way through the slices: it judges a slice, and then deletes in the one before.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use fearless_simd::{Level, Simd};

use super::Step;
use super::cubes::is_zero;
use crate::engine::sweep::lines_with;
use crate::raster::bitmap::Tile;
use crate::support::memory::zeroed;
use crate::{Bitmap, Cancel, Error, Options, Volume, vectorised};

/// The flags of the tiles are read in groups of this many.
pub const GROUP: usize = 64;

pub struct Slice {
    pub voxels: Bitmap,
    /// For each tile, a bit for each of its lines that may hold a removable voxel.
    pub awake: Vec<u8>,
}

impl Slice {
    /// Takes the slices out of a volume, with every line awake.
    pub fn all_of(volume: &mut Volume) -> Result<Vec<Self>, Error> {
        let all_awake = |voxels: &Bitmap| {
            let mut awake = flags_for(voxels)?;
            awake[..voxels.tiles.len()].fill(u8::MAX);
            Ok::<_, Error>(awake)
        };
        let flags = volume.slices.iter().map(all_awake).collect::<Result<Vec<_>, _>>()?;
        Ok(volume
            .slices
            .drain(..)
            .zip(flags)
            .map(|(voxels, awake)| Self { voxels, awake })
            .collect())
    }
}

fn flags_for(slice: &Bitmap) -> Result<Vec<u8>, Error> {
    zeroed(slice.tiles.len().next_multiple_of(GROUP))
}

/// The tiles of three slices, in the order in which the step meets them.
#[derive(Clone, Copy)]
pub struct ThreeSlices<'a> {
    pub tiles: [&'a [Tile]; 3],
    /// The distance from a tile to the one below it.
    pub stride: usize,
}

/// The marked voxels of the tile at `index`.
#[derive(Clone, Copy)]
pub struct Marks {
    pub index: usize,
    pub voxels: Tile,
}

/// The share of a step that depends on the kind of rule.
pub trait Sweep: Sized + Send {
    fn new(slice: &Bitmap) -> Result<Self, Error>;

    /// Marks voxels in the middle slice. None of the three has changed in this step.
    fn judge(
        &mut self,
        level: Level,
        step: Step,
        slices: ThreeSlices<'_>,
        awake: &mut [u8],
        to: &mut Vec<Marks>,
    );

    /// Deletes marked voxels from the middle slice, and leaves only those in `marked`. The step is
    /// done with the slice before, and has not yet changed the one after. Returns how many
    /// components vanished.
    fn delete(level: Level, marked: &mut [Marks], slice: &mut Bitmap, beside: [&[Tile]; 2]) -> u64;
}

/// The buffers that the steps of one run share.
pub struct Buffers<'a, S> {
    /// The background before the first slice and after the last.
    blank: Bitmap,
    /// The buffers that no step is using. There is one set for each thread.
    spare: Mutex<Vec<ThreadBuffers<S>>>,
    level: Level,
    cancel: &'a Cancel,
    pub vanished: AtomicU64,
}

struct ThreadBuffers<S> {
    sweep: S,
    /// What was marked in the slice that is being judged, and in the one before it.
    marked: [Vec<Marks>; 2],
    /// For each tile, a bit for each of its lines from which a deletion in its slice can be seen.
    woken: Vec<u8>,
}

impl<'a, S: Sweep> Buffers<'a, S> {
    pub fn new(slice: &Bitmap, threads: usize, options: &'a Options) -> Result<Self, Error> {
        let buffers = |_| {
            Ok(ThreadBuffers {
                sweep: S::new(slice)?,
                marked: [vec![], vec![]],
                woken: flags_for(slice)?,
            })
        };
        Ok(Self {
            blank: Bitmap::new(slice.width(), slice.height())?,
            spare: Mutex::new((0..threads).map(buffers).collect::<Result<_, Error>>()?),
            level: options.machine.level,
            cancel: &options.cancel,
            vanished: AtomicU64::new(0),
        })
    }

    /// Takes one step through all slices, and returns whether it deleted anything.
    pub fn take_step(
        &self,
        step: Step,
        slices: &mut dyn Iterator<Item = Slice>,
        pass_on: &mut dyn FnMut(Slice),
    ) -> bool {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut buffers = spare().pop().expect("each thread has a set of buffers");
        let mut altered = false;
        let mut vanished = 0;
        let mut done: Option<Slice> = None;
        let mut judged: Option<Slice> = None;
        let mut next = slices.next();
        while judged.is_some() || next.is_some() {
            let mut current = std::mem::replace(&mut next, slices.next());
            buffers.marked.swap(0, 1);
            buffers.marked[0].clear();
            if let Some(Slice { voxels, awake }) = &mut current {
                if self.cancel.check().is_err() {
                    awake.fill(0);
                }
                let tiles = [self.tiles(&judged), &voxels.tiles, self.tiles(&next)];
                let three = ThreeSlices { tiles, stride: voxels.stride() };
                buffers.sweep.judge(self.level, step, three, awake, &mut buffers.marked[0]);
            }
            let marked = &mut buffers.marked[1];
            if let Some(slice) = judged.as_mut().filter(|_| !marked.is_empty()) {
                let beside = [self.tiles(&done), self.tiles(&current)];
                vanished += S::delete(self.level, marked, &mut slice.voxels, beside);
                let stride = self.blank.stride();
                altered |= vectorised!(self.level, simd => wake_neighbours(simd, marked, stride, &mut buffers.woken));
                for slice in [&mut done, &mut judged, &mut current].into_iter().flatten() {
                    wake(&mut slice.awake, &buffers.woken);
                }
            }
            if let Some(finished) = done {
                pass_on(finished);
            }
            done = std::mem::replace(&mut judged, current);
        }
        if let Some(last) = done {
            pass_on(last);
        }
        spare().push(buffers);
        self.vanished.fetch_add(vanished, Ordering::Relaxed);
        altered
    }

    fn tiles<'s>(&'s self, slice: &'s Option<Slice>) -> &'s [Tile] {
        &slice.as_ref().map_or(&self.blank, |slice| &slice.voxels).tiles
    }
}

/// Flags the lines from which a deleted voxel can be seen, and returns whether there are any.
#[inline(always)]
fn wake_neighbours<S: Simd>(simd: S, deleted: &[Marks], stride: usize, woken: &mut [u8]) -> bool {
    woken.fill(0);
    let mut altered = false;
    for Marks { index, voxels } in deleted {
        let voxels = voxels.load(simd);
        altered |= !is_zero(voxels);
        for (column, edge) in [(index - 1, 1), (*index, u64::MAX), (index + 1, 1 << 63)] {
            let lines = lines_with(voxels, edge) as u8;
            woken[column - stride] |= lines << 7;
            woken[column] |= lines << 1 | lines | lines >> 1;
            woken[column + stride] |= lines >> 7;
        }
    }
    altered
}

fn wake(awake: &mut [u8], woken: &[u8]) {
    for (awake, woken) in awake.iter_mut().zip(woken) {
        *awake |= woken;
    }
}
