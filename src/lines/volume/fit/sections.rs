//! Anchors each ball at the centroid of its cross-section, with the radius of that section's area.
//!
//! A round tube explains a flat one equally badly anywhere between its rims. Its surface cannot
//! tell the fit where the middle is, so there the anchors decide.

use super::model::{Chain, Model};
use crate::geometry::Point3;
use crate::lines::shared::network::Ball;
use crate::lines::volume::Probe;
use crate::lines::volume::probe::ways_across;

/// The cosines and sines of 0, 18, 36, 54 and 72 degrees. Fewer rays miss the corners of a ribbon.
const TURNS: [[f64; 2]; 5] = [
    [1.0, 0.0],
    [0.951_057, 0.309_017],
    [0.809_017, 0.587_785],
    [0.587_785, 0.809_017],
    [0.309_017, 0.951_057],
];

/// Tuned: a section that reaches beyond this many radii and two voxels is a plate's or a fork's.
/// With less, ribbons stay off centre. With more, lines turn towards side branches.
const WIDEST: f64 = 3.0;

/// Tuned, in radii: this near to a junction, a section takes in the other arms. With less, the arms
/// of a narrow fork are drawn together. With more, short flat tubes stay off centre.
const NEAR_A_JUNCTION: f64 = 2.0;

/// Tuned: a section lies across the line between the balls this many before and after. With fewer,
/// it tilts with each wiggle. With more, it is oblique in bends.
const TANGENT_REACH: usize = 2;

/// Tuned: how often each shift is averaged with its neighbours. With less, a line has steps where
/// a section could not be measured. With more, it cuts its bends.
const SMOOTHINGS: usize = 4;

/// Adds the anchors of a chain's balls to a list.
pub fn add_anchors(model: &Model, chain: &Chain, probe: Probe<'_>, list: &mut Vec<Ball>) {
    let balls = &model.balls[chain.balls.clone()];
    let start = list.len();
    list.extend(balls);
    let anchors = &mut list[start..];
    let mut shifts = vec![Point3::default(); balls.len()];
    for index in (0..balls.len()).filter(|&index| is_in_the_open(chain, balls, index)) {
        let before = balls[index.saturating_sub(TANGENT_REACH)];
        let after = balls[(index + TANGENT_REACH).min(balls.len() - 1)];
        if let Some(section) = section(balls[index], after.centre - before.centre, probe) {
            shifts[index] = section.centre - balls[index].centre;
            anchors[index].radius = section.radius;
        }
    }
    for _ in 0..SMOOTHINGS {
        let mut before = shifts[0];
        for index in 1..shifts.len() - 1 {
            let mean = (before + shifts[index] * 2.0 + shifts[index + 1]) / 4.0;
            before = std::mem::replace(&mut shifts[index], mean);
        }
    }
    for (anchor, shift) in anchors.iter_mut().zip(shifts) {
        anchor.centre = anchor.centre + shift;
    }
}

/// Whether a ball has a direction, and lies far enough from the chain's junctions.
fn is_in_the_open(chain: &Chain, balls: &[Ball], index: usize) -> bool {
    let Ball { centre, radius } = balls[index];
    let ends = [balls[0], balls[balls.len() - 1]];
    let is_near = |side: usize| ends[side].centre.distance(centre) < NEAR_A_JUNCTION * radius;
    balls.len() > 2 && !(0..2).any(|side| chain.has_a_junction[side] && is_near(side))
}

/// The centroid and the radius of the section through a ball, if it is closed all round.
fn section(ball: Ball, along: Point3, probe: Probe<'_>) -> Option<Ball> {
    let [north, south, east, west] = ways_across(along);
    let quarters = [[north, east], [east, south], [south, west], [west, north]];
    let most = WIDEST * ball.radius + 2.0;
    let mut squares = 0.0;
    let mut moment = Point3::default();
    for [from, to] in quarters {
        for [cosine, sine] in TURNS {
            let way = from * cosine + to * sine;
            let ray = probe.ray(ball.centre, way, most);
            if ray.leaves || ray.length >= most {
                return None;
            }
            // Each ray stands for a thin sector, whose centroid lies two thirds of the way out.
            let square = ray.length * ray.length;
            squares += square;
            moment = moment + way * (square * ray.length * 2.0 / 3.0);
        }
    }
    let radius = (squares / (quarters.len() * TURNS.len()) as f64).sqrt();
    (squares > 0.0).then(|| Ball { centre: ball.centre + moment / squares, radius })
}
