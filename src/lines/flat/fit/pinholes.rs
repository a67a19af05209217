//! In the crotch of a sharp fork, the grid can cut a pixel off from the rest of the background.
//! The skeleton then has a thread across the crotch, which no pen drew.

use crate::raster::bitmap::Clearance;
use crate::support::disjoint_sets::DisjointSets;
use crate::{Bitmap, Error, Regions};

/// Tuned, in pixels. A larger hole may be a true one. With less, sharp forks keep false loops.
const LARGEST_PINHOLE: u64 = 3;

/// Tuned, in pixels: the least radius of the strokes round a pinhole. In thinner strokes, so small
/// a hole may be the eye of a letter. With more, forks of ordinary pens keep false loops.
const LEAST_RADIUS: f64 = 2.5;

/// Tuned, in pixels to either side of the cut. A longer line is a true stroke, and is put back.
/// With less, the thread across a broad crotch would leave two spurs.
const LONGEST_THREAD: usize = 12;

type Pixel = (usize, usize);

pub struct Pinholes<'a> {
    shape: &'a Bitmap,
    holes: Regions,
    /// The pixels of the holes that are small and lie amid broad strokes.
    pixels: Vec<Pixel>,
    /// Which holes the cuts have joined so far. The last entry stands for the outside.
    joined: DisjointSets,
}

impl<'a> Pinholes<'a> {
    pub fn of(shape: &'a Bitmap) -> Result<Self, Error> {
        let holes = shape.holes()?;
        let mut clearance = Clearance::in_shape(shape);
        let mut pixels = Vec::new();
        holes.for_each_run(|hole, y, columns| {
            let is_amid_broad_ink = |near: Pixel| clearance.radius(near) >= LEAST_RADIUS;
            if holes.list()[hole].pixels <= LARGEST_PINHOLE
                && around((columns.start, y), 4).any(is_amid_broad_ink)
            {
                pixels.extend(columns.map(|x| (x, y)));
            }
        });
        Ok(Self { shape, joined: DisjointSets::new(holes.list().len() + 1), holes, pixels })
    }

    /// How many holes the shape has, of any size.
    pub fn all_holes(&self) -> usize {
        self.holes.list().len()
    }

    /// Cuts the threads round pinholes, and returns whether there were any. Each cut joins a
    /// pinhole to other background, so no cut splits a component.
    pub fn cut_threads(&mut self, skeleton: &mut Bitmap) -> bool {
        let Self { shape, holes, pixels, joined } = self;
        let region = |(x, y): Pixel| holes.at(x, y).unwrap_or(holes.list().len());
        let mut has_cut = false;
        for (hole, (x, y)) in
            pixels.iter().flat_map(|&pixel| around(pixel, 1).map(move |near| (region(pixel), near)))
        {
            let mut others = around((x, y), 1).filter(|&(x, y)| !shape.get(x, y)).map(region);
            if skeleton.get(x, y)
                && skeleton.neighbours(x, y).count_ones() == 2
                && let Some(other) = others.find(|&other| joined.root(other) != joined.root(hole))
            {
                joined.join(hole, other);
                pull_out(skeleton, (x, y));
                has_cut = true;
            }
        }
        has_cut
    }
}

/// Deletes a pixel of a thread, and follows the loose ends back to their junctions.
fn pull_out(skeleton: &mut Bitmap, cut: Pixel) {
    let linked = |skeleton: &Bitmap, pixel: Pixel| -> Vec<Pixel> {
        around(pixel, 1).filter(|&(x, y)| skeleton.get(x, y) && (x, y) != pixel).collect()
    };
    skeleton.set(cut.0, cut.1, false);
    for start in linked(skeleton, cut) {
        let mut thread = vec![start];
        while let Some(&(x, y)) = thread.last() {
            let &[next] = &linked(skeleton, (x, y))[..] else {
                // The thread's last pixel may touch two pixels of the stroke.
                skeleton.set(x, y, skeleton.get(x, y) && !skeleton.is_removable(x, y));
                break;
            };
            skeleton.set(x, y, false);
            thread.push(next);
            if thread.len() > LONGEST_THREAD {
                for (x, y) in thread.drain(..) {
                    skeleton.set(x, y, true);
                }
            }
        }
    }
}

fn around((x, y): Pixel, reach: usize) -> impl Iterator<Item = Pixel> {
    let span = move |at: usize| at.saturating_sub(reach)..=at + reach;
    span(y).flat_map(move |y| span(x).map(move |x| (x, y)))
}
