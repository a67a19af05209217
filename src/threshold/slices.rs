//! Where the slices of a grey volume come from.

use super::image::{Channels, Image};
use super::settings::Thresholding;
use crate::support::threads;
use crate::{Bitmap, Error, Volume};

/// How many slices each thread may be ahead of the one whose result is taken next.
const SLICES_AHEAD: usize = 2;

/// The slices of a volume, each of which can be read more than once.
pub trait Slices {
    /// Why a slice could not be read.
    type Error: From<Error>;

    /// The number of slices.
    fn depth(&self) -> usize;

    /// Reads the `chosen` slices, and calls `work` with each on any thread. Then `deliver` gets the
    /// results in order, each with its slice's number.
    fn for_each<T: Send>(
        &mut self,
        chosen: &[usize],
        work: impl Fn(Channels) -> Result<T, Error> + Sync,
        deliver: impl FnMut(usize, T) -> Result<(), Error>,
    ) -> Result<(), Self::Error>;

    /// Makes a volume from the object of each slice.
    fn join(&self, masks: Vec<Bitmap>) -> Result<Volume, Error>;
}

/// The slices that a function makes from their numbers.
pub struct SlicesOf<'a, F> {
    pub depth: usize,
    pub read: F,
    pub settings: &'a Thresholding,
}

impl<F, E> Slices for SlicesOf<'_, F>
where
    F: Fn(usize) -> Result<Image, E> + Sync,
    E: From<Error> + Send,
{
    type Error = E;

    fn depth(&self) -> usize {
        self.depth
    }

    fn for_each<T: Send>(
        &mut self,
        chosen: &[usize],
        work: impl Fn(Channels) -> Result<T, Error> + Sync,
        mut deliver: impl FnMut(usize, T) -> Result<(), Error>,
    ) -> Result<(), E> {
        let read_and_work = |&z: &usize| -> Result<T, E> { Ok(work((self.read)(z)?.0)?) };
        threads::in_order(
            chosen,
            self.settings.threads,
            SLICES_AHEAD,
            read_and_work,
            |&z, result| {
                self.settings.cancel.check()?;
                Ok(deliver(z, result?)?)
            },
        )
    }

    fn join(&self, masks: Vec<Bitmap>) -> Result<Volume, Error> {
        match masks.first().map(Bitmap::size) {
            Some(size) if masks.iter().all(|mask| mask.size() == size) => {
                Ok(Volume::from_slices(masks))
            }
            _ => Err(Error::WrongSize),
        }
    }
}
