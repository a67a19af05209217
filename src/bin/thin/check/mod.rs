//! `--check`: a skeleton's pixels against those of a golden image.

mod difference;
mod golden;

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::files::{Protected, Target, is_stream, shown};
use crate::notes::Notes;
use crate::page::Page;
use crate::paint::Painting;
use crate::read;
use golden::{Expected, Golden};

pub struct Settings {
    pub read: read::Settings,
}

/// The files of one input's check.
pub struct Files<'a> {
    /// Where the golden image should be.
    pub golden: PathBuf,
    /// The input, if its golden lies in a folder of them and may have another extension there.
    pub input_in_batch: Option<&'a Path>,
    pub diff: Option<Target>,
    pub protected: &'a Protected,
}

/// `None` if there is nothing to compare with.
pub struct Check<'a>(Option<Comparison<'a>>);

struct Comparison<'a> {
    files: &'a Files<'a>,
    golden: Golden,
    /// The input's page that the golden's first one stands for.
    first_page: usize,
    has_many_pages: bool,
}

impl<'a> Check<'a> {
    /// Tells what is wrong before any pixel is compared. `chosen` are among the input's `pages`.
    pub fn new(
        settings: &Settings,
        files: Option<&'a Files<'a>>,
        pages: usize,
        chosen: &Range<usize>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let Some(files) = files else { return Ok(Self(None)) };
        let has_many_pages = chosen.len() > 1;
        if let Some(diff) = &files.diff {
            ensure!(
                !(has_many_pages && is_stream(&diff.path)),
                "it has {pages} pages, but a picture shows one; choose it with --page N"
            );
            diff.ensure_suits_binary()?;
        }
        let Some(golden) = Golden::find(&files.golden, files.input_in_batch, settings.read)? else {
            notes.differences.push(format!("the golden image {} is missing", shown(&files.golden)));
            return Ok(Self(None));
        };
        // With --page, the golden may hold that page alone or all of them.
        let covered = if golden.pages() == pages { 0..pages } else { chosen.clone() };
        if golden.pages() != covered.len() {
            let how = format!("{} pages, but the golden has {}", covered.len(), golden.pages());
            notes.differences.push(golden.differs(&how));
            return Ok(Self(None));
        }
        Ok(Self(Some(Comparison { files, golden, first_page: covered.start, has_many_pages })))
    }

    pub fn add(&mut self, page: &Page<'_>, notes: &mut Notes) -> Result<()> {
        let Some(comparison) = &mut self.0 else { return Ok(()) };
        let index = page.index - comparison.first_page;
        let Expected { pixels: mut expected, relabelled } = comparison.golden.read(index, page)?;
        if expected == *page.skeleton()? && relabelled.is_none() {
            return Ok(());
        }
        let how = difference::describe(page.skeleton()?, &mut expected, relabelled.as_ref())?;
        notes.differences.push(comparison.golden.differs(&how));
        if let Some(target) = comparison.diff_of(page.index)? {
            let painting = Painting::difference(page.skeleton()?, &expected)?;
            target.save(|out| Ok(painting.write_png(out)?))?;
        }
        Ok(())
    }
}

impl Comparison<'_> {
    fn diff_of(&self, index: usize) -> Result<Option<Target>> {
        let Some(mut target) = self.files.diff.clone() else { return Ok(None) };
        if self.has_many_pages {
            target.path.set_extension(format!("page{}.png", index + 1));
            // The plan could not know a page's name, as it opens no file.
            self.files.protected.ensure_spared_by(&target.path)?;
        }
        Ok(Some(target))
    }
}
