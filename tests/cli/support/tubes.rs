//! One fine tube along z, whose length shows whether a stack was read rightly.

use super::arrays::{Size, samples};
use super::sandbox::{Run, number};
use super::tiffs::{Directory, tiff};

pub const DEPTH: usize = 40;
pub const SIZE: Size = [12, 10, DEPTH];

/// The tube's length, in steps from slice to slice.
pub const LENGTH: f64 = 31.0;

pub fn tube([x, y, z]: [usize; 3]) -> bool {
    (x, y) == (4, 3) && (4..36).contains(&z)
}

pub fn slice(z: usize) -> Directory {
    let [width, height, _] = SIZE;
    let bytes = samples([width, height, 1], |[x, y, _]| u8::from(tube([x, y, z])));
    Directory::new(width, height, 8, bytes)
}

pub fn slice_as_tiff(z: usize) -> Vec<u8> {
    tiff([slice(z)])
}

/// The `length` of each row that a run printed.
pub fn lengths(run: Run) -> Vec<f64> {
    run.rows().iter().map(|row| number(row, "length")).collect()
}

/// The slices as one TIFF, whose first page `first` changes.
pub fn stack(first: impl Fn(Directory) -> Directory) -> Vec<u8> {
    tiff(Vec::from_iter((0..DEPTH).map(|z| if z == 0 { first(slice(z)) } else { slice(z) })))
}
