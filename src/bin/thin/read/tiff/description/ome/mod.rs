//! The Open Microscopy Environment's XML, as OME-TIFF holds it.

mod set;

use crate::decoded::{
    Attributes, Interval, OmeAxes, OmeImage, PixelSize, Stack, metres_in, voxel_shape,
};
use crate::read::decode_text;
use crate::read::xml::{self, Element};
use set::Series;

const ORDERS: [&str; 6] = ["XYZCT", "XYZTC", "XYCTZ", "XYCZT", "XYTCZ", "XYTZC"];
const CALIBRATION: [&str; 8] = [
    "PhysicalSizeX",
    "PhysicalSizeXUnit",
    "PhysicalSizeY",
    "PhysicalSizeYUnit",
    "PhysicalSizeZ",
    "PhysicalSizeZUnit",
    "TimeIncrement",
    "TimeIncrementUnit",
];
/// This many channels are believed, though neither pages nor elements bear them out.
const FEW_CHANNELS: usize = 16;
const PLANES: [&str; 5] = ["IFD", "FirstZ", "FirstC", "FirstT", "PlaneCount"];

/// `file_name` is the name by which the other files of a set know this one.
pub fn parse(description: &[u8], pages: usize, file_name: &str) -> Option<Stack> {
    let wanted = ["OME", "Image", "Pixels", "Channel", "TiffData", "UUID"];
    let elements = xml::elements(&decode_text(description), &wanted).ok()?;
    let (root, elements) = elements.split_first().filter(|(root, _)| root.name == "OME")?;
    let mut images: Vec<OmeImage> = Vec::new();
    for series in set::own_series(root, elements, file_name) {
        let first_page = images.last().map_or(0, |image| image.pages.end);
        images.push(image(&series, first_page, pages)?);
    }
    if images.last()?.pages.end != pages || images.iter().any(|image| image.axes.is_none()) {
        // It is not known which series the pages belong to, so only what all share still holds.
        if images.iter().any(|image| image.pixel_size != images[0].pixel_size) {
            images[0].pixel_size = None;
            images[0].slice_spacing = None;
            images[0].voxel_shape = None;
            images[0].calibration.clear();
        }
        images[0].may_mix_volumes |=
            images.len() > 1 && images.iter().all(|image| image.pages.len() != pages);
        images.truncate(1);
        images[0].pages = 0..pages;
        images[0].axes = None;
        images[0].part = None;
    }
    Some(Stack::Ome(images))
}

fn image(series: &Series<'_>, first_page: usize, pages: usize) -> Option<OmeImage> {
    let elements = series.elements;
    let pixels = elements.iter().find(|element| element.name == "Pixels")?;
    let whole = axes(pixels, series, pages);
    // A tool that takes one channel out of a file may leave the description as it was.
    let may_mix_volumes =
        whole.as_ref().is_some_and(|axes| axes.volume_count() > 1 && axes.slices != pages);
    let (axes, part) = match whole {
        Some(whole) if series.is_shared || whole.plane_count() > pages => {
            set::own_part(&whole, series.number, pages).unzip()
        }
        whole => (whole, None),
    };
    let planes = axes.as_ref().map_or(0, OmeAxes::plane_count);
    let size = |axis: char| pixels.attribute(&format!("PhysicalSize{axis}"))?.parse::<f64>().ok();
    let unit = |axis: char| pixels.attribute(&format!("PhysicalSize{axis}Unit")).unwrap_or("um");
    let side = |axis: char| Some(size(axis)? * metres_in(unit(axis))?);
    let has_no_length = metres_in(unit('X')).is_none() && unit('X') == unit('Z');
    let shape = || voxel_shape([size('X')?, size('Y').or(size('X'))?, size('Z')?.abs()]);
    let interval = || {
        axes.as_ref().filter(|axes| axes.channels.len() == 1 && axes.times > 1)?;
        let unit = pixels.attribute("TimeIncrementUnit").unwrap_or("s");
        Interval::new(pixels.attribute("TimeIncrement")?.parse().ok()?, unit)
    };
    Some(OmeImage {
        interval: interval(),
        name: elements[0].attribute("Name").map(String::from),
        pages: first_page..first_page.saturating_add(planes),
        calibration: only(pixels, &CALIBRATION),
        pixel_size: side('X')
            .and_then(|across| PixelSize::new(across, side('Y').unwrap_or(across))),
        slice_spacing: side('Z').filter(|side| side.is_normal()).map(f64::abs),
        voxel_shape: shape().filter(|_| has_no_length),
        axes,
        part,
        may_mix_volumes,
    })
}

fn axes(pixels: &Element, series: &Series<'_>, pages: usize) -> Option<OmeAxes> {
    let count = |element: &Element, name| {
        element.attribute(name)?.parse::<usize>().ok().filter(|&count| count > 0)
    };
    let named = |name| series.elements.iter().filter(move |element| element.name == name);
    // The samples of an RGB page count as channels, but have one skeleton.
    let samples = named("Channel").next().and_then(|channel| count(channel, "SamplesPerPixel"));
    let most_channels = pages.max(named("Channel").count()).max(FEW_CHANNELS);
    let channels = Some(count(pixels, "SizeC")? / samples.unwrap_or(1))
        .filter(|&channels| (1..=most_channels).contains(&channels))?;
    let names = named("Channel").map(|channel| channel.attribute("Name").map(String::from));
    Some(OmeAxes {
        order: pixels.attribute("DimensionOrder").filter(|order| ORDERS.contains(order))?.into(),
        slices: count(pixels, "SizeZ")?,
        times: count(pixels, "SizeT")?,
        channels: names.chain(std::iter::repeat(None)).take(channels).collect(),
        planes: series.planes.iter().map(|data| only(data, &PLANES)).collect(),
    })
}

/// Copies the element's attributes that have one of the `names`.
fn only(element: &Element, names: &[&str]) -> Attributes {
    names.iter().filter_map(|&name| Some((name.into(), element.attribute(name)?.into()))).collect()
}
