//! Cuts strokes off at the image's edge, where the shape was extended beyond it.

use super::stroke::{Stroke, Vertex, length_of};
use crate::geometry::Bounds;

/// The parts within an area.
pub fn clip(mut stroke: Stroke, area: &Bounds) -> Vec<Stroke> {
    let is_inside = |vertex: &Vertex| area.meets(&Bounds::around(vertex.at, 0.0));
    if stroke.vertices.iter().all(is_inside) {
        return vec![stroke];
    }
    stroke.start_at(|vertex| !is_inside(vertex));
    let (mut parts, mut part) =
        (Vec::new(), Vec::from_iter(stroke.vertices[..1].iter().copied().filter(is_inside)));
    for [from, to] in stroke.vertices.array_windows() {
        match (is_inside(from), is_inside(to)) {
            (true, true) => part.push(*to),
            (false, true) => part.extend([on_the_edge(to, from, area), *to]),
            (true, false) => {
                part.push(on_the_edge(from, to, area));
                parts.push(std::mem::take(&mut part));
            }
            (false, false) => {}
        }
    }
    parts.push(part);
    // A line that only touches the area is not in it, unless a junction there counts on it.
    parts.retain(|part| {
        length_of(part) > 0.5 || part.iter().any(|vertex| vertex.junction.is_some())
    });
    parts.into_iter().map(|vertices| Stroke { vertices, is_closed: false }).collect()
}

fn on_the_edge(inside: &Vertex, outside: &Vertex, area: &Bounds) -> Vertex {
    let share = |from: f64, to: f64, low: f64, high: f64| {
        if from == to { 1.0 } else { (to.clamp(low, high) - from) / (to - from) }
    };
    let (from, to, Bounds { low, high }) = (inside.at, outside.at, area);
    inside.towards(
        outside,
        share(from.x, to.x, low.x, high.x).min(share(from.y, to.y, low.y, high.y)),
    )
}
