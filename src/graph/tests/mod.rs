mod accuracy;
mod cases;
mod properties;

use crate::{Algorithm, Bitmap, Options, thin};

fn picture(text: &str) -> Bitmap {
    Bitmap::from_text(text).unwrap()
}

fn thinned(shape: &Bitmap, algorithm: Algorithm) -> Bitmap {
    let mut skeleton = shape.clone();
    thin(&mut skeleton, algorithm, &Options::default()).unwrap();
    skeleton
}
