//! The size of a pixel, and the names of units of length.

/// The width and height of a pixel, in metres.
#[derive(Clone, Copy, PartialEq)]
pub struct PixelSize {
    pub across: f64,
    pub down: f64,
}

impl PixelSize {
    pub fn new(across: f64, down: f64) -> Option<Self> {
        [across, down]
            .iter()
            .all(|side| side.is_normal() && *side > 0.0)
            .then_some(Self { across, down })
    }
}

/// Whether the sides of a voxel are those of a cube, but for rounding.
pub fn are_alike([across, down, deep]: [f64; 3]) -> bool {
    [down, deep].iter().all(|side| (side / across - 1.0).abs() < 1e-3)
}

/// Returns sides that have no unit, if they are usable and say more than that a voxel is a cube.
pub fn voxel_shape(sides: [f64; 3]) -> Option<[f64; 3]> {
    let are_usable = sides.iter().all(|side| (1e-30..1e30).contains(side));
    (are_usable && !are_alike(sides)).then_some(sides)
}

/// The short name of the unit that is this many metres long.
pub fn name_of_unit(metres: f64) -> Option<&'static str> {
    let names = ["nm", "um", "mm", "cm", "m", "km", "in", "ft"];
    names.into_iter().find(|name| metres_in(name) == Some(metres))
}

/// The length of a unit in metres. It knows the spellings of ImageJ, OME and everyday use.
pub fn metres_in(unit: &str) -> Option<f64> {
    let unit = unescaped(unit.trim()).to_lowercase();
    let unit = unit.replace("metre", "meter").replace(['µ', 'μ'], "u");
    Some(match unit.strip_suffix('s').unwrap_or(&unit) {
        "pm" | "picometer" => 1e-12,
        "å" | "angstrom" | "ångström" => 1e-10,
        "nm" | "nanometer" => 1e-9,
        "um" | "micron" | "micrometer" => 1e-6,
        "mm" | "millimeter" => 1e-3,
        "cm" | "centimeter" => 1e-2,
        "dm" => 1e-1,
        "m" | "meter" => 1.0,
        "km" | "kilometer" => 1e3,
        // "inche" is what is left of "inches" without its "s".
        "in" | "inch" | "inche" => 0.0254,
        "ft" | "foot" | "feet" => 0.3048,
        _ => return None,
    })
}

/// Undoes Java's `\uXXXX`, in which ImageJ writes every character beyond ASCII.
fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\u");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (digits, rest) = part.split_at_checked(4).unwrap_or_default();
        let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        plain.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        plain.push_str(rest);
    }
    plain
}
