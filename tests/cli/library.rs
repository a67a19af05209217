//! A program that uses the library gets the same results as the command.

use thinning::{Ends, Input, Labels, PixelShape, Pruning, Recipe, Scale, SvgOptions, Table};

use crate::support::sandbox::{Sandbox, fixture};

#[test]
fn labels_give_the_same_skeleton_rows_and_svg() {
    let cells = image::open(fixture("cells.png")).unwrap().into_luma16();
    let mut input = Input::from(Labels::from_values(200, 140, &cells));
    input.scale = Scale::uniform(PixelShape::new(0.5, 0.25), "mm");
    let mut recipe = Recipe::default();
    recipe.prune = Some(Pruning::Auto);
    recipe.fit = Some(Ends::Tip);
    let thinned = recipe.run(input).unwrap();

    let sandbox = Sandbox::new();
    let thin = |more: &str| {
        let flags = "--labels --pixel-size 0.5x0.25mm --prune auto --fit --ends tip";
        sandbox.thin(&format!("-q @cells.png {flags} {more}")).ok().out
    };
    assert_eq!(thin("-f ascii"), thinned.skeleton().unwrap().to_string());

    let mut options = SvgOptions::default();
    options.millimetres = Some([100.0, 35.0]);
    let mut svg = Vec::new();
    thinned.write_svg(&mut svg, &options).unwrap();
    assert_eq!(thin("-f svg").as_bytes(), svg);

    thin("--nodes n.csv --branches b.csv");
    let mut csv = csv::Reader::from_path(sandbox.path("b.csv")).unwrap();
    let columns = thinned.table(Table::Branches).unwrap();
    assert!(csv.headers().unwrap().iter().skip(2).eq(columns.iter().map(|column| column.name)));
    let rows: Vec<_> = csv.records().map(Result::unwrap).collect();
    for (index, column) in columns.iter().enumerate() {
        let cells = column.cells.iter().map(ToString::to_string);
        assert!(cells.eq(rows.iter().map(|row| &row[index + 2])), "{}", column.name);
    }
}
