//! How long each branch is, and how wide the stroke that it came from.

use super::width::width_at;
use crate::Bitmap;
use crate::bitmap::Clearance;
use crate::geometry::path;
use crate::graph::{Branch, Graph};

/// The size of one branch, in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// Along the smooth line that its pixels stand for.
    pub length: f64,
    /// The sum of the steps from point to point, which overstates a slanted line by up to 8%.
    pub step_length: f64,
    /// The straight distance between its ends.
    pub chord: f64,
    /// The mean of the stroke's widths at its points.
    pub mean_width: f64,
    /// The largest of those.
    pub max_width: f64,
}

impl Graph {
    /// The measures of each branch in turn. `shape` is what was thinned.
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
        let (mut clearance, mut widths) = (Clearance::in_shape(shape), Vec::new());
        let measure = |branch: Branch<'_>| {
            if branch.stroke.is_some() {
                return measure_line(&branch, branch.widths);
            }
            let points = branch.points;
            widths.clear();
            widths.extend(
                (0..points.len())
                    .map(|i| width_at(shape, points, i, clearance.disc_width(points[i].pixel()))),
            );
            measure_pixels(&branch, &widths)
        };
        self.branches().map(measure).collect()
    }
}

fn measure_pixels(branch: &Branch<'_>, widths: &[f64]) -> Measures {
    let distinct = &widths[..widths.len() - usize::from(branch.is_closed())];
    Measures {
        length: path::length(branch.points),
        step_length: path::step_length(branch.points),
        chord: branch.start().distance(branch.end()),
        mean_width: distinct.iter().sum::<f64>() / distinct.len() as f64,
        max_width: distinct.iter().copied().fold(0.0, f64::max),
    }
}

/// The points of a fitted line are smooth already, but not evenly spaced.
fn measure_line(branch: &Branch<'_>, widths: &[f64]) -> Measures {
    let length = path::step_length(branch.points);
    let steps = branch.points.windows(2).zip(widths.windows(2));
    let area: f64 = steps.map(|(ends, at)| ends[0].distance(ends[1]) * (at[0] + at[1]) / 2.0).sum();
    Measures {
        length,
        step_length: length,
        chord: branch.start().distance(branch.end()),
        mean_width: if length > 0.0 { area / length } else { widths[0] },
        max_width: widths.iter().copied().fold(0.0, f64::max),
    }
}
