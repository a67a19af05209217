//! What must hold of the trees of any shape.

use super::*;
use crate::testing::{random_volumes, topology};

/// Checks that the parents form a forest, and that the orders and distances follow from it.
fn check_forest(branches: &Rows, nodes: &Rows, loops: usize) {
    let names = ["parent", "generation", "strahler", "root_distance", "length", "from", "to"];
    let [parents, generations, orders, distances, lengths, from, to] =
        names.map(|name| branches.of(name));
    let [main, closes, components] =
        ["main", "closes_loop", "component"].map(|name| branches.of(name));
    assert!(
        branches
            .of("min_width")
            .iter()
            .zip(branches.of("max_width"))
            .all(|(&least, most)| least <= most)
    );
    let is_root = nodes.of("is_root");
    let mut orders_of_children = vec![vec![0.0, 0.0]; branches.count()];
    for row in 0..branches.count() {
        if parents[row].is_nan() {
            assert_eq!((generations[row], distances[row]), (0.0, 0.0));
            assert_eq!(is_root[from[row] as usize - 1], 1.0);
            continue;
        }
        let parent = parents[row] as usize - 1;
        assert_eq!((to[parent], closes[parent]), (from[row], 0.0));
        assert_eq!(generations[row], generations[parent] + 1.0);
        assert!((distances[row] - distances[parent] - lengths[parent]).abs() < 1e-6);
        assert!(main[parent] >= main[row]);
        orders_of_children[parent].extend(Some(orders[row]).filter(|_| closes[row] == 0.0));
    }
    for (row, children) in orders_of_children.iter_mut().enumerate() {
        children.sort_by(|a, b| b.total_cmp(a));
        let order = children[0] + f64::from(children[0] == children[1]);
        assert!(if closes[row] == 1.0 { orders[row].is_nan() } else { orders[row] == order });
    }
    let count = components.last().copied().unwrap_or(0.0);
    let starts_a_main_path = |row: &usize| main[*row] == 1.0 && parents[*row].is_nan();
    assert_eq!((0..branches.count()).filter(starts_a_main_path).count(), count as usize);
    assert_eq!(is_root.iter().sum::<f64>(), count);
    assert_eq!(closes.iter().sum::<f64>(), loops as f64);
}

fn recipes() -> [Recipe; 4] {
    let plain = |root| Recipe { prune: None, ..pruning(root) };
    [plain("widest"), plain("bottom"), fitting("widest"), fitting("left")]
}

fn random_images() -> impl Iterator<Item = Bitmap> {
    let slices = random_volumes().into_iter().map(|volume| volume.slices()[0].clone());
    let mut rng = fastrand::Rng::with_seed(32);
    let blobs = (0..12).map(move |_| {
        let mut place = || [rng.f64() * 120.0, rng.f64() * 90.0];
        let mut rods =
            Vec::from_iter((0..9).map(|number| (place(), place(), 0.8 + f64::from(number % 3))));
        rods.push((rods[0].0, rods[0].0, 11.0));
        Bitmap::from_fn(120, 90, |x, y| holds(&rods, [x as f64, y as f64, 0.0])).unwrap()
    });
    slices.chain(blobs)
}

#[test]
fn on_flat_noise_the_parents_form_a_forest_and_each_hole_has_a_closing_branch() {
    for shape in random_images() {
        for recipe in recipes() {
            let thinned = recipe.run(shape.clone()).unwrap();
            let unrooted = Recipe { tree: None, ..recipe.clone() }.run(shape.clone()).unwrap();
            let [branches, nodes] =
                [Table::Branches, Table::Nodes].map(|table| Rows(thinned.table(table).unwrap()));
            check_forest(&branches, &nodes, unrooted.holes().unwrap());
            if recipe.fit.is_none() {
                assert_eq!(thinned.holes().unwrap(), topology(&shape).1);
                assert_eq!(thinned.skeleton(), unrooted.skeleton());
            }
        }
    }
}

#[test]
fn on_noise_in_a_volume_the_parents_form_a_forest_and_each_tunnel_has_a_closing_branch() {
    for shape in random_volumes() {
        for recipe in recipes() {
            let thinned = recipe.run_on_volume(shape.clone()).unwrap();
            let unrooted = Recipe { tree: None, ..recipe }.run_on_volume(shape.clone()).unwrap();
            let [branches, nodes] =
                [Table::Branches, Table::Nodes].map(|table| Rows(thinned.table(table).unwrap()));
            check_forest(&branches, &nodes, unrooted.tunnels().unwrap());
        }
    }
}

#[test]
fn on_noise_a_main_path_is_one_unbroken_line_of_the_skeleton_for_each_component() {
    for shape in random_images() {
        for max_iterations in [None, Some(0)] {
            let mut recipe = Recipe::default();
            recipe.options.max_iterations = max_iterations;
            let whole = recipe.run(shape.clone()).unwrap();
            recipe.path_to = Some(PathEnd::Main);
            let thinned = recipe.run(shape.clone()).unwrap();
            let path = thinned.skeleton().unwrap();
            assert_eq!(&path.intersection(whole.skeleton().unwrap()).unwrap(), path);
            assert_eq!(topology(path).0, topology(&shape).0);
            assert_eq!(Rows(thinned.table(Table::Branches).unwrap()).count(), topology(&shape).0);
        }
    }
}

#[test]
fn a_very_deep_tree_overflows_no_stack() {
    const TEETH: usize = 100_000;
    let comb = Bitmap::from_fn(3 * TEETH + 1, 4, |x, y| y == 0 || x % 3 == 0).unwrap();
    let recipe = Recipe { prune: None, ..pruning("left") };
    let Outcome { branches, swc, .. } = on_an_image(&recipe, comb);
    assert_eq!(branches.of("generation").into_iter().fold(0.0, f64::max), TEETH as f64 - 1.0);
    assert_eq!(swc.iter().filter(|row| row[6] == -1.0).count(), 1);
}
