//! Each component as a whole.

use std::ops::Range;

use super::{Measures, Ruler};
use crate::geometry::{Bounds, Point};
use crate::graph::{Branch, BranchKind, Graph, Node, NodeKind};
use crate::network::paths::longest_path_length;
use crate::{Bitmap, Error, Regions};

/// The size of one component.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ComponentMeasures {
    /// The top left and the bottom right pixel of the box round its ink.
    pub corners: [Point; 2],
    /// Its ink. Of several components in one piece of ink, the first has it all.
    pub object_pixels: u64,
    /// In its lines.
    pub skeleton_pixels: u64,
    /// Its independent cycles.
    pub holes: usize,
    /// Its free ends.
    pub endpoints: usize,
    /// The places where its branches meet.
    pub junctions: usize,
    /// Their places among the graph's.
    pub branches: Range<usize>,
    /// The shortest way between its two farthest points, or once round a plain ring. With loops it
    /// is the best of a few searches.
    pub longest_path: f64,
    /// Whether its ink reaches the image's edge.
    pub on_edge: bool,
}

/// Regions that give their pixels to the first who asks.
struct ComponentAreas<'a> {
    bitmap: &'a Bitmap,
    regions: Regions,
    is_taken: Vec<bool>,
}

impl<'a> ComponentAreas<'a> {
    fn of(bitmap: &'a Bitmap) -> Self {
        let regions = Regions::components(bitmap);
        Self { bitmap, is_taken: vec![false; regions.list().len()], regions }
    }

    fn near(&self, point: Point) -> Option<usize> {
        let (x, y) = self.bitmap.nearest_ink(point).pixel();
        self.regions.at(x, y)
    }

    fn take(&mut self, component: Option<usize>) -> u64 {
        let free =
            component.filter(|&component| !std::mem::replace(&mut self.is_taken[component], true));
        free.map_or(0, |component| self.regions.list()[component].pixels)
    }
}

impl Ruler<'_> {
    /// For each of a graph's components. `skeleton` holds its lines, and `measures` are those of
    /// its [branches](Self::branches).
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the working memory cannot be had.
    pub fn components(
        &self,
        graph: &Graph,
        skeleton: &Bitmap,
        measures: &[Measures],
    ) -> Result<Vec<ComponentMeasures>, Error> {
        let mut shape = self.shape.try_clone()?;
        shape.clear_margin(self.margin);
        let mut objects = ComponentAreas::of(&shape);
        let mut lines = ComponentAreas::of(skeleton);
        let mut boxes = vec![Bounds::NOTHING; objects.is_taken.len()];
        objects.regions.for_each_run(|object, y, columns| {
            let run = Bounds {
                low: Point::of_pixel((columns.start, y)),
                high: Point::of_pixel((columns.end - 1, y)),
            };
            boxes[object] = boxes[object].union(run);
        });
        let branches: Vec<_> = graph.branches().collect();
        let mut first = 0;
        let all_nodes = graph.nodes().chunk_by(|a, b| a.component == b.component);
        let measure = |(own, nodes): (&[Branch<'_>], &[Node])| {
            let places = first..first + own.len();
            let middle = own[0].points[own[0].points.len() / 2];
            first = places.end;
            let object = objects.near(middle);
            let Bounds { low, high } =
                object.map_or(Bounds::around(middle, 0.0), |object| boxes[object]);
            let count = |kind: NodeKind| nodes.iter().filter(|node| node.kind == kind).count();
            let edges = own.iter().filter(|branch| branch.kind != BranchKind::Dot).count();
            ComponentMeasures {
                corners: [low, high],
                object_pixels: objects.take(object),
                skeleton_pixels: lines.take(lines.near(middle)),
                holes: edges + 1 - nodes.len(),
                endpoints: count(NodeKind::End),
                junctions: count(NodeKind::Junction),
                longest_path: longest_path(own, &measures[places.clone()], nodes.len()),
                branches: places,
                on_edge: self.inset_of(low).min(self.inset_of(high)) <= 0.0,
            }
        };
        Ok(branches
            .chunk_by(|a, b| a.component == b.component)
            .zip(all_nodes)
            .map(measure)
            .collect())
    }
}

fn longest_path(branches: &[Branch<'_>], measures: &[Measures], nodes: usize) -> f64 {
    let first = branches[0].from;
    let lengths = branches
        .iter()
        .zip(measures)
        .map(|(branch, size)| ([branch.from - first, branch.to - first], size.length));
    longest_path_length(&lengths.collect::<Vec<_>>(), nodes)
}
