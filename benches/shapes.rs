//! Every algorithm on generated shapes, beside the cost of copying the bitmap once.

use divan::Bencher;
use divan::counter::ItemsCount;
use thinning::{Algorithm, Bitmap, Options, thin};

const SIDE: usize = 2000;

fn main() {
    divan::main();
}

fn draw(is_object: impl FnMut(usize, usize) -> bool) -> Bitmap {
    Bitmap::from_fn(SIDE, SIDE, is_object).expect("a bitmap of half a megabyte")
}

fn from_centre(x: usize, y: usize) -> usize {
    (x.abs_diff(SIDE / 2).pow(2) + y.abs_diff(SIDE / 2).pow(2)).isqrt()
}

fn measure(bencher: Bencher<'_, '_>, algorithm: Algorithm, shape: &Bitmap) {
    let options = Options::default();
    bencher
        .counter(ItemsCount::new(SIDE * SIDE))
        .with_inputs(|| shape.clone())
        .bench_local_refs(|bitmap| thin(bitmap, algorithm, &options));
}

/// A disc takes hundreds of iterations, each on one short contour.
#[divan::bench(args = Algorithm::all(), sample_count = 10)]
fn disc(bencher: Bencher<'_, '_>, algorithm: &Algorithm) {
    measure(bencher, *algorithm, &draw(|x, y| from_centre(x, y) < SIDE / 2));
}

/// Ridges take a few iterations on every tile, as a fingerprint does.
#[divan::bench(args = Algorithm::all(), sample_count = 10)]
fn ridges(bencher: Bencher<'_, '_>, algorithm: &Algorithm) {
    measure(bencher, *algorithm, &draw(|x, y| from_centre(x, y) % 14 < 7));
}

#[divan::bench(args = Algorithm::all(), sample_count = 10)]
fn noise(bencher: Bencher<'_, '_>, algorithm: &Algorithm) {
    let mut rng = fastrand::Rng::with_seed(1);
    measure(bencher, *algorithm, &draw(|_, _| rng.f32() < 0.7));
}

#[divan::bench]
fn one_copy(bencher: Bencher<'_, '_>) {
    let shape = draw(|x, _| x % 2 == 0);
    bencher.counter(ItemsCount::new(SIDE * SIDE)).bench(|| shape.clone());
}
