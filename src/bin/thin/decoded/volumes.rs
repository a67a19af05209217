//! Which pages of a file are the slices of which volume.

use anyhow::{Result, ensure};

use super::stack::{Attributes, OmeAxes, OmeImage, Stack, number_in};

/// An axis of a hyperstack: its letter, and its length.
type Axis = (char, usize);

const JOIN_THEM: &str = "save the whole set as one file, as bfconvert does, or give --slices";

impl Stack {
    /// The pages of each volume, from the front to the back. The file has `pages` pages.
    pub fn volumes(&self, pages: usize) -> Result<Vec<Vec<usize>>> {
        Ok(match self {
            Self::ImageJ { axes, .. } if axes.is_empty() => volumes_along(&[('Z', pages)]),
            Self::ImageJ { axes, .. } => {
                let axis = |(letter, key)| (letter, number_in(axes, key).unwrap_or(1));
                volumes_along(&[('C', "channels"), ('Z', "slices"), ('T', "frames")].map(axis))
            }
            Self::Ome(images) => ome_volumes(images, pages)?,
            Self::Array { lengths, letters } => {
                let letters = letters.iter().flat_map(|letters| letters.chars());
                let lengths = lengths.iter().map(|&length| length as usize);
                let mut axes = Vec::from_iter(letters.chain(std::iter::repeat('Q')).zip(lengths));
                axes.reverse();
                volumes_along(&axes)
            }
        })
    }
}

/// Many programs call any third axis time or channels, so another axis stands in for a missing z.
fn deep_axis(axes: &[Axis]) -> usize {
    let rank = |&index: &usize| match axes[index] {
        (_, 1) => 3,
        ('Z', _) => 0,
        ('C', _) => 2,
        _ => 1,
    };
    (0..axes.len()).min_by_key(rank).unwrap_or(0)
}

/// Groups the planes of a hyperstack whose axes are given fastest first.
fn volumes_along(axes: &[Axis]) -> Vec<Vec<usize>> {
    let z = deep_axis(axes);
    let planes_in = |axes: &[Axis]| axes.iter().map(|&(_, length)| length).product::<usize>();
    let stride = planes_in(&axes[..z]);
    let depth = axes[z].1;
    let firsts = (0..planes_in(axes)).filter(|plane| (plane / stride).is_multiple_of(depth));
    firsts.map(|first| (0..depth).map(|slice| first + slice * stride).collect()).collect()
}

fn ome_volumes(images: &[OmeImage], pages: usize) -> Result<Vec<Vec<usize>>> {
    let mut listed = Vec::new();
    let mut volumes = Vec::new();
    for image in images {
        let Some(axes) = &image.axes else {
            ensure!(
                !image.may_mix_volumes,
                "its OME description has several channels, times or series, but does not fit its {pages} pages; {JOIN_THEM}"
            );
            return Ok(vec![image.pages.clone().collect()]);
        };
        ensure!(
            image.part.is_none_or(|part| part.slices > 1
                || part.slices_in_all == 1
                || image.pages.len() == 1),
            "it holds one slice of each of {} volumes, whose other slices are in other files; {JOIN_THEM}",
            image.pages.len()
        );
        listed.extend(image.page_of_each_plane(axes));
        for planes in volumes_along(&axes.fastest_first()) {
            volumes.push(Vec::from_iter(planes.into_iter().map(|plane| image.pages.start + plane)));
        }
    }
    // The `TiffData` elements count only if they give each plane a page of its own.
    let mut sorted = listed.clone();
    sorted.sort_unstable();
    if sorted.into_iter().eq(0..pages) {
        for plane in volumes.iter_mut().flatten() {
            *plane = listed[*plane];
        }
    }
    Ok(volumes)
}

impl OmeImage {
    fn page_of_each_plane(&self, axes: &OmeAxes) -> Vec<usize> {
        let mut pages = Vec::from_iter(self.pages.clone());
        for data in &axes.planes {
            let TiffData { first_page: Some(first_page), first_plane, count } = axes.read(data)
            else {
                continue;
            };
            let listed = pages.iter_mut().skip(first_plane).take(count.unwrap_or(1));
            for (offset, page) in listed.enumerate() {
                *page = first_page.saturating_add(offset);
            }
        }
        pages
    }
}

/// A run of pages that holds a run of planes.
pub struct TiffData {
    pub first_page: Option<usize>,
    pub first_plane: usize,
    pub count: Option<usize>,
}

impl OmeAxes {
    pub fn read(&self, data: &Attributes) -> TiffData {
        let number = |name: &str| data.iter().find(|(key, _)| key == name)?.1.parse::<usize>().ok();
        let mut first_plane = 0_usize;
        for (letter, length) in self.fastest_first().into_iter().rev() {
            let index = number(&format!("First{letter}")).unwrap_or(0);
            first_plane = first_plane.saturating_mul(length).saturating_add(index);
        }
        TiffData { first_page: number("IFD"), first_plane, count: number("PlaneCount") }
    }

    pub fn fastest_first(&self) -> [Axis; 3] {
        [2, 3, 4].map(|index| match self.order.as_bytes()[index] {
            b'Z' => ('Z', self.slices),
            b'T' => ('T', self.times),
            _ => ('C', self.channels.len()),
        })
    }

    /// The index of the axis that runs through the slices, among those of `fastest_first`.
    pub fn deep_axis(&self) -> usize {
        deep_axis(&self.fastest_first())
    }

    pub fn plane_count(&self) -> usize {
        self.channels.len().saturating_mul(self.slices).saturating_mul(self.times)
    }

    pub fn volume_count(&self) -> usize {
        self.plane_count() / self.fastest_first()[self.deep_axis()].1.max(1)
    }
}
