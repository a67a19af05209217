//! Finds the true centre lines of a volume, by fitting tubes to its surface.
//!
//! The mended skeleton gives the first tubes. Each round then matches every point of the surface
//! with a piece of tube, and moves the balls and changes their radii by least squares.
//! `docs/fit-volumes.md` explains the method.

mod blobs;
mod detours;
mod ends;
mod equations;
mod forks;
mod heading;
mod loops;
mod matching;
mod model;
mod piece;
mod safeguard;
mod sections;
mod solve;
mod spurs;
mod surface;
mod trunks;
mod weights;
mod within;

use super::Probe;
use super::measure::{self, TUBES_IN_A_LOT};
use crate::lines::shared::network::{self, Network, Tube};
use crate::support::memory;
use crate::support::threads::{self, Crew};
use crate::{Ends, Error, Options, Volume};
use model::{BALLS_IN_A_LOT, Model};
use piece::Sums;
use surface::Surface;

/// Tuned: the stages, at the start of which the balls are spaced evenly, and the rounds in each.
/// With fewer, junctions stop short of their place. More gain nothing.
const STAGES: usize = 3;
const ROUNDS: usize = 4;

/// Measured: the working memory.
const BYTES_FOR_A_TUBE: usize = 400;
const BYTES_TO_MEND_A_BALL: usize = 100;
const BYTES_TO_REFINE_A_BALL: usize = 900;

/// Tuned: a skeleton is refused if it has more tunnels than this, beyond one for each component and
/// cavity. With fewer, noise would be refused that takes only a few seconds.
const MOST_TUNNELS_OF_NOISE: u64 = 1 << 15;

/// Tuned: it must also have fewer voxels than this for each such tunnel. With less, noise of 20% to
/// 50% passes. With more, a lattice is refused whose holes are two voxels wide.
const VOXELS_FOR_A_TUNNEL_OF_NOISE: f64 = 3.2;

/// Refuses the skeleton of noise, whose fit would take long and mean nothing.
pub fn ensure_no_noise(skeleton: &Volume) -> Result<(), Error> {
    let tunnels = skeleton.euler_characteristic().min(0).unsigned_abs();
    let is_dense = || (skeleton.count() as f64) < VOXELS_FOR_A_TUNNEL_OF_NOISE * tunnels as f64;
    if tunnels > MOST_TUNNELS_OF_NOISE && is_dense() { Err(Error::TooIntricate) } else { Ok(()) }
}

/// With `keep_all`, no spur is removed and no loop is opened.
pub fn fit(
    mut network: Network,
    probe: Probe<'_>,
    ends: Ends,
    keep_all: bool,
    options: &Options,
) -> Result<Network, Error> {
    let balls: usize = network.tubes.iter().map(|tube| tube.balls.len()).sum();
    let threads = options.threads.min(balls.div_ceil(BALLS_IN_A_LOT));
    let fitter = Fitter { probe, keep_all, threads, crew: Crew::new(threads), options };
    let (mended, surface) = threads::both(
        threads,
        || fitter.mend_the_skeleton(&mut network),
        || Surface::of(probe, &options.cancel),
    );
    let surface = mended.and(surface)?;
    for stage in 0..STAGES {
        fitter.refine(&mut network, &surface, stage)?;
        // The first stage gives far better lines and radii, so they are judged again.
        if stage == 0 {
            fitter.remove_noise(&mut network)?;
            forks::settle(&mut network, probe, &fitter.crew);
            blobs::shrink(&mut network, probe);
        }
        options.cancel.check()?;
        forks::straighten_twigs(&mut network, probe, &fitter.crew);
        if stage + 1 < STAGES {
            ends::continue_to_the_edge(&mut network, probe);
        }
    }
    blobs::shrink(&mut network, probe);
    if ends == Ends::Tip {
        ends::continue_to_the_tips(&mut network, probe);
    }
    fitter.crew.map(network.tubes.chunks_mut(TUBES_IN_A_LOT), |tubes| {
        for tube in tubes.iter_mut().take_while(|_| options.cancel.check().is_ok()) {
            within::lead(tube, probe);
        }
    });
    options.cancel.check()?;
    Ok(network)
}

struct Fitter<'a> {
    probe: Probe<'a>,
    keep_all: bool,
    threads: usize,
    crew: Crew,
    options: &'a Options,
}

impl Fitter<'_> {
    /// Puts right what least squares could not, since it moves a line only a little.
    fn mend_the_skeleton(&self, network: &mut Network) -> Result<(), Error> {
        network::ensure_room(&network.tubes, BYTES_FOR_A_TUBE, BYTES_TO_MEND_A_BALL)?;
        measure::find_radii(&mut network.tubes, self.probe, self.options)?;
        self.remove_noise(network)?;
        for tube in &mut network.tubes {
            smooth_within(tube, self.probe);
        }
        let steps = [
            blobs::shrink,
            blobs::stretch,
            ends::continue_to_the_edge,
            ends::continue_to_the_caps,
            trunks::restore_ends,
        ];
        for step in steps {
            self.options.cancel.check()?;
            step(network, self.probe);
        }
        for step in [forks::settle, forks::straighten_twigs] {
            self.options.cancel.check()?;
            step(network, self.probe, &self.crew);
        }
        Ok(())
    }

    /// Removes the spurs and the loops that stand only for a rough surface.
    fn remove_noise(&self, network: &mut Network) -> Result<(), Error> {
        if self.keep_all {
            return Ok(());
        }
        spurs::remove(network, self.probe, &self.crew);
        while loops::remove_tiny(network, self.probe, self.threads, &self.options.cancel)? {
            spurs::remove(network, self.probe, &self.crew);
        }
        Ok(())
    }

    /// One stage of least squares.
    fn refine(&self, network: &mut Network, surface: &Surface, stage: usize) -> Result<(), Error> {
        let Self { probe, crew, options, .. } = self;
        let cancel = &options.cancel;
        network::ensure_room(&network.tubes, BYTES_FOR_A_TUBE, BYTES_TO_REFINE_A_BALL)?;
        let mut model = Model::new(network, *probe);
        model.anchors = model.for_each_ball(crew, cancel, |chain, anchors| {
            sections::add_anchors(&model, chain, *probe, anchors);
        })?;
        let mut sums: Vec<Sums> = memory::zeroed(model.balls.len())?;
        for round in 0..ROUNDS {
            if round > 0 {
                crew.map(sums.chunks_mut(BALLS_IN_A_LOT), |sums| sums.fill(Sums::default()));
            }
            matching::add_up(surface, &model, &mut sums, options)?;
            model.roughness = model.for_each_ball(crew, cancel, |chain, roughness| {
                weights::add_roughness(&model, chain, &sums, roughness);
            })?;
            // At first the tubes fit badly everywhere, so lumps cannot yet be told from them.
            let holds_lumps = stage > 0 || round + 1 == ROUNDS;
            let changes = solve::changes(&model, &sums, holds_lumps, crew, cancel)?;
            model.balls = model.for_each_ball(crew, cancel, |chain, balls| {
                balls.extend(chain.balls.clone().map(|ball| {
                    safeguard::moved(model.balls[ball], changes[ball], model.anchors[ball], *probe)
                }));
            })?;
        }
        model.copy_to(network);
        Ok(())
    }
}

/// Takes the grid's zigzag out of a tube, except where that would leave the object.
fn smooth_within(tube: &mut Tube, probe: Probe<'_>) {
    let smooth = measure::smoothed(tube);
    for (ball, centre) in tube.balls.iter_mut().zip(smooth) {
        if probe.holds(centre) {
            ball.centre = centre;
        }
    }
}
