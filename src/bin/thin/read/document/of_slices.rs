//! A folder of slices as one document.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::Document;
use crate::decoded::{Keep, Numbering};
use crate::files::shown_name;
use crate::read::pages::{PARALLEL_AREAS, Pages};
use crate::read::sidecars::Sidecars;
use crate::read::{Kind, Reading, Settings, folder};

impl Document {
    pub(super) fn open_folder(path: &Path, settings: Settings) -> Result<Self> {
        let mut images = folder::images_in(path).context("the folder holds no slices")?;
        let doubt = folder::sort(&mut images);
        let count = images.len();
        // A slice that cannot be opened gives its error when it is read.
        let first = Self::open(&images[0], settings).ok();
        let numbering = first.as_ref().map_or(Numbering::Plain, Self::numbering);
        let volume = first.and_then(|first| first.volume_in_its_set());
        let decode = move |index: usize| {
            let read = || {
                let mut slice = Self::open(&images[index], Settings { threads: 1, ..settings })?;
                ensure!(
                    volume.zip(slice.volume_in_its_set()).is_none_or(|(first, own)| first == own),
                    "its OME description gives it another channel, time or series than {}; \
                     give each volume a folder of its own",
                    shown_name(&images[0])
                );
                slice.read(0)
            };
            read().with_context(|| shown_name(&images[index]).into_owned())
        };
        Ok(Self {
            // The slices may be of any kind. Their volume is written as a TIFF by default.
            kind: Kind::Tiff,
            // Opening a file takes long enough for threads to pay, however small it is.
            pages: Pages {
                numbering,
                doubt,
                ..Pages::independent(count, PARALLEL_AREAS.start, decode)
            },
            next_page: 0,
            source: None,
            settings,
            reading: Reading {
                max_pixels: settings.max_pixels,
                keep: Keep::default(),
                threads: 1,
                no_data: None,
            },
            sidecars: Sidecars::default(),
        })
    }

    /// The series and the volume that the first page belongs to, if the file is one of an OME set.
    fn volume_in_its_set(&self) -> Option<(usize, [usize; 3])> {
        let part = self.pages.stack.as_ref()?.part()?;
        Some((part.series, part.first_volume))
    }
}
