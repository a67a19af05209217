//! What a decoder hands over: the number of pages, and a function that decodes them.

use std::ops::Range;

use anyhow::Result;

use crate::picture::Picture;

/// The pages in a file, and the function that decodes them.
pub struct Pages {
    /// The number of pages, which is at least 1.
    pub count: usize,
    /// The area of an animation's canvas, in pixels, or 0 for other files. Each frame costs this
    /// much work, however few bytes it has in the file.
    pub canvas: usize,
    pub decode: Decode,
}

/// A function that decodes the page with a given index.
pub enum Decode {
    /// The pages must be asked for in ascending order.
    Sequential(Box<dyn FnMut(usize) -> Result<Picture>>),
    /// The pages may be asked for in any order, and from any thread. `first_area` is the number of
    /// pixels in the first page.
    RandomAccess { decode: Box<dyn Fn(usize) -> Result<Picture> + Sync>, first_area: usize },
}

/// The areas, in pixels, of pages that are read on several threads. Tuned: a smaller page is done
/// before it could be handed to another thread, and several larger ones would take too much memory.
pub const PARALLEL_AREAS: Range<usize> = 1 << 16..1 << 26;

impl Pages {
    pub fn new(count: usize, decode: impl FnMut(usize) -> Result<Picture> + 'static) -> Self {
        Self::on_a_canvas(count, 0, decode)
    }

    pub fn on_a_canvas(
        count: usize,
        canvas: usize,
        decode: impl FnMut(usize) -> Result<Picture> + 'static,
    ) -> Self {
        Self { count, canvas, decode: Decode::Sequential(Box::new(decode)) }
    }

    pub fn independent(
        count: usize,
        first_area: usize,
        decode: impl Fn(usize) -> Result<Picture> + Sync + 'static,
    ) -> Self {
        Self {
            count,
            canvas: 0,
            decode: Decode::RandomAccess { decode: Box::new(decode), first_area },
        }
    }
}

pub fn one_page(mut decode: impl FnMut() -> Result<Picture> + 'static) -> Result<Pages> {
    Ok(Pages::new(1, move |_| decode()))
}
