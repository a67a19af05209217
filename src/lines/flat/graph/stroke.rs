//! Whole strokes: the branches that one move of a pen would draw.

use super::Graph;
use crate::geometry::{Curve, Point, curves};

/// A branch within a stroke.
#[derive(Clone, Copy, Debug, Default)]
pub struct DirectedEdge {
    pub edge: usize,
    pub is_reversed: bool,
}

#[derive(Clone, Debug)]
pub struct StoredStroke {
    pub directed_edges: Vec<DirectedEdge>,
    pub tolerance: f64,
}

/// One or more branches that run on from one another.
#[derive(Clone, Copy, Debug)]
pub struct Stroke<'a> {
    graph: &'a Graph,
    directed_edges: &'a [DirectedEdge],
    tolerance: f64,
}

impl Graph {
    /// Returns the strokes, ordered and turned so that a pen travels little between them. Only a
    /// [fitted](crate::fit) graph has strokes.
    pub fn strokes(&self) -> impl ExactSizeIterator<Item = Stroke<'_>> {
        self.strokes.iter().map(|stored| Stroke {
            graph: self,
            directed_edges: &stored.directed_edges,
            tolerance: stored.tolerance,
        })
    }
}

impl Stroke<'_> {
    /// The stroke's points, from its start to its end. A dot has one point.
    pub fn points(&self) -> Vec<Point> {
        self.points_and_junctions().0
    }

    /// The stroke's first point.
    pub fn start(&self) -> Point {
        let DirectedEdge { edge, is_reversed } = self.directed_edges[0];
        let points = &self.graph.edges[edge].points;
        self.graph.points[if is_reversed { points.end - 1 } else { points.start }]
    }

    /// The tolerance that suits its [curves](Self::curves): 0.08 pixels, or more if its
    /// outline is too rough to show finer detail.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The stroke as lines and cubic curves, from its [start](Self::start) on. They stay within
    /// `tolerance` of its points, and one ends at each corner and junction. A dot has no curves.
    pub fn curves(&self, tolerance: f64) -> Vec<Curve> {
        let (points, junctions) = self.points_and_junctions();
        curves(&points, &junctions, tolerance)
    }

    fn points_and_junctions(&self) -> (Vec<Point>, Vec<usize>) {
        let mut points = Vec::new();
        let mut junctions = Vec::new();
        for directed in self.directed_edges {
            if points.pop().is_some() {
                junctions.push(points.len());
            }
            let start = points.len();
            points.extend(&self.graph.points[self.graph.edges[directed.edge].points.clone()]);
            if directed.is_reversed {
                points[start..].reverse();
            }
        }
        (points, junctions)
    }
}
