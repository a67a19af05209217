//! Turns an array's samples into an image for each slice.

use std::io::{self, Read};

use anyhow::{Context, Result, ensure};

use super::data::Encoding;
use super::fortran::Gatherer;
use super::scaling::Scaling;
use super::{Header, Sample};
use crate::decoded::{Axes, Colour, DecodedPage, Layout, Metadata, Number, unpack};
use crate::read::{LazyAssembler, Pages, Reading, TRUNCATED, buffer};
use crate::support::packed::{pick, to_big_endian};

/// After the last sample, this many more bytes are decompressed at most, to reach the checksum.
const MOST_PADDING: u64 = 1 << 20;

/// What is needed to decode any slice of one array.
struct Decoder {
    /// The layout of a row as it is stored, but big-endian.
    stored: Layout,
    is_little_endian: bool,
    scaling: Option<Scaling>,
    /// The number of samples that are stored for each voxel.
    layers: usize,
    metadata: Metadata,
    reading: Reading,
}

pub fn open(header: Header, axes: Axes, reading: Reading) -> Result<Pages> {
    let layers = header.layer_count();
    let Header {
        mut lengths, is_in_fortran_order, mut sample, scaling, interval, mut data, ..
    } = header;
    if data.encoding == Encoding::Text {
        sample = Sample { number: Number::Float, bytes: 8, is_little_endian: false };
    }
    let count: usize = lengths[2..].iter().product();
    let area = lengths[0] * lengths[1];
    let slice_bytes = (area * layers * sample.bytes) as u64;
    let slices = count / layers;
    let all_bytes = slice_bytes * slices as u64;
    let grey = Layout::new(lengths[0], lengths[1], 8 * sample.bytes, Colour::Grey);
    let decoder = Decoder {
        stored: Layout { number: sample.number, ..grey },
        is_little_endian: sample.is_little_endian,
        scaling,
        layers: if is_in_fortran_order { 1 } else { layers },
        metadata: Metadata::of_array(axes, interval),
        reading,
    };
    data.find_samples(all_bytes)?;
    let array = decoder.metadata.array.clone();
    let pages = match data.in_place(all_bytes)? {
        Some(samples) if is_in_fortran_order => {
            // In this order, each layer is an array by itself.
            lengths.pop_if(|_| layers > 1);
            let layer_bytes = all_bytes / layers as u64;
            let gatherer_of = move |layer: usize| {
                let samples = samples.part(layer as u64 * layer_bytes, layer_bytes)?;
                anyhow::Ok((layer, Gatherer::new(samples, lengths.clone(), sample.bytes)))
            };
            let (mut layer, mut gatherer) = gatherer_of(0)?;
            Pages::new(count, move |page| {
                if page / slices != layer {
                    (layer, gatherer) = gatherer_of(page / slices)?;
                }
                decoder.decode(&mut &gatherer.slice(page % slices)?[..], 0)
            })
        }
        Some(samples) => Pages::independent(count, area, move |page| {
            let slice = samples.part((page % slices) as u64 * slice_bytes, slice_bytes)?;
            decoder.decode(&mut slice.buffered(), page / slices)
        }),
        None => {
            let mut stream = data.stream(all_bytes)?;
            let mut next = 0;
            Pages::new(count, move |page| {
                let slice = page % slices;
                if slice < next {
                    stream = data.stream(all_bytes)?;
                    next = 0;
                }
                let skip = (slice - next) as u64 * slice_bytes;
                ensure!(discard(&mut stream, skip)? == skip, TRUNCATED);
                let decoded = decoder.decode(&mut stream, page / slices)?;
                next = slice + 1;
                if next == slices {
                    let surplus = discard(&mut stream, MOST_PADDING)?;
                    let is_text = data.encoding == Encoding::Text;
                    ensure!(surplus == 0 || !is_text, "it holds more numbers than its header says");
                }
                Ok(decoded)
            })
        }
    };
    Ok(Pages { array, ..pages })
}

/// Reads up to `most` bytes, and returns how many there were.
fn discard(stream: &mut dyn Read, most: u64) -> Result<u64> {
    io::copy(&mut stream.take(most), &mut io::sink()).context(DAMAGED)
}

const DAMAGED: &str = "its samples are damaged";

impl Decoder {
    fn decode(&self, stream: &mut dyn Read, layer: usize) -> Result<DecodedPage> {
        let size = self.stored.depth / 8;
        let mut all_layers = buffer(self.stored.row_bytes() * self.layers)?;
        let mut one_layer = Vec::new();
        let mut scaled = Vec::new();
        let mut assembler = LazyAssembler::new(self.layout(), self.reading);
        for _ in 0..self.stored.height {
            stream.read_exact(&mut all_layers).context(DAMAGED)?;
            let mut row = &mut all_layers;
            if self.layers > 1 {
                one_layer.resize(self.stored.row_bytes(), 0);
                pick(&row[layer * size..], self.layers, size, &mut one_layer);
                row = &mut one_layer;
            }
            if self.is_little_endian {
                to_big_endian(row, size);
            }
            if let Some(scaling) = self.scaling {
                self.scale(row, scaling, &mut scaled);
                row = &mut scaled;
            }
            assembler.push_row(row)?;
        }
        assembler.finish(self.metadata.clone())
    }

    /// The layout of a row of values.
    fn layout(&self) -> Layout {
        let mut layout = self.stored.clone();
        if self.scaling.is_some() {
            layout = Layout { number: Number::Float, depth: 64, ..layout };
        }
        if layout.number == Number::Float { layout.with_no_data(f64::NAN) } else { layout }
    }

    /// Replaces `scaled` with the values of a stored row, as big-endian `f64`.
    fn scale(&self, row: &[u8], scaling: Scaling, scaled: &mut Vec<u8>) {
        let mut numbers = vec![0.0_f64; self.stored.width];
        unpack(row, &self.stored, &mut numbers);
        scaled.clear();
        scaled
            .extend(numbers.into_iter().flat_map(|number| scaling.value_of(number).to_be_bytes()));
    }
}
