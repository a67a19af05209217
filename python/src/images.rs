//! The arrays that Python hands over, and the library's input for each image in them.

use bytemuck::Pod;
use numpy::PyArray1;
use numpy::prelude::*;
use pyo3::prelude::*;
use thinning::{Bitmap, Error, Input, Labels, Volume, VolumeInput, VolumeLabels};

use crate::errors::raised;

/// The bytes of an array, which any thread may hold.
pub type Bytes = Py<PyArray1<u8>>;

/// One image or volume. `thin/_images.py` describes the fields.
#[derive(FromPyObject)]
pub struct Images {
    samples: Bytes,
    kind: String,
    shape: Vec<usize>,
}

/// The same, while its bytes are borrowed from Python.
pub struct Borrowed<'a> {
    images: &'a Images,
    samples: &'a [u8],
}

pub enum AnyInput {
    Flat(Input),
    Volume(VolumeInput),
}

impl Images {
    pub fn is_a_volume(&self) -> bool {
        self.shape.len() == 3
    }

    pub fn has_labels(&self) -> bool {
        self.kind == "labels"
    }

    pub fn pixels(&self) -> usize {
        self.shape.iter().product()
    }

    /// The width, the height and the depth. A flat image has a depth of 1.
    fn size(&self) -> [usize; 3] {
        let mut sides = self.shape.iter().rev().copied();
        [(); 3].map(|()| sides.next().unwrap_or(1))
    }

    /// Borrows the bytes, and runs `work` without Python's lock.
    pub fn with_bytes<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Borrowed<'_>) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let samples = self.samples.bind(py).try_readonly()?;
        let borrowed = Borrowed { images: self, samples: samples.as_slice()? };
        py.detach(|| work(borrowed)).map_err(raised)
    }
}

impl Borrowed<'_> {
    pub fn input(&self) -> Result<AnyInput, Error> {
        let size @ [width, height, _] = self.images.size();
        let samples = self.samples;
        Ok(match (self.images.is_a_volume(), self.images.has_labels()) {
            (false, false) => AnyInput::Flat(Bitmap::from_bytes(width, height, samples)?.into()),
            (false, true) => {
                AnyInput::Flat(Labels::from_values(width, height, numbers::<i64>(samples)?).into())
            }
            (true, false) => AnyInput::Volume(Volume::from_bytes(size, samples)?.into()),
            (true, true) => {
                AnyInput::Volume(VolumeLabels::from_values(size, numbers::<i64>(samples)?).into())
            }
        })
    }
}

fn numbers<T: Pod>(bytes: &[u8]) -> Result<&[T], Error> {
    // The bytes of an empty array may be misaligned.
    if bytes.is_empty() {
        return Ok(&[]);
    }
    bytemuck::try_cast_slice(bytes).map_err(|_| Error::WrongSize)
}
