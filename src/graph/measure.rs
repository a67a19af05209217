//! How long each branch is, and how wide the stroke that it came from.

use crate::Bitmap;

use super::geometry::{self, Point};
use super::pixels::{PerPixel, Pixels};
use super::{Branch, Graph};

/// A stroke's direction is taken between the pixels this far before and after.
const TANGENT_REACH: usize = 6;

pub struct Measures {
    pub start: Point,
    pub end: Point,
    pub length: f64,
    pub step_length: f64,
    pub mean_width: f64,
    pub max_width: f64,
}

/// The measures of each branch in turn. `shape` is what was thinned.
pub fn measure(graph: &Graph, shape: &Bitmap) -> Vec<Measures> {
    let radii = radii(&graph.pixels, shape);
    let of_branch = |branch: &Branch| {
        let path = graph.points(branch);
        let pixels = path.len() - usize::from(geometry::is_closed(&path));
        let widths = (0..pixels).map(|i| width(shape, &path, i, radii[branch.path[i]].into()));
        let (sum, max_width) = widths.fold((0.0, 0.0), |(sum, max), w| (sum + w, w.max(max)));
        Measures {
            start: path[0],
            end: path[path.len() - 1],
            length: geometry::length(&path),
            step_length: geometry::step_length(&path),
            mean_width: sum / pixels as f64,
            max_width,
        }
    };
    graph.branches.iter().map(of_branch).collect()
}

/// Each skeleton pixel's distance to the nearest background pixel of `shape`.
pub fn radii(pixels: &Pixels, shape: &Bitmap) -> PerPixel<f32> {
    let mut radii = Vec::with_capacity(pixels.len());
    shape.for_each_distance(|x, y, squared| {
        if radii.len() < pixels.len() && pixels[radii.len() as u32].place() == (x, y) {
            radii.push((squared as f32).sqrt());
        }
    });
    PerPixel(radii)
}

/// The width of the largest disc that fits round a pixel.
pub fn disc_width(radius: f64) -> f64 {
    2.0 * radius - 1.0
}

/// The run of pixels across the stroke, in the row or column that is nearer to square with it,
/// foreshortened by the stroke's slant. A disc alone would miss a pixel of every even width.
fn width(shape: &Bitmap, path: &[Point], i: usize, radius: f64) -> f64 {
    let reach =
        if geometry::is_closed(path) { TANGENT_REACH.min(path.len() / 4) } else { TANGENT_REACH };
    let (before, after) = (path[i.saturating_sub(reach)], path[(i + reach).min(path.len() - 1)]);
    let (dx, dy) = ((after[0] - before[0]).abs(), (after[1] - before[1]).abs());
    if before == after {
        return disc_width(radius);
    }
    let foreshortening = dx.max(dy) / geometry::distance(before, after);
    // At a junction the run would go on down the other stroke.
    let widest = disc_width(radius) + 3.0;
    let [x, y] = path[i].map(|coordinate| coordinate as usize);
    let side = |sign: isize| {
        let is_object = |&steps: &isize| match dx >= dy {
            true => shape.get(x, y.wrapping_add_signed(sign * steps)),
            false => shape.get(x.wrapping_add_signed(sign * steps), y),
        };
        (1..(widest / foreshortening) as isize + 1).take_while(is_object).count()
    };
    ((side(-1) + 1 + side(1)) as f64 * foreshortening).min(widest)
}
