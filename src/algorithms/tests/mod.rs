//! Every algorithm in the table against a naive oracle, and against what it promises.

mod equivalence;
mod goldens;
mod known_cases;
mod oracle;
mod properties;
mod volume_oracle;
mod volumes;

use fearless_simd::Level;

use crate::testing::picture;
use crate::{Algorithm, Bitmap, Options, thin};

/// Each instruction set that this processor has, and that the engine is compiled for.
fn levels() -> Vec<Level> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let levels = [
        best.as_avx512().map(Level::Avx512),
        best.as_avx2().map(Level::Avx2),
        best.as_sse2().map(Level::Sse2),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let levels = [Some(best)];
    levels.into_iter().flatten().collect()
}

fn thinned(image: &Bitmap, algorithm: Algorithm, options: &Options) -> (Bitmap, usize) {
    let mut skeleton = image.clone();
    let iterations = thin(&mut skeleton, algorithm, options).unwrap();
    (skeleton, iterations)
}

fn every_4x4() -> impl Iterator<Item = Bitmap> {
    (0..=u16::MAX).map(|bits| Bitmap::from_fn(4, 4, |x, y| bits >> (4 * y + x) & 1 == 1).unwrap())
}

/// Noise and overlapping discs, in sizes that straddle a word, a tile and a group of 64 tiles.
fn random_images() -> Vec<Bitmap> {
    let mut rng = fastrand::Rng::with_seed(1984);
    let widths = [1, 2, 63, 64, 65, 127, 128, 129, 200];
    let small = widths.into_iter().flat_map(|width| [1, 7, 8, 9, 17, 40].map(|h| (width, h)));
    let mut images = Vec::new();
    for (width, height) in small.chain([(4100, 19), (5, 700), (70, 2100), (330, 260)]) {
        let density = 0.4 + 0.58 * rng.f64();
        images.push(Bitmap::from_fn(width, height, |_, _| rng.f64() < density).unwrap());
        let discs: Vec<_> = (0..2 + width * height / 1500)
            .map(|_| (rng.usize(..width), rng.usize(..height), rng.usize(2..22)))
            .collect();
        let in_a_disc = |x: usize, y: usize| {
            discs.iter().any(|&(cx, cy, r)| x.abs_diff(cx).pow(2) + y.abs_diff(cy).pow(2) < r * r)
        };
        images.push(Bitmap::from_fn(width, height, in_a_disc).unwrap());
    }
    images
}

fn pixels(image: &Bitmap) -> impl Iterator<Item = (usize, usize)> + use<> {
    let width = image.width();
    (0..image.height()).flat_map(move |y| (0..width).map(move |x| (x, y)))
}
