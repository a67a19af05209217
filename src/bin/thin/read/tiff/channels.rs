//! Makes a page of each channel, where tifffile has folded the channels into its pages.

use std::sync::Arc;

use anyhow::{Result, ensure};

use super::description::Folding;
use super::page::Page;
use super::rows;
use super::stored::StoredPages;
use crate::decoded::{Colour, DecodedPage, Layout, Metadata, Number, unpack};
use crate::read::{LazyAssembler, Pages, Reading};
use crate::support::packed::pick;

pub fn unfold(stored: StoredPages, folding: Folding, first: Page) -> Result<Pages> {
    let Folding { channels, rows, stack } = folding;
    let Page { layout, metadata, reading, .. } = first;
    let is_unpacked = layout.depth == 1 && layout.channels == 1;
    ensure!(
        is_unpacked || matches!(layout.depth, 8 | 16 | 32 | 64),
        "channels of {} bits within a page are not read; save it with Y and X last",
        layout.depth
    );
    let (width, height) = rows.map_or((layout.width, layout.height), |rows| (layout.height, rows));
    reading.check_size(width, height)?;
    let pages_in_a_slice = rows.unwrap_or(1);
    let count = stored.count / pages_in_a_slice * channels;
    reading.check_layers(channels, ((width * height) as u64).saturating_mul(count as u64))?;
    let mut channel = Layout {
        number: layout.number,
        ..Layout::new(width, height, layout.depth.max(8), Colour::Grey)
    };
    if channel.number == Number::Float {
        channel = channel.with_no_data(f64::NAN);
    }
    let stack = Some(Arc::new(stack));
    let metadata = Metadata { stack: stack.clone(), ..metadata };
    let unfolder =
        Unfolder { stored, layout, channel, channels, pages_in_a_slice, metadata, reading };
    Ok(Pages {
        stack,
        ..Pages::independent(count, width * height, move |index| unfolder.read(index))
    })
}

struct Unfolder {
    stored: StoredPages,
    /// The layout of every stored page.
    layout: Layout,
    /// The layout of one channel of a slice.
    channel: Layout,
    channels: usize,
    pages_in_a_slice: usize,
    metadata: Metadata,
    reading: Reading,
}

impl Unfolder {
    fn read(&self, index: usize) -> Result<DecodedPage> {
        let first_page = index / self.channels * self.pages_in_a_slice;
        let size = self.channel.depth / 8;
        let row_bytes = self.channel.row_bytes();
        let (stride, step) =
            if self.layout.planes() > 1 { (row_bytes, 1) } else { (size, self.channels) };
        let mut all_channels = Vec::new();
        let mut row = Vec::new();
        let mut assembler = LazyAssembler::new(self.channel.clone(), self.reading);
        let mut take = |stored_row: &[u8]| {
            self.append(stored_row, &mut all_channels);
            if all_channels.len() < row_bytes * self.channels {
                return Ok(());
            }
            row.resize(row_bytes, 0);
            pick(&all_channels[index % self.channels * stride..], step, size, &mut row);
            all_channels.clear();
            assembler.push_row(&row)
        };
        for number in first_page..first_page + self.pages_in_a_slice {
            let page = self.stored.page(number, &self.stored.tags(number)?)?;
            ensure!(
                page.layout.is_stored_like(&self.layout),
                "its pages differ, but its description makes them one array"
            );
            rows::for_each(&page, &self.stored.tiff, &mut take)?;
        }
        assembler.finish(self.metadata.clone())
    }

    /// Appends the samples of a stored row. Single bits become bytes.
    fn append(&self, stored_row: &[u8], samples: &mut Vec<u8>) {
        if self.layout.depth > 1 {
            return samples.extend(stored_row);
        }
        let start = samples.len();
        samples.resize(start + self.layout.width * self.layout.channels, 0);
        unpack(stored_row, &self.layout, &mut samples[start..]);
    }
}
