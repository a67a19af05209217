//! The axes of an array, and which of them counts channels.

use crate::space::Space;

/// The axes of an array, beyond its columns and rows.
#[derive(Clone)]
pub struct Axes {
    /// The number of slices, and then the lengths of any slower axes. A flat image has none.
    pub lengths: Vec<usize>,
    /// Where the file has the last of those axes.
    pub layers: Layers,
    pub space: Option<Space>,
}

/// Where a file has the axis that counts an array's layers, channels or times.
#[derive(Clone, Copy, PartialEq)]
pub enum Layers {
    Slowest,
    /// It is the fastest axis, as in the NRRD of a segmentation.
    Interleaved,
    /// It is the last axis of NumPy's shape, as in `(Z, Y, X, C)`.
    Last,
}

/// Whether the fastest of these axes counts channels, if nothing names them. No volume is so narrow.
pub fn starts_with_channels(lengths: &[usize]) -> bool {
    matches!(lengths, [1, _, _, _, ..] | [2..=4, (5..), (5..), _, ..])
}

/// Returns a warning if the fastest of these unnamed axes may count channels, being the shortest.
pub fn doubt_of_channels(lengths: &[usize]) -> Option<String> {
    let [width, height, depth, ref slower @ ..] = *lengths else { return None };
    let volumes = slower.iter().copied().fold(1, usize::saturating_mul);
    let (is_narrow, taken_for) = match slower {
        [] => (matches!([width, height, depth], [1 | 2, (5..), (5..)]), "a volume".into()),
        _ => (width < height.min(depth).min(volumes), format!("{volumes} volumes")),
    };
    is_narrow.then(|| {
        format!(
            "it was taken for {taken_for} of {width}x{height}x{depth}; \
             if its last axis counts channels, move that to the front"
        )
    })
}
