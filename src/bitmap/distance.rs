//! The exact Euclidean distance transform, in linear time and a few rows of memory.
//!
//! The two phases are those of Meijster, Roerdink and Hesselink (2000): the distance within each
//! column, then the lower envelope of one parabola for each column along the row. Here both visit
//! object pixels only, since the background at a run's ends hides every column beyond.

use std::ops::Range;

use super::Bitmap;

impl Bitmap {
    /// Calls `visit(x, y, squared_distance)` for every object pixel, row by row, with the square
    /// of its distance to the nearest background pixel.
    ///
    /// ```
    /// let mut middle_row = Vec::new();
    /// thinning::Bitmap::from_fn(5, 3, |_, _| true)?.for_each_distance(|_, y, squared| {
    ///     if y == 1 {
    ///         middle_row.push(squared);
    ///     }
    /// });
    /// assert_eq!(middle_row, [1, 4, 4, 4, 1]);
    /// # Ok::<(), thinning::Error>(())
    /// ```
    pub fn for_each_distance(&self, mut visit: impl FnMut(usize, usize, u64)) {
        // For each column, the rows of the vertical run that was met last.
        let mut columns: Vec<Range<u32>> = vec![0..0; self.width];
        let mut envelope = Envelope::default();
        for y in 0..self.height {
            for run in self.runs(y) {
                envelope.restart();
                for (x, column) in run.clone().zip(&mut columns[run.clone()]) {
                    let row = y as u32;
                    if column.end <= row {
                        let below = (y + 1..).take_while(|&y| self.get(x, y)).count();
                        *column = row..row + 1 + below as u32;
                    }
                    envelope.add((row + 1 - column.start).min(column.end - row));
                }
                envelope.add(0);
                for (x, squared) in run.zip(envelope.values()) {
                    visit(x, y, squared);
                }
            }
        }
    }
}

/// The squared distance to the nearest background pixel of one column, as a function of `x`.
#[derive(Clone, Copy)]
struct Parabola {
    column: i64,
    /// Its value at `x = 0`.
    offset: i64,
}

impl Parabola {
    fn at(self, x: i64) -> i64 {
        self.offset + x * (x - 2 * self.column)
    }
}

/// The parabolas of one run that are lowest somewhere. Column 0 is the background to its west.
#[derive(Default)]
struct Envelope {
    lowest: Vec<Parabola>,
    columns: i64,
}

impl Envelope {
    fn restart(&mut self) {
        self.lowest.clear();
        self.columns = 0;
        self.add(0);
    }

    fn add(&mut self, vertical_distance: u32) {
        let column = self.columns;
        let offset = column.pow(2) + i64::from(vertical_distance).pow(2);
        // Crossing points are compared by cross-multiplying, which is exact and needs no division.
        while let [.., west, middle] = self.lowest[..]
            && i128::from(offset - middle.offset) * i128::from(middle.column - west.column)
                <= i128::from(middle.offset - west.offset) * i128::from(column - middle.column)
        {
            self.lowest.pop();
        }
        self.lowest.push(Parabola { column, offset });
        self.columns += 1;
    }

    /// The envelope's height at columns 1, 2 and so on.
    fn values(&self) -> impl Iterator<Item = u64> + '_ {
        let mut rest = &self.lowest[..];
        (1..).map(move |x| {
            while rest.len() > 1 && rest[1].at(x) <= rest[0].at(x) {
                rest = &rest[1..];
            }
            rest[0].at(x) as u64
        })
    }
}
