//! The slices of one volume, which can be read more than once.

use anyhow::{Result, ensure};
use thinning::for_decoders::Channels;
use thinning::{Bitmap, Error, Volume};

use crate::binarize::{Region, orientation};
use crate::decoded::{Content, DecodedPage, Meaning, Metadata, Raster};
use crate::messages::{Activity, Notes, Stage, with_advice};
use crate::read::Document;

pub struct Slices<'a> {
    document: &'a mut Document,
    /// The page of each slice.
    pages: &'a [usize],
    pub(super) region: Option<Region<'a>>,
    threads: usize,
    activity: &'a Activity,
    /// What the first slice says, once it has been read.
    first: Option<Facts>,
    /// The orientation tag of each slice that has been read.
    orientations: Vec<u32>,
}

struct Facts {
    /// The upright width and height.
    size: (usize, usize),
    orientation: u32,
    metadata: Metadata,
    notes: Notes,
}

impl<'a> Slices<'a> {
    pub fn new(
        document: &'a mut Document,
        pages: &'a [usize],
        threads: usize,
        activity: &'a Activity,
    ) -> Self {
        Self {
            document,
            pages,
            region: None,
            threads,
            activity,
            first: None,
            orientations: vec![1; pages.len()],
        }
    }

    pub fn depth(&self) -> usize {
        self.pages.len()
    }

    /// Reads the `chosen` slices, and calls `work` with the content and the orientation tag of each.
    /// Then `deliver` gets the results in order, each with its slice's number.
    pub fn for_each<T: Send>(
        &mut self,
        chosen: &[usize],
        work: impl Fn(Content, u32) -> Result<T> + Sync,
        mut deliver: impl FnMut(usize, T) -> Result<()>,
    ) -> Result<()> {
        let depth = self.depth();
        let region = self.region;
        let decode = |index: usize, DecodedPage { mut content, mut metadata, mut notes }| {
            let tag = metadata.orientation;
            orientation::update_metadata(&mut metadata, &mut notes);
            let size = orientation::upright_size(content.size(), tag);
            if let Some(region) = region {
                let within = region.slice(chosen[index], &[size.0, size.1, depth])?;
                let mut raster = content.into_raster();
                raster.channels.within = Some(orientation::as_stored(within, tag)?);
                content = Content::Raster(raster);
            }
            Ok((Facts { size, orientation: tag, metadata, notes }, work(content, tag)?))
        };
        let pages = Vec::from_iter(chosen.iter().map(|&z| self.pages[z]));
        let most = self.document.max_pixels();
        let mut numbers = chosen.iter();
        self.document.for_each(&pages, self.threads, decode, |(facts, result)| {
            let z = numbers.next().copied().unwrap_or_default();
            self.activity.set(Stage::Reading { slice: z + 1, of: depth });
            let (own_width, own_height) = facts.size;
            let own_orientation = facts.orientation;
            self.orientations[z] = own_orientation;
            let first = self.first.get_or_insert(facts);
            let (width, height) = first.size;
            if !orientation::agree(own_orientation, first.orientation) {
                first.notes.warn("its slices have different orientation tags, and each was turned by its own, so they may not fit together");
            }
            ensure!(
                (own_width, own_height) == (width, height),
                "slice {} is {own_width}x{own_height}, but the first is {width}x{height}",
                z + 1
            );
            ensure!(
                (width * height) as u128 * depth as u128 <= most.into(),
                "the volume is {width}x{height}x{depth}, over the limit of {most} pixels; --max-pixels raises it"
            );
            deliver(z, result)
        })
    }

    /// The size of a slice and the first slice's metadata. Its notes stand for those of all.
    pub fn finish(self, notes: &mut Notes) -> ((usize, usize), Metadata) {
        let first = self.first.expect("a volume has a slice");
        notes.absorb(first.notes, None);
        (first.size, first.metadata)
    }
}

impl thinning::for_decoders::Slices for Slices<'_> {
    type Error = anyhow::Error;

    fn depth(&self) -> usize {
        self.depth()
    }

    fn for_each<T: Send>(
        &mut self,
        chosen: &[usize],
        work: impl Fn(Channels) -> Result<T, Error> + Sync,
        mut deliver: impl FnMut(usize, T) -> Result<(), Error>,
    ) -> Result<()> {
        let work = |content: Content, _| {
            let Raster { mut channels, meaning, .. } = content.into_raster();
            // In a volume, a palette only shows the values.
            if meaning != Meaning::Colours {
                channels.go_by_values()?;
            }
            Ok(work(channels)?)
        };
        self.for_each(chosen, work, |z, result| deliver(z, result).map_err(with_advice))
    }

    fn join(&self, masks: Vec<Bitmap>) -> Result<Volume, Error> {
        let tagged = masks.into_iter().zip(&self.orientations);
        let upright = tagged.map(|(mask, &tag)| orientation::upright(mask, tag));
        Ok(Volume::from_slices(upright.collect::<Result<_, _>>()?))
    }
}
