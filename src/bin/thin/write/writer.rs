//! Everything that is made of a thinned page: its file, pictures, rows and comparison.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::check::Golden;
use super::console::shown;
use super::inputs::Input;
use super::job::{Outcome, Page};
use super::plan::{Paths, Plan};
use super::{columns, compare};
use crate::notes::Notes;
use crate::paint::Painting;
use crate::picture::GeoTags;
use crate::read::{Document, Kind};
use crate::write::{self, Bilevel, Format, Output, is_standard_output, is_stream};
use thinning::{Graph, Measures};

pub struct Outputs<'a> {
    plan: &'a Plan,
    paths: Paths,
    /// The skeleton's, if it is written.
    format: Option<Format>,
    pages: Range<usize>,
    /// The golden image, and the input page that its first page stands for.
    golden: Option<(Golden, usize)>,
    tiff: write::tiff::Pages,
}

impl<'a> Outputs<'a> {
    /// Refuses outputs that do not suit the input, before it is decoded.
    pub fn new(
        plan: &'a Plan,
        input: &Input,
        paths: Paths,
        document: &Document,
        pages: Range<usize>,
        outcome: &mut Outcome,
    ) -> Result<Self> {
        let by_input = if document.kind == Kind::Text { Format::Ascii } else { Format::Png };
        let format = paths.skeleton.as_ref().map(|_| plan.format(input).unwrap_or(by_input));
        let count = pages.len();
        let draws = paths.overlay.is_some()
            || plan.args.compare.is_some()
            || paths.diff.as_deref().is_some_and(is_stream);
        ensure!(
            count == 1 || !draws,
            "it has {count} pages, but a picture shows one; choose it with --page N"
        );
        ensure!(
            count == 1 || format.is_none_or(|format| format == Format::Tiff),
            "it has {count} pages, which only TIFF can hold; write that, or choose one with --page N"
        );
        let binary = paths.skeleton.iter().filter(|_| format.is_some_and(Format::is_binary));
        let mut binary = binary.chain(&paths.overlay).chain(&paths.diff);
        ensure!(
            !(binary.any(|path| is_standard_output(path)) && io::stdout().is_terminal()),
            "binary output would garble the terminal; redirect it, name a file, or use --format ascii"
        );

        let mut golden = None;
        if let Some(path) = &paths.golden {
            let found = Golden::open(path, plan.is_batch.then_some(&input.path), &plan.args)?;
            // With --page, the golden may hold that page alone or all of them.
            let covered =
                if found.pages() == document.pages { 0..document.pages } else { pages.clone() };
            match found.mismatch_in_pages(covered.len()) {
                Some(mismatch) => outcome.differences.push(mismatch),
                None => golden = Some((found, covered.start)),
            }
        }
        Ok(Self { plan, paths, format, pages, golden, tiff: Default::default() })
    }

    pub fn needs_shape(&self) -> bool {
        self.needs_measures() || self.paths.overlay.is_some() || self.plan.args.compare.is_some()
    }

    fn needs_measures(&self) -> bool {
        let tables = self.plan.stats_style.or(self.plan.branches_style);
        tables.is_some() || self.format == Some(Format::Geojson)
    }

    pub fn add(&mut self, page: Page<'_>, outcome: &mut Outcome) -> Result<()> {
        let (plan, skeleton) = (self.plan, &page.thinned.skeleton);
        self.check(&page, outcome)?;
        let needs_graph = self.needs_measures()
            || self.paths.overlay.is_some()
            || self.format == Some(Format::Svg);
        let graph = if needs_graph { Graph::of(skeleton)? } else { Graph::default() };
        let shape = page.shape.as_ref();
        let measures = shape.filter(|_| self.needs_measures()).map(|shape| graph.measure(shape));
        let measures = measures.unwrap_or_default();
        if let Some(style) = plan.stats_style {
            style.encode(
                [columns::stats(&page, plan.args.algo, &graph, &measures)],
                &mut outcome.stats,
            )?;
        }
        if let Some(style) = plan.branches_style {
            style.encode(columns::branches(&page, &graph, &measures), &mut outcome.branches)?;
        }
        if let (Some(path), Some(shape)) = (&self.paths.overlay, shape) {
            self.save_painting(path, &Painting::overlay(shape, skeleton, &graph)?)?;
        }
        if let (Some(path), Some(shape)) = (&plan.args.compare, shape) {
            let (sheet, table) = compare::compare(shape, skeleton, &plan.recipe)?;
            self.save_painting(path, &sheet)?;
            outcome.comparison = table;
        }
        // Last, so that when --skip-existing finds a skeleton, its pictures are there too.
        self.save_skeleton(&page, &graph, &measures, &mut outcome.notes)
    }

