//! `--compare`: every algorithm on one shape, as a grid of pictures and a table of figures.

use std::fmt::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use thinning::Algorithm;

use super::{Drawing, Illustration};
use crate::paint::Comparison;
use crate::thinned::FlatPage;

pub const PICTURE: Illustration = Illustration {
    flag: "compare",
    help: "Draw every algorithm's result in one PNG, and print their figures",
    extensions: &["png"],
    serves_batches: false,
    prints: true,
    runs_every_algorithm: true,
    draw,
    draw_volume: None,
};

const HEADING: &str = "\
algorithm           iterations     pixels  line_ends  removable  components_lost    time_ms\n";

fn draw(page: &FlatPage<'_>, _: &Path) -> Result<Drawing> {
    let shape = &*page.thinned.shape()?;
    let mut comparison = Comparison::new(shape, page.skeleton()?, Algorithm::all().len())?;
    let mut table = String::from(HEADING);
    for &algorithm in Algorithm::all() {
        let start = Instant::now();
        let thinned = page.thinned.again_with(algorithm)?;
        let milliseconds = start.elapsed().as_secs_f64() * 1e3;
        let skeleton = thinned.skeleton()?;
        let mut line_ends = 0;
        for part in thinned.parts() {
            line_ends += part.graph()?.endpoints().count();
        }
        comparison.add(algorithm.name(), skeleton);
        writeln!(
            table,
            "{algorithm:18} {:11} {:10} {line_ends:10} {:10} {:16} {milliseconds:10.3}",
            thinned.iterations(),
            skeleton.count(),
            skeleton.pixels().filter(|&(x, y)| skeleton.is_removable(x, y)).count(),
            thinned.components_lost()?,
        )?;
    }
    Ok(Drawing { printed: table, ..Drawing::of(&comparison.into_painting())? })
}
