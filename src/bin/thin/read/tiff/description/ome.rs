//! The Open Microscopy Environment's XML, as OME-TIFF holds it.

use crate::picture::{Attributes, OmeAxes, OmeImage, PixelSize, Stack, metres_in};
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
    let wanted = ["OME", "Image", "Pixels", "Channel", "TiffData"];
    let elements = xml::elements(&decode_text(description), &wanted).ok()?;
    let (_, elements) = elements.split_first().filter(|(root, _)| root.name == "OME")?;
    let mut images: Vec<OmeImage> = Vec::new();
    for parts in elements.chunk_by(|_, next| next.name != "Image") {
        let first_page = images.last().map_or(0, |image| image.pages.end);
        images.push(image(parts, first_page, pages)?);
    }
    if images.last()?.pages.end != pages || images.iter().any(|image| image.axes.is_none()) {
        images.truncate(1);
        (images[0].pages, images[0].axes) = (0..pages, None);
    }
    Some(Stack::Ome(images))
}

fn image(parts: &[Element], first_page: usize, pages: usize) -> Option<OmeImage> {
    let pixels = parts.iter().find(|part| part.name == "Pixels")?;
    let axes = axes(pixels, parts, pages);
    let planes = axes.as_ref().map_or(0, |axes| {
        axes.channels.len().saturating_mul(axes.slices).saturating_mul(axes.times)
    });
    let side = |axis: char| {
        let size: f64 = pixels.attribute(&format!("PhysicalSize{axis}"))?.parse().ok()?;
        Some(
            size * metres_in(pixels.attribute(&format!("PhysicalSize{axis}Unit")).unwrap_or("um"))?,
        )
    };
    Some(OmeImage {
        name: parts[0].attribute("Name").map(String::from),
        pages: first_page..first_page.saturating_add(planes),
        calibration: only(pixels, &CALIBRATION),
        pixel_size: side('X')
            .and_then(|across| PixelSize::new(across, side('Y').unwrap_or(across))),
        axes,
    })
}

fn axes(pixels: &Element, parts: &[Element], pages: usize) -> Option<OmeAxes> {
    let count = |element: &Element, name| {
        element.attribute(name)?.parse::<usize>().ok().filter(|&count| count > 0)
    };
    let named = |name| parts.iter().filter(move |part| part.name == name);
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

fn only(element: &Element, names: &[&str]) -> Attributes {
    names.iter().filter_map(|&name| Some((name.into(), element.attribute(name)?.into()))).collect()
}
