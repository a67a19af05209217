//! What a file says about its pixels.

use std::sync::Arc;

use super::axes::Axes;
use super::interval::Interval;
use super::lengths::{PixelSize, metres_in, name_of_unit};
use super::resolution::{Resolution, Unit};
use super::stack::{Stack, UNKNOWN_SPACING};
use crate::geo::GeoTags;
use crate::space::{MILLIMETRE, Space, tidy};

/// Below this density, rounding to whole pixels per metre could change a calibration by over 1%.
const FEWEST_PIXELS_PER_METRE: f64 = 50.0;

#[derive(Clone, Default)]
pub struct Metadata {
    /// The value of the orientation tag of TIFF and Exif. Anything but 2 to 8 means upright.
    pub orientation: u32,
    /// Whether that tag has been applied, and has moved the pixels.
    pub is_turned: bool,
    pub resolution: Option<Resolution>,
    /// The pixel size that ImageJ, OME, an array's header or the user gives. It overrules the resolution.
    pub calibration: Option<PixelSize>,
    /// Whether ImageJ's description and the resolution's tag name different units.
    pub has_two_units: bool,
    /// The unit in which the user gave the calibration, if that overrules the file's.
    pub given_unit: Option<&'static str>,
    /// Whether the user also gave the distance between slices.
    pub is_depth_given: bool,
    /// The distance between slices, in metres.
    pub slice_spacing: Option<f64>,
    /// The sides of a voxel that is no cube, if the file gives them in no unit of length.
    pub voxel_shape: Option<[f64; 3]>,
    /// The spacing from one volume to the next, if they lie along one axis.
    pub interval: Option<Interval>,
    pub stack: Option<Arc<Stack>>,
    /// The axes and the place of the array, if the file holds one.
    pub array: Option<Arc<Axes>>,
    pub geo: Option<GeoTags>,
    /// Whether the image is text whose blank margin an editor may have stripped.
    pub may_lack_its_margin: bool,
    /// Whether a TIFF output should avoid the fax codes, which the programs that open the input
    /// may not know.
    pub avoids_fax: bool,
}

/// The size of a pixel, in a unit that has a name.
#[derive(Clone, Copy)]
pub struct NamedSize {
    pub unit: &'static str,
    /// The width and the height.
    pub sides: [f64; 2],
    /// The distance between slices.
    pub depth: Option<f64>,
}

impl Metadata {
    /// Makes the metadata of an array's slices.
    pub fn of_array(axes: Axes, interval: Option<Interval>) -> Self {
        let mut metadata =
            Self { interval: interval.filter(|_| axes.lengths.len() == 2), ..Self::default() };
        if let Some(space) = &axes.space {
            let [across, down, deep] = space.sides().map(|side| side * space.metres());
            metadata.calibration = PixelSize::new(across, down);
            metadata.slice_spacing = space.has_depth.then_some(deep);
        }
        let slices = axes.lengths.first().copied().unwrap_or(1);
        let volumes = axes.lengths.iter().skip(1).product();
        metadata.array = Some(Arc::new(axes));
        metadata.describe_for_imagej(slices, volumes);
        metadata
    }

    /// Replaces the description with one in ImageJ's words, of volumes that follow one another.
    fn describe_for_imagej(&mut self, slices: usize, volumes: usize) {
        let mut axes = vec![format!("images={}", slices * volumes), format!("slices={slices}")];
        if volumes > 1 {
            axes.extend([format!("frames={volumes}"), "hyperstack=true".into()]);
        }
        let mut units = Vec::new();
        let in_pixels = |[across, down, deep]: [f64; 3]| NamedSize {
            unit: "pixel",
            sides: [across, down],
            depth: Some(deep),
        };
        if let Some(NamedSize { unit, sides: [across, down], depth }) =
            self.size_in(self.natural_unit()).or(self.voxel_shape.map(in_pixels))
        {
            units.push(format!("unit={unit}"));
            match depth {
                Some(depth) => units.push(format!("spacing={depth}")),
                None if slices > 1 => units.push(UNKNOWN_SPACING.into()),
                None => {}
            }
            self.resolution =
                Some(Resolution { x: 1.0 / across, y: 1.0 / down, unit: Unit::Unknown });
        }
        if let Some(Interval { length, .. }) = self.interval.filter(|_| volumes > 1) {
            units.push(format!("finterval={length}"));
        }
        let as_bytes = |lines: Vec<String>| lines.into_iter().map(String::into_bytes).collect();
        self.stack = Some(Arc::new(Stack::ImageJ { units: as_bytes(units), axes: as_bytes(axes) }));
        self.avoids_fax = true;
    }

