//! Wu and Tsai, 1992: fourteen templates in one step.

use super::Algorithm;
use crate::engine::Neighbour::{East, South};
use crate::engine::{self, Rule, View};
use crate::raster::window::{Lanes, Template};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "wu-tsai",
    summary: "One step of fourteen templates",
    keeps_topology: false,
    takes_templates: false,
    run: |bitmap, options| engine::run(&WuTsai, bitmap, options),
};

const A: Template = Template::new("11y/1c0/11y");
const B: Template = Template::new("111/1c1/y0y");
const C: Template = Template::new("y11/0c1/y11");
const D: Template = Template::new("y0y/1c1/111");
const E: Template = Template::new(".00/1c0/.1.");
const F: Template = Template::new(".11/0c1/00.");
const G: Template = Template::new("010/0c1/000");
const H: Template = Template::new(".1./1c0/.00");
const I: Template = Template::new("00./0c1/.11");
const J: Template = Template::new("000/0c1/010");
const K: Template = Template::new("000/0c0/111");
const L: Template = Template::new("100/1c0/100");
const M: Template = Template::new("111/0c0/000");
const N: Template = Template::new("001/0c1/001");

struct WuTsai;

impl Rule for WuTsai {
    const REACH: u32 = 2;

    fn steps(&self) -> usize {
        1
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, _: usize, view: &View<L>) -> L {
        let p = view.here();
        // C and D look two pixels away, so that a stroke two pixels thick loses one side and not
        // both.
        let west_side = p.matches(C) & view.at(East).e;
        let north_side = p.matches(D) & view.at(South).s;
        let sides = p.matches(A) | p.matches(B) | west_side | north_side;
        let corners =
            p.matches(E) | p.matches(F) | p.matches(G) | p.matches(H) | p.matches(I) | p.matches(J);
        let bumps = p.matches(K) | p.matches(L) | p.matches(M) | p.matches(N);
        sides | corners | bumps
    }
}
