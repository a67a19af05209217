//! Finds the object in a volume, with one threshold and one polarity for all its slices.
//!
//! A threshold needs the histogram of all slices. Those of two values wait for it at one bit a
//! voxel, but most grey ones are dropped, and read a second time.

use super::image::{Channels, Image, Level, Split, Sum};
use super::note::ThresholdNote;
use super::settings::{Polarity, Threshold, Thresholding};
use super::slices::{Slices, SlicesOf};
use super::{classes, polarity};
use crate::support::debug_with;
use crate::{Bitmap, Error, Volume};

/// Tuned: grey slices with this many pixels in all are kept. With fewer, small volumes are decoded
/// twice for no need. More take too much memory.
const KEPT_PIXELS: usize = 1 << 23;

/// The object of a volume, and how it was found.
#[non_exhaustive]
pub struct VolumeMask {
    /// The object's voxels.
    pub shape: Volume,
    /// The object's tone.
    pub polarity: Polarity,
    /// The tone above which voxels were light.
    pub threshold: f64,
    /// What the user should know of the result.
    pub notes: Vec<ThresholdNote>,
    /// The [region](Image::within) that the object was looked for in.
    pub within: Option<Volume>,
}

debug_with!(VolumeMask { polarity, threshold, notes });

impl Thresholding {
    /// Checks that the threshold can be used on a volume.
    ///
    /// # Errors
    /// [`Error::NotForVolumes`] for [`Threshold::Lines`] and [`Threshold::Sauvola`].
    pub fn ensure_suits_volumes(&self) -> Result<(), Error> {
        match self.threshold {
            Threshold::Lines | Threshold::Sauvola => Err(Error::NotForVolumes("threshold")),
            _ => Ok(()),
        }
    }

    /// Finds the object in a volume of `depth` slices. `read` makes the slice with a given number,
    /// counted from 0. It may be asked for a slice twice, so that the greys need not all be in
    /// memory. A [`Recipe`](crate::Recipe) can run on the result.
    ///
    /// ```
    /// use thinning::{Image, Recipe, Thresholding};
    ///
    /// let mut scan = [[-1000_i16; 9]; 5];
    /// (1..4).for_each(|z| scan[z][4] = 300 + z as i16);
    /// let mask = Thresholding::default().run_on_volume(5, |z| Image::from_grey(3, 3, &scan[z]))?;
    /// let thinned = Recipe::default().run_on_volume(mask)?;
    /// assert!(thinned.skeleton()?.voxels().eq([[1, 1, 1], [1, 1, 2], [1, 1, 3]]));
    /// # Ok::<(), thinning::Error>(())
    /// ```
    ///
    /// # Errors
    /// Any error of `read` or of [`ensure_suits_volumes`](Self::ensure_suits_volumes),
    /// [`Error::WrongSize`] if there is no slice or they differ in size, [`Error::MixedDepths`] if
    /// they differ in bit depth, [`Error::Cancelled`] if it was cancelled, and
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn run_on_volume<E: From<Error> + Send>(
        &self,
        depth: usize,
        read: impl Fn(usize) -> Result<Image, E> + Sync,
    ) -> Result<VolumeMask, E> {
        self.run_on_slices(&mut SlicesOf { depth, read, settings: self })
    }

    /// Finds the object in slices that a decoder reads.
    #[doc(hidden)]
    pub fn run_on_slices<S: Slices>(&self, slices: &mut S) -> Result<VolumeMask, S::Error> {
        self.ensure_suits_volumes()?;
        let mut notes = Vec::new();
        let mut survey = Survey::of(slices, self.threshold)?;
        let levels = std::mem::take(&mut survey.histogram).into_levels()?;
        let split = self.split_volume(&levels, survey.sample(), &mut notes);
        // The survey divided the slices at the number as it was given.
        if matches!(self.threshold, Threshold::Fixed(given) if split != Split::Above(given)) {
            survey.slices.fill_with(|| Slice::Dropped);
        }
        let within = survey.region()?;
        let divided = divide_all(survey.slices, slices, self.threshold, split)?;
        let polarity = match self.foreground {
            Some(polarity) => polarity,
            None => polarity::choose_for_volume(&divided, within.as_ref(), split, &mut notes)?,
        };
        let masks = divided.into_iter().map(|slice| object(slice, polarity));
        let shape = slices.join(masks.collect::<Result<_, _>>()?)?;
        let within = within.map(|region| slices.join(region.slices)).transpose()?;
        Ok(VolumeMask { shape, polarity, threshold: split.threshold(), notes, within })
    }

