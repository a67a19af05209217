//! Reads a file into images. The format is found from the content, never from the name.

pub mod arrays;
mod bmp;
mod document;
mod exif;
mod folder;
mod gif;
mod jpeg;
mod lazy_assembler;
mod netpbm;
mod pages;
mod png;
mod reading;
mod settings;
mod sidecars;
mod sniff;
mod source;
mod survey;
mod text;
mod tiff;
mod via_image;
mod xml;

pub use arrays::nifti::main_file;
pub use document::Document;
use lazy_assembler::LazyAssembler;
use pages::{Pages, one_page};
pub use reading::ALWAYS_ALLOWED_PIXELS;
use reading::{Reading, buffer, ensure_memory};
pub use settings::{Grouping, Settings, Values};
pub use sidecars::{is_sidecar, misleading_sidecars, sidecar_names, sidecars_of};
pub use sniff::{ARRAY_EXTENSIONS, IMAGE_EXTENSIONS, Kind, TEXT_EXTENSIONS, head, unread_image};
use source::Source;
pub use survey::{array_header, companions, holds_slices, only_unread_in, why_slices_are_loose};
pub use text::{decode as decode_text, resembles_an_image};

const TRUNCATED: &str = "the file is cut short: it holds less than its header promises";
