//! Turns the pages of a file into an upright volume, as a mask or as labels.

mod labels;
mod slices;

use std::sync::Arc;

use anyhow::Result;
use thinning::for_decoders::{Split, Sum};
use thinning::{Volume, VolumeInput};

use super::{Origin, Region, Selection, Settings, orientation, selection};
use crate::decoded::Content;
use crate::messages::{Notes, only_for_flat_images};
pub use labels::read as read_labels;
pub use slices::Slices;

pub fn binarize<'a>(
    mut slices: Slices<'a>,
    region: Option<Region<'a>>,
    settings: &Settings,
    notes: &mut Notes,
) -> Result<(VolumeInput, Origin)> {
    let thresholding = &settings.thresholding;
    if thresholding.ensure_suits_volumes().is_err() {
        return Err(only_for_flat_images(&format!("threshold {}", thresholding.threshold)));
    }
    slices.region = region;
    let mut polarity = settings.stated_or_light();
    let mut threshold = None;
    let mut labelling = None;
    let mut input: VolumeInput = if settings.labels {
        let (labels, found) = labels::read(&mut slices, settings.object.as_ref())?;
        labelling = Some(Arc::new(found));
        labels.into()
    } else if let Some(selection) = &settings.object {
        select(&mut slices, selection, notes)?.into()
    } else {
        let mask = thresholding.run_on_slices(&mut slices)?;
        notes.add_from_threshold(&mask.notes);
        polarity = mask.polarity;
        threshold = settings.shown_threshold(Some(mask.threshold));
        mask.shape.into()
    };
    let depth = slices.depth();
    let (size @ (width, height), metadata) = slices.finish(notes);
    if let Some(region) = region {
        input.within = Some(region.volume([width, height, depth])?);
        region.warn_of_doubts(&[width, height, depth], &metadata, notes);
    }
    Ok((input, Origin { size, polarity, threshold, labelling, metadata }))
}

/// Reads the voxels that are not 0, and reports nothing.
pub fn not_zero(slices: &mut Slices<'_>) -> Result<Volume> {
    let mut masks = Vec::new();
    let mask_of = |content: Content, tag| {
        let mut channels = content.into_raster().channels;
        let visible = channels.take_visible()?;
        channels.go_by_values()?;
        let mut mask = channels.tones.take_light(Split::NonZero)?;
        if let Some(visible) = visible {
            mask = mask.intersection(&visible)?;
        }
        Ok(orientation::upright(mask, tag)?)
    };
    slices.for_each(&Vec::from_iter(0..slices.depth()), mask_of, |_, mask| {
        masks.push(mask);
        Ok(())
    })?;
    Ok(Volume::from_slices(masks))
}

fn select(slices: &mut Slices<'_>, selection: &Selection, notes: &mut Notes) -> Result<Volume> {
    let mut selected = Vec::new();
    let mut histogram = Sum::default();
    let mut meaning = None;
    let select = |content: Content, tag| {
        let mut raster = content.into_raster();
        let visible = raster.channels.take_visible()?;
        let pixels = selection.pixels_if_any(&raster, visible.as_ref())?;
        let levels = if pixels.is_blank() {
            raster.channels.values().levels(visible.as_ref())?
        } else {
            Vec::new()
        };
        Ok((orientation::upright(pixels, tag)?, levels, raster.meaning))
    };
    slices.for_each(&Vec::from_iter(0..slices.depth()), select, |_, (pixels, levels, own)| {
        selected.push(pixels);
        histogram.add(&levels)?;
        meaning = Some(own);
        Ok(())
    })?;
    let volume = Volume::from_slices(selected);
    if let Some(meaning) = meaning.filter(|_| volume.is_blank()) {
        selection::warn_of_no_match(&histogram.into_levels()?, &meaning, notes);
    }
    Ok(volume)
}
