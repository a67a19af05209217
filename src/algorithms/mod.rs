//! The table of algorithms. Each has a file that holds its rule and nothing else.

mod guo_hall;
mod guo_hall_opencv;
mod hit_or_miss;
mod holt;
mod imagej;
mod lu_wang;
mod medial_axis;
mod multiple_pixel;
mod one_pass;
mod stewart;
#[cfg(test)]
mod tests;
mod two_pass;
mod wu_tsai;
mod zhang_suen;
mod zhang_suen_skimage;

use std::fmt;

use crate::{Bitmap, Error, Options};

const ALL: &[Algorithm] = &[
    multiple_pixel::ALGORITHM,
    zhang_suen::ALGORITHM,
    lu_wang::ALGORITHM,
    wu_tsai::ALGORITHM,
    stewart::ALGORITHM,
    holt::ALGORITHM,
    one_pass::ALGORITHM,
    two_pass::ALGORITHM,
    hit_or_miss::ALGORITHM,
    guo_hall::ALGORITHM,
    guo_hall_opencv::ALGORITHM,
    zhang_suen_skimage::ALGORITHM,
    medial_axis::ALGORITHM,
    imagej::ALGORITHM,
];

/// A thinning algorithm. The default is `multiple-pixel`.
///
/// ```
/// use thinning::Algorithm;
///
/// let algorithm = Algorithm::named("Zhang_Suen").unwrap();
/// assert_eq!(algorithm.name(), "zhang-suen");
/// assert!(!algorithm.keeps_topology());
/// ```
#[derive(Clone, Copy)]
pub struct Algorithm {
    name: &'static str,
    summary: &'static str,
    keeps_topology: bool,
    takes_templates: bool,
    pub(crate) run: fn(&mut Bitmap, &Options) -> Result<usize, Error>,
}

impl Algorithm {
    /// Every algorithm. Later releases may add more.
    pub fn all() -> &'static [Self] {
        ALL
    }

    /// Finds an algorithm by its [name](Self::name). Letter case is ignored, and `_` may stand for
    /// `-`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace('_', "-");
        ALL.iter().copied().find(|algorithm| algorithm.name == name)
    }

    /// The algorithm's name, as `thin --algo` takes it.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// A description of the algorithm in one line, to help in choosing one.
    pub fn summary(self) -> &'static str {
        self.summary
    }

    /// Whether the algorithm always keeps every component and every hole. Your own templates may
    /// break this promise.
    pub fn keeps_topology(self) -> bool {
        self.keeps_topology
    }

    /// Whether the algorithm's lines run down the middle of a stroke. Measured widths and
    /// [`fit`](crate::fit) assume that they do.
    pub fn is_centred(self) -> bool {
        self != one_pass::ALGORITHM
    }

    /// Whether the algorithm uses [`Options::templates`].
    pub fn takes_templates(self) -> bool {
        self.takes_templates
    }
}

impl Default for Algorithm {
    fn default() -> Self {
        multiple_pixel::ALGORITHM
    }
}

impl PartialEq for Algorithm {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Algorithm {}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl fmt::Debug for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
