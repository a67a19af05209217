//! The Open Microscopy Environment's XML, as OME-TIFF holds it.

use crate::picture::{Attributes, OmeAxes, OmeImage, PixelSize, Stack, metres_in, voxel_shape};
use crate::read::decode_text;
use crate::read::xml::{self, Element};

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
const PLANES: [&str; 5] = ["IFD", "FirstZ", "FirstC", "FirstT", "PlaneCount"];

pub fn parse(description: &[u8], pages: usize) -> Option<Stack> {
    let wanted = ["OME", "Image", "Pixels", "Channel", "TiffData", "UUID"];
    let elements = xml::elements(&decode_text(description), &wanted).ok()?;
    let (root, elements) = elements.split_first().filter(|(root, _)| root.name == "OME")?;
    let mut images: Vec<OmeImage> = Vec::new();
    for elements in own_series(root, elements) {
        let first_page = images.last().map_or(0, |image| image.pages.end);
        images.push(image(elements, first_page, pages)?);
    }
    if images.last()?.pages.end != pages || images.iter().any(|image| image.axes.is_none()) {
        // It is not known which series the pages belong to, so only what all share still holds.
        if images.iter().any(|image| image.pixel_size != images[0].pixel_size) {
            images[0].pixel_size = None;
            images[0].slice_spacing = None;
            images[0].voxel_shape = None;
            images[0].calibration.clear();
        }
        images.truncate(1);
        images[0].pages = 0..pages;
        images[0].axes = None;
    }
    Some(Stack::Ome(images))
}

/// The elements of each series that has planes in this file, in the order of their pages. Each
/// file of a set lists every series, and says by a UUID which file holds a plane.
fn own_series<'a>(root: &Element, elements: &'a [Element]) -> Vec<&'a [Element]> {
    let is_here = |elements: &&[Element]| {
        let mut files = elements.iter().filter(|element| element.name == "UUID");
        files.any(|file| Some(file.text.trim()) == root.attribute("UUID"))
    };
    let first_page = |elements: &&[Element]| {
        let planes = elements.iter().filter(|element| element.name == "TiffData");
        planes.filter_map(|plane| plane.attribute("IFD")?.parse::<usize>().ok()).min()
    };
    let mut series: Vec<_> = elements.chunk_by(|_, next| next.name != "Image").collect();
    if series.iter().any(is_here) {
        series.retain(is_here);
    }
    if series.iter().all(|elements| first_page(elements).is_some()) {
        series.sort_by_key(first_page);
    }
    series
}

fn image(elements: &[Element], first_page: usize, pages: usize) -> Option<OmeImage> {
    let pixels = elements.iter().find(|element| element.name == "Pixels")?;
    let axes = axes(pixels, elements, pages);
    let planes = axes.as_ref().map_or(0, |axes| {
        axes.channels.len().saturating_mul(axes.slices).saturating_mul(axes.times)
    });
    let size = |axis: char| pixels.attribute(&format!("PhysicalSize{axis}"))?.parse::<f64>().ok();
    let unit = |axis: char| pixels.attribute(&format!("PhysicalSize{axis}Unit")).unwrap_or("um");
    let side = |axis: char| Some(size(axis)? * metres_in(unit(axis))?);
    let has_no_length = metres_in(unit('X')).is_none() && unit('X') == unit('Z');
    let shape = || voxel_shape([size('X')?, size('Y').or(size('X'))?, size('Z')?.abs()]);
    Some(OmeImage {
        name: elements[0].attribute("Name").map(String::from),
        pages: first_page..first_page.saturating_add(planes),
        calibration: only(pixels, &CALIBRATION),
        pixel_size: side('X')
            .and_then(|across| PixelSize::new(across, side('Y').unwrap_or(across))),
        slice_spacing: side('Z').filter(|side| side.is_normal()).map(f64::abs),
        voxel_shape: shape().filter(|_| has_no_length),
        axes,
    })
}

fn axes(pixels: &Element, elements: &[Element], pages: usize) -> Option<OmeAxes> {
    let count = |element: &Element, name| {
        element.attribute(name)?.parse::<usize>().ok().filter(|&count| count > 0)
    };
    let named = |name| elements.iter().filter(move |element| element.name == name);
    // The samples of an RGB page count as channels, but have one skeleton.
    let samples = named("Channel").next().and_then(|channel| count(channel, "SamplesPerPixel"));
    let channels = Some(count(pixels, "SizeC")? / samples.unwrap_or(1))
        .filter(|&channels| channels <= pages)?;
    let names = named("Channel").map(|channel| channel.attribute("Name").map(String::from));
    Some(OmeAxes {
        order: pixels.attribute("DimensionOrder").filter(|order| ORDERS.contains(order))?.into(),
        slices: count(pixels, "SizeZ")?,
        times: count(pixels, "SizeT")?,
        channels: names.chain(std::iter::repeat(None)).take(channels).collect(),
        planes: named("TiffData").map(|data| only(data, &PLANES)).collect(),
    })
}

/// Copies the element's attributes that have one of the `names`.
fn only(element: &Element, names: &[&str]) -> Attributes {
    names.iter().filter_map(|&name| Some((name.into(), element.attribute(name)?.into()))).collect()
}
