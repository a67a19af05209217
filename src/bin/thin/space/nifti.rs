//! The header of a NIfTI file, in versions 1 and 2, and the two transforms in it.

use super::{Frame, MILLIMETRE, Space, Vector, cross, dot};

/// The fields of a header that are used.
#[derive(Clone, Copy)]
pub enum Field {
    Size,
    Dimensions,
    DataType,
    Bits,
    Spacings,
    DataOffset,
    SlopeAndIntercept,
    TimeOffset,
    Units,
    /// The codes of the qform and of the sform.
    Codes,
    /// The quaternion's last three parts, the qform's offset, and the three rows of the sform.
    Transforms,
}

#[derive(Clone, Copy)]
enum Type {
    /// A signed integer of this many bytes.
    Integer(usize),
    Single,
    Double,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    One,
    Two,
}

/// The codes of the units of length, each with its length in metres.
const UNITS: [(u8, f64); 3] = [(1, 1.0), (2, MILLIMETRE), (3, 1e-6)];

/// The codes of the units of time, each with its name. They lie in the bits above those of length.
const TIME_UNITS: [(u8, &str); 3] = [(SECONDS, "s"), (16, "ms"), (24, "us")];
const SECONDS: u8 = 8;

impl Version {
    pub fn header_size(self) -> usize {
        if self == Self::One { 348 } else { 540 }
    }

    /// Where the signature is, and what it is in a file that also holds the voxels.
    pub fn magic(self) -> (usize, &'static [u8]) {
        if self == Self::One { (344, b"n+1\0") } else { (4, b"n+2\0\r\n\x1a\n") }
    }

    fn locate(self, field: Field) -> (usize, Type) {
        use Type::{Double, Integer, Single};
        let [one, two] = match field {
            Field::Size => [(0, Integer(4)), (0, Integer(4))],
            Field::Dimensions => [(40, Integer(2)), (16, Integer(8))],
            Field::DataType => [(70, Integer(2)), (12, Integer(2))],
            Field::Bits => [(72, Integer(2)), (14, Integer(2))],
            Field::Spacings => [(76, Single), (104, Double)],
            Field::DataOffset => [(108, Single), (168, Integer(8))],
            Field::SlopeAndIntercept => [(112, Single), (176, Double)],
            Field::TimeOffset => [(136, Single), (216, Double)],
            Field::Units => [(123, Integer(1)), (500, Integer(4))],
            Field::Codes => [(252, Integer(2)), (344, Integer(4))],
            Field::Transforms => [(256, Single), (352, Double)],
        };
        if self == Self::One { one } else { two }
    }
}

impl Type {
    fn size(self) -> usize {
        match self {
            Self::Integer(size) => size,
            Self::Single => 4,
            Self::Double => 8,
        }
    }
}

pub struct Header {
    pub bytes: Vec<u8>,
    pub version: Version,
    pub is_little_endian: bool,
}

impl Header {
    /// Makes a little-endian header of zeros, but for its size and its signature.
    pub fn new(version: Version) -> Self {
        let mut header =
            Self { bytes: vec![0; version.header_size()], version, is_little_endian: true };
        header.set(Field::Size, &[version.header_size() as f64]);
        let (offset, magic) = version.magic();
        header.bytes[offset..][..magic.len()].copy_from_slice(magic);
        header
    }

    /// Tells the version, and whether the file is little-endian, from its first four bytes.
    pub fn kind_of(head: &[u8]) -> Option<(Version, bool)> {
        let size = *head.first_chunk()?;
        let orders = [(u32::from_le_bytes(size), true), (u32::from_be_bytes(size), false)];
        orders.into_iter().find_map(|(size, is_little_endian)| {
            let has_that_size = |version: &Version| version.header_size() == size as usize;
            Some(([Version::One, Version::Two].into_iter().find(has_that_size)?, is_little_endian))
        })
    }