    fn check(&mut self, page: &Page<'_>, outcome: &mut Outcome) -> Result<()> {
        let Some((golden, first)) = &mut self.golden else { return Ok(()) };
        let skeleton = &page.thinned.skeleton;
        let Some(mismatch) = golden.compare(page.index - *first, skeleton, page.polarity)? else {
            return Ok(());
        };
        outcome.differences.push(mismatch.message);
        let Some(path) = &self.paths.diff else { return Ok(()) };
        let path: PathBuf = match self.pages.len() {
            1 => path.clone(),
            _ => path.with_extension(format!("page{}.png", page.index + 1)),
        };
        // The plan could not know a page's name, as it opens no file.
        self.plan.read_files.ensure_spared_by(&path)?;
        self.save_painting(&path, &Painting::difference(skeleton, &mismatch.golden)?)
    }

    fn save_skeleton(
        &mut self,
        page: &Page<'_>,
        graph: &Graph,
        measures: &[Measures],
        notes: &mut Notes,
    ) -> Result<()> {
        let (Some(path), Some(format)) = (&self.paths.skeleton, self.format) else { return Ok(()) };
        let (args, skeleton, geo) =
            (&self.plan.args, &page.thinned.skeleton, page.metadata.geo.as_ref());
        let image = Bilevel { skeleton, polarity: page.polarity, metadata: &page.metadata };
        if let Some(loss) = geo.and_then(|geo| georeferencing_lost(geo, format)) {
            notes.note(loss);
        }
        if format == Format::Tiff {
            self.tiff.push(image);
            if page.index + 1 < self.pages.end {
                return Ok(());
            }
        }
        let too_narrow = |&columns: &usize| self.plan.is_glance && columns < skeleton.width();
        let preview = terminal_columns().filter(too_narrow);
        if preview.is_some() {
            notes.note("this is a preview, scaled down to fit the terminal; name an OUTPUT for the real pixels");
        }
        self.save(path, |out| match (format, preview) {
            (_, Some(columns)) => write::preview::write(out, skeleton, columns),
            (Format::Png, _) => write::png::write(out, image),
            (Format::Tiff, _) => out.write_all(&self.tiff.to_bytes().map_err(io::Error::other)?),
            (Format::Pbm, _) => write::pbm::write(out, image),
            (Format::Bmp, _) => write::bmp::write(out, image),
            (Format::Ascii, _) => write::ascii::write(out, skeleton, args.chars),
            (Format::Svg, _) => write::svg::write(out, image, graph, args.simplify),
            (Format::Geojson, _) => write::geojson::write(
                out,
                graph,
                columns::branches(page, graph, measures),
                geo,
                args.simplify,
            ),
        })
    }

    fn save_painting(&self, path: &Path, painting: &Painting) -> Result<()> {
        self.save(path, |out| write::png::write_painting(out, painting))
    }

    fn save(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let attempt = || {
            let args = &self.plan.args;
            let in_a_named_folder = |folder: &Path| path != folder && path.starts_with(folder);
            if [&args.out_dir, &args.overlay, &args.diff]
                .into_iter()
                .flatten()
                .any(|f| in_a_named_folder(f))
            {
                path.parent().map(std::fs::create_dir_all).transpose()?;
            }
            let mut out = Output::create(path)?;
            write(&mut out)?;
            out.commit()
        };
        attempt().with_context(|| format!("cannot write {}", shown(path)))
    }
}

fn terminal_columns() -> Option<usize> {
    let (width, _) = terminal_size::terminal_size_of(io::stdout())?;
    Some(width.0.into())
}

fn georeferencing_lost(geo: &GeoTags, format: Format) -> Option<&'static str> {
    match format {
        Format::Tiff => None,
        Format::Geojson if geo.pixel_to_map().is_none() => {
            Some("the GeoTIFF tags give no affine map, so the GeoJSON is in pixels")
        }
        Format::Geojson if geo.epsg().is_none() => Some(
            "the GeoTIFF's coordinate system has no EPSG code, so the GeoJSON cannot name it; \
             assign it with ogr2ogr -a_srs",
        ),
        Format::Geojson => None,
        _ => Some(
            "this output format cannot hold the GeoTIFF tags; .tif and .geojson keep the georeferencing",
        ),
    }
}
