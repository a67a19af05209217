//! One thinned page, as checks and writers see it.

mod any;
mod label_rows;
mod slice;

use anyhow::Result;
use thinning::{Bitmap, Cell, Extras, Source, Table, Thinned, ThinnedVolume};

use crate::binarize::Origin;
use crate::geo::GeoTags;
pub use any::AnyPage;
pub use label_rows::LabelRows;
pub use slice::{Pixels, Slice};

pub struct Page<'a> {
    /// The input's name.
    pub file: &'a str,
    /// The page's index in its file, counted from 0.
    pub index: usize,
    pub origin: Origin,
    pub thinned: Thinned,
}

/// One thinned volume. Where a file holds several, each counts as a page.
pub struct VolumePage<'a> {
    /// The input's name.
    pub file: &'a str,
    /// The volume's index in its file, counted from 0.
    pub index: usize,
    /// The size in it is that of one slice.
    pub origin: Origin,
    /// The index of each slice among the pages of a TIFF output.
    pub slice_pages: Vec<usize>,
    /// The lengths of a voxel's sides, in any unit.
    pub voxel: [f64; 3],
    pub thinned: ThinnedVolume,
}

impl Page<'_> {
    pub fn skeleton(&self) -> Result<&Bitmap> {
        Ok(self.thinned.skeleton()?)
    }

    /// Calls `visit` with each row of a table, including the columns that describe the input file.
    pub fn for_each_row(
        &self,
        table: Table,
        extras: Extras,
        visit: impl FnMut(&[Cell<'_>]),
    ) -> Result<()> {
        let transform = self.origin.metadata.geo.as_ref().and_then(GeoTags::transform);
        let to_map = transform.map(|transform| move |point| transform.place(point));
        let mut source = Source::default();
        source.file = self.file;
        source.page = self.index;
        source.foreground = self.origin.polarity.name();
        source.threshold = self.origin.threshold;
        source.to_map = to_map.as_ref().map(|to_map| to_map as _);
        Ok(self.thinned.for_each_row(table, extras, source, visit)?)
    }
}
