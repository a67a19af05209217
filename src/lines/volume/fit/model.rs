//! The unknowns of the fit: evenly spaced balls, of which those at one node share their centre.

use std::ops::Range;

use crate::geometry::Point3;
use crate::lines::shared::network::{Ball, Network, Tube};
use crate::lines::volume::Probe;
use crate::support::threads::Crew;
use crate::{Cancel, Error};

/// Tuned: balls are at least this far apart. Nearer ones cost time, and farther ones cut curves.
const LEAST_SPACING: f64 = 2.0;

/// Tuned: the balls of a wide tube are this many radii apart. A tube cannot bend more sharply than
/// its radius, so nearer ones would only follow the noise.
const SPACING_IN_RADII: f64 = 0.5;

/// Tuned: a junction is a body, such as a soma, if it is this many times as wide as each of its
/// arms. With less, rounded forks count as bodies. With more, a body's surface swells its arms.
const BODY: f64 = 1.5;

/// Tuned: a thread takes about this many balls at a time. With fewer, handing them out costs too
/// much. With more, threads stay idle. The lots never depend on the threads, since they decide the
/// order of some sums.
pub const BALLS_IN_A_LOT: usize = 4096;

pub struct Model {
    pub balls: Vec<Ball>,
    /// Where each ball is held, as far as the shape is no round tube.
    pub anchors: Vec<Ball>,
    /// For each ball, the first ball that has the same centre.
    pub centre_of: Vec<u32>,
    /// One chain for each tube, and then one for each body.
    pub chains: Vec<Chain>,
    /// For each ball, the squared distance of the surface from the tube near it, beyond what the
    /// grid explains. It is 1 until it has been measured.
    pub roughness: Vec<f64>,
    /// For each ball, whether it is a free end at a face of the volume. The tube has no cap there.
    pub is_cut: Vec<bool>,
}

/// The balls of one tube. A dot or a body has two with one centre, so that it has a piece between them.
pub struct Chain {
    pub balls: Range<usize>,
    /// Whether the chain is a ring with no junction, and so is smooth where it closes.
    pub is_ring: bool,
    /// Whether its start and its end lie at a junction.
    pub has_a_junction: [bool; 2],
}

impl Model {
    pub fn new(network: &Network, probe: Probe<'_>) -> Self {
        let graph = network.graph();
        let mut balls = Vec::new();
        let mut centre_of = Vec::new();
        let mut chains = Vec::new();
        let mut first_at_node = vec![None; network.nodes];
        for tube in &network.tubes {
            let start = balls.len();
            resample(tube, &mut balls);
            centre_of.extend(start as u32..balls.len() as u32);
            for (node, ball) in tube.nodes.into_iter().zip([start, balls.len() - 1]) {
                centre_of[ball] = *first_at_node[node].get_or_insert(ball as u32);
            }
            let is_ring = !tube.is_dot()
                && tube.nodes[0] == tube.nodes[1]
                && graph.degree(tube.nodes[0]) == 2;
            let has_a_junction = tube.nodes.map(|node| graph.degree(node) > 2);
            chains.push(Chain { balls: start..balls.len(), is_ring, has_a_junction });
        }
        // A body gets a ball of its own, so that no arm has to explain its surface.
        for node in (0..network.nodes).filter(|&node| graph.degree(node) > 2) {
            let Some(first) = first_at_node[node] else { continue };
            let centre = balls[first as usize].centre;
            let radius = probe.clearance(centre, f64::INFINITY);
            if graph.at(node).iter().all(|&arm| radius > BODY * network.ball_at(arm).radius) {
                let own = balls.len()..balls.len() + 2;
                chains.push(Chain { balls: own, is_ring: false, has_a_junction: [true; 2] });
                balls.extend([Ball { centre, radius }; 2]);
                centre_of.extend([first; 2]);
            }
        }
        let mut is_cut = vec![false; balls.len()];
        for (tube, side) in network.free_ends() {
            let Range { start, end } = chains[tube].balls;
            let [end, next] = if side == 0 { [start, start + 1] } else { [end - 1, end - 2] };
            let way = (balls[end].centre - balls[next].centre).unit();
            let most = balls[end].radius + 2.0 * probe.grid.half_a_voxel(way);
            is_cut[end] = probe.ray(balls[end].centre, way, most).leaves;
        }
        Self {
            anchors: balls.clone(),
            roughness: vec![1.0; balls.len()],
            balls,
            centre_of,
            chains,
            is_cut,
        }
    }

    /// The chains in lots, which threads can work on side by side.
    pub fn lots(&self) -> impl Iterator<Item = &[Chain]> {
        self.chains
            .chunk_by(|a, b| a.balls.start / BALLS_IN_A_LOT == b.balls.start / BALLS_IN_A_LOT)
    }

    /// A value for each ball. `add` gets a chain, and adds the values of its balls to a list.
    pub fn for_each_ball<T: Send + Clone>(
        &self,
        crew: &Crew,
        cancel: &Cancel,
        add: impl Fn(&Chain, &mut Vec<T>) + Sync,
    ) -> Result<Vec<T>, Error> {
        let lists = crew.map(self.lots(), |chains| {
            let mut values = Vec::with_capacity(balls_of(chains).len());
            for chain in chains {
                cancel.check()?;
                add(chain, &mut values);
            }
            Ok(values)
        });
        Ok(lists.into_iter().collect::<Result<Vec<_>, Error>>()?.concat())
    }

    /// The first ball of each piece of tube. The next ball is its other end.
    pub fn pieces(&self) -> impl Iterator<Item = usize> {
        self.chains.iter().flat_map(|chain| chain.balls.start..chain.balls.end - 1)
    }

    /// The second difference of the centres round a ball that is no end of its chain.
    pub fn bend_at(&self, ball: usize) -> Point3 {
        self.balls[ball - 1].centre + self.balls[ball + 1].centre - self.balls[ball].centre * 2.0
    }

    pub fn copy_to(&self, network: &mut Network) {
        for (tube, chain) in network.tubes.iter_mut().zip(&self.chains) {
            let balls = &self.balls[chain.balls.clone()];
            tube.balls = balls[..if tube.is_dot() { 1 } else { balls.len() }].to_vec();
        }
    }
}

/// The balls of some chains that follow one another.
pub fn balls_of(chains: &[Chain]) -> Range<usize> {
    chains[0].balls.start..chains[chains.len() - 1].balls.end
}

/// Adds evenly spaced balls along a tube to `balls`.
fn resample(tube: &Tube, balls: &mut Vec<Ball>) {
    let length = tube.length();
    let spacing = LEAST_SPACING.max(SPACING_IN_RADII * tube.mean_radius());
    let fewest = if tube.nodes[0] == tube.nodes[1] && !tube.is_dot() { 4.0 } else { 1.0 };
    let pieces = (length / spacing).round().max(fewest);
    balls.push(tube.end(0));
    let mut next = 1.0;
    let mut walked = 0.0;
    for pair in tube.balls.windows(2) {
        let step = pair[0].centre.distance(pair[1].centre);
        while next < pieces && next * length / pieces <= walked + step {
            let share = if step > 0.0 { (next * length / pieces - walked) / step } else { 0.0 };
            balls.push(pair[0].towards(pair[1], share));
            next += 1.0;
        }
        walked += step;
    }
    balls.push(tube.end(1));
}
