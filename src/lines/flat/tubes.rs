//! The branches of a flat graph as tubes, for the code that serves volumes too.
//!
//! The tubes lie in a plane in which a pixel has its true shape and an area of 1, and `z` is 0.

use super::graph::Graph;
use super::measure::{Ruler, direction_at};
use crate::Node;
use crate::geometry::{PixelShape, Point, Point3, path};
use crate::lines::shared::network::{Ball, Tube, TubeGraph};
use crate::lines::shared::numbering::Numbered;
use crate::lines::shared::tree::{Place, Space};
use crate::raster::bitmap::Clearance;

/// Tuned: a pixel whose sides differ by less than this share counts as square. With less, the
/// rounding in a file's resolution costs time. With more, a round soma is measured as an oval.
const NEARLY_SQUARE: f64 = 0.02;

/// Tuned: where pixels are not square, the clearance is the shortest of 8 rays for each of these
/// steps. With fewer it is too large between two rays. More cost time.
const RAY_STEPS: i32 = 3;

/// The image that the tubes of a flat graph lie in.
pub struct Plane<'a> {
    ruler: Ruler<'a>,
    clearance: Clearance<'a>,
    /// The usual side of a pixel, in the ruler's unit.
    pixel_side: f64,
    /// The width and the height of a pixel in the plane, unless it is square.
    stretch: Option<PixelShape>,
    /// What must be added to a pixel's coordinates to get the image's.
    offset: Point,
    is_fitted: bool,
}

impl<'a> Plane<'a> {
    /// `pixel` is the usual one, in the ruler's unit.
    pub fn new(ruler: Ruler<'a>, pixel: PixelShape, offset: Point, is_fitted: bool) -> Self {
        let width = (pixel.across.length() / pixel.down.length()).sqrt();
        let is_square = (width * width - 1.0).abs() < NEARLY_SQUARE;
        Self {
            ruler,
            clearance: Clearance::in_shape(ruler.shape),
            pixel_side: pixel.area().sqrt(),
            stretch: (!is_square).then(|| PixelShape::new(width, 1.0 / width)),
            offset,
            is_fitted,
        }
    }

    pub fn tubes_of(&mut self, graph: &Graph) -> TubeGraph {
        let in_pixels = Ruler::new(self.ruler.shape);
        let mut widths = Vec::new();
        let mut tubes = Vec::with_capacity(graph.branches().len());
        for branch in graph.branches() {
            in_pixels.widths(&branch, &mut self.clearance, &mut widths);
            let ball = |(index, width): (usize, &f64)| Ball {
                centre: self.point_in_the_plane(branch.points[index]).into(),
                radius: width / 2.0 / self.narrowing(branch.points, index),
            };
            let balls = widths.iter().enumerate().map(ball).collect();
            tubes.push(Tube { nodes: [branch.from, branch.to], balls });
        }
        let numbered = |(old_number, &Node { kind, degree, component, .. })| Numbered {
            old_number,
            kind,
            degree,
            component,
        };
        TubeGraph { tubes, nodes: graph.nodes().iter().enumerate().map(numbered).collect() }
    }

    /// Gives a tube its coordinates and its radii in pixels again.
    pub fn put_in_pixels(&self, tube: &mut Tube) {
        let points = self.pixels_of(tube);
        for (index, ball) in tube.balls.iter_mut().enumerate() {
            ball.centre = points[index].into();
            ball.radius *= self.narrowing(&points, index);
        }
    }

    pub fn point_in_pixels(&self, centre: Point3) -> Point {
        let Point { x, y } = centre.flat();
        self.stretch.map_or(centre.flat(), |pixel| Point::new(x / pixel.across.x, y / pixel.down.y))
    }

    fn point_in_the_plane(&self, point: Point) -> Point {
        self.stretch.map_or(point, |pixel| pixel.of_step(point))
    }

    fn pixels_of(&self, tube: &Tube) -> Vec<Point> {
        let pixel = |ball: &Ball| match self.point_in_pixels(ball.centre) {
            point if self.is_fitted => point,
            point => Point::of_pixel(point.pixel()),
        };
        tube.balls.iter().map(pixel).collect()
    }

    /// A line's width in pixels over its width in the plane. Its area is the same in both.
    fn narrowing(&self, points: &[Point], index: usize) -> f64 {
        match (self.stretch, direction_at(points, index)) {
            (Some(pixel), along) if along != Point::default() => pixel.length_of(along.unit()),
            _ => 1.0,
        }
    }
}

impl Space for Plane<'_> {
    const IS_FLAT: bool = true;

    fn is_fitted(&self) -> bool {
        self.is_fitted
    }

    fn locate(&self, place: Place) -> Point3 {
        self.point_in_the_plane(Point3(place.in_space()).flat() - self.offset).into()
    }

    fn clearance(&mut self, centre: Point3) -> f64 {
        let point = self.point_in_pixels(centre);
        if point.x < -0.5 || point.y < -0.5 {
            return 0.0;
        }
        let in_pixels = self.clearance.disc_radius(point);
        let Some(pixel) = self.stretch else { return in_pixels };
        let mut least = in_pixels * pixel.across.x.max(pixel.down.y);
        for step in -RAY_STEPS..RAY_STEPS {
            let first = Point::new(RAY_STEPS.into(), step.into());
            for way in [first, first.turned(), -first, -first.turned()] {
                let direction = self.point_in_pixels(way.into()).unit();
                let scale = pixel.length_of(direction);
                least = scale * self.ruler.shape.reach(point, direction, least / scale);
            }
        }
        least
    }

    fn true_shape(&self, tube: &Tube) -> Tube {
        let points = self.pixels_of(tube);
        let (line, kept) = path::measured_line(&points, self.is_fitted);
        // On a map a pixel's size changes along the line, so the steps are added up.
        let mut before = line[0];
        let mut centre = self.ruler.in_unit(before + self.offset, before);
        let mut balls = Vec::with_capacity(line.len());
        for (point, index) in line.into_iter().zip(kept) {
            centre += self.ruler.in_unit(point - before, before.towards(point, 0.5));
            before = point;
            let in_pixels = tube.balls[index].radius * self.narrowing(&points, index);
            let radius = self.ruler.width(in_pixels, point, direction_at(&points, index));
            balls.push(Ball {
                centre: (centre / self.pixel_side).into(),
                radius: radius / self.pixel_side,
            });
        }
        Tube { nodes: tube.nodes, balls }
    }
}
