//! A point or a vector in space.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point3(pub [f64; 3]);

impl Point3 {
    /// The unit vector along an axis.
    pub fn along(axis: usize) -> Self {
        Self([0, 1, 2].map(|other| f64::from(other == axis)))
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    pub fn cross(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The vector with this direction and a length of 1. A zero vector stays zero.
    #[inline]
    pub fn unit(self) -> Self {
        let length = self.length();
        if length == 0.0 { self } else { self / length }
    }

    /// The point that lies this share of the way to `other`.
    #[inline]
    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// The point without its `z`.
    pub fn flat(self) -> Point {
        Point::new(self.0[0], self.0[1])
    }

    /// A key that sorts points in reading order. It ignores differences that the tables do not show.
    pub fn reading_order(self) -> [i64; 3] {
        [2, 1, 0].map(|axis| (self.0[axis] * 1e3).round() as i64)
    }
}

impl From<Point> for Point3 {
    fn from(Point { x, y }: Point) -> Self {
        Self([x, y, 0.0])
    }
}

impl Add for Point3 {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1], self.0[2] + other.0[2]])
    }
}

impl Sub for Point3 {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Point3 {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self([-self.0[0], -self.0[1], -self.0[2]])
    }
}

impl Mul<f64> for Point3 {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}

impl Div<f64> for Point3 {
    type Output = Self;

    #[inline]
    fn div(self, divisor: f64) -> Self {
        Self([self.0[0] / divisor, self.0[1] / divisor, self.0[2] / divisor])
    }
}

impl Sum for Point3 {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        points.fold(Self::default(), Add::add)
    }
}
