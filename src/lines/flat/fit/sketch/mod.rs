//! From a component's skeleton to the strokes that a pen would draw, roughly in place.

mod corners;
mod crossings;
mod draft;
mod heading;
mod pairing;
mod pinning;
mod tips;
mod trunks;

use super::stroke::{Junction, Stroke, Vertex};
use super::zones::Zones;
use crate::Bitmap;
use crate::lines::flat::graph::{Branch, Node};
use draft::Draft;

pub struct Sketch {
    pub strokes: Vec<Stroke>,
    pub junctions: Vec<Junction>,
    /// The vertices near each place where a broad trunk splits in two.
    pub trunk_forks: Vec<Vertex>,
    /// Whether even stubs must stay.
    pub keep_all: bool,
}

/// Sketches the component that has these branches. `nodes` are those of the whole skeleton.
pub fn of(
    shape: &Bitmap,
    branches: &[Branch<'_>],
    nodes: &[Node],
    zones: &Zones,
    keep_all: bool,
) -> Sketch {
    let mut draft = Draft::of(shape, branches, nodes, zones, keep_all);
    for arm in draft.arms() {
        tips::mend(&mut draft, arm);
    }
    for arm in draft.arms() {
        draft.mark_distorted(arm);
    }
    if !keep_all {
        corners::find(&mut draft);
    }
    crossings::merge(&mut draft);
    let (strokes, junctions) = pairing::strokes(&draft);
    Sketch { strokes, junctions, trunk_forks: trunks::forks(&draft), keep_all }
}
