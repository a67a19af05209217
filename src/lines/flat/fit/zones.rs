//! The places of a component where no pen explains the ink. There the lines follow the skeleton.

use super::stroke::{Span, Vertex};
use crate::geometry::{Bounds, BoxTree, Point};

/// Tuned: how far a zone reaches round a vertex at the first failure. With less, the line beside
/// the zone goes wild in turn. With more, good lines nearby are lost too.
const REACH: Span = Span { radii: 0.4, pixels: 0.6 };

/// Tuned: each later failure adds so many times `REACH`. With less, attempts run out before a
/// junction's whole disc is taken in. With more, good lines nearby are lost.
const GROWTH: f64 = 1.2;

/// Tuned. After so many failures the whole component is one zone. With fewer, one stubborn knot
/// costs a whole component its fit. More only cost time.
const MOST_FAILURES: u32 = 5;

/// A union of discs, or the whole component.
#[derive(Default)]
pub struct Zones {
    discs: Vec<(Point, f64)>,
    tree: Option<BoxTree>,
    failures: u32,
}

impl Zones {
    /// Records a failed attempt, with a disc round the place that each vertex had in the sketch.
    pub fn add(&mut self, failed: Vec<Vertex>) {
        let factor = 1.0 + GROWTH * f64::from(self.failures);
        let disc = |vertex: Vertex| (vertex.anchor, factor * REACH.at(vertex.radius));
        self.discs.extend(failed.into_iter().map(disc));
        let boxes: Vec<_> =
            self.discs.iter().map(|&(centre, reach)| Bounds::around(centre, reach)).collect();
        self.tree = Some(BoxTree::of(&boxes));
        self.failures += 1;
    }

    pub fn is_empty(&self) -> bool {
        self.failures == 0
    }

    pub fn is_everywhere(&self) -> bool {
        self.failures >= MOST_FAILURES
    }

    pub fn contains(&self, point: Point) -> bool {
        let mut is_inside = self.is_everywhere();
        if let Some(tree) = self.tree.as_ref().filter(|_| !is_inside) {
            tree.for_each_meeting(&Bounds::around(point, 0.0), |disc| {
                let (centre, reach) = self.discs[disc];
                is_inside |= centre.distance(point) <= reach;
            });
        }
        is_inside
    }
}
