//! In the crotch of a sharp fork, the grid can cut a pixel off from the rest of the background.
//! The skeleton then has a thread across the crotch, which no pen drew.

use crate::bitmap::Clearance;
use crate::support::disjoint_sets::DisjointSets;
use crate::{Bitmap, Regions};

const LARGEST_PINHOLE: u64 = 3;

/// In thinner strokes so small a hole may be a letter's eye.
const LEAST_RADIUS: f64 = 2.5;

/// To either side of the cut.
const LONGEST_THREAD: usize = 12;

type Pixel = (usize, usize);

pub struct Pinholes<'a> {
    shape: &'a Bitmap,
    holes: Regions,
    /// The pixels of those that are small, and amid broad strokes.
    pixels: Vec<Pixel>,
    /// The holes, and after them the outside.
    joined: DisjointSets,
}

impl<'a> Pinholes<'a> {
    pub fn of(shape: &'a Bitmap) -> Self {
        let (holes, mut clearance, mut pixels) =
            (Regions::holes(shape), Clearance::in_shape(shape), Vec::new());
        holes.for_each_run(|hole, y, columns| {
            let is_amid_broad_ink = |near: Pixel| clearance.radius(near) >= LEAST_RADIUS;
            if holes.list()[hole].pixels <= LARGEST_PINHOLE
                && around((columns.start, y), 4).any(is_amid_broad_ink)
            {
                pixels.extend(columns.map(|x| (x, y)));
            }
        });
        Self { shape, joined: DisjointSets::new(holes.list().len() + 1), holes, pixels }
    }

    /// How many holes the shape has, of any size.
    pub fn all_holes(&self) -> usize {
        self.holes.list().len()
    }

    /// Returns whether there were any. Each cut joins a pinhole to other background, so none parts
    /// a component.
    pub fn cut_threads(&mut self, skeleton: &mut Bitmap) -> bool {
        let Self { shape, holes, pixels, joined } = self;
        let (region, mut has_cut) =
            (|(x, y): Pixel| holes.at(x, y).unwrap_or(holes.list().len()), false);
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
                // The last pixel may lean on two of the stroke's.
                skeleton.set(x, y, skeleton.get(x, y) && !skeleton.is_removable(x, y));
                break;
            };
            skeleton.set(x, y, false);
            thread.push(next);
            // What runs on so far is a stroke.
            if thread.len() > LONGEST_THREAD {
                thread.drain(..).for_each(|(x, y)| skeleton.set(x, y, true));
            }
        }
    }
}

fn around((x, y): Pixel, reach: usize) -> impl Iterator<Item = Pixel> {
    let span = move |at: usize| at.saturating_sub(reach)..=at + reach;
    span(y).flat_map(move |y| span(x).map(move |x| (x, y)))
}
