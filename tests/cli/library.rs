//! A program that uses the library gets the same results as the command.

use std::fs;
use std::io::Cursor;
use std::num::NonZeroUsize;

use image::{DynamicImage, RgbImage};
use thinning::{Ends, Input, Labels, PixelShape, Pruning, Recipe, Scale, SvgOptions, Table};
use thinning::{Error, Image, Note, Polarity, Sample, Threshold, ThresholdNote, Thresholding};
use zune_jpeg::JpegDecoder;

use crate::support::arrays::{npy_samples, npy_with, samples};
use crate::support::sandbox::{Sandbox, fixture};

#[test]
fn labels_give_the_same_skeleton_rows_and_svg() {
    let cells = image::open(fixture("cells.png")).unwrap().into_luma16();
    let mut input = Input::from(Labels::from_values(200, 140, &cells));
    input.scale = Scale::uniform(PixelShape::new(0.5, 0.25), "mm");
    let mut recipe = Recipe::default();
    recipe.prune = Some(Pruning::Auto);
    recipe.fit = Some(Ends::Tip);
    let thinned = recipe.run(input).unwrap();

    let sandbox = Sandbox::new();
    let thin = |more: &str| {
        let flags = "--labels --pixel-size 0.5x0.25mm --prune auto --fit --ends tip";
        sandbox.thin(&format!("-q @cells.png {flags} {more}")).ok().out
    };
    assert_eq!(thin("-f ascii"), thinned.skeleton().unwrap().to_string());

    let mut options = SvgOptions::default();
    options.millimetres = Some([100.0, 35.0]);
    let mut svg = Vec::new();
    thinned.write_svg(&mut svg, &options).unwrap();
    assert_eq!(thin("-f svg").as_bytes(), svg);

    thin("--nodes n.csv --branches b.csv");
    let mut csv = csv::Reader::from_path(sandbox.path("b.csv")).unwrap();
    let columns = thinned.table(Table::Branches).unwrap();
    assert!(csv.headers().unwrap().iter().skip(2).eq(columns.iter().map(|column| column.name)));
    let rows: Vec<_> = csv.records().map(Result::unwrap).collect();
    for (index, column) in columns.iter().enumerate() {
        let cells = column.cells.iter().map(ToString::to_string);
        assert!(cells.eq(rows.iter().map(|row| &row[index + 2])), "{}", column.name);
    }
}

const THRESHOLDS: [&str; 6] = ["auto", "lines", "otsu", "sauvola", "nonzero", "120"];

fn thresholding(threshold: &str) -> Thresholding {
    let mut thresholding = Thresholding::default();
    thresholding.threshold = threshold.parse().unwrap();
    thresholding.threads = 2;
    thresholding
}

/// The file and the image hold the same samples.
fn assert_same_skeletons(sandbox: &Sandbox, file: &str, image: impl Fn() -> Result<Image, Error>) {
    for threshold in THRESHOLDS {
        let mask = thresholding(threshold).run(image().unwrap()).unwrap();
        let notes = mask.notes.clone();
        let skeleton = Recipe::default().run(mask).unwrap().skeleton().unwrap().to_string();
        let run = sandbox.thin(&format!("{file} --threshold {threshold} -f ascii")).says(0, "");
        assert!(run.out == skeleton, "{file} differs with {threshold}");
        assert!(notes.iter().all(|note| run.err.contains(&note.to_string())), "{notes:?}");
    }
}

/// A part of the photograph, with a patch that is black and one that is almost black.
fn photograph() -> DynamicImage {
    let mut decoder = JpegDecoder::new(Cursor::new(fs::read(fixture("photo.jpg")).unwrap()));
    let pixels = decoder.decode().unwrap();
    let (width, height) = decoder.dimensions().unwrap();
    let whole = RgbImage::from_raw(width as u32, height as u32, pixels).unwrap();
    let mut photo = RgbImage::from_fn(200, 150, |x, y| whole[(x, y)]);
    for (x, y, pixel) in photo.enumerate_pixels_mut() {
        if x < 30 && y < 12 {
            pixel.0 = [0, 0, u8::from(x < 15)];
        }
    }
    photo.into()
}

#[test]
fn grey_and_coloured_samples_give_the_same_skeleton_with_every_threshold() {
    let sandbox = Sandbox::new();
    let (grey, rgb) = (photograph().into_luma8(), photograph().into_rgb8());
    let deep = photograph().into_rgb16();
    let mut clear = photograph().into_rgba8();
    for (pixel, tone) in clear.pixels_mut().zip(grey.iter()) {
        pixel.0[3] = u8::MAX - tone;
    }
    grey.save(sandbox.path("grey.png")).unwrap();
    rgb.save(sandbox.path("rgb.png")).unwrap();
    deep.save(sandbox.path("deep.png")).unwrap();
    clear.save(sandbox.path("clear.png")).unwrap();
    assert_same_skeletons(&sandbox, "grey.png", || Image::from_grey(200, 150, &grey));
    assert_same_skeletons(&sandbox, "rgb.png", || Image::from_rgb(200, 150, &rgb));
    assert_same_skeletons(&sandbox, "deep.png", || Image::from_rgb(200, 150, &deep));
    assert_same_skeletons(&sandbox, "clear.png", || Image::from_rgba(200, 150, &clear));
}

