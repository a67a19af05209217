//! Sums over branches.

use crate::Measures;

/// The length and the width of several branches together.
#[derive(Clone, Copy)]
pub struct Totals {
    pub length: f64,
    /// The mean width, weighted by length unless all branches are dots. It is NaN if there is no
    /// branch.
    pub mean_width: f64,
}

impl Totals {
    pub fn of<'m>(branches: impl Iterator<Item = &'m Measures> + Clone) -> Self {
        let total = |term: fn(&Measures) -> f64| {
            branches.clone().fold(0.0, |sum, branch| sum + term(branch))
        };
        let length = total(|branch| branch.length);
        let mean_width = if length == 0.0 {
            total(|dot| dot.mean_width) / branches.clone().count() as f64
        } else {
            total(|branch| branch.mean_width * branch.length) / length
        };
        Self { length, mean_width }
    }
}
