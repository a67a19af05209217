//! Finds the wild lines that no pen would draw: knots, crossings away from any junction, and
//! corners that point into a pruned limb.

use super::stroke::{Span, Stroke, Vertex};
use crate::Bitmap;
use crate::geometry::{Bounds, BoxTree, Point};
use crate::raster::bitmap::Clearance;

/// Tuned, in radians: a line is knotted if it turns by this much in all, to either side, within
/// `KNOT_LENGTH`. One corner turns by at most π, so with less a corner beside a curve is a knot.
const KNOT_TURN: f64 = 4.2;

/// Derived: the ink's width and a little more. Ink hides whatever a pen does within that length.
const KNOT_LENGTH: Span = Span { radii: 2.0, pixels: 4.0 };

/// Derived, in pixels. Lines that cross this near to their junction meet in its pixel.
const AT_THE_JUNCTION: f64 = 0.75;

/// Derived, in radians, with room to spare. A line must turn half round before it can cross itself.
const LEAST_TURN_TO_CROSS: f64 = 2.0;

/// Tuned for speed: so many segments share one bounding box, and up to so many boxes are all compared.
const GROUP: usize = 6;
const FEW_BOXES: usize = 32;

/// Tuned: how far beyond a corner the pen must no longer fit, and the share of its radius that counts
/// as fitting. Nearer or smaller, the pen fits in a true mitre. Farther or larger, it misses limbs.
const BEYOND_A_CORNER: Span = Span { radii: 2.5, pixels: 1.0 };
const FITTING_SHARE: f64 = 0.7;

/// Derived. The directions at a corner are taken over this many vertices, since it bends the nearest.
const CORNER_REACH: isize = 2;

/// Returns the acute corners beyond which the ink goes on. A limb that has lost its line pulls the
/// nearest bend into itself.
pub fn false_corners(strokes: &[Stroke], shape: &Bitmap) -> Vec<Vertex> {
    let mut clearance = Clearance::in_shape(shape);
    let mut faults = Vec::new();
    for stroke in strokes {
        for i in stroke.distinct().filter(|&i| stroke.vertices[i].is_corner) {
            let corner = stroke.vertices[i];
            let near = |by: isize| &stroke.vertices[stroke.step(i, by)];
            let ways = [-CORNER_REACH, CORNER_REACH].map(|by| (corner.at - near(by).at).unit());
            let goes_on = |way: Point| {
                let beyond = corner.at + way * BEYOND_A_CORNER.at(corner.radius);
                shape.holds_line(corner.at, beyond)
                    && clearance.disc_radius(beyond) > FITTING_SHARE * corner.radius
            };
            // Near a junction, the ink beyond belongs to another line.
            let is_alone =
                (-4 * CORNER_REACH..=4 * CORNER_REACH).all(|by| near(by).junction.is_none());
            if ways[0].dot(ways[1]) > 0.0 && is_alone && ways.into_iter().any(goes_on) {
                faults.extend((-CORNER_REACH..=CORNER_REACH).map(near));
            }
        }
    }
    faults
}

/// Returns the vertices at which a component's lines are wild.
pub fn find(strokes: &[Stroke], shape: &Bitmap) -> Vec<Vertex> {
    let mut faults = Vec::new();
    let mut clearance = Clearance::in_shape(shape);
    let mut turns = Vec::new();
    let mut total_turn = 0.0;
    for stroke in strokes {
        measure_turns(&stroke.vertices, &mut turns);
        total_turn += turns.last().map_or(0.0, |last| last.turned);
        knots(&stroke.vertices, &turns, &mut clearance, &mut faults);
        collapsed_loops(&stroke.vertices, &mut faults);
    }
    if strokes.len() > 1 || total_turn > LEAST_TURN_TO_CROSS {
        crossings(strokes, &mut faults);
    }
    faults
}

/// How far a line has run, and how much it has turned, up to and including a vertex.
#[derive(Clone, Copy, Default)]
struct Progress {
    length: f64,
    turned: f64,
}

