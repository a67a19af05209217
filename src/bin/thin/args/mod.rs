//! The command line. The names, defaults and meanings of these flags must never change.

pub mod about;
mod file_flags;
mod given;
mod settle;
pub mod usage;
mod values;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use thinning::{Algorithm, Breadth, PathEnd, Pruning, Root, Sensitivity, Threshold};

use crate::binarize::Selection;
use crate::plan::Within;
use crate::report::Flags;
use crate::units::{GivenSize, LengthUnit};
use crate::write::{Chars, Compression, Format, Illustration, TableFlag};
use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Parser, ValueEnum, ValueHint};

use file_flags::FileFlags;
use values::{AlgorithmName, from_one, tolerance};

const USAGE: &str = "\
thin [OPTIONS] INPUT [OUTPUT]
       thin [OPTIONS] --out-dir DIR INPUT...
       thin [OPTIONS] --check PATH INPUT...";

/// The layout of the help, which starts with examples of the common jobs.
const TEMPLATE: &str = "\
{about-with-newline}
{usage-heading} {usage}

Examples:
  thin --algo stewart in.png out.png       thin an image
  thin --fit drawing.png drawing.svg       make smooth strokes, ready to plot
  thin --units um --stats - roots.tif      measure
  thin --fit vessels.nii.gz lines.vtk      find the centre lines of a volume
  thin --out-dir skeletons/ scans/         thin a whole tree, on every core
  thin --check golden/ scans/              fail if any skeleton has changed

{all-args}{after-help}";

const STATUSES: &str = "\
Exit status:
  0  everything succeeded
  1  --check or --verify found a difference
  2  wrong usage, or a file could not be read or written";

const READING: &str = "Reading";
const THINNING: &str = "Thinning";
const WRITING: &str = file_flags::HEADING;
const BATCHES: &str = "Batches and checks";

/// Reduce the shapes in an image or a volume to lines one pixel wide.
///
/// Reads PNG, TIFF, JPEG, BMP, GIF, WebP, Netpbm and text, and volumes as TIFF stacks, NIfTI, NRRD,
/// MetaImage and .npy. Formats are told apart by their content. The same input and flags give the
/// same pixels on every machine. They are also the same in every release, except for the
/// estimates: --threshold lines, --clean, --outline, --fit, --tree, --path-to and --inks.
#[derive(Parser)]
#[command(name = "thin", version, override_usage = USAGE, arg_required_else_help = true)]
#[command(after_help = "--help shows every option.", after_long_help = STATUSES, help_template = TEMPLATE)]
#[command(args_override_self = true, max_term_width = 100)]
pub struct Args {
    /// INPUT and OUTPUT, or only inputs in a batch; - is standard input or output
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Which tone is the object: auto, dark or light
    ///
    /// With auto, the tone that holds most of the outermost rows and columns is the background,
    /// unless it covers under a quarter of the image. In an array or a volume of two values, one of
    /// them 0, the object is the other. With --threshold lines, it is the tone of the
    /// long structures.
    #[arg(long, value_name = "TONE", default_value = "auto", ignore_case = true)]
    #[arg(hide_possible_values = true, help_heading = READING)]
    foreground: Foreground,

    /// auto (default), lines (photographs), otsu, sauvola, nonzero or a number
    ///
    /// With auto, an image of two values is split between them, a few small integers are taken as
    /// labels, and any other image is split by Otsu's method. A number is the highest dark value, in
    /// the image's own units.
    ///
    /// Use lines for a photograph or a scan of a drawing. It finds strokes against their own
    /// surroundings, whatever the light or their colour. Its pixels are an estimate: the same on
    /// every machine, but a later release may do better.
    #[arg(long, value_name = "HOW", default_value = "auto", allow_negative_numbers = true)]
    #[arg(hide_default_value = true, help_heading = READING)]
    threshold: Threshold,

    /// With --threshold lines: from 1 to 9, where higher keeps fainter lines [default: 5]
    #[arg(long, value_name = "N", hide_short_help = true, help_heading = READING)]
    sensitivity: Option<Sensitivity>,

