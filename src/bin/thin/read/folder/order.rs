//! The order of slices, by the numbers in their names.

use std::path::{Path, PathBuf};

use super::names::{Name, Notation};
use crate::files::shown_name;

/// A step may differ from the usual one by this share of it. Tuned: less reports positions that
/// were rounded, such as 0.33 and 0.67, and more misses a change in the spacing.
const STEP_TOLERANCE: f64 = 0.05;

/// A warning names at most this many pairs of slices.
const MOST_NAMED: usize = 3;

/// Sorts the slices. Returns a warning unless some number in their names then rises evenly.
pub fn sort(slices: &mut Vec<PathBuf>) -> Option<String> {
    slices.sort_by_cached_key(|path| (natural_key(path), path.clone()));
    let with_decimals = Order::of(slices, Notation::Decimals);
    let whole = Order::of(slices, Notation::Whole);
    // In `s1.9` and `s1.10`, the point only divides two numbers.
    let has_decimals = !with_decimals.has_twins() && with_decimals.faults() <= whole.faults();
    let order = if has_decimals { with_decimals } else { whole };
    *slices = order.indices.iter().map(|&index| slices[index].clone()).collect();
    (order.faults() > 0).then(|| warning(slices, &uneven_steps(order.leading())))
}

/// One number from the same place in each name. A name may have none there.
type Column = Vec<Option<f64>>;

struct Order {
    /// The slices, from the front to the back.
    indices: Vec<usize>,
    /// The numbers that differ from name to name, in that order. There is at least one column.
    columns: Vec<Column>,
}

impl Order {
    /// Sorts by the first number that varies, if the names agree on all that comes before it.
    fn of(slices: &[PathBuf], notation: Notation) -> Self {
        let names = Vec::from_iter(slices.iter().map(|path| Name::parse(stem(path), notation)));
        let places = names.iter().map(Name::count).max().unwrap_or(0);
        let varies = |column: &Column| column.iter().any(|number| *number != column[0]);
        let columns = (0..places).map(|place| (place, Name::column(&names, place)));
        let mut columns = Vec::from_iter(columns.filter(|(_, column)| varies(column)));
        let mut indices = Vec::from_iter(0..slices.len());
        match columns.first() {
            Some((place, column)) if Name::agree_before(&names, *place) => {
                indices.sort_by(|&a, &b| {
                    column[a].unwrap_or(0.0).total_cmp(&column[b].unwrap_or(0.0))
                });
            }
            Some(_) => {}
            None => columns.push((0, Name::column(&names, 0))),
        }
        let sorted =
            |(_, column): (_, Column)| indices.iter().map(|&index| column[index]).collect();
        Self { columns: columns.into_iter().map(sorted).collect(), indices }
    }

    fn leading(&self) -> &Column {
        &self.columns[0]
    }

    fn has_twins(&self) -> bool {
        self.leading().windows(2).any(|pair| pair[0] == pair[1])
    }

    /// The number of uneven steps in the most even column.
    fn faults(&self) -> usize {
        self.columns.iter().map(|column| uneven_steps(column).len()).min().unwrap_or(0)
    }
}

/// The index of each number that is not followed by the usual step upwards.
fn uneven_steps(column: &Column) -> Vec<usize> {
    let steps = Vec::from_iter(column.windows(2).map(|pair| Some(pair[1]? - pair[0]?)));
    let mut rises = Vec::from_iter(steps.iter().flatten().copied().filter(|&step| step > 0.0));
    rises.sort_by(f64::total_cmp);
    let usual = rises.get(rises.len().saturating_sub(1) / 2);
    let is_usual =
        |step: f64| usual.is_some_and(|usual| (step / usual - 1.0).abs() <= STEP_TOLERANCE);
    (0..steps.len()).filter(|&index| !steps[index].is_some_and(is_usual)).collect()
}

