//! Least squares for a row of unknowns, in which each term involves at most `N` neighbours.
//!
//! The normal equations are then a band matrix, which Gaussian elimination solves in linear time.

/// Tuned. A ring is solved as an open row that overlaps itself by this many unknowns at either end.
/// With fewer, a stiff ring shows a seam. More only cost time.
const OVERLAP: usize = 48;

/// A row of the symmetric normal equations.
#[derive(Clone, Copy)]
struct Row<const N: usize> {
    /// The row's entries, from the diagonal on.
    band: [f64; N],
    value: f64,
}

#[derive(Default)]
pub struct BandedSystem<const N: usize> {
    /// A row for each unknown, and `N` more for the terms that wrap round a ring.
    rows: Vec<Row<N>>,
}

impl<const N: usize> BandedSystem<N> {
    pub fn restart(&mut self, unknowns: usize) {
        self.rows.clear();
        self.rows.resize(unknowns + N, Row { band: [0.0; N], value: 0.0 });
    }

    /// Asks that one unknown be `weighted_value / weight`.
    #[inline]
    pub fn add_one(&mut self, i: usize, weight: f64, weighted_value: f64) {
        self.rows[i].band[0] += weight;
        self.rows[i].value += weighted_value;
    }

    /// Asks that the unknowns from `first` on, times these factors, add up to `sum`.
    #[inline]
    pub fn add<const M: usize>(&mut self, first: usize, factors: [f64; M], sum: f64, weight: f64) {
        for (i, row) in self.rows[first..first + M].iter_mut().enumerate() {
            let weighted = weight * factors[i];
            for (entry, factor) in row.band.iter_mut().zip(&factors[i..]) {
                *entry += weighted * factor;
            }
            row.value += weighted * sum;
        }
    }

    /// Appends the unknowns to `solution`. In a ring, the last unknown is the same as the first.
    pub fn solve(&mut self, is_ring: bool, solution: &mut Vec<f64>) {
        let unknowns = self.rows.len() - N;
        let skipped = if is_ring { self.unroll() } else { 0 };
        for i in 0..self.rows.len() - N {
            let rows = &mut self.rows[i..i + N];
            let Row { band, value } = rows[0];
            let inverse = 1.0 / band[0];
            rows[0] = Row { band: band.map(|entry| entry * inverse), value: value * inverse };
            for below in 1..N {
                let factor = band[below] * inverse;
                for (entry, above) in rows[below].band.iter_mut().zip(&band[below..]) {
                    *entry -= factor * above;
                }
                rows[below].value -= factor * value;
            }
        }
        // Back substitution keeps the unknowns that follow the row's own.
        let mut later = [0.0; N];
        for row in self.rows.iter_mut().rev().skip(N) {
            for j in (1..N).rev() {
                row.value -= row.band[j] * later[j - 1];
            }
            later = std::array::from_fn(|j| if j == 0 { row.value } else { later[j - 1] });
        }
        solution.extend(self.rows[skipped..skipped + unknowns].iter().map(|row| row.value));
    }

    /// Repeats a ring's rows before and after it, and returns where its first row now is.
    fn unroll(&mut self) -> usize {
        let period = self.rows.len() - N - 1;
        for i in period..self.rows.len() {
            let extra = self.rows[i];
            let row = &mut self.rows[i % period];
            for (entry, more) in row.band.iter_mut().zip(extra.band) {
                *entry += more;
            }
            row.value += extra.value;
        }
        let overlap = OVERLAP.min(2 * period);
        let row = |i: usize| self.rows[(i + (period - 1) * overlap) % period];
        self.rows = (0..period + 2 * overlap + N + 1).map(row).collect();
        overlap
    }
}
