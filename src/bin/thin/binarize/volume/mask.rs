//! Finds the object in a volume that has no labels.
//!
//! A threshold needs the histogram of all slices. Those of two values wait for it at one bit a
//! voxel, but most grey ones are dropped, and read a second time.

use anyhow::{Context, Result, ensure};
use thinning::for_decoders::{Level, Split, Sum};
use thinning::{Bitmap, Volume};

use super::Slices;
use crate::binarize::{
    Polarity, Selection, Settings, Threshold, classes, orientation, polarity, selection,
    transparency,
};
use crate::decoded::{Content, Meaning, Raster};
use crate::messages::Notes;

/// Tuned: grey slices with this many pixels in all are kept. With fewer, small volumes are decoded
/// twice for no need. More take too much memory.
const KEPT_PIXELS: usize = 1 << 23;

pub struct Mask {
    pub voxels: Volume,
    pub polarity: Polarity,
    pub threshold: Option<f64>,
}

/// The light pixels of a slice, and its visible pixels if it hides any. Both are upright.
type Divided = (Bitmap, Option<Bitmap>);

/// A slice that has been read, but not yet divided.
struct Decoded {
    raster: Raster,
    visible: Option<Bitmap>,
    orientation: u32,
}

impl Decoded {
    fn new(content: Content, orientation: u32, threshold: Threshold) -> Result<Self> {
        let mut raster = content.into_raster();
        let visible = transparency::visible(&mut raster)?;
        raster.alpha = None;
        if raster.meaning != Meaning::Colours || threshold == Threshold::NonZero {
            raster.go_by_values();
        }
        Ok(Self { raster, visible, orientation })
    }

    fn divide(mut self, split: Split) -> Result<Divided> {
        let upright = |stored| orientation::upright(stored, self.orientation);
        Ok((upright(self.raster.tones.take_light(split)?)?, self.visible.map(upright).transpose()?))
    }
}

enum Slice {
    Divided(Divided),
    Kept(Box<Decoded>),
    Dropped,
}

pub fn read(slices: &mut Slices<'_>, settings: &Settings, notes: &mut Notes) -> Result<Mask> {
    if let Some(selection) = &settings.object {
        let polarity = settings.foreground.or_light();
        return Ok(Mask { voxels: select(slices, selection, notes)?, polarity, threshold: None });
    }
    let mut survey = Survey::of(slices, settings.threshold)?;
    let levels = survey.histogram.into_levels();
    let fullest = match &survey.slices[survey.fullest] {
        Slice::Kept(decoded) => Some(&decoded.raster),
        _ => None,
    };
    let split = choose_split(&levels, fullest, settings, notes);
    // The survey divided the slices at the number as it was given.
    if matches!(settings.threshold, Threshold::Fixed(given) if split != Split::Above(given)) {
        survey.slices.fill_with(|| Slice::Dropped);
    }
    let divided = divide_all(survey.slices, slices, settings.threshold, split)?;
    let polarity = match settings.foreground.stated() {
        Some(polarity) => polarity,
        None => polarity::choose_for_volume(&divided, split, notes)?,
    };
    let threshold = Some(split.threshold());
    Ok(Mask { voxels: object(divided, polarity)?, polarity, threshold })
}

/// Reads the voxels that are not 0, and reports nothing.
pub fn not_zero(slices: &mut Slices<'_>) -> Result<Volume> {
    let unread = (0..slices.depth()).map(|_| Slice::Dropped).collect();
    object(divide_all(unread, slices, Threshold::NonZero, Split::NonZero)?, Polarity::Light)
}

fn select(slices: &mut Slices<'_>, selection: &Selection, notes: &mut Notes) -> Result<Volume> {
    let mut selected = Vec::new();
    let mut histogram = Sum::default();
    let mut meaning = None;
    let select = |content: Content, tag| {
        let mut raster = content.into_raster();
        let visible = transparency::visible(&mut raster)?;
        let pixels = selection.pixels_if_any(&raster, visible.as_ref())?;
        let levels =
            if pixels.is_blank() { raster.values().levels(visible.as_ref())? } else { Vec::new() };
        Ok((orientation::upright(pixels, tag)?, levels, raster.meaning))
    };
    slices.for_each(&Vec::from_iter(0..slices.depth()), select, |_, (pixels, levels, own)| {
        selected.push(pixels);
        histogram.add(&levels);
        meaning = Some(own);
        Ok(())
    })?;
    let volume = Volume::from_slices(selected);
    if let Some(meaning) = meaning.filter(|_| volume.is_blank()) {
        selection::warn_of_no_match(&histogram.into_levels(), &meaning, notes);
    }
    Ok(volume)
}

