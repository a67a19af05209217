//! The rules for volumes, voxel by voxel and clique by clique. Nothing here uses the engine.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use crate::Volume;

/// A volume as slices of rows.
#[derive(Clone, PartialEq)]
pub struct Solid(pub Vec<Vec<Vec<bool>>>);

/// A voxel's x, y and z, or a step between voxels.
type Place = [i32; 3];

fn moved(place: Place, step: Place) -> Place {
    [0, 1, 2].map(|axis| place[axis] + step[axis])
}

fn along(axis: usize, by: i32) -> Place {
    [0, 1, 2].map(|other| if other == axis { by } else { 0 })
}

/// The step to cell `i` of a 3x3x3 neighbourhood, whose cells are in reading order.
fn step_to(i: usize) -> Place {
    [i % 3, i / 3 % 3, i / 9].map(|at| at as i32 - 1)
}

/// The cells that differ from `centre` along 1 to `axes` axes, each by one, as a set of bits.
fn cells_round(centre: usize, axes: i32) -> u32 {
    let apart = |i| [0, 1, 2].map(|axis| (step_to(i)[axis] - step_to(centre)[axis]).abs());
    let touches = |&i: &usize| {
        apart(i).iter().all(|&by| by <= 1) && (1..=axes).contains(&apart(i).iter().sum())
    };
    (0..27).filter(touches).map(|i| 1 << i).sum()
}

const CENTRE: usize = 13;

/// For each cell, the cells that touch it by a face, by a face or an edge, and in any way.
static TOUCHING: LazyLock<[[u32; 27]; 3]> =
    LazyLock::new(|| [1, 2, 3].map(|axes| std::array::from_fn(|i| cells_round(i, axes))));

/// Counts by a flood fill the groups of `cells` that hold one of `seeds`.
fn groups(mut cells: u32, seeds: u32, touching: &[u32; 27]) -> usize {
    let mut count = 0;
    while cells & seeds != 0 {
        count += 1;
        let mut front = 1_u32 << (cells & seeds).trailing_zeros();
        while front != 0 {
            let cell = front.trailing_zeros() as usize;
            cells &= !(1 << cell);
            front = (front | touching[cell]) & cells;
        }
    }
    count
}

pub fn object_groups(neighbours: u32) -> usize {
    groups(neighbours, u32::MAX, &TOUCHING[2])
}

/// Bertrand and Malandain's test: one 26-connected group of object neighbours, and one 6-connected
/// group of background among the 18 nearest that reaches a face.
pub fn is_simple(neighbours: u32) -> bool {
    let background = !neighbours & TOUCHING[1][CENTRE];
    object_groups(neighbours) == 1 && groups(background, TOUCHING[0][CENTRE], &TOUCHING[0]) == 1
}

impl Solid {
    fn get(&self, [x, y, z]: Place) -> bool {
        let row = self.0.get(z as usize).and_then(|slice| slice.get(y as usize));
        row.and_then(|row| row.get(x as usize)) == Some(&true)
    }

    fn delete(&mut self, [x, y, z]: Place) {
        self.0[z as usize][y as usize][x as usize] = false;
    }

    fn neighbours(&self, place: Place) -> u32 {
        let is_object = |&i: &usize| i != CENTRE && self.get(moved(place, step_to(i)));
        (0..27).filter(is_object).map(|i| 1 << i).sum()
    }

    /// Those of the voxels that are simple, no line's end, and have background at one of `sides`.
    fn candidates(&self, voxels: &[[usize; 3]], sides: &[Place]) -> Vec<Place> {
        let is_candidate = |&place: &Place| {
            self.get(place)
                && sides.iter().any(|&side| !self.get(moved(place, side)))
                && self.neighbours(place).count_ones() != 1
                && is_simple(self.neighbours(place))
        };
        voxels.iter().map(|voxel| voxel.map(|at| at as i32)).filter(is_candidate).collect()
    }

    /// Repeats `iteration` until it changes nothing, and returns how often it did change something.
    fn iterate(&mut self, iteration: impl Fn(&mut Self)) -> usize {
        let mut iterations = 0;
        loop {
            let before = self.clone();
            iteration(self);
            if *self == before {
                return iterations;
            }
            iterations += 1;
        }
    }

    /// Only `voxels`, which are in reading order, may be deleted.
    pub fn lee(&mut self, voxels: &[[usize; 3]]) -> usize {
        let sides = [(1, -1), (1, 1), (0, 1), (0, -1), (2, 1), (2, -1)];
        let steps = if self.0.len() == 1 { 4 } else { 6 };
        self.iterate(|solid| {
            for &(axis, by) in &sides[..steps] {
                for place in solid.candidates(voxels, &[along(axis, by)]) {
                    if object_groups(solid.neighbours(place)) <= 1 {
                        solid.delete(place);
                    }
                }
            }
        })
    }