fn measure_turns(vertices: &[Vertex], turns: &mut Vec<Progress>) {
    let mut progress = Progress::default();
    let mut before = Point::default();
    turns.clear();
    for [from, to] in vertices.array_windows() {
        let length = from.at.distance(to.at);
        let direction = if length > 0.0 { (to.at - from.at) / length } else { before };
        if before != Point::default() {
            progress.turned += angle_of_chord(before.distance(direction));
        }
        turns.push(progress);
        progress.length += length;
        before = direction;
    }
}

/// The angle that a chord of the unit circle spans, to within 7%. `asin` differs between machines.
fn angle_of_chord(chord: f64) -> f64 {
    let square = chord * chord;
    chord * (1.0 + square / 24.0 + square * square * square / 160.0)
}

fn knots(
    vertices: &[Vertex],
    turns: &[Progress],
    clearance: &mut Clearance<'_>,
    faults: &mut Vec<Vertex>,
) {
    // The vertices from `first` to `last` are the fewest that turn as much as a knot does.
    let mut first = 0;
    for last in 1..turns.len() {
        // A stroke may bend sharply where it passes a junction, so each branch is judged alone.
        if vertices[last].junction.is_some() {
            first = last;
        }
        while first < last && turns[last].turned - turns[first + 1].turned >= KNOT_TURN {
            first += 1;
        }
        if turns[last].turned - turns[first].turned >= KNOT_TURN {
            let radius = clearance.disc_radius(vertices[first + 1].at);
            if turns[last].length - turns[first + 1].length < KNOT_LENGTH.at(radius) {
                faults.extend(&vertices[first + 1..=last]);
                first = last;
            }
        }
    }
}

/// A loop round a pinhole can shrink until it runs out and back along one line.
fn collapsed_loops(vertices: &[Vertex], faults: &mut Vec<Vertex>) {
    for [out, tip, back] in vertices.array_windows() {
        if out.junction.is_some() && out.junction == back.junction {
            faults.extend([out, tip]);
        }
    }
}

fn crossings(strokes: &[Stroke], faults: &mut Vec<Vertex>) {
    let mut groups: Vec<&[Vertex]> = Vec::new();
    for stroke in strokes {
        let starts = (0..stroke.last()).step_by(GROUP);
        groups
            .extend(starts.map(|first| &stroke.vertices[first..=stroke.last().min(first + GROUP)]));
    }
    let bounds = |group: &&[Vertex]| {
        group
            .iter()
            .map(|vertex| Bounds::around(vertex.at, 0.0))
            .fold(Bounds::NOTHING, Bounds::union)
    };
    let boxes: Vec<_> = groups.iter().map(bounds).collect();
    let tree = (boxes.len() > FEW_BOXES).then(|| BoxTree::of(&boxes));
    for (a, area) in boxes.iter().enumerate() {
        let mut compare = |b: usize| {
            // Within one group and one branch, a crossing is a knot too, and has been found as that.
            if a < b || (a == b && groups[a].iter().any(|vertex| vertex.junction.is_some())) {
                compare_groups([groups[a], groups[b]], &boxes[b], faults);
            }
        };
        match &tree {
            Some(tree) => tree.for_each_meeting(area, compare),
            None => (a..boxes.len()).filter(|&b| boxes[b].meets(area)).for_each(&mut compare),
        }
    }
}

fn compare_groups([one, other]: [&[Vertex]; 2], other_box: &Bounds, faults: &mut Vec<Vertex>) {
    for [a, b] in one.array_windows() {
        if !Bounds::around(a.at, 0.0).union(Bounds::around(b.at, 0.0)).meets(other_box) {
            continue;
        }
        for [c, d] in other.array_windows() {
            let Some(point) = intersection([a.at, b.at], [c.at, d.at]) else { continue };
            let is_its_junction = |vertex: &Vertex| {
                vertex.junction.is_some() && vertex.at.distance(point) < AT_THE_JUNCTION
            };
            if !one.iter().chain(other).any(is_its_junction) {
                faults.extend([a, b, c, d]);
            }
        }
    }
}

/// Where two segments cross. Segments that only share an end do not.
#[inline]
fn intersection([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<Point> {
    let (c_side, d_side) = ((b - a).cross(c - a), (b - a).cross(d - a));
    let crosses = c_side * d_side < 0.0 && (d - c).cross(a - c) * (d - c).cross(b - c) < 0.0;
    crosses.then(|| c.towards(d, c_side / (c_side - d_side)))
}
