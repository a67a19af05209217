//! What ImageJ, OME and tifffile say of a stack, in the description of its first page.

mod imagej;
mod ome;
mod tifffile;

use std::sync::Arc;

use memchr::memmem;
use serde_json::Value;

use super::metadata::Densities;
use crate::picture::{Numbering, Picture, Stack};
pub use tifffile::{Folding, Shape};

/// The number of slices in a stack whose further slices lie behind the first, with no directories
/// of their own. ImageJ writes that above 4 GB, and says so only in the description. A slice has
/// `samples` samples.
pub fn slices_in_one_directory(description: &[u8], samples: u64) -> Option<u64> {
    if description.starts_with(b"ImageJ=") {
        return imagej::number(description, "images");
    }
    let json = serde_json::from_slice::<Value>(description)
        .ok()
        .filter(|json| json["truncated"] == true)?;
    let mut lengths = json["shape"].as_array()?.iter();
    lengths
        .try_fold(1_u64, |product, length| product.checked_mul(length.as_u64()?))?
        .checked_div(samples)
}

pub fn numbering(description: &[u8]) -> Numbering {
    if description.starts_with(b"ImageJ=") {
        imagej::numbering(description)
    } else {
        Numbering::Plain
    }
}

/// Parses the description of the first page.
pub fn parse(description: &[u8], pages: usize, file_name: &str) -> Option<Arc<Stack>> {
    let stack = if description.starts_with(b"ImageJ=") {
        Some(imagej::parse(description, pages))
    } else if let Some(shape) = Shape::parse(description) {
        shape.stack(pages)
    } else {
        ome::parse(description, pages, file_name)
    };
    stack.map(Arc::new)
}

/// Why the pages may not make the volumes that they are taken for.
pub fn doubt(description: &[u8], stack: Option<&Stack>, pages: usize) -> Option<String> {
    let has_many = |axis| imagej::number::<u64>(description, axis) > Some(1);
    let cause = match stack {
        _ if pages == 1 => return None,
        Some(Stack::Ome(images)) if images[0].axes.is_some() => {
            let part = images
                .iter()
                .filter_map(|image| image.part)
                .find(|part| part.slices < part.slices_in_all)?;
            return Some(format!(
                "it holds only {} of the {} slices in its OME description",
                part.slices, part.slices_in_all
            ));
        }
        Some(Stack::Ome(_)) => "its OME description does not fit its pages",
        Some(Stack::ImageJ { axes, .. })
            if axes.is_empty() && ["channels", "frames"].into_iter().any(has_many) =>
        {
            "its ImageJ description does not fit its pages"
        }
        Some(Stack::Array { .. }) => return Shape::parse(description)?.doubt(pages),
        None if memmem::find(description, b"BinaryOnly").is_some() => {
            "its OME description is in another file"
        }
        _ => return None,
    };
    Some(format!(
        "{cause}, so all were taken for slices, though they may be of several channels or times"
    ))
}

/// Adds the stack to the metadata of one of the `pages`, with the pixel size that it gives.
pub fn add_to(
    picture: &mut Picture,
    page: usize,
    pages: usize,
    stack: &Arc<Stack>,
    densities: Option<Densities>,
) {
    let metadata = &mut picture.metadata;
    metadata.stack = Some(stack.clone());
    match &**stack {
        Stack::ImageJ { units, axes } => imagej::calibrate(metadata, units, axes, pages, densities),
        Stack::Ome(images) => {
            let image = images.get(images.partition_point(|image| image.pages.end <= page));
            metadata.calibration = image.and_then(|image| image.pixel_size);
            metadata.slice_spacing = image.and_then(|image| image.slice_spacing);
            metadata.voxel_shape = image.and_then(|image| image.voxel_shape);
            metadata.interval =
                image.filter(|_| images.len() == 1).and_then(|image| image.interval);
            if page == 0 && image.is_some_and(|image| image.axes.is_none()) {
                picture.notes.note("its OME description lists other planes than the file holds, so the axes are left out");
            }
        }
        Stack::Array { .. } => {}
    }
}
