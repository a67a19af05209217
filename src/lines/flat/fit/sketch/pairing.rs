//! Pairs the arms at each junction, and follows the pairs to whole strokes.

use super::draft::{Arm, Draft, Node};
use super::heading::Heading;
use crate::geometry::Point;
use crate::lines::flat::fit::normal_equations::NormalEquations;
use crate::lines::flat::fit::stroke::{Junction, Span, Stroke, Vertex};
use crate::lines::flat::trace::HUB_DEGREE;

/// Tuned. A junction's best pair of arms is one stroke however it bends, and its other pairs up to
/// this turn. With less, curved strokes stop at a crossing. With more, unrelated arms are joined.
const MOST_BEND: f64 = 0.75;

/// Tuned. If a stroke turns by less than this, its chord over the junction is trusted, with this
/// weight beside an arm's 1. The chord of a curved stroke would pull the junction inwards.
const NEARLY_STRAIGHT: f64 = 0.6;
const CHORD_WEIGHT: f64 = 4.0;

/// Tuned, beside an arm's weight of 1. It holds a junction where its arms are nearly parallel. Much
/// more would keep every junction where the skeleton has it.
const DAMPING: f64 = 0.05;

/// Tuned, by the widest arm's radius. A junction with a larger disc is a blob, and not strokes that
/// meet. With less, true crossings at a slant are not straightened.
const LARGEST_DISC: Span = Span { radii: 2.2, pixels: 0.5 };

/// Tuned: how far refinement may move a junction of strokes. With less, a sharp fork cannot reach
/// its true place. With more, junctions wander along their strokes.
const MOST_SHIFT: Span = Span { radii: 2.0, pixels: 0.5 };

/// Derived, in pixels. A junction in a blob stays within its pixel.
const MOST_SHIFT_IN_A_BLOB: f64 = 0.5;

/// Derived, in pixels: a little more than the distance to a diagonal neighbour.
const NEIGHBOURS: f64 = 1.8;

struct Pairing<'a> {
    draft: &'a Draft<'a>,
    /// How each line starts, at either of its ends.
    starts: Vec<[Start; 2]>,
    is_drawn: Vec<bool>,
}

/// How a line leaves its node.
#[derive(Clone, Copy, Default)]
struct Start {
    partner: Option<Arm>,
    /// The vertex that takes the place of the line's first vertices.
    vertex: Vertex,
    /// How many vertices it replaces.
    replaced: usize,
}

pub fn strokes(draft: &Draft<'_>) -> (Vec<Stroke>, Vec<Junction>) {
    let is_drawn = draft.lines.iter().map(|line| line.vertices.is_empty()).collect();
    let mut pairing =
        Pairing { draft, starts: vec![Default::default(); draft.lines.len()], is_drawn };
    let mut junctions = Vec::new();
    for (number, node) in draft.nodes.iter().enumerate() {
        let junction = (node.arms.len() > 2).then_some(junctions.len() as u32);
        for &arm in &node.arms {
            let mut vertex = Vertex { junction, is_corner: node.is_corner, ..draft.vertex(arm, 0) };
            if junction.is_some() {
                vertex.is_pinned = node.is_pinned || node.arms.len() > HUB_DEGREE;
            }
            *pairing.start(arm) = Start { partner: None, vertex, replaced: 1 };
        }
        match node.arms[..] {
            [a, b] if draft.lines[a.line].vertices.len() > 2 || a.line != b.line => {
                pairing.pair(a, b)
            }
            [_, _, _, ..] => {
                let is_hub = node.arms.len() > HUB_DEGREE;
                let middle = if is_hub { None } else { pairing.join(node) };
                let at = middle.unwrap_or(node.at);
                junctions.push(Junction {
                    at,
                    anchor: at,
                    most_shift: middle.map_or(MOST_SHIFT_IN_A_BLOB, |_| MOST_SHIFT.at(node.radius)),
                    radius: node.radius,
                    node: draft.first_node + number,
                    is_hub,
                    is_pinned: node.is_pinned || is_hub,
                });
            }
            _ => {}
        }
    }
    let loose: Vec<_> =
        draft.arms().filter(|arm| pairing.starts[arm.line][arm.end].partner.is_none()).collect();
    // The lines that no unpaired arm leads to form closed strokes.
    let strokes =
        loose.into_iter().chain(draft.arms()).filter_map(|arm| pairing.follow(arm)).collect();
    (strokes, junctions)
}

