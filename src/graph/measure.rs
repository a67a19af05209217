//! How long each branch is, and how wide the stroke that it came from.

use super::width::width_at;
use super::{Branch, Graph};
use crate::Bitmap;
use crate::bitmap::Clearance;
use crate::geometry::path;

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
        let mut clearance = Clearance::in_shape(shape);
        self.branches().map(|branch| measure(&branch, shape, &mut clearance)).collect()
    }
}

fn measure(branch: &Branch<'_>, shape: &Bitmap, clearance: &mut Clearance<'_>) -> Measures {
    let points = branch.points;
    let distinct = points.len() - usize::from(branch.is_closed());
    let (mut total_width, mut max_width) = (0.0, 0.0_f64);
    for i in 0..distinct {
        let width = width_at(shape, points, i, clearance.disc_width(points[i].pixel()));
        total_width += width;
        max_width = max_width.max(width);
    }
    Measures {
        length: path::length(points),
        step_length: path::step_length(points),
        chord: branch.start().distance(branch.end()),
        mean_width: total_width / distinct as f64,
        max_width,
    }
}
