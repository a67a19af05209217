//! A graph's lines as pixels.

use super::Graph;
use crate::geometry::Point;
use crate::{Algorithm, Bitmap, Error, Options};

impl Graph {
    /// Draws the graph as lines one pixel wide. `shape` is the shape that the graph came from, and
    /// the lines use only its object pixels.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn draw(&self, shape: &Bitmap) -> Result<Bitmap, Error> {
        let mut lines = Bitmap::new(shape.width(), shape.height())?;
        for branch in self.branches() {
            let mut last = shape.nearest_ink(branch.start()).pixel();
            let mut mark = |point: Point| {
                let (x, y) = shape.nearest_ink(point).pixel();
                if x.abs_diff(last.0) > 1 || y.abs_diff(last.1) > 1 {
                    for (x, y) in shape.route(last, (x, y)).unwrap_or_default() {
                        lines.set(x, y, true);
                    }
                }
                if shape.get(x, y) {
                    lines.set(x, y, true);
                    last = (x, y);
                }
            };
            mark(branch.start());
            for pair in branch.points.windows(2) {
                let steps = (2.0 * pair[0].distance(pair[1])) as usize + 1;
                for step in 1..=steps {
                    mark(pair[0].towards(pair[1], step as f64 / steps as f64));
                }
            }
        }
        for point in &self.hub_pixels {
            let (x, y) = point.pixel();
            if shape.get(x, y) {
                lines.set(x, y, true);
            }
        }
        fill_slivers(&mut lines, shape)?;
        (Algorithm::default().run)(&mut lines, &Options::default())?;
        Ok(lines)
    }
}

/// Fills the holes between the lines where the shape has none. Lines that meet at a sharp angle
/// touch early, and so enclose such slivers.
fn fill_slivers(lines: &mut Bitmap, shape: &Bitmap) -> Result<(), Error> {
    let holes = lines.holes()?;
    let mut is_sliver = vec![true; holes.list().len()];
    holes.for_each_run(|hole, y, mut columns| {
        is_sliver[hole] = is_sliver[hole] && columns.all(|x| shape.get(x, y));
    });
    holes.for_each_run(|hole, y, columns| {
        if is_sliver[hole] {
            lines.fill(y, columns, true);
        }
    });
    Ok(())
}
