//! A voxel with its 26 neighbours, and the test for a simple voxel.

use super::{Lanes, Window, any, at_least_two};

/// The step to the next voxel along each axis. Steps add up, so `X - Z` is a neighbour too, and a
/// neighbour comes later in reading order exactly if its step is positive.
pub const X: isize = 1;
pub const Y: isize = 3;
pub const Z: isize = 9;

/// The 3x3x3 voxels round a voxel, as slices of rows.
#[derive(Clone, Copy)]
pub struct Cube<L>(pub [[[L; 3]; 3]; 3]);

impl<L: Lanes> Cube<L> {
    /// The voxel at a step from the centre.
    #[inline(always)]
    pub fn at(&self, step: isize) -> L {
        let index = X + Y + Z + step;
        self.0[(index / Z) as usize][(index % Z / Y) as usize][(index % Y) as usize]
    }

    /// Whether any voxel is 1 in the 2x2 square that has the sides `a` and `b` from `corner`.
    #[inline(always)]
    pub fn any_in_square(&self, corner: isize, a: isize, b: isize) -> L {
        any([self.at(corner), self.at(corner + a), self.at(corner + b), self.at(corner + a + b)])
    }

    /// The flat picture of the two layers at the centre and at `axis`, OR-ed together. It has
    /// `east` and `south` as its own axes.
    #[inline(always)]
    #[rustfmt::skip]
    pub fn flattened(&self, axis: isize, east: isize, south: isize) -> Window<L> {
        let (e, s) = (east, south);
        Window {
            nw: self.either(-s - e, axis), n: self.either(-s, axis), ne: self.either(e - s, axis),
             w: self.either(-e, axis),     c: self.either(0, axis),   e: self.either(e, axis),
            sw: self.either(s - e, axis),  s: self.either(s, axis),  se: self.either(s + e, axis),
        }
    }

    #[inline(always)]
    fn either(&self, step: isize, axis: isize) -> L {
        self.at(step) | self.at(step + axis)
    }

    /// Whether this is an object voxel whose deletion keeps every component, tunnel and cavity.
    #[inline(always)]
    pub fn simple(&self) -> L {
        self.at(0) & self.object_groups().are_one() & self.background_groups().are_one()
    }

    /// Whether this is a simple voxel that has two or more neighbours, and so is no end of a line.
    #[inline(always)]
    pub fn removable(&self) -> L {
        self.simple() & self.neighbours().two
    }

    #[inline(always)]
    fn neighbours(&self) -> Count<L> {
        let middle = Count::of_two(self.at(-X), self.at(X)).plus(self.row(-Y)).plus(self.row(Y));
        middle.plus(self.layer(-Z)).plus(self.layer(Z))
    }

    #[inline(always)]
    fn layer(&self, centre: isize) -> Count<L> {
        self.row(centre - Y).plus(self.row(centre)).plus(self.row(centre + Y))
    }

    #[inline(always)]
    fn row(&self, centre: isize) -> Count<L> {
        Count::of_two(self.at(centre - X), self.at(centre)).and(self.at(centre + X))
    }

    /// Whether one of the three other voxels round the edge between two faces is 1.
    #[inline(always)]
    fn touches(&self, a: isize, b: isize) -> L {
        // The same order for every caller lets the compiler compute each edge only once.
        let (a, b) = if a < b { (a, b) } else { (b, a) };
        self.at(a) | self.at(b) | self.at(a + b)
    }

    /// The three edges at a corner: those that run along x, along y and along z.
    #[inline(always)]
    fn edges_at(&self, x: isize, y: isize, z: isize) -> [L; 3] {
        [self.touches(y, z), self.touches(x, z), self.touches(x, y)]
    }

    /// Whether the voxel opposite a corner is 1, and none of that corner's edges is touched.
    #[inline(always)]
    fn is_alone(&self, x: isize, y: isize, z: isize) -> L {
        let [a, b, c] = self.edges_at(x, y, z);
        self.at(x + y + z) & !(a | b | c)
    }

    #[inline(always)]
    fn is_touched(&self, x: isize, y: isize, z: isize) -> L {
        let [a, b, c] = self.edges_at(x, y, z);
        self.at(x + y + z) | (a | b | c)
    }

