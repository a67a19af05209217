//! Removes the free arms that explain next to nothing of the shape.
//!
//! `--prune auto` has a simpler rule, which must never change.

use super::forks::TWIG;
use super::trunks;
use crate::geometry::Point3;
use crate::lines::shared::adjacency::{Adjacency, EdgeEnd};
use crate::lines::shared::network::Network;
use crate::lines::volume::Probe;
use crate::support::threads::Crew;

/// Tuned: how far a bump may stand out from the largest ball at its junction, in radii of that ball
/// and in radii of its own. Higher values remove short limbs and twigs, and lower ones leave spurs.
const TALLEST_BUMP: [f64; 2] = [0.9, 3.0];

/// Tuned: it may stand out by this much more, and by a voxel in its direction, since the grid alone
/// makes a surface rough. With less, spurs stay on thin tubes. With more, their limbs go.
const GRID_ROUGHNESS: f64 = 1.0;

/// Tuned: a ball fits where there is room for this share of its radius. With less, short limbs pass
/// for spurs. With more, a rough surface stops every ball.
const FITS: f64 = 0.8;

/// Tuned, in radii of the junction: a longer arm needs no crotch. With less, very flat tubes fork
/// at their ends. With more, one of two tubes that run side by side is lost.
const LONGEST_SPUR: f64 = 8.0;

/// Derived, as a cosine: two arms lie side by side up to a little over a right angle.
const SIDE_BY_SIDE: f64 = -0.1;

/// Tuned: an arm carries the others on if their cross-sections, seen along it, cover this share of
/// the junction's. With less, an oblong soma gets an arm. With more, the stem of a wide Y is lost.
const CARRIED: f64 = 0.5;

/// Derived, in radii of the junction: an arm has left the other arms here, and has its own width.
const OUTSIDE: f64 = 1.2;

pub fn remove(network: &mut Network, probe: Probe<'_>, crew: &Crew) {
    // A junction that loses its spurs can leave another spur behind.
    loop {
        let graph = network.graph();
        let spurs = crew.find_all(network.nodes, |node| spurs_at(node, network, &graph, probe));
        if spurs.is_empty() {
            return;
        }
        let mut is_spur = vec![false; network.tubes.len()];
        for arm in spurs.into_iter().flatten() {
            is_spur[arm.edge()] = true;
        }
        network.remove(&is_spur);
    }
}

/// The spurs at a node, if it has any.
fn spurs_at(
    node: usize,
    network: &Network,
    graph: &Adjacency,
    probe: Probe<'_>,
) -> Option<Vec<EdgeEnd>> {
    let arms = graph.at(node);
    let is_free = |&arm: &EdgeEnd| graph.degree(graph.far(arm)) == 1;
    if arms.len() < 3 || !arms.iter().any(is_free) {
        return None;
    }
    let centre = network.ball_at(arms[0]).centre;
    let radius = probe.clearance(centre, f64::INFINITY);
    let junction = Junction { network, graph, probe, arms, centre, radius };
    let mut free = arms.iter().copied().filter(|arm| is_free(arm) && !junction.ends_a_trunk(*arm));
    let bumps = Vec::from_iter(free.clone().filter(|&arm| junction.is_a_bump(arm)));
    if !bumps.is_empty() {
        return Some(bumps);
    }
    // Two arms with no crotch each make the other needless, so only one may go at a time.
    free.find(|&arm| junction.has_no_crotch(arm)).map(|arm| vec![arm])
}

/// The arms of a junction, and the largest ball there.
struct Junction<'a> {
    network: &'a Network,
    graph: &'a Adjacency,
    probe: Probe<'a>,
    arms: &'a [EdgeEnd],
    centre: Point3,
    radius: f64,
}