    pub fn get<const N: usize>(&self, field: Field) -> [f64; N] {
        let (start, kind) = self.version.locate(field);
        std::array::from_fn(|index| {
            let mut bytes = self.bytes[start + index * kind.size()..][..kind.size()].to_vec();
            if self.is_little_endian {
                bytes.reverse();
            }
            let bits = bytes.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
            match kind {
                Type::Integer(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
                Type::Single => f32::from_bits(bits as u32).into(),
                Type::Double => f64::from_bits(bits),
            }
        })
    }

    pub fn set(&mut self, field: Field, values: &[f64]) {
        let (start, kind) = self.version.locate(field);
        for (bytes, &value) in self.bytes[start..].chunks_exact_mut(kind.size()).zip(values) {
            let bits = match kind {
                Type::Integer(_) => value as i64 as u64,
                Type::Single => (value as f32).to_bits().into(),
                Type::Double => value.to_bits(),
            };
            bytes.copy_from_slice(&bits.to_le_bytes()[..kind.size()]);
        }
    }
}

/// All that a header says of the voxels' places.
#[derive(Clone, Copy)]
pub struct Placement {
    pub version: Version,
    /// The sign of the qform's third axis, and then the spacing along each axis.
    spacings: [f64; 8],
    time_offset: [f64; 1],
    units: [f64; 1],
    codes: [f64; 2],
    transforms: [f64; 18],
}

impl Placement {
    /// `is_analyze` tells that the header is of NIfTI's forerunner, which has only spacings.
    pub fn read(header: &Header, is_analyze: bool) -> Self {
        let spacings = header.get(Field::Spacings);
        if is_analyze {
            return Self { spacings, ..Self::of(None) };
        }
        Self {
            version: header.version,
            spacings,
            time_offset: header.get(Field::TimeOffset),
            units: header.get(Field::Units),
            codes: header.get(Field::Codes),
            transforms: header.get(Field::Transforms),
        }
    }

    pub fn write(&self, header: &mut Header) {
        header.set(Field::Spacings, &self.spacings);
        header.set(Field::TimeOffset, &self.time_offset);
        header.set(Field::Units, &self.units);
        header.set(Field::Codes, &self.codes);
        header.set(Field::Transforms, &self.transforms);
    }

    /// The spacing of the fourth axis, and the name of its unit if that is one of time.
    pub fn interval(&self) -> (f64, &'static str) {
        let unit =
            TIME_UNITS.iter().find(|(code, _)| *code == self.units[0] as i64 as u8 & 0b11_1000);
        // By way of its shortest digits, a 32-bit 0.1 stays 0.1.
        let length = (self.spacings[4] as f32).to_string().parse().unwrap_or(0.0);
        (length, unit.map_or("", |&(_, name)| name))
    }

    /// Sets the spacing of the fourth axis, in a placement that has none.
    pub fn set_interval(&mut self, length: f64, is_in_seconds: bool) {
        self.spacings[4] = length;
        if is_in_seconds {
            self.units[0] += f64::from(SECONDS);
        }
    }

    /// The space by the sform if there is one, and otherwise by the qform, as in nibabel. The
    /// array's axes have these `lengths`.
    pub fn space(&self, lengths: &[usize]) -> Option<Space> {
        let [sign, x, y, z, ..] = self.spacings;
        let [b, c, d, left, top, front, ref rows @ ..] = self.transforms;
        let column = |index: usize| [rows[index], rows[4 + index], rows[8 + index]];
        let by_sform = || Space::new([0, 1, 2].map(column), column(3), Frame::Ras);
        let by_qform = || {
            let sides = [x.abs(), y.abs(), if sign < 0.0 { -z.abs() } else { z.abs() }];
            let steps =
                [0, 1, 2].map(|axis| rotation([b, c, d])[axis].map(|part| part * sides[axis]));
            Space::new(steps, [left, top, front], Frame::Ras)
        };
        let [has_qform, has_sform] = self.codes.map(|code| code > 0.0);
        let sform = has_sform.then(by_sform).flatten();
        let qform = has_qform.then(by_qform).flatten();
        let size = [0, 1, 2].map(|axis| lengths.get(axis).map_or(1.0, |&length| length as f64));
        let has_a_second_place =
            matches!((&sform, &qform), (Some(one), Some(other)) if one.differs_from(other, size));
        let space = sform.or(qform).or_else(|| {
            Space::unplaced([x.abs(), y.abs()], Some(z.abs()).filter(|z| z.is_normal()))
        })?;
        let unit = UNITS.iter().find(|(code, _)| *code == self.units[0] as i64 as u8 & 0b111);
        Some(Space {
            unit: unit.map(|&(_, metres)| metres),
            nifti: Some(*self),
            is_from_nifti: true,
            has_a_second_place,
            ..space
        })
    }

