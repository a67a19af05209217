//! How many rounds a component gets.

use crate::fit::stroke::Stroke;

/// Under this radius the skeleton is never far off, and there is little for it to have got wrong.
const THIN: f64 = 2.2;

#[derive(Clone, Copy)]
pub struct Schedule {
    /// Up to this round vertices and corners come and go, and in the last of them stubs.
    pub shaping: usize,
    pub rounds: usize,
    /// After so many it is known whether the shape is a pen's work.
    pub trial: usize,
    /// What each round leaves of the doubt.
    pub settling: f64,
    pub is_thin: bool,
}

impl Schedule {
    pub fn for_strokes(strokes: &[Stroke]) -> Self {
        let radii =
            || strokes.iter().flat_map(|stroke| &stroke.vertices).map(|vertex| vertex.radius);
        match radii().sum::<f64>() < THIN * radii().count() as f64 {
            true => Self { shaping: 2, rounds: 4, trial: 2, settling: 1.0 / 12.0, is_thin: true },
            false => Self { shaping: 5, rounds: 8, trial: 3, settling: 1.0 / 4.0, is_thin: false },
        }
    }
}
