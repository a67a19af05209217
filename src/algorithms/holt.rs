//! Holt, Stewart, Clint and Perrott, 1987: one step, in which a pixel also asks whether its
//! neighbours are on the edge.

use super::Algorithm;
use crate::engine::Neighbour::{East, South, SouthEast};
use crate::engine::{self, Rule, View};
use crate::raster::window::{Lanes, Window};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "holt",
    summary: "Zhang-Suen in one step, which spares 2x2 blobs",
    keeps_topology: true,
    takes_templates: false,
    run: |bitmap, options| engine::run(&Holt, bitmap, options),
};

struct Holt;

impl Rule for Holt {
    const REACH: u32 = 2;

    fn steps(&self) -> usize {
        1
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, _: usize, view: &View<L>) -> L {
        let p = view.here();
        let edge_e = view.at(East).peelable();
        let edge_s = view.at(South).peelable();
        let edge_se = view.at(SouthEast).peelable();
        p.peelable() & !guarded(&p, edge_e, edge_s, edge_se)
    }
}

/// Whether the pixel must stay. That is so in the west or north half of a stroke two pixels thick,
/// and for the north-west pixel of a 2x2 square.
#[inline(always)]
pub fn guarded<L: Lanes>(p: &Window<L>, edge_e: L, edge_s: L, edge_se: L) -> L {
    (edge_e & p.n & p.s) | (edge_s & p.w & p.e) | (edge_e & edge_s & edge_se)
}