#[test]
fn signed_wide_and_missing_samples_give_the_same_skeleton() {
    fn check<S: Sample + bytemuck::Pod>(kind: &str, sample_of: impl Fn(usize, u8) -> S) {
        let grey = photograph().into_luma8();
        let samples = Vec::from_iter(grey.iter().enumerate().map(|(i, &tone)| sample_of(i, tone)));
        let fields = format!("'descr': '<{kind}', 'fortran_order': False, 'shape': (150, 200)");
        let sandbox = Sandbox::new();
        let file = format!("{kind}.npy");
        sandbox.write(&file, npy_with(&fields, bytemuck::cast_slice(&samples)));
        assert_same_skeletons(&sandbox, &file, || Image::from_grey(200, 150, &samples));
    }
    check("i2", |_, tone| 3 * i16::from(tone) - 200);
    check("u4", |_, tone| u32::from(tone) * 1_000_003);
    check("f4", |i, tone| if i % 200 > 180 { f32::NAN } else { f32::from(tone) / 0.7 });
    check("f8", |i, tone| if i == 999 { f64::INFINITY } else { f64::from(tone) * 0.9 });
}

#[test]
fn a_mask_brings_its_tones_and_colours_to_the_fit() {
    let rgb = photograph().into_rgb8();
    let mask = thresholding("lines").run(Image::from_rgb(200, 150, &rgb).unwrap()).unwrap();
    let mut recipe = Recipe::default();
    recipe.clean = true;
    recipe.fit = Some(Ends::Centre);
    recipe.inks = NonZeroUsize::new(3);
    let mut svg = Vec::new();
    recipe.run(mask).unwrap().write_svg(&mut svg, &SvgOptions::default()).unwrap();

    let sandbox = Sandbox::new();
    rgb.save(sandbox.path("rgb.png")).unwrap();
    let run = sandbox.thin("-q rgb.png --threshold lines --clean --fit --inks 3 -f svg").ok();
    assert!(run.out.contains("<path") && run.bytes == svg);
}

#[test]
fn a_grey_volume_gives_the_same_skeleton() {
    let tone = |[x, y, z]: [usize; 3]| {
        let is_tube = (x.abs_diff(9 + z / 4) + y.abs_diff(8)) < 5;
        (x * y * 7 + z) as i16 % 40 + if is_tube { 400 } else { -20 }
    };
    let scan = samples([24, 16, 20], tone);
    let sandbox = Sandbox::new();
    let fields = "'descr': '<i2', 'fortran_order': False, 'shape': (20, 16, 24)";
    sandbox.write("scan.npy", npy_with(fields, bytemuck::cast_slice(&scan)));
    let read = |z: usize| Image::from_grey(24, 16, &scan[z * 24 * 16..][..24 * 16]);
    for threshold in ["auto", "otsu", "nonzero", "120"] {
        let mask = thresholding(threshold).run_on_volume(20, read).unwrap();
        let thinned = Recipe::default().run_on_volume(mask).unwrap();
        let skeleton = thinned.skeleton().unwrap();
        let file = format!("{threshold}.npy");
        sandbox.thin(&format!("-q scan.npy --threshold {threshold} {file}")).ok();
        let slices = skeleton.slices().iter().flat_map(|slice| slice.to_bytes(1).unwrap());
        assert!(!skeleton.is_blank());
        assert!(slices.eq(npy_samples(&sandbox.read(&file)).iter().copied()), "{threshold}");
    }
    let refusal = thresholding("sauvola").run_on_volume(20, read).unwrap_err();
    assert_eq!(refusal, Error::NotForVolumes("threshold"));
}

#[test]
fn a_result_keeps_the_notes_of_its_threshold() {
    let mut thresholding = Thresholding::default();
    thresholding.threshold = Threshold::Fixed(9.0);
    thresholding.foreground = Some(Polarity::Dark);
    let image = |_| Image::from_grey(2, 1, &[1_u8, 2]);
    let flat = Recipe::default().run(thresholding.run(image(0).unwrap()).unwrap()).unwrap();
    let volume = Recipe::default().run_on_volume(thresholding.run_on_volume(2, image).unwrap());
    for notes in [flat.notes(), volume.unwrap().notes()] {
        let [Note::Threshold(note @ ThresholdNote::DividesNothing { .. })] = notes else {
            panic!("{notes:?}");
        };
        assert_eq!(note.to_string(), "threshold 9 divides nothing: the values run from 1 to 2");
    }
}

#[test]
fn samples_that_do_not_fit_are_an_error() {
    let six = [1_u8, 2, 3, 4, 5, 6];
    let images = [
        Image::from_grey(2, 2, &six),
        Image::from_rgb(3, 2, &six),
        Image::from_rgba(usize::MAX, 2, &six),
        Image::from_grey(0, 5, &six[..0]),
    ];
    assert!(images.into_iter().all(|image| image.err() == Some(Error::WrongSize)));
    let thresholding = Thresholding::default();
    let turned = |z: usize| Image::from_grey(2 + z, 3 - z, &six);
    for depth in [0, 2] {
        assert_eq!(thresholding.run_on_volume(depth, turned).unwrap_err(), Error::WrongSize);
    }
    let deeper = |z| if z == 0 { turned(0) } else { Image::from_grey(2, 3, &six.map(u16::from)) };
    assert_eq!(thresholding.run_on_volume(2, deeper).unwrap_err(), Error::MixedDepths(1));
}

#[test]
fn the_smallest_and_the_emptiest_images_have_a_mask() {
    for threshold in THRESHOLDS {
        for (width, height) in [(1, 1), (3, 1), (1, 3), (2, 2)] {
            let ramp = Vec::from_iter((0..width * height).map(|i| i as f32));
            for samples in [ramp, vec![f32::NAN; width * height]] {
                let image = Image::from_grey(width, height, &samples).unwrap();
                let shape = thresholding(threshold).run(image).unwrap().shape;
                assert_eq!((shape.width(), shape.height()), (width, height));
                assert!(shape.is_blank() || !samples[0].is_nan());
            }
        }
    }
}
