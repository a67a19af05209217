//! `--compare`: every algorithm on one shape, as a sheet of pictures and a table of figures.

use std::fmt::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use thinning::{Algorithm, Regions};

use super::{Drawing, Illustration};
use crate::messages::Notes;
use crate::page::{Counts, Page};
use crate::paint::Sheet;
use crate::recipe::{Hints, Piece, Recipe, assembled};

pub const PICTURE: Illustration = Illustration {
    flag: "compare",
    help: "Draw every algorithm's result in one PNG, and print their figures",
    extensions: &["png"],
    serves_batches: false,
    prints: true,
    runs_every_algorithm: true,
    draw,
};

const HEADING: &str = "\
algorithm           iterations     pixels  line_ends  removable  components_lost    time_ms\n";

fn draw(page: &Page<'_>, _: &Path) -> Result<Drawing> {
    let shape = &*page.shape()?;
    let mut sheet = Sheet::new(shape, page.skeleton()?, Algorithm::all().len())?;
    let mut table = String::from(HEADING);
    let mut components = 0;
    for piece in &page.pieces {
        components += Regions::components(&*piece.object()?).list().len() as i64;
    }
    for &algorithm in Algorithm::all() {
        let (recipe, mut pieces) = (Recipe { algorithm, ..page.recipe.clone() }, Vec::new());
        let mut milliseconds = 0.0;
        for piece in &page.pieces {
            let (copy, start) = (piece.object()?.try_clone()?, Instant::now());
            pieces.push(recipe.thin(copy, piece.frame, Hints::default(), &mut Notes::default())?);
            milliseconds += start.elapsed().as_secs_f64() * 1e3;
        }
        let graphs = pieces.iter().map(Piece::graph).collect::<Result<Vec<_>>>()?;
        let counts = graphs.iter().fold(Counts::default(), |counts, graph| counts.and(graph));
        let skeleton = &*assembled(&pieces, page.origin.size, Piece::skeleton)?;
        sheet.add(algorithm.name(), skeleton);
        writeln!(
            table,
            "{algorithm:18} {:11} {:10} {:10} {:10} {:16} {milliseconds:10.3}",
            pieces.iter().map(|piece| piece.iterations).max().unwrap_or(0),
            skeleton.count(),
            graphs.iter().flat_map(|graph| graph.endpoints()).count(),
            skeleton.pixels().filter(|&(x, y)| skeleton.is_removable(x, y)).count(),
            components - counts.components as i64,
        )?;
    }
    Ok(Drawing { printed: table, ..Drawing::of(&sheet.into_painting())? })
}
