//! Says how a skeleton differs from its golden image.

use anyhow::Result;
use thinning::Bitmap;

/// If the golden has the other polarity, it is turned over so that the rest can be compared.
pub fn describe(
    skeleton: &Bitmap,
    golden: &mut Bitmap,
    relabelled: Option<&Bitmap>,
) -> Result<String> {
    let size = |bitmap: &Bitmap| format!("{}x{}", bitmap.width(), bitmap.height());
    if size(skeleton) != size(golden) {
        return Ok(format!("the size is {}, but the golden's is {}", size(skeleton), size(golden)));
    }
    let mut faults = Vec::new();
    let area = skeleton.width() as u64 * skeleton.height() as u64;
    if 4 * skeleton.combined(golden, |a, b| a ^ b)?.count() > 3 * area {
        faults.push("the polarity differs (dark and light are swapped)".to_string());
        golden.invert();
    }
    let changed = skeleton.combined(golden, |a, b| a ^ b)?;
    if let Some(place) = place_of(&changed) {
        let missing = changed.combined(golden, |a, b| a & b)?.count();
        let extra = changed.count() - missing;
        let pixels = if missing == 1 { "pixel" } else { "pixels" };
        faults.push(format!("{missing} {pixels} missing and {extra} extra, {place}"));
    }
    if let Some((changed, place)) = relabelled.zip(relabelled.and_then(place_of)) {
        faults.push(format!("{} with another label, {place}", changed.count()));
    }
    Ok(faults.join("; "))
}

fn place_of(changed: &Bitmap) -> Option<String> {
    let mut pixels = changed.pixels();
    let (mut left, top) = pixels.next()?;
    let (mut right, mut bottom) = (left, top);
    for (x, y) in pixels {
        (left, right, bottom) = (left.min(x), right.max(x), y);
    }
    Some(match (left, top) == (right, bottom) {
        true => format!("at ({left}, {top})"),
        false => format!("between ({left}, {top}) and ({right}, {bottom})"),
    })
}
