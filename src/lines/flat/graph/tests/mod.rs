mod accuracy;
mod cases;
mod properties;
mod pruning;
mod simplifying;

use crate::testing::thinned;
use crate::{Algorithm, Bitmap};

fn for_each_skeleton(check: impl Fn(&Bitmap)) {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..150 {
        let (width, height) = (rng.usize(1..80), rng.usize(1..40));
        let grain = rng.usize(1..4);
        let density = 0.2 + 0.75 * rng.f64();
        let cells = Bitmap::from_fn(width, height, |_, _| rng.f64() < density).unwrap();
        let shape = Bitmap::from_fn(width, height, |x, y| cells.get(x / grain, y / grain)).unwrap();
        check(&shape);
        for &algorithm in Algorithm::all() {
            check(&thinned(&shape, algorithm));
        }
    }
}
