//! Makes one stroke of the mesh that a pencil or a dry marker leaves on rough paper.
//!
//! In a mesh the holes are as broad as the ink between them, so its width says nothing of the
//! stroke's. Joined writing has many holes too. But a mesh also has loose ends everywhere.

use super::sizes::{Size, measured_components, skeleton};
use crate::raster::bitmap::Rectangle;
use crate::{Bitmap, Error, Options, Regions};

/// Tuned: a mesh has at least this many small holes, and they are at least half of all its holes.
/// With fewer, a bold word is one. With more, a short stroke stays grainy.
const FEWEST_HOLES: usize = 3;

/// Tuned: the meshes have this many loose ends for each square of their closed stroke. With fewer,
/// letters that are struck through melt. With more, long streaks stay.
const ENDS_PER_SQUARE: f64 = 0.8;

/// Tuned: meshes that are this many widths long, and fill this share of their stroke, need only so
/// many ends for each width. With less of any, a bold word or a chain of loops melts. With more, a
/// firm pencil keeps its holes.
const LONG: f64 = 80.0;
const NEARLY_FULL: f64 = 0.77;
const ENDS_PER_WIDTH: f64 = 0.05;

/// Tuned: the ink fills this share of its closed stroke, and meshes are this share of that ink. With
/// less of either, a mesh melts the lines beside it. With more, a very dry stroke stays.
const LEAST_FILL: f64 = 0.64;
const LEAST_MESH: f64 = 0.25;

/// Tuned: the closed stroke is nowhere wider than this many times its usual width. With more, a
/// hatched drawing melts. With less, strokes that cross stay grainy.
const MOST_BULGE: f64 = 2.5;

/// The radii of the closings, in pixels. Each takes a pass over the image, so there are few.
const RADII: [usize; 6] = [2, 3, 4, 6, 9, 13];

/// The sums over the components that a closing has joined.
#[derive(Clone, Copy, Default)]
struct Band {
    ink: f64,
    mesh: f64,
    /// The meshes' loose ends, and their length in widths of their own ink.
    ends: f64,
    length: f64,
    /// The square of the greatest distance to the background, after the closing.
    deepest: u64,
}

impl Band {
    fn is_a_grainy_stroke(self, size: Size) -> bool {
        let squares = size.elongation() * self.mesh / self.ink;
        let fill = self.ink / size.area;
        let is_coarse = self.ends > ENDS_PER_SQUARE * squares;
        let is_fine =
            self.length > LONG && fill > NEARLY_FULL && self.ends > ENDS_PER_WIDTH * self.length;
        size.is_a_stroke()
            && 2.0 * (self.deepest as f64).sqrt() < MOST_BULGE * size.width()
            && self.mesh > LEAST_MESH * self.ink
            && fill > LEAST_FILL
            && (is_coarse || is_fine)
    }
}

/// Closes each mesh, together with the crumbs beside it.
pub fn close(shape: &mut Bitmap, options: &Options) -> Result<(), Error> {
    let (components, sizes) = measured_components(shape)?;
    let radii = closing_radii(shape, &components, &sizes)?;
    if radii.iter().all(Option::is_none) {
        return Ok(());
    }
    let mut ends = vec![0.0; sizes.len()];
    skeleton(shape, options)?.for_each_pixel(|x, y, neighbours| {
        if let Some(own) = components.at(x, y).filter(|_| neighbours.count_ones() == 1) {
            ends[own] += 1.0;
        }
    });
    let original = shape.try_clone()?;
    for radius in RADII.into_iter().filter(|&radius| radii.contains(&Some(radius))) {
        options.cancel.check()?;
        let closed = closed(&original, radius)?;
        let (joined, joined_sizes) = measured_components(&closed)?;
        let mut bands = vec![Band::default(); joined_sizes.len()];
        closed.for_each_distance(|x, y, squared| {
            if let Some(band) = joined.at(x, y) {
                bands[band].deepest = bands[band].deepest.max(squared);
            }
        });
        for (own, component) in components.list().iter().enumerate() {
            let Some(band) = joined.at(component.first.0, component.first.1) else { continue };
            bands[band].ink += sizes[own].area;
            if radii[own] >= Some(radius) {
                bands[band].mesh += sizes[own].area;
                bands[band].ends += ends[own];
                bands[band].length += sizes[own].elongation();
            }
        }
        joined.for_each_run(|band, y, columns| {
            if bands[band].is_a_grainy_stroke(joined_sizes[band]) {
                shape.fill(y, columns, true);
            }
        });
    }
    Ok(())
}

/// For each component that has the holes of a mesh, a radius that is about its ink's width.
fn closing_radii(
    shape: &Bitmap,
    components: &Regions,
    sizes: &[Size],
) -> Result<Vec<Option<usize>>, Error> {
    let mut small_holes = vec![0; sizes.len()];
    let mut all_holes = vec![0; sizes.len()];
    for hole in shape.holes()?.list() {
        let Some(own) = components.round(hole) else { continue };
        small_holes[own] += usize::from(sizes[own].has_as_a_small_hole(hole));
        all_holes[own] += 1;
    }
    let radius = |own: usize| {
        let fitting = RADII.into_iter().rfind(|&radius| radius as f64 <= sizes[own].width() + 0.5);
        let is_a_mesh = small_holes[own] >= FEWEST_HOLES.max(all_holes[own] / 2);
        is_a_mesh.then(|| fitting.unwrap_or(RADII[0]))
    };
    Ok((0..sizes.len()).map(radius).collect())
}

/// Fills the background that a disc does not fit in.
fn closed(shape: &Bitmap, radius: usize) -> Result<Bitmap, Error> {
    // The margin keeps the image's edge from acting as ink.
    let margin = 2 * radius;
    let mut padded = Bitmap::new(shape.width() + 2 * margin, shape.height() + 2 * margin)?;
    padded.paste(shape, margin as isize, margin as isize);
    let mut background = padded.dilated(radius)?;
    background.invert();
    let mut closed = background.dilated(radius)?;
    closed.invert();
    closed.cropped(Rectangle { corner: (margin, margin), size: shape.size() })
}
