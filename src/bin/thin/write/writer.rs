//! Writes one input's pages to each of its destinations.

use std::io;

use anyhow::{Result, ensure};
use thinning::threads::Background;

use super::formats::{self, Encoding, Format, Medium, Settings, Stack};
use super::keep;
use super::pictures::Illustration;
use super::tables::{Rows, Style, TableFlag};
use super::{preview, sidecars};
use crate::files::Target;
use crate::messages::Notes;
use crate::page::Page;

pub struct Destinations<'a> {
    pub skeleton: Option<SkeletonFile>,
    pub illustrations: Vec<(&'static Illustration, Target)>,
    pub tables: &'a [PlannedTable],
    /// Whether a file that was meant as an input may have been taken as one of these destinations,
    /// as when a wildcard matches two files.
    pub may_name_an_input: bool,
}

pub struct SkeletonFile {
    pub target: Target,
    /// The file's format. `None` means text if the input is text, and PNG for any other input.
    pub format: Option<Format>,
    /// Whether the user asked for no output and no format, so that the skeleton is printed only to
    /// be looked at.
    pub is_default_output: bool,
}

pub struct PlannedTable {
    pub what: &'static TableFlag,
    pub target: Target,
    pub style: Style,
    pub names: Vec<&'static str>,
}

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

    pub fn encode(self, page: &Page<'_>) -> Result<EncodedPage> {
        let rows_of = |planned: &PlannedTable| {
            let mut rows = Rows::new(planned.style, planned.names.clone());
            page.for_each_row(planned.what.table, self.settings.extras, |row| rows.push(row))?;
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
    deferred: Deferred,
}

impl<'a> Writer<'a> {
    /// Makes a writer. It refuses destinations that do not suit the input, before the input is
    /// decoded.
    pub fn new(
        settings: &'a Settings,
        destinations: &'a Destinations<'a>,
        input_is_text: bool,
        pages: usize,
        max_pixels: u64,
    ) -> Result<Self> {
        ensure!(
            pages == 1 || destinations.illustrations.is_empty(),
            "it has {pages} pages, but a picture shows one; choose it with --page N"
        );
        let stated = destinations.skeleton.as_ref().and_then(|file| file.format);
        let format = stated.unwrap_or(if input_is_text { formats::TEXT } else { formats::PNG });
        if let Some(file) = &destinations.skeleton {
            ensure!(
                pages == 1 || matches!(format.encoding, Encoding::ManyPages(_)),
                "it has {pages} pages, which only TIFF can hold; write that, or choose one with --page N"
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
            .map(|path| Background::start(move || keep::is_no_skeleton(&path, max_pixels)));
        let encoder = PageEncoder { settings, destinations, format };
        Ok(Self {
            encoder,
            pages_to_come: pages,
            old_file,
            stack: None,
            deferred: Deferred::default(),
        })
    }

    pub fn add(&mut self, page: &Page<'_>, encoded: EncodedPage, notes: &mut Notes) -> Result<()> {
        self.pages_to_come -= 1;
        for (table, mut rows) in encoded.rows.into_iter().enumerate() {
            match self.deferred.rows.get_mut(table) {
                Some(earlier) => earlier.encoded.append(&mut rows.encoded),
                None => self.deferred.rows.push(rows),
            }
        }
        match (&mut self.stack, encoded.stack) {
            (Some(stack), Some(later)) => stack.append(later)?,
            (stack, first) => *stack = first,
        }
        for (illustration, target) in &self.encoder.destinations.illustrations {
            let drawing = (illustration.draw)(page, &target.path)?;
            let save = |_: &mut Notes| target.save(|out| Ok(out.write_all(&drawing.file)?));
            if self.encoder.destinations.may_name_an_input && keep::is_no_painting(&target.path) {
                keep::while_replacing(&target.path, notes, save)?;
            } else {
                save(notes)?;
            }
            self.deferred.printed += &drawing.printed;
        }
        // The skeleton is written last, so that when --skip-existing finds it, its pictures exist
        // too.
        let Some(file) = &self.encoder.destinations.skeleton else { return Ok(()) };
        let old_file = self.old_file.take_if(|_| self.pages_to_come == 0);
        if old_file.is_some_and(Background::wait) {
            keep::while_replacing(&file.target.path, notes, |notes| {
                self.save_skeleton(file, page, notes)
            })
        } else {
            self.save_skeleton(file, page, notes)
        }
    }

    pub fn finish(self) -> Deferred {
        self.deferred
    }

    fn save_skeleton(
        &mut self,
        file: &SkeletonFile,
        page: &Page<'_>,
        notes: &mut Notes,
    ) -> Result<()> {
        let geo = page.origin.metadata.geo.as_ref();
        if geo.is_some() || self.pages_to_come == 0 {
            sidecars::update(geo, &self.encoder.format.georeferencing, &file.target, notes)?;
        }
        if let Some(caveat) = (self.encoder.format.caveat)(page) {
            notes.note(caveat);
        }
        if page.origin.labelling.is_some()
            && !self.encoder.format.keeps_labels
            && !file.is_default_output
        {
            notes.note("this format does not tell labels apart; PNG and TIFF keep their values");
        }
        if file.is_default_output
            && let Some(columns) = terminal_columns()
            && columns < page.origin.size.0
        {
            notes.note("this is a preview, scaled down to fit the terminal; name an OUTPUT for the real pixels");
            return file.target.save(|out| Ok(preview::write(out, page.skeleton()?, columns)?));
        }
        match (&self.encoder.format.encoding, &mut self.stack) {
            (Encoding::OnePage(write), _) => {
                file.target.save(|out| write(out, page, self.encoder.settings))
            }
            (_, Some(stack)) if self.pages_to_come == 0 => file.target.save(|out| stack.write(out)),
            _ => Ok(()),
        }
    }
}

fn terminal_columns() -> Option<usize> {
    let (width, _) = terminal_size::terminal_size_of(io::stdout())?;
    Some(width.0.into())
}