    /// Describes a space by both transforms, or by the sform alone if it is sheared.
    pub fn of(space: Option<&Space>) -> Self {
        let mut placement = Self {
            version: Version::One,
            spacings: [1.0; 8],
            time_offset: [0.0],
            units: [0.0],
            codes: [0.0; 2],
            transforms: [0.0; 18],
        };
        let Some(space) = space else { return placement };
        if let Some(original) = space.nifti {
            return original;
        }
        let nearest = if space.metres() <= UNITS[2].1 { UNITS[2] } else { UNITS[1] };
        let space = space.in_frame(Frame::Ras).in_unit(nearest.1);
        let mut axes = space.directions();
        if dot(cross(axes[0], axes[1]), axes[2]) < 0.0 {
            placement.spacings[0] = -1.0;
            axes[2] = axes[2].map(|part| -part);
        }
        placement.spacings[1..4].copy_from_slice(&space.sides());
        placement.units = [nearest.0.into()];
        placement.codes = [if space.is_sheared() { 0.0 } else { 1.0 }, 1.0];
        let row =
            |i: usize| [space.steps[0][i], space.steps[1][i], space.steps[2][i], space.origin[i]];
        let parts = [&quaternion(axes)[..], &space.origin, &row(0), &row(1), &row(2)].concat();
        placement.transforms.copy_from_slice(&parts);
        placement
    }
}

/// The directions that a rotation gives the three axes, from the last three parts of its quaternion.
fn rotation([b, c, d]: Vector) -> [Vector; 3] {
    let a = (1.0 - dot([b, c, d], [b, c, d])).max(0.0).sqrt();
    [
        [a * a + b * b - c * c - d * d, 2.0 * (b * c + a * d), 2.0 * (b * d - a * c)],
        [2.0 * (b * c - a * d), a * a + c * c - b * b - d * d, 2.0 * (c * d + a * b)],
        [2.0 * (b * d + a * c), 2.0 * (c * d - a * b), a * a + d * d - b * b - c * c],
    ]
}

/// The inverse of [`rotation`], by Shepperd's method.
fn quaternion([x, y, z]: [Vector; 3]) -> Vector {
    // Each row is the quaternion times four times one of its parts. The largest is the most exact.
    let rows = [
        [1.0 + x[0] + y[1] + z[2], y[2] - z[1], z[0] - x[2], x[1] - y[0]],
        [y[2] - z[1], 1.0 + x[0] - y[1] - z[2], x[1] + y[0], z[0] + x[2]],
        [z[0] - x[2], x[1] + y[0], 1.0 - x[0] + y[1] - z[2], y[2] + z[1]],
        [x[1] - y[0], z[0] + x[2], y[2] + z[1], 1.0 - x[0] - y[1] + z[2]],
    ];
    let largest = (1..4).fold(0, |best, i| if rows[i][i] > rows[best][best] { i } else { best });
    let [a, rest @ ..] = rows[largest];
    let length = (a * a + dot(rest, rest)).sqrt();
    rest.map(|part| if a < 0.0 { -part } else { part } / length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rotation_comes_back_from_its_quaternion() {
        for parts in
            [[0.0; 3], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.1, -0.9, 0.3], [-0.5, 0.5, 0.5]]
        {
            let again = quaternion(rotation(parts));
            assert!((0..3).all(|i| (again[i] - parts[i]).abs() < 1e-12), "{again:?}");
        }
    }
}
