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
mod spurs;
mod surface;
mod trunks;
mod weights;
mod within;

use super::{Probe, measure};
use crate::lines::shared::network::{self, Network, Tube};
use crate::{Ends, Error, Options, Volume};
use model::Model;
use surface::Surface;

/// Tuned: the stages, at the start of which the balls are spaced evenly, and the rounds in each.
/// With fewer, junctions stop short of their place. More gain nothing.
const STAGES: usize = 3;
const ROUNDS: usize = 4;

/// Measured: the working memory.
const BYTES_FOR_A_TUBE: usize = 400;
const BYTES_TO_MEND_A_BALL: usize = 100;
const BYTES_TO_REFINE_A_BALL: usize = 900;

/// Tuned: a skeleton with more tunnels than this is refused, if it has as few voxels for each as
/// that of noise has, which is under 3. With fewer tunnels, noise takes only seconds. With more
/// voxels for each, a lattice with holes three voxels wide would be refused.
const MOST_TUNNELS_OF_NOISE: u64 = 1 << 15;
const VOXELS_FOR_A_TUNNEL_OF_NOISE: u64 = 4;

/// Refuses the skeleton of noise, whose fit would take long and mean nothing.
pub fn ensure_no_noise(skeleton: &Volume) -> Result<(), Error> {
    // Components and cavities count against the tunnels, so there are at least this many.
    let tunnels = skeleton.euler_characteristic().min(0).unsigned_abs();
    let is_dense = || skeleton.count() < VOXELS_FOR_A_TUNNEL_OF_NOISE * tunnels;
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
    let fitter = Fitter { probe, keep_all, options };
    fitter.mend_the_skeleton(&mut network)?;
    let surface = Surface::of(probe, &options.cancel)?;
    for stage in 0..STAGES {
        fitter.refine(&mut network, &surface, stage)?;
        // The first stage gives far better lines and radii, so they are judged again.
        if stage == 0 {
            fitter.remove_noise(&mut network)?;
            forks::settle(&mut network, probe);
            blobs::shrink(&mut network, probe);
        }
        options.cancel.check()?;
        forks::straighten_twigs(&mut network, probe);
        if stage + 1 < STAGES {
            ends::continue_to_the_edge(&mut network, probe);
        }
    }
    blobs::shrink(&mut network, probe);
    if ends == Ends::Tip {
        ends::continue_to_the_tips(&mut network, probe);
    }
    for tube in &mut network.tubes {
        options.cancel.check()?;
        within::lead(tube, probe);
    }
    Ok(network)
}

struct Fitter<'a> {
    probe: Probe<'a>,
    keep_all: bool,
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
            forks::settle,
            forks::straighten_twigs,
        ];
        for step in steps {
            self.options.cancel.check()?;
            step(network, self.probe);
        }
        Ok(())
    }

    /// Removes the spurs and the loops that stand only for a rough surface.
    fn remove_noise(&self, network: &mut Network) -> Result<(), Error> {
        if self.keep_all {
            return Ok(());
        }
        spurs::remove(network, self.probe);
        while loops::remove_tiny(network, self.probe, &self.options.cancel)? {
            spurs::remove(network, self.probe);
        }
        Ok(())
    }

    /// One stage of least squares.
    fn refine(&self, network: &mut Network, surface: &Surface, stage: usize) -> Result<(), Error> {
        let cancel = &self.options.cancel;
        network::ensure_room(&network.tubes, BYTES_FOR_A_TUBE, BYTES_TO_REFINE_A_BALL)?;
        let mut model = Model::new(network, self.probe);
        sections::anchor(&mut model, self.probe, cancel)?;
        for round in 0..ROUNDS {
            let sums = matching::sums(surface, &model, self.options)?;
            // At first the tubes fit badly everywhere, so lumps cannot yet be told from them.
            let holds_lumps = stage > 0 || round + 1 == ROUNDS;
            model.roughness = weights::roughness(&model, &sums);
            let before = model.balls.clone();
            equations::improve(&mut model, &sums, holds_lumps, cancel)?;
            safeguard::keep_within(&mut model, &before, self.probe);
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
