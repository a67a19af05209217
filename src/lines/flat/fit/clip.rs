//! Cuts strokes off at the image's edge, where the shape was extended beyond it.

use super::stroke::{Stroke, Vertex, length_of};
use crate::geometry::Bounds;

/// Derived, in pixels. A section that is no longer only touches the edge of the area.
const SHORTEST_SECTION: f64 = 0.5;

/// Returns the sections of a stroke that lie within an area.
pub fn clip(mut stroke: Stroke, area: &Bounds) -> Vec<Stroke> {
    let is_inside = |vertex: &Vertex| area.meets(&Bounds::around(vertex.at, 0.0));
    if stroke.vertices.iter().all(is_inside) {
        return vec![stroke];
    }
    stroke.start_at(|vertex| !is_inside(vertex));
    let mut sections = Vec::new();
    let mut section = Vec::from_iter(stroke.vertices[..1].iter().copied().filter(is_inside));
    for [from, to] in stroke.vertices.array_windows() {
        match (is_inside(from), is_inside(to)) {
            (true, true) => section.push(*to),
            (false, true) => section.extend([on_the_edge(to, from, area), *to]),
            (true, false) => {
                section.push(on_the_edge(from, to, area));
                sections.push(std::mem::take(&mut section));
            }
            (false, false) => {}
        }
    }
    sections.push(section);
    // A very short section is kept only if a junction needs it.
    sections.retain(|section| {
        length_of(section) > SHORTEST_SECTION
            || section.iter().any(|vertex| vertex.junction.is_some())
    });
    sections.into_iter().map(|vertices| Stroke { vertices, is_closed: false, ..stroke }).collect()
}

fn on_the_edge(inside: &Vertex, outside: &Vertex, area: &Bounds) -> Vertex {
    let share = |from: f64, to: f64, low: f64, high: f64| {
        if from == to { 1.0 } else { (to.clamp(low, high) - from) / (to - from) }
    };
    let (from, to) = (inside.at, outside.at);
    let Bounds { low, high } = area;
    inside.towards(
        outside,
        share(from.x, to.x, low.x, high.x).min(share(from.y, to.y, low.y, high.y)),
    )
}