    /// Returns the page that each slice of one of the `volumes` has in a TIFF output, and makes
    /// the description fit those pages. `is_alone` tells that no other volume is written.
    pub fn lay_out(&mut self, volumes: &[Vec<usize>], index: usize, is_alone: bool) -> Vec<usize> {
        let is_described = match self.stack.as_deref() {
            Some(Stack::ImageJ { axes, .. }) => !axes.is_empty(),
            Some(Stack::Ome(images)) => images.iter().all(|image| image.axes.is_some()),
            _ => false,
        };
        let (count, before) = if is_alone { (1, 0) } else { (volumes.len(), index) };
        if is_described
            && count == volumes.len()
            && (count > 1 || self.slice_count() == volumes[0].len())
        {
            return volumes[index].clone();
        }
        let depth = volumes[index].len();
        self.describe_for_imagej(depth, count);
        (before * depth..(before + 1) * depth).collect()
    }

    /// How many slices in z the description declares.
    pub fn slice_count(&self) -> usize {
        self.stack.as_ref().map_or(1, |stack| stack.slices() as usize)
    }

    /// The space that the file gives, or else one from the size of its voxels.
    pub fn space(&self) -> Option<Space> {
        let from_sides = || {
            let size = self.size_in(self.natural_unit())?;
            Some(Space { unit: metres_in(size.unit), ..Space::unplaced(size.sides, size.depth)? })
        };
        let from_shape = || {
            let [across, down, deep] = self.voxel_shape?;
            Space::unplaced([across, down], Some(deep))
        };
        self.array
            .as_ref()
            .and_then(|axes| axes.space.clone())
            .or_else(from_sides)
            .or_else(from_shape)
    }

    /// The space that follows from the resolution alone, in millimetres.
    pub fn space_by_resolution(&self) -> Option<Space> {
        // A map's resolution is only that of its print, and some writers put 1 for "not known".
        let is_a_map = self.geo.as_ref().is_some_and(GeoTags::has_a_place);
        let resolution =
            self.resolution.filter(|found| !is_a_map && [found.x, found.y] != [1.0; 2])?;
        let in_millimetres = |metres: f64| tidy(metres / MILLIMETRE);
        let sides = resolution.per_metre()?.map(f64::recip).map(in_millimetres);
        let space = Space::unplaced(sides, self.slice_spacing.map(in_millimetres))?;
        Some(Space { unit: Some(MILLIMETRE), ..space })
    }

    /// The unit that the user gave, or else the array's own, or else one that suits the pixels.
    fn natural_unit(&self) -> &'static str {
        let own = self.array.as_ref().and_then(|axes| axes.space.as_ref()).map(Space::metres);
        let is_microscopic = self.calibration.is_some_and(|pixel| pixel.across < 1e-4);
        let suitable = if is_microscopic { "um" } else { "mm" };
        self.given_unit.or(own.and_then(name_of_unit)).unwrap_or(suitable)
    }

    /// The size of a pixel in the unit that the user gave it in.
    pub fn given_size(&self) -> Option<NamedSize> {
        let size = self.size_in(self.given_unit?)?;
        Some(NamedSize { depth: size.depth.filter(|_| self.is_depth_given), ..size })
    }

    fn size_in(&self, unit: &'static str) -> Option<NamedSize> {
        let (pixel, metres) = self.calibration.zip(metres_in(unit))?;
        let in_unit = |side: f64| tidy(side / metres);
        let sides = [pixel.across, pixel.down].map(in_unit);
        Some(NamedSize { unit, sides, depth: self.slice_spacing.map(in_unit) })
    }

    /// The resolution for formats that store a whole number of pixels per metre. It is `None` if
    /// such a number cannot express it, as for very large pixels.
    pub fn per_whole_metre(&self) -> Option<Resolution> {
        let least = if self.calibration.is_some() { FEWEST_PIXELS_PER_METRE } else { 0.0 };
        let fits = |density: &f64| (least..=i32::MAX.into()).contains(density);
        self.true_resolution()
            .filter(|resolution| resolution.per_metre().is_none_or(|both| both.iter().all(fits)))
    }

    /// The resolution that follows from the file's calibration if it has one, and otherwise the
    /// stated resolution.
    pub fn true_resolution(&self) -> Option<Resolution> {
        self.calibration
            .filter(|_| self.given_unit.is_none())
            .and_then(Resolution::of)
            .or(self.resolution)
    }
}
