//! Each algorithm pixel by pixel, as its definition words it. Nothing here uses the engine.

use std::cmp::Reverse;

use super::volume_oracle::Solid;

#[derive(Clone, PartialEq)]
pub struct Grid(pub Vec<Vec<bool>>);

/// The steps to the neighbours: N, NE, E, SE, S, SW, W and NW.
const RING: [(i32, i32); 8] =
    [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)];

#[derive(Clone, Copy)]
struct Pixel<'a> {
    grid: &'a Grid,
    x: i32,
    y: i32,
}

impl Pixel<'_> {
    #[inline]
    fn moved(self, dx: i32, dy: i32) -> Self {
        Self { x: self.x + dx, y: self.y + dy, ..self }
    }

    #[inline]
    fn is_object(self) -> bool {
        let row = self.grid.0.get(self.y as usize);
        row.and_then(|row| row.get(self.x as usize)) == Some(&true)
    }

    fn ring(self) -> [bool; 8] {
        // `map` is not inlined in the tests' build, and would take a fifth of their time.
        let mut ring = [false; 8];
        for (cell, &(dx, dy)) in ring.iter_mut().zip(&RING) {
            *cell = self.moved(dx, dy).is_object();
        }
        ring
    }

    /// `A` in the papers: how often 0 is followed by 1 on the way round the neighbours.
    fn a(self) -> usize {
        let ring = self.ring();
        (0..8).filter(|&i| !ring[i] && ring[(i + 1) % 8]).count()
    }

    /// `B` in the papers: the number of object neighbours.
    fn b(self) -> usize {
        count(&self.ring())
    }

    /// `C` in the papers: the connectivity number.
    fn c(self) -> usize {
        let ring = self.ring();
        count(&[0, 2, 4, 6].map(|i| !ring[i] && (ring[i + 1] || ring[(i + 2) % 8])))
    }

    fn peelable(self) -> bool {
        self.is_object() && self.a() == 1 && (2..=6).contains(&self.b())
    }

    fn removable(self) -> bool {
        self.c() == 1 && self.b() >= 2
    }

    /// The cells under each `symbol` of a template that is turned clockwise by `quarters`.
    fn cells(self, template: &str, quarters: usize, symbol: u8) -> impl Iterator<Item = bool> {
        let places = template.bytes().zip(0..).filter(move |&(cell, _)| cell == symbol);
        places.map(move |(_, i)| {
            let (dx, dy) = (0..quarters).fold((i % 4 - 1, i / 4 - 1), |(x, y), _| (-y, x));
            self.moved(dx, dy).is_object()
        })
    }

    fn matches(self, template: &str, quarters: usize) -> bool {
        let cells = |symbol| self.cells(template, quarters, symbol);
        self.is_object()
            && cells(b'1').all(|cell| cell)
            && cells(b'0').all(|cell| !cell)
            && (!template.contains('y') || cells(b'y').any(|cell| !cell))
    }

    fn squared_distance(self) -> i32 {
        let mut nearest = i32::MAX;
        for r in 1.. {
            if r * r >= nearest {
                break;
            }
            for (dx, dy) in (-r..=r).flat_map(|i| [(i, r), (i, -r), (r, i), (-r, i)]) {
                if !self.moved(dx, dy).is_object() {
                    nearest = nearest.min(dx * dx + dy * dy);
                }
            }
        }
        nearest
    }
}

fn count(cells: &[bool]) -> usize {
    cells.iter().filter(|&&cell| cell).count()
}

fn zhang_suen(p: Pixel, step: usize) -> bool {
    let [n, _, e, _, s, _, w, _] = p.ring();
    let spared = [e && s && (n || w), n && w && (e || s)];
    p.peelable() && !spared[step]
}

/// The neighbourhood's number in the tables of scikit-image and ImageJ.
fn number(p: Pixel) -> u8 {
    let weights = [2, 4, 8, 16, 32, 64, 128, 1];
    p.ring().into_iter().zip(weights).map(|(cell, weight)| u8::from(cell) * weight).sum()
}

fn imagej_first(p: Pixel, step: usize) -> bool {
    match number(p) {
        6 | 11 | 12 | 14 | 131 | 134 | 143 | 159 => step == 0,
        161 | 194 | 198 | 207 | 227 | 231 | 243 => step == 0,
        26 | 56 | 62 | 63 | 96 | 104 | 108 | 126 | 176 | 192 | 224 | 248 | 249 | 252 => step == 1,
        7 | 10 | 15 | 28 | 30 | 31 | 40 | 60 | 112 | 120 => true,
        124 | 130 | 135 | 160 | 193 | 195 | 199 | 225 | 240 | 241 => true,
        _ => false,
    }
}

