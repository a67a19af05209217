//! The smooth centre lines that best explain a shape.
//!
//! The model is a pen: the ink is all that a disc of slowly changing size covers as it moves along
//! the lines. Each component is fitted by itself. First its skeleton is made into the strokes that
//! a pen would draw (`sketch`), and then these are moved until they explain its outline (`refine`).
//! `docs/fit.md` explains the method.
//!
//! A constant is either *derived* from geometry, or *tuned* on drawings whose strokes are known.
//! A *turn* is the distance between two unit directions, which is close to their angle in radians.

mod clip;
mod collapsed;
mod cusps;
mod cut_ends;
mod faults;
mod finish;
mod normal_equations;
mod outline;
mod pen;
mod pinholes;
mod polylines;
mod refine;
mod sketch;
mod stroke;
#[cfg(test)]
mod tests;
mod widths;
mod zones;

use crate::geometry::{Bounds, PixelShape, Point};
use crate::lines::flat::graph::{Branch, Graph};
use crate::lines::flat::prune::remove_bumps;
use crate::raster::bitmap::Clearance;
use crate::support::threads::{self, both};
use crate::support::{debug_with, memory};
use crate::{Algorithm, Bitmap, Cancel, Error, Options};
pub use finish::Ends;
use finish::finished;
use outline::{OutlinePoint, Outlines};
use pen::{Nib, Pen};
use pinholes::Pinholes;
use polylines::Polylines;
use refine::{Refined, Refiner};
use sketch::Sketch;
use stroke::Stroke;
use zones::Zones;

/// Tuned, in pixels of skeleton. For fewer, starting a thread costs more than it saves.
const WORTH_A_THREAD: u64 = 5000;

/// Tuned: at most so many components and points are fitted on trial, to choose the pen. More only
/// cost time, and with fewer one odd shape could decide.
const SAMPLE_COMPONENTS: usize = 64;
const SAMPLE_POINTS: usize = 20_000;

/// A shape with more holes than this is refused, if its skeleton has as few pixels for each hole
/// as that of noise has. Dithering has about 5.
const MOST_HOLES_OF_NOISE: usize = 1 << 17;
const PIXELS_FOR_A_HOLE_OF_NOISE: u64 = 16;

/// Measured: the working memory for each point of a component's skeleton, and what is kept of the
/// whole. Dithered images need the most of the first, and dust of the last.
const WORKING_BYTES: usize = 1000;
const KEPT_FOR_A_POINT: usize = 100;
const KEPT_FOR_A_BRANCH: usize = 900;

/// The options of [`fit`].
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct FitOptions<'a> {
    /// Where the lines' free ends stop.
    pub ends: Ends,
    /// For a shape that came from a grey image: each pixel's tone less the threshold. With the
    /// tones, the outline is placed to a fraction of a pixel.
    pub tones: Option<&'a (dyn Fn(usize, usize) -> f64 + Sync)>,
    /// The shape of a pixel, if it is not square. The pen is then round in the pixel's unit.
    pub pixel: Option<PixelShape>,
    /// The margin by which the shape was [extended](crate::extend). Lines end at the image's edge.
    pub margin: usize,
    /// Keeps every spur and loop of the skeleton, even those that stand only for a rough outline.
    pub keep_all: bool,
    /// The most threads to start. Their number does not change the result.
    pub threads: usize,
    /// Stops the work from another thread.
    pub cancel: Option<&'a Cancel>,
}

