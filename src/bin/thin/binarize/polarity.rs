//! Which tone is the object.

use std::cmp::Ordering;

use thinning::{Bitmap, Error};

use crate::messages::Notes;
use crate::picture::Split;
use crate::support::packed::clear_and_set;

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
pub fn frame((width, height): (usize, usize)) -> impl Iterator<Item = (usize, usize)> {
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

    /// Hidden pixels have no vote. Nor have the few where a turned sheet's corners touch the edge.
    fn in_frame(light: &Bitmap, visible: Option<&Bitmap>) -> Self {
        let (mut count, mut hidden) = (Self::default(), 0);
        for (x, y) in frame((light.width(), light.height())) {
            if visible.is_some_and(|visible| !visible.get(x, y)) {
                hidden += 1;
            } else if light.get(x, y) {
                count.light += 1;
            } else {
                count.dark += 1;
            }
        }
        if 16 * count.total() < hidden { Self::default() } else { count }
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

/// The rule for any background: it holds most of the frame, and at least a quarter of the image.
fn makes_a_ground(in_frame: u64, frame: u64, in_area: u64, area: u64) -> bool {
    2 * in_frame > frame && covers_enough_for_a_ground(in_area, area)
}

pub fn covers_enough_for_a_ground(pixels: u64, area: u64) -> bool {
    4 * pixels >= area
}

pub fn is_ground(pixels: &Bitmap) -> bool {
    let (in_frame, area) =
        (Count::in_frame(pixels, None), pixels.width() as u64 * pixels.height() as u64);
    makes_a_ground(in_frame.light, in_frame.total(), pixels.count(), area)
}

pub fn choose(
    light: &Bitmap,
    visible: Option<&Bitmap>,
    split: Split,
    notes: &mut Notes,
) -> Result<Polarity, Error> {
    let (area, frame) = (Count::in_area(light, visible)?, Count::in_frame(light, visible));
    let (by_frame, by_area) = (frame.minority(), area.minority());
    if split == Split::NonZero {
        if by_frame == Some(Polarity::Dark) && by_area == by_frame && area.dark > 0 {
            notes.note("non-zero pixels are the object, though they fill most of the image; --foreground dark takes the zeros");
        }
        return Ok(Polarity::Light);
    }
    Ok(match (by_frame, by_area) {
        (Some(by_frame), Some(by_area)) if by_frame != by_area => {
            let (in_frame, in_area) = (frame.dark.max(frame.light), area.dark.min(area.light));
            let frame_decides = makes_a_ground(in_frame, frame.total(), in_area, area.total());
            let (chosen, though) =
                if frame_decides { (by_frame, "area") } else { (by_area, "edge") };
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
