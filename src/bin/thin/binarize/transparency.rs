//! Which pixels can be seen, and whether those are themselves the drawing.

use anyhow::Result;
use thinning::Bitmap;

use super::polarity::frame;
use super::threshold::otsu;
use super::{Foreground, Polarity, Threshold};
use crate::notes::Notes;
use crate::picture::{Level, Raster, Split};

/// The pixels over half as opaque as the most opaque one, so that a faint drawing counts too.
/// `None` if that is all of them.
pub fn visible(raster: &mut Raster) -> Result<Option<Bitmap>> {
    let Some(mut alpha) = raster.alpha.take() else { return Ok(None) };
    let levels = alpha.levels(None)?;
    let half = levels.last().map_or(0.0, |highest| highest.value.max(0.0) / 2.0);
    if levels.iter().all(|level| level.value > half) {
        return Ok(None);
    }
    Ok(Some(alpha.take_light(Split::Above(half))?))
}

/// If every visible pixel is object, whatever its tone, the polarity to write it in.
pub fn drawing(
    raster: &Raster,
    visible: &Bitmap,
    levels: &[Level],
    threshold: Threshold,
    foreground: Foreground,
    notes: &mut Notes,
) -> Option<Polarity> {
    if raster.no_data.is_some() {
        // A mask of ones whose zeros are declared as no data. A mask of zeros is just empty.
        let is_mask = matches!(levels, [only] if only.value != 0.0);
        return is_mask.then(|| foreground.stated().unwrap_or(Polarity::Light));
    }
    let is_on_nothing = has_transparent_ground(visible, levels);
    let is_drawing = match levels {
        [] | [_] => true,
        _ if !is_on_nothing => false,
        _ if is_a_sheet(raster, visible, levels) => {
            if foreground == Foreground::Auto {
                notes.note("took the opaque area for a sheet with a drawing on it, and thinned that drawing");
            }
            false
        }
        [low, .., high] => {
            let one_ink = high.value - low.value <= raster.full_scale / 8.0;
            one_ink || foreground == Foreground::Auto
        }
    };
    let ignores_a_flag = threshold != Threshold::Auto || foreground == Foreground::Light;
    if is_drawing && !levels.is_empty() && (ignores_a_flag || !is_on_nothing) {
        notes.note("took every opaque pixel as the object, whatever its tone");
    }
    is_drawing.then_some(Polarity::Dark)
}

/// By the rule for any background: most of the frame, and at least a quarter of the image.
fn has_transparent_ground(visible: &Bitmap, levels: &[Level]) -> bool {
    let margin: i64 = frame(visible).map(|(x, y)| if visible.get(x, y) { -1 } else { 1 }).sum();
    let opaque: u64 = levels.iter().map(|level| level.count).sum();
    margin > 0 && 4 * opaque <= 3 * visible.width() as u64 * visible.height() as u64
}

/// A page in a transparent margin, not a drawing in several inks: its rarer tone stands out from
/// the other, and almost never reaches the margin.
fn is_a_sheet(raster: &Raster, visible: &Bitmap, levels: &[Level]) -> bool {
    let threshold = otsu(levels);
    let (mut area, mut sum, mut rim) = ([0.0; 2], [0.0; 2], [0.0; 2]);
    let mut row = Vec::new();
    for y in 0..visible.height() {
        raster.tones.copy_row(y, &mut row);
        for x in visible.runs(y).flatten() {
            let class = usize::from(row[x] > threshold);
            area[class] += 1.0;
            sum[class] += row[x];
            rim[class] += f64::from(visible.neighbours(x, y) != u8::MAX);
        }
    }
    let (ink, paper) = if area[0] < area[1] { (0, 1) } else { (1, 0) };
    let contrast = sum[1] / area[1] - sum[0] / area[0];
    contrast > raster.full_scale / 8.0 && 8.0 * rim[ink] / area[ink] < rim[paper] / area[paper]
}
