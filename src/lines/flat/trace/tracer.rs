//! Turns linked pixels into nodes and branches.

use super::cluster::{Cluster, ClusterFinder, Role};
use super::pixels::{Direction, Id, PerPixel, Pixels, Ring, directions, opposite};
use super::{Branch, End, HUB_DEGREE, NO_NODE, Node, Trace};
use crate::Error;
use crate::lines::shared::numbering::component_keys;
use crate::support::memory;

/// Measured: the memory for each pixel, and for each that is no plain part of a line. It includes
/// what pruning then needs.
const BYTES_FOR_A_PIXEL: usize = 40;
const BYTES_AT_A_NODE: usize = 360;

struct Tracer<'a> {
    pixels: &'a Pixels,
    finder: ClusterFinder<'a>,
    /// For each pixel, the directions in which a branch has yet to be followed.
    open_links: PerPixel<u8>,
    nodes: Vec<Node>,
    node_of: PerPixel<u32>,
    branches: Vec<Branch>,
    paths: Vec<Id>,
}

pub fn trace(pixels: Pixels) -> Result<Trace, Error> {
    let is_plain = |ring: &&Ring| ring.links().count_ones() == 2 && ring.blocks() == 0;
    let at_nodes = pixels.len() - pixels.rings.0.iter().filter(is_plain).count();
    memory::ensure_room(pixels.len() * BYTES_FOR_A_PIXEL + at_nodes * BYTES_AT_A_NODE, 1)?;
    let mut tracer = Tracer {
        pixels: &pixels,
        finder: ClusterFinder::new(&pixels),
        open_links: PerPixel(pixels.rings.0.iter().map(|ring| ring.links()).collect()),
        nodes: Vec::new(),
        node_of: PerPixel::new(&pixels, NO_NODE),
        branches: Vec::new(),
        paths: Vec::with_capacity(pixels.len() + pixels.len() / 4),
    };
    let mut cluster = Cluster::default();
    let mut starts = Vec::new();
    for id in pixels.ids() {
        match tracer.finder.role(id) {
            Role::Line => continue,
            Role::Tip => tracer.add_pixel_node(id),
            Role::Member => {
                tracer.finder.take(id, &mut cluster);
                tracer.resolve(&cluster);
            }
            Role::Taken => {}
        }
        if tracer.node_of[id] != NO_NODE {
            starts.push(id);
        }
    }
    tracer.branches.reserve(tracer.nodes.iter().map(|node| node.degree).sum::<usize>() / 2);
    for id in starts {
        tracer.follow_all(id);
    }
    // Links that no node has led to belong to a cycle.
    for id in pixels.ids() {
        if tracer.open_links[id] != 0 {
            tracer.add_pixel_node(id);
            tracer.follow_all(id);
        }
    }
    let Tracer { nodes, node_of, mut branches, paths, .. } = tracer;
    put_in_order(&mut branches, &paths, nodes.len());
    Ok(Trace { pixels, nodes, node_of, branches, paths })
}

