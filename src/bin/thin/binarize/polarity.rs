//! Which tone is the object.

use std::cmp::Ordering;

use thinning::{Bitmap, Error};

use crate::notes::Notes;
use crate::packed::clear_and_set;
use crate::picture::Split;

/// What the user asked for.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Foreground {
    Auto,
    Dark,
    Light,
}

/// The object's tone.
#[derive(Clone, Copy, PartialEq)]
pub enum Polarity {
    Dark,
    Light,
}

impl Foreground {
    pub fn stated(self) -> Option<Polarity> {
        match self {
            Self::Auto => None,
            Self::Dark => Some(Polarity::Dark),
            Self::Light => Some(Polarity::Light),
        }
    }
}

impl Polarity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Dark => "dark",
            Self::Light => "light",
        }
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Dark => Self::Light,
            Self::Light => Self::Dark,
        }
    }
}

/// The pixels of the outermost rows and columns, each once.
pub fn frame(bitmap: &Bitmap) -> impl Iterator<Item = (usize, usize)> + use<> {
    let (width, height) = (bitmap.width(), bitmap.height());
    (0..height).flat_map(move |y| {
        let step = if y == 0 || y + 1 == height { 1 } else { (width - 1).max(1) };
        (0..width).step_by(step).map(move |x| (x, y))
    })
}

/// The tone that holds most of the frame is the background, unless it covers under a quarter of
/// the image. Hidden pixels have no vote.
pub fn choose(
    light: &Bitmap,
    visible: Option<&Bitmap>,
    split: Split,
    notes: &mut Notes,
) -> Result<Polarity, Error> {
    let in_area = clear_and_set(light, visible)?;
    let mut in_frame = [0_u64; 2];
    for (x, y) in frame(light).filter(|&(x, y)| visible.is_none_or(|visible| visible.get(x, y))) {
        in_frame[usize::from(light.get(x, y))] += 1;
    }
    let minority = |[dark, light]: [u64; 2]| match dark.cmp(&light) {
        Ordering::Less => Some(Polarity::Dark),
        Ordering::Equal => None,
        Ordering::Greater => Some(Polarity::Light),
    };
    let (by_frame, by_area) = (minority(in_frame), minority(in_area));

    if split == Split::NonZero {
        if by_frame == Some(Polarity::Dark) && by_area == by_frame && in_area[0] > 0 {
            notes.note("non-zero pixels are the object, though they fill most of the image; --foreground dark takes the zeros");
        }
        return Ok(Polarity::Light);
    }
    Ok(match (by_frame, by_area) {
        (Some(by_frame), Some(by_area)) if by_frame != by_area => {
            let in_a_frame = 4 * in_area[0].min(in_area[1]) < in_area[0] + in_area[1];
            let (chosen, though) = if in_a_frame { (by_area, "edge") } else { (by_frame, "area") };
            notes.note(format!(
                "took {} as the object, though it holds most of the image's {though}; \
                 --foreground {} takes the other",
                chosen.name(),
                chosen.opposite().name()
            ));
            chosen
        }
        _ => by_frame.or(by_area).unwrap_or(Polarity::Dark),
    })
}
