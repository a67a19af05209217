//! Components and holes, found from the runs of the packed image.

use std::ops::Range;

use crate::Bitmap;

use crate::disjoint_sets::DisjointSets;

/// The label of background that reaches the image's edge, and so is no hole.
const OUTSIDE: u32 = u32::MAX;

pub struct Region {
    /// Its first pixel in reading order.
    pub first: (usize, usize),
    pub pixels: u64,
}

/// Either the components of an image or its holes, in reading order.
pub struct Regions {
    pub list: Vec<Region>,
    runs: Vec<Range<u32>>,
    labels: Vec<u32>,
    /// Where each row's runs start, and where the last row's end.
    rows: Vec<usize>,
    are_holes: bool,
}

impl Regions {
    /// The 8-connected pieces of the object.
    pub fn components(bitmap: &Bitmap) -> Self {
        Self::label(bitmap, false)
    }

    /// The 4-connected pieces of background that the object encloses.
    pub fn holes(bitmap: &Bitmap) -> Self {
        Self::label(bitmap, true)
    }

    fn label(bitmap: &Bitmap, are_holes: bool) -> Self {
        let (width, height) = (bitmap.width() as u32, bitmap.height());
        let (mut runs, mut rows) = (Vec::new(), vec![0]);
        for y in 0..height {
            let objects = bitmap.runs(y).map(|run| run.start as u32..run.end as u32);
            if are_holes {
                let mut west = 0;
                let bounds = objects.chain(std::iter::once(width..width));
                let gaps = bounds.map(|run| std::mem::replace(&mut west, run.end)..run.start);
                runs.extend(gaps.filter(|gap| !gap.is_empty()));
            } else {
                runs.extend(objects);
            }
            rows.push(runs.len());
        }

        // Set 0 is the outside, and run `i` is set `i + 1`.
        let mut sets = DisjointSets::new(runs.len() + 1);
        let diagonal = u32::from(!are_holes);
        for y in 0..height {
            let mut above = rows[y.saturating_sub(1)]..rows[y];
            for (i, run) in (rows[y]..).zip(&runs[rows[y]..rows[y + 1]]) {
                if are_holes && (y == 0 || y + 1 == height || run.start == 0 || run.end == width) {
                    sets.join(0, i + 1);
                }
                while !above.is_empty() && runs[above.start].end + diagonal <= run.start {
                    above.start += 1;
                }
                let touching = above.clone().take_while(|&j| runs[j].start < run.end + diagonal);
                touching.for_each(|j| sets.join(i + 1, j + 1));
            }
        }

        let (mut list, mut labels) = (Vec::new(), Vec::with_capacity(runs.len()));
        for y in 0..height {
            for (i, run) in (rows[y]..).zip(&runs[rows[y]..rows[y + 1]]) {
                let label = match sets.root(i + 1) {
                    0 => OUTSIDE,
                    root if root <= i => labels[root - 1],
                    _ => {
                        list.push(Region { first: (run.start as usize, y), pixels: 0 });
                        list.len() as u32 - 1
                    }
                };
                labels.push(label);
                if let Some(region) = list.get_mut(label as usize) {
                    region.pixels += run.len() as u64;
                }
            }
        }
        Self { list, runs, labels, rows, are_holes }
    }

    /// The place in `list` of the region that holds a pixel.
    pub fn at(&self, (x, y): (usize, usize)) -> Option<usize> {
        let row = &self.runs[self.rows[y]..self.rows[y + 1]];
        let found = row.partition_point(|run| run.end as usize <= x);
        row.get(found).filter(|run| run.start as usize <= x)?;
        let label = self.labels[self.rows[y] + found];
        (label != OUTSIDE).then_some(label as usize)
    }

    /// Drops the components, or fills the holes, of fewer than `pixels` pixels.
    pub fn remove_smaller_than(&self, pixels: u64, bitmap: &mut Bitmap) {
        for (y, row) in self.rows.windows(2).enumerate() {
            for i in row[0]..row[1] {
                let region = self.list.get(self.labels[i] as usize);
                if region.is_some_and(|region| region.pixels < pixels) {
                    self.runs[i].clone().for_each(|x| bitmap.set(x as usize, y, self.are_holes));
                }
            }
        }
    }
}
