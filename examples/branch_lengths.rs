//! From a program's own bytes to the length of each branch.
//!
//! Run it with `cargo run --no-default-features --example branch_lengths`.

use std::io::{self, Write};

use thinning::{Algorithm, Bitmap, Graph, Options, SpurLimit, prune, remove_specks, thin};

const WIDTH: usize = 120;
const HEIGHT: usize = 80;

/// Stands in for a camera: a dark T and a speck on a light ground, one byte a pixel.
fn grey_frame() -> Vec<u8> {
    let mut frame = vec![230; WIDTH * HEIGHT];
    for (y, row) in frame.chunks_mut(WIDTH).enumerate() {
        match y {
            10..19 => row[10..110].fill(40),
            19..70 => row[58..63].fill(40),
            75 => row[5] = 40,
            _ => {}
        }
    }
    frame
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let frame = grey_frame();
    let mut shape = Bitmap::from_fn(WIDTH, HEIGHT, |x, y| frame[y * WIDTH + x] < 128)?;
    remove_specks(&mut shape, 4);

    let mut skeleton = shape.clone();
    thin(&mut skeleton, Algorithm::default(), &Options::default())?;
    prune(&mut skeleton, SpurLimit::Widths(1.0, &shape))?;

    let graph = Graph::of(&skeleton)?;
    for (branch, measures) in graph.branches().zip(graph.measure(&shape)) {
        let (kind, length, width) = (branch.kind.name(), measures.length, measures.mean_width);
        writeln!(io::stdout(), "{kind}: {length:.1} pixels long, {width:.1} wide")?;
    }
    Ok(())
}
