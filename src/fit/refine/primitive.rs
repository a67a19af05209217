//! Lines and circles, which are placed far better by all their length than bit by bit.

use crate::fit::normal_equations::Pull;
use crate::fit::stroke::Vertex;
use crate::geometry::Point;

/// The grid alone can make a line seem to stray this far.
const STRAY: f64 = 0.4;

/// Any shorter piece is nearly an arc.
const SHORTEST_ARC: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Straight,
    Arc,
    Free,
}

impl Form {
    pub fn of(piece: &[Vertex]) -> Self {
        let (from, to) = (piece[0].at, piece[piece.len() - 1].at);
        if from != to && piece.iter().all(|vertex| vertex.at.offset_from(from, to) < STRAY) {
            return Self::Straight;
        }
        if piece.len() < SHORTEST_ARC {
            return Self::Free;
        }
        let centre = centre_of(piece);
        let (mut least, mut most) = (f64::MAX, 0.0_f64);
        let stays_near = |vertex: &Vertex| {
            let radius = vertex.at.distance(centre);
            (least, most) = (least.min(radius), most.max(radius));
            radius.is_finite() && most - least < 2.0 * STRAY
        };
        if piece.iter().all(stays_near) { Self::Arc } else { Self::Free }
    }
}

/// Of the circle that fits best (Kåsa, 1976).
fn centre_of(piece: &[Vertex]) -> Point {
    let mean = piece.iter().map(|vertex| vertex.at).sum::<Point>() / piece.len() as f64;
    let mut pull = Pull::default();
    for offset in piece.iter().map(|vertex| vertex.at - mean) {
        pull.add(offset, offset.dot(offset) / 2.0, 1.0);
    }
    mean + pull.step(0.0)
}
