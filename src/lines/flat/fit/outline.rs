//! The points at which the ink ends: one between each object pixel and each background pixel beside it.

use std::ops::Range;

use crate::geometry::Point;
use crate::support::memory::zeroed;
use crate::{Bitmap, Error, Regions};

type Shades<'a> = &'a (dyn Fn(usize, usize) -> f64 + Sync);

/// Derived, in pixels. Without tones, the outline may lie anywhere between two pixels' centres.
const BINARY_UNCERTAINTY: f64 = 0.5;

/// Tuned, in pixels: how closely tones place an outline. Less trusts a scan's noise, and more
/// wastes what soft edges show.
const GREY_UNCERTAINTY: f64 = 0.15;

#[derive(Clone, Copy)]
pub struct OutlinePoint {
    pub at: Point,
    /// The step from the object pixel's centre to the background pixel's.
    pub outward: Point,
    /// The share of `outward` by which the true outline may lie to either side.
    pub uncertainty: f64,
}

pub struct Outlines<'a> {
    shape: &'a Bitmap,
    tones: Option<Shades<'a>>,
    components: Regions,
    /// The shape's runs, sorted by component.
    runs: Vec<Run>,
    /// Where each component's runs start, and where the last one's end.
    starts: Vec<usize>,
}

#[derive(Clone, Default)]
struct Run {
    y: u32,
    columns: Range<u32>,
}

impl<'a> Outlines<'a> {
    pub fn of(shape: &'a Bitmap, tones: Option<Shades<'a>>) -> Result<Self, Error> {
        let components = shape.components()?;
        let mut starts = vec![0; components.list().len() + 1];
        components.for_each_run(|component, _, _| starts[component + 1] += 1);
        for i in 1..starts.len() {
            starts[i] += starts[i - 1];
        }
        let mut runs = zeroed::<Run>(starts[starts.len() - 1])?;
        let mut next = starts.clone();
        components.for_each_run(|component, y, columns| {
            runs[next[component]] =
                Run { y: y as u32, columns: columns.start as u32..columns.end as u32 };
            next[component] += 1;
        });
        Ok(Self { shape, tones, components, runs, starts })
    }

    /// The outline of the component that holds a point.
    pub fn of_component_at(&self, point: Point) -> Vec<OutlinePoint> {
        let (x, y) = point.pixel();
        let Some(component) = self.components.at(x, y) else { return Vec::new() };
        let runs = &self.runs[self.starts[component]..self.starts[component + 1]];
        let mut points = Vec::with_capacity(4 * runs.len());
        for run in runs {
            let y = run.y as usize;
            let columns = run.columns.start as usize..run.columns.end as usize;
            points.push(self.point((columns.start, y), (-1, 0)));
            for x in columns.clone() {
                for down in [-1, 1] {
                    if !self.shape.get(x, y.wrapping_add_signed(down)) {
                        points.push(self.point((x, y), (0, down)));
                    }
                }
            }
            points.push(self.point((columns.end - 1, y), (1, 0)));
        }
        points
    }

    #[inline(always)]
    fn point(&self, (x, y): (usize, usize), (east, down): (isize, isize)) -> OutlinePoint {
        let outward = Point::new(east as f64, down as f64);
        let beyond = (x.wrapping_add_signed(east), y.wrapping_add_signed(down));
        let is_in_image = beyond.0 < self.shape.width() && beyond.1 < self.shape.height();
        let tones =
            self.tones.filter(|_| is_in_image).map(|tone| (tone(x, y), tone(beyond.0, beyond.1)));
        // Cleaning may have moved the outline to where the tones do not cross the threshold.
        let crossing = tones
            .map(|(ink, paper)| ink / (ink - paper))
            .filter(|share| (0.0..=1.0).contains(share));
        let at = Point::new(x as f64, y as f64) + outward * crossing.unwrap_or(0.5);
        OutlinePoint {
            at,
            outward,
            uncertainty: if crossing.is_some() { GREY_UNCERTAINTY } else { BINARY_UNCERTAINTY },
        }
    }
}
