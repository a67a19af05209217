//! How wide a shape's strokes are. Cleaning and outlining take their limits from that.

use crate::geometry::Point;
use crate::raster::bitmap::Clearance;
use crate::support::memory;
use crate::{Algorithm, Bitmap, Error, Options, Region, Regions};

/// Derived. A disc has an elongation of 2.5 and a square of 2. A region with more is a stroke.
const LEAST_STROKE: f64 = 3.5;

/// The area and the outline of a component or a hole.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub area: f64,
    /// The numbers of upright and of level sides of pixels in the outline.
    sides: Point,
}

impl Size {
    /// The size of each of the regions, which are the components or the holes of `shape`.
    pub fn of_each(regions: &Regions, shape: &Bitmap) -> Vec<Self> {
        let mut sizes = vec![Self::default(); regions.list().len()];
        regions.for_each_run(|region, y, columns| {
            let own = shape.get(columns.start, y);
            let tops = columns.clone().filter(|&x| shape.get(x, y.wrapping_sub(1)) != own).count();
            sizes[region].area += columns.len() as f64;
            // Every region has as many right sides as left ones, and as many bottoms as tops.
            sizes[region].sides += Point::new(1.0, tops as f64) * 2.0;
        });
        sizes
    }

    /// The mean width. It is exact for a long, straight band at any angle.
    pub fn width(self) -> f64 {
        2.0 * self.area / self.sides.length()
    }

    pub fn length(self) -> f64 {
        self.area / self.width()
    }

    /// How many times longer than wide the region is.
    pub fn elongation(self) -> f64 {
        self.length() / self.width()
    }

    /// Whether a hole has no more area than a square of this component's width.
    pub fn has_as_a_small_hole(self, hole: &Region) -> bool {
        hole.pixels as f64 <= self.width() * self.width()
    }

    pub fn is_a_stroke(self) -> bool {
        self.elongation() > LEAST_STROKE
    }
}

/// A shape's components, and the size of each.
pub fn measured_components(shape: &Bitmap) -> Result<(Regions, Vec<Size>), Error> {
    let components = shape.components()?;
    let sizes = Size::of_each(&components, shape);
    Ok((components, sizes))
}

/// How wide a shape usually is, as the median along its skeleton, in pixels.
pub struct UsualWidth {
    /// The width of the strokes, if there are any. Dots and blobs do not count.
    pub of_strokes: Option<f64>,
    /// The width of everything, unless the shape is blank.
    pub of_all: Option<f64>,
}

impl UsualWidth {
    pub fn of(shape: &Bitmap, options: &Options) -> Result<Self, Error> {
        let (components, sizes) = measured_components(shape)?;
        let skeleton = skeleton(shape, options)?;
        let mut clearance = Clearance::in_shape(shape);
        let mut of_strokes = memory::with_capacity(skeleton.count() as usize)?;
        let mut of_all = memory::with_capacity(of_strokes.capacity())?;
        for (x, y) in skeleton.pixels() {
            let width = clearance.disc_width((x, y));
            of_all.push(width);
            if components.at(x, y).is_some_and(|own| sizes[own].is_a_stroke()) {
                of_strokes.push(width);
            }
        }
        Ok(Self { of_strokes: median(of_strokes), of_all: median(of_all) })
    }
}

/// The default skeleton, whatever border and number of iterations the options have.
pub fn skeleton(shape: &Bitmap, options: &Options) -> Result<Bitmap, Error> {
    let mut skeleton = shape.try_clone()?;
    let Options { threads, ref cancel, .. } = *options;
    let plain = Options { threads, cancel: cancel.clone(), ..Options::default() };
    crate::thin(&mut skeleton, Algorithm::default(), &plain)?;
    Ok(skeleton)
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
