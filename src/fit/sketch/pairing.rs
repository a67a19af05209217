//! Pairs the arms at each junction, and follows the pairs to whole strokes.

use super::Sketch;
use super::heading::Heading;
use super::network::{Arm, Hub, Network};
use crate::fit::normal_equations::Pull;
use crate::fit::stroke::{Junction, Stroke, Vertex};
use crate::geometry::Point;
use crate::trace::CROWD;

/// Roughly in radians. A junction's best pair of arms is one stroke however it bends, and its other
/// pairs up to this.
const MOST_BEND: f64 = 0.75;

/// The chord of a stroke that bends less says more of where it runs than its two arms do.
const NEARLY_STRAIGHT: f64 = 0.6;

struct Chainer<'a> {
    network: &'a Network<'a>,
    /// For each end of each line.
    starts: Vec<[Start; 2]>,
    is_drawn: Vec<bool>,
}

/// How a line leaves its hub.
#[derive(Clone, Copy, Default)]
struct Start {
    partner: Option<Arm>,
    /// It takes the place of the line's first vertices, so many of them.
    vertex: Vertex,
    replaced: usize,
}

pub fn strokes(network: &Network<'_>) -> Sketch {
    let is_drawn = network.lines.iter().map(|line| line.vertices.is_empty()).collect();
    let mut chainer =
        Chainer { network, starts: vec![Default::default(); network.lines.len()], is_drawn };
    let mut junctions = Vec::new();
    for (number, hub) in network.hubs.iter().enumerate() {
        let junction = (hub.arms.len() > 2).then_some(junctions.len() as u32);
        for &arm in &hub.arms {
            let vertex = Vertex { junction, is_corner: hub.is_corner, ..network.vertex(arm, 0) };
            *chainer.start(arm) = Start { partner: None, vertex, replaced: 1 };
        }
        match hub.arms[..] {
            [a, b] if network.lines[a.line].vertices.len() > 2 || a.line != b.line => {
                chainer.pair(a, b)
            }
            [_, _, _, ..] => {
                let (node, is_crowd) = (network.first_node + number, hub.arms.len() > CROWD);
                let middle = if is_crowd { None } else { chainer.join(hub) };
                let (at, radius) = (middle.unwrap_or(hub.at), hub.radius);
                let leash = if middle.is_some() { 2.0 * radius + 0.5 } else { 0.5 };
                junctions.push(Junction { at, home: at, leash, radius, node, is_crowd });
            }
            _ => {}
        }
    }
    let loose: Vec<_> =
        network.arms().filter(|arm| chainer.starts[arm.line][arm.end].partner.is_none()).collect();
    // What no loose end leads to is closed.
    let strokes =
        loose.into_iter().chain(network.arms()).filter_map(|arm| chainer.follow(arm)).collect();
    Sketch { strokes, junctions }
}

impl Chainer<'_> {
    fn start(&mut self, arm: Arm) -> &mut Start {
        &mut self.starts[arm.line][arm.end]
    }

    fn pair(&mut self, a: Arm, b: Arm) {
        self.start(a).partner = Some(b);
        self.start(b).partner = Some(a);
    }

    /// Pairs a junction's arms by least bend and like width, and leads each straight to its middle if a pen could have gone so.
    fn join(&mut self, hub: &Hub) -> Option<Point> {
        let headings: Vec<_> = hub.arms.iter().map(|&arm| Heading::of(self.network, arm)).collect();
        let cost = |(a, b): (usize, usize)| {
            let (a, b) = (&headings[a], &headings[b]);
            a.bend_to(b) + (a.radius - b.radius).abs() / (a.radius + b.radius)
        };
        let mut pairs: Vec<_> =
            (0..headings.len()).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
        pairs.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let mut chords = Vec::new();
        for (a, b) in pairs {
            let are_free = [a, b].iter().all(|&i| self.start(hub.arms[i]).partner.is_none());
            if are_free && (chords.is_empty() || cost((a, b)) < MOST_BEND) {
                self.pair(hub.arms[a], hub.arms[b]);
                chords.push([a, b]);
            }
        }
        let is_reached = |middle: &Point| {
            headings.iter().all(|arm| self.network.lets_pass(arm.at, *middle, arm.radius))
        };
        let widest = headings.iter().map(|arm| arm.radius).fold(0.0, f64::max);
        // Arms that run into a blob are not strokes that meet.
        let middles = [middle(hub, &headings, &chords), hub.at]
            .into_iter()
            .filter(|_| hub.radius < 2.2 * widest + 0.5);
        let middle = middles.into_iter().find(is_reached)?;
        for (&arm, heading) in hub.arms.iter().zip(&headings) {
            let start = self.start(arm);
            (start.vertex.at, start.vertex.radius) = (middle, heading.radius);
            start.replaced = heading.skipped.max(1);
        }
        Some(middle)
    }

    fn follow(&mut self, first: Arm) -> Option<Stroke> {
        let (mut vertices, mut next) = (Vec::<Vertex>::new(), Some(first));
        while let Some(arm) = next.filter(|arm| !self.is_drawn[arm.line]) {
            self.is_drawn[arm.line] = true;
            let (start, end) = (*self.start(arm), *self.start(arm.other_end()));
            let walk = self.network.walk(arm);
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
        (!vertices.is_empty()).then_some(Stroke { vertices, is_closed })
    }
}

/// The point nearest to the lines on which the strokes come in.
fn middle(hub: &Hub, headings: &[Heading], chords: &[[usize; 2]]) -> Point {
    let mut pull = Pull::default();
    let mut add = |at: Point, along: Point, weight: f64| {
        pull.add(along.turned(), along.cross(at - hub.at), weight)
    };
    headings.iter().for_each(|arm| add(arm.at, arm.away, 1.0));
    for &[a, b] in chords {
        let (a, b) = (&headings[a], &headings[b]);
        if a.bend_to(b) < NEARLY_STRAIGHT {
            add(a.at, (b.at - a.at).unit(), 4.0);
        }
    }
    hub.at + pull.step(0.05)
}
