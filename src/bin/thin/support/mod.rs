//! Small tools that several stages share, most of them for speed.

pub mod packed;
pub mod png_rows;
