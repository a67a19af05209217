//! A flat page or a volume, for the code that takes both.

use std::borrow::Cow;

use anyhow::Result;
use thinning::{Cell, Extras, Recipe, Table};

use super::{LabelRows, Page, Pixels, Slice, VolumePage};
use crate::binarize::Origin;

pub enum AnyPage<'a> {
    Flat(Page<'a>),
    Volume(VolumePage<'a>),
}

impl AnyPage<'_> {
    pub fn index(&self) -> usize {
        match self {
            Self::Flat(page) => page.index,
            Self::Volume(page) => page.index,
        }
    }

    pub fn origin(&self) -> &Origin {
        match self {
            Self::Flat(page) => &page.origin,
            Self::Volume(page) => &page.origin,
        }
    }

    pub fn recipe(&self) -> &Recipe {
        match self {
            Self::Flat(page) => page.thinned.recipe(),
            Self::Volume(page) => page.thinned.recipe(),
        }
    }

    /// Calls `visit` with each row of a table, including the columns that describe the input file.
    pub fn for_each_row(
        &self,
        table: Table,
        extras: Extras,
        visit: impl FnMut(&[Cell<'_>]),
    ) -> Result<()> {
        match self {
            Self::Flat(page) => page.for_each_row(table, extras, visit),
            Self::Volume(_) => anyhow::bail!("the tables are only for flat images"),
        }
    }

    /// The skeleton, slice by slice. A flat page has one.
    pub fn slices(&self) -> Result<Vec<Slice<'_>>> {
        let mask = |skeleton| Pixels::Mask(Cow::Borrowed(skeleton));
        Ok(match self {
            Self::Flat(page) => {
                let pixels = match LabelRows::of(page)? {
                    Some(labels) => Pixels::Labels(labels),
                    None => mask(page.skeleton()?),
                };
                vec![Slice { index: page.index, pixels }]
            }
            Self::Volume(page) => {
                let all: Vec<_> = match LabelRows::of_slices(page)? {
                    Some(slices) => slices.into_iter().map(Pixels::Labels).collect(),
                    None => page.thinned.skeleton()?.slices().iter().map(mask).collect(),
                };
                page.slice_pages
                    .iter()
                    .zip(all)
                    .map(|(&index, pixels)| Slice { index, pixels })
                    .collect()
            }
        })
    }
}
