//! The slope and the intercept that turn a stored number into its value.

use crate::decoded::Number;

/// A header holds both in 32 bits, and its writer computed with them several times. So a value may
/// be off by this share of the terms that make it.
const ROUNDING: f64 = 4.0 * f32::EPSILON as f64;

#[derive(Clone, Copy)]
pub struct Scaling {
    slope: f64,
    intercept: f64,
    /// How far a whole number may have moved when it was rounded to a stored one.
    half_step: f64,
}

impl Scaling {
    /// Returns `None` if the stored numbers are the values. `stored` is their type.
    pub fn new(slope: f64, intercept: f64, stored: Number) -> Option<Self> {
        let intercept = if intercept.is_finite() { intercept } else { 0.0 };
        let is_scaled = slope.is_finite() && slope != 0.0 && [slope, intercept] != [1.0, 0.0];
        // With a steeper slope, some whole numbers have no stored number of their own.
        let holds_whole_numbers = stored != Number::Float && slope.abs() < 1.0;
        let half_step = if holds_whole_numbers { slope.abs() / 2.0 } else { 0.0 };
        is_scaled.then_some(Self { slope, intercept, half_step })
    }

    /// nibabel stores floats as integers with a slope of its own choosing, even if they are labels.
    /// So the stored number that is nearest to a whole one stands for it.
    pub fn value_of(self, stored: f64) -> f64 {
        let product = stored * self.slope;
        let value = product + self.intercept;
        let tolerance = self.half_step + ROUNDING * (product.abs() + self.intercept.abs());
        // Adding 0 turns -0 into 0.
        let whole = value.round_ties_even() + 0.0;
        if (value - whole).abs() <= tolerance { whole } else { value }
    }
}
