//! A skeleton as nodes and branches.

mod assemble;
mod branch;
mod draw;
mod node;
mod rooted;
mod stroke;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::geometry::Point;
use crate::lines::flat::trace::{HUB_DEGREE, Trace};
use crate::lines::shared::numbering::{NodeNumbering, Numbered};
pub use crate::lines::shared::{BranchKind, NodeKind};
use crate::support::memory;
use crate::{Bitmap, Error};
pub(crate) use assemble::{Polyline, Stop};
pub use branch::Branch;
pub use node::Node;
pub use stroke::Stroke;
use stroke::{DirectedEdge, StoredStroke};

const BYTES_TO_NUMBER_A_NODE: usize = 128;

/// The lines of a skeleton, as [nodes](Node) and the [branches](Branch) between them. The graph has
/// the same components as the skeleton, and a cycle for each hole.
///
/// ```
/// use thinning::{Bitmap, BranchKind, Graph, Point};
///
/// let tee = Bitmap::from_text(
///     "#######
///      ...#...
///      ...#...",
/// )?;
/// let graph = Graph::of(&tee)?;
/// assert_eq!(graph.endpoints().count(), 3);
/// assert!(graph.junctions().eq([Point::new(3.0, 0.0)]));
/// assert!(graph.branches().all(|branch| branch.kind == BranchKind::EndJunction));
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    points: Vec<Point>,
    /// The stroke's width at each point, if the graph was fitted.
    widths: Vec<f64>,
    /// The strokes, if the graph was fitted.
    strokes: Vec<StoredStroke>,
    /// The pixels of the junctions with more than [`HUB_DEGREE`] branch ends. Their branches need not
    /// reach the middle.
    hub_pixels: Vec<Point>,
}

/// A branch as it is stored.
#[derive(Clone, Debug)]
struct Edge {
    component: usize,
    from: usize,
    to: usize,
    points: Range<usize>,
    stroke: Option<usize>,
}

impl Graph {
    /// Builds the graph of a skeleton by following its pixels.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the skeleton has 2³² pixels or more, or there is not enough memory.
    pub fn of(skeleton: &Bitmap) -> Result<Self, Error> {
        Self::of_trace(&Trace::of(skeleton)?)
    }

    pub(crate) fn of_trace(trace: &Trace) -> Result<Self, Error> {
        let points = trace.branches.iter().map(|branch| trace.path(branch).len()).sum();
        let mut graph = Self {
            points: memory::with_capacity(points)?,
            edges: memory::with_capacity(trace.branches.len())?,
            ..Self::default()
        };
        for branch in &trace.branches {
            let start = graph.points.len();
            let [from, to] = branch.ends.map(|end| end.node);
            graph.points.extend(trace.points(branch));
            let points = start..graph.points.len();
            graph.edges.push(Edge { component: branch.component, from, to, points, stroke: None });
        }
        memory::ensure_room(trace.nodes.len(), BYTES_TO_NUMBER_A_NODE)?;
        let places: Vec<_> =
            trace.nodes.iter().map(|node| trace.pixels[node.pixel].point()).collect();
        graph.number_nodes(&places);
        let is_hub =
            |node: u32| trace.nodes.get(node as usize).is_some_and(|node| node.degree > HUB_DEGREE);
        if (0..trace.nodes.len() as u32).any(is_hub) {
            let in_hubs = trace.pixels.ids().filter(|&id| is_hub(trace.node_of[id]));
            for id in in_hubs {
                memory::push(&mut graph.hub_pixels, trace.pixels[id].point())?;
            }
        }
        Ok(graph)
    }

    /// Checks that there is room for a stage that needs these bytes for each branch and each point.
    pub(crate) fn ensure_room(&self, for_a_branch: usize, for_a_point: usize) -> Result<(), Error> {
        memory::ensure_room(self.edges.len() * for_a_branch + self.points.len() * for_a_point, 1)
    }

    /// Makes the nodes, for edges that so far name their ends by an index into `places`.
    fn number_nodes(&mut self, places: &[Point]) {
        let mut numbering = NodeNumbering::new(places.len());
        for edge in &mut self.edges {
            let is_dot = edge.points.len() == 1;
            [edge.from, edge.to] =
                numbering.add_branch([edge.from, edge.to], edge.component, is_dot);
        }
        let placed = |Numbered { old_number, kind, degree, component }| Node {
            point: places[old_number],
            kind,
            degree,
            component,
        };
        self.nodes = numbering.nodes.into_iter().map(placed).collect();
    }

    /// All branches, sorted by component and then by their first and last points in reading order.
    pub fn branches(&self) -> impl ExactSizeIterator<Item = Branch<'_>> {
        self.edges.iter().map(|edge| Branch {
            component: edge.component,
            kind: BranchKind::between(self.nodes[edge.from].kind, self.nodes[edge.to].kind),
            points: &self.points[edge.points.clone()],
            from: edge.from,
            to: edge.to,
            stroke: edge.stroke,
            widths: self.widths.get(edge.points.clone()).unwrap_or_default(),
        })
    }

    /// All nodes, in the order in which they first appear as an end of the
    /// [branches](Self::branches).
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The positions of the free ends, where a branch stops without meeting another.
    pub fn endpoints(&self) -> impl Iterator<Item = Point> {
        self.nodes.iter().filter(|node| node.kind == NodeKind::End).map(|node| node.point)
    }

    /// The positions of the junctions, where branches meet.
    pub fn junctions(&self) -> impl Iterator<Item = Point> {
        self.nodes.iter().filter(|node| node.kind == NodeKind::Junction).map(|node| node.point)
    }
}
