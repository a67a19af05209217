//! Decides whether the object is dark or light.

use std::cmp::Ordering;

use super::image::{Split, clear_and_set};
use super::note::ThresholdNote;
use super::settings::Polarity;
use crate::{Bitmap, Error, Volume};

/// The border is ignored if it has more hidden pixels than this for each visible one. Tuned: a
/// lower value ignores borders that show the background, and a higher one lets a few pixels decide.
const MOST_HIDDEN_PER_VISIBLE: u64 = 16;

/// The pixels of a region's rim, or else those of the outermost rows and columns, each once.
pub fn border(size: (usize, usize), within: Option<&Bitmap>) -> Result<Vec<(usize, usize)>, Error> {
    Ok(match within {
        Some(region) => region.rim()?.pixels().collect(),
        None => outermost(size).collect(),
    })
}

fn outermost((width, height): (usize, usize)) -> impl Iterator<Item = (usize, usize)> {
    (0..height).flat_map(move |y| {
        let step = if y == 0 || y + 1 == height { 1 } else { (width - 1).max(1) };
        (0..width).step_by(step).map(move |x| (x, y))
    })
}

#[derive(Clone, Copy, Default)]
struct Count {
    dark: u64,
    light: u64,
}

impl Count {
    fn in_area(light: &Bitmap, visible: Option<&Bitmap>) -> Result<Self, Error> {
        let [dark, light] = clear_and_set(light, visible)?;
        Ok(Self { dark, light })
    }

    /// Counts the visible pixels of the border. If there are very few, as where the corners of a
    /// turned sheet touch the edge, it counts none.
    fn in_border(
        light: &Bitmap,
        visible: Option<&Bitmap>,
        border: impl IntoIterator<Item = (usize, usize)>,
    ) -> Self {
        let mut count = Self::default();
        let mut hidden = 0;
        for (x, y) in border {
            if visible.is_some_and(|visible| !visible.get(x, y)) {
                hidden += 1;
            } else if light.get(x, y) {
                count.light += 1;
            } else {
                count.dark += 1;
            }
        }
        if MOST_HIDDEN_PER_VISIBLE * count.total() < hidden { Self::default() } else { count }
    }

    fn add(&mut self, other: Self) {
        self.dark += other.dark;
        self.light += other.light;
    }

    fn total(self) -> u64 {
        self.dark + self.light
    }

    fn minority(self) -> Option<Polarity> {
        match self.dark.cmp(&self.light) {
            Ordering::Less => Some(Polarity::Dark),
            Ordering::Equal => None,
            Ordering::Greater => Some(Polarity::Light),
        }
    }
}

/// The rule for any background: it holds most of the border, and at least a quarter of the image.
fn is_background_by_counts(in_border: u64, border: u64, in_area: u64, area: u64) -> bool {
    2 * in_border > border && covers_enough_for_a_background(in_area, area)
}

pub fn covers_enough_for_a_background(pixels: u64, area: u64) -> bool {
    4 * pixels >= area
}

pub fn is_background(pixels: &Bitmap, within: Option<&Bitmap>) -> Result<bool, Error> {
    let in_border = Count::in_border(pixels, None, border(pixels.size(), within)?);
    let area = Count::in_area(pixels, within)?;
    Ok(is_background_by_counts(in_border.light, in_border.total(), area.light, area.total()))
}

/// Chooses the tone that is rarer both on the border and in the whole image. If the two disagree,
/// the border decides only if its commoner tone passes for a background.
pub fn choose(
    light: &Bitmap,
    visible: Option<&Bitmap>,
    within: Option<&Bitmap>,
    split: Split,
    notes: &mut Vec<ThresholdNote>,
) -> Result<Polarity, Error> {
    let in_border = Count::in_border(light, visible, border(light.size(), within)?);
    Ok(by_counts(Count::in_area(light, visible)?, in_border, split, notes))
}

/// Chooses likewise for a volume, whose border is its six faces or the rim of its region. Each slice
/// comes with its visible pixels.
pub fn choose_for_volume(
    slices: &[(Bitmap, Option<Bitmap>)],
    within: Option<&Volume>,
    split: Split,
    notes: &mut Vec<ThresholdNote>,
) -> Result<Polarity, Error> {
    let mut area = Count::default();
    let mut border = Count::default();
    let rim = within.map(Volume::rim).transpose()?;
    for (z, (light, visible)) in slices.iter().enumerate() {
        let in_slice = Count::in_area(light, visible.as_ref())?;
        let is_a_face = z == 0 || z + 1 == slices.len();
        area.add(in_slice);
        border.add(match &rim {
            Some(rim) => Count::in_border(light, visible.as_ref(), rim.slices()[z].pixels()),
            None if is_a_face => in_slice,
            None => Count::in_border(light, visible.as_ref(), outermost(light.size())),
        });
    }
    Ok(by_counts(area, border, split, notes))
}

fn by_counts(area: Count, border: Count, split: Split, notes: &mut Vec<ThresholdNote>) -> Polarity {
    let by_border = border.minority();
    let by_area = area.minority();
    if split == Split::NonZero {
        if by_border == Some(Polarity::Dark) && by_area == by_border && area.dark > 0 {
            notes.push(ThresholdNote::MostlyNotZero);
        }
        return Polarity::Light;
    }
    match (by_border, by_area) {
        (Some(by_border), Some(by_area)) if by_border != by_area => {
            let in_border = border.dark.max(border.light);
            let in_area = area.dark.min(area.light);
            let border_decides =
                is_background_by_counts(in_border, border.total(), in_area, area.total());
            if border_decides {
                notes.push(ThresholdNote::PolarityByEdge(by_border));
                by_border
            } else {
                notes.push(ThresholdNote::PolarityByArea(by_area));
                by_area
            }
        }
        _ => by_border.or(by_area).unwrap_or(Polarity::Dark),
    }
}
