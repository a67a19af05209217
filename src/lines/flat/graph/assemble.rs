//! A graph from whole strokes, which are cut into branches at their junctions.

use std::cmp::Ordering;

use super::{DirectedEdge, Edge, Graph, StoredStroke};
use crate::geometry::{Point, tour};
use crate::support::disjoint_sets::DisjointSets;

/// One fitted stroke. A closed stroke ends where it starts.
#[derive(Default)]
pub struct Polyline {
    /// The number of its component, which [`Graph::of_polylines`] fills in.
    pub component: usize,
    pub points: Vec<Point>,
    pub widths: Vec<f64>,
    pub is_closed: bool,
    /// How far a simpler path may stray from it without losing anything that the outline shows.
    pub tolerance: f64,
    /// Its junctions, in order. A closed polyline that has any starts and ends at one.
    pub stops: Vec<Stop>,
}

/// Where a polyline meets a junction.
#[derive(Clone, Copy)]
pub struct Stop {
    /// The index of the point that lies at the junction.
    pub index: usize,
    pub junction: usize,
}

/// A branch, and its place in its stroke.
struct PlacedEdge {
    edge: Edge,
    place: usize,
    is_reversed: bool,
}

impl Graph {
    /// Builds the graph of polylines that were fitted to the graph `pixels`. The numbers of their
    /// junctions are below `junctions`.
    pub(crate) fn of_polylines(
        polylines: &mut [Polyline],
        junctions: usize,
        pixels: &Self,
    ) -> Self {
        number_components(polylines, junctions);
        let ends =
            |polyline: &Polyline| [polyline.points[0], polyline.points[polyline.points.len() - 1]];
        let visits = tour(&polylines.iter().map(ends).collect::<Vec<_>>());
        let mut graph = Self { hub_pixels: pixels.hub_pixels.clone(), ..Self::default() };
        let mut edges = Vec::new();
        let points =
            polylines.iter().map(|polyline| polyline.points.len() + polyline.stops.len()).sum();
        graph.points.reserve(points);
        graph.widths.reserve(points);
        let mut places = vec![Point::default(); junctions];
        for (stroke, visit) in visits.iter().enumerate() {
            let polyline = &polylines[visit.line];
            let stops = stops_and_ends(polyline, &mut places);
            let branches = stops.len() - 1;
            for (index, pair) in stops.windows(2).enumerate() {
                let is_turned = is_backwards(polyline, pair[0], pair[1], junctions);
                edges.push(PlacedEdge {
                    edge: graph.copy(polyline, [pair[0], pair[1]], is_turned, stroke),
                    place: if visit.is_reversed { branches - 1 - index } else { index },
                    is_reversed: is_turned != visit.is_reversed,
                });
            }
            graph.strokes.push(StoredStroke {
                directed_edges: vec![DirectedEdge::default(); branches],
                tolerance: polyline.tolerance,
            });
        }
        edges.sort_by(|a, b| graph.order(&a.edge, &b.edge));
        for PlacedEdge { edge, place, is_reversed } in edges {
            if let Some(stroke) = edge.stroke {
                graph.strokes[stroke].directed_edges[place] =
                    DirectedEdge { edge: graph.edges.len(), is_reversed };
            }
            graph.edges.push(edge);
        }
        graph.number_nodes(&places);
        graph
    }

    fn copy(
        &mut self,
        polyline: &Polyline,
        [from, to]: [Stop; 2],
        is_turned: bool,
        stroke: usize,
    ) -> Edge {
        let start = self.points.len();
        self.points.extend(&polyline.points[from.index..=to.index]);
        self.widths.extend(&polyline.widths[from.index..=to.index]);
        let (mut from, mut to) = (from.junction, to.junction);
        if is_turned {
            self.points[start..].reverse();
            self.widths[start..].reverse();
            (from, to) = (to, from);
        }
        let points = start..self.points.len();
        Edge { component: polyline.component, from, to, points, stroke: Some(stroke) }
    }

    fn order(&self, a: &Edge, b: &Edge) -> Ordering {
        let by_point = |a: usize, b: usize| reading_order(self.points[a], self.points[b]);
        (a.component.cmp(&b.component))
            .then_with(|| by_point(a.points.start, b.points.start))
            .then_with(|| by_point(a.points.end - 1, b.points.end - 1))
    }
}

/// Numbers the components by the junctions that polylines share. The skeleton's numbers cannot be
/// used, since the image's edge may have cut a component in two, or removed it.
fn number_components(polylines: &mut [Polyline], junctions: usize) {
    let mut sets = DisjointSets::new(polylines.len());
    let mut first_at = vec![None; junctions];
    for (index, polyline) in polylines.iter().enumerate() {
        for stop in &polyline.stops {
            sets.join(index, *first_at[stop.junction].get_or_insert(index));
        }
    }
    let mut count = 0;
    for index in 0..polylines.len() {
        let root = sets.root(index);
        polylines[index].component = if root == index { count } else { polylines[root].component };
        count += usize::from(root == index);
    }
}

/// Returns the two or more places where a polyline is cut into branches. Each end that is at no
/// junction is added to `places` as a new node.
fn stops_and_ends(polyline: &Polyline, places: &mut Vec<Point>) -> Vec<Stop> {
    let mut stops = polyline.stops.clone();
    let last = polyline.points.len() - 1;
    for stop in &stops {
        places[stop.junction] = polyline.points[stop.index];
    }
    let mut new_stop = |index: usize| {
        places.push(polyline.points[index]);
        Stop { index, junction: places.len() - 1 }
    };
    if stops.first().is_none_or(|stop| stop.index > 0) {
        stops.insert(0, new_stop(0));
    }
    if stops.len() == 1 && (polyline.is_closed || last == 0) {
        stops.push(Stop { index: last, ..stops[0] });
    } else if stops[stops.len() - 1].index < last {
        stops.push(new_stop(last));
    }
    stops
}

/// Whether a branch must be turned round. It starts at its free end, or else in reading order.
fn is_backwards(polyline: &Polyline, from: Stop, to: Stop, junctions: usize) -> bool {
    let is_free = |stop: Stop| stop.junction >= junctions;
    match is_free(from) == is_free(to) {
        true => reading_order(polyline.points[from.index], polyline.points[to.index]).is_gt(),
        false => is_free(to),
    }
}

fn reading_order(a: Point, b: Point) -> Ordering {
    a.pixel().1.cmp(&b.pixel().1).then(a.x.total_cmp(&b.x))
}
