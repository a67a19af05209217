//! The lower envelope of a row's parabolas (Meijster, Roerdink and Hesselink, 2000).

/// The squared distance to the nearest background pixel of one column, as a function of `x`.
#[derive(Clone, Copy)]
struct Parabola {
    column: i64,
    /// The parabola's value at `x = 0`.
    offset: i64,
}

impl Parabola {
    fn at(self, x: i64) -> i64 {
        self.offset + x * (x - 2 * self.column)
    }
}

/// The parabolas that are lowest somewhere. Column 0 is background.
#[derive(Default)]
pub struct Envelope {
    lowest: Vec<Parabola>,
    columns: i64,
}

impl Envelope {
    pub fn restart(&mut self) {
        self.lowest.clear();
        self.columns = 0;
        self.add(0);
    }

    /// Adds the next column's parabola, and drops those that it hides.
    pub fn add(&mut self, vertical_distance: u32) {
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
    pub fn values(&self) -> impl Iterator<Item = u64> + '_ {
        let mut rest = &self.lowest[..];
        (1..).map(move |x| {
            while rest.len() > 1 && rest[1].at(x) <= rest[0].at(x) {
                rest = &rest[1..];
            }
            rest[0].at(x) as u64
        })
    }
}
