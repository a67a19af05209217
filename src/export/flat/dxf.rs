//! DXF for CAD, CAM and laser programs: one polyline for each line. It is release 12 of the format,
//! which all of them read.

use std::io::{self, Write};

use super::SvgOptions;
use super::layers::{DOT, Line, Path, Theme};
use crate::geometry::simplified;
use crate::support::decimal::decimals_for;
use crate::{Colour, Point, Thinned};

/// The codes of `$INSUNITS`.
const NO_UNIT: u8 = 0;
const MILLIMETRES: u8 = 4;

/// The index of the colour that is black on a light background, and white on a dark one.
const BLACK_OR_WHITE: u8 = 7;

/// The index of grey, and the values that are nearer to it than to black or white.
const GREY: u8 = 8;
const GREYS: std::ops::Range<u16> = 96..208;

/// A colour whose channels differ by less has no hue. Tuned: less gives black ink the tint of the
/// lamp, and more takes dark blue for black.
const LEAST_CHROMA: u16 = 28;

impl Thinned {
    /// Writes the result's lines as a DXF drawing, with the same layers as
    /// [`write_svg`](Self::write_svg). Its origin is the image's bottom left corner, and y runs up.
    ///
    /// # Errors
    /// Any error from `out`. An [`Error`](crate::Error) of this library is wrapped in an
    /// [`io::Error`].
    pub fn write_dxf(&self, out: &mut dyn Write, options: &SvgOptions) -> io::Result<()> {
        let layers = self.layers().map_err(io::Error::other)?;
        let pixels = Point::of_pixel(self.size);
        let size = options.millimetres.map_or(pixels, |[x, y]| Point::new(x, y));
        let pixel = Point::new(size.x / pixels.x, size.y / pixels.y);
        let mut dxf = Dxf { out, decimals: decimals_for(pixel.x.min(pixel.y)) };
        dxf.header(size, if options.millimetres.is_some() { MILLIMETRES } else { NO_UNIT })?;
        dxf.layer_table(&layers.iter().map(|layer| layer.theme).collect::<Vec<_>>())?;
        dxf.texts(&[(0, "SECTION"), (2, "ENTITIES")])?;
        for layer in &layers {
            let name = layer_name(layer.theme);
            for line in &layer.lines {
                let upright = |point: Point| {
                    let Point { x, y } = line.frame.place(point) + Point::new(0.5, 0.5);
                    Point::new(x * pixel.x, (pixels.y - y) * pixel.y)
                };
                let points = self.vertices(line, options.simplify);
                dxf.polyline(&name, points.into_iter().map(upright).collect())?;
            }
        }
        dxf.texts(&[(0, "ENDSEC"), (0, "EOF")])
    }

    fn vertices(&self, line: &Line<'_>, simplify: Option<f64>) -> Vec<Point> {
        let points = match &line.path {
            Path::Branch(branch) => branch.simplified(simplify.unwrap_or(self.tolerance())),
            Path::Stroke(stroke) => match stroke.points() {
                dot if dot.len() == 1 => dot,
                points => simplified(&points, simplify.unwrap_or(stroke.tolerance())),
            },
        };
        if let [only] = points[..] { vec![only, only + DOT] } else { points }
    }
}

fn layer_name(theme: Theme) -> String {
    match theme {
        Theme::Everything => "0".into(),
        Theme::Label(label) => format!("label-{label}"),
        Theme::Ink(number, Colour([red, green, blue])) => {
            format!("ink-{number}-{red:02x}{green:02x}{blue:02x}")
        }
    }
}

/// The standard colour that is nearest to the layer's. Release 12 has no true colours.
fn colour_index(theme: Theme) -> u8 {
    let Theme::Ink(_, Colour(ink)) = theme else { return BLACK_OR_WHITE };
    let [least, middle, most] = {
        let mut sorted = ink.map(u16::from);
        sorted.sort_unstable();
        sorted
    };
    if most - least < LEAST_CHROMA {
        return if GREYS.contains(&middle) { GREY } else { BLACK_OR_WHITE };
    }
    match ink.map(|value| 2 * u16::from(value) > least + most) {
        [true, false, false] => 1,
        [true, true, false] => 2,
        [false, true, false] => 3,
        [false, true, true] => 4,
        [false, false, true] => 5,
        _ => 6,
    }
}

/// Writes groups, each of which is a line with a code and a line with a value.
struct Dxf<'a> {
    out: &'a mut dyn Write,
    decimals: usize,
}

impl Dxf<'_> {
    fn texts(&mut self, groups: &[(u16, &str)]) -> io::Result<()> {
        groups.iter().try_for_each(|(code, value)| writeln!(self.out, "{code:3}\n{value}"))
    }

    fn point(&mut self, Point { x, y }: Point) -> io::Result<()> {
        let decimals = self.decimals;
        writeln!(self.out, " 10\n{x:.decimals$}\n 20\n{y:.decimals$}\n 30\n0.0")
    }

    fn header(&mut self, size: Point, unit: u8) -> io::Result<()> {
        self.texts(&[(0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009")])?;
        // The unit came with a later release. Old programs skip it, and others need it.
        self.texts(&[(9, "$INSUNITS"), (70, &unit.to_string()), (9, "$EXTMIN")])?;
        self.point(Point::default())?;
        self.texts(&[(9, "$EXTMAX")])?;
        self.point(size)?;
        self.texts(&[(0, "ENDSEC")])
    }

    fn layer_table(&mut self, themes: &[Theme]) -> io::Result<()> {
        self.texts(&[(0, "SECTION"), (2, "TABLES"), (0, "TABLE"), (2, "LTYPE"), (70, "1")])?;
        self.texts(&[(0, "LTYPE"), (2, "CONTINUOUS"), (70, "0"), (3, "Solid line")])?;
        self.texts(&[(72, "65"), (73, "0"), (40, "0.0"), (0, "ENDTAB")])?;
        // The count only has to be a hint, and must fit in 16 bits.
        let count = themes.len().min(i16::MAX as usize).to_string();
        self.texts(&[(0, "TABLE"), (2, "LAYER"), (70, &count)])?;
        for &theme in themes {
            self.texts(&[(0, "LAYER"), (2, &layer_name(theme)), (70, "0")])?;
            self.texts(&[(62, &colour_index(theme).to_string()), (6, "CONTINUOUS")])?;
        }
        self.texts(&[(0, "ENDTAB"), (0, "ENDSEC")])
    }

    fn polyline(&mut self, layer: &str, mut points: Vec<Point>) -> io::Result<()> {
        let is_closed = points.len() > 3 && points.first() == points.last();
        points.truncate(points.len() - usize::from(is_closed));
        self.texts(&[(0, "POLYLINE"), (8, layer), (66, "1")])?;
        self.point(Point::default())?;
        self.texts(&[(70, if is_closed { "1" } else { "0" })])?;
        for point in points {
            self.texts(&[(0, "VERTEX"), (8, layer)])?;
            self.point(point)?;
        }
        self.texts(&[(0, "SEQEND"), (8, layer)])
    }
}
