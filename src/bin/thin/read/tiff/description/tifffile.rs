//! tifffile's description: the shape of an array and the letters of its axes, in JSON.

use anyhow::{Result, bail};
use serde_json::Value;

use crate::decoded::{Layout, Stack, doubt_of_channels, starts_with_channels};

/// NumPy allows no more axes than this.
const MOST_AXES: usize = 64;

pub struct Shape {
    /// The length of each axis, with the slowest first.
    lengths: Vec<u64>,
    letters: Option<String>,
    /// Whether only the first page has a directory.
    is_truncated: bool,
}

/// How the channels of an array lie within its stored pages.
pub struct Folding {
    pub channels: usize,
    /// If this is set, each stored page is one row of this many, with a column for each channel.
    /// Otherwise the channels are the samples of a page.
    pub rows: Option<usize>,
    /// The axes of the pages once they are unfolded. The channels are the fastest.
    pub stack: Stack,
}

impl Shape {
    pub fn parse(description: &[u8]) -> Option<Self> {
        let json = serde_json::from_slice::<Value>(description).ok()?;
        let lengths = json["shape"].as_array().filter(|all| all.len() <= MOST_AXES)?;
        let lengths: Vec<u64> = lengths.iter().map(Value::as_u64).collect::<Option<_>>()?;
        let letters =
            json["axes"].as_str().filter(|all| all.is_ascii() && all.len() == lengths.len());
        let is_truncated = json["truncated"] == true;
        Some(Self { lengths, letters: letters.map(String::from), is_truncated })
    }

    /// The number of all samples, if they lie behind the first directory.
    pub fn samples_in_one_directory(&self) -> Option<u64> {
        product(&self.lengths).filter(|_| self.is_truncated)
    }

    /// Keeps the leading axes, whose lengths multiply to the number of pages.
    pub fn stack(&self, pages: usize) -> Option<Stack> {
        let leading = (1..self.lengths.len().saturating_sub(1))
            .rfind(|&axes| self.count_pages(axes, pages))?;
        Some(Stack::Array {
            lengths: self.lengths[..leading].into(),
            letters: self.letters_of(0..leading),
        })
    }

    /// tifffile stores the last two or three axes as a page, whatever their letters say. Samples are
    /// unfolded only `for_volumes`, since a flat page has its own rules for bands and colours.
    pub fn folding(
        &self,
        first: &Layout,
        pages: usize,
        for_volumes: bool,
    ) -> Result<Option<Folding>> {
        let Some(third_last) = self.lengths.len().checked_sub(3) else { return Ok(None) };
        let last = third_last + 2;
        let unfolded = |axis: usize, rows| {
            let axes = (0..third_last).chain([axis]);
            // Q is tifffile's letter for an axis that has no name.
            let letters = self.letters_of(axes.clone()).unwrap_or("Q".repeat(third_last) + "CYX");
            let lengths = axes.map(|axis| self.lengths[axis]).collect();
            let stack = Stack::Array { lengths, letters: Some(letters) };
            Ok(Some(Folding { channels: self.lengths[axis] as usize, rows, stack }))
        };
        let has_pages_of_rows = first.channels == 1
            && self.lengths[third_last + 1..] == [first.height as u64, first.width as u64]
            && self.count_pages(third_last + 1, pages);
        if has_pages_of_rows && first.width > 1 && self.ends_in_channels() {
            return unfolded(last, Some(self.lengths[third_last] as usize));
        }
        if !for_volumes {
            return Ok(None);
        }
        let samples = if first.planar { third_last } else { last };
        let has_samples = first.channels > 1
            && self.lengths[samples] == first.channels as u64
            && self.count_pages(third_last, pages);
        if has_samples && self.letter(samples).is_some_and(|letter| !"SXY".contains(letter)) {
            return unfolded(samples, None);
        }
        let is_misplaced =
            |axis: usize| self.lengths[axis] > 1 && matches!(self.letter(axis), Some('C' | 'T'));
        if has_pages_of_rows && third_last > 0 && (is_misplaced(last - 1) || is_misplaced(last)) {
            bail!(
                "its axes are {}, so its pages are no slices; save it with Y and X last",
                self.letters.as_deref().unwrap_or_default()
            );
        }
        Ok(None)
    }

    fn ends_in_channels(&self) -> bool {
        match self.letters.as_deref().map(str::as_bytes) {
            Some(letters) => matches!(letters, [.., b'X' | b'Y', b'X' | b'Y', b'C' | b'S']),
            None => starts_with_channels(&self.fastest_first()),
        }
    }

    /// Returns a warning if the columns of the `pages` may be channels.
    pub fn doubt(&self, pages: usize) -> Option<String> {
        let has_pages_of_rows = self.lengths.len() > 3
            && self.lengths.last() > Some(&1)
            && self.count_pages(self.lengths.len() - 2, pages);
        doubt_of_channels(&self.fastest_first())
            .filter(|_| has_pages_of_rows && self.letters.is_none())
    }

    /// Whether this many leading axes have one index for each of the pages.
    fn count_pages(&self, axes: usize, pages: usize) -> bool {
        product(&self.lengths[..axes]) == Some(pages as u64)
    }

    fn letter(&self, axis: usize) -> Option<char> {
        self.letters.as_ref()?.chars().nth(axis)
    }

    /// The letters of a stack of pages that has these leading axes.
    fn letters_of(&self, axes: impl Iterator<Item = usize>) -> Option<String> {
        let leading: Option<String> = axes.map(|axis| self.letter(axis)).collect();
        Some(leading? + "YX")
    }

    fn fastest_first(&self) -> Vec<usize> {
        self.lengths.iter().rev().map(|&length| length as usize).collect()
    }
}

fn product(lengths: &[u64]) -> Option<u64> {
    lengths.iter().copied().try_fold(1, u64::checked_mul)
}
