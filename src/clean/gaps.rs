//! Bridges the breaks in strokes.

use super::tips::{self, Hook, Tip};
use crate::geometry::{Bounds, BoxTree, Point, path};
use crate::raster::bitmap::Clearance;
use crate::support::memory;
use crate::{Bitmap, Cancel, Error, Regions};

/// Tuned: the cosine of 45 degrees. An end points at whatever lies within that angle of its
/// direction. A narrower angle misses gaps in curves, and a wider one joins unrelated ends.
const LEAST_COSINE_AHEAD: f64 = 0.7;

/// Tuned: the sine of 30 degrees. A stroke that an end meets at a smaller angle runs beside the
/// end, and is not joined to it. A lower value would join strokes that run side by side.
const LEAST_SINE_ACROSS: f64 = 0.5;

/// Tuned: a gap may be this many pixels longer than asked for, since a slanted gap is never a whole
/// number of pixels long. The value must stay well under 1, or the next longer gap would close too.
const GAP_TOLERANCE: f64 = 0.45;

/// Tuned: a hole of up to this many pixels that a bridge makes is filled. A lower value leaves tiny
/// loops in the skeleton, and a higher one fills real holes.
const LARGEST_PINHOLE: u64 = 4;

/// Tuned: how far the first round of the search looks, in pixels. Each further round looks twice as
/// far, but only among the ends that are still free. A higher value tries more pairs at once, and a
/// lower one takes more rounds.
const FIRST_SEARCH: f64 = 64.0;

/// Tuned: a round looks this many pixels further than the gaps that it closes, since the rims of
/// two ends can lie further apart than the gap between them is long.
const SEARCH_MARGIN: f64 = 32.0;

/// A round after the first may try this many pairs for each end in the image, or
/// `PAIRS_FOR_ANY_IMAGE` if that is more. Beyond that, the call fails instead of taking too long.
const PAIRS_FOR_EACH_END: usize = 1 << 8;
const PAIRS_FOR_ANY_IMAGE: usize = 1 << 23;

pub struct Bridge {
    from: Point,
    pub to: Point,
    radius: f64,
}

struct Pair {
    gap: f64,
    tips: [usize; 2],
}

/// Bridges gaps of up to `longest` pixels, measured from ink to ink.
///
/// A gap is bridged where a stroke's end points at another end or at a stroke. A bridge is as wide
/// as its stroke. Strokes that run side by side stay apart.
///
/// ```
/// let mut shape = thinning::Bitmap::from_text("#####..#####")?;
/// thinning::close_gaps(&mut shape, 2.0)?;
/// assert_eq!(shape.to_string(), "############\n");
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] if there is not enough memory, and [`Error::TooManyGaps`] if so many ends
/// lie near each other that the time would be quadratic. In the second case, the shape
/// is left as it was.
pub fn close_gaps(shape: &mut Bitmap, longest: f64) -> Result<(), Error> {
    close_gaps_until(shape, longest, &Cancel::default())
}

/// [`close_gaps`], which another thread can cancel.
pub fn close_gaps_until(shape: &mut Bitmap, longest: f64, cancel: &Cancel) -> Result<(), Error> {
    let longest = longest.min((shape.width() + shape.height()) as f64) + GAP_TOLERANCE;
    let tips = tips::of(shape, Hook::Short, cancel)?;
    let (mut bridges, loose) = join_pairs(shape, tips, longest, |_, _, _| true, cancel)?;
    for tip in &loose {
        cancel.check()?;
        if let Some(bridge) = bridge_to_stroke(shape, tip, longest) {
            memory::push(&mut bridges, bridge)?;
        }
    }
    draw_all(&bridges, shape, cancel)
}

pub fn draw_all(bridges: &[Bridge], shape: &mut Bitmap, cancel: &Cancel) -> Result<(), Error> {
    if !bridges.is_empty() {
        let holes = shape.holes()?;
        for bridge in bridges {
            cancel.check()?;
            bridge.draw(shape);
        }
        fill_new_pinholes(shape, &holes)?;
    }
    Ok(())
}

