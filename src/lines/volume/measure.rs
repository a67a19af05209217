//! Lengths, widths and directions of tubes.

use super::Probe;
use crate::geometry::Point3;
use crate::geometry::smoothing::smooth;
use crate::lines::shared::network::{Ball, Tube};
use crate::support::threads;
use crate::{Error, Options};

/// Tuned: a tube's direction is measured between the balls this many steps before and after. With
/// fewer the grid makes the direction noisy, and with more it is wrong in tight curves.
const TANGENT_REACH: usize = 4;

/// Tuned: a tube's direction at a node is measured out to this far plus its width. Over less the
/// grid makes the direction noisy, and over more a curve changes it.
const ARM_LENGTH: f64 = 8.0;

/// Tuned: for fewer balls, starting threads costs more than they gain. A higher value leaves cores idle.
const FEWEST_BALLS_FOR_THREADS: u64 = 4_000;

/// Tuned: a thread takes this many tubes at a time. With fewer the threads do not stay in one part
/// of the volume, and with more they do not end together.
pub const TUBES_IN_A_LOT: usize = 64;

/// The smooth line that a traced tube's voxels stand for, with a point for each voxel.
pub fn smoothed(tube: &Tube) -> Vec<Point3> {
    let mut line = Vec::with_capacity(2 * tube.balls.len());
    line.extend(tube.balls.iter().map(|ball| ball.centre));
    smooth(&mut line);
    // A loop may start at a junction, which other tubes share.
    let last = line.len() - 1;
    line[0] = tube.end(0).centre;
    line[last] = tube.end(1).centre;
    line
}

/// The tube along that smooth line.
pub fn smoothed_tube(tube: &Tube) -> Tube {
    let balls = tube.balls.iter().zip(smoothed(tube));
    Tube {
        nodes: tube.nodes,
        balls: balls.map(|(&ball, centre)| Ball { centre, ..ball }).collect(),
    }
}

pub fn length_of(line: &[Point3]) -> f64 {
    line.windows(2).fold(0.0, |sum, pair| sum + pair[0].distance(pair[1]))
}

/// Gives each ball of the traced tubes the radius that the shape has there.
pub fn find_radii(tubes: &mut [Tube], probe: Probe<'_>, options: &Options) -> Result<(), Error> {
    let balls = |tube: &Tube| tube.balls.len() as u64;
    let is_worth_threads = tubes.iter().map(balls).sum::<u64>() >= FEWEST_BALLS_FOR_THREADS;
    let workers = if is_worth_threads { options.threads } else { 1 };
    let lots = Vec::from_iter(tubes.chunks(TUBES_IN_A_LOT));
    let cost = |lot: &&[Tube]| lot.iter().map(balls).sum();
    let found = threads::map(&lots, workers, cost, |(): &mut (), lot| {
        let mut found = Vec::new();
        for tube in *lot {
            options.cancel.check()?;
            found.extend(radii(tube, probe));
        }
        Ok::<_, Error>(found)
    })?;
    for (lot, radii) in tubes.chunks_mut(TUBES_IN_A_LOT).zip(found) {
        for (ball, radius) in lot.iter_mut().flat_map(|tube| &mut tube.balls).zip(radii?) {
            ball.radius = radius;
        }
    }
    Ok(())
}

fn radii(tube: &Tube, probe: Probe<'_>) -> impl Iterator<Item = f64> {
    let last = tube.balls.len() - 1;
    let reach =
        if tube.nodes[0] == tube.nodes[1] { TANGENT_REACH.min(last / 4) } else { TANGENT_REACH };
    (0..=last).map(move |index| {
        let along = tube.balls[last.min(index + reach)].centre
            - tube.balls[index.saturating_sub(reach)].centre;
        probe.width(tube.balls[index].centre, along) / 2.0
    })
}

/// The direction in which a tube leaves one of its ends, beyond the ball there if it is long enough.
pub fn direction_from(tube: &Tube, side: usize) -> Point3 {
    let end = tube.end(side);
    let count =
        if tube.nodes[0] == tube.nodes[1] { tube.balls.len() / 2 + 1 } else { tube.balls.len() };
    let centres = tube.seen_from(side).take(count).map(|ball| ball.centre);
    let at = |distance: f64| centres.clone().find(|centre| centre.distance(end.centre) >= distance);
    match (at(end.radius), at(ARM_LENGTH + 2.0 * end.radius)) {
        (Some(near), Some(far)) if near != far => (far - near).unit(),
        _ => (centres.last().unwrap_or(end.centre) - end.centre).unit(),
    }
}

/// The direction midway between the two of three arms that lie closest together.
pub fn opening([a, b, c]: [Point3; 3]) -> Point3 {
    let closest =
        [(a, b), (a, c), (b, c)].into_iter().max_by(|p, q| p.0.dot(p.1).total_cmp(&q.0.dot(q.1)));
    closest.map_or(a, |(a, b)| (a + b).unit())
}

/// Whether the volume's edge or the region's rim cuts the tube at a node. A skeleton stops short of
/// a cut, so the object is followed: straight to each face from the node's ball, and onward from an
/// end.
pub fn is_cut(
    probe: Probe<'_>,
    ball: Ball,
    onward: Option<Point3>,
    is_on_the_rim: impl Fn([usize; 3]) -> bool,
) -> bool {
    let slack = 2.0 * probe.grid.longest_side();
    let leaves = |direction: Point3, most: f64| {
        let ray = probe.ray(ball.centre, direction, most);
        let last_inside = ball.centre + direction * (ray.length - 0.25).max(0.0);
        ray.leaves || is_on_the_rim(probe.grid.voxel_at(last_inside))
    };
    let mut axes = (0..3).flat_map(|axis| [Point3::along(axis), -Point3::along(axis)]);
    axes.any(|direction| leaves(direction, ball.radius + slack))
        || onward.is_some_and(|direction| leaves(direction, reach_to_a_cut(probe, ball.radius)))
}

/// Tuned: how far a skeleton may end before the face that cuts its tube. With less, a cut at a
/// slant is missed. With more, a line would run on through a lump to the face.
pub fn reach_to_a_cut(probe: Probe<'_>, radius: f64) -> f64 {
    4.0 * radius + 2.0 * probe.grid.longest_side()
}
