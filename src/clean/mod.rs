//! Mends a shape before it is thinned.

mod breaks;
mod doubts;
mod extend;
mod gaps;
mod grain;
mod mesh;
mod sizes;
mod solids;
mod specks;
#[cfg(test)]
mod tests;
mod tips;

use crate::{Bitmap, Error, Options};
pub use breaks::LONGEST_OF_ALL as LONGEST_BREAK;
pub use doubts::{Doubt, doubt};
pub use extend::extend;
pub use gaps::{close_gaps, close_gaps_until};
pub use sizes::measured_components;
pub use solids::{Breadth, hollow_solids};
pub use specks::{fill_holes, remove_specks};

/// Fills grain, drops dust and bridges breaks, all by the width of the shape's own strokes.
/// Returns the pixels of the bridges.
pub fn clean(shape: &mut Bitmap, options: &Options) -> Result<Bitmap, Error> {
    mesh::close(shape, options)?;
    options.cancel.check()?;
    grain::fill(shape)?;
    options.cancel.check()?;
    let usual = sizes::UsualWidth::of(shape, options)?;
    let Some(width) = usual.of_strokes.or(usual.of_all) else {
        return Bitmap::new(shape.width(), shape.height());
    };
    grain::drop_dust(shape, width)?;
    let broken = shape.try_clone()?;
    breaks::bridge(shape, width, &options.cancel)?;
    shape.combined(&broken, |whole, broken| whole & !broken)
}
