//! Zhang-Suen's steps in the other order, which is Zhang-Suen on the image turned half round.

use super::Algorithm;
use super::zhang_suen::{peel_north_west, peel_south_east};
use crate::engine::{self, Rule, View};
use crate::raster::window::Lanes;

pub const ALGORITHM: Algorithm = Algorithm {
    name: "two-pass",
    summary: "Zhang-Suen with its two steps swapped",
    keeps_topology: false,
    takes_templates: false,
    run: |bitmap, options| engine::run(&TwoPass, bitmap, options),
};

struct TwoPass;

impl Rule for TwoPass {
    fn steps(&self) -> usize {
        2
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        if step == 0 { peel_north_west(&p) } else { peel_south_east(&p) }
    }
}
