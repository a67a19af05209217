//! A skeleton as nodes and branches, and what can be done with it in that form.

#[path = "../trace/clump.rs"]
mod clump;
#[path = "../geometry/path.rs"]
pub mod geometry;
#[path = "../prune/longest_path.rs"]
mod longest_path;
mod measure;
#[path = "../trace/pixels.rs"]
mod pixels;
#[path = "../prune/spurs.rs"]
mod prune;
#[cfg(test)]
mod tests;
#[path = "../trace/tracer.rs"]
mod trace;

use crate::{Bitmap, Error};

pub use longest_path::keep_longest_paths;
pub use measure::{Measures, measure};
use pixels::{Id, PerPixel, Pixels};
pub use prune::{SpurLimit, prune};

/// Stands for no node in [`Graph::node_of`].
const NO_NODE: u32 = u32::MAX;

#[derive(Default)]
pub struct Graph {
    pixels: Pixels,
    nodes: Vec<Node>,
    node_of: PerPixel<u32>,
    /// By component, then by their pixels in reading order.
    pub branches: Vec<Branch>,
}

struct Node {
    /// The pixel in which its branches meet.
    pixel: Id,
    /// How many branch ends it has: 0 for a dot, 1 for an end, 2 on a cycle, more at a junction.
    degree: usize,
}

pub struct Branch {
    /// From 1, in reading order.
    pub component: usize,
    pub kind: Kind,
    /// Never empty. A loop ends on the pixel where it starts.
    path: Vec<Id>,
    ends: [End; 2],
}

/// Where a branch leaves a node.
#[derive(Clone, Copy)]
struct End {
    node: usize,
    /// The last pixel within the node, and the first one outside.
    inside: Id,
    outside: Id,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Dot,
    EndEnd,
    EndJunction,
    JunctionJunction,
    Cycle,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Dot => "dot",
            Self::EndEnd => "end-end",
            Self::EndJunction => "end-junction",
            Self::JunctionJunction => "junction-junction",
            Self::Cycle => "cycle",
        }
    }
}

impl Graph {
    pub fn of(skeleton: &Bitmap) -> Result<Self, Error> {
        Ok(trace::trace(Pixels::of(skeleton)?))
    }

    pub fn endpoints(&self) -> impl Iterator<Item = (usize, usize)> {
        self.places(|degree| degree == 1)
    }

    pub fn junctions(&self) -> impl Iterator<Item = (usize, usize)> {
        self.places(|degree| degree > 2)
    }

    /// The column and row of each pixel along a branch.
    pub fn points(&self, branch: &Branch) -> Vec<geometry::Point> {
        branch.path.iter().map(|&id| self.pixels[id].point()).collect()
    }

    fn places(&self, wanted: fn(usize) -> bool) -> impl Iterator<Item = (usize, usize)> {
        let nodes = self.nodes.iter().filter(move |node| wanted(node.degree));
        nodes.map(|node| self.pixels[node.pixel].place())
    }
}
