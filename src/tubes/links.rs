//! Links the voxels of a skeleton so that the graph has exactly one cycle for each tunnel.
//!
//! Three voxels that touch one another enclose nothing. So each such triangle says that one cycle
//! is false. Gaussian elimination over these cycles drops one link for each that is independent,
//! and prefers to drop long links.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::ops::Range;

use crate::network::adjacency::Adjacency;
use crate::{Cancel, Error, Volume};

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
        let touching = Touching::of(&voxels);
        let mut neighbours = vec![0_u8; voxels.len()];
        for &voxel in touching.pairs.as_flattened() {
            neighbours[voxel as usize] += 1;
        }
        let graph = Adjacency::new(touching.without_false_cycles(&voxels, cancel)?, voxels.len());
        let is_used = without_surfaces(&graph, &neighbours);
        let mut edges = graph.edges;
        edges.retain(|edge| edge.iter().all(|&voxel| is_used[voxel as usize]));
        Ok(Self { graph: Adjacency::new(edges, voxels.len()), voxels, is_used })
    }

    /// Links every two voxels that touch, and so keeps the false cycles.
    pub fn all(skeleton: &Volume) -> Result<Self, Error> {
        let voxels = voxels_of(skeleton)?;
        let graph = Adjacency::new(Touching::of(&voxels).pairs, voxels.len());
        Ok(Self { is_used: vec![true; voxels.len()], voxels, graph })
    }

    pub fn voxel(&self, index: usize) -> [usize; 3] {
        self.voxels[index].map(|at| at as usize)
    }
}

fn voxels_of(skeleton: &Volume) -> Result<Vec<[u32; 3]>, Error> {
    let count = skeleton.count();
    // Each voxel can have 13 links to later ones, and each link has two ends.
    u32::try_from(26 * count).map_err(|_| Error::TooLarge)?;
    let mut voxels = Vec::new();
    voxels.try_reserve_exact(count as usize)?;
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
    fn of(voxels: &[[u32; 3]]) -> Self {
        /// The steps in y and z to the rows that come later in reading order.
        const LATER_ROWS: [[i64; 2]; 4] = [[1, 0], [-1, 1], [0, 1], [1, 1]];
        // Each coordinate gets a field of its own, so that keys sort in reading order.
        let key =
            |[x, y, z]: [i64; 3]| i128::from(z) << 80 | i128::from(y + 1) << 40 | i128::from(x + 1);
        let key_of =
            |index: usize| voxels.get(index).map_or(i128::MAX, |voxel| key(voxel.map(i64::from)));
        let mut touching = Self { pairs: Vec::with_capacity(voxels.len()), starts: Vec::new() };
        // The neighbours in each of those rows come in reading order too.
        let mut cursors = [0; 4];
        for (index, voxel) in voxels.iter().enumerate() {
            touching.starts.push(touching.pairs.len() as u32);
            let [x, y, z] = voxel.map(i64::from);
            if key_of(index + 1) == key([x + 1, y, z]) {
                touching.pairs.push([index as u32, index as u32 + 1]);
            }
            for (cursor, [dy, dz]) in cursors.iter_mut().zip(LATER_ROWS) {
                let first = key([x - 1, y + dy, z + dz]);
                while key_of(*cursor) < first {
                    *cursor += 1;
                }
                let near = (*cursor..).take_while(|&other| key_of(other) <= first + 2);
                touching.pairs.extend(near.map(|other| [index as u32, other as u32]));
            }
        }
        touching.starts.push(touching.pairs.len() as u32);
        touching
    }

    fn of_voxel(&self, voxel: usize) -> Range<usize> {
        self.starts[voxel] as usize..self.starts[voxel + 1] as usize
    }

    fn without_false_cycles(
        self,
        voxels: &[[u32; 3]],
        cancel: &Cancel,
    ) -> Result<Vec<[u32; 2]>, Error> {
        // A link's rank has its squared length above its index.
        let rank = |pair: usize| {
            let [a, b] = self.pairs[pair].map(|voxel| voxels[voxel as usize]);
            ((0..3).filter(|&axis| a[axis] != b[axis]).count() as u64) << 32 | pair as u64
        };
        let mut basis = Basis { cycle_of: vec![NONE; self.pairs.len()], cycles: Vec::new() };
        for voxel in 0..voxels.len() {
            cancel.check()?;
            let own = self.of_voxel(voxel);
            for (first, second) in own
                .clone()
                .flat_map(|first| (first + 1..own.end).map(move |second| (first, second)))
            {
                let third = [self.pairs[first][1], self.pairs[second][1]];
                if let Some(third) =
                    self.of_voxel(third[0] as usize).find(|&pair| self.pairs[pair] == third)
                {
                    basis.add([first, second, third].map(rank).into());
                }
            }
        }
        let kept = self.pairs.into_iter().zip(basis.cycle_of).filter(|&(_, cycle)| cycle == NONE);
        Ok(kept.map(|(pair, _)| pair).collect())
    }
}

const NONE: u32 = u32::MAX;

/// Independent false cycles. Each is a sorted list of the ranks of its links, and no two end in
/// the same link.
struct Basis {
    /// For each link, the cycle that ends in it.
    cycle_of: Vec<u32>,
    cycles: Vec<Vec<u64>>,
}

impl Basis {
    fn add(&mut self, mut cycle: Vec<u64>) {
        cycle.sort_unstable();
        while let Some(&last) = cycle.last() {
            let known = &mut self.cycle_of[last as u32 as usize];
            if *known == NONE {
                *known = self.cycles.len() as u32;
                self.cycles.push(cycle);
                return;
            }
            cycle = in_only_one(&cycle, &self.cycles[*known as usize]);
        }
    }
}

/// The symmetric difference of two sorted lists.
fn in_only_one(mut a: &[u64], mut b: &[u64]) -> Vec<u64> {
    let mut result = Vec::with_capacity(a.len() + b.len());
    while let (Some(first), Some(second)) = (a.first(), b.first()) {
        match first.cmp(second) {
            Ordering::Less => result.extend(a.split_off_first()),
            Ordering::Greater => result.extend(b.split_off_first()),
            Ordering::Equal => (a, b) = (&a[1..], &b[1..]),
        }
    }
    result.extend(a.iter().chain(b));
    result
}

/// The links in the surface round a cavity form a tree, whose leaves are no ends of lines. This
/// strips such leaves, and leaves only the paths between the lines that meet the surface.
fn without_surfaces(graph: &Adjacency, neighbours: &[u8]) -> Vec<bool> {
    let mut is_used = vec![true; graph.vertices()];
    let mut degrees = Vec::from_iter((0..graph.vertices()).map(|voxel| graph.degree(voxel)));
    let is_false_end = |voxel: usize, degree: usize| degree == 1 && neighbours[voxel] > 2;
    let mut leaves = VecDeque::from_iter(
        (0..graph.vertices()).filter(|&voxel| is_false_end(voxel, degrees[voxel])),
    );
    while let Some(leaf) = leaves.pop_front() {
        let mut others = graph.at(leaf).iter().map(|&end| graph.far(end));
        // The last voxel of a component stays, as a dot.
        let Some(next) = others.find(|&other| is_used[other]) else { continue };
        is_used[leaf] = false;
        degrees[next] -= 1;
        if is_false_end(next, degrees[next]) {
            leaves.push_back(next);
        }
    }
    is_used
}
