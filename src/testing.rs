//! What the tests of several modules share.

use crate::{Algorithm, Bitmap, Options, Point, Regions, Volume, thin};

pub fn picture(text: &str) -> Bitmap {
    Bitmap::from_text(text).unwrap()
}

/// A square image whose object is the pixels with their centres inside a shape.
pub fn square(side: usize, is_inside: impl Fn(Point) -> bool) -> Bitmap {
    Bitmap::from_fn(side, side, |x, y| is_inside(Point::of_pixel((x, y)))).unwrap()
}

/// The unit vector at this angle from the east.
pub fn direction(degrees: impl Into<f64>) -> Point {
    let (sin, cos) = degrees.into().to_radians().sin_cos();
    Point::new(cos, sin)
}

pub fn thinned(shape: &Bitmap, algorithm: Algorithm) -> Bitmap {
    let mut skeleton = shape.clone();
    thin(&mut skeleton, algorithm, &Options::default()).unwrap();
    skeleton
}

/// The numbers of components and of holes.
pub fn topology(bitmap: &Bitmap) -> (usize, usize) {
    (Regions::components(bitmap).list().len(), Regions::holes(bitmap).list().len())
}

/// The numbers of components, tunnels and cavities, from the voxels alone.
pub fn volume_topology(volume: &Volume) -> [i64; 3] {
    let components = volume.components().unwrap().list().len() as i64;
    let cavities = volume.cavities().unwrap().list().len() as i64;
    [components, components + cavities - volume.euler_characteristic(), cavities]
}

/// Noise and overlapping balls, in sizes that straddle a word, a tile and a group of 64 tiles.
pub fn random_volumes() -> Vec<Volume> {
    let mut rng = fastrand::Rng::with_seed(2014);
    let small = [[1, 1, 1], [1, 1, 30], [2, 9, 2], [9, 8, 1], [5, 5, 5], [63, 7, 3], [64, 8, 4]];
    let large = [[65, 9, 26], [129, 17, 5], [70, 200, 3], [24, 23, 33]];
    let mut volumes = Vec::new();
    for size in small.into_iter().chain(large) {
        for density in [0.15, 0.5, 0.9] {
            volumes.push(Volume::from_fn(size, |_| rng.f64() < density).unwrap());
        }
        let count = 2 + size.iter().product::<usize>() / 900;
        let ball = |_| (size.map(|side| rng.usize(..side)), rng.usize(2..8));
        let balls = Vec::from_iter((0..count).map(ball));
        let in_a_ball = |at: [usize; 3]| {
            let squared =
                |to: &[usize; 3]| (0..3).map(|i| at[i].abs_diff(to[i]).pow(2)).sum::<usize>();
            balls.iter().any(|(centre, radius)| squared(centre) < radius * radius)
        };
        volumes.push(Volume::from_fn(size, in_a_ball).unwrap());
    }
    volumes
}
