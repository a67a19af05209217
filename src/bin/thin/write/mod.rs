//! Writes every output of a thinned page: the skeleton's file, tables and pictures.

mod destinations;
pub mod formats;
mod keep;
mod listed;
pub mod markup;
mod old_file;
pub mod pictures;
mod preview;
mod sidecars;
pub mod tables;
mod thickness;
mod writer;

pub use destinations::{Destinations, PlannedTable, SkeletonFile};
pub use formats::{Chars, Compression, Format, Settings};
pub use listed::{Asked, Listed};
pub use pictures::Illustration;
pub use tables::TableFlag;
pub use writer::{Deferred, EncodedPage, PageEncoder, Writer};
