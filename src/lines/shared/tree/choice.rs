//! What the user chooses: the root of each tree, and the end of a path.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A point in an image or a volume, in pixels from the centre of the first. It can be parsed from
/// text such as `10,20` or `10,20,5`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    /// The `x` and `y` in a flat image.
    Flat([f64; 2]),
    /// The `x`, `y` and `z` in a volume.
    Volume([f64; 3]),
}

/// Where the [tree](crate::Recipe::tree) of each component has its root. It can be parsed from its
/// name, or from a [`Place`].
///
/// A *body* is a place where the shape is at least twice as wide as every branch that leaves it, as
/// at a soma or a lake.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Root {
    /// The widest body, or the end of the widest end branch if that is wider.
    Widest,
    /// The end that is nearest to the first row.
    Top,
    /// The end that is nearest to the last row.
    Bottom,
    /// The end that is nearest to the first column.
    Left,
    /// The end that is nearest to the last column.
    Right,
    /// The end that is nearest to the first slice of a volume.
    Front,
    /// The end that is nearest to the last slice of a volume.
    Back,
    /// The end, junction or body that is nearest to this place.
    Near(Place),
}

/// Where the [path](crate::Recipe::path_to) from the root ends. It can be parsed from `main`, or
/// from a [`Place`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PathEnd {
    /// At each fork, the path takes the branch that leads to the most area, or volume.
    Main,
    /// The path ends at the point of the lines that is nearest to this place. Only the component of
    /// that point stays.
    Near(Place),
}

impl Place {
    /// The two or three coordinates.
    pub fn coordinates(&self) -> &[f64] {
        match self {
            Self::Flat(coordinates) => coordinates,
            Self::Volume(coordinates) => coordinates,
        }
    }

    /// The coordinates, with `z` at 0 in a flat image.
    pub(crate) fn in_space(self) -> [f64; 3] {
        match self {
            Self::Flat([x, y]) => [x, y, 0.0],
            Self::Volume(coordinates) => coordinates,
        }
    }

    /// Checks that the place lies in an image with these two or three sides.
    pub(crate) fn ensure_within(self, sides: &[usize]) -> Result<(), Error> {
        let is_within = |(&at, &side): (&f64, &usize)| (-0.5..=side as f64 - 0.5).contains(&at);
        let coordinates = self.coordinates();
        if coordinates.len() == sides.len() && coordinates.iter().zip(sides).all(is_within) {
            return Ok(());
        }
        Err(Error::PointOutside { point: self.to_string(), sides: sides.to_vec() })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Vec::from_iter(self.coordinates().iter().map(f64::to_string)).join(","))
    }
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |word: &str| word.trim().parse().ok().filter(|at: &f64| at.is_finite());
        let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
        match numbers.as_deref() {
            Some(&[x, y]) => Ok(Self::Flat([x, y])),
            Some(&[x, y, z]) => Ok(Self::Volume([x, y, z])),
            _ => Err("expected a point X,Y or X,Y,Z"),
        }
    }
}

impl FromStr for Root {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str =
            "expected widest, top, bottom, left, right, front, back, or a point X,Y or X,Y,Z";
        Ok(match text.to_ascii_lowercase().as_str() {
            "widest" => Self::Widest,
            "top" => Self::Top,
            "bottom" => Self::Bottom,
            "left" => Self::Left,
            "right" => Self::Right,
            "front" => Self::Front,
            "back" => Self::Back,
            point => Self::Near(point.parse().map_err(|_| EXPECTED)?),
        })
    }
}

impl FromStr for PathEnd {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("main") {
            return Ok(Self::Main);
        }
        text.parse().map(Self::Near).map_err(|_| "expected main, or a point X,Y or X,Y,Z")
    }
}
