//! What one file holds of a set of OME files. Each file lists every plane of the set, and says by a
//! UUID which file holds it.

use std::collections::{BTreeMap, BTreeSet};

use crate::decoded::{Attributes, OmeAxes, OmePart, TiffData};
use crate::read::xml::Element;

pub struct Series<'a> {
    /// The index of the series in the whole set.
    pub number: usize,
    pub elements: &'a [Element],
    /// The `TiffData` elements for this file.
    pub planes: Vec<&'a Element>,
    /// Whether other files hold some of its planes.
    pub is_shared: bool,
}

/// The series that have planes in this file, in the order of their pages.
pub fn own_series<'a>(root: &Element, elements: &'a [Element], file_name: &str) -> Vec<Series<'a>> {
    let files = || elements.iter().filter(|element| element.name == "UUID");
    let by_uuid = files().find(|file| Some(file.text.trim()) == root.attribute("UUID"));
    let own =
        by_uuid.or_else(|| files().find(|file| file.attribute("FileName") == Some(file_name)));
    let images = elements.chunk_by(|_, next| next.name != "Image").enumerate();
    let mut series =
        Vec::from_iter(images.map(|(number, elements)| Series::new(number, elements, own)));
    if own.is_some() {
        series.retain(|series| !series.planes.is_empty());
    }
    if series.iter().all(|series| series.first_page().is_some()) {
        series.sort_by_key(Series::first_page);
    }
    series
}

impl<'a> Series<'a> {
    /// `own` is a `UUID` element that names this file, if one is known.
    fn new(number: usize, elements: &'a [Element], own: Option<&Element>) -> Self {
        let is_elsewhere = |next: &Element| {
            next.name == "UUID" && own.is_some_and(|own| identity(own) != identity(next))
        };
        let mut series = Self { number, elements, planes: Vec::new(), is_shared: false };
        for (index, element) in elements.iter().enumerate() {
            if element.name != "TiffData" {
                continue;
            }
            if elements.get(index + 1).is_some_and(is_elsewhere) {
                series.is_shared = true;
            } else {
                series.planes.push(element);
            }
        }
        series
    }

    fn first_page(&self) -> Option<usize> {
        self.planes.iter().filter_map(|plane| plane.attribute("IFD")?.parse().ok()).min()
    }
}

fn identity(file: &Element) -> Option<&str> {
    Some(file.text.trim()).filter(|uuid| !uuid.is_empty()).or(file.attribute("FileName"))
}

/// The axes of the planes that this file holds of the `whole` series. Returns `None` unless it has
/// the same unbroken run of slices for each of its channels and times.
pub fn own_part(whole: &OmeAxes, series: usize, pages: usize) -> Option<(OmeAxes, OmePart)> {
    let planes = page_at_each_place(whole, pages)?;
    let held = [0, 1, 2]
        .map(|axis| Vec::from_iter(BTreeSet::from_iter(planes.keys().map(|place| place[axis]))));
    let deep = whole.deep_axis();
    let has_a_gap = held[deep].last()? - held[deep][0] >= held[deep].len();
    if has_a_gap || held.iter().map(Vec::len).fold(1, usize::saturating_mul) != planes.len() {
        return None;
    }
    let letters = whole.fastest_first().map(|(letter, _)| letter);
    let along = |letter| {
        letters.iter().position(|&other| other == letter).map_or(&[][..], |axis| &held[axis])
    };
    let renumbered = |(place, page): (&[usize; 3], &usize)| -> Attributes {
        let rank = |axis: usize| held[axis].partition_point(|&other| other < place[axis]);
        let firsts =
            [0, 1, 2].map(|axis| (format!("First{}", letters[axis]), rank(axis).to_string()));
        [("IFD".into(), page.to_string())].into_iter().chain(firsts).collect()
    };
    let axes = OmeAxes {
        order: whole.order.clone(),
        slices: along('Z').len(),
        times: along('T').len(),
        channels: along('C').iter().map(|&channel| whole.channels[channel].clone()).collect(),
        planes: planes.iter().map(renumbered).collect(),
    };
    let mut first_volume = *planes.keys().next()?;
    first_volume[deep] = 0;
    let slices_in_all = whole.fastest_first()[deep].1;
    Some((axes, OmePart { series, first_volume, slices: held[deep].len(), slices_in_all }))
}

/// Follows the `TiffData` elements. A place has an index along each axis, with the fastest first.
fn page_at_each_place(whole: &OmeAxes, pages: usize) -> Option<BTreeMap<[usize; 3], usize>> {
    let [(_, fastest), (_, middle), (_, slowest)] = whole.fastest_first();
    let mut planes = BTreeMap::new();
    for data in &whole.planes {
        let TiffData { first_page, first_plane, count } = whole.read(data);
        let count = count.unwrap_or(if first_page.is_some() { 1 } else { pages });
        for offset in 0..count {
            let page = first_page.unwrap_or(0).checked_add(offset)?;
            let plane = first_plane.checked_add(offset)?;
            let place = [plane % fastest, plane / fastest % middle, plane / fastest / middle];
            let is_new = planes.insert(place, page).is_none();
            if !is_new || page >= pages || planes.len() > pages || place[2] >= slowest {
                return None;
            }
        }
    }
    Some(planes)
}
