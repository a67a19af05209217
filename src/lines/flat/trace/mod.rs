//! A skeleton as nodes and branches that still know their pixels, as pruning needs them.

mod cluster;
mod pixels;
mod tracer;

use std::ops::Range;

use crate::geometry::Point;
use crate::{Bitmap, Error};
pub use pixels::{Id, PerPixel, Pixels, directions};

/// The value in [`Trace::node_of`] for a pixel that belongs to no node.
pub const NO_NODE: u32 = u32::MAX;

/// Tuned: the most branch ends that an ordinary junction has. A junction with more is a hub. This
/// is also a number of steps.
///
/// Noise can make one junction of a whole image, and drawing all its branches to the middle would
/// take more than linear time. So where more branches than this meet, those that start more than
/// this many steps from the middle end where they reach the junction.
pub const HUB_DEGREE: usize = 16;

pub struct Trace {
    pub pixels: Pixels,
    pub nodes: Vec<Node>,
    pub node_of: PerPixel<u32>,
    /// The branches, sorted by component and then by their end pixels in reading order.
    pub branches: Vec<Branch>,
    /// The pixels of all branches, one branch after another.
    paths: Vec<Id>,
}

pub struct Node {
    /// The pixel in which the node's branches meet.
    pub pixel: Id,
    /// The number of branch ends at the node: 0 for a dot, 1 for an end, 2 on a cycle, and more at
    /// a junction.
    pub degree: usize,
}

pub struct Branch {
    /// The number of the branch's component, counted from 0 in reading order.
    pub component: usize,
    /// The range of the branch's pixels in the trace's `paths`.
    path: Range<usize>,
    pub ends: [End; 2],
}

/// Where a branch leaves a node.
#[derive(Clone, Copy)]
pub struct End {
    pub node: usize,
    /// The last pixel within the node.
    pub inside: Id,
    /// The first pixel outside the node.
    pub outside: Id,
}

impl Trace {
    pub fn of(skeleton: &Bitmap) -> Result<Self, Error> {
        tracer::trace(Pixels::of(skeleton)?)
    }

    /// Traces again only the components that have these ends, after pixels were deleted from them.
    pub fn retrace(self, skeleton: &Bitmap, ends: &[End]) -> Result<Self, Error> {
        let mut is_named = vec![false; self.nodes.len()];
        for end in ends {
            is_named[end.node] = true;
        }
        let mut is_wanted = PerPixel::new(&self.pixels, false);
        for component in self.branches.chunk_by(|a, b| a.component == b.component) {
            if component.iter().flat_map(|branch| branch.ends).any(|end| is_named[end.node]) {
                for branch in component {
                    for &id in self.path(branch) {
                        is_wanted[id] = true;
                    }
                }
            }
        }
        // The braces move all of `self`, so its other fields are freed before the new trace is
        // made.
        let Self { pixels, .. } = { self };
        tracer::trace(pixels.still_in(skeleton, is_wanted)?)
    }

    /// The pixels along a branch. There is at least one, and a loop ends on the pixel where it
    /// starts.
    pub fn path(&self, branch: &Branch) -> &[Id] {
        &self.paths[branch.path.clone()]
    }

    /// The centre of each pixel along a branch.
    pub fn points(&self, branch: &Branch) -> impl Iterator<Item = Point> {
        self.path(branch).iter().map(|&id| self.pixels[id].point())
    }
}
