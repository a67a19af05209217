//! Lee, Kashyap and Chu, 1994, as scikit-image, Fiji and ITK have it. A step marks the removable
//! voxels of one side, and then deletes them in reading order, unless that would split their
//! neighbours. It does not ask again whether a voxel has a neighbour at all, so a component can
//! vanish.

use super::Algorithm;
use crate::engine::volume::{self, Axis, Outcome, Rechecking, Side, Step};
use crate::engine::{self, Rule, View};
use crate::raster::window::Lanes;
use crate::raster::window::cube::Cube;
use crate::{Error, Options, Volume};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "lee",
    summary: "The pixels of Fiji's Skeletonize3D, and of scikit-image's lee",
    keeps_topology: true,
    takes_templates: false,
    run: |bitmap, options| engine::run(&FlatLee, bitmap, options),
};

pub const RUN: volume::Run = run;

fn run(volume: &mut Volume, _: [f64; 3], options: &Options) -> Result<Outcome, Error> {
    match &mut volume.slices[..] {
        [only] => Ok(Outcome { iterations: engine::run(&FlatLee, only, options)?, vanished: 0 }),
        _ => volume::run_in_reading_order::<Lee>(&STEPS, volume, options),
    }
}

const STEPS: [Step; 6] = [
    Step(Axis::Y, Side::Lower),
    Step(Axis::Y, Side::Higher),
    Step(Axis::X, Side::Higher),
    Step(Axis::X, Side::Lower),
    Step(Axis::Z, Side::Higher),
    Step(Axis::Z, Side::Lower),
];

struct Lee;

impl Rechecking for Lee {
    #[inline(always)]
    fn still_deletes<L: Lanes>(v: &Cube<L>) -> L {
        !v.object_groups().two
    }
}

/// The first four steps, on a single slice. There the removable pixels of one side can go in any
/// order without splitting anything, so none needs a second look.
struct FlatLee;

impl Rule for FlatLee {
    fn steps(&self) -> usize {
        4
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        match step {
            0 => p.turned().removable_from_the_east(),
            1 => p.turned().turned().turned().removable_from_the_east(),
            2 => p.removable_from_the_east(),
            _ => p.turned().turned().removable_from_the_east(),
        }
    }
}
