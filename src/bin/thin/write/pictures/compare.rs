//! `--compare`: every algorithm on one shape, as a sheet of pictures and a table of figures.

use std::fmt::Write;
use std::time::Instant;

use anyhow::Result;
use thinning::{Algorithm, Regions};

use super::{Drawing, Illustration};
use crate::notes::Notes;
use crate::page::Page;
use crate::paint::Sheet;
use crate::recipe::Recipe;

pub const PICTURE: Illustration = Illustration {
    flag: "compare",
    help: "Draw every algorithm's result in one PNG, and print their figures",
    serves_batches: false,
    prints: true,
    runs_every_algorithm: true,
    draw,
};

const HEADING: &str = "\
algorithm           iterations     pixels  line_ends  removable  components_lost    time_ms\n";

fn draw(page: &Page<'_>) -> Result<Drawing> {
    let shape = page.shape()?;
    let mut sheet = Sheet::new(shape, page.skeleton()?, Algorithm::all().len())?;
    let mut table = String::from(HEADING);
    let components = Regions::components(shape).list().len() as i64;
    for &algorithm in Algorithm::all() {
        let recipe = Recipe { algorithm, ..page.recipe.clone() };
        let (copy, start) = (shape.try_clone()?, Instant::now());
        let thinned = recipe.thin(copy, None, false, &mut Notes::default())?;
        let (milliseconds, skeleton) = (start.elapsed().as_secs_f64() * 1e3, thinned.skeleton()?);
        sheet.add(algorithm.name(), skeleton);
        writeln!(
            table,
            "{algorithm:18} {:11} {:10} {:10} {:10} {:16} {milliseconds:10.3}",
            thinned.iterations,
            skeleton.count(),
            thinned.graph()?.endpoints().count(),
            skeleton.pixels().filter(|&(x, y)| skeleton.is_removable(x, y)).count(),
            components - Regions::components(skeleton).list().len() as i64,
        )?;
    }
    Ok(Drawing { printed: table, ..Drawing::of(&sheet.into_painting())? })
}
