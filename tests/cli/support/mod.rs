//! What the tests share. No file here holds a test.

pub mod arrays;
pub mod sandbox;
pub mod tiffs;
pub mod tubes;