/// Joins ends that face each other, the closest first. `allows` is asked about each two ends and
/// their gap. Also returns the ends that are left.
pub fn join_pairs(
    shape: &Bitmap,
    mut tips: Vec<Tip>,
    longest: f64,
    allows: impl Fn(&Tip, &Tip, f64) -> bool,
    cancel: &Cancel,
) -> Result<(Vec<Bridge>, Vec<Tip>), Error> {
    let most_pairs = PAIRS_FOR_ANY_IMAGE.max(PAIRS_FOR_EACH_END * tips.len());
    let mut bridges = Vec::new();
    let mut reach = FIRST_SEARCH;
    loop {
        let search = longest.min(reach + SEARCH_MARGIN);
        let is_last = search == longest;
        let longest_now = if is_last { longest } else { reach };
        let mut is_used = vec![false; tips.len()];
        for Pair { tips: [a, b], gap } in
            facing_pairs(shape, &tips, search, longest_now, most_pairs, cancel)?
        {
            if !is_used[a] && !is_used[b] && allows(&tips[a], &tips[b], gap) {
                is_used[a] = true;
                is_used[b] = true;
                let radius = tips[a].radius.min(tips[b].radius);
                bridges.push(Bridge { from: tips[a].at, to: tips[b].at, radius });
                for tip in [tips[a], tips[b]].into_iter().filter(|tip| tip.root != tip.at) {
                    bridges.push(Bridge { from: tip.root, to: tip.at, radius });
                }
            }
        }
        let mut is_used = is_used.into_iter();
        tips.retain(|_| is_used.next() == Some(false));
        if is_last {
            return Ok((bridges, tips));
        }
        reach *= 2.0;
    }
}

/// The pairs of ends within `search` of each other whose gap is at most `longest`, shortest first.
fn facing_pairs(
    shape: &Bitmap,
    tips: &[Tip],
    search: f64,
    longest: f64,
    most_pairs: usize,
    cancel: &Cancel,
) -> Result<Vec<Pair>, Error> {
    let rim = |tip: &Tip| tip.at + tip.onward * tip.distance_to_rim(shape);
    let boxes: Vec<_> =
        tips.iter().map(|tip| Bounds::around(rim(tip), search / 2.0 + tip.radius + 1.0)).collect();
    let tree = BoxTree::of(&boxes);
    if search > FIRST_SEARCH + SEARCH_MARGIN {
        let mut meetings = 0;
        for area in &boxes {
            cancel.check()?;
            tree.for_each_meeting(area, |_| meetings += 1);
            if meetings / 2 > most_pairs {
                return Err(Error::TooManyGaps);
            }
        }
    }
    let mut pairs = Vec::new();
    for (a, area) in boxes.iter().enumerate() {
        cancel.check()?;
        tree.for_each_meeting(area, |b| {
            if a < b
                && are_facing(&tips[a], &tips[b])
                && let Some(gap) = gap_between(shape, tips[a].at, tips[b].at)
                && gap <= longest
            {
                pairs.push(Pair { gap, tips: [a, b] });
            }
        });
    }
    pairs.sort_by(|a, b| a.gap.total_cmp(&b.gap).then(a.tips.cmp(&b.tips)));
    Ok(pairs)
}

/// Whether two ends point at each other. On one curved stroke both ends miss each other by the same
/// angle, which is allowed. The ends of neighbouring strokes do not.
fn are_facing(a: &Tip, b: &Tip) -> bool {
    let across = b.at - a.at;
    let aside = (a.onward - b.onward).unit().cross(across).abs();
    across.unit().dot(a.onward).min(-across.unit().dot(b.onward)) > LEAST_COSINE_AHEAD
        && aside < a.radius.max(b.radius) + 0.75 + across.length() / 10.0
}

