//! Guo-Hall with its steps in the order that OpenCV runs them.

use super::Algorithm;
use super::guo_hall::{peel_east, peel_west};
use crate::engine::{self, Rule, View};
use crate::raster::window::Lanes;

pub const ALGORITHM: Algorithm = Algorithm {
    name: "guo-hall-opencv",
    summary: "Guo-Hall with its two steps swapped, as in OpenCV",
    keeps_topology: true,
    takes_templates: false,
    run: |bitmap, options| engine::run(&GuoHallOpenCv, bitmap, options),
};

struct GuoHallOpenCv;

impl Rule for GuoHallOpenCv {
    fn steps(&self) -> usize {
        2
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        if step == 0 { peel_east(&p) } else { peel_west(&p) }
    }
}
