//! Leads the arms of a junction straight on to the place where they meet.
//!
//! Within another tube, an arm has no surface of its own. Its skeleton there bends towards the
//! middle of that tube, and has that tube's width.

use super::heading::Heading;
use crate::geometry::Point3;
use crate::lines::shared::adjacency::{Adjacency, EdgeEnd};
use crate::lines::shared::network::{Ball, Network};
use crate::lines::volume::Probe;
use crate::support::threads::Crew;

/// Tuned: two junctions become one if they are nearer than this many radii. A higher value merges
/// forks that follow one another, and a lower one splits crossings.
const NEAREST_JUNCTIONS: f64 = 0.6;

/// Tuned: an arm is a twig if its radius is under this share of its junction's. With more, an arm
/// that narrows soon after a fork is taken for one. With less, twigs take their parent's width.
pub const TWIG: f64 = 0.5;

/// Tuned, in radii of the junction: arms are looked at this far. With less, the arms of a narrow
/// fork have not yet parted, and a twig's width is that of its foot. More costs time.
const NEAR: f64 = 4.0;

/// Tuned, in an arm's radii: it is clear where its centre lies this far outside the other arms.
/// With less, its skeleton is still bent there. With more, curved arms point past their junction.
const MARGIN: f64 = 0.25;

/// Tuned: the foot of a twig ends where it is no more than this many times as wide as usual. With
/// more, a dendrite takes width from an oblong soma. With less, a tapering twig is made straight.
const FOOT: f64 = 1.15;

/// Tuned, in radii of the thinnest arm: a junction that lies this near to where its arms meet stays.
/// With less, good fits of curved arms are undone. With more, junctions stay beside their place.
const CLOSE_ENOUGH: f64 = 0.4;

/// Tuned: at a junction's new place there must be room for this share of its ball. With less,
/// junctions in lumps move to the surface. With more, those in rounded forks cannot move.
const LEAST_ROOM: f64 = 0.6;

/// Tuned: the steps towards the meeting point. Along arms that are nearly parallel, the point is
/// vague and moves slowly. So with more steps it runs away, and with fewer it stops short.
const STEPS: usize = 60;

/// Moves each junction to where its arms meet, and merges those that then lie together.
pub fn settle(network: &mut Network, probe: Probe<'_>, crew: &Crew) {
    redraw_forks(network, probe, crew, Fork::at_the_meeting_point);
    network.merge_junctions(|tube| tube.length() < NEAREST_JUNCTIONS * tube.mean_radius());
    redraw_forks(network, probe, crew, Fork::at_the_meeting_point);
}

/// Lets each twig run straight through its wider parent, with the width that it has outside.
pub fn straighten_twigs(network: &mut Network, probe: Probe<'_>, crew: &Crew) {
    redraw_forks(network, probe, crew, Fork::with_straight_twigs);
}

/// An arm whose first `count` balls give way to a straight line to a point.
struct Shortcut {
    arm: EdgeEnd,
    count: usize,
    to: Point3,
}

