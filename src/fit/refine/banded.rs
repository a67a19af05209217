//! Least squares for a chain of unknowns, in which each term ties at most `N` neighbours.

/// A ring is solved as a chain that overlaps itself by this many unknowns at either end.
const OVERLAP: usize = 48;

/// A row of the symmetric normal equations.
#[derive(Clone, Copy)]
struct Row<const N: usize> {
    /// From the diagonal on.
    band: [f64; N],
    value: f64,
}

#[derive(Default)]
pub struct Chain<const N: usize> {
    /// With `N` to spare, for the terms that wrap round a ring.
    rows: Vec<Row<N>>,
}

impl<const N: usize> Chain<N> {
    pub fn restart(&mut self, unknowns: usize) {
        self.rows.clear();
        self.rows.resize(unknowns + N, Row { band: [0.0; N], value: 0.0 });
    }

    /// Asks that one unknown be `force / weight`.
    #[inline]
    pub fn pull(&mut self, i: usize, weight: f64, force: f64) {
        self.rows[i].band[0] += weight;
        self.rows[i].value += force;
    }

    /// Asks that the unknowns from `first` on, times these factors, add up to `sum`.
    #[inline]
    pub fn tie<const M: usize>(&mut self, first: usize, factors: [f64; M], sum: f64, weight: f64) {
        for (i, row) in self.rows[first..first + M].iter_mut().enumerate() {
            let weighted = weight * factors[i];
            (i..M).for_each(|j| row.band[j - i] += weighted * factors[j]);
            row.value += weighted * sum;
        }
    }

    /// Appends the unknowns. In a ring the last is the first once more, and so on round.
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
                (below..N).for_each(|j| rows[below].band[j - below] -= factor * band[j]);
                rows[below].value -= factor * value;
            }
        }
        // The unknowns that follow a row's own.
        let mut later = [0.0; N];
        for row in self.rows.iter_mut().rev().skip(N) {
            (1..N).rev().for_each(|j| row.value -= row.band[j] * later[j - 1]);
            later = std::array::from_fn(|j| if j == 0 { row.value } else { later[j - 1] });
        }
        solution.extend(self.rows[skipped..skipped + unknowns].iter().map(|row| row.value));
    }

    /// Returns where the ring's first row now is.
    fn unroll(&mut self) -> usize {
        let period = self.rows.len() - N - 1;
        for i in period..self.rows.len() {
            let (extra, row) = (self.rows[i], &mut self.rows[i % period]);
            (0..N).for_each(|j| row.band[j] += extra.band[j]);
            row.value += extra.value;
        }
        let overlap = OVERLAP.min(2 * period);
        let row = |i: usize| self.rows[(i + (period - 1) * overlap) % period];
        self.rows = (0..period + 2 * overlap + N + 1).map(row).collect();
        overlap
    }
}