/// What the first reading finds.
#[derive(Default)]
struct Survey {
    slices: Vec<Slice>,
    histogram: Sum,
    /// The slice with the most pixels beside those of its commonest value. It is always kept, as a
    /// sample by which labels are told from greys.
    fullest: usize,
}

impl Survey {
    fn of(slices: &mut Slices<'_>, threshold: Threshold) -> Result<Self> {
        let decode = |content, orientation| {
            let decoded = Decoded::new(content, orientation, threshold)?;
            let levels = decoded.raster.tones.levels(decoded.visible.as_ref())?;
            let (width, height) = decoded.raster.tones.size();
            let grey_pixels = if levels.len() > 2 { width * height } else { 0 };
            let full_scale = decoded.raster.full_scale;
            let slice = match threshold {
                Threshold::Fixed(value) => Slice::Divided(decoded.divide(Split::Above(value))?),
                Threshold::NonZero => Slice::Divided(decoded.divide(Split::NonZero)?),
                _ => Slice::Kept(Box::new(decoded)),
            };
            Ok((slice, levels, grey_pixels, full_scale))
        };
        let mut survey = Self::default();
        let mut scale = None;
        let mut costs = Vec::new();
        let mut spent = 0;
        let mut most = 0;
        let all = Vec::from_iter(0..slices.depth());
        slices.for_each(&all, decode, |z, (slice, levels, grey_pixels, full_scale)| {
            let is_blank = levels.iter().all(|level| level.value == 0.0);
            ensure!(
                is_blank || threshold == Threshold::NonZero || *scale.get_or_insert(full_scale) == full_scale,
                "slice {} has another bit depth than those before it; save them alike, or give --threshold nonzero",
                z + 1
            );
            survey.histogram.add(&levels);
            survey.slices.push(slice);
            costs.push(grey_pixels);
            let counts = levels.iter().map(|level| level.count);
            let fullness = counts.clone().sum::<u64>() - counts.max().unwrap_or(0);
            let spare = if fullness > most { std::mem::replace(&mut survey.fullest, z) } else { z };
            most = most.max(fullness);
            if spare != survey.fullest && matches!(survey.slices[spare], Slice::Kept(_)) {
                spent += costs[spare];
                if costs[spare] > 0 && spent > KEPT_PIXELS {
                    survey.slices[spare] = Slice::Dropped;
                }
            }
            Ok(())
        })?;
        Ok(survey)
    }
}

fn choose_split(
    levels: &[Level],
    fullest: Option<&Raster>,
    &Settings { threshold, offset, .. }: &Settings,
    notes: &mut Notes,
) -> Split {
    let Some(sample) = fullest.filter(|_| threshold == Threshold::Auto) else {
        return threshold.split(levels, offset, notes);
    };
    if classes::are_a_mask(levels) || classes::look_like_labels(sample, levels, notes) {
        return Split::NonZero;
    }
    let split = threshold.split(levels, offset, notes);
    if let Split::Above(value) = split
        && let Some(message) = classes::lost_labels(&*sample.tones, levels, value)
    {
        notes.note(message);
    }
    split
}

/// Divides the slices that were kept, and reads the others again.
fn divide_all(
    surveyed: Vec<Slice>,
    slices: &mut Slices<'_>,
    threshold: Threshold,
    split: Split,
) -> Result<Vec<Divided>> {
    let divide = |slice| match slice {
        Slice::Divided(divided) => Ok(Some(divided)),
        Slice::Kept(decoded) => decoded.divide(split).map(Some),
        Slice::Dropped => Ok(None),
    };
    let mut divided = surveyed.into_iter().map(divide).collect::<Result<Vec<_>>>()?;
    let dropped = Vec::from_iter((0..divided.len()).filter(|&z| divided[z].is_none()));
    let again = |content, orientation| Decoded::new(content, orientation, threshold)?.divide(split);
    slices.for_each(&dropped, again, |z, slice| {
        divided[z] = Some(slice);
        Ok(())
    })?;
    divided.into_iter().collect::<Option<_>>().context("a slice is missing")
}

fn object(divided: Vec<Divided>, polarity: Polarity) -> Result<Volume> {
    let mut slices = Vec::with_capacity(divided.len());
    for (mut pixels, visible) in divided {
        if polarity == Polarity::Dark {
            pixels.invert();
        }
        if let Some(visible) = visible {
            pixels = pixels.combined(&visible, |object, visible| object & visible)?;
        }
        slices.push(pixels);
    }
    Ok(Volume::from_slices(slices))
}
