//! Turns lines into rooted trees.

pub mod points;
mod walk;
