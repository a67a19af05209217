//! Which pages of a file are the slices of which volume.

use super::stack::{OmeAxes, OmeImage, Stack, number_in};

/// An axis of a hyperstack: its letter, and its length.
type Axis = (char, usize);

impl Stack {
    /// The pages of each volume, from the front to the back. The file has `pages` pages.
    pub fn volumes(&self, pages: usize) -> Vec<Vec<usize>> {
        match self {
            Self::ImageJ { axes, .. } if axes.is_empty() => volumes_along(&[('Z', pages)]),
            Self::ImageJ { axes, .. } => {
                let axis = |(letter, key)| (letter, number_in(axes, key).unwrap_or(1));
                volumes_along(&[('C', "channels"), ('Z', "slices"), ('T', "frames")].map(axis))
            }
            Self::Ome(images) => images.iter().flat_map(OmeImage::volumes).collect(),
            Self::Array { lengths, letters } => {
                let letters = letters.iter().flat_map(|letters| letters.chars());
                let lengths = lengths.iter().map(|&length| length as usize);
                let mut axes = Vec::from_iter(letters.chain(std::iter::repeat('Q')).zip(lengths));
                axes.reverse();
                volumes_along(&axes)
            }
        }
    }
}

/// Groups the planes of a hyperstack whose axes are given fastest first.
///
/// Many programs call any third axis time or channels, so another axis stands in for a missing z.
fn volumes_along(axes: &[Axis]) -> Vec<Vec<usize>> {
    let rank = |&index: &usize| match axes[index] {
        (_, 1) => 3,
        ('Z', _) => 0,
        ('C', _) => 2,
        _ => 1,
    };
    let z = (0..axes.len()).min_by_key(rank).unwrap_or(0);
    let planes_in = |axes: &[Axis]| axes.iter().map(|&(_, length)| length).product::<usize>();
    let stride = planes_in(&axes[..z]);
    let depth = axes[z].1;
    let firsts = (0..planes_in(axes)).filter(|plane| (plane / stride).is_multiple_of(depth));
    firsts.map(|first| (0..depth).map(|slice| first + slice * stride).collect()).collect()
}

impl OmeImage {
    fn volumes(&self) -> Vec<Vec<usize>> {
        let Some(axes) = &self.axes else { return vec![self.pages.clone().collect()] };
        let pages = self.page_of_each_plane(axes);
        let in_pages = |planes: Vec<usize>| planes.into_iter().map(|plane| pages[plane]).collect();
        volumes_along(&axes.fastest_first()).into_iter().map(in_pages).collect()
    }

    /// Follows the `TiffData` elements, unless they fail to give each plane a page of its own.
    fn page_of_each_plane(&self, axes: &OmeAxes) -> Vec<usize> {
        let mut pages = Vec::from_iter(self.pages.clone());
        for data in &axes.planes {
            let number =
                |name: &str| data.iter().find(|(key, _)| key == name)?.1.parse::<usize>().ok();
            let Some(first_page) = number("IFD") else { continue };
            let first_plane =
                axes.fastest_first().iter().rev().fold(0_usize, |plane, (letter, length)| {
                    plane
                        .saturating_mul(*length)
                        .saturating_add(number(&format!("First{letter}")).unwrap_or(0))
                });
            let listed = pages.iter_mut().skip(first_plane).take(number("PlaneCount").unwrap_or(1));
            for (offset, page) in listed.enumerate() {
                *page = first_page.saturating_add(offset);
            }
        }
        let mut sorted = pages.clone();
        sorted.sort_unstable();
        if sorted.iter().copied().eq(self.pages.clone()) {
            pages
        } else {
            self.pages.clone().collect()
        }
    }
}

impl OmeAxes {
    fn fastest_first(&self) -> Vec<Axis> {
        let length = |letter| match letter {
            'Z' => self.slices,
            'T' => self.times,
            _ => self.channels.len(),
        };
        self.order.chars().skip(2).map(|letter| (letter, length(letter))).collect()
    }
}
