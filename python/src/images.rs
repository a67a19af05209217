//! The arrays that Python hands over, and the library's input for each image in them.

use bytemuck::Pod;
use numpy::PyArray1;
use numpy::prelude::*;
use pyo3::prelude::*;
use thinning::{Bitmap, Error, Image, Input, Labels, Sample, Thresholding};
use thinning::{Volume, VolumeInput, VolumeLabels};

/// The bytes of an array, which any thread may hold.
pub type Bytes = Py<PyArray1<u8>>;

/// One image or volume, or a batch of them. `thin/_images.py` describes the fields.
#[derive(FromPyObject)]
pub struct Images {
    samples: Bytes,
    kind: String,
    batch: Vec<usize>,
    shape: Vec<usize>,
    channels: usize,
    has_data: Option<Bytes>,
    within: Option<Bytes>,
}

/// The same, while its bytes are borrowed from Python.
#[derive(Clone, Copy)]
pub struct Borrowed<'a> {
    images: &'a Images,
    samples: &'a [u8],
    has_data: Option<&'a [u8]>,
    within: Option<&'a [u8]>,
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

    pub fn is_a_batch(&self) -> bool {
        !self.batch.is_empty()
    }

    pub fn count(&self) -> usize {
        self.batch.iter().product()
    }

    /// Names an item by its index into the array.
    pub fn name_of(&self, mut item: usize) -> String {
        let mut index = self.batch.clone();
        for (at, side) in index.iter_mut().zip(&self.batch).rev() {
            *at = item % side;
            item /= side;
        }
        format!("item {index:?}")
    }

    /// The pixels of one item.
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
        work: impl FnOnce(Borrowed<'_>) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let borrow = |bytes: &Bytes| bytes.bind(py).try_readonly();
        let samples = borrow(&self.samples)?;
        let has_data = self.has_data.as_ref().map(borrow).transpose()?;
        let within = self.within.as_ref().map(borrow).transpose()?;
        let borrowed = Borrowed {
            images: self,
            samples: samples.as_slice()?,
            has_data: has_data.as_ref().map(|bytes| bytes.as_slice()).transpose()?,
            within: within.as_ref().map(|bytes| bytes.as_slice()).transpose()?,
        };
        py.detach(|| work(borrowed))
    }
}

impl Borrowed<'_> {
    pub fn item(self, index: usize) -> Self {
        let own = |bytes| part(bytes, index, self.images.count());
        let is_shared = |region: &[u8]| region.len() == self.images.pixels();
        Self {
            images: self.images,
            samples: own(self.samples),
            has_data: self.has_data.map(own),
            within: self.within.map(|region| if is_shared(region) { region } else { own(region) }),
        }
    }

    /// The input of an item, or of an image that is no batch.
    pub fn input(&self, thresholding: &Thresholding) -> Result<AnyInput, Error> {
        Ok(if self.images.is_a_volume() {
            AnyInput::Volume(self.volume(thresholding)?)
        } else {
            AnyInput::Flat(self.flat(thresholding)?)
        })
    }

    fn flat(&self, thresholding: &Thresholding) -> Result<Input, Error> {
        let [width, height, _] = self.images.size();
        let bitmap = |bytes| Bitmap::from_bytes(width, height, bytes);
        let mut input: Input = match &*self.images.kind {
            "mask" => bitmap(self.samples)?.into(),
            "labels" => {
                Labels::try_from_values(width, height, numbers::<i64>(self.samples)?)?.into()
            }
            _ => return Ok(thresholding.run(self.slice(0)?)?.into()),
        };
        input.within = self.within.map(bitmap).transpose()?;
        Ok(input)
    }

    fn volume(&self, thresholding: &Thresholding) -> Result<VolumeInput, Error> {
        let size @ [.., depth] = self.images.size();
        let volume = |bytes| Volume::from_bytes(size, bytes);
        let mut input: VolumeInput = match &*self.images.kind {
            "mask" => volume(self.samples)?.into(),
            "labels" => VolumeLabels::try_from_values(size, numbers::<i64>(self.samples)?)?.into(),
            _ => return Ok(thresholding.run_on_volume(depth, |z| self.slice(z))?.into()),
        };
        input.within = self.within.map(volume).transpose()?;
        Ok(input)
    }

    /// The greys or the colours of one slice.
    fn slice(&self, z: usize) -> Result<Image, Error> {
        let [width, height, depth] = self.images.size();
        let read = match &*self.images.kind {
            "u1" => image::<u8>,
            "u2" => image::<u16>,
            "u4" => image::<u32>,
            "u8" => image::<u64>,
            "i1" => image::<i8>,
            "i2" => image::<i16>,
            "i4" => image::<i32>,
            "i8" => image::<i64>,
            "f4" => image::<f32>,
            _ => image::<f64>,
        };
        let mut image = read(width, height, self.images.channels, part(self.samples, z, depth))?;
        let bitmap = |bytes| Bitmap::from_bytes(width, height, part(bytes, z, depth));
        if let Some(has_data) = self.has_data {
            image = image.masked(bitmap(has_data)?)?;
        }
        if let Some(within) = self.within {
            image = image.within(bitmap(within)?)?;
        }
        Ok(image)
    }
}

/// One of `count` equal parts.
fn part(bytes: &[u8], index: usize, count: usize) -> &[u8] {
    let length = bytes.len() / count;
    &bytes[index * length..][..length]
}

fn image<S: Sample + Pod>(
    width: usize,
    height: usize,
    channels: usize,
    bytes: &[u8],
) -> Result<Image, Error> {
    let samples = numbers::<S>(bytes)?;
    match channels {
        3 => Image::from_rgb(width, height, samples),
        4 => Image::from_rgba(width, height, samples),
        _ => Image::from_grey(width, height, samples),
    }
}

fn numbers<T: Pod>(bytes: &[u8]) -> Result<&[T], Error> {
    // The bytes of an empty array may be misaligned.
    if bytes.is_empty() {
        return Ok(&[]);
    }
    bytemuck::try_cast_slice(bytes).map_err(|_| Error::WrongSize)
}
