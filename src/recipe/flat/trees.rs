//! The last stage on a flat image, which roots the lines of each part.

use std::sync::OnceLock;

use super::Thinned;
use super::part::{Part, Skeleton};
use crate::lines::flat::tubes::Plane;
use crate::lines::shared::tree::{self, Forest, Place, Rooting};
use crate::recipe::note;
use crate::{Bitmap, Error, Graph, PixelShape, Point, Ruler};

impl Thinned {
    pub(super) fn make_trees(&mut self) -> Result<(), Error> {
        let Some(rooting) = self.recipe.rooting() else { return Ok(()) };
        let mut parts = std::mem::take(&mut self.parts);
        for of_a_label in parts.chunk_by_mut(|a, b| a.label() == b.label()) {
            let only = rooting.end_place().map(|end| nearest_part(of_a_label, end)).transpose()?;
            for (index, part) in of_a_label.iter_mut().enumerate() {
                let (graph, forest) = if only.is_none_or(|only| only == index) {
                    self.with_ruler(part, |ruler| self.trees_of(part, ruler, rooting))?
                } else {
                    Default::default()
                };
                part.replace_lines(graph, rooting.path_to.is_some())?;
                part.forest = Some(forest);
            }
        }
        self.notes.extend(note::of_paths(parts.iter().filter_map(|part| part.forest.as_ref())));
        self.parts = parts;
        Ok(())
    }

    fn trees_of(
        &self,
        part: &Part,
        ruler: Ruler<'_>,
        rooting: Rooting,
    ) -> Result<(Graph, Forest), Error> {
        let graph = part.graph()?;
        graph.ensure_room(tree::BYTES_FOR_A_TUBE, tree::BYTES_FOR_A_BALL)?;
        let mut plane = part.plane(ruler, self.scale.typical_or_square(self.size));
        let mut rooted =
            rooting.apply(plane.tubes_of(graph), &mut plane, &self.recipe.options.cancel)?;
        for tube in &mut rooted.lines.tubes {
            plane.put_in_pixels(tube);
        }
        for body in rooted.forest.roots.iter_mut().filter_map(|root| root.body.as_mut()) {
            body.centre = plane.point_in_pixels(body.centre).into();
        }
        Ok((graph.of_trees(&rooted, rooting.path_to.is_some()), rooted.forest))
    }
}

/// The index of the part whose lines come nearest to a place.
fn nearest_part(parts: &[Part], place: Place) -> Result<usize, Error> {
    let [x, y, _] = place.in_space();
    let mut nearest = (f64::INFINITY, 0);
    for (index, part) in parts.iter().enumerate() {
        for &point in part.graph()?.branches().flat_map(|branch| branch.points) {
            let distance = part.place(point).distance(Point::new(x, y));
            if distance < nearest.0 {
                nearest = (distance, index);
            }
        }
    }
    Ok(nearest.1)
}

impl Part {
    pub(crate) fn plane<'a>(&self, ruler: Ruler<'a>, pixel: PixelShape) -> Plane<'a> {
        let is_fitted = matches!(self.lines, Skeleton::Fitted(..));
        Plane::new(ruler, pixel, self.place(Point::default()), is_fitted)
    }

    /// The algorithm's pixels stay as they are, unless only a path is left of them.
    fn replace_lines(&mut self, graph: Graph, is_a_path: bool) -> Result<(), Error> {
        match &mut self.lines {
            Skeleton::Fitted(..) => self.lines = Skeleton::Fitted(graph, OnceLock::new()),
            Skeleton::Pixels(pixels, traced) => {
                if is_a_path {
                    let path = pixels_of(&graph, &*pixels.get()?)?;
                    *pixels = self.frame.store(path);
                }
                *traced = graph.into();
            }
        }
        Ok(())
    }
}

/// Draws the lines of a graph that was not fitted, in a bitmap of the size of its `skeleton`.
fn pixels_of(graph: &Graph, skeleton: &Bitmap) -> Result<Bitmap, Error> {
    let mut pixels = Bitmap::new(skeleton.width(), skeleton.height())?;
    for branch in graph.branches() {
        let (x, y) = branch.start().pixel();
        pixels.set(x, y, true);
        for &[from, to] in branch.points.array_windows() {
            let (x, y) = to.pixel();
            pixels.set(x, y, true);
            // A line that crosses a hub has a gap there, which is longer than a diagonal step.
            if from.distance(to) > 1.5 {
                let route = skeleton.route_within(from.pixel(), to.pixel(), usize::MAX);
                for (x, y) in route.unwrap_or_default() {
                    pixels.set(x, y, true);
                }
            }
        }
    }
    Ok(pixels)
}
