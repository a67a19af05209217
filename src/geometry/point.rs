//! A place in the image, or the step from one place to another.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

/// A position in the image, or a vector. The centre of the pixel in column `x` and row `y` is at
/// `(x, y)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The horizontal coordinate, which grows to the east (right).
    pub x: f64,
    /// The vertical coordinate, which grows to the south (down).
    pub y: f64,
}

impl Point {
    /// The point at `x` and `y`.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The straight distance to another point.
    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The column and row of the nearest pixel. A point beyond the image's north or west edge gives
    /// a pixel on that edge.
    #[inline]
    pub fn pixel(self) -> (usize, usize) {
        ((self.x + 0.5) as usize, (self.y + 0.5) as usize)
    }

    #[inline]
    pub(crate) fn of_pixel((x, y): (usize, usize)) -> Self {
        Self::new(x as f64, y as f64)
    }

    /// The point rounded to a thousandth of a pixel, as in the tables.
    pub(crate) fn rounded(self) -> Self {
        Self::new((self.x * 1e3).round(), (self.y * 1e3).round()) / 1e3
    }

    /// Its square as a complex number, which has twice its angle.
    pub(crate) fn squared(self) -> Self {
        Self::new(self.x * self.x - self.y * self.y, 2.0 * self.x * self.y)
    }

    /// The direction in which offsets from a centre spread most. It has length 1.
    pub(crate) fn principal_axis(offsets: impl Iterator<Item = Self>) -> Self {
        // With their angles doubled, opposite offsets agree.
        let doubled: Self = offsets.map(Self::squared).sum();
        match (doubled.unit() + Self::new(1.0, 0.0)).unit() {
            halved if halved == Self::default() => Self::new(0.0, 1.0),
            halved => halved,
        }
    }

    /// The length of the vector. This avoids `hypot`, whose last digit differs between systems.
    #[inline]
    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    #[inline]
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The cross product. It is positive if `other` is clockwise from this vector, as the image is
    /// seen.
    #[inline]
    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// The vector scaled to length 1. The zero vector stays as it is.
    #[inline]
    pub(crate) fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { self * (1.0 / length) } else { self }
    }

    /// The vector, shortened to the length `most` if it is longer.
    #[inline]
    pub(crate) fn at_most(self, most: f64) -> Self {
        if self.dot(self) > most * most { self.unit() * most } else { self }
    }

    /// The vector after a quarter turn clockwise, as the image is seen.
    #[inline]
    pub(crate) fn turned(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// Interpolates linearly: a `share` of 0 gives this point, and 1 gives `other`.
    #[inline]
    pub(crate) fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// The distance to the segment between `a` and `b`.
    #[inline]
    pub(crate) fn offset_from(self, a: Self, b: Self) -> f64 {
        let segment = b - a;
        let from_a = self - a;
        let along = from_a.dot(segment);
        let span = segment.dot(segment);
        if along <= 0.0 {
            self.distance(a)
        } else if along >= span {
            self.distance(b)
        } else {
            from_a.cross(segment).abs() / span.sqrt()
        }
    }
}

impl Add for Point {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl AddAssign for Point {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Point {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Self;

    #[inline]
    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor)
    }
}

impl Sum for Point {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        points.fold(Self::default(), Add::add)
    }
}
