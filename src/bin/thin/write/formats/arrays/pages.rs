//! Collects the pages of one input for an array, whose one header must be true of them all.

use anyhow::{Result, bail};

use super::{Array, sample_of};
use crate::decoded::{Metadata, Number, PixelSize};
use crate::thinned::{AnyPage, Slice};

#[derive(Default)]
pub struct ArrayPages {
    slices: Vec<Slice<'static>>,
    /// The form of the first page.
    form: Option<Form>,
    /// The metadata of the first page whose resolution gives a size. Some programs give one to the
    /// first page alone.
    with_a_resolution: Option<Metadata>,
    /// Whether a later page has another resolution, so that the header can have none.
    resolutions_differ: bool,
}

/// What a header says of a page.
#[derive(Clone, Copy)]
struct Form {
    size: (usize, usize),
    depth: usize,
    sample: (Number, usize),
    voxel: (Option<PixelSize>, Option<f64>),
}

impl ArrayPages {
    /// Adds a page that is not the last.
    pub fn add(&mut self, page: &AnyPage<'_>) -> Result<()> {
        let slices = self.slices_of(page)?;
        self.slices.extend(slices.into_iter().map(Slice::into_owned));
        Ok(())
    }

    pub fn finish_with<'a>(mut self, last: &'a AnyPage<'_>) -> Result<Array<'a>> {
        let own = self.slices_of(last)?;
        let mut slices = self.slices;
        slices.extend(own);
        Ok(Array::new(slices, last, self.with_a_resolution.filter(|_| !self.resolutions_differ)))
    }

    /// Refuses a page that is unlike the first.
    fn slices_of<'a>(&mut self, page: &'a AnyPage<'_>) -> Result<Vec<Slice<'a>>> {
        let origin = page.origin();
        let slices = page.slices()?;
        let form = Form {
            size: origin.size,
            depth: slices.len(),
            sample: sample_of(origin),
            voxel: (origin.metadata.calibration, origin.metadata.slice_spacing),
        };
        let first = *self.form.get_or_insert(form);
        let differences = [
            ("size", form.size != first.size),
            ("depth", form.depth != first.depth),
            ("their type of number", form.sample != first.sample),
            ("their pixel size", form.voxel != first.voxel),
        ];
        if let Some((what, _)) = differences.into_iter().find(|&(_, differs)| differs) {
            bail!(
                "its pages differ in {what}, which only TIFF can hold; write that, or choose one with --page N"
            );
        }
        if let Some(own) = origin.metadata.space_by_resolution() {
            let first = self.with_a_resolution.get_or_insert_with(|| origin.metadata.clone());
            self.resolutions_differ |=
                first.space_by_resolution().is_some_and(|first| first.steps != own.steps);
        }
        Ok(slices)
    }
}
