//! The stored goldens are what the oracle gives, so they cannot drift along with the engine.

use std::fs;
use std::path::Path;

use super::oracle::Grid;
use super::picture;
use crate::Algorithm;

#[test]
fn every_golden_is_the_oracles_result() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let load = |path: &Path| Grid::from(&picture(&fs::read_to_string(path).unwrap()));
    let shapes: Vec<_> = fixtures.join("shapes").read_dir().unwrap().map(Result::unwrap).collect();
    assert!(shapes.len() >= 7);
    for algorithm in Algorithm::all() {
        for shape in &shapes {
            let golden = fixtures.join("golden").join(algorithm.name()).join(shape.file_name());
            let mut grid = load(&shape.path());
            grid.thin(algorithm.name(), false);
            assert!(grid == load(&golden), "{}", golden.display());
        }
    }
}
