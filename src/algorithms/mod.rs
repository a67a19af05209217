//! The table of algorithms. Each has a file that holds its rule and nothing else.

mod critical_cliques;
mod guo_hall;
mod guo_hall_opencv;
mod hit_or_miss;
mod holt;
mod imagej;
mod lee;
mod lu_wang;
mod medial_axis;
mod multiple_pixel;
mod one_pass;
mod six_sided;
mod stewart;
#[cfg(test)]
mod tests;
mod two_pass;
mod wu_tsai;
mod zhang_suen;
mod zhang_suen_skimage;

use std::fmt;
use std::str::FromStr;

use crate::engine::volume;
use crate::{Bitmap, Border, Error, Options, Volume};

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
    lee::ALGORITHM,
];

/// The algorithms for volumes, each with its way to thin one. The first is the default.
const FOR_VOLUMES: [(Algorithm, volume::Run); 3] = [
    (critical_cliques::ALGORITHM, critical_cliques::RUN),
    (lee::ALGORITHM, lee::RUN),
    (six_sided::ALGORITHM, six_sided::RUN),
];

/// A thinning algorithm. The default is `multiple-pixel`, and for a volume `critical-cliques`.
///
/// ```
/// use thinning::Algorithm;
///
/// let algorithm: Algorithm = "Zhang_Suen".parse()?;
/// assert_eq!(algorithm.name(), "zhang-suen");
/// assert!(!algorithm.keeps_topology());
/// let unknown = "zhang".parse::<Algorithm>().unwrap_err();
/// assert_eq!(unknown.to_string(), r#"no algorithm is called "zhang""#);
/// # Ok::<(), thinning::Error>(())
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
    /// Every algorithm for flat images. Later releases may add more.
    pub fn all() -> &'static [Self] {
        ALL
    }

    /// Every algorithm for volumes, with the default first. Later releases may add more.
    pub fn for_volumes() -> impl Iterator<Item = Self> {
        FOR_VOLUMES.into_iter().map(|(algorithm, _)| algorithm)
    }

    /// The default algorithm for volumes.
    pub fn default_for_volumes() -> Self {
        FOR_VOLUMES[0].0
    }

    /// The algorithm for volumes that keeps the length of tubes.
    pub(crate) const SIX_SIDED: Self = six_sided::ALGORITHM;

    /// Whether the algorithm can thin a [`Bitmap`].
    pub fn thins_flat_images(self) -> bool {
        ALL.contains(&self)
    }

    /// Whether the algorithm can thin a [`Volume`].
    pub fn thins_volumes(self) -> bool {
        Self::for_volumes().any(|algorithm| algorithm == self)
    }

    /// Whether the algorithm always keeps every component, tunnel and cavity of a volume.
    pub fn keeps_volume_topology(self) -> bool {
        self == critical_cliques::ALGORITHM || self == six_sided::ALGORITHM
    }

    /// Finds an algorithm by its [name](Self::name). Letter case is ignored, and `_` may stand for
    /// `-`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace('_', "-");
        ALL.iter().copied().chain(Self::for_volumes()).find(|algorithm| algorithm.name == name)
    }

    /// The algorithm's name, as `thin --algo` takes it.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// A description of the algorithm in one line, to help in choosing one.
    pub fn summary(self) -> &'static str {
        self.summary
    }

    /// Whether the algorithm always keeps every component and every hole of a flat image. Your own
    /// templates may break this promise.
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

    /// `voxel` has the sides of a voxel, in any unit.
    pub(crate) fn thin_volume(
        self,
        volume: &mut Volume,
        voxel: [f64; 3],
        options: &Options,
    ) -> Result<volume::Outcome, Error> {
        let found = FOR_VOLUMES.into_iter().find(|&(algorithm, _)| algorithm == self);
        let (_, run) = found.ok_or(Error::WrongDimensions)?;
        if options.border != Border::Background {
            return Err(Error::NotForVolumes("border"));
        }
        run(volume, voxel, options)
    }
}

impl Default for Algorithm {
    fn default() -> Self {
        multiple_pixel::ALGORITHM
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name).ok_or_else(|| Error::UnknownAlgorithm(name.into()))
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
