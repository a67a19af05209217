//! A graph from the rooted trees that were made of another.

use super::{DirectedEdge, Edge, Graph, StoredStroke};
use crate::geometry::Point;
use crate::lines::shared::tree::Rooted;

impl Graph {
    /// Builds the graph of trees that were made from this one. A path no longer has its hubs.
    pub(crate) fn of_trees(&self, rooted: &Rooted, is_a_path: bool) -> Self {
        let is_fitted = !self.strokes.is_empty();
        let mut graph = Self::default();
        let mut places = vec![Point::default(); rooted.lines.nodes.len()];
        for (tube, &origin) in rooted.lines.tubes.iter().zip(&rooted.origins) {
            let start = graph.points.len();
            graph.points.extend(tube.balls.iter().map(|ball| ball.centre.flat()));
            if is_fitted {
                graph.widths.extend(tube.balls.iter().map(|ball| 2.0 * ball.radius));
            }
            for side in 0..2 {
                places[tube.nodes[side]] = self.node_place(origin, tube.end(side).centre.flat());
            }
            let [from, to] = tube.nodes;
            let component = rooted.lines.component_of(tube);
            let points = start..graph.points.len();
            graph.edges.push(Edge { component, from, to, points, stroke: None });
        }
        graph.number_nodes(&places);
        if !is_a_path {
            graph.hub_pixels.clone_from(&self.hub_pixels);
        }
        if is_fitted {
            graph.add_strokes(self, rooted);
        }
        graph
    }

    /// The place of the node at a point of an edge. An edge can stop before the middle of a hub.
    fn node_place(&self, edge: usize, point: Point) -> Point {
        let Edge { from, to, points, .. } = &self.edges[edge];
        if point == self.points[points.start] {
            self.nodes[*from].point
        } else if point == self.points[points.end - 1] {
            self.nodes[*to].point
        } else {
            point
        }
    }

    /// Makes strokes that lead away from the roots. A branch continues its parent's stroke if they
    /// shared one in the `old` graph.
    fn add_strokes(&mut self, old: &Self, rooted: &Rooted) {
        let descents = &rooted.forest.descents;
        let old_stroke = |edge: usize| old.edges[rooted.origins[edge]].stroke.unwrap_or(0);
        let mut parents_first = Vec::from_iter(0..self.edges.len());
        parents_first.sort_by_key(|&edge| (self.edges[edge].component, descents[edge].generation));
        for edge in parents_first {
            let parent =
                descents[edge].parent.filter(|&parent| old_stroke(parent) == old_stroke(edge));
            let continued = parent.and_then(|parent| {
                let stroke = self.edges[parent].stroke?;
                (self.strokes[stroke].directed_edges.last()?.edge == parent).then_some(stroke)
            });
            let stroke = continued.unwrap_or(self.strokes.len());
            if continued.is_none() {
                let tolerance = old.strokes[old_stroke(edge)].tolerance;
                self.strokes.push(StoredStroke { directed_edges: Vec::new(), tolerance });
            }
            self.strokes[stroke].directed_edges.push(DirectedEdge { edge, is_reversed: false });
            self.edges[edge].stroke = Some(stroke);
        }
    }
}
