//! Fewer points for the same path (Douglas and Peucker, 1973).

use super::Point;
use super::path::is_closed;

/// Tuned: a section of more points is split within its middle half. Otherwise a spiral would be
/// scanned again for each of its turns. Such a split may keep a point that is not needed, so the
/// value should not be small.
const LONG_SECTION: usize = 1 << 12;

/// A factor that leaves room for rounding in comparisons.
const NEARLY_ONE: f64 = 1.0 - 1e-9;

/// The run of a path between two of its points.
#[derive(Clone, Copy)]
struct Section {
    first: usize,
    last: usize,
    /// How many more times the section must be split, however straight it is.
    forced_splits: u8,
}

struct Farthest {
    index: usize,
    offset: f64,
}

/// Keeps the ends, and enough points that none strays further than `tolerance`. A loop keeps at
/// least a triangle.
pub fn simplified(path: &[Point], tolerance: f64) -> Vec<Point> {
    if tolerance == 0.0 {
        return path.to_vec();
    }
    let forced_splits = if is_closed(path) { 2 } else { 0 };
    let mut sections = Vec::with_capacity(16);
    let mut kept = Vec::with_capacity(16);
    sections.push(Section { first: 0, last: path.len() - 1, forced_splits });
    kept.push(path[0]);
    while let Some(section) = sections.pop() {
        if let Some(middle) = section.split(path, tolerance) {
            let forced_splits = section.forced_splits.saturating_sub(1);
            sections.push(Section { first: middle, forced_splits, ..section });
            sections.push(Section { last: middle, forced_splits, ..section });
        } else if section.first < section.last {
            kept.push(path[section.last]);
        }
    }
    kept
}

impl Section {
    /// The index at which to split the section, unless it is straight enough.
    fn split(self, path: &[Point], tolerance: f64) -> Option<usize> {
        let allowed = if self.forced_splits > 0 { 0.0 } else { tolerance };
        let farthest =
            self.farthest(path, 0, allowed).filter(|farthest| farthest.offset > allowed)?;
        let quarter = (self.last - self.first) / 4;
        if self.last - self.first > LONG_SECTION && self.centrality(farthest.index) < quarter {
            return Some(self.farthest(path, quarter, 0.0).unwrap_or(farthest).index);
        }
        Some(farthest.index)
    }

    /// The point that is farthest from the chord, leaving out `margin` points at either end. The
    /// result may be `None` if no point is further than `allowed`.
    ///
    /// Among equals the most central is taken, or a regular zigzag would take quadratic time.
    fn farthest(self, path: &[Point], margin: usize, allowed: f64) -> Option<Farthest> {
        let (start, end) = (path[self.first], path[self.last]);
        let chord = end - start;
        let between = self.first + margin + 1..self.last - margin;
        let span = chord.dot(chord);
        // The candidates are found by their squared offset times `span`, which needs no square root
        // and no branch.
        let estimate = |point: &Point| {
            let aside = (*point - start).cross(chord);
            let along = (*point - start).dot(chord);
            let beyond = larger(larger(-along, along - span), 0.0);
            aside * aside + beyond * beyond
        };
        let points = path.get(between.clone())?;
        let most = points.iter().map(estimate).fold(0.0, larger);
        if most < allowed * allowed * span * NEARLY_ONE {
            return None;
        }
        (between.zip(points).filter(|(_, point)| estimate(point) >= most * NEARLY_ONE))
            .map(|(index, point)| Farthest { index, offset: point.offset_from(start, end) })
            .max_by(|a, b| {
                let by_centrality = || self.centrality(a.index).cmp(&self.centrality(b.index));
                a.offset.total_cmp(&b.offset).then_with(by_centrality)
            })
    }

    fn centrality(self, index: usize) -> usize {
        (index - self.first).min(self.last - index)
    }
}

/// The larger of two numbers. Unlike `f64::max`, it spends no time on NaN.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
