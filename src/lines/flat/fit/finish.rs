//! From a fitted stroke to the line that is handed out.

use super::cut_ends::straighten_cut_end;
use super::pen::Pen;
use super::stroke::{Span, Stroke, Vertex, length_of};
use crate::Bitmap;
use crate::geometry::Point;

/// Tuned. The grid makes any dot look a little oblong, so a line this short is a dot. With less,
/// round dots become dashes. With more, true dashes become dots.
const LONGEST_DOT: Span = Span { radii: 0.125, pixels: 0.5 };

/// Derived. The tip of the ink lies one radius beyond a line's end, and at a square corner 1.41.
const FARTHEST_TIP: Span = Span { radii: 2.0, pixels: 1.0 };

/// Where a fitted line's free end stops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ends {
    /// The line stops where the pen's centre did.
    #[default]
    Centre,
    /// The line runs on to the tip of the ink, so that it is as long as the object.
    Tip,
}

/// Keeps a stroke within the ink, and places its ends. A dot is left with one vertex.
pub fn finished(mut stroke: Stroke, shape: &Bitmap, pen: Pen, ends: Ends) -> Stroke {
    if is_a_dot(&stroke) {
        let (first, last) = (stroke.vertices[0], stroke.vertices[stroke.last()]);
        let middle = first.towards(&last, 0.5);
        let dot = Vertex {
            is_pinned: first.is_pinned,
            ..if shape.holds(middle.at) { middle } else { first }
        };
        stroke.vertices = match ends {
            Ends::Centre => vec![dot],
            Ends::Tip => longest_axis(dot, shape, pen).into(),
        };
        return stroke;
    }
    for _ in 0..2 {
        if pen == Pen::ROUND {
            straighten_cut_end(&mut stroke, shape);
        }
        stroke.reverse();
    }
    keep_within(shape, &mut stroke);
    if ends == Ends::Tip {
        let [first, last] = [0, stroke.last()].map(|end| tip(&stroke, end, shape, pen));
        stroke.vertices.extend(last);
        stroke.vertices.splice(..0, first);
    }
    stroke
}

/// The ends of the longest line through a dot, as the pen's plane measures it.
fn longest_axis(dot: Vertex, shape: &Bitmap, pen: Pen) -> [Vertex; 2] {
    // A ray is tried through each of these steps along two sides of a square.
    const STEPS: i32 = 8;
    // This is the turn to the rays on either side, which is a little under one step.
    const BESIDE: f64 = 0.2;
    let most = FARTHEST_TIP.at(dot.radius * pen.elongation());
    let slopes = (-STEPS / 2..STEPS / 2).map(|step| f64::from(2 * step) / f64::from(STEPS));
    let ways =
        slopes.flat_map(|slope| [Point::new(1.0, slope), Point::new(-slope, 1.0)]).map(Point::unit);
    let chord = |way: Point| [-way, way].map(|way| dot.at + way * shape.reach(dot.at, way, most));
    // The grid's steps make single rays too long, so each is judged with those beside it.
    let length = |way: Point| {
        let beside = [-BESIDE, 0.0, BESIDE].map(|turn| chord((way + way.turned() * turn).unit()));
        beside.iter().map(|&[from, to]| pen.to_plane(to - from).length()).sum::<f64>()
    };
    let way = ways.max_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or_default();
    chord(way).map(|at| Vertex { at, tangent: way, ..dot })
}

fn is_a_dot(stroke: &Stroke) -> bool {
    let length = length_of(&stroke.vertices);
    !stroke.is_closed
        && stroke.junctions().next().is_none()
        && length < LONGEST_DOT.at(stroke.vertices[0].radius)
}

fn tip(stroke: &Stroke, i: usize, shape: &Bitmap, pen: Pen) -> Option<Vertex> {
    let end = stroke.vertices[i];
    let outward = stroke.outward(i);
    let reach = shape.reach(end.at, outward, FARTHEST_TIP.at(end.radius * pen.elongation()));
    (stroke.is_free_end(i) && reach > 0.0).then(|| Vertex { at: end.at + outward * reach, ..end })
}

/// Leads a line round any pinhole or notch that it has been drawn over.
fn keep_within(shape: &Bitmap, stroke: &mut Stroke) {
    if stroke.vertices.windows(2).all(|pair| shape.holds_line(pair[0].at, pair[1].at)) {
        return;
    }
    let mut vertices = vec![stroke.vertices[0]];
    let last = stroke.last();
    for (i, &next) in stroke.vertices.iter().enumerate().skip(1) {
        let before = vertices[vertices.len() - 1];
        if !shape.holds_line(before.at, next.at) {
            let [from, to] = [before, next].map(|vertex| shape.nearest_ink(vertex.at).pixel());
            let is_needed = i == last || next.junction.is_some();
            let route =
                if is_needed || shape.holds(next.at) { shape.route(from, to) } else { None };
            if route.is_none() && !is_needed {
                continue;
            }
            let mut detour: Vec<_> = [from]
                .into_iter()
                .chain(route.into_iter().flatten())
                .map(Point::of_pixel)
                .collect();
            detour.push(next.at);
            // The line is pulled taut: it goes straight to the farthest point that is in sight.
            let mut at = before.at;
            let mut rest = &detour[..];
            while let seen = rest.iter().rposition(|&to| shape.holds_line(at, to)).unwrap_or(0)
                && seen + 1 < rest.len()
            {
                at = rest[seen];
                rest = &rest[seen + 1..];
                vertices.push(Vertex {
                    is_pinned: before.is_pinned && next.is_pinned,
                    ..Vertex::new(at, next.radius)
                });
            }
        }
        vertices.push(next);
    }
    stroke.vertices = vertices;
}
