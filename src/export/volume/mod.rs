//! The tables of a volume, and its files of lines.

mod components;
mod tables;
mod vtk;

pub use vtk::VtkOptions;
