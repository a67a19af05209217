//! A bitmap as a region to work in: its box, its rim, and the part of it in a rectangle.

use super::Bitmap;
use crate::Error;

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    /// Its first column and row.
    pub corner: (usize, usize),
    /// Its width and height.
    pub size: (usize, usize),
}

impl Bitmap {
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    /// The smallest rectangle that holds the object, if there is any.
    pub(crate) fn bounds(&self) -> Option<Rectangle> {
        let columns_of = |y: usize| Some((y, self.runs(y).next()?.start..self.runs(y).last()?.end));
        let mut rows = (0..self.height).filter_map(columns_of);
        let (top, mut columns) = rows.next()?;
        let mut bottom = top;
        for (y, own) in rows {
            columns = columns.start.min(own.start)..columns.end.max(own.end);
            bottom = y;
        }
        Some(Rectangle { corner: (columns.start, top), size: (columns.len(), bottom + 1 - top) })
    }

    pub(crate) fn cropped(&self, Rectangle { corner, size }: Rectangle) -> Result<Self, Error> {
        let mut part = Self::new(size.0, size.1)?;
        part.paste(self, -(corner.0 as isize), -(corner.1 as isize));
        Ok(part)
    }

    /// The object pixels that have background among their eight neighbours.
    pub(crate) fn rim(&self) -> Result<Self, Error> {
        self.combined(&self.interior()?, |all, interior| all & !interior)
    }

    /// The object pixels whose eight neighbours are all object.
    pub(crate) fn interior(&self) -> Result<Self, Error> {
        let mut interior = Self::new(self.width, self.height)?;
        let mut in_three_rows = Self::with_capacity(self.width, self.height)?;
        in_three_rows.push_row([])?;
        for y in 1..self.height.saturating_sub(1) {
            let rows = self.row(y - 1).zip(self.row(y)).zip(self.row(y + 1));
            in_three_rows.push_row(rows.map(|((above, own), below)| above & own & below))?;
            for run in in_three_rows.runs(y) {
                interior.fill(y, run.start + 1..run.end - 1, true);
            }
        }
        Ok(interior)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rim_is_what_touches_the_background_and_the_box_holds_everything() {
        let mut rng = fastrand::Rng::with_seed(3);
        for (width, height) in [(1, 1), (2, 5), (64, 3), (131, 20)] {
            let mut region = Bitmap::new(width + 3, height + 2).unwrap();
            let noise = Bitmap::from_fn(width, height, |_, _| rng.f64() < 0.95).unwrap();
            region.paste(&noise, 3, 1);
            let touches = |x, y| region.get(x, y) && region.neighbours(x, y) != u8::MAX;
            assert_eq!(region.rim(), Bitmap::from_fn(width + 3, height + 2, touches));
            assert_eq!(region.cropped(region.bounds().unwrap()), Ok(noise));
        }
    }
}
