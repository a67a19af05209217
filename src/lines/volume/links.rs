//! Links the voxels of a skeleton so that the graph has exactly one cycle for each tunnel.

use std::collections::VecDeque;
use std::ops::Range;

use super::false_cycles::FalseCycles;
use crate::lines::shared::adjacency::Adjacency;
use crate::support::memory;
use crate::{Cancel, Error, Volume};

const MOST_LATER_NEIGHBOURS: usize = 13;

/// Measured: the memory to find the voxels that touch, and then to make and search their graph.
const BYTES_TO_FIND_PAIRS: usize = 20;
const BYTES_FOR_A_PAIR: usize = 24;
const BYTES_FOR_A_VOXEL: usize = 112;

pub struct Links {
    /// The voxels, in reading order.
    pub voxels: Vec<[u32; 3]>,
    pub graph: Adjacency,
    /// Whether each voxel is still in use. Those of a closed surface are not.
    pub is_used: Vec<bool>,
}

impl Links {
    pub fn of(skeleton: &Volume, cancel: &Cancel) -> Result<Self, Error> {
        let voxels = voxels_of(skeleton)?;
        let touching = Touching::of(&voxels, skeleton.size(), cancel)?;
        let mut neighbours = vec![0_u8; voxels.len()];
        for &voxel in touching.pairs.as_flattened() {
            neighbours[voxel as usize] += 1;
        }
        let mut edges = touching.without_false_cycles(&voxels, cancel)?;
        cancel.check()?;
        let is_used = without_surfaces(&edges, &neighbours);
        edges.retain(|edge| edge.iter().all(|&voxel| is_used[voxel as usize]));
        Ok(Self { graph: Adjacency::new(edges, voxels.len()), voxels, is_used })
    }

    /// Links every two voxels that touch, and so keeps the false cycles.
    pub fn all(skeleton: &Volume, cancel: &Cancel) -> Result<Self, Error> {
        let voxels = voxels_of(skeleton)?;
        let graph =
            Adjacency::new(Touching::of(&voxels, skeleton.size(), cancel)?.pairs, voxels.len());
        Ok(Self { is_used: vec![true; voxels.len()], voxels, graph })
    }

    pub fn voxel(&self, index: usize) -> [usize; 3] {
        self.voxels[index].map(|at| at as usize)
    }
}

fn voxels_of(skeleton: &Volume) -> Result<Vec<[u32; 3]>, Error> {
    let count = skeleton.count();
    // Each link has two ends.
    u32::try_from(2 * MOST_LATER_NEIGHBOURS as u64 * count).map_err(|_| Error::TooLarge)?;
    let mut voxels = memory::with_capacity(count as usize)?;
    skeleton.for_each_run(|run, y, z| voxels.extend(run.map(|x| [x as u32, y as u32, z as u32])));
    Ok(voxels)
}

/// Each pair of voxels that touch, with the earlier one first. The pairs are sorted.
struct Touching {
    pairs: Vec<[u32; 2]>,
    /// The index of each voxel's first pair, and then the number of pairs.
    starts: Vec<u32>,
}

impl Touching {
    fn of(
        voxels: &[[u32; 3]],
        [width, height, _]: [usize; 3],
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        memory::ensure_room(voxels.len(), BYTES_TO_FIND_PAIRS)?;
        // A key counts voxels in reading order. A spare column and row keep the edges apart.
        let row = width as u64 + 1;
        let slice = row * (height as u64 + 1);
        let key = |&[x, y, z]: &[u32; 3]| u64::from(z) * slice + u64::from(y) * row + u64::from(x);
        let keys = Vec::from_iter(voxels.iter().map(key).chain([u64::MAX]));
        let to_later_rows = [row, slice - row, slice, slice + row];
        let mut touching = Self {
            pairs: Vec::with_capacity(voxels.len()),
            starts: Vec::with_capacity(keys.len()),
        };
        // The neighbours in each of those rows come in reading order too.
        let mut cursors = [0; 4];
        for (index, &key) in keys[..voxels.len()].iter().enumerate() {
            cancel.check()?;
            memory::reserve(&mut touching.pairs, MOST_LATER_NEIGHBOURS)?;
            touching.starts.push(touching.pairs.len() as u32);
            if keys[index + 1] == key + 1 {
                touching.pairs.push([index as u32, index as u32 + 1]);
            }
            for (cursor, step) in cursors.iter_mut().zip(to_later_rows) {
                while keys[*cursor] < key + step - 1 {
                    *cursor += 1;
                }
                let mut other = *cursor;
                while keys[other] <= key + step + 1 {
                    touching.pairs.push([index as u32, other as u32]);
                    other += 1;
                }
            }
        }
        touching.starts.push(touching.pairs.len() as u32);
        memory::ensure_room(
            touching.pairs.len() * BYTES_FOR_A_PAIR + voxels.len() * BYTES_FOR_A_VOXEL,
            1,
        )?;
        Ok(touching)
    }

