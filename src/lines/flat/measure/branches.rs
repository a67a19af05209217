//! How long each branch is, and how wide the stroke that it came from.

use fearless_simd::{Level, Simd};

use super::Ruler;
use super::width::{direction_at, width_at};
use crate::Bitmap;
use crate::geometry::{Point, path};
use crate::lines::flat::graph::{Branch, Graph};
use crate::raster::bitmap::Clearance;
use crate::vectorised;

/// The length and width of one branch, in pixels or in the unit of the [`Ruler`]'s scale.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The length along the smooth line that the branch's pixels stand for.
    pub length: f64,
    /// The sum of the steps from point to point, which overstates a slanted line by up to 8%.
    pub step_length: f64,
    /// The straight distance between the two ends of the branch.
    pub chord: f64,
    /// The mean width of the stroke along the branch.
    pub mean_width: f64,
    /// The largest width of the stroke at any point of the branch.
    pub max_width: f64,
}

impl Measures {
    pub(crate) fn tortuosity(self) -> Option<f64> {
        (self.chord > 0.0).then(|| self.length / self.chord)
    }
}

/// A point along a branch, with the stroke's width there. [`Ruler::stations`] lists them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// The position of the station, in pixels.
    pub point: Point,
    /// The distance along the branch from its start. At the last station it equals
    /// [`Measures::length`].
    pub distance: f64,
    /// The stroke's width at this station.
    pub width: f64,
}

impl Graph {
    /// Measures each branch in pixels, in the order of [`branches`](Self::branches). `shape` is the
    /// bitmap that was thinned. A [`Ruler`] offers other units and more measures.
    ///
    /// ```
    /// use thinning::{Bitmap, Graph};
    ///
    /// let shape = Bitmap::from_text("#######/#######/#######")?;
    /// let skeleton = Bitmap::from_text("......./.#####./.......")?;
    /// let measures = Graph::of(&skeleton)?.measure(&shape);
    /// assert_eq!((measures[0].length, measures[0].mean_width), (4.0, 3.0));
    /// # Ok::<(), thinning::Error>(())
    /// ```
    pub fn measure(&self, shape: &Bitmap) -> Vec<Measures> {
        Ruler::new(shape).branches(self)
    }
}

impl Ruler<'_> {
    /// Measures each branch of a graph, in the order of [`Graph::branches`].
    pub fn branches(&self, graph: &Graph) -> Vec<Measures> {
        let mut clearance = Clearance::in_shape(self.shape);
        let mut widths = Vec::new();
        let mut line = Vec::new();
        let measure = |branch: Branch<'_>| {
            self.widths(&branch, &mut clearance, &mut widths);
            let distinct = &widths[..widths.len() - usize::from(branch.is_closed())];
            let step_length = self.length(branch.points);
            let (length, mean_width) = if branch.stroke.is_some() {
                (step_length, self.mean_along(branch.points, &widths, step_length))
            } else {
                path::smooth(branch.points, &mut line);
                (self.length(&line), distinct.iter().sum::<f64>() / distinct.len() as f64)
            };
            let max_width = distinct.iter().copied().fold(0.0, f64::max);
            Measures {
                length,
                step_length,
                chord: self.distance(branch.start(), branch.end()),
                mean_width,
                max_width,
            }
        };
        graph.branches().map(measure).collect()
    }

    /// Measures a branch at points about a pixel apart, from its start to its end.
    pub fn stations(&self, branch: &Branch<'_>) -> Vec<Station> {
        self.stations_with(branch, &mut Clearance::in_shape(self.shape))
    }

    /// Like [`stations`](Self::stations), but reuses what `clearance` has found for earlier
    /// branches.
    pub(crate) fn stations_with(
        &self,
        branch: &Branch<'_>,
        clearance: &mut Clearance<'_>,
    ) -> Vec<Station> {
        let mut widths = Vec::new();
        self.widths(branch, clearance, &mut widths);
        let stations = branch.points.iter().zip(widths).zip(self.distances(branch));
        let stations = stations
            .map(|((&point, width), distance)| Station { point, distance, width })
            .collect();
        if branch.stroke.is_some() { evenly_spaced(stations) } else { stations }
    }

    /// Replaces `widths` with the stroke's width at each of a branch's points.
    pub(crate) fn widths(
        &self,
        branch: &Branch<'_>,
        clearance: &mut Clearance<'_>,
        widths: &mut Vec<f64>,
    ) {
        widths.resize(branch.points.len(), 0.0);
        vectorised!(Level::new(), simd => for (i, width) in widths.iter_mut().enumerate() {
            *width = self.width_with(simd, branch, i, clearance);
        });
    }

    /// The stroke's width at point `i` of a branch.
    pub(super) fn width_on(
        &self,
        branch: &Branch<'_>,
        i: usize,
        clearance: &mut Clearance<'_>,
    ) -> f64 {
        vectorised!(Level::new(), simd => self.width_with(simd, branch, i, clearance))
    }

    #[inline(always)]
    fn width_with<S: Simd>(
        &self,
        simd: S,
        branch: &Branch<'_>,
        i: usize,
        clearance: &mut Clearance<'_>,
    ) -> f64 {
        let points = branch.points;
        let at = points[i];
        if let Some(&fitted) = branch.widths.get(i) {
            let along = points[(i + 1).min(points.len() - 1)] - points[i.saturating_sub(1)];
            return self.width(fitted, at, along);
        }
        let along = direction_at(points, i);
        self.width(width_at(simd, self.shape, at, along, clearance), at, along)
    }

    /// The mean width, weighted by length, since the points of a fitted line are not evenly spaced.
    fn mean_along(&self, points: &[Point], widths: &[f64], length: f64) -> f64 {
        let steps = points.windows(2).zip(widths.windows(2));
        let area: f64 =
            steps.map(|(ends, at)| self.distance(ends[0], ends[1]) * at[0].midpoint(at[1])).sum();
        if length > 0.0 { area / length } else { widths[0] }
    }

    /// The distance along a branch to each of its points. The corner of a staircase counts as
    /// halfway between its neighbours.
    fn distances(&self, branch: &Branch<'_>) -> Vec<f64> {
        let (line, kept) = path::measured_line(branch.points, branch.stroke.is_some());
        let mut distances = vec![0.0];
        for (step, indices) in line.windows(2).zip(kept.windows(2)) {
            let so_far = distances[indices[0]];
            let length = self.distance(step[0], step[1]);
            distances.resize(indices[1], so_far + length / 2.0);
            distances.push(so_far + length);
        }
        distances
    }
}

/// Resamples the stations at equal steps of about one pixel. Both ends are kept.
fn evenly_spaced(stations: Vec<Station>) -> Vec<Station> {
    let length: f64 = stations.windows(2).map(|pair| pair[0].point.distance(pair[1].point)).sum();
    let spacing = length / length.round().max(1.0);
    let mut even = vec![stations[0]];
    let mut way = 0.0;
    for &[from, to] in stations.array_windows() {
        let step = from.point.distance(to.point);
        while let next = even.len() as f64 * spacing
            && next < (way + step).min(length - spacing / 2.0)
        {
            let share = (next - way) / step;
            let between = |a: f64, b: f64| a + (b - a) * share;
            let distance = between(from.distance, to.distance);
            let width = between(from.width, to.width);
            even.push(Station { point: from.point.towards(to.point, share), distance, width });
        }
        way += step;
    }
    even.extend(stations[1..].last());
    even
}
