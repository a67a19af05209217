mod drawings;

use crate::raster::bitmap::Compact;
use crate::*;

const TABLES: [Table; 5] =
    [Table::Stats, Table::Branches, Table::Components, Table::Nodes, Table::Points];

fn every_stage(algorithm: Algorithm, fit: Option<Ends>) -> Recipe {
    Recipe {
        clean: true,
        outline: Some("9w".parse().unwrap()),
        min_size: Some(2),
        fill_holes: Some(2),
        close_gaps: Some(3.0),
        extend: true,
        algorithm,
        tidy: true,
        prune: Some(Pruning::Auto),
        verify: true,
        longest_path: true,
        fit,
        ..Recipe::default()
    }
}

#[test]
fn an_empty_image_gives_an_empty_result() {
    for (width, height) in [(0, 0), (0, 5), (5, 0)] {
        for (&algorithm, fit) in
            Algorithm::all().iter().flat_map(|one| [(one, None), (one, Some(Ends::Tip))])
        {
            for input in [
                Input::from(Bitmap::new(width, height).unwrap()),
                Labels::new(width, height).into(),
            ] {
                let mut recipe = every_stage(algorithm, fit);
                recipe.options.border = Border::Keep;
                let thinned = recipe.run(input).unwrap();
                assert_eq!(thinned.skeleton().unwrap(), &Bitmap::new(width, height).unwrap());
                let rows = TABLES.map(|table| thinned.table(table).unwrap()[0].cells.len());
                assert_eq!(rows, [1, 0, 0, 0, 0]);
                let mut svg = Vec::new();
                thinned.write_svg(&mut svg, &SvgOptions::default()).unwrap();
                assert!(svg.ends_with(b"round\">\n</g>\n</svg>\n"));
            }
        }
    }
}

#[test]
fn every_cell_has_its_columns_type() {
    let values: Vec<u8> =
        (0..40 * 40).map(|i| [1, 1, 1, 0, 2][i / 40 % 5] * u8::from(i % 40 > 3)).collect();
    for fit in [None, Some(Ends::Centre)] {
        let mut input = Input::from(Labels::from_values(40, 40, &values));
        input.scale = Scale::uniform(PixelShape::new(0.5, 0.5), "um");
        let thinned = every_stage(Algorithm::default(), fit).run(input).unwrap();
        for column in TABLES.into_iter().flat_map(|table| thinned.table(table).unwrap()) {
            assert!(!column.cells.is_empty());
            for cell in column.cells {
                let kind = match cell {
                    Cell::Text(_) | Cell::Colour(_) => ColumnKind::Text,
                    Cell::Integer(_) => ColumnKind::Integer,
                    Cell::Flag(_) => ColumnKind::Flag,
                    Cell::Thousandths(_) | Cell::Fixed(..) | Cell::Exact(_) => ColumnKind::Real,
                    Cell::Empty => continue,
                };
                assert_eq!(kind, column.kind, "{}", column.name);
            }
        }
    }
}

#[test]
fn a_long_slanted_label_keeps_its_pixels_while_it_is_packed() {
    let is_band = |x: usize, y: usize| x.abs_diff(y) < 3;
    let mask = Bitmap::from_fn(900, 900, is_band).unwrap();
    let [alone, labelled] = [Input::from(mask.clone()), Labels::of(&mask).into()]
        .map(|input| Recipe::default().run(input).unwrap());
    assert!(matches!(labelled.parts[0].shape, Some(Compact::Sparse { .. })));
    assert!(alone.skeleton() == labelled.skeleton() && *labelled.shape().unwrap() == mask);
}

#[test]
fn a_cancelled_recipe_stops_with_every_algorithm() {
    for &algorithm in Algorithm::all() {
        let recipe = every_stage(algorithm, Some(Ends::Centre));
        recipe.options.cancel.cancel();
        let mut block = Bitmap::from_fn(9, 9, |_, _| true).unwrap();
        assert_eq!(thin(&mut block, algorithm, &recipe.options), Err(Error::Cancelled));
        assert_eq!(recipe.run(block).err(), Some(Error::Cancelled));
    }
}

#[test]
fn labels_with_a_side_that_no_bitmap_can_have_are_refused() {
    let mut labels = Labels::new(usize::MAX, 1);
    labels.add(1, 0, usize::MAX - 9..usize::MAX - 2);
    assert!(matches!(Recipe::default().run(labels), Err(Error::TooLarge)));
}
