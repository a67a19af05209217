mod accuracy;
mod cases;
mod properties;

use thinning::{Algorithm, Bitmap, Options, thin};

/// A bitmap from rows of `#` and `.`, separated by `/`.
fn picture(text: &str) -> Bitmap {
    let rows: Vec<_> = text.split('/').map(str::as_bytes).collect();
    Bitmap::from_fn(rows[0].len(), rows.len(), |x, y| rows[y][x] == b'#').unwrap()
}

fn thinned(shape: &Bitmap, algorithm: Algorithm) -> Bitmap {
    let mut skeleton = shape.clone();
    thin(&mut skeleton, algorithm, &Options::default()).unwrap();
    skeleton
}
