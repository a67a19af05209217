//! Small pictures of a failed check, in which one pixel of a large scan can be seen.

use std::collections::BTreeMap;

use anyhow::Result;
use thinning::Bitmap;

use super::viewport::Viewport;
use super::{BLACK, BLUE, GREY, PALE_YELLOW, Painting, VERMILION, enlarged, fill};

/// The longest side of a close-up, in its own pixels. Tuned: a larger close-up makes single pixels
/// hard to see, and a smaller one shows too little around them.
const CLOSE_UP_SIDE: usize = 48;
/// The longest side of an overview, in its own pixels. The HTML report shows pictures at this size.
const OVERVIEW_SIDE: usize = 240;

#[derive(Clone)]
pub struct Thumbnails(pub Vec<Thumbnail>);

#[derive(Clone)]
pub struct Thumbnail {
    pub caption: String,
    pub png: Vec<u8>,
}

impl Thumbnail {
    fn of(caption: impl Into<String>, painting: &Painting) -> Result<Self> {
        Ok(Self { caption: caption.into(), png: painting.to_png()? })
    }
}

impl Thumbnails {
    pub fn of_a_result(skeleton: &Bitmap) -> Result<Self> {
        let painting =
            Painting::of([(Viewport::shrunk_to(skeleton, OVERVIEW_SIDE).show(skeleton)?, BLACK)]);
        Ok(Self(vec![Thumbnail::of("result", &painting)?]))
    }

    /// Draws close-ups of the place with the most changes, and an overview with every change.
    pub fn of_a_difference(
        skeleton: &Bitmap,
        golden: &Bitmap,
        other_changes: Option<&Bitmap>,
    ) -> Result<Self> {
        let size = (skeleton.width().max(golden.width()), skeleton.height().max(golden.height()));
        let skeleton = enlarged(skeleton, size)?;
        let golden = enlarged(golden, size)?;
        let mut changed = skeleton.combined(&golden, |a, b| a ^ b)?;
        if let Some(pixels) = other_changes {
            changed.paste(pixels, 0, 0);
        }
        let close = Viewport::around(busiest(&changed), CLOSE_UP_SIDE, size);
        let far = Viewport::shrunk_to(&changed, OVERVIEW_SIDE);
        let ours = close.show(&skeleton)?;
        let theirs = close.show(&golden)?;
        let shared = ours.combined(&close.show(&changed)?, |ours, changed| ours & !changed)?;
        let difference =
            Painting::of([(theirs.clone(), BLUE), (ours.clone(), VERMILION), (shared, GREY)]);

        // The overview marks where the close-ups are, with a margin of 4 pixels.
        let mut window = Bitmap::new(far.size().0, far.size().1)?;
        let (left, top) = far.place(close.columns.start, close.rows.start);
        let (right, bottom) = far.place(close.columns.end, close.rows.end);
        fill(&mut window, left.saturating_sub(4)..right + 5, top.saturating_sub(4)..bottom + 5);
        let reach = usize::from(far.size() != size);
        let missing = changed.combined(&skeleton, |changed, ours| changed & !ours)?;
        let extra = changed.intersection(&skeleton)?;
        let overview = Painting::of([
            (window, PALE_YELLOW),
            (far.show(&skeleton)?, GREY),
            (thickened(&far.show(&missing)?, reach)?, BLUE),
            (thickened(&far.show(&extra)?, reach)?, VERMILION),
        ]);
        Ok(Self(vec![
            Thumbnail::of("golden", &Painting::of([(theirs, BLACK)]))?,
            Thumbnail::of("result", &Painting::of([(ours, BLACK)]))?,
            Thumbnail::of(
                format!("difference, from ({}, {})", close.columns.start, close.rows.start),
                &difference,
            )?,
            Thumbnail::of("all changes", &overview)?,
        ]))
    }
}

/// Grows each pixel by `reach` on every side, so that a single one can be seen.
fn thickened(pixels: &Bitmap, reach: usize) -> Result<Bitmap> {
    let mut marks = Bitmap::new(pixels.width(), pixels.height())?;
    let span = |at: usize| at.saturating_sub(reach)..at + reach + 1;
    for (x, y) in pixels.pixels() {
        fill(&mut marks, span(x), span(y));
    }
    Ok(marks)
}

/// Divides the image into squares of a close-up's size, and returns the centroid of the changes in
/// the square that has the most.
fn busiest(changed: &Bitmap) -> (usize, usize) {
    let square = |(x, y): (usize, usize)| (y / CLOSE_UP_SIDE, x / CLOSE_UP_SIDE);
    let mut counts = BTreeMap::new();
    // `pixels` is a `flat_map`, over which `for_each` is faster than a `for` loop.
    changed.pixels().for_each(|pixel| *counts.entry(square(pixel)).or_insert(0) += 1);
    let Some((best, count)) = counts.into_iter().rev().max_by_key(|&(_, count)| count) else {
        return (0, 0);
    };
    let (x, y) = changed
        .pixels()
        .filter(|&pixel| square(pixel) == best)
        .fold((0, 0), |sum, (x, y)| (sum.0 + x, sum.1 + y));
    (x / count, y / count)
}
