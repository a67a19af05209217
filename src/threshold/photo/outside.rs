//! The tones that stand in for the pixels outside a region.
//!
//! They continue the light at its rim. One tone for all would make a step there, and in a shadow the
//! strokes beside that step would be lost.

use std::collections::VecDeque;

use crate::Bitmap;
use crate::threshold::image::Tones;

/// Tuned, in pixels: a tone is the mean over three blocks with this side each way. With less, a
/// stroke at the rim darkens it. With more, it does not follow a shadow.
const BLOCK: usize = 12;

pub struct Outside {
    columns: usize,
    tones: Vec<f64>,
}

impl Outside {
    pub fn of(channel: &dyn Tones, visible: &Bitmap) -> Self {
        let columns = visible.width().div_ceil(BLOCK);
        let rows = visible.height().div_ceil(BLOCK);
        let mut sums = vec![0.0; columns * rows];
        let mut counts = vec![0.0; columns * rows];
        let mut row = Vec::new();
        for y in 0..visible.height() {
            channel.copy_row(y, &mut row);
            for x in visible.runs(y).flatten() {
                sums[y / BLOCK * columns + x / BLOCK] += row[x];
                counts[y / BLOCK * columns + x / BLOCK] += 1.0;
            }
        }
        let around = |block: usize| {
            let span = |at: usize, side: usize| at.saturating_sub(1)..side.min(at + 2);
            let in_row =
                move |y: usize| span(block % columns, columns).map(move |x| y * columns + x);
            span(block / columns, rows).flat_map(in_row)
        };
        let total =
            |values: &[f64], block: usize| around(block).map(|near| values[near]).sum::<f64>();
        // A block with no visible pixel near it is NaN, until the nearest tone spreads to it.
        let mean = |block: usize| total(&sums, block) / total(&counts, block);
        let mut tones = Vec::from_iter((0..sums.len()).map(mean));
        let mut known =
            VecDeque::from_iter((0..tones.len()).filter(|&block| !tones[block].is_nan()));
        while let Some(block) = known.pop_front() {
            for near in around(block) {
                if tones[near].is_nan() {
                    tones[near] = tones[block];
                    known.push_back(near);
                }
            }
        }
        Self { columns, tones }
    }

    pub fn at(&self, x: usize, y: usize) -> f64 {
        self.tones[y / BLOCK * self.columns + x / BLOCK]
    }
}
