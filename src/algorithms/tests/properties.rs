//! What holds for every image.

use std::cell::Cell;

use super::oracle::Grid;
use super::{every_4x4, pixels, random_images, thinned};
use crate::{Algorithm, Bitmap, Options};

fn for_each_case(check: impl Fn(&Bitmap, Algorithm, &Bitmap, usize)) {
    for image in random_images() {
        for &algorithm in Algorithm::all() {
            let (skeleton, iterations) = thinned(&image, algorithm, &Options::default());
            check(&image, algorithm, &skeleton, iterations);
        }
    }
}

#[test]
fn the_skeleton_lies_within_the_shape() {
    for_each_case(|image, algorithm, skeleton, _| {
        assert!(pixels(image).all(|(x, y)| image.get(x, y) || !skeleton.get(x, y)), "{algorithm}");
    });
}

#[test]
fn thinning_again_changes_nothing_except_with_imagej() {
    // ImageJ never returns to its first stage, for which the second may have left work.
    let imagej_went_on = Cell::new(false);
    for_each_case(|_, algorithm, skeleton, _| {
        let again = thinned(skeleton, algorithm, &Options::default());
        if algorithm.name() == "imagej" {
            imagej_went_on.update(|so_far| so_far || again.1 > 0);
        } else {
            assert_eq!(again, (skeleton.clone(), 0), "{algorithm}");
        }
    });
    assert!(imagej_went_on.get());
}

#[test]
fn padding_does_not_move_the_skeleton() {
    let padded = |image: &Bitmap| {
        let shifted = |x: usize, y: usize| image.get(x.wrapping_sub(37), y.wrapping_sub(3));
        Bitmap::from_fn(image.width() + 50, image.height() + 5, shifted).unwrap()
    };
    for_each_case(|image, algorithm, skeleton, _| {
        let (actual, _) = thinned(&padded(image), algorithm, &Options::default());
        assert_eq!(actual, padded(skeleton), "{algorithm}");
    });
}

#[test]
fn the_reported_iterations_are_enough_and_needed() {
    for_each_case(|image, algorithm, skeleton, iterations| {
        let limited = |limit| {
            let options = Options { max_iterations: Some(limit), ..Options::default() };
            thinned(image, algorithm, &options).0
        };
        assert_eq!(&limited(0), image, "{algorithm}");
        assert_eq!(&limited(iterations), skeleton, "{algorithm}");
        assert!(iterations == 0 || &limited(iterations - 1) != skeleton, "{algorithm}");
    });
}

#[test]
fn exactly_the_algorithms_that_promise_it_keep_components_and_holes() {
    let images = every_4x4().chain(random_images());
    let cases: Vec<_> = images.map(|image| (Grid::from(&image).topology(), image)).collect();
    for &algorithm in Algorithm::all() {
        let kept = cases.iter().all(|(topology, image)| {
            Grid::from(&thinned(image, algorithm, &Options::default()).0).topology() == *topology
        });
        assert_eq!(kept, algorithm.keeps_topology(), "{algorithm}");
    }
}

#[test]
fn the_default_and_the_medial_axis_leave_no_removable_pixel() {
    for_each_case(|image, algorithm, skeleton, _| {
        if matches!(algorithm.name(), "multiple-pixel" | "medial-axis") {
            assert!(pixels(image).all(|(x, y)| !skeleton.is_removable(x, y)), "{algorithm}");
        }
    });
}