    /// Counts the 26-connected groups of neighbours. They are the groups of the cube's touched
    /// corners, linked by its touched edges.
    ///
    /// The four corners of one tetrahedron have no edge in common. Each is a group by itself, or
    /// else only links corners of the other tetrahedron.
    #[inline(always)]
    pub fn object_groups(&self) -> Count<L> {
        let alone = Count::of_four([
            self.is_alone(-X, -Y, -Z),
            self.is_alone(X, Y, -Z),
            self.is_alone(X, -Y, Z),
            self.is_alone(-X, Y, Z),
        ]);
        let others = [
            self.is_touched(X, Y, Z),
            self.is_touched(X, -Y, -Z),
            self.is_touched(-X, Y, -Z),
            self.is_touched(-X, -Y, Z),
        ];
        // Each two of the others lie opposite one another on a face.
        let links = [
            self.links_across(X, Y, Z),
            self.links_across(Y, X, Z),
            self.links_across(Z, X, Y),
            self.links_across(-Z, X, -Y),
            self.links_across(-Y, X, -Z),
            self.links_across(-X, Y, -Z),
        ];
        alone.plus(groups_of_four(others, links))
    }

    /// Whether touched edges lead round `face`, from its corner at `a` and `b` to the opposite one.
    #[inline(always)]
    fn links_across(&self, face: isize, a: isize, b: isize) -> L {
        (self.touches(face, a) & self.touches(face, -b))
            | (self.touches(face, b) & self.touches(face, -a))
    }

    /// Counts the groups of faces whose neighbour is 0, linked by edges that are not touched.
    ///
    /// The two faces along x have no edge in common. Each is a group by itself, or else only links
    /// the other four.
    #[inline(always)]
    fn background_groups(&self) -> Count<L> {
        let alone = Count::of_two(self.is_walled_in(-X), self.is_walled_in(X));
        let others = [!self.at(-Y), !self.at(Y), !self.at(-Z), !self.at(Z)];
        let links = [
            !self.parts(-Y, Y),
            !(self.parts(-Y, -Z) & self.touches(-Y, -Z)),
            !(self.parts(-Y, Z) & self.touches(-Y, Z)),
            !(self.parts(Y, -Z) & self.touches(Y, -Z)),
            !(self.parts(Y, Z) & self.touches(Y, Z)),
            !self.parts(-Z, Z),
        ];
        alone.plus(groups_of_four(others, links))
    }

    /// Whether the neighbour at a face along x is 0, and all four edges of that face are touched.
    #[inline(always)]
    fn is_walled_in(&self, x: isize) -> L {
        let walls = self.touches(x, -Y) & self.touches(x, Y) & self.touches(x, -Z);
        walls & self.touches(x, Z) & !self.at(x)
    }

    /// Whether touched edges bar both ways from face `a` to face `b` over a face along x.
    #[inline(always)]
    fn parts(&self, a: isize, b: isize) -> L {
        (self.touches(-X, a) | self.touches(-X, b)) & (self.touches(X, a) | self.touches(X, b))
    }
}

/// Counts the groups that four nodes form. Each group is counted at its last node, which is the
/// one with no way to a later node.
#[inline(always)]
fn groups_of_four<L: Lanes>([a, b, c, d]: [L; 4], [ab, ac, ad, bc, bd, cd]: [L; 6]) -> Count<L> {
    let bc = bc | (ab & ac);
    let bd = bd | (ab & ad);
    let cd = cd | (ac & ad) | (bc & bd);
    Count::of_four([a & !(ab | ac | ad), b & !(bc | bd), c & !cd, d])
}

/// A count that stops at two.
#[derive(Clone, Copy)]
pub struct Count<L> {
    /// Whether it is one or more.
    pub one: L,
    /// Whether it is two or more.
    pub two: L,
}

impl<L: Lanes> Count<L> {
    #[inline(always)]
    fn of_two(a: L, b: L) -> Self {
        Self { one: a | b, two: a & b }
    }

    #[inline(always)]
    fn of_four(items: [L; 4]) -> Self {
        Self { one: any(items), two: at_least_two(items) }
    }

    #[inline(always)]
    fn and(self, item: L) -> Self {
        Self { one: self.one | item, two: self.two | (self.one & item) }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self { two: self.two | other.two, ..self }.and(other.one)
    }

    #[inline(always)]
    fn are_one(self) -> L {
        self.one & !self.two
    }
}
