//! Visits the pixels in reading order and deletes each peelable one at once, so that later pixels
//! see the deletion. Run as a parallel step, the same rule would erase strokes two pixels thick.

use super::Algorithm;
use crate::engine;
use crate::raster::window::Window;

pub const ALGORITHM: Algorithm = Algorithm {
    name: "one-pass",
    summary: "Sequential; its lines lean to the south-east",
    keeps_topology: true,
    takes_templates: false,
    run: |bitmap, options| engine::run_in_raster_order(Window::peelable, bitmap, options),
};
