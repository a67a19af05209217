//! One thinned page, as checks and writers see it.

mod any;
mod label_rows;
mod slice;

use anyhow::Result;
use thinning::{Bitmap, Source, Thinned, ThinnedVolume};

use crate::binarize::Origin;
use crate::geo::GeoTags;
use crate::space::tidy;
pub use any::AnyPage;
pub use label_rows::LabelRows;
pub use slice::{Pixels, Slice};

pub struct FlatPage<'a> {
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

impl FlatPage<'_> {
    pub fn skeleton(&self) -> Result<&Bitmap> {
        Ok(self.thinned.skeleton()?)
    }

    /// Calls `work` with the facts for the columns that describe the input file.
    pub fn with_source<T>(&self, work: impl FnOnce(Source<'_>) -> T) -> T {
        let transform = self.origin.metadata.geo.as_ref().and_then(GeoTags::transform);
        let to_map = transform.map(|transform| move |point| transform.place(point));
        let mut source = source(self.file, self.index, &self.origin);
        source.to_map = to_map.as_ref().map(|to_map| to_map as _);
        work(source)
    }
}

impl VolumePage<'_> {
    pub fn with_source<T>(&self, work: impl FnOnce(Source<'_>) -> T) -> T {
        let to_space =
            self.origin.metadata.space().map(|space| move |at| space.place(at).map(tidy));
        let mut source = source(self.file, self.index, &self.origin);
        source.to_space = to_space.as_ref().map(|to_space| to_space as _);
        work(source)
    }
}

fn source<'a>(file: &'a str, index: usize, origin: &Origin) -> Source<'a> {
    let mut source = Source::default();
    source.file = file;
    source.page = index;
    source.foreground = origin.polarity.name();
    source.threshold = origin.threshold;
    source
}
