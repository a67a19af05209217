//! Shortest paths by Dijkstra's algorithm, and the two farthest places of a component.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::adjacency::{Adjacency, EdgeEnd};

/// Tuned: the number of searches, each of which starts from the farthest node of the one before.
/// Two are exact for a tree. With loops, more can find a longer path, but each costs time.
const SEARCHES: usize = 4;

/// Finds the shortest paths from one node. Its buffers are reused from component to component.
pub struct Search {
    costs: Vec<f64>,
    previous: Vec<u32>,
    /// The nodes of the last search, nearest first.
    reached: Vec<u32>,
}

impl Search {
    /// Makes a search for nodes whose numbers are below `count`.
    pub fn new(count: usize) -> Self {
        Self { costs: vec![f64::INFINITY; count], previous: vec![0; count], reached: Vec::new() }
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
        // The bits of a positive number sort as the number does.
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        let mut farthest = (0, start);
        while let Some(Reverse((bits, node))) = queue.pop() {
            let cost = f64::from_bits(bits);
            if cost > self.costs[node as usize] {
                continue;
            }
            self.reached.push(node);
            farthest = farthest.max((bits, node));
            for (next, step) in links(node) {
                if cost + step < self.costs[next as usize] {
                    self.costs[next as usize] = cost + step;
                    self.previous[next as usize] = node;
                    queue.push(Reverse(((cost + step).to_bits(), next)));
                }
            }
        }
        farthest.1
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