    fn split_volume(
        &self,
        levels: &[Level],
        sample: Option<&Channels>,
        notes: &mut Vec<ThresholdNote>,
    ) -> Split {
        let Some(sample) = sample.filter(|_| self.threshold == Threshold::Auto) else {
            return self.split(levels, notes);
        };
        if classes::are_a_mask(levels) || classes::look_like_labels(sample, levels, notes) {
            return Split::NonZero;
        }
        let split = self.split(levels, notes);
        notes.extend(classes::lost_labels(sample, levels, split.threshold()));
        split
    }
}

/// The light pixels of a slice, and its visible pixels if it hides any.
type Divided = (Bitmap, Option<Bitmap>);

/// A slice that has been read, but not yet divided.
struct Undivided {
    channels: Channels,
    visible: Option<Bitmap>,
}

impl Undivided {
    fn new(mut channels: Channels, threshold: Threshold) -> Result<Self, Error> {
        let visible = channels.take_visible()?;
        channels.alpha = None;
        if threshold == Threshold::NonZero {
            channels.go_by_values()?;
        }
        channels.colours = Default::default();
        Ok(Self { channels, visible })
    }

    fn divide(mut self, split: Split) -> Result<Divided, Error> {
        Ok((self.channels.tones.take_light(split)?, self.visible))
    }
}

enum Slice {
    Divided(Divided),
    Kept(Box<Undivided>),
    Dropped,
}

/// One slice after the first reading.
struct Surveyed {
    slice: Slice,
    levels: Vec<Level>,
    /// The number of its pixels, or 0 if they have at most two values.
    grey_pixels: usize,
    full_scale: f64,
    within: Option<Bitmap>,
}

impl Surveyed {
    fn new(channels: Channels, threshold: Threshold) -> Result<Self, Error> {
        let undivided = Undivided::new(channels, threshold)?;
        let Undivided { channels, visible } = &undivided;
        let levels = match threshold {
            Threshold::Fixed(_) => channels.tones.range(visible.as_ref())?,
            _ => channels.tones.levels(visible.as_ref())?,
        };
        let (width, height) = undivided.channels.tones.size();
        let grey_pixels = if levels.len() > 2 { width * height } else { 0 };
        let full_scale = undivided.channels.full_scale;
        let within = undivided.channels.within.as_ref().map(Bitmap::try_clone).transpose()?;
        let slice = match threshold {
            Threshold::Fixed(value) => Slice::Divided(undivided.divide(Split::Above(value))?),
            Threshold::NonZero => Slice::Divided(undivided.divide(Split::NonZero)?),
            _ => Slice::Kept(Box::new(undivided)),
        };
        Ok(Self { slice, levels, grey_pixels, full_scale, within })
    }

    /// The number of pixels beside those of the commonest value.
    fn fullness(&self) -> u64 {
        let counts = self.levels.iter().map(|level| level.count);
        counts.clone().sum::<u64>() - counts.max().unwrap_or(0)
    }
}

/// What the first reading finds.
#[derive(Default)]
struct Survey {
    slices: Vec<Slice>,
    histogram: Sum,
    /// Each slice's part of the region, if there is one.
    regions: Vec<Bitmap>,
    /// The number of the fullest slice, and its fullness.
    fullest: usize,
    fullness: u64,
    /// The grey pixels of each slice, and of all those that have asked to be kept.
    grey_pixels: Vec<usize>,
    asked_for: usize,
}

