//! Shortest paths by Dijkstra's algorithm, and the two farthest places of a component.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::hint::black_box;

use super::adjacency::{Adjacency, EdgeEnd};

/// Tuned: the number of searches, each of which starts from the farthest node of the one before.
/// Two are exact for a tree. With loops, more can find a longer path, but each costs time.
const SEARCHES: usize = 4;

/// Tuned: the links of this many nodes are fetched before they are needed. With fewer, too few loads
/// overlap. With more, the first have left the cache again.
const FETCHED_AT_A_TIME: usize = 64;

/// Finds the shortest paths from one node. Its buffers are reused from component to component.
pub struct Search {
    costs: Vec<f64>,
    previous: Vec<u32>,
    /// The nodes of the last search.
    reached: Vec<u32>,
    goes_by_layers: bool,
    /// The layers after the one that is being taken. Empty ones are kept, to save allocations.
    layers: VecDeque<Vec<u32>>,
}

impl Search {
    /// Makes a search for nodes whose numbers are below `count`.
    pub fn new(count: usize) -> Self {
        Self {
            costs: vec![f64::INFINITY; count],
            previous: vec![0; count],
            reached: Vec::new(),
            goes_by_layers: false,
            layers: VecDeque::new(),
        }
    }

    /// The same for steps that cost at least 1, and not very much more. It finds the same paths.
    pub fn by_layers(count: usize) -> Self {
        Self { goes_by_layers: true, ..Self::new(count) }
    }

    /// Searches a whole graph from one vertex.
    fn through(graph: &Adjacency, start: usize, length_of: impl Fn(usize) -> f64) -> Self {
        let mut search = Self::new(graph.vertices());
        let step = |&end: &EdgeEnd| (graph.far(end) as u32, length_of(end.edge()));
        search.farthest(start as u32, |vertex| graph.at(vertex as usize).iter().map(step));
        search
    }

    /// The nodes along the longest shortest path that is found in the component of `start`.
    /// `links` gives a node's neighbours, each with the cost of the step to it.
    pub fn longest_path<L: Iterator<Item = (u32, f64)>>(
        &mut self,
        start: u32,
        links: impl Fn(u32) -> L,
    ) -> Vec<u32> {
        let far_end = (0..SEARCHES).fold(start, |from, _| self.farthest(from, &links));
        let step_back =
            |&node: &u32| Some(self.previous[node as usize]).filter(|&before| before != node);
        std::iter::successors(Some(far_end), step_back).collect()
    }

    /// Runs Dijkstra's algorithm from `start`, and returns the farthest node. Of several nodes that
    /// are equally far, it returns the one with the highest number.
    fn farthest<L: Iterator<Item = (u32, f64)>>(
        &mut self,
        start: u32,
        links: impl Fn(u32) -> L,
    ) -> u32 {
        for node in self.reached.drain(..) {
            self.costs[node as usize] = f64::INFINITY;
        }
        self.costs[start as usize] = 0.0;
        self.previous[start as usize] = start;
        if self.goes_by_layers {
            self.spread_by_layers(start, links);
        } else {
            self.spread(start, links);
        }
        self.reached.iter().copied().max_by_key(|&node| self.turn_of(node)).unwrap_or(start)
    }

    /// A node's key in the heap: the nearest comes first, and of equals the lowest number.
    fn turn_of(&self, node: u32) -> (u64, u32) {
        // The bits of a positive number sort as the number does.
        (self.costs[node as usize].to_bits(), node)
    }

    fn spread<L: Iterator<Item = (u32, f64)>>(&mut self, start: u32, links: impl Fn(u32) -> L) {
        let mut queue = BinaryHeap::from([Reverse(self.turn_of(start))]);
        while let Some(Reverse((bits, node))) = queue.pop() {
            let cost = f64::from_bits(bits);
            if cost > self.costs[node as usize] {
                continue;
            }
            self.reached.push(node);
            for (next, step) in links(node) {
                if cost + step < self.costs[next as usize] {
                    self.costs[next as usize] = cost + step;
                    self.previous[next as usize] = node;
                    queue.push(Reverse(self.turn_of(next)));
                }
            }
        }
    }

