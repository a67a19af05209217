//! Clusters: connected groups of pixels where a skeleton forks or is more than one pixel thick.

use std::mem::take;
use std::sync::LazyLock;

use super::pixels::{Direction, Id, PerPixel, Pixels, Ring, SIDES, directions, opposite};
use crate::geometry::Point;

/// The value of `towards_root` at the root itself.
const ARRIVED: u8 = 8;
/// The value of `towards_root` at a member that the search has not reached yet.
const UNREACHED: u8 = 9;

/// Finds one cluster after another, and the shortest paths through them.
pub struct ClusterFinder<'a> {
    pixels: &'a Pixels,
    roles: PerPixel<Role>,
    /// For the pixels of each cluster, the direction towards its root.
    towards_root: PerPixel<u8>,
    queue: Vec<Id>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The pixel has two links, and is in no cluster.
    Line,
    /// The pixel has fewer than two links.
    Tip,
    /// The pixel is in a cluster that has not been collected yet.
    Member,
    /// The pixel is in a cluster that has been collected.
    Taken,
}

#[derive(Default)]
pub struct Cluster {
    pub members: Vec<Id>,
    /// The links that leave the cluster.
    pub exits: Vec<Exit>,
    /// For each hole that the cluster encloses by itself, the pixels on the way round that hole.
    pub holes: Vec<Vec<Id>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exit {
    pub from: Id,
    pub direction: Direction,
}

/// The role of a pixel for each ring of neighbours, before the pixels beyond are looked at.
static ROLES: LazyLock<[Role; 256]> = LazyLock::new(|| {
    std::array::from_fn(|bits| {
        let ring = Ring(bits as u8);
        match ring.links().count_ones() {
            _ if ring.is_fork_or_block() => Role::Member,
            2 => Role::Line,
            _ => Role::Tip,
        }
    })
});

impl<'a> ClusterFinder<'a> {
    pub fn new(pixels: &'a Pixels) -> Self {
        let by_ring = &*ROLES;
        let role_of = |id: Id| by_ring[usize::from(pixels.rings[id].0)];
        // Two members that touch at a corner are in one cluster, and so is the pixel between them.
        let is_between = |id: Id| {
            let sides = pixels.rings[id].0 & SIDES;
            sides & sides.rotate_left(2) != 0
                && pixels.linked(id).all(|(_, next)| role_of(next) == Role::Member)
        };
        let roles = pixels.ids().map(|id| if is_between(id) { Role::Member } else { role_of(id) });
        Self {
            pixels,
            roles: PerPixel(roles.collect()),
            towards_root: PerPixel::new(pixels, ARRIVED),
            queue: Vec::new(),
        }
    }

    #[inline]
    pub fn role(&self, id: Id) -> Role {
        self.roles[id]
    }

    /// Collects into `cluster` the cluster of `first`, which must be a member that is not yet
    /// taken.
    pub fn take(&mut self, first: Id, cluster: &mut Cluster) {
        let Cluster { members, exits, holes } = cluster;
        members.clear();
        exits.clear();
        holes.clear();
        let mut link_ends = 0;
        let mut block_corners = 0;
        self.roles[first] = Role::Taken;
        self.queue.clear();
        self.queue.push(first);
        while let Some(id) = self.queue.pop() {
            members.push(id);
            block_corners += self.pixels.rings[id].blocks().count_ones() as usize;
            for (direction, neighbour) in self.pixels.linked(id) {
                match self.roles[neighbour] {
                    Role::Line | Role::Tip => exits.push(Exit { from: id, direction }),
                    Role::Taken => link_ends += 1,
                    Role::Member => {
                        link_ends += 1;
                        self.roles[neighbour] = Role::Taken;
                        self.queue.push(neighbour);
                    }
                }
            }
        }
        // In reading order, the passes over a huge cluster stay in the cache.
        members.sort_unstable();
        exits.sort_unstable();
        // By Euler's formula, this finds loops that are not 2x2 blocks. Those go round holes.
        if link_ends / 2 + 1 > members.len() + block_corners / 4 {
            *holes = self.holes(members);
        }
    }

    /// The links of a member that stay within its cluster.
    fn inner_links(&self, id: Id) -> impl Iterator<Item = (Direction, Id)> {
        self.pixels.linked(id).filter(|&(_, next)| self.roles[next] == Role::Taken)
    }

    /// Walks every link in both directions, always turning right, and keeps the closed walks that
    /// enclose a hole.
    fn holes(&mut self, members: &[Id]) -> Vec<Vec<Id>> {
        // `towards_root` is not yet in use for this cluster, so it can hold the links still to
        // walk.
        let mut unwalked = PerPixel(take(&mut self.towards_root.0));
        let mut holes = Vec::new();
        for &id in members {
            unwalked[id] =
                self.inner_links(id).fold(0, |bits, (direction, _)| bits | 1 << direction);
        }
        for &start in members {
            while let Some(mut direction) = directions(unwalked[start]).next() {
                let mut id = start;
                let mut round = Vec::new();
                let mut twice_area = 0_i128;
                while unwalked[id] >> direction & 1 == 1 {
                    unwalked[id] &= !(1 << direction);
                    round.push(id);
                    let next = self.pixels.step(id, direction);
                    let (from, to) = (self.pixels[id], self.pixels[next]);
                    twice_area += i128::from(from.x) * i128::from(to.y);
                    twice_area -= i128::from(to.x) * i128::from(from.y);
                    let back = opposite(direction);
                    let inside = self.inner_links(next);
                    let rightmost = inside.max_by_key(|(direction, _)| (direction + 8 - back) % 8);
                    id = next;
                    direction = rightmost.map_or(back, |(direction, _)| direction);
                }
                // The way round the outside has a negative area, and a block's area is 1.
                if twice_area > 2 {
                    holes.push(round);
                }
            }
        }
        self.towards_root = unwalked;
        holes
    }

    /// Points every member towards `root` by the fewest steps, and returns the farthest member.
    pub fn root_at(&mut self, cluster: &Cluster, root: Id) -> Id {
        for &id in &cluster.members {
            self.towards_root[id] = UNREACHED;
        }
        self.towards_root[root] = ARRIVED;
        let queue = &mut self.queue;
        let mut next = 0;
        queue.clear();
        queue.push(root);
        while let Some(&id) = queue.get(next) {
            next += 1;
            let ring = self.pixels.rings[id].0;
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

    /// Each step from a pixel to its cluster's root: the direction, and the pixel reached.
    pub fn steps_to_root(&self, mut id: Id) -> impl Iterator<Item = (Direction, Id)> {
        std::iter::from_fn(move || {
            let direction = Some(self.towards_root[id]).filter(|&way| way != ARRIVED)?.into();
            id = self.pixels.step(id, direction);
            Some((direction, id))
        })
    }

    /// The member nearest to the cluster's centre of mass.
    pub fn middle(&self, cluster: &Cluster) -> Id {
        if let [only] = cluster.members[..] {
            return only;
        }
        let points = cluster.members.iter().map(|&id| self.pixels[id].point());
        let centre = points.sum::<Point>() / cluster.members.len() as f64;
        let offset = |id: Id| self.pixels[id].point().distance(centre);
        let nearest = cluster.members.iter().min_by(|&&a, &&b| offset(a).total_cmp(&offset(b)));
        nearest.copied().unwrap_or_default()
    }
}
