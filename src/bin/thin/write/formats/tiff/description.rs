//! The ImageDescription tag, which tells ImageJ, OME readers and tifffile what the pages stand for,
//! as the input's tag did.

use serde_json::json;

use super::samples::Samples;
use crate::decoded::{Attributes, NamedSize, OmeAxes, OmeImage, Stack, UNKNOWN_SPACING};
use crate::write::markup::escaped;

/// What the description needs to know of a written page.
pub struct Plane {
    /// The index of this page in the input.
    pub index: usize,
    pub width: usize,
    pub height: usize,
    pub samples: Samples,
    /// The highest value in this page.
    pub highest: i64,
}

/// Returns the description of the written pages. A single page keeps its units, but has no axes.
pub fn of(stack: &Stack, planes: &[&Plane], given: Option<NamedSize>) -> Vec<u8> {
    let is_whole = planes.len() > 1;
    match stack {
        Stack::ImageJ { units, axes } => {
            let units = given.map_or_else(|| units.clone(), |size| in_unit(units, size, is_whole));
            let lines = axes.iter().filter(|_| is_whole).chain(&units);
            let lines: Vec<u8> = lines.flat_map(|line| line.iter().chain(b"\n")).copied().collect();
            // ImageJ's composite images show each channel from `min` to `max`, whatever the
            // palette.
            let highest = planes.iter().fold(1, |highest, plane| plane.highest.max(highest));
            [b"ImageJ=1.11a\n", &lines[..], format!("min=0.0\nmax={highest}.0\n").as_bytes()]
                .concat()
        }
        Stack::Ome(images) => ome(images, planes, given).into_bytes(),
        Stack::Array { lengths, letters } if is_whole => {
            let sides = [planes[0].height as u64, planes[0].width as u64];
            let (colours, letter) =
                if planes[0].samples.channels == 3 { (&[3][..], "S") } else { (&[][..], "") };
            let mut description = json!({ "shape": ([lengths, &sides[..], colours].concat()) });
            if let Some(letters) = letters {
                description["axes"] = json!(letters.clone() + letter);
            }
            description.to_string().into_bytes()
        }
        Stack::Array { .. } => Vec::new(),
    }
}

/// Changes the unit of x and y in ImageJ's lines. The spacing of the slices keeps its old unit,
/// unless it was given too.
fn in_unit(
    lines: &[Vec<u8>],
    NamedSize { unit, depth, .. }: NamedSize,
    is_whole: bool,
) -> Vec<Vec<u8>> {
    let has = |key: &str| lines.iter().any(|line| line.starts_with(key.as_bytes()));
    let has_z = has("zunit=");
    let keep = |line: &Vec<u8>| {
        let is_about = |key: &str| line.starts_with(key.as_bytes());
        if is_about("unit=") {
            (!has_z && depth.is_none()).then(|| [b"z", &line[..]].concat())
        } else if is_about("zunit=") || is_about("spacing=") {
            depth.is_none().then(|| line.clone())
        } else {
            (!is_about("yunit=")).then(|| line.clone())
        }
    };
    let unit = if unit == "in" { "inch" } else { unit };
    let mut given = vec![format!("unit={unit}")];
    match depth {
        Some(depth) => given.push(format!("spacing={depth}")),
        None if is_whole && !has("unit=") && !has_z => given.push(UNKNOWN_SPACING.into()),
        None => {}
    }
    given.into_iter().map(String::into_bytes).chain(lines.iter().filter_map(keep)).collect()
}

fn resized(calibration: &Attributes, NamedSize { unit, sides, depth }: NamedSize) -> Attributes {
    let mut attributes = calibration.clone();
    for (axis, side) in ["X", "Y", "Z"].into_iter().zip(sides.into_iter().chain(depth)) {
        let key = format!("PhysicalSize{axis}");
        attributes.retain(|(name, _)| !name.starts_with(&key));
        attributes.push((key.clone(), side.to_string()));
        attributes.push((key + "Unit", unit.replace('u', "µ")));
    }
    attributes
}

fn ome(images: &[OmeImage], planes: &[&Plane], given: Option<NamedSize>) -> String {
    let mut xml = String::from(concat!(
        r#"<?xml version="1.0" encoding="UTF-8"?>"#,
        r#"<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06">"#
    ));
    for (number, image) in images.iter().enumerate() {
        let before = |page: usize| planes.partition_point(|plane| plane.index < page);
        let own = &planes[before(image.pages.start)..before(image.pages.end)];
        let Some(first) = own.first() else { continue };
        let plain = OmeAxes {
            order: "XYZCT".into(),
            slices: own.len(),
            times: 1,
            channels: vec![None],
            planes: Vec::new(),
        };
        let axes = image.axes.as_ref().filter(|_| planes.len() > 1).unwrap_or(&plain);
        xml += &format!(r#"<Image ID="Image:{number}"{}>"#, name(&image.name));
        let given = given.map(|size| resized(&image.calibration, size));
        xml += &pixels(number, first, axes, given.as_ref().unwrap_or(&image.calibration));
        xml += "</Image>";
    }
    xml + "</OME>"
}

fn pixels(number: usize, first: &Plane, axes: &OmeAxes, calibration: &Attributes) -> String {
    let Plane { width, height, samples, .. } = first;
    let OmeAxes { order, slices, times, channels, planes } = axes;
    let kind = samples.type_name();
    let mut xml = format!(r#"<Pixels ID="Pixels:{number}" DimensionOrder="{order}" Type="{kind}""#);
    xml += &format!(r#" SizeX="{width}" SizeY="{height}" SizeZ="{slices}" SizeT="{times}""#);
    xml +=
        &format!(r#" SizeC="{}"{}>"#, channels.len() * samples.channels, attributes(calibration));
    for (index, channel) in channels.iter().enumerate() {
        xml += &format!(
            r#"<Channel ID="Channel:{number}:{index}" SamplesPerPixel="{}"{}/>"#,
            samples.channels,
            name(channel)
        );
    }
    xml.extend(planes.iter().map(|data| format!("<TiffData{}/>", attributes(data))));
    xml + if planes.is_empty() { "<TiffData/></Pixels>" } else { "</Pixels>" }
}

fn attributes(attributes: &Attributes) -> String {
    attributes.iter().map(|(name, value)| format!(r#" {name}="{}""#, escaped(value))).collect()
}

fn name(name: &Option<String>) -> String {
    name.as_ref().map_or(String::new(), |name| format!(r#" Name="{}""#, escaped(name)))
}
