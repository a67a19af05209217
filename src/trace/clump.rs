//! Clumps: the places where a skeleton is more than a plain line.

use super::pixels::{Direction, Id, PerPixel, Pixels, SIDES, directions, opposite};
use crate::geometry::Point;

/// The direction back to the root, at the root itself.
const ARRIVED: u8 = 8;
const UNREACHED: u8 = 9;

/// Finds one clump after another, and ways through them.
pub struct Clumps<'a> {
    pixels: &'a Pixels,
    is_member: PerPixel<bool>,
    taken: PerPixel<bool>,
    /// For the pixels of each clump, the direction towards its root.
    towards_root: PerPixel<u8>,
    unwalked: PerPixel<u8>,
}

pub struct Clump {
    pub members: Vec<Id>,
    /// The links that leave it.
    pub exits: Vec<Exit>,
    /// For each hole that it encloses by itself, the pixels on the way round.
    pub holes: Vec<Vec<Id>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exit {
    pub from: Id,
    pub direction: Direction,
}

impl<'a> Clumps<'a> {
    pub fn new(pixels: &'a Pixels) -> Self {
        let crowded = |id: Id| pixels[id].links.count_ones() > 2 || pixels[id].blocks() != 0;
        // Two crowded pixels that touch at a corner are one clump, with the pixel between them.
        let between = |id: Id| {
            let sides = pixels[id].links & SIDES;
            sides & sides.rotate_left(2) != 0 && pixels.linked(id).all(|(_, next)| crowded(next))
        };
        Self {
            pixels,
            is_member: PerPixel(pixels.ids().map(|id| crowded(id) || between(id)).collect()),
            taken: PerPixel::new(pixels, false),
            towards_root: PerPixel::new(pixels, ARRIVED),
            unwalked: PerPixel::new(pixels, 0),
        }
    }

    pub fn contains(&self, id: Id) -> bool {
        self.is_member[id]
    }

    /// The clump of a pixel, unless it has none or that clump was taken before.
    pub fn take(&mut self, first: Id) -> Option<Clump> {
        if !self.is_member[first] || std::mem::replace(&mut self.taken[first], true) {
            return None;
        }
        let (mut members, mut exits) = (Vec::new(), Vec::new());
        let (mut link_ends, mut block_corners) = (0, 0);
        let mut unvisited = vec![first];
        while let Some(id) = unvisited.pop() {
            members.push(id);
            block_corners += self.pixels[id].blocks().count_ones() as usize;
            for (direction, neighbour) in self.pixels.linked(id) {
                if !self.is_member[neighbour] {
                    exits.push(Exit { from: id, direction });
                    continue;
                }
                link_ends += 1;
                self.unwalked[id] |= 1 << direction;
                if !std::mem::replace(&mut self.taken[neighbour], true) {
                    unvisited.push(neighbour);
                }
            }
        }
        // In reading order, the passes over a huge clump stay in the cache.
        members.sort_unstable();
        exits.sort_unstable();
        // Euler's formula: the loops that are not blocks go round holes.
        let has_holes = link_ends / 2 + 1 > members.len() + block_corners / 4;
        let holes = if has_holes { self.holes(&members) } else { Vec::new() };
        Some(Clump { members, exits, holes })
    }

    /// Walks every link both ways, always turning right, and keeps the rounds that enclose a hole.
    fn holes(&mut self, members: &[Id]) -> Vec<Vec<Id>> {
        let mut holes = Vec::new();
        for &start in members {
            while let Some(mut direction) = directions(self.unwalked[start]).next() {
                let (mut id, mut round, mut twice_area) = (start, Vec::new(), 0_i128);
                while self.unwalked[id] >> direction & 1 == 1 {
                    self.unwalked[id] &= !(1 << direction);
                    round.push(id);
                    let next = self.pixels.step(id, direction);
                    let (from, to) = (self.pixels[id], self.pixels[next]);
                    twice_area += i128::from(from.x) * i128::from(to.y);
                    twice_area -= i128::from(to.x) * i128::from(from.y);
                    let back = opposite(direction);
                    let inside = self.pixels.linked(next).filter(|&(_, id)| self.is_member[id]);
                    let rightmost = inside.max_by_key(|(direction, _)| (direction + 8 - back) % 8);
                    (id, direction) = (next, rightmost.map_or(back, |(direction, _)| direction));
                }
                // The way round the outside has a negative area, and a block's area is 1.
                if twice_area > 2 {
                    holes.push(round);
                }
            }
        }
        holes
    }

    /// Points every member towards `root` by the fewest steps, and returns the farthest member.
    pub fn root_at(&mut self, clump: &Clump, root: Id) -> Id {
        clump.members.iter().for_each(|&id| self.towards_root[id] = UNREACHED);
        self.towards_root[root] = ARRIVED;
        let (mut queue, mut next) = (vec![root], 0);
        while let Some(&id) = queue.get(next) {
            next += 1;
            let ring = self.pixels[id].ring;
            for direction in directions(ring & SIDES).chain(directions(ring & !SIDES)) {
                let neighbour = self.pixels.step(id, direction);
                if self.towards_root[neighbour] == UNREACHED {
                    self.towards_root[neighbour] = opposite(direction) as u8;
                    queue.push(neighbour);
                }
            }
        }
        queue[next - 1]
    }

    /// Each step from a pixel to its clump's root: the direction, and the pixel reached.
    pub fn steps_to_root(&self, mut id: Id) -> impl Iterator<Item = (Direction, Id)> {
        std::iter::from_fn(move || {
            let direction = Some(self.towards_root[id]).filter(|&way| way != ARRIVED)?.into();
            id = self.pixels.step(id, direction);
            Some((direction, id))
        })
    }

    /// The member nearest to the clump's centre of mass.
    pub fn middle(&self, clump: &Clump) -> Id {
        let points = clump.members.iter().map(|&id| self.pixels[id].point());
        let centre = points.sum::<Point>() / clump.members.len() as f64;
        let offset = |id: Id| self.pixels[id].point().distance(centre);
        let nearest = clump.members.iter().min_by(|&&a, &&b| offset(a).total_cmp(&offset(b)));
        nearest.copied().unwrap_or_default()
    }
}