impl Pairing<'_> {
    fn start(&mut self, arm: Arm) -> &mut Start {
        &mut self.starts[arm.line][arm.end]
    }

    fn pair(&mut self, a: Arm, b: Arm) {
        self.start(a).partner = Some(b);
        self.start(b).partner = Some(a);
    }

    /// Pairs a junction's arms greedily, by least bend and most similar width. If a pen could have
    /// gone straight from each arm to one middle, it leads them there and returns that middle.
    fn join(&mut self, node: &Node) -> Option<Point> {
        let headings: Vec<_> = node.arms.iter().map(|&arm| Heading::of(self.draft, arm)).collect();
        let cost = |(a, b): (usize, usize)| {
            let (a, b) = (&headings[a], &headings[b]);
            a.bend_to(b) + (a.radius - b.radius).abs() / (a.radius + b.radius)
        };
        let mut pairs: Vec<_> =
            (0..headings.len()).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
        pairs.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let mut chords = Vec::new();
        for (a, b) in pairs {
            let are_free = [a, b].iter().all(|&i| self.start(node.arms[i]).partner.is_none());
            if are_free && (chords.is_empty() || cost((a, b)) < MOST_BEND) {
                self.pair(node.arms[a], node.arms[b]);
                chords.push([a, b]);
            }
        }
        if node.is_pinned {
            self.skip_shared_pixels(node);
            return None;
        }
        let is_reached = |middle: &Point| {
            headings.iter().all(|arm| self.draft.pen_fits_along(arm.at, *middle, arm.radius))
        };
        let widest = headings.iter().map(|arm| arm.radius).fold(0.0, f64::max);
        let middles = [middle(node, &headings, &chords), node.at]
            .into_iter()
            .filter(|_| node.radius < LARGEST_DISC.at(widest));
        let middle = middles.into_iter().find(is_reached)?;
        for (&arm, heading) in node.arms.iter().zip(&headings) {
            let start = self.start(arm);
            start.vertex.at = middle;
            start.vertex.radius = heading.radius;
            start.replaced = heading.skipped.max(1);
        }
        Some(middle)
    }

    /// Two arms may leave a junction over the same pixel, so each goes straight to the first
    /// vertex beyond the junction's neighbours.
    fn skip_shared_pixels(&mut self, node: &Node) {
        for &arm in &node.arms {
            let draft = self.draft;
            let most = (draft.walk(arm).len() - 1) / 2;
            let near = draft
                .walk(arm)
                .take(most)
                .take_while(|vertex| vertex.at.distance(node.at) < NEIGHBOURS)
                .count();
            if near > 1 && draft.shape.holds_line(node.at, draft.vertex(arm, near).at) {
                self.start(arm).replaced = near;
            }
        }
    }

    /// Follows the pairs from one arm to the end of its stroke, unless that stroke is drawn already.
    fn follow(&mut self, first: Arm) -> Option<Stroke> {
        let mut vertices = Vec::<Vertex>::new();
        let mut next = Some(first);
        while let Some(arm) = next.filter(|arm| !self.is_drawn[arm.line]) {
            self.is_drawn[arm.line] = true;
            let (start, end) = (*self.start(arm), *self.start(arm.other_end()));
            let walk = self.draft.walk(arm);
            let count = walk.len().saturating_sub(end.replaced);
            vertices.pop();
            vertices.push(start.vertex);
            vertices.extend(walk.take(count).skip(start.replaced));
            vertices.push(end.vertex);
            next = end.partner;
        }
        let is_closed = next.is_some();
        if is_closed && let [first, .., last] = &mut vertices[..] {
            *last = *first;
        }
        (!vertices.is_empty()).then_some(Stroke { vertices, is_closed, scatter: 0.0 })
    }
}

/// The point nearest to the lines on which the strokes come in, by least squares.
fn middle(node: &Node, headings: &[Heading], chords: &[[usize; 2]]) -> Point {
    let mut equations = NormalEquations::default();
    let mut add = |at: Point, along: Point, weight: f64| {
        equations.add(along.turned(), along.cross(at - node.at), weight)
    };
    for arm in headings {
        add(arm.at, arm.away, 1.0);
    }
    for &[a, b] in chords {
        let (a, b) = (&headings[a], &headings[b]);
        if a.bend_to(b) < NEARLY_STRAIGHT {
            add(a.at, (b.at - a.at).unit(), CHORD_WEIGHT);
        }
    }
    node.at + equations.solve(DAMPING)
}
