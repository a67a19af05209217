//! A stroke that is cut off straight, at any slant. Discs cannot explain its corners, so its line
//! bends towards one of them.

use super::stroke::{Span, Stroke, Vertex};
use crate::Bitmap;
use crate::geometry::Point;

/// Tuned, in pixels. In a thinner stroke the grid cannot tell a cut from a round end.
const LEAST_RADIUS: f64 = 2.5;

/// Derived. A cut of up to 50 degrees bends the last two radii of a line, so the line is trusted
/// from this far back, and its direction is taken over as much again.
const BENT: Span = Span { radii: 3.0, pixels: 1.0 };
const STEEPEST_CUT: f64 = 1.2;

/// Tuned: the cosine of 8 degrees. An end that bends less is left as it was fitted.
const STRAIGHT_ALREADY: f64 = 0.99;

/// Tuned, in pixels: how far the cut and the sides may be from straight. With more, round ends pass
/// for cuts. With less, the grid's steps hide a slanted cut.
const FLATNESS: f64 = 0.7;

/// Where the rays that look for the cut start, in radii from the middle.
const RAYS: [f64; 5] = [-0.8, -0.4, 0.0, 0.4, 0.8];

/// If the ink at the stroke's last end is a straight band with a straight cut, leads the line
/// straight on to one radius before the cut.
pub fn straighten_cut_end(stroke: &mut Stroke, shape: &Bitmap) {
    let last = stroke.last();
    if !stroke.is_free_end(last) {
        return;
    }
    let Some(near) = trusted_before(&stroke.vertices) else { return };
    let Some(far) = trusted_before(&stroke.vertices[..=near]) else { return };
    let trunk = stroke.vertices[near];
    let forward = (trunk.at - stroke.vertices[far].at).unit();
    if trunk.radius < LEAST_RADIUS || forward.dot(stroke.outward(last)) > STRAIGHT_ALREADY {
        return;
    }
    if let Some(length) = distance_to_the_cut(trunk, forward, shape) {
        stroke.vertices.truncate(near + 1);
        stroke.vertices[near].tangent = forward;
        let at = trunk.at + forward * (length - trunk.radius);
        stroke.vertices.push(Vertex { at, tangent: forward, ..trunk });
    }
}

/// The last vertex that lies far enough from the end, unless a junction comes first.
fn trusted_before(vertices: &[Vertex]) -> Option<usize> {
    let end = vertices[vertices.len() - 1].at;
    let stop = |vertex: &Vertex| {
        vertex.junction.is_some() || vertex.at.distance(end) > BENT.at(vertex.radius)
    };
    vertices.iter().rposition(stop).filter(|&i| vertices[i].junction.is_none())
}

fn distance_to_the_cut(trunk: Vertex, forward: Point, shape: &Bitmap) -> Option<f64> {
    let Vertex { at, radius, .. } = trunk;
    let across = forward.turned();
    let most = 2.0 * BENT.at(radius);
    let reaches = RAYS.map(|ray| shape.reach(at + across * (ray * radius), forward, most));
    let middle = reaches.iter().sum::<f64>() / RAYS.len() as f64;
    let rise = (reaches[4] - reaches[0]) / (RAYS[4] - RAYS[0]);
    let is_flat = RAYS
        .iter()
        .zip(reaches)
        .all(|(ray, reach)| reach < most && (reach - middle - rise * ray).abs() < FLATNESS);
    // Each side must run straight, as far as the cut reaches on that side.
    let is_straight = |side: f64| {
        let length = middle + side * rise - 1.0 - rise.abs() / 2.0;
        (0..=4).all(|step| {
            let from =
                at + forward * (length * f64::from(step) / 4.0) + across * (side * radius / 2.0);
            (shape.reach(from, across * side, radius + 2.0) - radius / 2.0).abs() < FLATNESS
        })
    };
    (is_flat
        && rise.abs() < STEEPEST_CUT * radius
        && middle > radius + 1.0
        && is_straight(-1.0)
        && is_straight(1.0))
    .then_some(middle)
}
