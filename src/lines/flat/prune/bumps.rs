//! Removes the spurs that stand only for a bump or a corner of the outline.
//!
//! The largest disc at a junction accounts for the ink there. A spur is judged by the ink that it
//! adds to that disc, not by its length, so a short and thick limb stays.
//!
//! The pixels of `--prune auto` and `--close-gaps` depend on these rules, so the rules must never
//! change.

use super::erase::cut_off;
use crate::geometry::Point;
use crate::lines::flat::trace::{Branch, End, Trace};
use crate::raster::bitmap::Clearance;
use crate::{Bitmap, Cancel, Error};

/// Tuned: how far a bump may stand out from the junction's disc, in radii of that disc. Whatever
/// stands out further is a limb, however thin. A higher value removes short limbs, and a lower one
/// leaves spurs.
const TALLEST_BUMP: f64 = 0.9;

/// Tuned: the largest area of a bump, as a multiple of the disc's squared radius. The corner of a
/// square adds 0.21, so a much lower value leaves a spur in each corner. A higher one removes
/// short, thick limbs.
const LARGEST_BUMP: f64 = 0.3;

/// The pixel grid alone makes an outline this rough, in pixels.
const GRID_ROUGHNESS: f64 = 1.0;

pub struct WithoutBumps {
    /// The trace of the skeleton that is left.
    pub trace: Trace,
    /// The pixels next to each junction that has become a plain line. The line may have a kink
    /// there.
    pub kink_sites: Vec<(usize, usize)>,
}

pub fn remove_bumps(
    skeleton: &mut Bitmap,
    shape: &Bitmap,
    cancel: &Cancel,
) -> Result<WithoutBumps, Error> {
    let mut clearance = Clearance::in_shape(shape);
    let mut kink_sites = Vec::new();
    // A junction that loses its spurs can leave another spur behind.
    loop {
        let trace = Trace::of(skeleton)?;
        let mut degrees: Vec<_> = trace.nodes.iter().map(|node| node.degree).collect();
        let mut cuts: Vec<End> = Vec::new();
        let mut kept: Vec<End> = Vec::new();
        for branch in &trace.branches {
            cancel.check()?;
            if is_bump(&trace, branch, shape, &mut clearance) {
                cuts.push(branch.ends[1]);
                degrees[branch.ends[1].node] -= 1;
            } else {
                kept.extend(branch.ends.iter().filter(|end| trace.nodes[end.node].degree > 2));
            }
        }
        if cuts.is_empty() {
            return Ok(WithoutBumps { trace, kink_sites });
        }
        let dissolved = kept.iter().filter(|end| degrees[end.node] == 2);
        kink_sites.extend(dissolved.map(|end| trace.pixels[end.outside].place()));
        cut_off(&trace, &cuts, &degrees, skeleton);
    }
}

/// Whether a branch is a spur whose ink is both low and small, compared with its junction's disc.
fn is_bump(trace: &Trace, branch: &Branch, shape: &Bitmap, clearance: &mut Clearance<'_>) -> bool {
    let [at_tip, at_base] = branch.ends.map(|end| trace.nodes[end.node].degree);
    if at_tip != 1 || at_base < 3 {
        return false;
    }
    let point = |index: usize| trace.pixels[trace.path(branch)[index]].point();
    let tip = point(0);
    let junction = point(trace.path(branch).len() - 1);
    let radius = clearance.disc_radius(junction);
    let tallest = TALLEST_BUMP * radius + GRID_ROUGHNESS;
    let mut height_at = |at: Point| at.distance(junction) + clearance.disc_radius(at) - radius;
    let mut height = 0.0_f64;
    for at in trace.points(branch) {
        height = height.max(height_at(at));
        if height >= tallest {
            return false;
        }
    }
    // Some algorithms wear a line's end down, so the ink may go on beyond it.
    let outward = (tip - junction).unit();
    let furthest = tip.distance(junction) + 3.0 * clearance.disc_radius(tip) + GRID_ROUGHNESS;
    height = height.max(shape.reach(junction, outward, furthest.min(radius + tallest)) - radius);
    let middle = junction + outward * (radius + height / 2.0);
    let across = outward.turned();
    let half_width = shape.reach(middle, across, radius).min(shape.reach(middle, -across, radius));
    let area = (height - GRID_ROUGHNESS) * 2.0 * half_width;
    height < tallest && area < LARGEST_BUMP * radius * radius + 1.5 * GRID_ROUGHNESS
}