fn imagej_second(p: Pixel, step: usize) -> bool {
    match number(p) {
        3 | 129 | 226 => step == 0,
        24 | 26 | 27 | 46 | 48 | 58 | 154 | 184 => step == 1,
        _ => false,
    }
}

fn skimage(p: Pixel, step: usize) -> bool {
    match number(p) {
        10 | 40 | 130 | 160 => true,
        3 | 6 | 11 | 12 | 14 | 131 | 134 | 161 | 194 | 198 => step == 0,
        24 | 26 | 56 | 96 | 104 | 108 | 176 | 192 | 224 => step == 1,
        48 | 129 => false,
        _ => zhang_suen(p, step),
    }
}

fn wu_tsai(p: Pixel, _: usize) -> bool {
    const NEAR: [&str; 12] = [
        "11y/1c0/11y",
        "111/1c1/y0y",
        ".00/1c0/.1.",
        ".11/0c1/00.",
        "010/0c1/000",
        ".1./1c0/.00",
        "00./0c1/.11",
        "000/0c1/010",
        "000/0c0/111",
        "100/1c0/100",
        "111/0c0/000",
        "001/0c1/001",
    ];
    NEAR.iter().any(|template| p.matches(template, 0))
        || (p.matches("y11/0c1/y11", 0) && p.moved(2, 0).is_object())
        || (p.matches("y0y/1c1/111", 0) && p.moved(0, 2).is_object())
}

fn holt(p: Pixel, edge: fn(Pixel) -> bool) -> bool {
    let [n, _, e, _, s, _, w, _] = p.ring();
    let edge_at = |dx, dy| edge(p.moved(dx, dy));
    edge(p)
        && !(edge_at(1, 0) && n && s)
        && !(edge_at(0, 1) && w && e)
        && !(edge_at(1, 0) && edge_at(0, 1) && edge_at(1, 1))
}

fn stewart(p: Pixel, _: usize) -> bool {
    fn edge(p: Pixel) -> bool {
        let templates = ["100/1c0/100", "11./1c0/11.", ".00/1c0/.1."];
        p.b() < 8 && templates.iter().any(|template| (0..4).any(|turn| p.matches(template, turn)))
    }
    let [_, _, e, se, s, sw, w, _] = p.ring();
    holt(p, edge)
        && !(!se && s && e && (edge(p.moved(0, 1)) || edge(p.moved(1, 0))))
        && !(!sw && s && w && (edge(p.moved(0, 1)) || edge(p.moved(-1, 0))))
}

/// Finds multiple pixels by the six templates, where the engine uses the equivalent `C >= 2`.
fn multiple_pixel(p: Pixel, step: usize) -> bool {
    let fits = |template: &str, turn| {
        let occupied = |group| p.cells(template, turn, group).any(|cell| cell);
        p.matches(template, turn) && occupied(b'A') && (!template.contains('B') || occupied(b'B'))
    };
    let multiple = || {
        (0..2).any(|turn| fits("AAA/0c0/BBB", turn)) || (0..4).any(|turn| fits("AAA/Ac0/A01", turn))
    };
    !p.ring()[[2, 0, 6, 4][step]] && p.b() > 1 && !multiple()
}

fn guo_hall(p: Pixel, step: usize) -> bool {
    let [n, ne, e, se, s, sw, w, nw] = p.ring();
    let pairs = count(&[nw || n, ne || e, se || s, sw || w]);
    let other_pairs = count(&[n || ne, e || se, s || sw, w || nw]);
    let spared = [e && (n || ne || !se), w && (s || sw || !nw)];
    p.c() == 1 && (2..=3).contains(&pairs.min(other_pairs)) && !spared[step]
}

type Rule = fn(Pixel, usize) -> bool;

/// The number of steps and the rule of the named algorithm.
fn definition(name: &str) -> (usize, Rule) {
    match name {
        "zhang-suen" => (2, zhang_suen),
        "two-pass" => (2, |p, step| zhang_suen(p, 1 - step)),
        "lu-wang" => (2, |p, step| zhang_suen(p, step) && p.b() >= 3),
        "zhang-suen-skimage" => (2, skimage),
        "imagej" => (2, imagej_second),
        "wu-tsai" => (1, wu_tsai),
        "holt" => (1, |p, _| holt(p, |p| p.peelable())),
        "stewart" => (1, stewart),
        "one-pass" => (1, |p, _| p.peelable()),
        "multiple-pixel" | "medial-axis" => (4, multiple_pixel),
        "guo-hall" => (2, guo_hall),
        "guo-hall-opencv" => (2, |p, step| guo_hall(p, 1 - step)),
        "hit-or-miss" => {
            (8, |p, step| p.matches(["000/.c./111", ".00/1c0/.1."][step % 2], step / 2))
        }
        _ => panic!("{name} needs an oracle"),
    }
}

