//! A graph from whole strokes, which are cut into branches at their junctions.

use std::cmp::Ordering;

use super::{Edge, Graph, Leg};
use crate::geometry::{Point, tour};
use crate::support::disjoint_sets::DisjointSets;

/// One stroke. A closed one ends where it starts.
#[derive(Default)]
pub struct Course {
    /// It is filled in here, in the order of the courses.
    pub component: usize,
    pub points: Vec<Point>,
    pub widths: Vec<f64>,
    pub is_closed: bool,
    /// In rising order. A closed course that has any starts and ends with one.
    pub stops: Vec<Stop>,
}

/// Where a course meets a junction.
#[derive(Clone, Copy)]
pub struct Stop {
    /// Among the course's points.
    pub index: usize,
    pub junction: usize,
}

/// A branch, and its place in its stroke.
struct Part {
    edge: Edge,
    place: usize,
    is_reversed: bool,
}

impl Graph {
    /// The courses number their junctions from 0 up to `junctions`, and were fitted to `pixels`.
    pub(crate) fn of_courses(courses: &mut [Course], junctions: usize, pixels: &Self) -> Self {
        number_components(courses, junctions);
        let ends = |course: &Course| [course.points[0], course.points[course.points.len() - 1]];
        let visits = tour(&courses.iter().map(ends).collect::<Vec<_>>());
        let (mut graph, mut parts) =
            (Self { crowds: pixels.crowds.clone(), ..Self::default() }, Vec::new());
        let points = courses.iter().map(|course| course.points.len() + course.stops.len()).sum();
        graph.points.reserve(points);
        graph.widths.reserve(points);
        let mut places = vec![Point::default(); junctions];
        for (stroke, visit) in visits.iter().enumerate() {
            let course = &courses[visit.line];
            let stops = stops_and_ends(course, &mut places);
            let legs = stops.len() - 1;
            for (leg, pair) in stops.windows(2).enumerate() {
                let is_turned = is_backwards(course, pair[0], pair[1], junctions);
                parts.push(Part {
                    edge: graph.copy(course, [pair[0], pair[1]], is_turned, stroke),
                    place: if visit.is_reversed { legs - 1 - leg } else { leg },
                    is_reversed: is_turned != visit.is_reversed,
                });
            }
            graph.strokes.push(vec![Leg::default(); legs]);
        }
        parts.sort_by(|a, b| graph.order(&a.edge, &b.edge));
        for Part { edge, place, is_reversed } in parts {
            if let Some(stroke) = edge.stroke {
                graph.strokes[stroke][place] = Leg { edge: graph.edges.len(), is_reversed };
            }
            graph.edges.push(edge);
        }
        graph.number_nodes(&places);
        graph
    }

    fn copy(
        &mut self,
        course: &Course,
        [from, to]: [Stop; 2],
        is_turned: bool,
        stroke: usize,
    ) -> Edge {
        let start = self.points.len();
        self.points.extend(&course.points[from.index..=to.index]);
        self.widths.extend(&course.widths[from.index..=to.index]);
        let (mut from, mut to) = (from.junction, to.junction);
        if is_turned {
            self.points[start..].reverse();
            self.widths[start..].reverse();
            (from, to) = (to, from);
        }
        let points = start..self.points.len();
        Edge { component: course.component, from, to, points, stroke: Some(stroke) }
    }

    fn order(&self, a: &Edge, b: &Edge) -> Ordering {
        let by_point = |a: usize, b: usize| reading_order(self.points[a], self.points[b]);
        (a.component.cmp(&b.component))
            .then_with(|| by_point(a.points.start, b.points.start))
            .then_with(|| by_point(a.points.end - 1, b.points.end - 1))
    }
}

/// By what the courses share, since the image's edge may have parted a component or taken it all.
fn number_components(courses: &mut [Course], junctions: usize) {
    let (mut sets, mut first_at) = (DisjointSets::new(courses.len()), vec![None; junctions]);
    for (index, course) in courses.iter().enumerate() {
        course
            .stops
            .iter()
            .for_each(|stop| sets.join(index, *first_at[stop.junction].get_or_insert(index)));
    }
    let mut count = 0;
    for index in 0..courses.len() {
        let root = sets.root(index);
        courses[index].component = if root == index { count } else { courses[root].component };
        count += usize::from(root == index);
    }
}

/// At least two. Each end that is at no junction gets a new place of its own.
fn stops_and_ends(course: &Course, places: &mut Vec<Point>) -> Vec<Stop> {
    let (mut stops, last) = (course.stops.clone(), course.points.len() - 1);
    stops.iter().for_each(|stop| places[stop.junction] = course.points[stop.index]);
    let mut new_stop = |index: usize| {
        places.push(course.points[index]);
        Stop { index, junction: places.len() - 1 }
    };
    if stops.first().is_none_or(|stop| stop.index > 0) {
        stops.insert(0, new_stop(0));
    }
    if stops.len() == 1 && (course.is_closed || last == 0) {
        stops.push(Stop { index: last, ..stops[0] });
    } else if stops[stops.len() - 1].index < last {
        stops.push(new_stop(last));
    }
    stops
}

/// A free end comes first; otherwise reading order decides.
fn is_backwards(course: &Course, from: Stop, to: Stop, junctions: usize) -> bool {
    let is_free = |stop: Stop| stop.junction >= junctions;
    match is_free(from) == is_free(to) {
        true => reading_order(course.points[from.index], course.points[to.index]).is_gt(),
        false => is_free(to),
    }
}

fn reading_order(a: Point, b: Point) -> Ordering {
    a.pixel().1.cmp(&b.pixel().1).then(a.x.total_cmp(&b.x))
}
