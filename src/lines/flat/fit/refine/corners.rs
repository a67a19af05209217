//! Tells a corner from a bend.

use crate::lines::flat::fit::stroke::Stroke;

/// Tuned: a corner turns by at least this within two vertices, which is about 38 degrees, and by the
/// second within four. With less, tight curves become corners. With more, blunt corners stay round.
const LEAST_TURN: f64 = 0.65;
const LEAST_WIDE_TURN: f64 = 0.5;

/// Tuned. A corner that has flattened to less than this turn is dropped. Near `LEAST_TURN`, corners
/// would come and go. Near 0, false ones would stay.
const STRAIGHTENED: f64 = 0.35;

/// Derived. Of the turn within four vertices, a corner has all within two, and a circle a third.
const LEAST_SHARE: f64 = 0.6;

/// Marks the vertices that have become corners, and unmarks those that no longer are.
pub fn update(stroke: &mut Stroke) {
    let last = stroke.last();
    let is_closed = stroke.is_closed;
    for i in usize::from(!is_closed)..last {
        let near = |by: isize| &stroke.vertices[stroke.step(i, by)];
        let way = |from: isize, to: isize| near(to).at - near(from).at;
        let turn = |[a, b, c, d]: [isize; 4]| way(a, b).unit().distance(way(c, d).unit());
        let turn_at = |j: isize| turn([j - 2, j, j, j + 2]);
        if near(0).is_pinned {
            continue;
        }
        if near(0).is_corner {
            stroke.vertices[i].is_corner =
                turn([-1, 0, 0, 1]).min(turn([-4, -1, 1, 4])) > STRAIGHTENED;
            continue;
        }
        let has_room = if is_closed { last >= 8 } else { i >= 2 && i + 2 <= last };
        // This quick test rules out every turn of under 27 degrees.
        let (into, out) = (way(-2, 0), way(0, 2));
        if !has_room || 2.0 * into.cross(out).abs() < into.dot(out) {
            continue;
        }
        let wider = turn([-4, -2, 2, 4]);
        let sharpest = turn_at(-1).max(turn_at(1)).max(LEAST_SHARE * wider);
        if turn_at(0) >= sharpest.max(LEAST_TURN)
            && wider > LEAST_WIDE_TURN
            && (-2..=2).all(|by| !near(by).is_corner)
        {
            // A junction right beside the sharpest vertex is the true corner.
            let mut beside = [-1, 1].map(|by| stroke.step(i, by)).into_iter();
            let junction =
                beside.find(|&j| stroke.vertices[j].junction.is_some() && !stroke.is_end(j));
            stroke.vertices[junction.unwrap_or(i)].is_corner = true;
        }
    }
    stroke.repeat_first();
}

/// A corner that has become an end is no longer one.
pub fn clear_ends(stroke: &mut Stroke) {
    if !stroke.is_closed {
        for end in [0, stroke.last()] {
            stroke.vertices[end].is_corner = false;
        }
    }
}
