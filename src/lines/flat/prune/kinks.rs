//! Straightens a line where a spur had drawn it aside.

use crate::geometry::{Point, path};
use crate::lines::flat::trace::{Id, Trace};
use crate::raster::bitmap::Clearance;
use crate::{Bitmap, Error};

/// Tuned: the cosine of 40 degrees. A line that turns more has a real corner, which is kept. A
/// wider angle would cut real corners, and a narrower one would leave kinks in curves.
const STRAIGHT_ENOUGH: f64 = 0.77;

/// Redraws the line as a straight section round each of the `kink_sites`, if it runs straight
/// before and after.
pub fn straighten(
    skeleton: &mut Bitmap,
    trace: &Trace,
    kink_sites: &[(usize, usize)],
    shape: &Bitmap,
) -> Result<(), Error> {
    let mut is_kink_site = Bitmap::new(skeleton.width(), skeleton.height())?;
    for &(x, y) in kink_sites {
        is_kink_site.set(x, y, true);
    }
    let mut clearance = Clearance::in_shape(shape);
    let point = |id: Id| trace.pixels[id].point();
    for path in trace.branches.iter().map(|branch| trace.path(branch)) {
        // The path before this index may have been redrawn already.
        let mut untouched = 0;
        for (i, &id) in path.iter().enumerate() {
            let (x, y) = trace.pixels[id].place();
            if i <= untouched || !is_kink_site.get(x, y) {
                continue;
            }
            // The junction lay between this site and the next.
            let reach = clearance.disc_radius(point(id)) as usize + 2;
            let first = i.saturating_sub(reach).max(untouched);
            let last = (i + 2 + reach).min(path.len() - 1);
            let before = point(path[first]) - point(path[first.saturating_sub(reach)]);
            let after = point(path[(last + reach).min(path.len() - 1)]) - point(path[last]);
            let chord = (point(path[last]) - point(path[first])).unit();
            let is_in_line = |way: Point| way.dot(chord) >= STRAIGHT_ENOUGH * way.length();
            if is_in_line(before)
                && is_in_line(after)
                && redraw(skeleton, trace, &path[first..=last], shape)
            {
                untouched = last;
            }
        }
    }
    Ok(())
}

/// Replaces a section with a straight line, unless that would leave the shape or touch another
/// line. Returns whether it did so.
fn redraw(skeleton: &mut Bitmap, trace: &Trace, section: &[Id], shape: &Bitmap) -> bool {
    let [first, between @ .., last] = section else { return false };
    let (first, last) = (trace.pixels[*first], trace.pixels[*last]);
    let mut line: Vec<_> = path::pixels_between(first.point(), last.point()).collect();
    line.pop();
    let is_still_plain = |&id: &Id| {
        let (x, y) = trace.pixels[id].place();
        let ring = trace.pixels.rings[id];
        ring.links().count_ones() == 2
            && !ring.is_fork_or_block()
            && skeleton.neighbours(x, y) == ring.0
    };
    if line.is_empty() || !between.iter().all(is_still_plain) {
        return false;
    }
    let paint = |skeleton: &mut Bitmap, pixels: &[(usize, usize)], as_object: bool| {
        for &(x, y) in pixels {
            skeleton.set(x, y, as_object);
        }
    };
    let replaced: Vec<_> = between.iter().map(|&id| trace.pixels[id].place()).collect();
    paint(skeleton, &replaced, false);
    // Each new pixel may touch only the one before it and the one after.
    let anchors_beside = |i: usize| u32::from(i == 0) + u32::from(i + 1 == line.len());
    let is_clear = line.iter().enumerate().all(|(i, &(x, y))| {
        shape.get(x, y)
            && !skeleton.get(x, y)
            && skeleton.neighbours(x, y).count_ones() == anchors_beside(i)
    });
    paint(skeleton, if is_clear { &line } else { &replaced }, true);
    is_clear
}
