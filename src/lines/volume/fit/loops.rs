//! Opens the loops that stand only for a pinhole: a tiny tunnel in a rough surface, or in the
//! crotch of a narrow fork.

use super::detours::Detours;
use crate::geometry::Point3;
use crate::lines::shared::network::{Network, Tube};
use crate::lines::volume::Probe;
use crate::{Cancel, Error};

/// Tuned: a loop is looked at only if it is shorter than this many times its greatest radius, with
/// a voxel added to that. Longer ones cost time, and shorter ones miss the crotches of forks.
const LONGEST_LOOP: f64 = 14.0;

/// Tuned: a hole is tiny if its area is under this many squared radii of its tubes. A higher value
/// opens small true rings, and a lower one leaves false junctions.
const LARGEST_HOLE: f64 = 0.8;

/// Tuned, in squares of a voxel's shortest side: a hole of less area is tiny in any tube. A higher
/// value opens the true rings of thin tubes, and a lower one leaves loops round single voxels.
const LARGEST_PINHOLE: f64 = 3.0;

/// Removes the thinnest tube of each loop round a tiny hole, and returns whether there was any.
pub fn remove_tiny(
    network: &mut Network,
    probe: Probe<'_>,
    cancel: &Cancel,
) -> Result<bool, Error> {
    let graph = network.graph();
    let tubes = &network.tubes;
    // This is a harmonic mean, which a thread decides and one noisy radius does not.
    let usual_radius = |tube: &Tube| {
        tube.balls.len() as f64 / tube.balls.iter().map(|ball| ball.radius.recip()).sum::<f64>()
    };
    let mut thinnest_first =
        Vec::from_iter((0..tubes.len()).filter(|&index| !tubes[index].is_dot()));
    thinnest_first.sort_by_cached_key(|&index| usual_radius(&tubes[index]).to_bits());
    let mut search = Detours::new(&graph, tubes);
    for index in thinnest_first {
        cancel.check()?;
        let tube = &tubes[index];
        let arms = tube.nodes.iter().flat_map(|&node| graph.at(node));
        let balls = arms.map(|&end| network.ball_at(end)).chain(tube.balls.iter().copied());
        let widest = balls.fold(0.0, |widest: f64, ball| widest.max(ball.radius));
        let Some(detour) = search.round(index, LONGEST_LOOP * (widest + probe.grid.longest_side()))
        else {
            continue;
        };
        let back = detour.iter().flat_map(|&end| network.balls_from(end).rev());
        let ring = Vec::from_iter(tube.balls.iter().copied().chain(back).map(|ball| ball.centre));
        // Thick slices make a hole taller than it is.
        let tallest = widest + probe.grid.longest_side() - 1.0;
        let largest = (LARGEST_HOLE * widest * tallest).max(LARGEST_PINHOLE);
        search.is_closed[index] = is_tiny(&ring, largest, probe);
    }
    let is_removed = search.is_closed;
    let altered = is_removed.contains(&true);
    if altered {
        network.remove(&is_removed);
    }
    Ok(altered)
}

/// Whether the background in a fan from a ring's centre has an area under `largest`. The ring ends
/// with its first point.
fn is_tiny(ring: &[Point3], largest: f64, probe: Probe<'_>) -> bool {
    let centre = ring.iter().copied().sum::<Point3>() / ring.len() as f64;
    let mut area = 0.0;
    for pair in ring.windows(2) {
        let middle = pair[0].towards(pair[1], 0.5);
        let triangle = (pair[0] - centre).cross(pair[1] - centre).length() / 2.0;
        let strips = middle.distance(centre).ceil() + 1.0;
        for strip in 0..strips as usize {
            let share = (strip as f64 + 0.5) / strips;
            if !probe.holds(centre.towards(middle, share)) {
                area += triangle * 2.0 * share / strips;
            }
        }
        if area >= largest {
            return false;
        }
    }
    true
}
