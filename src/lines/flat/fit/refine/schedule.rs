//! How many iterations a component gets, and how fast it cools.

use crate::lines::flat::fit::stroke::Stroke;

/// Tuned, in pixels. Under this mean radius the skeleton is never far off, so the short schedule
/// is enough. With more, the corners of ordinary pens stay round. With less, small print is slow.
const THIN: f64 = 2.2;

/// Both are tuned. More iterations only cost time, and faster cooling freezes lines before they arrive.
const SHORT: Schedule =
    Schedule { last_reshaping: 2, iterations: 4, trial: 2, cooling: 1.0 / 12.0, is_thin: true };
const LONG: Schedule =
    Schedule { last_reshaping: 5, iterations: 8, trial: 3, cooling: 1.0 / 4.0, is_thin: false };

#[derive(Clone, Copy)]
pub struct Schedule {
    /// The last iteration in which vertices, corners and stubs come and go.
    pub last_reshaping: usize,
    pub iterations: usize,
    /// After so many iterations it is decided whether a pen drew the shape.
    pub trial: usize,
    /// The factor by which each iteration lowers the temperature.
    pub cooling: f64,
    pub is_thin: bool,
}

impl Schedule {
    pub fn for_strokes(strokes: &[Stroke]) -> Self {
        let radii =
            || strokes.iter().flat_map(|stroke| &stroke.vertices).map(|vertex| vertex.radius);
        if radii().sum::<f64>() < THIN * radii().count() as f64 { SHORT } else { LONG }
    }
}
