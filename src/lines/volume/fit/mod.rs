//! Finds the true centre lines of a volume, by fitting tubes to its surface.
//!
//! The pruned skeleton gives the first tubes. Each round then matches every point of the surface
//! with a piece of tube, and moves the balls and changes their radii by least squares.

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

use super::network::{Network, Tube};
use super::{Probe, measure};
use crate::{Cancel, Ends, Error, Options};
use model::Model;
use surface::Surface;

/// Tuned: the stages, at the start of which the balls are spaced evenly, and the rounds in each.
/// With fewer, junctions stop short of their place. More gain nothing.
const STAGES: usize = 3;
const ROUNDS: usize = 4;

/// With `keep_all`, no spur is removed and no loop is opened.
pub fn fit(
    mut network: Network,
    probe: Probe<'_>,
    ends: Ends,
    keep_all: bool,
    options: &Options,
) -> Result<Network, Error> {
    let cancel = &options.cancel;
    measure::find_radii(&mut network.tubes, probe, options)?;
    if !keep_all {
        remove_noise(&mut network, probe, cancel)?;
    }
    for tube in &mut network.tubes {
        smooth_within(tube, probe);
    }
    blobs::shrink(&mut network, probe);
    blobs::stretch(&mut network, probe);
    ends::continue_to_the_edge(&mut network, probe);
    ends::continue_to_the_caps(&mut network, probe);
    trunks::restore_ends(&mut network, probe);
    forks::settle(&mut network, probe);
    forks::straighten_twigs(&mut network, probe);

    let surface = Surface::of(probe, cancel)?;
    for stage in 0..STAGES {
        let mut model = Model::new(&network, probe);
        sections::anchor(&mut model, probe);
        for round in 0..ROUNDS {
            let sums = matching::sums(&surface, &model, options)?;
            // At first the tubes fit badly everywhere, so lumps cannot yet be told from them.
            let holds_lumps = stage > 0 || round + 1 == ROUNDS;
            model.roughness = weights::roughness(&model, &sums);
            let before = model.balls.clone();
            equations::improve(&mut model, &sums, holds_lumps, cancel)?;
            safeguard::keep_within(&mut model, &before, probe);
        }
        model.copy_to(&mut network);
        if stage == 0 {
            if !keep_all {
                remove_noise(&mut network, probe, cancel)?;
            }
            forks::settle(&mut network, probe);
            blobs::shrink(&mut network, probe);
        }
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
        within::lead(tube, probe);
    }
    Ok(network)
}

/// Removes the spurs and the loops that stand only for a rough surface.
fn remove_noise(network: &mut Network, probe: Probe<'_>, cancel: &Cancel) -> Result<(), Error> {
    spurs::remove(network, probe);
    while loops::remove_tiny(network, probe, cancel)? {
        spurs::remove(network, probe);
    }
    Ok(())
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
