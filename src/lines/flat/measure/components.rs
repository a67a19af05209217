//! Measures each component as a whole.

use std::ops::Range;

use super::{Measures, Ruler};
use crate::geometry::{Bounds, Point};
use crate::lines::flat::graph::{Branch, BranchKind, Graph, Node, NodeKind};
use crate::lines::shared::paths::longest_path_length;
use crate::{Bitmap, Error, Regions};

/// Measured: the memory for its measures, and for the search for the longest path.
const BYTES_FOR_A_BRANCH: usize = 300;

/// The measures of one component of a graph, from [`Ruler::components`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ComponentMeasures {
    /// The top left and the bottom right pixel of the bounding box of the component's ink.
    pub corners: [Point; 2],
    /// The number of the component's pixels in the shape. If several components of the graph lie in
    /// one component of the shape, the first of them gets all its pixels.
    pub object_pixels: u64,
    /// The number of the component's pixels in the skeleton.
    pub skeleton_pixels: u64,
    /// The number of holes, which is the number of independent cycles in the component.
    pub holes: usize,
    /// The number of free ends in the component.
    pub endpoints: usize,
    /// The number of junctions in the component.
    pub junctions: usize,
    /// The indices of the component's branches in [`Graph::branches`].
    pub branches: Range<usize>,
    /// The length of the shortest path between the component's two farthest points, or once round a
    /// ring with no junction. If the component has loops, it is the best of a few searches.
    pub longest_path: f64,
    /// Whether the component's ink reaches the image's edge, or the rim of its region.
    pub on_edge: bool,
}

/// The components of a bitmap, whose areas are each handed out only once.
struct ComponentAreas<'a> {
    bitmap: &'a Bitmap,
    regions: Regions,
    is_taken: Vec<bool>,
}

impl<'a> ComponentAreas<'a> {
    fn of(bitmap: &'a Bitmap) -> Result<Self, Error> {
        let regions = bitmap.components()?;
        Ok(Self { bitmap, is_taken: vec![false; regions.list().len()], regions })
    }

    fn near(&self, point: Point) -> Option<usize> {
        let (x, y) = self.bitmap.nearest_ink(point).pixel();
        self.regions.at(x, y)
    }

    /// The area of a component the first time that it is asked for, and 0 after that.
    fn take(&mut self, component: Option<usize>) -> u64 {
        let free =
            component.filter(|&component| !std::mem::replace(&mut self.is_taken[component], true));
        free.map_or(0, |component| self.regions.list()[component].pixels)
    }
}

impl Ruler<'_> {
    /// Measures each component of a graph. `skeleton` holds the graph's lines as pixels, and
    /// `measures` is what [`branches`](Self::branches) returned for the graph.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn components(
        &self,
        graph: &Graph,
        skeleton: &Bitmap,
        measures: &[Measures],
    ) -> Result<Vec<ComponentMeasures>, Error> {
        let mut shape = self.shape.try_clone()?;
        shape.clear_margin(self.margin);
        let mut objects = ComponentAreas::of(&shape)?;
        let mut lines = ComponentAreas::of(skeleton)?;
        let mut boxes = vec![Bounds::NOTHING; objects.is_taken.len()];
        let mut is_cut = vec![false; boxes.len()];
        objects.regions.for_each_run(|object, y, columns| {
            if let Some(is_on_the_rim) = self.is_on_the_rim.filter(|_| !is_cut[object]) {
                is_cut[object] = columns.clone().any(|x| is_on_the_rim(Point::of_pixel((x, y))));
            }
            let run = Bounds {
                low: Point::of_pixel((columns.start, y)),
                high: Point::of_pixel((columns.end - 1, y)),
            };
            boxes[object] = boxes[object].union(run);
        });
        graph.ensure_room(BYTES_FOR_A_BRANCH, 0)?;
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
                on_edge: self.inset_of(low).min(self.inset_of(high)) <= 0.0
                    || object.is_some_and(|object| is_cut[object]),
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
