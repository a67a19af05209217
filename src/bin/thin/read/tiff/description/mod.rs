//! What ImageJ, OME and tifffile say of a stack, in the description of its first page.

mod imagej;
mod ome;

use std::sync::Arc;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::metadata::Densities;
use crate::picture::{Picture, Stack};

/// The error for a stack whose further slices lie behind the first, with no directories of their
/// own. ImageJ and tifffile can write that, and say so only in the description.
const ONE_DIRECTORY: &str =
    "a stack with one directory for all its slices is not read; save a page for each";

/// Parses the description of the first page. `has_room_for_slices` tells whether more pixels lie
/// behind that page's. It is needed because a tool that takes one slice out of a stack keeps the
/// description, but not those pixels.
pub fn parse(
    description: &[u8],
    pages: usize,
    has_room_for_slices: bool,
) -> Result<Option<Arc<Stack>>> {
    let may_hide_slices = pages == 1 && has_room_for_slices;
    let stack = if description.starts_with(b"ImageJ=") {
        ensure!(!may_hide_slices || imagej::count(description, "images") <= Some(1), ONE_DIRECTORY);
        Some(imagej::parse(description, pages))
    } else if let Ok(json) = serde_json::from_slice::<Value>(description) {
        ensure!(!may_hide_slices || json["truncated"] != true, ONE_DIRECTORY);
        array(&json, pages as u64)
    } else {
        ome::parse(description, pages)
    };
    Ok(stack.map(Arc::new))
}

/// Reads tifffile's JSON. It keeps the leading axes, whose lengths multiply to the number of pages.
fn array(json: &Value, pages: u64) -> Option<Stack> {
    let shape: Vec<u64> =
        json["shape"].as_array()?.iter().map(Value::as_u64).collect::<Option<_>>()?;
    let product = |axes: usize| {
        shape[..axes].iter().try_fold(1_u64, |product, &length| product.checked_mul(length))
    };
    let axes =
        (1..shape.len().min(32).saturating_sub(1)).rfind(|&axes| product(axes) == Some(pages))?;
    let letters = json["axes"].as_str().and_then(|letters| letters.get(..axes));
    Some(Stack::Array {
        lengths: shape[..axes].to_vec(),
        letters: letters.map(|leading| format!("{leading}YX")),
    })
}

/// Adds the stack to the metadata of one page, with the pixel size that it gives that page.
pub fn add_to(
    picture: &mut Picture,
    page: usize,
    stack: &Arc<Stack>,
    densities: Option<Densities>,
) {
    let metadata = &mut picture.metadata;
    metadata.stack = Some(stack.clone());
    match &**stack {
        Stack::ImageJ { units, .. } => imagej::calibrate(metadata, units, densities),
        Stack::Ome(images) => {
            let image = images.get(images.partition_point(|image| image.pages.end <= page));
            metadata.calibration = image.and_then(|image| image.pixel_size);
            if page == 0 && image.is_some_and(|image| image.axes.is_none()) {
                picture.notes.note("its OME description lists other planes than the file holds, so the axes are left out");
            }
        }
        Stack::Array { .. } => {}
    }
}
