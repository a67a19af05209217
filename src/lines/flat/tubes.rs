//! The branches of a flat graph as tubes, for the code that serves volumes too.
//!
//! A tube's balls are in pixels, with `z` at 0.

use super::graph::Graph;
use super::measure::{Ruler, direction_at};
use crate::geometry::{Point, Point3, path};
use crate::lines::shared::network::{Ball, Tube, TubeGraph};
use crate::lines::shared::numbering::Numbered;
use crate::lines::shared::tree::{Place, Space};
use crate::raster::bitmap::Clearance;
use crate::{Bitmap, Node};

pub fn tubes_of(graph: &Graph, shape: &Bitmap) -> TubeGraph {
    let ruler = Ruler::new(shape);
    let mut clearance = Clearance::in_shape(shape);
    let mut widths = Vec::new();
    let mut tubes = Vec::with_capacity(graph.branches().len());
    for branch in graph.branches() {
        ruler.widths(&branch, &mut clearance, &mut widths);
        let ball =
            |(&point, width): (&Point, &f64)| Ball { centre: point.into(), radius: width / 2.0 };
        let balls = branch.points.iter().zip(&widths).map(ball).collect();
        tubes.push(Tube { nodes: [branch.from, branch.to], balls });
    }
    let numbered = |(old_number, &Node { kind, degree, component, .. })| Numbered {
        old_number,
        kind,
        degree,
        component,
    };
    TubeGraph { tubes, nodes: graph.nodes().iter().enumerate().map(numbered).collect() }
}

/// The image that the tubes of a flat graph lie in.
pub struct Plane<'a> {
    pub ruler: Ruler<'a>,
    pub clearance: Clearance<'a>,
    /// The usual side of a pixel, in the ruler's unit.
    pub pixel_side: f64,
    /// What must be added to a tube's coordinates to get the image's.
    pub offset: Point,
    pub is_fitted: bool,
}

impl Space for Plane<'_> {
    const IS_FLAT: bool = true;

    fn is_fitted(&self) -> bool {
        self.is_fitted
    }

    fn locate(&self, place: Place) -> Point3 {
        Point3(place.in_space()) - self.offset.into()
    }

    fn clearance(&mut self, centre: Point3) -> f64 {
        let point = centre.flat();
        if point.x < -0.5 || point.y < -0.5 { 0.0 } else { self.clearance.disc_radius(point) }
    }

    fn true_shape(&self, tube: &Tube) -> Tube {
        let points = Vec::from_iter(tube.balls.iter().map(|ball| ball.centre.flat()));
        let mut line = points.clone();
        let mut kept = Vec::from_iter(0..points.len());
        if !self.is_fitted {
            path::smooth(&points, &mut line);
            kept = path::without_stair_corners(&points).collect();
        }
        // On a map a pixel's size changes along the line, so the steps are added up.
        let mut before = line[0];
        let mut centre = self.ruler.in_unit(before + self.offset, before);
        let mut balls = Vec::with_capacity(line.len());
        for (point, index) in line.into_iter().zip(kept) {
            centre += self.ruler.in_unit(point - before, before.towards(point, 0.5));
            before = point;
            let along = direction_at(&points, index);
            let radius = self.ruler.width(tube.balls[index].radius, point, along);
            balls.push(Ball {
                centre: (centre / self.pixel_side).into(),
                radius: radius / self.pixel_side,
            });
        }
        Tube { nodes: tube.nodes, balls }
    }
}
