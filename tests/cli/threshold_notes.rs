//! What is said when a threshold may not have found the object: outliers, noise and classes.

use std::cell::RefCell;

use tiff::tags::Tag;

use crate::support::sandbox::{Sandbox, normal_noise};
use crate::support::tiffs::{Directory, grid, tiff};

fn row_of(floats: &[f32]) -> Directory {
    let bytes = floats.iter().flat_map(|float| float.to_le_bytes()).collect();
    Directory::new(floats.len(), 1, 32, bytes).longs(Tag::SampleFormat, &[3])
}

#[test]
fn an_outlier_does_not_upset_a_stated_threshold() {
    let sandbox = Sandbox::new();
    for outlier in [1e6, f32::INFINITY, -9999.0, f32::MIN] {
        sandbox.write("in.tif", tiff([row_of(&[0.1, 0.0, 0.2, 0.0, 0.9, 1.0, outlier])]));
        let expected = if outlier > 0.0 { "....###\n" } else { "....##.\n" };
        assert_eq!(sandbox.thin("in.tif --threshold 0.5").ok().out, expected, "{outlier}");
    }
}

#[test]
fn infinities_have_no_say_in_the_threshold_and_other_outliers_get_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("in.tif", tiff([row_of(&[f32::MIN, 0.1, 0.0, 0.2, 0.9, 1.0, f32::INFINITY])]));
    assert_eq!(sandbox.thin("in.tif").ok().out, "....###\n");
    for outlier in [-9999.0, 1e6] {
        sandbox.write("in.tif", tiff([row_of(&[0.0, 0.0, 0.0, 1.0, 1.0, outlier])]));
        sandbox.thin("in.tif").says(0, &format!("the value {outlier} lies far"));
    }
}

#[test]
fn the_grain_of_a_blank_page_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.grey("blank.png", (40, 40), |x, y| 237 + ((x * x + 3 * y) % 7) as u8);
    sandbox.thin("blank.png out.png").says(0, "hardly differ");
}

#[test]
fn labels_survive_a_zero_that_is_declared_as_no_data() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.tif",
        tiff([row_of(&[0.0, 1.0, 0.0, 2.0, 0.0, 3.0]).text(Tag::GdalNodata, "0")]),
    );
    assert_eq!(sandbox.thin("in.tif").says(0, "labels").out, ".#.#.#\n");
}

#[test]
fn many_thin_labels_get_a_hint_too() {
    let sandbox = Sandbox::new();
    sandbox.grey("cracks.png", (200, 9), |x, _| if x % 2 == 1 { x as u8 } else { 0 });
    sandbox.thin("cracks.png out.png").says(0, "--threshold nonzero");
}

fn save_noisy(sandbox: &Sandbox, level: impl Fn(usize, usize) -> f64) {
    let rng = RefCell::new(fastrand::Rng::with_seed(11));
    let frame = Directory::words(|x, y| {
        (level(x, y) + 20.0 * normal_noise(&mut rng.borrow_mut())).round() as u16
    });
    sandbox.write("in.tif", tiff([frame]));
}

#[test]
fn camera_noise_gets_a_warning_unless_there_are_strokes_in_it() {
    let sandbox = Sandbox::new();
    save_noisy(&sandbox, |_, _| 1000.0);
    sandbox.thin("in.tif out.png").says(0, "warning: dark and light lie scattered");
    for stroke in [1060.0, 1200.0, 4000.0] {
        save_noisy(&sandbox, |x, y| if grid(x + 20, y + 20) { stroke } else { 1000.0 });
        sandbox.thin("in.tif out.png").ok();
    }
}

#[test]
fn a_class_that_the_threshold_drops_gets_a_note() {
    let sandbox = Sandbox::new();
    save_noisy(&sandbox, |x, _| [100.0, 1000.0, 100.0, 4100.0, 100.0, 100.0, 100.0][x / 30]);
    sandbox.thin("in.tif out.png").says(0, "--threshold 550");
    let [white, yellow, blue] = [[255; 3], [255, 255, 0], [0, 0, 255]];
    let bars =
        Directory::square(8, |x, _| [white, yellow, white, blue, white, white, white][x / 30]);
    sandbox.write(
        "in.tif",
        tiff([bars.longs(Tag::PhotometricInterpretation, &[2]).longs(Tag::SamplesPerPixel, &[3])]),
    );
    sandbox.thin("in.tif out.png").says(0, "near 226 stand apart");
}

#[test]
fn a_foreground_that_takes_the_ground_gets_a_note() {
    let sandbox = Sandbox::new();
    sandbox
        .thin("@word.png out.png --foreground light")
        .says(0, "--foreground dark takes the rest");
    sandbox.thin("@word.png out.png --foreground dark").ok();
}

#[test]
fn a_blank_frame_of_low_counts_is_noise_and_not_labels() {
    let sandbox = Sandbox::new();
    // The sum of three dice has a mean of 10.5 and a deviation of 3.
    let mut rng = fastrand::Rng::with_seed(1);
    let throws: Vec<u16> = (0..200 * 200).map(|_| (0..3).map(|_| rng.u16(1..=6)).sum()).collect();
    let noise = |x: usize, y: usize| if (x, y) == (9, 9) { 0 } else { throws[y * 200 + x] };
    sandbox.write("in.tif", tiff([Directory::words(noise)]));
    let run = sandbox.thin("in.tif out.png").says(0, "noise of a blank frame");
    assert!(!run.err.contains("labels"), "{}", run.err);
}
