//! Removes the spurs that are shorter than a limit from a skeleton's pixels.

use super::erase::cut_off;
use crate::geometry::{Point, path};
use crate::lines::flat::trace::{End, Trace};
use crate::lines::shared::spurs::{BranchLengths, cut_spurs};
use crate::{Bitmap, Cancel, Error};

/// Removes every spur that is shorter than its limit. `limit_at` gives that limit from the position
/// of the spur's junction.
pub fn remove_spurs(
    skeleton: &mut Bitmap,
    mut limit_at: impl FnMut((usize, usize)) -> f64,
    cancel: &Cancel,
) -> Result<(), Error> {
    // Erasing pixels can move a junction by one, so trace what changed again until nothing does.
    let mut trace = Trace::of(skeleton)?;
    loop {
        cancel.check()?;
        let mut lengths =
            TracedLengths { trace: &trace, limit_at: &mut limit_at, buffers: Default::default() };
        let mut degrees: Vec<_> = trace.nodes.iter().map(|node| node.degree).collect();
        let branches = trace.branches.iter().map(|branch| branch.ends.map(|end| end.node));
        let cuts = cut_spurs(&mut lengths, branches, &mut degrees);
        let cuts: Vec<End> =
            cuts.iter().map(|cut| trace.branches[cut.branch].ends[cut.side]).collect();
        if cuts.is_empty() {
            return Ok(());
        }
        cut_off(&trace, &cuts, &degrees, skeleton);
        trace = trace.retrace(skeleton, &cuts)?;
    }
}

struct TracedLengths<'a> {
    trace: &'a Trace,
    limit_at: &'a mut dyn FnMut((usize, usize)) -> f64,
    buffers: [Vec<Point>; 2],
}

impl BranchLengths for TracedLengths<'_> {
    fn limit_at(&mut self, node: usize) -> f64 {
        (self.limit_at)(self.trace.pixels[self.trace.nodes[node].pixel].place())
    }

    fn length(&mut self, branch: usize) -> f64 {
        let [points, line] = &mut self.buffers;
        points.clear();
        points.extend(self.trace.points(&self.trace.branches[branch]));
        path::length(points, line)
    }

    fn chord(&self, branch: usize) -> f64 {
        let path = self.trace.path(&self.trace.branches[branch]);
        let [from, to] = [path[0], path[path.len() - 1]].map(|id| self.trace.pixels[id].point());
        from.distance(to)
    }
}
