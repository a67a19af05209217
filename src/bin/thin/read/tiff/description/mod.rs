//! What ImageJ, OME and tifffile say of a stack, in the description of its first page.

mod imagej;
mod ome;
mod tifffile;

use std::sync::Arc;

use memchr::memmem;

use super::metadata::Densities;
use crate::decoded::{DecodedPage, Numbering, Stack};
pub use tifffile::Folding;
use tifffile::Shape;

pub struct Description {
    text: Vec<u8>,
    /// What the text says, if tifffile wrote it.
    pub shape: Option<Shape>,
}

impl Description {
    pub fn new(text: Vec<u8>) -> Self {
        Self { shape: Shape::parse(&text), text }
    }

    fn is_from_imagej(&self) -> bool {
        self.text.starts_with(b"ImageJ=")
    }

    /// The number of slices in a stack whose further slices lie behind the first, with no
    /// directories of their own. ImageJ writes that above 4 GB, and says so only in the description.
    /// A slice has `samples` samples.
    pub fn slices_in_one_directory(&self, samples: u64) -> Option<u64> {
        if self.is_from_imagej() {
            return imagej::number(&self.text, "images");
        }
        self.shape.as_ref()?.samples_in_one_directory()?.checked_div(samples)
    }

    pub fn numbering(&self) -> Numbering {
        if self.is_from_imagej() { imagej::numbering(&self.text) } else { Numbering::Plain }
    }

    pub fn stack(&self, pages: usize, file_name: &str) -> Option<Arc<Stack>> {
        let stack = if self.is_from_imagej() {
            Some(imagej::parse(&self.text, pages))
        } else if let Some(shape) = &self.shape {
            shape.stack(pages)
        } else {
            ome::parse(&self.text, pages, file_name)
        };
        stack.map(Arc::new)
    }

    /// Why the pages may not make the volumes that they are taken for.
    pub fn doubt(&self, stack: Option<&Stack>, pages: usize) -> Option<String> {
        let has_many = |axis| imagej::number::<u64>(&self.text, axis) > Some(1);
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
            Some(Stack::Array { .. }) => return self.shape.as_ref()?.doubt(pages),
            None if memmem::find(&self.text, b"BinaryOnly").is_some() => {
                "its OME description is in another file"
            }
            _ => return None,
        };
        Some(format!(
            "{cause}, so all were taken for slices, though they may be of several channels or times"
        ))
    }
}

/// Adds the stack to the metadata of one of the `pages`, with the pixel size that it gives.
pub fn add_to(
    decoded: &mut DecodedPage,
    page: usize,
    pages: usize,
    stack: &Arc<Stack>,
    densities: Option<Densities>,
) {
    let metadata = &mut decoded.metadata;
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
                decoded.notes.note("its OME description lists other planes than the file holds, so the axes are left out");
            }
        }
        Stack::Array { .. } => {}
    }
}
