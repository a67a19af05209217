//! A moving average, which takes the grid's zigzag out of a line.

use std::iter::Sum;
use std::ops::Div;

/// Tuned: each point is averaged with this many points on either side. Fewer leave the zigzag in,
/// and more cut the corners of tight curves.
const REACH: usize = 2;

/// Whether a line comes back to its first point.
pub fn is_closed<P: PartialEq>(line: &[P]) -> bool {
    line.len() > 2 && line.first() == line.last()
}

/// Smooths a line of at least one point in place. The ends of an open one stay where they are.
#[inline]
pub fn smooth<P: Copy + PartialEq + Sum + Div<f64, Output = P>>(line: &mut Vec<P>) {
    let last = line.len() - 1;
    let mean = |points: &[P]| points.iter().copied().sum::<P>() / points.len() as f64;
    // A small ring would shrink too much, so it is treated as an open line.
    if is_closed(line) && last > 8 * REACH {
        line.extend_from_within(1..2 * REACH);
        for i in 0..last {
            line[i] = mean(&line[i..=i + 2 * REACH]);
        }
        line.truncate(last);
        line.rotate_right(REACH);
        line.push(line[0]);
        return;
    }
    // The smooth points are added after the old ones, which are then dropped.
    for i in 0..=last {
        // The usual case has its own arm, since a sum of constant length is unrolled.
        line.push(match i.min(last - i) {
            REACH.. => mean(&line[i - REACH..=i + REACH]),
            reach => mean(&line[i - reach..=i + reach]),
        });
    }
    line.drain(..=last);
}
