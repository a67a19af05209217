//! What an NRRD's axes stand for, and where they run.

use anyhow::{Result, ensure};

use crate::decoded::{Interval, metres_in, starts_with_channels};
use crate::read::arrays::MOST_AXES;
use crate::read::arrays::fields::{Fields, unusable};
use crate::space::{Frame, Space, Vector};

/// For each axis, whether it runs through space, and not through layers, colours or time.
pub fn spatial_axes(fields: &Fields, lengths: &[usize]) -> Result<Vec<bool>> {
    let mut spatial = vec![true; lengths.len()];
    if lengths.len() == 4 && starts_with_channels(lengths) {
        spatial[0] = false;
    }
    let kinds = fields.text("kinds")?.unwrap_or_default().to_lowercase();
    ensure!(!kinds.contains("color"), "an NRRD in colour is not read; save one channel");
    for (is_spatial, kind) in spatial.iter_mut().zip(kinds.split_whitespace()) {
        *is_spatial = matches!(kind, "domain" | "space" | "none" | "???");
    }
    for (is_spatial, direction) in spatial.iter_mut().zip(vectors(fields, "space directions")?) {
        *is_spatial = direction.is_some();
    }
    Ok(spatial)
}

/// Parses a list such as `(1,0,0) none (0,1.5,0)`. Parts beyond the third are dropped.
fn vectors(fields: &Fields, name: &str) -> Result<Vec<Option<Vector>>> {
    let text = fields.text(name)?.unwrap_or_default();
    let vector = |item: &str| {
        if item == "(" {
            return Some(None);
        }
        let mut vector = [0.0; 3];
        for (part, number) in vector.iter_mut().zip(item.strip_prefix('(')?.split(',')) {
            *part = number.trim().parse().ok()?;
        }
        Some(Some(vector))
    };
    let closed = text.to_lowercase().replace("none", "()");
    let items = closed.split_terminator(')').map(str::trim);
    items.map(vector).collect::<Option<_>>().ok_or_else(|| unusable(name, text))
}

/// The places along one axis, as a file with no directions in space gives them.
struct Ruler {
    /// The distance between samples, or NaN if it is not known.
    step: f64,
    /// The centre of the first sample.
    start: f64,
}

impl Ruler {
    fn of_each_axis(fields: &Fields, lengths: &[usize]) -> Result<Vec<Self>> {
        let unknown = || vec![f64::NAN; lengths.len()];
        let steps = fields.numbers("spacings", lengths.len())?.unwrap_or_else(unknown);
        // These only place the samples, so a fault in them is no reason to refuse the file.
        let bounds =
            |name| fields.numbers(name, lengths.len()).ok().flatten().unwrap_or_else(unknown);
        let (lows, highs) = (bounds("axis mins"), bounds("axis maxs"));
        let centres = fields.text("centers")?.or(fields.text("centerings")?).unwrap_or_default();
        let ruler = |axis: usize| {
            // The bounds lie half a step outside the samples, unless those are nodes.
            let are_nodes = centres
                .split_whitespace()
                .nth(axis)
                .is_some_and(|kind| kind.eq_ignore_ascii_case("node"));
            let margin = if are_nodes { 0.0 } else { 0.5 };
            let by_bounds =
                (highs[axis] - lows[axis]) / (lengths[axis] as f64 - 1.0 + 2.0 * margin);
            let step = if steps[axis].is_nan() { by_bounds } else { steps[axis] };
            let start = lows[axis] + margin * step;
            Self { step, start: if start.is_finite() { start } else { 0.0 } }
        };
        Ok((0..lengths.len().min(MOST_AXES)).map(ruler).collect())
    }
}

pub fn space(fields: &Fields, lengths: &[usize], spatial: &[bool]) -> Result<Option<Space>> {
    let directions = Vec::from_iter(vectors(fields, "space directions")?.into_iter().flatten());
    let origin = vectors(fields, "space origin")?.pop().flatten().unwrap_or_default();
    let name = fields.text("space")?.unwrap_or_default().to_lowercase();
    let frame = match name.trim_end_matches("-time") {
        "lps" | "lpst" | "left-posterior-superior" => Frame::Lps,
        "ras" | "rast" | "right-anterior-superior" => Frame::Ras,
        "las" | "last" | "left-anterior-superior" => Frame::Las,
        _ => Frame::Unnamed,
    };
    let rulers = Ruler::of_each_axis(fields, lengths)?.into_iter().zip(spatial);
    let rulers =
        Vec::from_iter(rulers.filter(|(_, is_spatial)| **is_spatial).map(|(ruler, _)| ruler));
    let (space, units) = match (&directions[..], &rulers[..]) {
        (&[x, y, z, ..], _) => (Space::new([x, y, z], origin, frame), "space units"),
        (&[x, y], _) => (Space::of_a_plane([x, y], origin, frame), "space units"),
        (_, [x, y, rest @ ..]) => {
            let deep = rest.first().map(|z| z.step).filter(|step| step.is_normal());
            let start = |axis: usize| rulers.get(axis).map_or(0.0, |ruler| ruler.start);
            let space = Space::unplaced([x.step, y.step], deep);
            (space.map(|space| Space { origin: [0, 1, 2].map(start), ..space }), "units")
        }
        _ => return Ok(None),
    };
    // A unit for each axis of the array may be one of time, and "ms" is not metres.
    let is_in_space = |axis: usize| units != "units" || spatial.get(axis) != Some(&false);
    let names =
        unit_names(fields, units)?.into_iter().enumerate().filter(|&(axis, _)| is_in_space(axis));
    let metres = Vec::from_iter(names.take(3).filter_map(|(_, name)| metres_in(name)));
    let are_alike = metres.iter().all(|&other| other == metres[0]);
    ensure!(are_alike, unusable(units, fields.text(units)?.unwrap_or_default()));
    Ok(space.map(|space| Space { unit: metres.first().copied(), ..space }))
}

/// The spacing of the one axis that is not x, y or z.
pub fn interval(fields: &Fields, lengths: &[usize], spatial: &[bool]) -> Result<Option<Interval>> {
    if lengths.len() != 4 {
        return Ok(None);
    }
    let axis = if spatial[0] { 3 } else { 0 };
    // In a space of four dimensions, as ITK writes it, the last direction runs along the fourth.
    let directions = fields.text("space directions")?.unwrap_or_default();
    let last = directions.rsplit('(').next().filter(|_| spatial[axis]).unwrap_or_default();
    let (length, unit) = match last.trim_end_matches(')').split(',').nth(3) {
        Some(part) => (part.trim().parse().unwrap_or(f64::NAN), unit_names(fields, "space units")?),
        None => (Ruler::of_each_axis(fields, lengths)?[axis].step, unit_names(fields, "units")?),
    };
    Ok(Interval::new(length, unit.get(axis).copied().unwrap_or_default()))
}

/// Splits a list such as `"mm" "mm" ""`. Some writers leave out the quotes.
fn unit_names<'a>(fields: &'a Fields, name: &str) -> Result<Vec<&'a str>> {
    let text = fields.text(name)?.unwrap_or_default();
    Ok(if text.contains('"') {
        text.split('"').skip(1).step_by(2).collect()
    } else {
        text.split_whitespace().collect()
    })
}
