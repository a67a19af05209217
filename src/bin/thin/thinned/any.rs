//! A flat page or a volume, for the code that takes both.

use std::borrow::Cow;

use anyhow::Result;
use thinning::{Cell, Error, Extras, Recipe, Source, Table};

use super::{FlatPage, LabelRows, Pixels, Slice, VolumePage};
use crate::binarize::Origin;

pub enum AnyPage<'a> {
    Flat(FlatPage<'a>),
    Volume(VolumePage<'a>),
}

impl AnyPage<'_> {
    pub fn index(&self) -> usize {
        match self {
            Self::Flat(page) => page.index,
            Self::Volume(page) => page.index,
        }
    }

    /// Adds the columns for volumes, if this is one.
    pub fn with_own_columns(&self, mut extras: Extras) -> Extras {
        extras.volume |= matches!(self, Self::Volume(_));
        extras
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

    pub fn is_rooted(&self) -> bool {
        match self {
            Self::Flat(page) => page.thinned.extras().tree,
            Self::Volume(page) => page.thinned.extras().tree,
        }
    }

    /// Calls `work` with the facts for the columns that describe the input file.
    pub fn with_source<T>(&self, work: impl FnOnce(Source<'_>) -> T) -> T {
        match self {
            Self::Flat(page) => page.with_source(work),
            Self::Volume(page) => page.with_source(work),
        }
    }

    pub fn for_each_row<'s>(
        &self,
        table: Table,
        extras: Extras,
        source: Source<'s>,
        visit: impl FnMut(&[Cell<'s>]),
    ) -> Result<(), Error> {
        match self {
            Self::Flat(page) => page.thinned.for_each_row(table, extras, source, visit),
            Self::Volume(page) => page.thinned.for_each_row(table, extras, source, visit),
        }
    }

    /// Splits the page into one for each label.
    pub fn into_labels(self) -> Result<Vec<(i64, Self)>> {
        let mut pages = Vec::new();
        match self {
            Self::Flat(page) => {
                for (label, thinned) in page.thinned.into_labels()? {
                    let own = FlatPage { thinned, origin: page.origin.clone(), ..page };
                    pages.push((label, Self::Flat(own)));
                }
            }
            Self::Volume(page) => {
                for (label, thinned) in page.thinned.into_labels()? {
                    let origin = page.origin.clone();
                    let own = VolumePage { thinned, origin, slice_pages: Vec::new(), ..page };
                    pages.push((label, Self::Volume(own)));
                }
            }
        }
        Ok(pages)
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