debug_with!(FitOptions<'a> { ends, pixel, margin, keep_all, threads });

/// The smooth centre lines of a shape, as a graph that has [whole strokes](Graph::strokes).
///
/// `skeleton` is the shape as a [centred](crate::Algorithm::is_centred) algorithm thinned it, and
/// decides which lines there are. The result is an estimate:
/// it is the same on every machine, but a later release may come closer to the truth.
///
/// ```
/// use thinning::{Algorithm, Bitmap, FitOptions, Options, fit, thin};
///
/// let plus = Bitmap::from_fn(31, 31, |x, y| (13..18).contains(&x) || (13..18).contains(&y))?;
/// let mut skeleton = plus.clone();
/// thin(&mut skeleton, Algorithm::default(), &Options::default())?;
/// let graph = fit(&plus, &skeleton, &FitOptions::default())?;
/// assert_eq!((graph.branches().len(), graph.strokes().len()), (4, 2));
/// assert!(graph.junctions().all(|point| point.pixel() == (15, 15)));
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] if the working memory cannot be had, [`Error::TooIntricate`] for a
/// dense mesh of over 131,072 holes, and [`Error::Cancelled`] if [`FitOptions::cancel`] stopped it.
pub fn fit(shape: &Bitmap, skeleton: &Bitmap, options: &FitOptions<'_>) -> Result<Graph, Error> {
    let threads = if skeleton.count() > WORTH_A_THREAD { options.threads } else { 1 };
    let FitOptions { ends, tones, keep_all, .. } = *options;
    let (pixels, outlines) = both(
        threads,
        || plain_lines(shape, skeleton.try_clone()?, options),
        || Outlines::of(shape, tones),
    );
    let pixels = pixels?;
    let outlines = outlines?;
    pixels.ensure_room(2 * size_of::<Branch<'_>>(), 0)?;
    let branches: Vec<_> = pixels.branches().collect();
    let components: Vec<_> = branches.chunk_by(|a, b| a.component == b.component).collect();
    memory::ensure_room(bytes_to_fit(&components, threads), 1)?;
    let cancel = options.cancel.cloned().unwrap_or_default();
    let image = within_margin(shape, options.margin);
    let fitter = Fitter { image, shape, pixels: &pixels, outlines, ends, keep_all, cancel };

    // Strokes of different widths can look like a nib's, but their ends and corners cannot.
    let plain = options.pixel.map_or(Pen::ROUND, Pen::seen_through);
    let nib = Nib::suggested_by(shape, &branches).filter(|nib| {
        let loss = |pen: Pen| fitter.loss(&components, pen);
        let (with_nib, without) = both(threads, || loss(nib.pen), || loss(plain));
        with_nib < nib.most_loss * without
    });
    let pen = nib.map_or(plain, |nib| nib.pen);

    let nodes = pixels.nodes().len();
    let cost = |branches: &&[Branch<'_>]| points_in(branches) as u64;
    let fitted = threads::map(&components, threads, cost, |refiner: &mut Refiner, branches| {
        fitter.lines(refiner, branches, pen)
    })?;
    let mut all = Polylines::joined(fitted.into_iter().collect::<Result<_, Error>>()?, nodes);
    if options.margin > 0 {
        all.add_lost_components(shape, options.margin)?;
    }
    fitter.cancel.check()?;
    Ok(Graph::of_polylines(&mut all.list, all.junctions, &pixels))
}

/// What the fits of all components share.
struct Fitter<'a> {
    shape: &'a Bitmap,
    /// The graph of the skeleton.
    pixels: &'a Graph,
    outlines: Outlines<'a>,
    /// The area of the image itself, if the shape was extended beyond it.
    image: Option<Bounds>,
    ends: Ends,
    keep_all: bool,
    cancel: Cancel,
}

impl Fitter<'_> {
    /// Fits the component that has these branches. Wherever that fails, the next attempt keeps to
    /// the smoothed skeleton, and the last attempt does so everywhere.
    fn lines(
        &self,
        refiner: &mut Refiner,
        branches: &[Branch<'_>],
        pen: Pen,
    ) -> Result<Polylines, Error> {
        let outline = self.outline(branches, pen);
        let mut zones = Zones::default();
        loop {
            let sketch = self.sketch(branches, &zones);
            let is_trial = zones.is_empty();
            match refiner.refine(sketch, &outline, self.shape, pen, is_trial, &self.cancel)? {
                Refined::Unexplained(vertices) => zones.add(vertices),
                Refined::Strokes(strokes) => {
                    let mut faults = faults::false_corners(&strokes, self.shape);
                    let (mut strokes, junctions) = self.finish(strokes, pen);
                    faults.extend(faults::find(&strokes, self.shape));
                    if self.keep_all {
                        faults.extend(collapsed::find(&strokes));
                    }
                    // Where the skeleton itself is wild, there is nothing better to fall back on.
                    if zones.is_everywhere() || faults.iter().all(|vertex| vertex.is_pinned) {
                        collapsed::remove(&mut strokes);
                        let mut clearance = Clearance::in_shape(self.shape);
                        for stroke in &mut strokes {
                            widths::follow_the_ink(stroke, self.shape, &mut clearance);
                        }
                        return Ok(Polylines::of(strokes, junctions, self.image));
                    }
                    zones.add(faults);
                }
            }
        }
    }

    fn sketch(&self, branches: &[Branch<'_>], zones: &Zones) -> Sketch {
        sketch::of(self.shape, branches, self.pixels.nodes(), zones, self.keep_all)
    }

    /// Returns the finished strokes, and the number after that of their last junction.
    fn finish(&self, strokes: Vec<Stroke>, pen: Pen) -> (Vec<Stroke>, usize) {
        let mut junctions = self.pixels.nodes().len();
        let finished =
            strokes.into_iter().map(|stroke| finished(stroke, self.shape, pen, self.ends));
        let sections = finished.flat_map(|stroke| cusps::split(stroke, &mut junctions)).collect();
        (sections, junctions)
    }

    /// A component's outline, in the pen's plane.
    fn outline(&self, branches: &[Branch<'_>], pen: Pen) -> Vec<OutlinePoint> {
        let mut outline = self.outlines.of_component_at(branches[0].start());
        for point in &mut outline {
            point.at = pen.to_plane(point.at);
            point.outward = pen.to_plane(point.outward);
        }
        outline
    }

    /// How badly a pen explains a sample of the components.
    fn loss(&self, components: &[&[Branch<'_>]], pen: Pen) -> f64 {
        let mut refiner = Refiner::default();
        let mut sum = 0.0;
        for branches in sample(components) {
            let sketch = self.sketch(branches, &Zones::default());
            let outline = self.outline(branches, pen);
            if refiner.refine(sketch, &outline, self.shape, pen, false, &self.cancel).is_ok() {
                sum += refiner.loss();
            }
        }
        sum
    }
}

fn points_in(branches: &[Branch<'_>]) -> usize {
    branches.iter().map(|branch| branch.points.len()).sum()
}

/// The memory for the fits of the largest components, side by side, and for all finished lines.
fn bytes_to_fit(components: &[&[Branch<'_>]], threads: usize) -> usize {
    let mut points = Vec::from_iter(components.iter().map(|branches| points_in(branches)));
    points.sort_unstable_by(|a, b| b.cmp(a));
    let in_work: usize = points.iter().take(threads.max(1)).sum();
    let branches: usize = components.iter().map(|branches| branches.len()).sum();
    in_work * WORKING_BYTES
        + points.iter().sum::<usize>() * KEPT_FOR_A_POINT
        + branches * KEPT_FOR_A_BRANCH
}

/// The area of the image itself, if the shape goes on beyond it.
fn within_margin(shape: &Bitmap, margin: usize) -> Option<Bounds> {
    let inset = Point::of_pixel((margin, margin));
    let half = Point::new(0.5, 0.5);
    let size = Point::of_pixel((shape.width(), shape.height()));
    (margin > 0).then(|| Bounds { low: inset - half, high: size - inset - half })
}

/// The skeleton's graph, without what only the grid or a rough outline put there.
fn plain_lines(
    shape: &Bitmap,
    mut skeleton: Bitmap,
    options: &FitOptions<'_>,
) -> Result<Graph, Error> {
    // Some algorithms leave staircases, which the default algorithm removes.
    let cancel = options.cancel.cloned().unwrap_or_default();
    let plain = Options { cancel: cancel.clone(), ..Options::default() };
    (Algorithm::default().run)(&mut skeleton, &plain)?;
    let mut pinholes = Pinholes::of(shape)?;
    let holes = pinholes.all_holes();
    if holes > MOST_HOLES_OF_NOISE && skeleton.count() < PIXELS_FOR_A_HOLE_OF_NOISE * holes as u64 {
        return Err(Error::TooIntricate);
    }
    if options.keep_all {
        return Graph::of(&skeleton);
    }
    pinholes.cut_threads(&mut skeleton);
    let mut smoothed = remove_bumps(&mut skeleton, shape, &cancel)?;
    // A spur on a thread hides the thread, so look again.
    if pinholes.cut_threads(&mut skeleton) {
        smoothed = remove_bumps(&mut skeleton, shape, &cancel)?;
    }
    Graph::of_trace(&smoothed.trace)
}

/// Picks components from all over the image, up to a bounded number of points.
fn sample<'a>(components: &[&'a [Branch<'a>]]) -> impl Iterator<Item = &'a [Branch<'a>]> {
    let mut room = SAMPLE_POINTS;
    let spread = components.iter().copied().step_by(components.len() / SAMPLE_COMPONENTS + 1);
    spread.filter(move |branches| {
        room.checked_sub(points_in(branches)).map(|left| room = left).is_some()
    })
}