fn warning(slices: &[PathBuf], uneven: &[usize]) -> String {
    let name = |index: usize| shown_name(&slices[index]);
    let pair = |&index: &usize| format!("{} is followed by {}", name(index), name(index + 1));
    let mut pairs = Vec::from_iter(uneven.iter().take(MOST_NAMED).map(pair));
    if uneven.len() > MOST_NAMED {
        pairs.push(format!("and {} more", uneven.len() - MOST_NAMED));
    }
    format!(
        "no number in the slices' names rises evenly: {}; a slice may be missing, or the folder may \
         also hold copies, channels or other images",
        pairs.join(", ")
    )
}

/// A file's name without its extension. What follows the dot in `scan.001` is a number.
fn stem(path: &Path) -> &[u8] {
    let extension = path.extension().unwrap_or_default().as_encoded_bytes();
    let is_a_number = extension.iter().all(u8::is_ascii_digit);
    let stem = if is_a_number { path.file_name() } else { path.file_stem() };
    stem.unwrap_or_default().as_encoded_bytes()
}

/// A key by which `2` sorts before `10`: each run of digits comes with its length, less any zeros
/// in front.
fn natural_key(path: &Path) -> Vec<(usize, Vec<u8>)> {
    let name = stem(path);
    let key = |run: &[u8]| {
        let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
        if run[0].is_ascii_digit() {
            (digits.len(), digits.to_vec())
        } else {
            (usize::MAX, run.to_ascii_lowercase())
        }
    };
    name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(key).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sorts the names from both ends, asserts that they come out as given, and returns the warning.
    #[track_caller]
    fn warning_for(names: &str) -> Option<String> {
        let expected = Vec::from_iter(names.split(' ').map(PathBuf::from));
        let mut slices = Vec::from_iter(expected.iter().rev().cloned());
        let warning = sort(&mut slices);
        assert_eq!(slices, expected);
        warning
    }

    #[test]
    fn even_numbers_give_their_order_and_no_warning() {
        for names in [
            "only.png",
            "s9.png s10.png s11.png",
            "z0.png z0.25.png z0.5.png z0.75.png z1.png",
            "z0.25.png z0.5.png",
            "z0,33um.png z0,67um.png z1um.png",
            "z-2.png z-1.png z0.png",
            "z-1.5.png z-0.5.png z+0.5.png z+1.5.png",
            "s--10.png s-0.png s-10.png",
            "slice-9.png slice-10.png slice-11.png",
            "s1.8.png s1.9.png s1.10.png s1.11.png",
            "scan.9 scan.10 scan.11",
            "Z1.png z2.tif Z3.png",
            "t1503_z1.png t1511_z2.png t1560_z3.png",
            "left_1.png left_2.png right_3.png",
        ] {
            assert_eq!(warning_for(names), None, "{names}");
        }
    }

    #[test]
    fn any_others_get_a_warning_that_names_the_place() {
        for (names, place) in [
            ("z1.png z2.png z4.png z5.png", "z2.png is followed by z4.png;"),
            ("z0.25.png z0.5.png z1.png z1.25.png", "z0.5.png is followed by z1.png;"),
            ("z-3.png z-2.png z0.png z1.png", "z-2.png is followed by z0.png;"),
            ("1.png 1.tif 2.png 2.tif", ": 1.png is followed by 1.tif,"),
            ("z0_c0.png z0_c1.png z1_c0.png z1_c1.png", ": z0_c0.png is followed by z0_c1.png,"),
            ("overview.png z1.png z2.png", "overview.png is followed by z1.png;"),
            ("a.png b.png", "a.png is followed by b.png;"),
            ("p1_3.png p1_4.png p2_1.png p2_2.png", "p1_3.png is followed by p1_4.png,"),
            ("a7.png a8.png b1.png", "a8.png is followed by b1.png;"),
        ] {
            let warning = warning_for(names).expect(names);
            assert!(warning.contains(place), "{warning}");
        }
    }
}
