//! Writes every output of a thinned page: the skeleton's file, tables and pictures.

pub mod formats;
mod keep;
mod listed;
pub mod markup;
pub mod pictures;
mod preview;
mod sidecars;
pub mod tables;
mod writer;

pub use formats::{Chars, Compression, Format, Settings};
pub use listed::{Asked, Listed};
pub use pictures::Illustration;
pub use tables::TableFlag;
pub use writer::{
    Deferred, Destinations, EncodedPage, PageEncoder, PlannedTable, SkeletonFile, Writer,
};
