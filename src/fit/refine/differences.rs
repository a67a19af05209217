//! A stroke's lengths and turns, as they are at the start of a round.

use crate::fit::stroke::Stroke;
use crate::geometry::Point;

/// A shorter segment counts as this long, so that it does not tie its ends too tightly.
const SHORTEST: f64 = 0.5;

#[derive(Default)]
pub struct Survey {
    /// For each segment.
    pub lengths: Vec<f64>,
    directions: Vec<Point>,
    /// For each vertex, roughly in radians and clockwise. A corner counts as straight.
    pub turns: Vec<f64>,
    /// For each vertex, the way to the nearer free end.
    pub inland: Vec<f64>,
}

/// How a stroke bends at one vertex.
#[derive(Clone, Copy)]
pub struct Bend {
    /// The length that the vertex stands for.
    pub span: f64,
    pub curvature: f64,
    /// By how much a sideways move of the vertex before, of itself and of the next changes that.
    pub factors: [f64; 3],
}

impl Survey {
    pub fn take(&mut self, stroke: &Stroke) {
        self.lengths.clear();
        self.directions.clear();
        for pair in stroke.vertices.windows(2) {
            let length = pair[0].at.distance(pair[1].at);
            self.lengths.push(length.max(SHORTEST));
            self.directions.push(if length > 1e-6 {
                (pair[1].at - pair[0].at) * (1.0 / length)
            } else {
                pair[0].along
            });
        }
        self.turns.clear();
        for (i, vertex) in stroke.vertices.iter().enumerate() {
            let [into, out] = self.ways(stroke, i);
            let turn = into.distance(out).copysign(into.cross(out));
            self.turns.push(if vertex.is_corner { 0.0 } else { turn });
        }
        let start = |end: usize| if stroke.is_free_end(end) { 0.0 } else { f64::INFINITY };
        let (total, from_first, from_last) =
            (self.lengths.iter().sum::<f64>(), start(0), start(stroke.last()));
        let mut way = 0.0;
        self.inland.clear();
        self.inland.extend([0.0].iter().chain(&self.lengths).map(|length| {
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
    pub fn ways(&self, stroke: &Stroke, i: usize) -> [Point; 2] {
        let segments = [stroke.step(i, -1), stroke.step(i, 0).min(stroke.last() - 1)];
        segments.map(|segment| self.directions[segment])
    }
}
