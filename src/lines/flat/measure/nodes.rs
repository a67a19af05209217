//! Which way each end and fork points, and whether the image's edge made it.

use super::Ruler;
use crate::geometry::Point;
use crate::lines::flat::graph::{Branch, Graph, Node, NodeKind};
use crate::raster::bitmap::Clearance;

/// Tuned: a branch's direction at a node is measured out to this many pixels plus the stroke's
/// width. Over less the grid makes the direction noisy, and over more a curve changes it.
const ARM_LENGTH: f64 = 8.0;

/// The measures of one node of a graph, from [`Ruler::nodes`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NodeMeasures {
    /// The unit vector in which a free end points, or in which a junction of three branches opens
    /// between its two closest branches. Other nodes have none.
    pub direction: Option<Point>,
    /// The stroke's width at this node. At a junction of a graph that was not fitted, it is the
    /// width of the largest disc that fits there.
    pub width: f64,
    /// Whether the image's edge, or the rim of its region, cuts the stroke at this node.
    pub on_edge: bool,
}

/// What is known of the branch ends at one node.
#[derive(Clone, Copy, Default)]
struct Arms {
    count: usize,
    /// The directions of the first three branches, away from the node.
    directions: [Point; 3],
    widest: f64,
}

impl Ruler<'_> {
    /// Measures each node of a graph, in the order of [`Graph::nodes`].
    pub fn nodes(&self, graph: &Graph) -> Vec<NodeMeasures> {
        let mut clearance = Clearance::in_shape(self.shape);
        let mut arms = vec![Arms::default(); graph.nodes().len()];
        for branch in graph.branches() {
            for (node, end) in [(branch.from, 0), (branch.to, branch.points.len() - 1)] {
                let arms = &mut arms[node];
                let Node { point, kind, .. } = graph.nodes()[node];
                let width = if kind == NodeKind::Junction && branch.stroke.is_none() {
                    self.width(clearance.disc_width(point.pixel()), point, Point::default())
                } else {
                    self.width_on(&branch, end, &mut clearance)
                };
                arms.widest = arms.widest.max(width);
                if let Some(direction) = arms.directions.get_mut(arms.count) {
                    *direction = direction_from(&branch, end, clearance.disc_radius(point));
                }
                arms.count += 1;
            }
        }
        let measure = |(node, arms): (&Node, Arms)| {
            let direction = match (node.kind, node.degree) {
                (NodeKind::End, _) => Some(-arms.directions[0]),
                (NodeKind::Junction, 3) => Some(opening(arms.directions)),
                _ => None,
            };
            let direction = direction.filter(|&direction| direction != Point::default());
            let on_edge = self.is_cut(
                node.point,
                direction.filter(|_| node.degree == 1),
                clearance.disc_radius(node.point),
            );
            NodeMeasures { direction, width: arms.widest, on_edge }
        };
        graph.nodes().iter().zip(arms).map(measure).collect()
    }

    /// Whether the image's edge or the region's rim cuts the stroke at a node. A skeleton stops short
    /// of a cut, so the ink is followed: straight out from the node's disc, and onward from an end.
    fn is_cut(&self, point: Point, onward: Option<Point>, radius: f64) -> bool {
        let farthest = 4.0 * radius + 3.0;
        if self.is_on_the_rim.is_none() && self.inset_of(point) >= farthest {
            return false;
        }
        let leaves = |direction: Point, most: f64| {
            let reach = self.shape.reach(point, direction, most);
            // A line that runs to its tip ends between two pixels.
            let last_ink = || self.shape.nearest_ink(point + direction * (reach - 0.5).max(0.0));
            self.inset_of(point + direction * reach) < -0.25
                || self.is_on_the_rim.is_some_and(|is_on_the_rim| is_on_the_rim(last_ink()))
        };
        let sides =
            [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)].map(|(x, y)| Point::new(x, y));
        sides.into_iter().any(|direction| leaves(direction, radius + 2.0))
            || onward.is_some_and(|direction| leaves(direction, farthest))
    }
}

/// The direction of a branch from one of its ends, beyond the disc there if it is long enough.
fn direction_from(branch: &Branch<'_>, end: usize, radius: f64) -> Point {
    let last = (branch.points.len() - 1) / if branch.is_closed() { 2 } else { 1 };
    let walk = || (0..=last).map(|i| branch.points[end.abs_diff(i)]);
    let at = |distance: f64| walk().find(|point| point.distance(branch.points[end]) >= distance);
    match (at(radius - 0.5), at(ARM_LENGTH + 2.0 * radius)) {
        (Some(near), Some(far)) => (far - near).unit(),
        _ => (branch.points[end.abs_diff(last)] - branch.points[end]).unit(),
    }
}

/// The direction midway between the two arms that lie closest together.
fn opening([a, b, c]: [Point; 3]) -> Point {
    let pairs = [(a, b), (a, c), (b, c)].into_iter();
    pairs.max_by(|p, q| p.0.dot(p.1).total_cmp(&q.0.dot(q.1))).map_or(a, |(a, b)| (a + b).unit())
}
