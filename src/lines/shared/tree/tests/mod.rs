//! Each drawn shape is tried as a flat image and as a volume, since one code serves both.

mod bodies;
mod paths;
mod properties;
mod shapes;

use crate::geometry::Point3;
use crate::*;

/// A rod with round ends: its start, its end and its radius.
type Rod = ([f64; 2], [f64; 2], f64);

/// One of the tables of a result. A flag is 0 or 1, and an empty cell is NaN.
struct Rows(Vec<Column<'static>>);

impl Rows {
    fn of(&self, name: &str) -> Vec<f64> {
        let column = self.0.iter().find(|column| column.name == name).unwrap();
        let number = |cell: &Cell<'_>| match *cell {
            Cell::Flag(flag) => flag.into(),
            cell => cell.number().unwrap_or(f64::NAN),
        };
        column.cells.iter().map(number).collect()
    }

    fn count(&self) -> usize {
        self.0[0].cells.len()
    }

    /// The start of a branch for the side 0, and its end for 1.
    fn place(&self, row: usize, side: usize) -> Point {
        Point::new(self.of(&format!("x{side}"))[row], self.of(&format!("y{side}"))[row])
    }

    fn ending_near(&self, [x, y]: [f64; 2]) -> usize {
        let distance = |&row: &usize| self.place(row, 1).distance(Point::new(x, y)).to_bits();
        (0..self.count()).min_by_key(distance).unwrap()
    }

    fn start_of_the_tree(&self) -> Point {
        self.place(self.of("parent").iter().position(|parent| parent.is_nan()).unwrap(), 0)
    }
}

struct Outcome {
    branches: Rows,
    /// The lines of the SWC, as numbers.
    swc: Vec<Vec<f64>>,
    notes: Vec<Note>,
}

/// The slice that drawn rods lie in, in a volume.
const MIDDLE: f64 = 16.0;

fn holds(rods: &[Rod], [x, y, z]: [f64; 3]) -> bool {
    rods.iter().any(|&([x0, y0], [x1, y1], radius)| {
        let way = Point3([x1 - x0, y1 - y0, 0.0]);
        let offset = Point3([x - x0, y - y0, z]);
        let share = (offset.dot(way) / way.dot(way).max(1e-9)).clamp(0.0, 1.0);
        offset.distance(way * share) <= radius
    })
}

fn fitting(root: &str) -> Recipe {
    Recipe { fit: Some(Ends::Centre), tree: Some(root.parse().unwrap()), ..Recipe::default() }
}

fn pruning(root: &str) -> Recipe {
    Recipe { fit: None, prune: Some(Pruning::Auto), ..fitting(root) }
}

fn outcome(branches: Vec<Column<'static>>, swc: Vec<u8>, notes: &[Note]) -> Outcome {
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
    let text = String::from_utf8(swc).unwrap();
    let swc = text.lines().filter(|line| !line.starts_with('#')).map(numbers).collect();
    Outcome { branches: Rows(branches), swc, notes: notes.to_vec() }
}

fn on_an_image(recipe: &Recipe, shape: Bitmap) -> Outcome {
    let thinned = recipe.run(shape).unwrap();
    let mut swc = Vec::new();
    thinned.write_swc(&mut swc, None).unwrap();
    outcome(thinned.table(Table::Branches).unwrap(), swc, thinned.notes())
}

fn on_a_volume(recipe: &Recipe, shape: Volume) -> Outcome {
    let thinned = recipe.run_on_volume(shape).unwrap();
    let mut swc = Vec::new();
    thinned.write_swc(&mut swc, None).unwrap();
    outcome(thinned.table(Table::Branches).unwrap(), swc, thinned.notes())
}

fn flat(recipe: &Recipe, [width, height]: [usize; 2], rods: &[Rod]) -> Outcome {
    let shape = Bitmap::from_fn(width, height, |x, y| holds(rods, [x as f64, y as f64, 0.0]));
    on_an_image(recipe, shape.unwrap())
}

/// The places in the recipe are flat. In the volume, they lie in the middle slice.
fn both(recipe: &Recipe, size @ [width, height]: [usize; 2], rods: &[Rod]) -> [Outcome; 2] {
    let lifted =
        |place: Place| Place::Volume((Point3(place.in_space()) + Point3::along(2) * MIDDLE).0);
    let mut in_space = Recipe { algorithm: Algorithm::SIX_SIDED, ..recipe.clone() };
    if let Some(Root::Near(place)) = &mut in_space.tree {
        *place = lifted(*place);
    }
    if let Some(PathEnd::Near(place)) = &mut in_space.path_to {
        *place = lifted(*place);
    }
    let is_object = |[x, y, z]: [usize; 3]| holds(rods, [x as f64, y as f64, z as f64 - MIDDLE]);
    let volume = Volume::from_fn([width, height, 2 * MIDDLE as usize + 1], is_object).unwrap();
    [flat(recipe, size, rods), on_a_volume(&in_space, volume)]
}

#[track_caller]
fn assert_near(point: Point, [x, y]: [f64; 2], most: f64) {
    assert!(point.distance(Point::new(x, y)) <= most, "{point:?} is not near ({x}, {y})");
}