impl Grid {
    fn at(&self, (x, y): (usize, usize)) -> Pixel<'_> {
        Pixel { grid: self, x: x as i32, y: y as i32 }
    }

    fn deletable(&self, keep_border: bool) -> Vec<(usize, usize)> {
        let margin = usize::from(keep_border);
        let rows = margin..self.0.len() - margin;
        let places = rows.flat_map(|y| (margin..self.0[y].len() - margin).map(move |x| (x, y)));
        places.filter(|&(x, y)| self.0[y][x]).collect()
    }

    /// Returns the number of iterations that deleted something.
    pub fn thin(&mut self, name: &str, keep_border: bool) -> usize {
        if name == "lee" {
            return self.thin_as_a_slice(keep_border);
        }
        let first_stage = match name {
            "medial-axis" => self.peel_by_distance(keep_border),
            "imagej" => self.iterate((2, imagej_first), false, keep_border),
            _ => 0,
        };
        first_stage + self.iterate(definition(name), name == "one-pass", keep_border)
    }

    fn iterate(
        &mut self,
        (steps, deletes): (usize, Rule),
        is_sequential: bool,
        keep_border: bool,
    ) -> usize {
        let mut iterations = 0;
        loop {
            let start = self.clone();
            for step in 0..steps {
                let before = self.clone();
                for (x, y) in self.deletable(keep_border) {
                    let seen = if is_sequential { &*self } else { &before };
                    self.0[y][x] = !deletes(seen.at((x, y)), step);
                }
            }
            if *self == start {
                return iterations;
            }
            iterations += 1;
        }
    }

    /// Runs Lee's rule for volumes, with its second look at each pixel.
    fn thin_as_a_slice(&mut self, keep_border: bool) -> usize {
        let deletable = self.deletable(keep_border);
        let mut slice = Solid(vec![std::mem::take(&mut self.0)]);
        let iterations = slice.lee(&Vec::from_iter(deletable.into_iter().map(|(x, y)| [x, y, 0])));
        self.0 = slice.0.remove(0);
        iterations
    }

    fn peel_by_distance(&mut self, keep_border: bool) -> usize {
        let rank = |p: Pixel| match p.squared_distance() {
            1 => (1, Reverse(p.b())),
            squared => (squared, Reverse(0)),
        };
        let places = self.deletable(keep_border).into_iter();
        let mut ranked: Vec<_> = places.map(|place| (rank(self.at(place)), place)).collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        let mut deepest = 0;
        for equals in ranked.chunk_by_mut(|a, b| a.0 == b.0) {
            let first_open_side = |place| (0..4).find(|side| !self.at(place).ring()[2 * side]);
            equals.sort_by_key(|&(_, place)| first_open_side(place).unwrap_or(4));
            for &mut ((squared, _), (x, y)) in equals {
                if self.at((x, y)).removable() {
                    self.0[y][x] = false;
                    deepest = squared;
                }
            }
        }
        f64::from(deepest).sqrt().ceil() as usize
    }

    /// The numbers of 8-connected components and of 4-connected holes.
    pub fn topology(&self) -> (usize, usize) {
        let (width, height) = (self.0[0].len() + 2, self.0.len() + 2);
        let is_object = |x, y| self.at((x, y)).moved(-1, -1).is_object();
        let mut seen = vec![vec![false; width]; height];
        let mut regions = [0, 0];
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            if seen[y][x] {
                continue;
            }
            let object = is_object(x, y);
            regions[usize::from(object)] += 1;
            let mut stack = vec![(x, y)];
            while let Some((x, y)) = stack.pop() {
                if x < width && y < height && !seen[y][x] && is_object(x, y) == object {
                    seen[y][x] = true;
                    let steps = RING.iter().step_by(if object { 1 } else { 2 });
                    stack.extend(
                        steps.map(|(dx, dy)| ((x as i32 + dx) as usize, (y as i32 + dy) as usize)),
                    );
                }
            }
        }
        (regions[1], regions[0] - 1)
    }

    pub fn squared_distance(&self, x: usize, y: usize) -> u64 {
        self.at((x, y)).squared_distance() as u64
    }

    pub fn is_removable(&self, x: usize, y: usize) -> bool {
        self.0[y][x] && self.at((x, y)).removable()
    }
}

impl From<&crate::Bitmap> for Grid {
    fn from(image: &crate::Bitmap) -> Self {
        let row = |y| (0..image.width()).map(|x| image.get(x, y)).collect();
        Self((0..image.height()).map(row).collect())
    }
}