impl Survey {
    fn of<S: Slices>(slices: &mut S, threshold: Threshold) -> Result<Self, S::Error> {
        let mut survey = Self::default();
        let mut first_scale = None;
        let all = Vec::from_iter(0..slices.depth());
        let look_at = |channels| Surveyed::new(channels, threshold);
        slices.for_each(&all, look_at, |z, surveyed| {
            let is_blank = surveyed.levels.iter().all(|level| level.value == 0.0);
            let scale_matters = !is_blank && threshold != Threshold::NonZero;
            if scale_matters
                && *first_scale.get_or_insert(surveyed.full_scale) != surveyed.full_scale
            {
                return Err(Error::MixedDepths(z));
            }
            survey.histogram.add(&surveyed.levels)?;
            survey.add(surveyed);
            Ok(())
        })?;
        Ok(survey)
    }

    /// Adds the next slice. The fullest one is always kept, as a sample by which labels are told
    /// from greys. So a slice may be dropped only once it is not the fullest.
    fn add(&mut self, surveyed: Surveyed) {
        let z = self.slices.len();
        let fullness = surveyed.fullness();
        self.slices.push(surveyed.slice);
        self.regions.extend(surveyed.within);
        self.grey_pixels.push(surveyed.grey_pixels);
        if z == 0 {
            self.fullness = fullness;
        } else if fullness > self.fullness {
            self.keep_if_there_is_room(self.fullest);
            self.fullest = z;
            self.fullness = fullness;
        } else {
            self.keep_if_there_is_room(z);
        }
    }

    fn keep_if_there_is_room(&mut self, z: usize) {
        if matches!(self.slices[z], Slice::Kept(_)) && self.grey_pixels[z] > 0 {
            self.asked_for += self.grey_pixels[z];
            if self.asked_for > KEPT_PIXELS {
                self.slices[z] = Slice::Dropped;
            }
        }
    }

    fn region(&mut self) -> Result<Option<Volume>, Error> {
        let regions = std::mem::take(&mut self.regions);
        let Some(size) = regions.first().map(Bitmap::size) else { return Ok(None) };
        if regions.len() < self.slices.len() || regions.iter().any(|slice| slice.size() != size) {
            return Err(Error::RegionOfAnotherSize);
        }
        Ok(Some(Volume::from_slices(regions)))
    }

    /// The fullest slice, unless it has been divided already.
    fn sample(&self) -> Option<&Channels> {
        match self.slices.get(self.fullest)? {
            Slice::Kept(undivided) => Some(&undivided.channels),
            _ => None,
        }
    }
}

/// Divides the slices that were kept, and reads the others again.
fn divide_all<S: Slices>(
    surveyed: Vec<Slice>,
    slices: &mut S,
    threshold: Threshold,
    split: Split,
) -> Result<Vec<Divided>, S::Error> {
    let divide = |slice| match slice {
        Slice::Divided(divided) => Ok(Some(divided)),
        Slice::Kept(undivided) => undivided.divide(split).map(Some),
        Slice::Dropped => Ok(None),
    };
    let mut divided = surveyed.into_iter().map(divide).collect::<Result<Vec<_>, _>>()?;
    let dropped = Vec::from_iter((0..divided.len()).filter(|&z| divided[z].is_none()));
    let again = |channels| Undivided::new(channels, threshold)?.divide(split);
    slices.for_each(&dropped, again, |z, slice| {
        divided[z] = Some(slice);
        Ok(())
    })?;
    Ok(divided.into_iter().map(|slice| slice.expect("every chosen slice is delivered")).collect())
}

fn object((mut pixels, visible): Divided, polarity: Polarity) -> Result<Bitmap, Error> {
    if polarity == Polarity::Dark {
        pixels.invert();
    }
    match visible {
        Some(visible) => pixels.intersection(&visible),
        None => Ok(pixels),
    }
}
