//! Bridges the breaks where a pen skipped. Unlike `close_gaps`, it judges each gap by the strokes
//! on either side of it, so that letters and their dots stay apart.

use super::gaps::{Bridge, bridge_to_stroke, draw_all, join_pairs};
use super::sizes::measured_components;
use super::tips::{self, Hook, Tip};
use crate::{Bitmap, Cancel, Error};

/// Tuned, in stroke widths: the longest break between two ends that face each other. With more,
/// neighbouring letters are joined. With less, a fork whose middle is missing stays open.
const LONGEST_BREAK: f64 = 3.0;

/// Tuned, in stroke widths: the longest break between an end and the side of another stroke. With
/// more, close letters are joined. With less, corners and T's that just miss stay open.
const LONGEST_BREAK_TO_A_SIDE: f64 = 0.75;

/// Tuned: a break is at most this share of the shorter line beside it. With more, the dots of
/// letters are joined to their stems. With less, a pen that skips often stays a row of dashes.
const SHARE_OF_A_LINE: f64 = 0.6;

/// Tuned: the same where a line's own two ends face each other. With more, a small "c" is closed.
/// With less, a broken ring stays open.
const SHARE_OF_A_RING: f64 = 0.1;

/// Tuned, in pixels. This bounds the search, so that its time is in step with the number of ends.
pub const LONGEST_OF_ALL: f64 = 96.0;

/// Bridges the breaks in a shape whose strokes are usually `width` wide.
pub fn bridge(shape: &mut Bitmap, width: f64, cancel: &Cancel) -> Result<(), Error> {
    let tips = tips::of(shape, Hook::Long, cancel)?;
    // The grid makes any gap up to a pixel longer.
    let limit = |widths: f64, tip: &Tip| widths * width.min(2.0 * tip.radius + 1.0) + 1.0;
    let is_a_break = |a: &Tip, b: &Tip, gap: f64| {
        let share = if a.line == b.line { SHARE_OF_A_RING } else { SHARE_OF_A_LINE };
        gap <= limit(LONGEST_BREAK, a).min(limit(LONGEST_BREAK, b))
            && gap <= share * a.length.min(b.length)
    };
    let longest = (LONGEST_BREAK * width + 1.0).min(LONGEST_OF_ALL);
    let (bridges, loose) = join_pairs(shape, tips, longest, is_a_break, cancel)?;
    let (components, sizes) = measured_components(shape)?;
    draw_all(&bridges, shape, cancel)?;

    let to_a_side = |tip: &Tip| {
        let bridge = bridge_to_stroke(shape, tip, limit(LONGEST_BREAK, tip).min(longest))?;
        let (x, y) = bridge.to.pixel();
        let is_allowed = match components.at(x, y) {
            Some(other) => {
                sizes[other].is_a_stroke()
                    && bridge_to_stroke(shape, tip, limit(LONGEST_BREAK_TO_A_SIDE, tip)).is_some()
            }
            // The end points at a new bridge, so it is the third arm of a fork.
            None => true,
        };
        (is_allowed && tip.length > 4.0 * tip.radius).then_some(bridge)
    };
    let bridges: Vec<Bridge> = loose.iter().filter_map(to_a_side).collect();
    draw_all(&bridges, shape, cancel)
}