    fn of_voxel(&self, voxel: usize) -> Range<usize> {
        self.starts[voxel] as usize..self.starts[voxel + 1] as usize
    }

    fn without_false_cycles(
        self,
        voxels: &[[u32; 3]],
        cancel: &Cancel,
    ) -> Result<Vec<[u32; 2]>, Error> {
        let squared_length = |pair: &[u32; 2]| {
            let (a, b) = (voxels[pair[0] as usize], voxels[pair[1] as usize]);
            (0..3).filter(|&axis| a[axis] != b[axis]).count() as u8
        };
        let lengths = Vec::from_iter(self.pairs.iter().map(squared_length));
        let mut cycles = FalseCycles::new(&self.pairs, &lengths, voxels.len());
        for voxel in 0..voxels.len() {
            cancel.check()?;
            let own = self.of_voxel(voxel);
            for first in own.clone() {
                let onward = self.of_voxel(self.pairs[first][1] as usize);
                for second in first + 1..own.end {
                    let closes = |&pair: &usize| self.pairs[pair][1] == self.pairs[second][1];
                    if let Some(third) = onward.clone().find(closes) {
                        cycles.add([first, second, third])?;
                    }
                }
            }
        }
        let pairs = self.pairs.iter().zip(cycles.kept_links(cancel)?);
        Ok(pairs.filter_map(|(&pair, is_kept)| is_kept.then_some(pair)).collect())
    }
}

/// What is left of a voxel's links. It is small, since the voxels are visited in no useful order.
#[derive(Clone, Copy)]
struct Remains {
    /// The numbers of the linked voxels, XOR-ed together. So for a leaf it is its one neighbour.
    others: u32,
    degree: u8,
    /// Whether it touches more voxels than one in a line does.
    is_crowded: bool,
}

/// The links in the surface round a cavity form a tree, whose leaves are no ends of lines. This
/// strips such leaves, and leaves only the paths between the lines that meet the surface.
fn without_surfaces(edges: &[[u32; 2]], neighbours: &[u8]) -> Vec<bool> {
    let unlinked = |&count: &u8| Remains { others: 0, degree: 0, is_crowded: count > 2 };
    let mut voxels = Vec::from_iter(neighbours.iter().map(unlinked));
    for (voxel, other) in edges.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
        voxels[voxel as usize].others ^= other;
        voxels[voxel as usize].degree += 1;
    }
    let is_false_end = |voxel: Remains| voxel.degree == 1 && voxel.is_crowded;
    let mut leaves =
        VecDeque::from_iter((0..voxels.len()).filter(|&voxel| is_false_end(voxels[voxel])));
    let mut is_used = vec![true; voxels.len()];
    while let Some(leaf) = leaves.pop_front() {
        // The last voxel of a component stays, as a dot.
        if voxels[leaf].degree == 0 {
            continue;
        }
        is_used[leaf] = false;
        let next = voxels[leaf].others as usize;
        voxels[next].others ^= leaf as u32;
        voxels[next].degree -= 1;
        if is_false_end(voxels[next]) {
            leaves.push_back(next);
        }
    }
    is_used
}
