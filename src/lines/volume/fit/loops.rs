//! Opens the loops that stand only for a pinhole: a tiny tunnel in a rough surface, or in the
//! crotch of a narrow fork.

use super::detours::{Detours, Search};
use crate::geometry::Point3;
use crate::lines::shared::adjacency::{Adjacency, EdgeEnd};
use crate::lines::shared::network::Network;
use crate::lines::volume::Probe;
use crate::lines::volume::measure::TUBES_IN_A_LOT;
use crate::support::threads;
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
    threads: usize,
    cancel: &Cancel,
) -> Result<bool, Error> {
    let graph = network.graph();
    let mut loops =
        Loops { network, graph: &graph, probe, detours: Detours::new(&graph, &network.tubes) };
    // Removing a tube changes only the loops that run through it. So all are found at once, and
    // those that have changed are found again when their turn comes.
    let mut found = loops.all(threads, cancel)?;
    found.sort_unstable_by_key(|found| (found.radius.to_bits(), found.tube));
    let mut search = Search::default();
    for Loop { tube, detour, is_tiny, .. } in found {
        cancel.check()?;
        let has_changed = detour.iter().any(|end| loops.detours.is_closed[end.edge()]);
        loops.detours.is_closed[tube] = if has_changed {
            loops.through(tube, &mut search).is_some_and(|found| found.is_tiny)
        } else {
            is_tiny
        };
    }
    let is_removed = loops.detours.is_closed;
    let altered = is_removed.contains(&true);
    if altered {
        network.remove(&is_removed);
    }
    Ok(altered)
}

/// The shortest loop through a tube.
struct Loop {
    tube: usize,
    /// The harmonic mean of the tube's radii, which a thread decides and one noisy radius does not.
    radius: f64,
    /// The other tubes of the loop.
    detour: Vec<EdgeEnd>,
    is_tiny: bool,
}

struct Loops<'a> {
    network: &'a Network,
    graph: &'a Adjacency,
    probe: Probe<'a>,
    detours: Detours<'a>,
}

impl Loops<'_> {
    fn all(&self, threads: usize, cancel: &Cancel) -> Result<Vec<Loop>, Error> {
        let count = self.network.tubes.len();
        let firsts = Vec::from_iter((0..count).step_by(TUBES_IN_A_LOT));
        let lots = threads::map(
            &firsts,
            threads,
            |_| 0,
            |search, &first| {
                let tubes = (first..count.min(first + TUBES_IN_A_LOT))
                    .take_while(|_| cancel.check().is_ok());
                Vec::from_iter(tubes.filter_map(|tube| self.through(tube, search)))
            },
        )?;
        cancel.check()?;
        Ok(lots.into_iter().flatten().collect())
    }

    /// Gives `None` unless the loop is short enough to be looked at.
    fn through(&self, index: usize, search: &mut Search) -> Option<Loop> {
        let Self { network, graph, probe, .. } = *self;
        let tube = Some(&network.tubes[index]).filter(|tube| !tube.is_dot())?;
        let arms = tube.nodes.iter().flat_map(|&node| graph.at(node));
        let balls = arms.map(|&end| network.ball_at(end)).chain(tube.balls.iter().copied());
        let widest = balls.fold(0.0, |widest: f64, ball| widest.max(ball.radius));
        let longest = LONGEST_LOOP * (widest + probe.grid.longest_side());
        let detour = self.detours.round(index, longest, search)?;
        let back = detour.iter().flat_map(|&end| network.balls_from(end).rev());
        let ring = Vec::from_iter(tube.balls.iter().copied().chain(back).map(|ball| ball.centre));
        // Thick slices make a hole taller than it is.
        let tallest = widest + probe.grid.longest_side() - 1.0;
        let largest = (LARGEST_HOLE * widest * tallest).max(LARGEST_PINHOLE);
        let reciprocals: f64 = tube.balls.iter().map(|ball| ball.radius.recip()).sum();
        let radius = tube.balls.len() as f64 / reciprocals;
        Some(Loop { tube: index, radius, detour, is_tiny: is_tiny(&ring, largest, probe) })
    }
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
