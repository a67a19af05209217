//! Pictures with a margin of transparency or of no data, and drawings on such a background.

use image::{LumaA, Rgba, RgbaImage};
use tiff::tags::Tag;

use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, GRID_PIXELS, SIDE, grid, tiff};

const MARGIN: usize = 40;

/// Returns a pixel's position on the sheet, or `None` if the pixel is in the margin around it.
fn on_sheet(x: u32, y: u32) -> Option<(usize, usize)> {
    let inside = |at: u32| (at as usize).checked_sub(MARGIN).filter(|&at| at < SIDE);
    inside(x).zip(inside(y))
}

fn in_a_margin(sandbox: &Sandbox, tone: impl Fn(usize, usize) -> u8) -> u64 {
    let side = (SIDE + 2 * MARGIN) as u32;
    let pixel = |x, y| LumaA(on_sheet(x, y).map_or([0, 0], |(x, y)| [tone(x, y), 255]));
    image::ImageBuffer::from_fn(side, side, pixel).save(sandbox.path("in.png")).unwrap();
    sandbox.object_pixels("in.png")
}

#[test]
fn a_picture_stays_one_where_its_ink_reaches_the_margin() {
    let sandbox = Sandbox::new();
    for (paper, ink) in [(0, 255), (255, 0), (0, 1)] {
        assert_eq!(in_a_margin(&sandbox, |x, y| if grid(x, y) { ink } else { paper }), GRID_PIXELS);
        let river = |x, _| if (90..100).contains(&x) { ink } else { paper };
        assert_eq!(in_a_margin(&sandbox, river), 2000);
    }
}

#[test]
fn strokes_on_nothing_are_a_drawing_however_their_inks_mix() {
    let sandbox = Sandbox::new();
    let inks: [fn(u32, u32) -> bool; 3] =
        [|x, _| x % 50 < 5, |x, y| (x + y) % 3 == 0, |x, _| x < 70];
    for is_first_ink in inks {
        let pixel = |x, y| match on_sheet(x, y) {
            Some((x, y)) if grid(x, y) && is_first_ink(x as u32, y as u32) => {
                Rgba([250, 220, 0, 255])
            }
            Some((x, y)) if grid(x, y) => Rgba([0, 0, 200, 255]),
            _ => Rgba([0; 4]),
        };
        RgbaImage::from_fn(280, 280, pixel).save(sandbox.path("in.png")).unwrap();
        assert_eq!(sandbox.object_pixels("in.png"), GRID_PIXELS);
    }
}

#[test]
fn a_blank_map_tile_in_a_clear_margin_has_no_object() {
    let sandbox = Sandbox::new();
    let tile = Directory::square(8, |x, _| [0, 255 * u8::from(x > 80)]);
    sandbox.write(
        "in.tif",
        tiff([tile.longs(Tag::SamplesPerPixel, &[2]).longs(Tag::ExtraSamples, &[2]).on_the_map()]),
    );
    assert_eq!(sandbox.object_pixels("in.tif"), 0);
}

#[test]
fn classes_amid_no_data_are_all_object() {
    let sandbox = Sandbox::new();
    for (first, none) in [(1.0, -9999.0), (1.0, 255.0), (1.0, f32::NAN), (41.0, 0.0)] {
        let classes =
            Directory::floats(|x, y| if grid(x, y) { first + (x / 70) as f32 } else { none });
        sandbox.write("in.tif", tiff([classes.text(Tag::GdalNodata, none.to_string())]));
        assert_eq!(sandbox.object_pixels("in.tif"), GRID_PIXELS, "{none}");
    }
}

#[test]
fn two_classes_within_a_collar_are_still_ground_and_object() {
    let sandbox = Sandbox::new();
    let is_collar = |x: usize, y: usize| x.min(y) < 20 || x.max(y) >= 180;
    let map =
        Directory::bytes(|x, y| if is_collar(x, y) { 255 } else { 1 + u8::from(x / 10 == 9) });
    sandbox.write("in.tif", tiff([map.text(Tag::GdalNodata, "255")]));
    assert_eq!(sandbox.object_pixels("in.tif"), 1600);
}

#[test]
fn a_class_amid_no_data_may_be_shown_as_black() {
    let sandbox = Sandbox::new();
    let ones = Directory::grid(255).text(Tag::GdalNodata, "0");
    for image in [ones.clone().palette(&[0; 768]), ones.longs(Tag::PhotometricInterpretation, &[0])]
    {
        sandbox.write("in.tif", tiff([image]));
        assert_eq!(sandbox.object_pixels("in.tif"), GRID_PIXELS);
    }
}

/// Returns an image and its mask. The visible half is a light grid on dark, and the masked half is
/// light.
fn half_masked() -> (Directory, Directory) {
    let image = Directory::bytes(|x, y| if x >= 100 || grid(x, y) { 255 } else { 0 });
    (image, Directory::bytes(|x, _| if x < 100 { 255 } else { 0 }))
}

#[test]
fn masked_pixels_are_no_data() {
    let sandbox = Sandbox::new();
    let (image, mask) = half_masked();
    let overview = Directory::new(1, 1, 8, vec![0]).longs(Tag::NewSubfileType, &[1]);
    sandbox.write(
        "in.tif",
        tiff([
            image,
            overview,
            mask.longs(Tag::NewSubfileType, &[4]).longs(Tag::PhotometricInterpretation, &[4]),
        ]),
    );
    assert_eq!(sandbox.object_pixels("in.tif"), GRID_PIXELS / 2);
}

#[test]
fn a_shaded_object_on_nothing_is_taken_whole() {
    assert_eq!(in_a_margin(&Sandbox::new(), |x, y| (x / 2 + y / 2) as u8), (SIDE * SIDE) as u64);
}

#[test]
fn a_shaded_icon_with_one_bright_face_is_taken_whole() {
    let sandbox = Sandbox::new();
    let tone = |x: u32, y: u32| if x % 8 == 3 || x % 8 == 4 { 200 + y } else { 5 * y };
    let is_opaque = |x, y| (4..28).contains(&x) && (4..28).contains(&y);
    let pixel = |x, y| LumaA([tone(x, y) as u8, 255 * u8::from(is_opaque(x, y))]);
    image::ImageBuffer::from_fn(32, 32, pixel).save(sandbox.path("in.png")).unwrap();
    assert_eq!(sandbox.object_pixels("in.png"), 24 * 24);
}
