//! From a skeleton to a file, one module for each format.

#[path = "formats/ascii.rs"]
pub mod ascii;
#[path = "formats/bmp.rs"]
pub mod bmp;
#[path = "formats/mod.rs"]
mod format;
#[path = "formats/geojson.rs"]
pub mod geojson;
#[path = "../files/output.rs"]
mod output;
#[path = "formats/pbm.rs"]
pub mod pbm;
#[path = "formats/png.rs"]
pub mod png;
pub mod preview;
#[path = "formats/svg.rs"]
pub mod svg;
#[path = "tables/encoding.rs"]
pub mod table;
#[path = "formats/tiff.rs"]
pub mod tiff;

use thinning::Bitmap;

use crate::binarize::Polarity;
use crate::packed::row_to_bytes;
use crate::picture::Metadata;
pub use format::{Format, extension_of};
pub use output::{Output, is_standard_output, is_stream, resolved};

/// A skeleton, with what a raster format needs to give it the look of its input.
#[derive(Clone, Copy)]
pub struct Bilevel<'a> {
    pub skeleton: &'a Bitmap,
    pub polarity: Polarity,
    pub metadata: &'a Metadata,
}

impl Bilevel<'_> {
    /// Replaces `bytes` with row `y`, in which a set bit has the tone `one`.
    fn pack_row(&self, y: usize, one: Polarity, bytes: &mut Vec<u8>) {
        row_to_bytes(self.skeleton, y, self.polarity != one, bytes);
    }
}
