//! From a program's own bytes to the length of each branch, and to an SVG.
//!
//! Run it with `cargo run --no-default-features --example branch_lengths`.

use std::io::{self, Write};

use thinning::{Image, Pruning, Recipe, SvgOptions, Table, Thresholding};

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
    let image = Image::from_grey(WIDTH, HEIGHT, &grey_frame())?;
    let mask = Thresholding::default().run(image)?;

    let mut recipe = Recipe::default();
    recipe.min_size = Some(4);
    recipe.prune = Some(Pruning::Widths(1.0));
    let thinned = recipe.run(mask)?;

    let mut out = io::stdout();
    for column in thinned.table(Table::Branches)? {
        if ["kind", "length", "mean_width"].contains(&column.name) {
            let cells: String = column.cells.iter().map(|cell| format!("{cell:>14}")).collect();
            writeln!(out, "{:10}{cells}", column.name)?;
        }
    }
    Ok(thinned.write_svg(&mut out, &SvgOptions::default())?)
}