/// The length of the background on the line between two points, if no ink interrupts it.
fn gap_between(shape: &Bitmap, from: Point, to: Point) -> Option<f64> {
    let way = (to - from).unit();
    let length = from.distance(to);
    let start = shape.reach(from, way, length);
    let end = length - shape.reach(to, -way, length);
    // The gap is sampled every half pixel, except close to its ends.
    let is_clear = (2..((end - start - 1.0) * 2.0) as usize)
        .all(|half| !shape.holds(from + way * (start + half as f64 / 2.0)));
    (start < end && is_clear).then_some(end - start)
}

/// The bridge from a tip to the side of a stroke that it points at, if one is near enough.
pub fn bridge_to_stroke(shape: &Bitmap, tip: &Tip, longest: f64) -> Option<Bridge> {
    let rim = tip.distance_to_rim(shape);
    let ahead = |distance: f64| tip.at + tip.onward * (rim + distance);
    let is_ink = |point: &Point| shape.holds(*point) && shape.get(point.pixel().0, point.pixel().1);
    let (width, height) = (shape.width() as f64, shape.height() as f64);
    let hit = (3..=(4.0 * longest) as usize + 1)
        .map(|quarter| ahead(quarter as f64 / 4.0))
        .take_while(|point| point.x.min(point.y) > -1.0 && point.x < width && point.y < height)
        .find(is_ink)?;
    gap_between(shape, tip.at, hit).filter(|&gap| gap <= longest)?;
    let to = hit + tip.onward * (shape.reach(hit, tip.onward, 2.0 * tip.radius) / 2.0);
    let radius = tip.radius.min(Clearance::in_shape(shape).disc_radius(to));
    let is_across = sine_to_outline(shape, hit - tip.onward, tip.onward) > LEAST_SINE_ACROSS;
    is_across.then_some(Bridge { from: tip.at, to, radius })
}

/// The sine of the angle between a direction and the outline just ahead of a point.
fn sine_to_outline(shape: &Bitmap, point: Point, onward: Point) -> f64 {
    let (x, y) = point.pixel();
    let around = (y.saturating_sub(3)..=y + 3)
        .flat_map(|y| (x.saturating_sub(3)..=x + 3).map(move |x| (x, y)));
    let ink = around.filter(|&(x, y)| shape.get(x, y)).map(|pixel| Point::of_pixel(pixel) - point);
    // The end's own ink lies behind the point, and is left out.
    let ahead = ink
        .filter(|offset| offset.length() < 3.2 && offset.unit().dot(onward) > -LEAST_COSINE_AHEAD);
    ahead.sum::<Point>().unit().dot(onward)
}

impl Bridge {
    fn draw(&self, shape: &mut Bitmap) {
        let (width, height) = (shape.width(), shape.height());
        let reach = self.radius as usize + 1;
        for (x, y) in
            path::pixels_between(self.from, self.to).filter(|&(x, y)| x < width && y < height)
        {
            shape.set(x, y, true);
            // A row and a column through each pixel of a straight line cover all that is near it.
            let row = (x.saturating_sub(2 * reach)..width.min(x + 2 * reach + 1)).map(|x| (x, y));
            let column =
                (y.saturating_sub(2 * reach)..height.min(y + 2 * reach + 1)).map(|y| (x, y));
            let near = row.chain(column).filter(|&pixel| {
                Point::of_pixel(pixel).offset_from(self.from, self.to) < self.radius
            });
            // Over a chain, `for_each` is faster than `for`.
            near.for_each(|(x, y)| shape.set(x, y, true));
        }
    }
}

/// Fills the tiny holes that are not among the `old` ones. A bridge can enclose a notch of a ragged
/// end, which would become a loop in the skeleton.
fn fill_new_pinholes(shape: &mut Bitmap, old: &Regions) -> Result<(), Error> {
    let holes = shape.holes()?;
    holes.for_each_run(|hole, y, columns| {
        let was_pinhole =
            old.at(columns.start, y).is_some_and(|hole| old.list()[hole].pixels <= LARGEST_PINHOLE);
        if holes.list()[hole].pixels <= LARGEST_PINHOLE && !was_pinhole {
            shape.fill(y, columns, true);
        }
    });
    Ok(())
}
