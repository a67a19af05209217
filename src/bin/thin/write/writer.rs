//! Writes one input's pages to each of its destinations.

use std::io;

use anyhow::{Result, bail, ensure};
use thinning::threads::Background;

use super::destinations::{Destinations, PlannedTable, SkeletonFile};
use super::formats::{self, ArrayPages, Encoding, Format, Medium, Settings, Stack};
use super::keep;
use super::old_file::{is_no_painting, is_no_skeleton};
use super::tables::{Rows, column_names};
use super::{preview, sidecars};
use crate::files::Protected;
use crate::messages::{Notes, only_for_flat_images};
use crate::read::{Document, Kind};
use crate::thinned::AnyPage;

/// Output that must wait for this input's turn, because all inputs share its destination.
#[derive(Default)]
pub struct Deferred {
    /// This input's rows for each of the planned tables.
    pub rows: Vec<Rows>,
    /// The text for standard output.
    pub printed: String,
}

/// Does the share of the writing that any thread can do, for the pages in any order.
#[derive(Clone, Copy)]
pub struct PageEncoder<'a> {
    settings: &'a Settings,
    destinations: &'a Destinations<'a>,
    /// The format of the skeleton's file.
    format: Format,
}

pub struct EncodedPage {
    rows: Vec<Rows>,
    stack: Option<Stack>,
}

impl PageEncoder<'_> {
    pub fn needs_shape(self) -> bool {
        let Destinations { illustrations, tables, .. } = self.destinations;
        self.format.needs_shape || !illustrations.is_empty() || !tables.is_empty()
    }

    /// Whether any output of a volume holds lengths in the unit of `--units`.
    pub fn writes_lengths(self) -> bool {
        self.format.has_columns() || !self.destinations.tables.is_empty()
    }

    pub fn encode(self, page: &AnyPage<'_>) -> Result<EncodedPage> {
        let mut extras = page.with_own_columns(self.settings.extras);
        extras.volume |= self.destinations.has_volume_columns;
        let rows_of = |planned: &PlannedTable| {
            let mut rows = Rows::new(planned.style, column_names(planned.what.table, extras));
            let mut pushed = Ok(());
            page.with_source(|source| {
                page.for_each_row(planned.what.table, extras, source, |row| {
                    if pushed.is_ok() {
                        pushed = rows.push(row);
                    }
                })
            })?;
            pushed?;
            Ok(rows)
        };
        let rows = self.destinations.tables.iter().map(rows_of).collect::<Result<_>>()?;
        let stack = match (&self.destinations.skeleton, &self.format.encoding) {
            (Some(_), Encoding::ManyPages(encode)) => Some(encode(page, self.settings)?),
            _ => None,
        };
        Ok(EncodedPage { rows, stack })
    }
}

pub struct Writer<'a> {
    pub encoder: PageEncoder<'a>,
    pages_to_come: usize,
    /// A background task that finds out whether the skeleton would replace an image worth keeping.
    old_file: Option<Background<bool>>,
    stack: Option<Stack>,
    array: ArrayPages,
    deferred: Deferred,
}

impl<'a> Writer<'a> {
    /// Makes a writer. It refuses destinations that do not suit the input, before the input is
    /// decoded.
    pub fn new(
        settings: &'a Settings,
        destinations: &'a Destinations<'a>,
        input: &Document,
        pages: usize,
    ) -> Result<Self> {
        let is_volume = input.holds_volumes();
        let max_pixels = input.max_pixels();
        if is_volume {
            ensure!(settings.simplify.is_none(), only_for_flat_images("simplify"));
            destinations.ensure_suit_a_volume()?;
        }
        ensure!(
            pages == 1 || destinations.illustrations.is_empty(),
            "it has {pages} pages, but a picture shows one; choose it with --page N"
        );
        let stated = destinations.skeleton.as_ref().and_then(|file| file.format);
        let keeps_its_format = is_volume || input.kind == Kind::Text || input.kind.is_array();
        let by_input =
            if keeps_its_format { formats::like(input.kind, is_volume) } else { formats::PNG };
        let format = stated.unwrap_or(by_input);
        if let Some(file) = &destinations.skeleton {
            if !is_volume && matches!(format.encoding, Encoding::Tubes(_)) {
                let advice = match input.page_count() {
                    1 => "write .svg, .swc or .graphml",
                    _ if input.kind.is_array() => "leave out --slices",
                    _ => "give --volume",
                };
                bail!("a .{} file holds the lines of a volume; {advice}", format.extensions[0]);
            }
            ensure!(
                pages == 1 || format.holds_many_pages(),
                "it has {pages} pages, which only TIFF and arrays can hold; write one of those, or choose one with --page N"
            );
            if format.medium == Medium::BinaryPixels {
                file.target.ensure_suits_binary()?;
            }
        }
        for (_, target) in
            destinations.illustrations.iter().filter(|(what, _)| what.extensions[0] != "txt")
        {
            target.ensure_suits_binary()?;
        }
        let old_file = destinations.skeleton.as_ref().map(|file| file.target.path.clone());
        let old_file = old_file
            .filter(|path| destinations.may_name_an_input && path.is_file())
            .map(|path| Background::start(move || is_no_skeleton(&path, max_pixels, is_volume)));
        let encoder = PageEncoder { settings, destinations, format };
        Ok(Self {
            encoder,
            pages_to_come: pages,
            old_file,
            stack: None,
            array: ArrayPages::default(),
            deferred: Deferred::default(),
        })
    }

