//! ImageJ's description: lines of `key=value`.

use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::decoded::{
    Interval, Metadata, Numbering, PixelSize, Resolution, Stack, Unit, metres_in, number_in,
    value_among, value_in, voxel_shape,
};
use crate::read::decode_text;
use crate::read::tiff::metadata::Densities;

/// The keys about units. Only these and [`AXES`] are kept: the other keys are about the tones,
/// which a skeleton does not have.
const UNITS: [&str; 11] = [
    "unit",
    "yunit",
    "zunit",
    "tunit",
    "spacing",
    "finterval",
    "fps",
    "xorigin",
    "yorigin",
    "zorigin",
    "inverty",
];
/// The keys about the axes of a stack.
const AXES: [&str; 7] = ["images", "channels", "slices", "frames", "hyperstack", "mode", "loop"];

/// How far apart slices may be, in pixel widths, for a spacing that the file does not state. Tuned:
/// a narrower range doubts real z-stacks, and a wider one puts the pages of a scan an inch apart.
const LIKELY_SPACINGS: RangeInclusive<f64> = 0.1..=50.0;

fn lines(description: &[u8]) -> impl Iterator<Item = &[u8]> {
    description.split(|byte| b"\r\n".contains(byte))
}

/// The value of a key, if it is a number of this type.
pub fn number<T: FromStr>(description: &[u8], key: &str) -> Option<T> {
    str::from_utf8(lines(description).find_map(|line| value_in(line, key))?).ok()?.parse().ok()
}

/// ImageJ has no signed integers. It adds 32768 to them, and gives them a calibration that is a
/// straight line with a slope of 1. That of a CT image may lie lower still.
pub fn numbering(description: &[u8]) -> Numbering {
    const STRAIGHT_LINE: f64 = 0.0;
    const NO_FUNCTION: f64 = 20.0;
    const SIGNED_OFFSETS: RangeInclusive<f64> = -65535.0..=-32768.0;
    match ["cf", "c0", "c1"].map(|key| number::<f64>(description, key)) {
        [None | Some(NO_FUNCTION), ..] | [Some(STRAIGHT_LINE), Some(0.0), Some(1.0)] => {
            Numbering::Plain
        }
        [Some(STRAIGHT_LINE), Some(offset), Some(1.0)]
            if SIGNED_OFFSETS.contains(&offset) && offset.fract() == 0.0 =>
        {
            Numbering::Shifted(offset)
        }
        _ => Numbering::Calibrated,
    }
}

pub fn parse(description: &[u8], pages: usize) -> Stack {
    let kept = |keys: &[&str]| {
        let first_with = |key: &&str| lines(description).find(|line| value_in(line, key).is_some());
        keys.iter().filter_map(first_with).map(<[u8]>::to_vec).collect()
    };
    let lengths =
        ["channels", "slices", "frames"].map(|axis| number(description, axis).unwrap_or(1));
    let axes_fit = lengths.into_iter().fold(1, u64::saturating_mul) == pages as u64;
    Stack::ImageJ { units: kept(&UNITS), axes: if axes_fit { kept(&AXES) } else { Vec::new() } }
}

/// Adds the size of a voxel to the metadata of one of the `pages`.
pub fn calibrate(
    metadata: &mut Metadata,
    units: &[Vec<u8>],
    axes: &[Vec<u8>],
    pages: usize,
    densities: Option<Densities>,
) {
    let is_along_z = pages > 1 && (axes.is_empty() || number_in(axes, "slices") > Some(1));
    metadata.voxel_shape = shape_without_a_unit(units, densities).filter(|_| is_along_z);
    if is_along_z && number_in(axes, "channels") <= Some(1) {
        let unit = decode_text(value_among(units, "tunit").unwrap_or(b"sec"));
        metadata.interval =
            number_in(units, "finterval").and_then(|time| Interval::new(time, &unit));
    }
    let Some(unit) = value_among(units, "unit") else { return };
    size_pixels(metadata, units, unit, densities);
    let Some(deep) = metres(value_among(units, "zunit").unwrap_or(unit)) else { return };
    let spacing = match number_in::<f64>(units, "spacing") {
        Some(spacing) => Some(spacing.abs()),
        None if is_along_z => {
            metadata.calibration.and_then(|pixel| unwritten_spacing(pixel.across / deep))
        }
        None => None,
    };
    metadata.slice_spacing =
        spacing.map(|spacing| spacing * deep).filter(|metres| metres.is_normal());
}

/// The sides of a voxel, if they all have one unit that is no length, such as `pixel`.
fn shape_without_a_unit(units: &[Vec<u8>], densities: Option<Densities>) -> Option<[f64; 3]> {
    let unit = value_among(units, "unit");
    let is_shared = |key| value_among(units, key).is_none_or(|other| Some(other) == unit);
    if unit.and_then(metres).is_some() || !is_shared("yunit") || !is_shared("zunit") {
        return None;
    }
    // Dots per inch say nothing of a spacing that has no unit.
    let is_in_the_unit =
        |found: &Densities| unit.is_some() || Unit::from_tag(found.unit_tag) == Unit::Unknown;
    let [across, down] =
        densities.filter(is_in_the_unit).map_or([1.0; 2], |found| found.per_unit.map(f64::recip));
    let stated = number_in::<f64>(units, "spacing");
    voxel_shape([across, down, stated.or_else(|| unit.and(unwritten_spacing(across)))?.abs()])
}

/// ImageJ leaves out a spacing of 1. But that is also the spacing of a stack in which nobody has set
/// one, such as a scan at 72 dots per inch. So it counts only if it suits the pixel's `width`.
fn unwritten_spacing(width: f64) -> Option<f64> {
    LIKELY_SPACINGS.contains(&width.recip()).then_some(1.0)
}

fn metres(unit: &[u8]) -> Option<f64> {
    metres_in(&decode_text(unit))
}

/// Finds the pixel's size as ImageJ does. The resolution's tags count pixels in the description's
/// unit, even where they name another. The one exception is `unit=um` with tags in centimetres.
fn size_pixels(
    metadata: &mut Metadata,
    units: &[Vec<u8>],
    across: &[u8],
    densities: Option<Densities>,
) {
    const CENTIMETRES: Option<u32> = Some(Unit::Centimetre as u32);
    let Some(Densities { per_unit: [x, y], unit_tag }) = densities else { return };
    if unit_tag == CENTIMETRES && across == b"um" {
        metadata.calibration = PixelSize::new(0.01 / x, 0.01 / y);
        return;
    }
    // The output repeats the description, so it must repeat the resolution's numbers too.
    if unit_tag > CENTIMETRES || (metadata.resolution.is_none() && x == 1.0 && y == 1.0) {
        metadata.resolution = Some(Resolution { x, y, unit: Unit::Unknown });
    }
    if let (Some(across), Some(down)) =
        (metres(across), metres(value_among(units, "yunit").unwrap_or(across)))
    {
        metadata.calibration = PixelSize::new(across / x, down / y);
        let tagged = Resolution::from_tiff([1.0; 2], unit_tag).and_then(Resolution::per_metre);
        let differs = |[per_metre, _]: [f64; 2]| (per_metre * across - 1.0).abs() > 1e-6;
        // Many writers put inches into the tag when they know nothing.
        metadata.has_two_units = unit_tag >= CENTIMETRES && tagged.is_some_and(differs);
    }
}
