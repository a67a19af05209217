//! The numbering of a result's lines, which runs on from part to part.

use crate::Graph;

/// The numbers of components, nodes, branches and strokes in some parts.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub components: usize,
    pub nodes: usize,
    pub branches: usize,
    pub strokes: usize,
}

impl Counts {
    pub fn add(&mut self, graph: &Graph) {
        self.components += graph.nodes().last().map_or(0, |node| node.component + 1);
        self.nodes += graph.nodes().len();
        self.branches += graph.branches().len();
        self.strokes += graph.strokes().len();
    }
}
