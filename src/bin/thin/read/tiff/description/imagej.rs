//! ImageJ's description: lines of `key=value`.

use crate::picture::{
    Metadata, PixelSize, Resolution, Stack, Unit, metres_in, number_in, value_in,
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

fn lines(description: &[u8]) -> impl Iterator<Item = &[u8]> {
    description.split(|byte| b"\r\n".contains(byte))
}

/// The value of a key, if it is a whole number.
pub fn count(description: &[u8], key: &str) -> Option<u64> {
    str::from_utf8(lines(description).find_map(|line| value_in(line, key))?).ok()?.parse().ok()
}

pub fn parse(description: &[u8], pages: usize) -> Stack {
    let kept = |keys: &[&str]| {
        let first_with = |key: &&str| lines(description).find(|line| value_in(line, key).is_some());
        keys.iter().filter_map(first_with).map(<[u8]>::to_vec).collect()
    };
    let lengths =
        ["channels", "slices", "frames"].map(|axis| count(description, axis).unwrap_or(1));
    let axes_fit = lengths.into_iter().fold(1, u64::saturating_mul) == pages as u64;
    Stack::ImageJ { units: kept(&UNITS), axes: if axes_fit { kept(&AXES) } else { Vec::new() } }
}

/// Finds the pixel's size as ImageJ does. The resolution's tags count pixels in the description's
/// unit, even where they name another. The one exception is `unit=um` with tags in centimetres.
pub fn calibrate(metadata: &mut Metadata, units: &[Vec<u8>], densities: Option<Densities>) {
    const CENTIMETRES: Option<u32> = Some(Unit::Centimetre as u32);
    let unit = |key| units.iter().find_map(|line| value_in(line, key));
    let metres = |unit| metres_in(&decode_text(unit));
    let Some(across) = unit("unit") else { return };
    let spacing = number_in::<f64>(units, "spacing").zip(metres(unit("zunit").unwrap_or(across)));
    metadata.slice_spacing =
        spacing.map(|(spacing, unit)| spacing.abs() * unit).filter(|metres| metres.is_normal());
    let Some(Densities { per_unit: [x, y], unit_tag }) = densities else { return };
    if unit_tag == CENTIMETRES && across == b"um" {
        metadata.calibration = PixelSize::new(0.01 / x, 0.01 / y);
        return;
    }
    // The output repeats the description, so it must repeat the resolution's numbers too.
    if unit_tag > CENTIMETRES || (metadata.resolution.is_none() && x == 1.0 && y == 1.0) {
        metadata.resolution = Some(Resolution { x, y, unit: Unit::Unknown });
    }
    if let (Some(across), Some(down)) = (metres(across), metres(unit("yunit").unwrap_or(across))) {
        metadata.calibration = PixelSize::new(across / x, down / y);
        let tagged = Resolution::from_tiff([1.0; 2], unit_tag).and_then(Resolution::per_metre);
        let differs = |[per_metre, _]: [f64; 2]| (per_metre * across - 1.0).abs() > 1e-6;
        // Many writers put inches into the tag when they know nothing.
        metadata.has_two_units = unit_tag >= CENTIMETRES && tagged.is_some_and(differs);
    }
}
