//! Arrays built byte by byte, and shapes to put in them.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

/// A width, a height and a depth.
pub type Size = [usize; 3];

pub fn samples<T>([width, height, depth]: Size, value: impl Fn([usize; 3]) -> T) -> Vec<T> {
    (0..width * height * depth)
        .map(|i| value([i % width, i / width % height, i / width / height]))
        .collect()
}

pub const CROSS: Size = [21, 9, 15];

/// Two bars that cross, along x and along z.
pub fn cross([x, y, z]: [usize; 3]) -> bool {
    y.abs_diff(4) < 2 && (x.abs_diff(10) < 2 || z.abs_diff(7) < 2)
}

pub fn cross_bytes() -> Vec<u8> {
    samples(CROSS, |at| u8::from(cross(at)))
}

pub fn npy_with(fields: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{{fields}}}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

pub fn npy(size @ [width, height, depth]: Size, value: impl Fn([usize; 3]) -> u8) -> Vec<u8> {
    let fields =
        format!("'descr': '|u1', 'fortran_order': False, 'shape': ({depth}, {height}, {width})");
    npy_with(&fields, &samples(size, value))
}

/// The samples of a `.npy` that `thin` wrote.
pub fn npy_samples(file: &[u8]) -> &[u8] {
    &file[10 + usize::from(u16::from_le_bytes([file[8], file[9]]))..]
}

/// An NRRD of the size of the cross. `fields` has lines that are separated by `;`.
pub fn nrrd(fields: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("NRRD0004\ndimension: 3\nsizes: 21 9 15\n{}\n\n", fields.replace(';', "\n"));
    [header.as_bytes(), data].concat()
}

/// A MetaImage of the size of the cross. `fields` has lines that are separated by `;`.
pub fn metaimage(fields: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("NDims = 3\nDimSize = 21 9 15\n{}\n", fields.replace(';', "\n"));
    [header.as_bytes(), data].concat()
}

/// A little-endian NIfTI-1 of bytes. `floats` has offsets in the header, each with what is there.
pub fn nifti(lengths: &[usize], floats: &[(usize, &[f32])], data: &[u8]) -> Vec<u8> {
    let mut file = vec![0; 352];
    let mut put =
        |offset: usize, bytes: &[u8]| file[offset..][..bytes.len()].copy_from_slice(bytes);
    put(0, &348_u32.to_le_bytes());
    for (index, &length) in [lengths.len()].iter().chain(lengths).enumerate() {
        put(40 + 2 * index, &(length as u16).to_le_bytes());
    }
    put(70, &[2, 0, 8, 0]);
    put(108, &352_f32.to_le_bytes());
    put(344, b"n+1\0");
    for (offset, values) in floats {
        put(*offset, &Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes())));
    }
    [&file, data].concat()
}

/// A NIfTI in millimetres, whose sform is turned about z and whose qform says something else.
pub fn oblique_nifti(lengths: &[usize], data: &[u8]) -> Vec<u8> {
    let sform = [0.3, -0.4, 0.0, 10.0, 0.4, 0.3, 0.0, -20.0, 0.0, 0.0, 2.0, 30.0];
    let mut file =
        nifti(lengths, &[(76, &[1.0, 0.5, 0.5, 2.0]), (268, &[7.0]), (280, &sform)], data);
    file[123] = 2;
    file[252..256].copy_from_slice(&[1, 0, 2, 0]);
    file
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
