//! From each component's finished strokes to the courses that a graph is made of.

use super::clip::clip;
use super::cusps;
use super::stroke::{Stroke, Vertex};
use crate::geometry::Bounds;
use crate::graph::{Course, Stop};

/// They take far less memory than strokes.
pub struct Courses {
    pub list: Vec<Course>,
    /// The skeleton's nodes come first, and then those that cusps have made.
    pub junctions: usize,
}

impl Courses {
    /// `image` is given if the shape goes on beyond it.
    pub fn of(strokes: impl Iterator<Item = Stroke>, nodes: usize, image: Option<Bounds>) -> Self {
        let mut junctions = nodes;
        let parts = strokes.flat_map(|stroke| cusps::split(stroke, &mut junctions));
        let list = match image {
            Some(image) => parts.flat_map(|stroke| clip(stroke, &image)).map(course).collect(),
            None => parts.map(course).collect(),
        };
        Self { list, junctions }
    }

    /// Each component has numbered its cusps as if there were no others.
    pub fn joined(components: Vec<Self>, nodes: usize) -> Self {
        let mut all = Self { list: Vec::new(), junctions: nodes };
        for Self { mut list, junctions } in components {
            let stops = list.iter_mut().flat_map(|course| &mut course.stops);
            for cusp in stops.filter(|stop| stop.junction >= nodes) {
                cusp.junction += all.junctions - nodes;
            }
            all.junctions += junctions - nodes;
            all.list.extend(list);
        }
        all
    }
}

fn course(Stroke { vertices, is_closed }: Stroke) -> Course {
    let stop = |(index, vertex): (usize, &Vertex)| {
        Some(Stop { index, junction: vertex.junction? as usize })
    };
    Course {
        component: 0,
        points: vertices.iter().map(|vertex| vertex.at).collect(),
        widths: vertices.iter().map(|vertex| 2.0 * vertex.radius).collect(),
        is_closed,
        stops: vertices.iter().enumerate().filter_map(stop).collect(),
    }
}
