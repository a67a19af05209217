//! After Pavlidis's classical thinning: one side at a time, delete every contour pixel that is
//! neither *multiple* nor the end of a line. His six templates for a multiple pixel together say
//! `C >= 2`, so what goes is exactly the removable pixels of that side.

use super::Algorithm;
use crate::engine::{self, Rule, View};
use crate::raster::window::Lanes;

pub const ALGORITHM: Algorithm = Algorithm {
    name: "multiple-pixel",
    summary: "Thinnest lines and few spurs",
    keeps_topology: true,
    takes_templates: false,
    run: |bitmap, options| engine::run(&MultiplePixel, bitmap, options),
};

struct MultiplePixel;

impl Rule for MultiplePixel {
    fn steps(&self) -> usize {
        4
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        match step {
            0 => p.removable_from_the_east(),
            1 => p.turned().removable_from_the_east(),
            2 => p.turned().turned().removable_from_the_east(),
            _ => p.turned().turned().turned().removable_from_the_east(),
        }
    }
}
