//! Everything that is made of a thinned page: the skeleton's file, tables and pictures.

mod decimal;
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
pub use tables::Table;
pub use writer::{Coded, Deferred, Destinations, PlannedTable, SkeletonFile, Writer};
