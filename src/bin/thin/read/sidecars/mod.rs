//! Sidecars: the files that GIS programs keep beside an image, with its place on the map, its
//! coordinate system and its mask.

mod world_file;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{text, xml};
use crate::decoded::Metadata;
use crate::files::{extension_of, shown};
use crate::geo::{Affine, GeoTags};
use crate::messages::Notes;

/// The most bytes that are read of a sidecar's text.
const LONGEST: u64 = 1 << 26;

/// What an image's sidecars say. As in GDAL, `.aux.xml` overrules the image's own tags. A world
/// file and a `.prj` only fill in what is missing.
#[derive(Default)]
pub struct Sidecars {
    /// The transform from `.aux.xml`.
    transform: Option<Affine>,
    /// The coordinate system from `.aux.xml`.
    system: Option<String>,
    /// Whether `.aux.xml` lists ground control points.
    has_control_points: bool,
    /// The no-data value from `.aux.xml`.
    pub no_data: Option<f64>,
    /// The transform from the world file.
    world: Option<Affine>,
    /// The coordinate system from the `.prj` file.
    projection: Option<String>,
    /// The path of the `.msk` file.
    pub mask: Option<PathBuf>,
    /// A warning for each sidecar that could not be read.
    faults: Vec<String>,
}

/// Whether a file holds only the overviews or the mask of another.
pub fn is_sidecar(path: &Path) -> bool {
    matches!(&*extension_of(path), "ovr" | "msk") && path.with_extension("").is_file()
}

pub fn sidecars_of(image: &Path) -> impl Iterator<Item = PathBuf> {
    sidecar_names(image, image).into_iter().map(|(found, _)| found)
}

/// Each sidecar that `image` has, with the name that it would have beside `other`.
pub fn sidecar_names(image: &Path, other: &Path) -> Vec<(PathBuf, PathBuf)> {
    let mut names = Vec::new();
    for extension in ["aux.xml", "msk"] {
        if let Some(found) = existing_with_suffix(image, extension) {
            names.push((found, other.with_added_extension(extension)));
        }
    }
    for extension in world_file::extensions(image).into_iter().chain(["prj".into()]) {
        if let Some(found) = existing(&[&extension], |extension| image.with_extension(extension)) {
            names.push((found, other.with_extension(extension)));
        }
    }
    names
}

/// The sidecars that would make a GIS misplace or misdraw a new image of this name. A world file
/// counts only for an image that has no place of its own.
pub fn misleading_sidecars(image: &Path, has_a_place: bool) -> Vec<PathBuf> {
    let misleads = |path: &PathBuf| {
        let mut sidecars = Sidecars::default();
        sidecars.load(path, Sidecars::parse_auxiliary);
        sidecars.transform.is_some()
            || sidecars.system.is_some()
            || sidecars.has_control_points
            || sidecars.no_data.is_some()
    };
    let auxiliary = existing_with_suffix(image, "aux.xml").filter(misleads);
    let world_file = if has_a_place { None } else { world_file_of(image) };
    [auxiliary, world_file, existing_with_suffix(image, "msk"), existing_with_suffix(image, "ovr")]
        .into_iter()
        .flatten()
        .collect()
}

impl Sidecars {
    pub fn beside(image: &Path) -> Self {
        let mut sidecars = Self::default();
        if let Some(path) = existing_with_suffix(image, "aux.xml") {
            sidecars.load(&path, Self::parse_auxiliary);
        }
        if let Some(path) = world_file_of(image) {
            sidecars.load(&path, |sidecars, text| {
                sidecars.world = Some(world_file::parse(text)?);
                Ok(())
            });
        }
        if sidecars.world.or(sidecars.transform).is_some()
            && let Some(path) = existing(&["prj"], |extension| image.with_extension(extension))
        {
            sidecars.load(&path, |sidecars, text| {
                sidecars.projection = Some(text.trim().to_owned());
                Ok(())
            });
        }
        sidecars.mask = existing_with_suffix(image, "msk");
        sidecars
    }

    /// Reads and parses one sidecar. The image can be thinned without it, so a fault is only a
    /// warning.
    fn load(&mut self, path: &Path, parse: impl FnOnce(&mut Self, &str) -> Result<()>) {
        let attempt = || {
            let mut bytes = Vec::new();
            File::open(path)?.take(LONGEST).read_to_end(&mut bytes)?;
            parse(self, &text::decode(&bytes))
        };
        if let Err(error) = attempt() {
            self.faults.push(format!("{} is ignored: {error}", shown(path)));
        }
    }

    fn parse_auxiliary(&mut self, text: &str) -> Result<()> {
        for element in xml::elements(text, &["SRS", "GeoTransform", "NoDataValue", "GCPList"])? {
            let text = element.text.trim();
            match (&*element.name, element.depth) {
                ("SRS", 1) if !text.is_empty() => self.system = Some(text.to_owned()),
                ("GeoTransform", 1) => {
                    let terms: Option<Vec<_>> =
                        text.split(',').map(|term| term.trim().parse().ok()).collect();
                    let transform =
                        terms.and_then(|terms| Affine::from_gdal(terms.try_into().ok()?));
                    self.transform = Some(
                        transform
                            .context("its GeoTransform is not six numbers that place an image")?,
                    );
                }
                ("GCPList", 1) => self.has_control_points = true,
                ("NoDataValue", 2) => self.no_data = self.no_data.or(text.parse().ok()),
                _ => {}
            }
        }
        Ok(())
    }

    pub fn add_to(&self, metadata: &mut Metadata, notes: &mut Notes) {
        for fault in &self.faults {
            notes.warn(fault);
        }
        if self.has_control_points && self.transform.is_none() {
            notes.note("the control points in its .aux.xml are not read; gdalwarp turns them into a place on the map");
        }
        let has_own_place = metadata.geo.as_ref().is_some_and(GeoTags::has_a_place);
        if let Some(transform) = self.transform.or(self.world.filter(|_| !has_own_place)) {
            metadata.geo.get_or_insert_default().set_transform(transform);
        }
        if let Some(geo) = &mut metadata.geo
            && let Some(system) =
                self.system.as_ref().or(self.projection.as_ref().filter(|_| geo.keys.is_empty()))
        {
            geo.set_system(system);
        }
        if metadata.geo.as_ref().is_some_and(GeoTags::is_mirrored_against_gdal) {
            notes.note("its pixel scale is negative in y, so its rows run north, as GeoTIFF defines; GDAL lets them run south unless GTIFF_HONOUR_NEGATIVE_SCALEY is set");
        }
    }
}

/// Finds the file whose name is the image's whole name with another extension added, as in
/// `a.tif.msk`.
fn existing_with_suffix(image: &Path, extension: &str) -> Option<PathBuf> {
    existing(&[extension], |extension| image.with_added_extension(extension))
}

fn world_file_of(image: &Path) -> Option<PathBuf> {
    existing(&world_file::extensions(image), |extension| image.with_extension(extension))
}

/// Finds the first file that `name` gives for one of the extensions, in lower or upper case.
fn existing(extensions: &[impl AsRef<str>], name: impl Fn(&str) -> PathBuf) -> Option<PathBuf> {
    let in_both_cases = |extension: &str| [name(extension), name(&extension.to_ascii_uppercase())];
    extensions
        .iter()
        .flat_map(|extension| in_both_cases(extension.as_ref()))
        .find(|path| path.is_file())
}