impl Tracer<'_> {
    /// Decides what a cluster becomes. It is a junction only if three or more branch ends meet in
    /// it. Otherwise it is a thick place in a line, and one path through it is kept.
    fn resolve(&mut self, cluster: &Cluster) {
        for &id in &cluster.members {
            self.open_links[id] = 0;
        }
        for exit in &cluster.exits {
            self.open_links[exit.from] |= 1 << exit.direction;
        }
        match (&cluster.exits[..], &cluster.holes[..]) {
            // A lone 2x2 block becomes a dot.
            ([], []) if cluster.members.len() == 4 => self.add_pixel_node(cluster.members[0]),
            ([], []) => {
                let tip = self.finder.root_at(cluster, cluster.members[0]);
                self.run_to_far_tip(cluster, tip);
                self.add_pixel_node(tip);
            }
            ([entry], []) => self.run_to_far_tip(cluster, entry.from),
            ([entry, exit], []) => {
                self.finder.root_at(cluster, entry.from);
                self.open_way_to_root(exit.from);
            }
            ([], [hole]) => self.add_junction(cluster, hole[0]),
            _ => self.add_junction(cluster, self.finder.middle(cluster)),
        }
    }

    /// Opens a path from `from` to the farthest member of the cluster, and puts a node there.
    fn run_to_far_tip(&mut self, cluster: &Cluster, from: Id) {
        let tip = self.finder.root_at(cluster, from);
        self.open_way_to_root(tip);
        self.add_pixel_node(tip);
    }

    fn open_way_to_root(&mut self, mut from: Id) {
        for (direction, to) in self.finder.steps_to_root(from) {
            self.open_links[from] |= 1 << direction;
            self.open_links[to] |= 1 << opposite(direction);
            from = to;
        }
    }

    /// Adds a node of one pixel. A dot also gets a branch of that one pixel.
    fn add_pixel_node(&mut self, pixel: Id) {
        self.node_of[pixel] = self.nodes.len() as u32;
        self.nodes.push(Node { pixel, degree: self.open_links[pixel].count_ones() as usize });
        if self.open_links[pixel] == 0 {
            self.paths.push(pixel);
            self.add_branch(self.paths.len() - 1);
        }
    }

    /// Adds a junction whose branches meet in `pixel`. Each hole within the cluster becomes a
    /// branch from the junction to itself.
    fn add_junction(&mut self, cluster: &Cluster, pixel: Id) {
        for &id in &cluster.members {
            self.node_of[id] = self.nodes.len() as u32;
        }
        self.nodes.push(Node { pixel, degree: cluster.exits.len() + 2 * cluster.holes.len() });
        if cluster.members.len() > 1 {
            self.finder.root_at(cluster, pixel);
        }
        for hole in &cluster.holes {
            let nearest = (0..hole.len())
                .min_by_key(|&i| self.finder.steps_to_root(hole[i]).take(HUB_DEGREE + 1).count());
            let start = nearest.unwrap_or(0);
            self.paths.extend(hole[start..].iter().chain(&hole[..=start]));
            self.add_branch(self.paths.len() - hole.len() - 1);
        }
    }

    fn follow_all(&mut self, id: Id) {
        while let Some(direction) = directions(self.open_links[id]).next() {
            let start = self.paths.len();
            self.follow(id, direction);
            self.add_branch(start);
        }
    }

    /// Walks to the next node, closes the links that it used, and adds the walk to the paths.
    fn follow(&mut self, mut id: Id, mut direction: Direction) {
        let first = id;
        self.paths.push(id);
        self.open_links[id] &= !(1 << direction);
        loop {
            id = self.pixels.step(id, direction);
            self.paths.push(id);
            let onward = self.open_links[id] & !(1 << opposite(direction));
            // The role is tested first, since that list is smaller and more likely to be in the
            // cache.
            if id == first || (self.finder.role(id) != Role::Line && self.node_of[id] != NO_NODE) {
                self.open_links[id] = onward;
                return;
            }
            self.open_links[id] = onward & onward.wrapping_sub(1);
            direction = onward.trailing_zeros();
        }
    }

    /// Makes a branch of the walk at the end of the paths, and extends it at both ends to the
    /// pixels that stand for its nodes.
    fn add_branch(&mut self, start: usize) {
        let walk = &self.paths[start..];
        let last = walk.len() - 1;
        let end =
            |inside: Id, outside: Id| End { node: self.node_of[inside] as usize, inside, outside };
        let mut ends =
            [end(walk[0], walk[last.min(1)]), end(walk[last], walk[last.saturating_sub(1)])];
        let before = self.extend_to_node(ends[0]);
        if before > 0 {
            self.paths[start..].rotate_right(before);
            self.paths[start..start + before].reverse();
        }
        self.extend_to_node(ends[1]);

        // A free end comes first; otherwise reading order decides.
        let path = &mut self.paths[start..];
        let backwards = match ends.map(|end| self.nodes[end.node].degree == 1) {
            [true, false] => false,
            [false, true] => true,
            _ => path.iter().rev().lt(&*path),
        };
        if backwards {
            path.reverse();
            ends.reverse();
        }
        self.branches.push(Branch { component: 0, path: start..self.paths.len(), ends });
    }

    /// Adds to the paths the pixels from a branch's end to the pixel of its node, and returns how
    /// many there are.
    fn extend_to_node(&mut self, end: End) -> usize {
        let node = &self.nodes[end.node];
        let steps = || self.finder.steps_to_root(end.inside);
        let before = self.paths.len();
        if end.inside != node.pixel
            && (node.degree <= HUB_DEGREE || steps().nth(HUB_DEGREE).is_none())
        {
            self.paths.extend(steps().map(|(_, id)| id));
        }
        self.paths.len() - before
    }
}

/// Numbers the components by their first pixels, and sorts the branches.
fn put_in_order(branches: &mut [Branch], paths: &[Id], nodes: usize) {
    let with_first_pixel = |branch: &Branch| {
        let first = paths[branch.path.clone()].iter().copied().fold(Id::MAX, Id::min);
        (branch.ends.map(|end| end.node), first)
    };
    let first_pixels =
        component_keys(&branches.iter().map(with_first_pixel).collect::<Vec<_>>(), nodes);
    for (branch, first) in branches.iter_mut().zip(first_pixels) {
        branch.component = first as usize;
    }
    // The sort is stable, and the order of tracing settles what the key leaves open.
    branches.sort_by_cached_key(|Branch { component, path, .. }| {
        let [first, from, to] = [*component as Id, paths[path.start], paths[path.end - 1]];
        (u64::from(first) << 32 | u64::from(from), to)
    });
    for (number, component) in (0..).zip(branches.chunk_by_mut(|a, b| a.component == b.component)) {
        for branch in component {
            branch.component = number;
        }
    }
}
