//! Measures the noise of the paper, in squares that may hold lines too.

use super::field::Field;

/// Noise is measured in squares with this side, in edge widths. Tuned: in smaller ones noise seems
/// to have a direction, and in larger ones curved lines seem to have none.
pub const NOISE_SQUARE: f32 = 3.0;

/// Measured on white noise: its usual gradient over its weaker slope in a square.
pub const GRADIENT_PER_SLOPE: f32 = 1.5;

/// For each square, the root mean square of the slope in the direction where that is least. It is
/// the smaller eigenvalue of the structure tensor. Noise has slopes in every direction, but lines
/// have none along themselves, so even a page full of lines shows its noise.
pub fn weaker_slopes(depth: &Field, light: &Field, side: usize) -> Vec<f32> {
    let [east, south] = depth.slopes().map(|mut slope| {
        slope.combine(light, |slope, light| slope * light);
        slope
    });
    let products = [(&east, &east), (&south, &south), (&east, &south)].map(|(one, other)| {
        let mut product = one.clone();
        product.combine(other, |one, other| one * other);
        product.block_means(side).values
    });
    let weaker = |square: usize| {
        let [across, down, mixed] = products.each_ref().map(|means| means[square]);
        let half_difference = (across - down) / 2.0;
        let spread = (half_difference * half_difference + mixed * mixed).sqrt();
        ((across + down) / 2.0 - spread).max(0.0).sqrt()
    };
    (0..products[0].len()).map(weaker).collect()
}
