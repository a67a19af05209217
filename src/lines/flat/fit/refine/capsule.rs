//! A short component that is seen through oblong pixels. Its skeleton may run across its true axis.

use super::iteration::Ink;
use crate::geometry::Point;
use crate::lines::flat::fit::outline::OutlinePoint;
use crate::lines::flat::fit::stroke::{Stroke, Vertex, length_of};

/// Tuned, in radii. A longer skeleton shows the true axis, and may be bent. With less, cells that are
/// round in pixels keep the wrong axis.
const LONGEST_SKELETON: f64 = 1.5;

/// Replaces a short stroke with the capsule that lies along the outline's principal axis.
pub fn restart_if_short(stroke: &mut Stroke, outline: &[OutlinePoint], ink: Ink<'_>) {
    let first = stroke.vertices[0];
    if stroke.is_closed
        || first.is_pinned
        || length_of(&stroke.vertices) > LONGEST_SKELETON * first.radius
    {
        return;
    }
    let points = || outline.iter().map(|point| point.at);
    let centre = points().sum::<Point>() / outline.len() as f64;
    let axis = Point::principal_axis(points().map(|point| point - centre));
    let extent = |way: Point| points().map(|point| (point - centre).dot(way)).fold(0.0, f64::max);
    let radius = extent(axis.turned()).midpoint(extent(-axis.turned()));
    let [from, to] = [-axis, axis].map(|way| centre + way * (extent(way) - radius).max(0.0));
    if ink.allows(first.at, centre) && ink.allows(centre, from) && ink.allows(centre, to) {
        stroke.vertices =
            [from, to].map(|at| Vertex { tangent: axis, ..Vertex::new(at, radius) }).into();
    }
}
