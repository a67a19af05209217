//! A stroke's finite differences at the start of an iteration: its lengths, turns and curvature.

use crate::geometry::Point;
use crate::lines::flat::fit::stroke::Stroke;

/// Tuned, in pixels. A shorter segment counts as this long, or it would tie its ends far too tightly.
/// It must stay well under the usual spacing.
const SHORTEST: f64 = 0.5;

/// In pixels. The direction of a shorter segment would be only rounding.
const NO_LENGTH: f64 = 1e-6;

#[derive(Default)]
pub struct Differences {
    /// The length of each segment.
    pub lengths: Vec<f64>,
    directions: Vec<Point>,
    /// The clockwise turn at each vertex. A corner counts as straight.
    pub turns: Vec<f64>,
    /// The distance along the stroke from each vertex to the nearer free end.
    pub to_free_end: Vec<f64>,
}

/// How a stroke bends at one vertex.
#[derive(Clone, Copy)]
pub struct Bend {
    /// The length that the vertex stands for.
    pub span: f64,
    pub curvature: f64,
    /// The curvature's derivatives by the offsets of the vertex before, of this one and of the next.
    pub factors: [f64; 3],
}

impl Differences {
    pub fn measure(&mut self, stroke: &Stroke) {
        self.lengths.clear();
        self.directions.clear();
        for pair in stroke.vertices.windows(2) {
            let length = pair[0].at.distance(pair[1].at);
            self.lengths.push(length.max(SHORTEST));
            self.directions.push(if length > NO_LENGTH {
                (pair[1].at - pair[0].at) * (1.0 / length)
            } else {
                pair[0].tangent
            });
        }
        self.turns.clear();
        for (i, vertex) in stroke.vertices.iter().enumerate() {
            let [into, out] = self.directions_at(stroke, i);
            let turn = into.distance(out).copysign(into.cross(out));
            self.turns.push(if vertex.is_corner { 0.0 } else { turn });
        }
        let start = |end: usize| if stroke.is_free_end(end) { 0.0 } else { f64::INFINITY };
        let total = self.lengths.iter().sum::<f64>();
        let (from_first, from_last) = (start(0), start(stroke.last()));
        let mut way = 0.0;
        self.to_free_end.clear();
        self.to_free_end.extend([0.0].iter().chain(&self.lengths).map(|length| {
            way += length;
            (from_first + way).min(from_last + total - way)
        }));
    }

    #[inline]
    pub fn bend(&self, stroke: &Stroke, i: usize) -> Bend {
        let (before, after) = (self.lengths[stroke.step(i, -1)], self.lengths[stroke.step(i, 0)]);
        let span = (before + after) / 2.0;
        let per_all = 1.0 / (span * before * after);
        let (a, b) = (per_all * after, per_all * before);
        Bend {
            span,
            curvature: self.turns[stroke.step(i, 0)] * a * before,
            factors: [a, -a - b, b],
        }
    }

    /// The directions into a vertex and out of it.
    #[inline]
    pub fn directions_at(&self, stroke: &Stroke, i: usize) -> [Point; 2] {
        let segments = [stroke.step(i, -1), stroke.step(i, 0).min(stroke.last() - 1)];
        segments.map(|segment| self.directions[segment])
    }
}
