//! What a decoder hands over: the number of pages, and a function that decodes them.

use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;

use crate::decoded::{Axes, DecodedPage, Numbering, Stack};

/// The pages in a file, and the function that decodes them.
pub struct Pages {
    /// The number of pages, which is at least 1.
    pub count: usize,
    /// The area of an animation's canvas, in pixels, or 0 for other files. Each frame costs this
    /// much work, however few bytes it has in the file.
    pub canvas: usize,
    pub decode: Decode,
    /// What a TIFF's description says of the pages.
    pub stack: Option<Arc<Stack>>,
    /// The axes of the array whose slices the pages are.
    pub array: Option<Arc<Axes>>,
    pub numbering: Numbering,
    /// Why the pages may not make the volumes that they are taken for.
    pub doubt: Option<String>,
}

/// A function that decodes the page with a given index.
pub enum Decode {
    /// The pages must be asked for in ascending order.
    Sequential(Box<dyn FnMut(usize) -> Result<DecodedPage>>),
    /// The pages may be asked for in any order, and from any thread. `first_area` is the number of
    /// pixels in the first page.
    RandomAccess { decode: Box<dyn Fn(usize) -> Result<DecodedPage> + Sync>, first_area: usize },
}

/// The areas, in pixels, of pages that are read on several threads. Tuned: a smaller page is done
/// before it could be handed to another thread, and several larger ones would take too much memory.
pub const PARALLEL_AREAS: Range<usize> = 1 << 16..1 << 26;

impl Pages {
    pub fn new(count: usize, decode: impl FnMut(usize) -> Result<DecodedPage> + 'static) -> Self {
        Self::on_a_canvas(count, 0, decode)
    }

    pub fn on_a_canvas(
        count: usize,
        canvas: usize,
        decode: impl FnMut(usize) -> Result<DecodedPage> + 'static,
    ) -> Self {
        Self { canvas, ..Self::plain(count, Decode::Sequential(Box::new(decode))) }
    }

    pub fn independent(
        count: usize,
        first_area: usize,
        decode: impl Fn(usize) -> Result<DecodedPage> + Sync + 'static,
    ) -> Self {
        Self::plain(count, Decode::RandomAccess { decode: Box::new(decode), first_area })
    }

    fn plain(count: usize, decode: Decode) -> Self {
        Self {
            count,
            canvas: 0,
            decode,
            stack: None,
            array: None,
            numbering: Numbering::Plain,
            doubt: None,
        }
    }

    /// The indices of the pages of each volume, from the front to the back.
    pub fn volumes(&self) -> Result<Vec<Vec<usize>>> {
        let depth = match (&self.array, &self.stack) {
            (Some(array), _) => array.lengths.first().copied().unwrap_or(1),
            (_, Some(stack)) => return stack.volumes(self.count),
            _ => self.count,
        };
        Ok((0..self.count).step_by(depth).map(|first| (first..first + depth).collect()).collect())
    }
}

pub fn one_page(mut decode: impl FnMut() -> Result<DecodedPage> + 'static) -> Result<Pages> {
    Ok(Pages::new(1, move |_| decode()))
}
