//! Tells a corner from a bend. Turns are the chords between directions, so roughly in radians.

use crate::fit::stroke::Stroke;

/// Some 38 degrees.
const LEAST_TURN: f64 = 0.65;

/// A corner whose lines have come to meet at less than this is none.
const STRAIGHTENED: f64 = 0.35;

/// Of the turn within four vertices, a corner has all within two, and a circle a third.
const LEAST_SHARE: f64 = 0.6;

pub fn update(stroke: &mut Stroke, is_freeform: bool) {
    let (last, is_closed) = (stroke.last(), stroke.is_closed);
    for i in usize::from(!is_closed)..last {
        let near = |by: isize| &stroke.vertices[stroke.step(i, by)];
        let way = |from: isize, to: isize| near(to).at - near(from).at;
        let turn = |[a, b, c, d]: [isize; 4]| way(a, b).unit().distance(way(c, d).unit());
        let turn_at = |j: isize| turn([j - 2, j, j, j + 2]);
        let holds_on = || !is_freeform || is_between_straights(stroke, i);
        if near(0).is_corner {
            stroke.vertices[i].is_corner =
                turn([-1, 0, 0, 1]).min(turn([-4, -1, 1, 4])) > STRAIGHTENED && holds_on();
            continue;
        }
        let has_room = if is_closed { last >= 8 } else { i >= 2 && i + 2 <= last };
        // This is quick, and rules out most.
        let (into, out) = (way(-2, 0), way(0, 2));
        if !has_room || 2.0 * into.cross(out).abs() < into.dot(out) {
            continue;
        }
        let wider = turn([-4, -2, 2, 4]);
        let sharpest = turn_at(-1).max(turn_at(1)).max(LEAST_SHARE * wider);
        if turn_at(0) >= sharpest.max(LEAST_TURN)
            && wider > 0.5
            && holds_on()
            && (-2..=2).all(|by| !near(by).is_corner)
        {
            let mut beside = [-1, 1].map(|by| stroke.step(i, by)).into_iter();
            let junction =
                beside.find(|&j| stroke.vertices[j].junction.is_some() && !stroke.is_end(j));
            stroke.vertices[junction.unwrap_or(i)].is_corner = true;
        }
    }
    stroke.repeat_first();
}

/// Beside a bulge a line may swerve. A true corner's lines run on for more than the stroke's width.
fn is_between_straights(stroke: &Stroke, i: usize) -> bool {
    let far = (stroke.vertices[i].radius.min(6.0) * 1.5) as isize + 2;
    let way = |by: isize| (stroke.vertices[stroke.step(i, by)].at - stroke.vertices[i].at).unit();
    let has_room = stroke.is_closed || i.min(stroke.last() - i) as isize > far / 2;
    let runs_on = |side: isize| way(2 * side).distance(way(far * side)) < STRAIGHTENED;
    has_room && way(far).distance(-way(-far)) > 0.9 && runs_on(-1) && runs_on(1)
}

/// A corner that has become an end is no longer one.
pub fn clear_ends(stroke: &mut Stroke) {
    if !stroke.is_closed {
        [0, stroke.last()].into_iter().for_each(|end| stroke.vertices[end].is_corner = false);
    }
}
