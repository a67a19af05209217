//! The formats that hold an array: NIfTI, NRRD, MetaImage and NumPy.

pub mod metaimage;
pub mod nifti;
pub mod npy;
pub mod nrrd;
mod pages;

use std::io::{self, BufWriter, Write};

use anyhow::Result;

use super::{DEFLATE_LEVEL, Definition, Encoding, Georeferencing, Medium};
use crate::binarize::Origin;
use crate::decoded::{Interval, Layers, Meaning, Metadata, Number};
use crate::messages::Notes;
use crate::space::Space;
use crate::thinned::{AnyPage, Slice};
use crate::units::warn_of_a_default_resolution;
pub use pages::ArrayPages;

const fn format(
    name: &'static str,
    extensions: &'static [&'static str],
    write: fn(&mut dyn Write, &Array<'_>, &mut Notes) -> Result<()>,
) -> Definition {
    Definition {
        name,
        extensions,
        medium: Medium::BinaryPixels,
        needs_shape: false,
        keeps_labels: true,
        georeferencing: Georeferencing::Lost,
        caveats: |_, _| {},
        encoding: Encoding::Array(write),
    }
}

/// All the skeletons of one input, as one array of little-endian samples.
pub struct Array<'a> {
    /// The length of each axis, with x first.
    lengths: Vec<usize>,
    /// Where the input had the last of those axes.
    layers: Layers,
    number: Number,
    /// The bytes in a sample.
    bytes: usize,
    space: Option<Space>,
    /// The metadata whose resolution gave the space, if nothing else did.
    by_resolution: Option<Metadata>,
    /// The spacing of the fourth axis.
    interval: Option<Interval>,
    slices: Vec<Slice<'a>>,
}

impl<'a> Array<'a> {
    /// `slices` are those of all pages, of which `last` is the last. The resolution that they share
    /// is in `with_a_resolution`.
    fn new(
        slices: Vec<Slice<'a>>,
        last: &AnyPage<'_>,
        with_a_resolution: Option<Metadata>,
    ) -> Self {
        let origin = last.origin();
        let count = slices.len();
        let input = origin.metadata.array.as_deref();
        let whole = input.filter(|axes| axes.lengths.iter().product::<usize>() == count);
        let mut space = origin.metadata.space();
        let by_resolution = with_a_resolution.filter(|_| space.is_none());
        space = space.or_else(|| by_resolution.as_ref()?.space_by_resolution());
        let mut lengths = vec![origin.size.0, origin.size.1];
        match (whole, input, last) {
            (Some(axes), ..) => lengths.extend(&axes.lengths),
            (_, _, AnyPage::Volume(page)) => {
                let depth = page.slice_pages.len();
                lengths.push(depth);
                lengths.extend((count > depth).then_some(count / depth));
            }
            // One slice of an array keeps its place in space.
            (_, Some(axes), AnyPage::Flat(page)) => {
                lengths.push(1);
                space = space.map(|space| space.starting_at(page.index % axes.lengths[0]));
            }
            _ => lengths.extend((count > 1).then_some(count)),
        }
        let (number, bytes) = sample_of(origin);
        let layers = whole.map_or(Layers::Slowest, |axes| axes.layers);
        let interval = origin.metadata.interval.filter(|_| lengths.len() == 4);
        Self { interval, lengths, layers, number, bytes, space, by_resolution, slices }
    }

    /// The space, for a format that has one coordinate for each axis.
    fn space_of_its_axes(&self, notes: &mut Notes) -> Option<Space> {
        let space = self.space.as_ref()?;
        self.warn_of_a_doubtful_space(notes);
        if self.lengths.len() > 2 || space.is_level() {
            return Some(space.clone());
        }
        notes.warn("its plane is tilted in space, so the output keeps only the size of its pixels; .nii keeps its place");
        Some(space.without_its_place())
    }

    fn warn_of_a_doubtful_space(&self, notes: &mut Notes) {
        if let Some(space) = &self.space {
            space.warn_of_a_second_place(notes);
        }
        if let Some(metadata) = &self.by_resolution {
            warn_of_a_default_resolution(metadata, notes);
        }
    }

    /// This is for formats that cannot leave out one spacing.
    fn warn_of_a_guessed_spacing(&self, notes: &mut Notes) {
        if self.slices.len() > 1 && self.space.as_ref().is_some_and(|space| !space.has_depth) {
            notes.warn("the spacing between slices is not known, so the output has a guess; give --pixel-size, or write .nrrd");
        }
    }

    fn fill(&self, slice: &Slice<'_>, y: usize, row: &mut Vec<u8>) {
        slice.fill(y, self.bytes, |label| self.number.encode(8 * self.bytes, label), row);
    }

    fn write_samples(&self, out: &mut dyn Write) -> io::Result<()> {
        // A compressor is slow if it gets only one short row at a time.
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let mut row = Vec::new();
        for slice in &self.slices {
            for y in 0..self.lengths[1] {
                self.fill(slice, y, &mut row);
                out.write_all(&row)?;
            }
        }
        out.flush()
    }

    /// Writes the layers of each voxel next to one another.
    fn write_interleaved(&self, out: &mut dyn Write) -> io::Result<()> {
        let [width, height, layers] = [0, 1, self.lengths.len() - 1].map(|axis| self.lengths[axis]);
        let depth = self.slices.len() / layers;
        let mut all_layers = vec![0; width * layers * self.bytes];
        let mut row = Vec::new();
        for (z, y) in (0..depth).flat_map(|z| (0..height).map(move |y| (z, y))) {
            for layer in 0..layers {
                self.fill(&self.slices[layer * depth + z], y, &mut row);
                let places = all_layers.chunks_exact_mut(self.bytes).skip(layer).step_by(layers);
                for (place, sample) in places.zip(row.chunks_exact(self.bytes)) {
                    place.copy_from_slice(sample);
                }
            }
            out.write_all(&all_layers)?;
        }
        Ok(())
    }

    /// Looks up the name or the code that a format has for the type of the samples.
    fn type_in<T: Copy>(&self, types: &[(T, Number, usize)]) -> T {
        let found =
            types.iter().find(|&&(_, number, bytes)| (number, bytes) == (self.number, self.bytes));
        found.expect("every format has every type of label").0
    }
}

/// The kind of number that a page's skeleton is stored as, and its bytes.
fn sample_of(origin: &Origin) -> (Number, usize) {
    match origin.labelling.as_deref() {
        Some(labelling) if labelling.meaning == Meaning::Colours => (Number::Unsigned, 4),
        Some(labelling) => (labelling.number, labelling.depth / 8),
        None => (Number::Unsigned, 1),
    }
}

/// Joins numbers or words with a separator.
fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(separator)
}
