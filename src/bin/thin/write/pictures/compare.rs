//! `--compare`: every algorithm on one shape, as a sheet of pictures and a table of figures.

use std::fmt::Write;
use std::time::Instant;

use anyhow::Result;
use thinning::{Algorithm, Bitmap};

use super::recipe::Recipe;
use crate::paint::{Painting, Sheet};
use thinning::Graph;
use thinning::Regions;

const HEADING: &str = "\
algorithm           iterations     pixels  line_ends  removable  components_lost    time_ms\n";

/// `typical` is any skeleton of the shape, to choose the pictures' scale by.
pub fn compare(shape: &Bitmap, typical: &Bitmap, recipe: &Recipe) -> Result<(Painting, String)> {
    let mut sheet = Sheet::new(shape, typical, Algorithm::all().len())?;
    let mut table = String::from(HEADING);
    let components = Regions::components(shape).list().len() as i64;
    for &algorithm in Algorithm::all() {
        let (copy, start) = (shape.try_clone()?, Instant::now());
        let thinned = recipe.thin(copy, Some(shape), algorithm)?;
        let (milliseconds, skeleton) = (start.elapsed().as_secs_f64() * 1e3, &thinned.skeleton);
        sheet.add(algorithm.name(), skeleton);
        writeln!(
            table,
            "{algorithm:18} {:11} {:10} {:10} {:10} {:16} {milliseconds:10.3}",
            thinned.iterations,
            skeleton.count(),
            Graph::of(skeleton)?.endpoints().count(),
            skeleton.pixels().filter(|&(x, y)| skeleton.is_removable(x, y)).count(),
            components - Regions::components(skeleton).list().len() as i64,
        )?;
    }
    Ok((sheet.into_painting(), table))
}