    pub fn critical_cliques(&mut self, voxels: &[[usize; 3]]) -> usize {
        let steps = [1, 0, 2].map(|axis| vec![along(axis, -1), along(axis, 1)]);
        self.by_cliques(voxels, &steps)
    }

    /// The sides of a voxel are whole numbers here, so that nothing is rounded.
    pub fn six_sided(&mut self, voxels: &[[usize; 3]], sides: [u64; 3]) -> usize {
        /// Each number of turns divides this, so every time is a whole number of such parts.
        const PARTS: u64 = 720_720;
        let longest = sides.into_iter().max().unwrap();
        let mut turns = BTreeSet::new();
        for (rank, axis) in [1, 0, 2].into_iter().enumerate() {
            let count = ((2 * longest + sides[axis]) / (2 * sides[axis])).min(16);
            turns.extend((0..count).map(|turn| ((2 * turn + 1) * PARTS / count, rank, axis)));
        }
        let steps =
            turns.into_iter().flat_map(|(.., axis)| [-1, 1].map(|by| vec![along(axis, by)]));
        self.by_cliques(voxels, &Vec::from_iter(steps))
    }

    /// Each step is given as the sides from which it peels.
    fn by_cliques(&mut self, voxels: &[[usize; 3]], steps: &[Vec<Place>]) -> usize {
        self.iterate(|solid| {
            for step in steps {
                let mut marks = BTreeSet::from_iter(solid.candidates(voxels, step));
                for sides in 1..=3 {
                    let spared = solid.spared(&marks, sides);
                    marks.retain(|place| !spared.contains(place));
                }
                for place in marks {
                    solid.delete(place);
                }
            }
        })
    }

    /// The first voxel of each critical clique that is wholly marked, and whose block is two voxels
    /// long along this many axes.
    fn spared(&self, marks: &BTreeSet<Place>, sides: u32) -> BTreeSet<Place> {
        let mut spared = BTreeSet::new();
        for axes in (1_u32..8).filter(|axes| axes.count_ones() == sides) {
            // The cells of the block, in reading order.
            let cell = |bits: u32| [0, 1, 2].map(|axis| (bits >> axis & 1) as i32);
            let block = Vec::from_iter((0..8).filter(|bits| bits & !axes == 0).map(cell));
            for (&mark, cell) in marks.iter().flat_map(|mark| block.iter().map(move |c| (mark, c)))
            {
                let corner = moved(mark, cell.map(|at| -at));
                let cells = Vec::from_iter(block.iter().map(|&cell| moved(corner, cell)));
                let mut clique = cells.iter().filter(|&&place| self.get(place));
                if clique.clone().all(|place| marks.contains(place))
                    && self.is_critical(&cells, axes)
                {
                    spared.extend(clique.next());
                }
            }
        }
        spared
    }

    /// `axes` has a bit for each axis along which the block of `cells` is two voxels long.
    fn is_critical(&self, cells: &[Place], axes: u32) -> bool {
        let any_at = |step: Place| cells.iter().any(|&cell| self.get(moved(cell, step)));
        let across = Vec::from_iter((0..3).filter(|axis| axes >> axis & 1 == 0));
        let holds = |i: usize| self.get(cells[i]);
        match across[..] {
            [a, b] => {
                let ring = [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)];
                let ring = ring.map(|(i, j)| any_at(moved(along(a, i), along(b, j))));
                let starts_a_group = |&i: &usize| !ring[i] && (ring[i + 1] || ring[(i + 2) % 8]);
                holds(0) && holds(1) && (0..8).step_by(2).filter(starts_a_group).count() != 1
            }
            [edge] => {
                (holds(0) && holds(3) || holds(1) && holds(2))
                    && any_at(along(edge, -1)) == any_at(along(edge, 1))
            }
            _ => (0..3).all(|axis| {
                [0, 1].iter().all(|&half| (0..8).any(|i| i >> axis & 1 == half && holds(i)))
            }),
        }
    }
}

impl From<&Volume> for Solid {
    fn from(volume: &Volume) -> Self {
        let [width, height, depth] = volume.size();
        let row = |y, z| (0..width).map(|x| volume.get([x, y, z])).collect();
        Self((0..depth).map(|z| (0..height).map(|y| row(y, z)).collect()).collect())
    }
}
