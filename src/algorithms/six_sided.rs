//! The steps of `critical-cliques`, for one side at a time and in step with the voxel's shape.
//!
//! Peeling both sides at once can leave a diagonal staircase, which is then eaten from its ends.
//! And a step takes more off along a voxel's long side, so the short sides get more steps.

use super::Algorithm;
use super::critical_cliques::CriticalCliques;
use crate::Error;
use crate::engine::volume::{self, Axis, Side, Step};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "six-sided",
    summary: "Also keeps the length of tubes, in thick slices too; best for new work",
    keeps_topology: true,
    takes_templates: false,
    run: |_, _| Err(Error::WrongDimensions),
};

pub const RUN: volume::Run = |volume, voxel, options| {
    volume::run_in_parallel::<CriticalCliques>(&steps(voxel), volume, options)
};

const MOST_TURNS: usize = 16;

/// Files store sides with seven digits, so a ratio this close under a half stands for that half.
const ROUNDING: f64 = 1e-5;

/// The steps of one iteration, if a voxel has these sides.
pub(super) fn steps([x, y, z]: [f64; 3]) -> Vec<Step> {
    let longest = x.max(y).max(z);
    let mut turns = Vec::new();
    for (axis, side) in [(Axis::Y, y), (Axis::X, x), (Axis::Z, z)] {
        let count = ((longest / side + ROUNDING).round() as usize).clamp(1, MOST_TURNS);
        turns.extend((0..count).map(|turn| ((2 * turn + 1) as f64 / count as f64, axis)));
    }
    // The sort is stable, so turns at the same time keep the order of the axes.
    turns.sort_by(|a, b| a.0.total_cmp(&b.0));
    let both_sides = |(_, axis)| [Step(axis, Side::Lower), Step(axis, Side::Higher)];
    turns.into_iter().flat_map(both_sides).collect()
}
