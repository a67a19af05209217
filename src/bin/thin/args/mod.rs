//! The command line. Names, defaults and meanings here are promised for good.

use std::ffi::OsStr;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Parser, ValueEnum, ValueHint};
use thinning::Algorithm;

use super::recipe::Pruning;
use crate::binarize::{Foreground, Threshold};
use crate::write::Format;
use crate::write::ascii::Chars;

const USAGE: &str = "\
thin [OPTIONS] INPUT [OUTPUT]
       thin [OPTIONS] --out-dir DIR INPUT...
       thin [OPTIONS] --check PATH INPUT...";

const EXAMPLES: &str = "\
Examples:
  thin --algo stewart in.png out.png
  thin glyph.txt                       print the skeleton as text
  thin --out-dir skeletons/ scans/     thin a whole tree, on every core
  thin --check golden/ scans/          fail if any skeleton has changed
  thin --compare sheet.png in.png      see every algorithm side by side
  thin --prune 2w --branches roots.csv roots.tif roots.svg

Exit status:
  0  everything succeeded
  1  --check or --verify found a difference
  2  wrong usage, or a file could not be read or written";

const READING: &str = "Reading";
const THINNING: &str = "Thinning";
const WRITING: &str = "Writing";
const BATCHES: &str = "Batches and checks";

/// Reduce the shapes in an image to lines one pixel wide.
///
/// Reads PNG, TIFF, JPEG, BMP, GIF, WebP, Netpbm and text, told apart by their content. The same
/// input and flags give the same pixels on every machine and in every release.
#[derive(Parser)]
#[command(name = "thin", version, override_usage = USAGE, arg_required_else_help = true)]
#[command(after_help = "--help shows every option, with examples.", after_long_help = EXAMPLES)]
#[command(args_override_self = true, max_term_width = 100)]
pub struct Args {
    /// INPUT and OUTPUT, or only inputs in a batch; - is standard input or output
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Which tone is the object
    ///
    /// With auto, the tone that holds most of the outermost rows and columns is the background,
    /// unless it covers under a quarter of the image.
    #[arg(long, value_name = "TONE", default_value = "auto", ignore_case = true, help_heading = READING)]
    pub foreground: Foreground,

    /// auto, otsu, sauvola, nonzero, or the highest dark value
    ///
    /// With auto, an image of two values is split between them, a few small integers are taken as
    /// labels, and anything else goes by Otsu's method. Use sauvola for uneven light. A number is
    /// in the image's own units.
    #[arg(long, value_name = "HOW", default_value = "auto", allow_negative_numbers = true, help_heading = READING)]
    pub threshold: Threshold,

    /// Thin only this page or frame, counted from 1
    #[arg(long, value_name = "N", value_parser = from_one, hide_short_help = true, help_heading = READING)]
    pub page: Option<NonZeroUsize>,

    /// Refuse larger images, from the header alone
    #[arg(long, value_name = "N", default_value_t = 1 << 32, hide_short_help = true, help_heading = READING)]
    pub max_pixels: u64,

    /// The algorithm
    #[arg(short, long, value_name = "NAME", default_value_t, value_parser = AlgorithmName)]
    #[arg(hide_possible_values = true, help_heading = THINNING)]
    pub algo: Algorithm,

    /// List the algorithms
    #[arg(long, help_heading = THINNING)]
    pub list_algos: bool,

    /// Whether the outermost rows and columns thin like any other, or are kept
    #[arg(long, value_name = "MODE", default_value = "background", ignore_case = true)]
    #[arg(hide_short_help = true, help_heading = THINNING)]
    pub border: Border,

    /// Stop after N iterations; 0 only binarises
    #[arg(long, value_name = "N", hide_short_help = true, help_heading = THINNING)]
    pub max_iterations: Option<usize>,

    /// Your own 3x3 templates for hit-or-miss, one step each
    ///
    /// A template is three lines of 0, 1 and '.', and blank lines separate templates.
    #[arg(long, value_name = "FILE", hide_short_help = true, help_heading = THINNING)]
    pub templates: Option<PathBuf>,

    /// First drop components of fewer than N pixels
    #[arg(long, value_name = "N", help_heading = THINNING)]
    pub min_size: Option<u64>,

    /// First fill holes of fewer than N pixels
    #[arg(long, value_name = "N", help_heading = THINNING)]
    pub fill_holes: Option<u64>,

    /// Afterwards delete every pixel that the lines can do without
    #[arg(long, hide_short_help = true, help_heading = THINNING)]
    pub tidy: bool,

    /// Remove spurs shorter than N pixels, or than N stroke widths (Nw)
    #[arg(long, value_name = "N", help_heading = THINNING)]
    pub prune: Option<Pruning>,