    /// A layer is the nodes whose costs have the same whole part. None of them can lower another's
    /// cost. So they are taken in the order of their numbers, which spares the cache.
    fn spread_by_layers<L: Iterator<Item = (u32, f64)>>(
        &mut self,
        start: u32,
        links: impl Fn(u32) -> L,
    ) {
        let mut whole_part = 0;
        let mut waiting = 1;
        let mut layer = self.layers.pop_front().unwrap_or_default();
        layer.push(start);
        while waiting > 0 {
            waiting -= layer.len();
            // A node stays behind in a layer when a shorter way to it is found.
            layer.retain(|&node| self.costs[node as usize] as usize == whole_part);
            layer.sort_unstable();
            whole_part += 1;
            for lot in layer.chunks(FETCHED_AT_A_TIME) {
                // Loads that wait for nothing else come from memory side by side.
                for &node in &lot[1..] {
                    black_box(links(node).next().map(|(next, _)| self.costs[next as usize]));
                }
                for &node in lot {
                    for (next, step) in links(node) {
                        let Some(whole) = self.reach(next, node, step) else { continue };
                        let ahead = whole - whole_part;
                        if ahead >= self.layers.len() {
                            self.layers.resize(ahead + 1, Vec::new());
                        }
                        self.layers[ahead].push(next);
                        waiting += 1;
                    }
                }
            }
            self.reached.append(&mut layer);
            self.layers.push_back(layer);
            layer = self.layers.pop_front().unwrap_or_default();
        }
        self.layers.push_back(layer);
    }

    /// Takes a step to `node` if that is the best way so far. Of two equal ways the better is the
    /// one that a heap would find first. Returns the node's layer if that has changed.
    #[inline]
    fn reach(&mut self, node: u32, from: u32, step: f64) -> Option<usize> {
        let cost = self.costs[from as usize] + step;
        let known = self.costs[node as usize];
        let comes_first = || self.turn_of(from) < self.turn_of(self.previous[node as usize]);
        if cost > known || (cost == known && !comes_first()) {
            return None;
        }
        self.costs[node as usize] = cost;
        self.previous[node as usize] = from;
        Some(cost as usize).filter(|&layer| layer != known as usize)
    }
}

/// The end by which the shortest path between two linked vertices enters each of its edges.
pub fn shortest_route(
    start: usize,
    end: usize,
    graph: &Adjacency,
    length_of: impl Fn(usize) -> f64,
) -> Vec<EdgeEnd> {
    let search = Search::through(graph, start, &length_of);
    let mut route = Vec::new();
    let mut vertex = end;
    while vertex != start {
        let before = search.previous[vertex] as usize;
        let links = graph.at(before).iter().filter(|&&link| graph.far(link) == vertex);
        route.extend(links.min_by_key(|link| length_of(link.edge()).to_bits()));
        vertex = before;
    }
    route.reverse();
    route
}

/// The length of the shortest path from `start` to each vertex.
pub fn distances_from(
    start: usize,
    graph: &Adjacency,
    length_of: impl Fn(usize) -> f64,
) -> Vec<f64> {
    Search::through(graph, start, length_of).costs
}

/// The length of the shortest path between a component's two farthest points, or once round a ring
/// with no junction. Each branch is given as its two nodes, which are below `nodes`, and its
/// length.
pub fn longest_path_length(branches: &[([usize; 2], f64)], nodes: usize) -> f64 {
    if let [(_, length)] = branches {
        return *length;
    }
    let mut neighbours = vec![Vec::new(); nodes];
    for &([from, to], length) in branches {
        neighbours[from].push((to as u32, length));
        neighbours[to].push((from as u32, length));
    }
    let mut search = Search::new(nodes);
    let mut start = 0;
    let mut longest = 0.0_f64;
    for _ in 0..SEARCHES {
        start = search.farthest(start, |node| neighbours[node as usize].iter().copied());
        // On a loop the farthest point lies between two nodes.
        for &([from, to], length) in branches {
            longest = longest.max((search.costs[from] + search.costs[to] + length) / 2.0);
        }
    }
    longest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layers_give_the_same_paths_even_where_many_are_equally_long() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in 1..200 {
            let mut links = vec![Vec::new(); count];
            for _ in 0..2 * count {
                let [a, b] = [rng.usize(..count), rng.usize(..count)];
                let step = [1.0, 1.0, 1.5, 2.0, 2_f64.sqrt(), 7.0][rng.usize(..6)];
                links[a].push((b as u32, step));
                links[b].push((a as u32, step));
            }
            let path = |mut search: Search| {
                search.longest_path(0, |node| links[node as usize].iter().copied())
            };
            assert_eq!(path(Search::by_layers(count)), path(Search::new(count)));
        }
    }
}
