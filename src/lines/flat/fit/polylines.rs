//! From each component's finished strokes to the polylines that a graph is made of.

use std::collections::BTreeMap;

use super::clip::clip;
use super::stroke::{Stroke, Vertex};
use crate::geometry::{Bounds, Point};
use crate::lines::flat::graph::{Polyline, Stop};
use crate::raster::bitmap::Clearance;
use crate::{Bitmap, Error};

/// Tuned, in pixels and by the outline's scatter: how far a path may stray from its fitted line.
/// With more, paths are measurably further from the true strokes. With less, they have more curves.
const LEAST_TOLERANCE: f64 = 0.08;
const TOLERANCE_PER_SCATTER: f64 = 0.4;

/// The finished strokes of one or more components, in far less memory than a [`Stroke`] takes.
pub struct Polylines {
    pub list: Vec<Polyline>,
    /// How many junction numbers are in use: those of the skeleton's nodes, and then those of cusps.
    pub junctions: usize,
}

impl Polylines {
    /// Takes one component's strokes. If the shape was extended, it clips them to `image`.
    pub fn of(strokes: Vec<Stroke>, junctions: usize, image: Option<Bounds>) -> Self {
        let strokes = strokes.into_iter();
        let list = match image {
            Some(image) => strokes.flat_map(|stroke| clip(stroke, &image)).map(polyline).collect(),
            None => strokes.map(polyline).collect(),
        };
        Self { list, junctions }
    }

    /// Joins all components. Each has numbered its cusps as if it were alone, so they are renumbered.
    pub fn joined(components: Vec<Self>, nodes: usize) -> Self {
        let mut all = Self { list: Vec::new(), junctions: nodes };
        for Self { mut list, junctions } in components {
            let stops = list.iter_mut().flat_map(|polyline| &mut polyline.stops);
            for cusp in stops.filter(|stop| stop.junction >= nodes) {
                cusp.junction += all.junctions - nodes;
            }
            all.junctions += junctions - nodes;
            all.list.extend(list);
        }
        all
    }

    /// Gives a dot to each component of the image whose lines all lay in the margin round it.
    pub fn add_lost_components(&mut self, shape: &Bitmap, margin: usize) -> Result<(), Error> {
        let mut image = shape.try_clone()?;
        image.clear_margin(margin);
        let components = image.components()?;
        let mut has_a_line = vec![false; components.list().len()];
        let pixels = self.list.iter().flat_map(|line| &line.points).map(|point| point.pixel());
        for component in pixels.filter_map(|(x, y)| components.at(x, y)) {
            has_a_line[component] = true;
        }
        // For each lost component, the widest of the discs in the middle of its rows.
        let mut dots: BTreeMap<usize, (f64, Point)> = BTreeMap::new();
        let mut clearance = Clearance::in_shape(&image);
        components.for_each_run(|component, y, columns| {
            if !has_a_line[component] {
                let pixel = (columns.start.midpoint(columns.end), y);
                let disc = (clearance.disc_width(pixel), Point::of_pixel(pixel));
                let widest = dots.entry(component).or_insert(disc);
                if disc.0 > widest.0 {
                    *widest = disc;
                }
            }
        });
        self.list.extend(dots.into_values().map(|(width, centre)| Polyline {
            points: vec![centre],
            widths: vec![width],
            tolerance: LEAST_TOLERANCE,
            ..Polyline::default()
        }));
        Ok(())
    }
}

fn polyline(Stroke { vertices, is_closed, scatter }: Stroke) -> Polyline {
    let stop = |(index, vertex): (usize, &Vertex)| {
        Some(Stop { index, junction: vertex.junction? as usize })
    };
    Polyline {
        component: 0,
        points: vertices.iter().map(|vertex| vertex.at).collect(),
        widths: vertices.iter().map(|vertex| 2.0 * vertex.radius).collect(),
        is_closed,
        tolerance: (TOLERANCE_PER_SCATTER * scatter).max(LEAST_TOLERANCE),
        stops: vertices.iter().enumerate().filter_map(stop).collect(),
    }
}