    /// Keep only the main axis of each component
    #[arg(long, hide_short_help = true, help_heading = THINNING)]
    pub longest_path: bool,

    /// The output's format, if not by its extension
    ///
    /// For - it is ascii if the input is text, and otherwise png. In a batch it is the input's
    /// format if that can be written, and otherwise png.
    #[arg(short, long, ignore_case = true, help_heading = WRITING)]
    pub format: Option<Format>,

    /// The background and object characters for ascii
    #[arg(long, value_name = "BF", default_value = ".#", allow_hyphen_values = true)]
    #[arg(hide_short_help = true, help_heading = WRITING)]
    pub chars: Chars,

    /// Write a row for each image (.csv, .json, .jsonl or -)
    #[arg(long, value_name = "FILE", help_heading = WRITING)]
    pub stats: Option<PathBuf>,

    /// Write a row for each branch, in the same formats
    #[arg(long, value_name = "FILE", help_heading = WRITING)]
    pub branches: Option<PathBuf>,

    /// Draw the skeleton over the shape, as a PNG
    ///
    /// Lines are blue, ends vermilion and junctions black. In a batch this names a folder.
    #[arg(long, value_name = "FILE", help_heading = WRITING)]
    pub overlay: Option<PathBuf>,

    /// Draw every algorithm's result in one PNG, and print their figures
    #[arg(long, value_name = "FILE", help_heading = WRITING)]
    pub compare: Option<PathBuf>,

    /// How far an SVG or GeoJSON path may stray from the pixels; 0 keeps every pixel
    #[arg(long, value_name = "PX", default_value_t = 0.75, value_parser = tolerance)]
    #[arg(hide_short_help = true, help_heading = WRITING)]
    pub simplify: f64,

    /// Write the skeletons here, mirroring any folder's tree
    #[arg(short = 'd', long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = BATCHES)]
    pub out_dir: Option<PathBuf>,

    /// Read the inputs' names from FILE, one a line or NUL-separated
    #[arg(long, value_name = "FILE", hide_short_help = true, help_heading = BATCHES)]
    pub files_from: Option<PathBuf>,

    /// Leave alone the inputs whose output exists, to resume a run
    #[arg(long, hide_short_help = true, help_heading = BATCHES)]
    pub skip_existing: bool,

    /// Compare the pixels with a golden image, or a folder of them
    #[arg(long, value_name = "PATH", help_heading = BATCHES)]
    pub check: Option<PathBuf>,

    /// Draw each mismatch as a PNG: missing pixels blue, extra ones vermilion
    ///
    /// In a batch this names a folder.
    #[arg(long, value_name = "PATH", requires = "check", hide_short_help = true, help_heading = BATCHES)]
    pub diff: Option<PathBuf>,

    /// Fail if thinning changed the components or holes, and say where
    #[arg(long, hide_short_help = true, help_heading = BATCHES)]
    pub verify: bool,

    /// The number of threads [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = from_one, hide_short_help = true, help_heading = BATCHES)]
    pub jobs: Option<NonZeroUsize>,

    /// Print no notes, warnings or progress
    #[arg(short, long, help_heading = BATCHES)]
    pub quiet: bool,

    /// Print the time taken to read, thin and write each image
    #[arg(long, hide_short_help = true, help_heading = BATCHES)]
    pub timings: bool,

    /// Print a completion script
    #[arg(long, value_name = "SHELL", hide_short_help = true)]
    pub completions: Option<clap_complete::Shell>,

    /// Print the manual page
    #[arg(long, hide_short_help = true)]
    pub man: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Border {
    Background,
    Keep,
}

fn from_one(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number from 1")
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&pixels: &f64| pixels >= 0.0).ok_or("expected 0 or more pixels")
}

/// Forgives as [`Algorithm::named`] does, and still tells the completion scripts every name.
#[derive(Clone)]
struct AlgorithmName;

impl TypedValueParser for AlgorithmName {
    type Value = Algorithm;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Algorithm, clap::Error> {
        algorithm.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Algorithm::all().iter().map(|algorithm| algorithm.name().into())))
    }
}

fn algorithm(name: &str) -> Result<Algorithm, String> {
    Algorithm::named(name).ok_or_else(|| {
        let likeness = |known: &Algorithm| strsim::jaro(&name.to_lowercase(), known.name());
        let near = Algorithm::all().iter().filter(|known| likeness(known) > 0.7);
        match near.max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
            Some(nearest) => format!("did you mean {nearest}? --list-algos names them all"),
            None => "--list-algos names the algorithms".into(),
        }
    })
}
