//! The edges that meet at each vertex of a graph, and the chains that they form.

/// One end of an edge.
#[derive(Clone, Copy, PartialEq)]
pub struct EdgeEnd(u32);

impl EdgeEnd {
    /// The start and the end of an edge.
    pub fn both_of(edge: usize) -> [Self; 2] {
        [0, 1].map(|side| Self(2 * edge as u32 + side))
    }

    pub fn edge(self) -> usize {
        self.0 as usize / 2
    }

    /// 0 for the edge's start, and 1 for its end.
    pub fn side(self) -> usize {
        self.0 as usize % 2
    }

    fn other(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub struct Adjacency {
    /// The two vertices of each edge.
    pub edges: Vec<[u32; 2]>,
    /// The index in `ends` at which each vertex's ends start, and then the number of all ends.
    starts: Vec<u32>,
    ends: Vec<EdgeEnd>,
}

impl Adjacency {
    /// The numbers of all vertices are below `vertices`.
    pub fn new(edges: Vec<[u32; 2]>, vertices: usize) -> Self {
        let mut starts = vec![0; vertices + 1];
        for &vertex in edges.as_flattened() {
            starts[vertex as usize] += 1;
        }
        for vertex in 1..=vertices {
            starts[vertex] += starts[vertex - 1];
        }
        let mut ends = vec![EdgeEnd(0); 2 * edges.len()];
        for (end, &vertex) in edges.as_flattened().iter().enumerate().rev() {
            starts[vertex as usize] -= 1;
            ends[starts[vertex as usize] as usize] = EdgeEnd(end as u32);
        }
        Self { edges, starts, ends }
    }

    pub fn vertices(&self) -> usize {
        self.starts.len() - 1
    }

    /// The ends that lie at a vertex. A loop has two there.
    pub fn at(&self, vertex: usize) -> &[EdgeEnd] {
        &self.ends[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }

    pub fn degree(&self, vertex: usize) -> usize {
        self.at(vertex).len()
    }

    pub fn near(&self, end: EdgeEnd) -> usize {
        self.edges[end.edge()][end.side()] as usize
    }

    pub fn far(&self, end: EdgeEnd) -> usize {
        self.near(end.other())
    }

    /// Keeps only `label(near, far)` of each end.
    pub fn into_labels(self, label: impl Fn(usize, usize) -> u32) -> EndLabels {
        let Self { edges, starts, ends } = self;
        let vertex = |end: EdgeEnd| edges[end.edge()][end.side()] as usize;
        let labels = ends.into_iter().map(|end| label(vertex(end), vertex(end.other()))).collect();
        EndLabels { starts, labels }
    }

    /// Calls `visit` with each longest chain of edges whose inner vertices have a degree of 2. It
    /// gets the end at which the chain enters each edge. A ring starts at its first vertex.
    pub fn for_each_chain(&self, mut visit: impl FnMut(&[EdgeEnd])) {
        let mut is_walked = vec![false; self.edges.len()];
        let mut chain = Vec::new();
        for takes_rings in [false, true] {
            for vertex in
                (0..self.vertices()).filter(|&vertex| (self.degree(vertex) == 2) == takes_rings)
            {
                for &first in self.at(vertex) {
                    let mut end = first;
                    chain.clear();
                    while !std::mem::replace(&mut is_walked[end.edge()], true) {
                        chain.push(end);
                        let &[a, b] = self.at(self.far(end)) else { break };
                        end = if a == end.other() { b } else { a };
                    }
                    if !chain.is_empty() {
                        visit(&chain);
                    }
                }
            }
        }
    }
}

/// A number for each end at each vertex. A search through a large graph finds them side by side.
pub struct EndLabels {
    starts: Vec<u32>,
    labels: Vec<u32>,
}

impl EndLabels {
    pub fn at(&self, vertex: usize) -> &[u32] {
        &self.labels[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }
}