impl Junction<'_> {
    /// Whether an arm carries the others on at their full width, past a twig or to a face of the
    /// volume. However short it is, it then explains more than a spur.
    fn ends_a_trunk(&self, arm: EdgeEnd) -> bool {
        let tip = self.tip(arm);
        if self.room_at(tip) < FITS * self.radius {
            return false;
        }
        let way = self.way_to(tip);
        let mut carried = 0.0;
        let mut has_a_twig = false;
        let others = self.arms.iter().filter(|other| other.edge() != arm.edge());
        for point in others.filter_map(|&other| self.point_on(other, OUTSIDE * self.radius)) {
            let share = self.room_at(point) / self.radius;
            carried -= share * share * self.way_to(point).dot(way);
            has_a_twig |= share < TWIG;
        }
        let onward = self.probe.ray(tip, way, self.radius + 2.0 * self.probe.grid.longest_side());
        let length = tip.distance(self.centre) + if onward.leaves { onward.length } else { 0.0 };
        carried > CARRIED
            && (has_a_twig || onward.leaves)
            && length > trunks::shortest_end(self.radius, self.probe)
    }

    /// Whether an arm hardly stands out from the junction's ball.
    fn is_a_bump(&self, arm: EdgeEnd) -> bool {
        let tip = self.tip(arm);
        let own_radius = self.room_at(self.point_on(arm, self.radius).unwrap_or(tip));
        let tallest = (TALLEST_BUMP[0] * self.radius).min(TALLEST_BUMP[1] * own_radius);
        let way = self.way_to(tip);
        let voxel = self.probe.grid.side_along(way);
        let reach = self.radius + tallest + GRID_ROUGHNESS + voxel;
        let is_within_reach = |point: Point3| {
            let room = reach - point.distance(self.centre);
            room > 0.0 && self.probe.clearance(point, room + 1.0) < room
        };
        // Thinning can take two thick slices off an arm, so the object is followed beyond its tip.
        let worn = self.probe.ray(tip, way, 2.0 * (voxel - 1.0)).length;
        let length = tip.distance(self.centre) + worn;
        length < reach && self.network.balls_from(arm).all(|ball| is_within_reach(ball.centre))
    }

    /// Whether the ball at an arm's tip could slide straight to each other arm, as far out. Then no
    /// crotch parts the arm from the one beside it: it runs to the rim of a flat tube.
    fn has_no_crotch(&self, arm: EdgeEnd) -> bool {
        let tip = self.tip(arm);
        let length = tip.distance(self.centre);
        if length > LONGEST_SPUR * self.radius {
            return false;
        }
        let others = self.arms.iter().filter(|other| other.edge() != arm.edge());
        let goals: Option<Vec<_>> = others.map(|&other| self.point_beyond(other, length)).collect();
        let is_beside = |&goal: &Point3| self.way_to(goal).dot(self.way_to(tip)) > SIDE_BY_SIDE;
        let slides_to = |&goal: &Point3| {
            let least = FITS * self.room_at(tip).min(self.room_at(goal));
            let fits_at = |share: f64| self.room_at(tip.towards(goal, share)) >= least;
            self.probe.holds_line(tip, goal) && [0.25, 0.5, 0.75].into_iter().all(fits_at)
        };
        goals.is_some_and(|goals| goals.iter().any(is_beside) && goals.iter().all(slides_to))
    }

    fn tip(&self, arm: EdgeEnd) -> Point3 {
        self.network.tubes[arm.edge()].end(1 - arm.side()).centre
    }

    /// The first centre of an arm that lies at least this far from the junction.
    fn point_on(&self, arm: EdgeEnd, distance: f64) -> Option<Point3> {
        let mut centres = self.network.balls_from(arm).map(|ball| ball.centre);
        centres.find(|centre| centre.distance(self.centre) >= distance)
    }

    /// The same, but a short arm is followed on through the junctions beyond it.
    fn point_beyond(&self, arm: EdgeEnd, distance: f64) -> Option<Point3> {
        let mut passed = vec![self.graph.near(arm)];
        let mut waiting = vec![arm];
        while let Some(arm) = waiting.pop() {
            let next = self.graph.far(arm);
            if passed.contains(&next) {
                continue;
            }
            if let Some(point) = self.point_on(arm, distance) {
                return Some(point);
            }
            passed.push(next);
            waiting.extend(self.graph.at(next));
        }
        None
    }

    fn way_to(&self, point: Point3) -> Point3 {
        (point - self.centre).unit()
    }

    /// The radius of the largest ball at a point, but no more than the junction's.
    fn room_at(&self, point: Point3) -> f64 {
        self.probe.clearance(point, self.radius)
    }
}