/// Takes the shortcuts that `plan` finds at each fork, one fork after another.
fn redraw_forks(
    network: &mut Network,
    probe: Probe<'_>,
    crew: &Crew,
    plan: fn(&Fork, &Network, Probe<'_>) -> Option<Vec<Shortcut>>,
) {
    let graph = network.graph();
    let plan_at = |node: usize, network: &Network| {
        plan(&Fork::at(node, network, &graph, probe)?, network, probe)
    };
    // A plan depends only on the fork's own arms. So all are made at once, and a plan is made again
    // if an arm has changed by its turn.
    let plans = crew.find_all(network.nodes, |node| Some(plan_at(node, network)));
    let mut has_changed = vec![false; network.tubes.len()];
    for (node, mut shortcuts) in plans.into_iter().enumerate() {
        if graph.at(node).iter().any(|arm| has_changed[arm.edge()]) {
            shortcuts = plan_at(node, network);
        }
        for Shortcut { arm, count, to } in shortcuts.into_iter().flatten() {
            network.tubes[arm.edge()].lead_straight(arm.side(), count, to);
            has_changed[arm.edge()] = true;
        }
    }
}

struct Arm {
    end: EdgeEnd,
    /// The number of its balls that lie within the junction or another arm.
    hidden: usize,
    /// The number of balls that this junction may change. The others are the next junction's.
    share: usize,
    /// Where it enters the junction. A short arm between two junctions is never clear of them.
    heading: Option<Heading>,
}

impl Arm {
    fn new(end: EdgeEnd, junction: Ball, network: &Network, graph: &Adjacency) -> Self {
        let count = network.tubes[end.edge()].balls.len();
        let share = if graph.degree(graph.far(end)) == 1 { count - 1 } else { count / 2 };
        let own = network.balls_from(end).take(share + 1);
        let is_near = |ball: &Ball| ball.centre.distance(junction.centre) < NEAR * junction.radius;
        let others = graph.at(graph.near(end)).iter().filter(|other| other.edge() != end.edge());
        let covers = others.flat_map(|&other| network.balls_from(other).take_while(is_near));
        let is_clear = |ball: Ball| {
            let is_outside = |cover: Ball| {
                ball.centre.distance(cover.centre) > cover.radius + MARGIN * ball.radius
            };
            is_outside(junction) && covers.clone().all(is_outside)
        };
        let clear = own
            .clone()
            .position(is_clear)
            .map(|clear| clear + length_of_the_foot(own.skip(clear).take_while(is_near), junction));
        let heading = clear.and_then(|clear| Heading::of(network.balls_from(end).skip(clear)));
        Self { end, hidden: clear.unwrap_or(share), share, heading }
    }
}

/// How many of a twig's first balls are still swollen, since its parent is no round tube.
fn length_of_the_foot(balls: impl Iterator<Item = Ball> + Clone, junction: Ball) -> usize {
    let mut radii = Vec::from_iter(balls.clone().map(|ball| ball.radius));
    radii.sort_by(f64::total_cmp);
    match radii.get(radii.len() / 2) {
        Some(&usual) if usual < TWIG * junction.radius => {
            balls.take_while(|ball| ball.radius > FOOT * usual).count()
        }
        _ => 0,
    }
}

struct Fork {
    /// The largest ball at the junction.
    ball: Ball,
    arms: Vec<Arm>,
}

impl Fork {
    fn at(node: usize, network: &Network, graph: &Adjacency, probe: Probe<'_>) -> Option<Self> {
        let ends = graph.at(node);
        // A change at one end of a loop would renumber the balls at its other end.
        if ends.len() < 3 || ends.iter().any(|&end| graph.far(end) == node) {
            return None;
        }
        let centre = network.ball_at(ends[0]).centre;
        let ball = Ball { centre, radius: probe.clearance(centre, f64::INFINITY) };
        Some(Self {
            ball,
            arms: ends.iter().map(|&end| Arm::new(end, ball, network, graph)).collect(),
        })
    }

    fn with_straight_twigs(&self, _: &Network, probe: Probe<'_>) -> Option<Vec<Shortcut>> {
        let to = self.ball.centre;
        let is_a_twig = |Heading { ball: outside, .. }| {
            outside.radius < TWIG * self.ball.radius && probe.holds_line(outside.centre, to)
        };
        let twigs = self.arms.iter().filter(|arm| arm.heading.is_some_and(is_a_twig));
        Some(twigs.map(|twig| Shortcut { arm: twig.end, count: twig.hidden, to }).collect())
    }

    fn at_the_meeting_point(&self, network: &Network, probe: Probe<'_>) -> Option<Vec<Shortcut>> {
        let point = self.meeting_point()?;
        if probe.clearance(point, self.ball.radius) < LEAST_ROOM * self.ball.radius {
            return None;
        }
        // The first ball from which an arm can run straight to the point.
        let start = |arm: &Arm| {
            let lies_before = |(_, ball): &(usize, Ball)| {
                let to_go = |heading: Heading| (point - ball.centre).dot(heading.way);
                arm.heading.is_none_or(|heading| to_go(heading) > ball.radius)
            };
            let own = network.balls_from(arm.end).enumerate().take(arm.share + 1);
            let (number, ball) = own.skip(arm.hidden).find(lies_before)?;
            probe.holds_line(ball.centre, point).then_some(number)
        };
        self.arms
            .iter()
            .map(|arm| Some(Shortcut { arm: arm.end, count: start(arm)?, to: point }))
            .collect()
    }

    /// The point that lies nearest to the straight lines of the arms, unless the junction is already
    /// there. Wide arms count most.
    fn meeting_point(&self) -> Option<Point3> {
        let headings = Vec::from_iter(self.arms.iter().filter_map(|arm| arm.heading));
        if headings.len() < 2 {
            return None;
        }
        let radii = headings.iter().map(|heading| heading.ball.radius);
        let total: f64 = radii.clone().sum();
        let mut point = self.ball.centre;
        for _ in 0..STEPS {
            let pull = |heading: &Heading| heading.offset_from(point) * heading.ball.radius;
            point = point + headings.iter().map(pull).sum::<Point3>() / total;
        }
        let thinnest = radii.fold(f64::INFINITY, f64::min);
        (point.distance(self.ball.centre) > CLOSE_ENOUGH * thinnest).then_some(point)
    }
}
