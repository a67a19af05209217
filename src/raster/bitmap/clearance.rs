//! The exact distance to the background at chosen pixels, without a transform of the whole image.

use std::ops::Range;

use fearless_simd::Simd;

use super::Bitmap;
use super::distance_map::DistanceMap;
use super::reach::NEAR;
use crate::geometry::Point;
use crate::vectorised;

/// Tuned: searching this many rows costs about as much as the distance transform does for one
/// pixel. With fewer, a few broad strokes would pay for a whole transform. With more, a very thick
/// shape would be searched for too long before it gets one.
const ROWS_FOR_A_PIXEL: u64 = 2;

/// Finds the distance from a pixel of a shape to the background. It is quickest when each pixel
/// that it is asked about lies near the one before.
pub struct Clearance<'a> {
    shape: &'a Bitmap,
    /// Whether the last pixel asked about was more than [`NEAR`] pixels from the background.
    is_deep: bool,
    /// For each row, the run that was last looked up there. Only thick shapes need these.
    runs: Vec<Range<u32>>,
    /// For each column, the vertical run that was last looked up there. Only long runs are kept.
    column_runs: Vec<Range<u32>>,
    /// How many more rows may be searched before a transform of the whole shape is cheaper. It is
    /// `None` once that transform has been tried.
    rows_to_spare: Option<u64>,
    map: Option<DistanceMap>,
}

impl<'a> Clearance<'a> {
    pub fn in_shape(shape: &'a Bitmap) -> Self {
        let area = shape.width as u64 * shape.height as u64;
        Self {
            shape,
            is_deep: false,
            runs: Vec::new(),
            column_runs: Vec::new(),
            rows_to_spare: Some(ROWS_FOR_A_PIXEL * area),
            map: None,
        }
    }

    /// The width of the largest disc of pixels round this one that fits in the shape.
    pub fn disc_width(&mut self, pixel: (usize, usize)) -> f64 {
        2.0 * self.radius(pixel) - 1.0
    }

    /// The distance to the outline from the centre of the pixel nearest to `point`. It is at least
    /// 0.5.
    pub fn disc_radius(&mut self, point: Point) -> f64 {
        (self.radius(point.pixel()) - 0.5).max(0.5)
    }

    /// The distance to the nearest background pixel. It is rounded to an `f32`, because the values
    /// in the tables depend on that.
    pub fn radius(&mut self, pixel: (usize, usize)) -> f64 {
        vectorised!(self.radius_within(pixel, u64::MAX)).unwrap_or(f64::INFINITY)
    }

    /// The distance to the nearest background pixel, if its square is less than `limit`.
    #[inline(always)]
    pub fn radius_within(&mut self, (x, y): (usize, usize), limit: u64) -> Option<f64> {
        if !self.shape.get(x, y) {
            return Some(0.0);
        }
        let to_the_edge = (y + 1).min(self.shape.height - y) as u64;
        let most = limit.min(to_the_edge.pow(2));
        let near = (NEAR as u64).pow(2);
        let mut squared = most;
        if let Some(known) = self.map.as_ref().and_then(|map| map.get(x, y)) {
            squared = known;
        } else {
            if !self.is_deep || most <= near {
                squared = self.squared_nearby(x, y, most.min(near) as u32).into();
            }
            if squared >= near && most > near {
                squared = vectorised!(self.squared_in_depth(x as u32, y, most));
                self.count_rows(squared.isqrt());
            }
        }
        self.is_deep = squared > near;
        if squared < limit { Some((squared as f32).sqrt().into()) } else { None }
    }

    /// The length of the run through an object pixel, in its column or in its row.
    #[inline(always)]
    pub fn run_through<S: Simd>(
        &mut self,
        simd: S,
        (x, y): (usize, usize),
        in_column: bool,
    ) -> usize {
        let (known, line, at) =
            if in_column { (&mut self.column_runs, x, y) } else { (&mut self.runs, y, x) };
        if let Some(run) = known.get(line).filter(|run| run.contains(&(at as u32))) {
            return run.len();
        }
        let [back, forth] = if in_column {
            self.shape.reach_in_column(simd, x, y)
        } else {
            self.shape.reach_in_row(x, y)
        };
        if back + forth > 2 * NEAR {
            known.resize(if in_column { self.shape.width } else { self.shape.height }, 0..0);
            known[line] = (at + 1 - back) as u32..(at + forth) as u32;
        }
        back + forth - 1
    }

    /// Counts the rows searched, and makes the distance map once they have cost as much as it does.
    fn count_rows(&mut self, searched: u64) {
        let Some(spare) = self.rows_to_spare else { return };
        self.rows_to_spare = spare.checked_sub(searched);
        if self.rows_to_spare.is_none() {
            self.map = DistanceMap::of(self.shape, (NEAR as u64).pow(2));
        }
    }

    /// The squared distance to the background, or `best` if that is less. It looks at the rows
    /// above and below, nearest first, until they are too far away to beat `best`.
    #[inline(always)]
    fn squared_nearby(&self, x: usize, y: usize, mut best: u32) -> u32 {
        best = best.min(self.shape.to_near_background(x, y).pow(2));
        let mut rows = 1;
        while rows * rows < best {
            let above = self.shape.to_near_background(x, y - rows as usize);
            let below = self.shape.to_near_background(x, y + rows as usize);
            best = best.min(rows * rows + above.min(below).pow(2));
            rows += 1;
        }
        best
    }

    /// The squared distance to the background, or `best` if that is less, for a pixel deep inside
    /// the shape. It looks at many rows at a time.
    #[inline(always)]
    fn squared_in_depth(&mut self, x: u32, y: usize, mut best: u64) -> u64 {
        self.runs.resize(self.shape.height, 0..0);
        let mut done = 0;
        while (done as u64).pow(2) < best {
            let above = y.saturating_sub(done + NEAR)..y - done;
            let below = y + done..self.shape.height.min(y + done + NEAR);
            for rows in [above, below] {
                self.look_up_runs(x, rows.clone());
                for (run, row) in self.runs[rows.clone()].iter().zip(rows) {
                    let columns = (x + 1 - run.start).min(run.end - x);
                    let rows = (row as u32).abs_diff(y as u32);
                    best = best.min(u64::from(columns).pow(2) + u64::from(rows).pow(2));
                }
            }
            done += NEAR;
        }
        best
    }

    /// Updates the stored run through column `x` in each of the rows. Where that pixel is
    /// background, the run is empty.
    #[inline(always)]
    fn look_up_runs(&mut self, x: u32, rows: Range<usize>) {
        let runs = &mut self.runs[rows.clone()];
        if runs.iter().fold(true, |all, run| all & (run.start <= x) & (x < run.end)) {
            return;
        }
        for (run, row) in runs.iter_mut().zip(rows) {
            if !run.contains(&x) {
                let [west, east] = self.shape.reach_in_row(x as usize, row);
                *run = x + 1 - west as u32..x + east as u32;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_transform_of_the_whole_image() {
        let mut rng = fastrand::Rng::with_seed(9);
        for (width, height, density) in
            [(1, 1, 1.0), (64, 9, 0.9), (130, 70, 0.995), (256, 300, 1.0), (420, 380, 0.99997)]
        {
            let shape = Bitmap::from_fn(width, height, |_, _| rng.f64() < density).unwrap();
            let mut clearance = Clearance::in_shape(&shape);
            shape.for_each_distance(|x, y, squared| {
                assert_eq!(clearance.radius((x, y)), (squared as f32).sqrt().into(), "({x}, {y})");
            });
        }
    }
}
