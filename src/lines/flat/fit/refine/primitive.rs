//! Recognises straight lines and arcs, which are placed far better as a whole than bit by bit.

use crate::geometry::Point;
use crate::lines::flat::fit::normal_equations::NormalEquations;
use crate::lines::flat::fit::stroke::Vertex;

/// Tuned, in pixels. The grid alone can make a line seem to stray this far. With more, gentle curves
/// are straightened. With less, true lines keep a wobble.
const STRAY: f64 = 0.4;

/// Tuned: a section of more vertices than this is a line too, if its variance about a line is under
/// so many times the outline's. With fewer vertices or more variance, the gentle curves of rough
/// handwriting are straightened. With more vertices or less variance, ruled lines wander.
const SHORTEST_RULED: usize = 110;
const WANDER_PER_ROUGHNESS: f64 = 2.5;

/// Tuned, in vertices. Any shorter section is nearly an arc, so the test would say nothing. With
/// more, small circles stay lumpy.
const SHORTEST_ARC: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Primitive {
    Line,
    Arc,
    Free,
}

impl Primitive {
    pub fn of(section: &[Vertex], roughness: f64) -> Self {
        if section.iter().any(|vertex| vertex.is_pinned) {
            return Self::Free;
        }
        let (from, to) = (section[0].at, section[section.len() - 1].at);
        let is_straight = || section.iter().all(|vertex| vertex.at.offset_from(from, to) < STRAY);
        if from != to && (is_straight() || is_ruled(section, roughness)) {
            return Self::Line;
        }
        if section.len() < SHORTEST_ARC {
            return Self::Free;
        }
        let centre = centre_of(section);
        let mut least = f64::MAX;
        let mut most = 0.0_f64;
        let stays_near = |vertex: &Vertex| {
            let radius = vertex.at.distance(centre);
            least = least.min(radius);
            most = most.max(radius);
            radius.is_finite() && most - least < 2.0 * STRAY
        };
        if section.iter().all(stays_near) { Self::Arc } else { Self::Free }
    }
}

/// Whether a long section wanders from a straight line by no more than its rough outline explains.
pub fn is_ruled(section: &[Vertex], roughness: f64) -> bool {
    section.len() > SHORTEST_RULED
        && variance_about_a_line(section) < WANDER_PER_ROUGHNESS * roughness
}

fn variance_about_a_line(section: &[Vertex]) -> f64 {
    let count = section.len() as f64;
    let mean = section.iter().map(|vertex| vertex.at).sum::<Point>() / count;
    let offsets = || section.iter().map(|vertex| vertex.at - mean);
    let axis = Point::principal_axis(offsets());
    offsets().map(|offset| offset.cross(axis) * offset.cross(axis)).sum::<f64>() / count
}

/// The centre of the circle that fits best (Kåsa, 1976).
fn centre_of(section: &[Vertex]) -> Point {
    let mean = section.iter().map(|vertex| vertex.at).sum::<Point>() / section.len() as f64;
    let mut equations = NormalEquations::default();
    for offset in section.iter().map(|vertex| vertex.at - mean) {
        equations.add(offset, offset.dot(offset) / 2.0, 1.0);
    }
    mean + equations.solve(0.0)
}