    /// The object is the pixels that store these values: 1, or 2,5-9, or '#ff0000'
    ///
    /// In an image with a palette, a pixel's value is its index. No threshold or polarity is
    /// detected, and the skeleton is light on dark unless --foreground dark is given.
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true, hide_short_help = true, help_heading = READING)]
    object: Option<Selection>,

    /// Thin each stored value by itself, so that touching objects stay apart
    ///
    /// The background is 0, or in a colour image the commonest colour along the edge. --object
    /// chooses which labels to thin. PNG, TIFF and arrays keep the values, and tables gain a label
    /// column.
    #[arg(long, help_heading = READING)]
    labels: bool,

    /// Work only in a box X,Y,W,H or X,Y,Z,W,H,D, or where a mask file is not 0
    ///
    /// What lies outside is background, and counts for no threshold, polarity or stroke width. What
    /// the region's rim cuts is on_edge in the tables. Outputs keep the input's size. A mask has the
    /// size of the input. A folder gives each input the mask of its own name, as --check does.
    #[arg(long, value_name = "REGION", value_parser = OsStringValueParser::new().try_map(Within::parse))]
    #[arg(allow_hyphen_values = true, help_heading = READING)]
    within: Option<Within>,

    /// Thin a stack's pages, or a folder's images, as one volume
    ///
    /// A hyperstack has a volume for each time and channel, and --page counts those. NIfTI, NRRD,
    /// MetaImage and .npy files with three axes need no flag.
    ///
    /// These are only for flat images: --threshold lines and sauvola, --border, --templates, --clean,
    /// --close-gaps, --outline, --inks, --simplify, --compare and --steps.
    #[arg(long, help_heading = READING)]
    volume: bool,

    /// Thin each slice of a volume by itself
    #[arg(long, conflicts_with = "volume", hide_short_help = true, help_heading = READING)]
    slices: bool,

    /// The size of a pixel: 0.25um, 0.5x0.25mm (across by down), 0.5x0.5x2um or 300dpi
    ///
    /// A third side is the distance between slices.
    /// This size replaces the one in the file and is written to the outputs. It also sets --units,
    /// unless that is given.
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true, hide_short_help = true, help_heading = READING)]
    pixel_size: Option<GivenSize>,

    /// Thin only this page, frame or volume, counted from 1
    #[arg(long, value_name = "N", value_parser = from_one, hide_short_help = true, help_heading = READING)]
    page: Option<NonZeroUsize>,

    /// Refuse larger images before decoding them; a volume counts with all its slices
    #[arg(long, value_name = "N", default_value_t = 1 << 32, hide_short_help = true, help_heading = READING)]
    max_pixels: u64,

    /// One of --list-algos [default: multiple-pixel; in a volume critical-cliques]
    ///
    /// Volumes have only critical-cliques, lee and six-sided. For new work on volumes, take
    /// six-sided, which keeps the length of tubes.
    #[arg(short, long, value_name = "NAME", value_parser = AlgorithmName)]
    #[arg(hide_possible_values = true, help_heading = THINNING)]
    algo: Option<Algorithm>,

    /// List the algorithms for flat images, or with --volume those for volumes
    #[arg(long, hide_short_help = true, help_heading = THINNING)]
    list_algos: bool,

    /// What lies beyond the image's edge
    ///
    /// With background, shapes are thinned at the edge as anywhere else. With keep, the outermost
    /// rows and columns are never deleted. With extend, a stroke that the edge cuts is taken to
    /// continue, so that its line reaches the edge.
    #[arg(long, value_name = "MODE", default_value = "background", ignore_case = true)]
    #[arg(hide_short_help = true, help_heading = THINNING)]
    border: Border,

    /// Stop after N iterations; 0 only binarises
    #[arg(long, value_name = "N", hide_short_help = true, help_heading = THINNING)]
    max_iterations: Option<usize>,

    /// Your own 3x3 templates for hit-or-miss, one step each
    ///
    /// A template is three lines of 0, 1 and '.', and blank lines separate templates.
    #[arg(long, value_name = "FILE", hide_short_help = true, help_heading = THINNING)]
    templates: Option<PathBuf>,

    /// Bridge breaks, fill grain and drop dust, by the strokes' own width
    ///
    /// The dots of letters and the eyes of small loops are kept. This runs before --min-size. The
    /// result is an estimate: the same on every machine, but a later release may do better.
    #[arg(long, help_heading = THINNING)]
    clean: bool,

    /// First drop components of fewer than N pixels or voxels
    #[arg(long, value_name = "N", help_heading = THINNING)]
    min_size: Option<u64>,

    /// First fill holes of fewer than N pixels, or cavities of fewer than N voxels
    #[arg(long, value_name = "N", help_heading = THINNING)]
    fill_holes: Option<u64>,

    /// Then bridge breaks of up to N pixels
    ///
    /// A break is measured from ink to ink. It is bridged where a line's end points at another end
    /// or at a stroke.
    #[arg(long, value_name = "N", value_parser = tolerance, hide_short_help = true, help_heading = THINNING)]
    close_gaps: Option<f64>,

    /// Outline ink broader than N pixels, or than N usual stroke widths (Nw)
    ///
    /// A solid area then gives a line round its edge, and not a line through its middle.
    #[arg(long, value_name = "N", hide_short_help = true, help_heading = THINNING)]
    outline: Option<Breadth>,

    /// Afterwards delete every pixel that the lines do not need
    #[arg(long, hide_short_help = true, help_heading = THINNING)]
    tidy: bool,

    /// Remove spurs: auto, or those shorter than N pixels or N stroke widths (Nw)
    ///
    /// With auto, a spur is removed if it comes only from a bump on the outline. A short, thick
    /// limb stays. --fit removes such spurs by itself, and opens tiny loops. With 0 it keeps them.
    #[arg(long, value_name = "N", help_heading = THINNING)]
    prune: Option<Pruning>,

    /// Keep only the line between the two farthest points of each component
    ///
    /// It ignores widths, and so may leave a river for a long creek. --path-to main does not.
    #[arg(long, hide_short_help = true, help_heading = THINNING)]
    longest_path: bool,

    /// Find the true centre lines, as whole smooth strokes
    ///
    /// The lines are an estimate: the same on every machine, but a later release may come closer to
    /// the truth.
    #[arg(long, conflicts_with = "max_iterations", help_heading = THINNING)]
    fit: bool,

    /// With --fit: whether a line stops where the pen's centre did, or at the tip of the ink
    #[arg(long, value_name = "WHERE", requires = "fit", ignore_case = true)]
    #[arg(hide_short_help = true, help_heading = THINNING)]
    ends: Option<Ends>,

    /// Root each component, and order its branches: widest, a side, or a point
    ///
    /// With widest, the root is the widest body, such as a soma or a lake, or the end of the widest
    /// end branch if that is wider. With top, bottom, left, right, front or back, it is the end that
    /// is nearest to that side. With X,Y or X,Y,Z in pixels, it is the nearest end, junction or
    /// body.
    ///
    /// Branches then lead away from the root. They gain the columns parent, generation, strahler,
    /// root_distance, angle, tortuosity, min_width, main and closes_loop, and nodes gain is_root.
    #[arg(long, value_name = "ROOT", allow_hyphen_values = true, help_heading = THINNING)]
    tree: Option<Root>,

    /// Keep only the line from the root to END: main, or a point X,Y or X,Y,Z
    ///
    /// At each fork, the main path takes the branch that leads to the most area, or volume. With a
    /// point, only the component nearest to it stays, of each label. The default root is --tree
    /// widest.
    #[arg(long, value_name = "END", allow_hyphen_values = true)]
    #[arg(hide_short_help = true, help_heading = THINNING)]
    path_to: Option<PathEnd>,

    /// With --fit: sort the strokes into at most N colours, each with its own layer
    ///
    /// Branches gain the column ink. The colours are an estimate, as the fit is.
    #[arg(long, value_name = "N", value_parser = from_one, requires = "fit", conflicts_with = "labels")]
    #[arg(hide_short_help = true, help_heading = THINNING)]
    inks: Option<NonZeroUsize>,

    /// The output's format, if not by its extension
    ///
    /// For standard output (-), the default is like the input for text, arrays and volumes, and
    /// otherwise png. In a batch, the default is the input's format if that can be written, and
    /// otherwise png, or tiff for a volume.
    #[arg(short, long, ignore_case = true, hide_short_help = true, help_heading = WRITING)]
    format: Option<Format>,

    /// With --labels: write each label's lines to a file of its own, as cells-7.swc for cells.swc
    ///
    /// It is for SWC, VTK, GraphML, GeoJSON, SVG and DXF. Branches keep the numbers that they have in
    /// the tables.
    #[arg(long, requires = "labels", conflicts_with = "skip_existing")]
    #[arg(hide_short_help = true, help_heading = WRITING)]
    file_per_label: bool,

    /// The compression of a TIFF
    ///
    /// The default is packbits for volumes, arrays, labels and a TIFF input that is not fax-coded,
    /// and otherwise group4, which is the smallest but which ImageJ cannot open.
    #[arg(long, value_name = "HOW", ignore_case = true, hide_short_help = true, help_heading = WRITING)]
    compression: Option<Compression>,

    /// The background and object characters for ascii
    ///
    /// A text input in these two is read in the same way, unless one is a space, a dot or a 0.
    #[arg(long, value_name = "BF", default_value = ".#", allow_hyphen_values = true)]
    #[arg(hide_short_help = true, help_heading = WRITING)]
    chars: Chars,

    /// Lengths and widths in px, nm, um, mm, cm, m, km, in or ft
    ///
    /// The size of a pixel comes from the file's resolution, its ImageJ or OME calibration, an
    /// array's header, or its place on the map. The columns x, y and z, and the lengths in flags,
    /// stay in pixels.
    #[arg(long, value_name = "UNIT", help_heading = WRITING)]
    units: Option<LengthUnit>,

    #[command(flatten)]
    tables: FileFlags<TableFlag>,

    #[command(flatten)]
    illustrations: FileFlags<Illustration>,

    /// How far an SVG, DXF or GeoJSON path may stray from its line; 0 keeps every point
    ///
    /// The default is 0.75. With --fit it is 0.08, and more where the outline is rough.
    #[arg(long, value_name = "PX", value_parser = tolerance)]
    #[arg(hide_short_help = true, help_heading = WRITING)]
    simplify: Option<f64>,

    /// Write the skeletons here, mirroring any folder's tree
    #[arg(short = 'd', long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = BATCHES)]
    out_dir: Option<PathBuf>,

    /// Read the inputs' names from FILE, one a line or NUL-separated
    #[arg(long, value_name = "FILE", hide_short_help = true, help_heading = BATCHES)]
    files_from: Option<PathBuf>,

    /// Give outputs and goldens the relative path that each input has below DIR
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, hide_short_help = true, help_heading = BATCHES)]
    root: Option<PathBuf>,

    /// Skip the inputs whose output exists, to resume a run
    #[arg(long, hide_short_help = true, help_heading = BATCHES)]
    skip_existing: bool,

    /// Compare the pixels with a golden image, or a folder of them
    #[arg(long, value_name = "PATH", help_heading = BATCHES)]
    check: Option<PathBuf>,

    /// Draw each mismatch as a PNG: missing pixels blue, extra ones vermilion
    ///
    /// In a batch this names a folder.
    #[arg(long, value_name = "PATH", requires = "check", hide_short_help = true, help_heading = BATCHES)]
    diff: Option<PathBuf>,

    /// A check passes if every pixel of each skeleton lies within PX of the other's
    #[arg(long, value_name = "PX", value_parser = tolerance, requires = "check")]
    #[arg(hide_short_help = true, help_heading = BATCHES)]
    tolerance: Option<f64>,

    /// Fail if a golden image has no input in the folders that were searched
    #[arg(long, requires = "check", hide_short_help = true, help_heading = BATCHES)]
    strict: bool,

    /// Write every verdict: JUnit for .xml, a page for .html, or a table
    ///
    /// It may be given more than once.
    #[arg(long, value_name = "FILE", hide_short_help = true, help_heading = BATCHES)]
    report: Vec<PathBuf>,

    /// Fail if thinning changed the components, holes, tunnels or cavities, and say where
    #[arg(long, hide_short_help = true, help_heading = BATCHES)]
    verify: bool,

    /// The number of threads [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = from_one, hide_short_help = true, help_heading = BATCHES)]
    jobs: Option<NonZeroUsize>,

    /// Print no notes, warnings or progress
    #[arg(short, long, hide_short_help = true, help_heading = BATCHES)]
    pub quiet: bool,

    /// Print the time taken to read, thin and write each image
    #[arg(long, hide_short_help = true, help_heading = BATCHES)]
    timings: bool,

    /// Print a completion script
    #[arg(long, value_name = "SHELL", hide_short_help = true)]
    completions: Option<clap_complete::Shell>,

    /// Print the manual page
    #[arg(long, hide_short_help = true)]
    man: bool,

    #[arg(skip)]
    given: Flags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Border {
    Background,
    Keep,
    Extend,
}

#[derive(Clone, Copy, ValueEnum)]
enum Ends {
    #[value(alias = "center")]
    Centre,
    Tip,
}

#[derive(Clone, Copy, ValueEnum)]
enum Foreground {
    Auto,
    Dark,
    Light,
}