    pub fn add(
        &mut self,
        page: AnyPage<'_>,
        encoded: EncodedPage,
        notes: &mut Notes,
    ) -> Result<()> {
        self.pages_to_come -= 1;
        for (table, mut rows) in encoded.rows.into_iter().enumerate() {
            match self.deferred.rows.get_mut(table) {
                Some(earlier) => {
                    thinning::memory::reserve(&mut earlier.encoded, rows.encoded.len())?;
                    earlier.encoded.append(&mut rows.encoded);
                }
                None => self.deferred.rows.push(rows),
            }
        }
        match (&mut self.stack, encoded.stack) {
            (Some(stack), Some(later)) => stack.append(later)?,
            (stack, first) => *stack = first,
        }
        for (illustration, target) in &self.encoder.destinations.illustrations {
            let drawing = illustration.of(&page, &target.path)?;
            let save = |_: &mut Notes| target.save(|out| Ok(out.write_all(&drawing.file)?));
            if self.encoder.destinations.may_name_an_input && is_no_painting(&target.path) {
                keep::while_replacing(&target.path, notes, save)?;
            } else {
                save(notes)?;
            }
            self.deferred.printed += &drawing.printed;
        }
        // The skeleton is written last, so that when --skip-existing finds it, its pictures exist
        // too.
        let Some(file) = &self.encoder.destinations.skeleton else { return Ok(()) };
        if let Some(protected) = self.encoder.destinations.file_per_label {
            return self.save_each_label(file, page, protected, notes);
        }
        let old_file = self.old_file.take_if(|_| self.pages_to_come == 0);
        if old_file.is_some_and(Background::wait) {
            keep::while_replacing(&file.target.path, notes, |notes| {
                self.save_skeleton(file, &page, notes)
            })
        } else {
            self.save_skeleton(file, &page, notes)
        }
    }

    pub fn finish(self) -> Deferred {
        self.deferred
    }

    fn save_skeleton(
        &mut self,
        file: &SkeletonFile,
        page: &AnyPage<'_>,
        notes: &mut Notes,
    ) -> Result<()> {
        self.prepare(file, page, notes)?;
        self.save(file, page, notes)
    }

    fn save_each_label(
        &mut self,
        file: &SkeletonFile,
        page: AnyPage<'_>,
        protected: &Protected,
        notes: &mut Notes,
    ) -> Result<()> {
        self.prepare(file, &page, notes)?;
        let labels = page.into_labels()?;
        for (label, _) in &labels {
            protected.ensure_not_replaced_by(&file.target.for_label(*label).path)?;
        }
        for (label, page) in labels {
            self.save(
                &SkeletonFile { target: file.target.for_label(label), ..*file },
                &page,
                notes,
            )?;
        }
        Ok(())
    }

    /// Writes the sidecars, and tells what the format cannot hold.
    fn prepare(&self, file: &SkeletonFile, page: &AnyPage<'_>, notes: &mut Notes) -> Result<()> {
        let format = self.encoder.format;
        let is_last = self.pages_to_come == 0;
        let geo = page.origin().metadata.geo.as_ref();
        if geo.is_some() || is_last {
            sidecars::update(geo, &format.georeferencing, &file.target, notes)?;
        }
        if page.origin().labelling.is_some() && !format.keeps_labels && !file.is_default_output {
            notes.note(
                "this format does not tell labels apart; PNG, TIFF and arrays keep their values",
            );
        }
        if is_last {
            (format.caveats)(page, notes);
        }
        Ok(())
    }

    fn save(&mut self, file: &SkeletonFile, page: &AnyPage<'_>, notes: &mut Notes) -> Result<()> {
        let PageEncoder { format, settings, .. } = self.encoder;
        let is_last = self.pages_to_come == 0;
        match (&format.encoding, page, &mut self.stack) {
            (Encoding::OnePage(_), AnyPage::Flat(page), _)
                if file.is_default_output
                    && let Some(columns) = terminal_columns()
                    && columns < page.origin.size.0 =>
            {
                notes.note("this is a preview, scaled down to fit the terminal; name an OUTPUT for the real pixels");
                file.target.save(|out| Ok(preview::write(out, page.skeleton()?, columns)?))
            }
            (Encoding::OnePage(write), AnyPage::Flat(page), _) => {
                file.target.save(|out| write(out, page, settings))
            }
            (Encoding::Graph(write), ..) => file.target.save(|out| write(out, page, settings)),
            (Encoding::Tubes(write), AnyPage::Volume(page), _) => {
                file.target.save(|out| write(out, page, notes))
            }
            (Encoding::Array(write), ..) if is_last => {
                let array = std::mem::take(&mut self.array).finish_with(page)?;
                file.target.save(|out| write(out, &array, notes))
            }
            (Encoding::Array(_), ..) => self.array.add(page),
            (.., Some(stack)) if is_last => file.target.save(|out| stack.write(out)),
            _ => Ok(()),
        }
    }
}

fn terminal_columns() -> Option<usize> {
    let (width, _) = terminal_size::terminal_size_of(io::stdout())?;
    Some(width.0.into())
}
