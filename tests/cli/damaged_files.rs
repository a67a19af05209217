//! No damaged file causes a crash or a hang, or is accepted with some of its picture missing.

use std::fs;

use tiff::tags::Tag;

use crate::support::sandbox::{Sandbox, fixture, fixture_text, format_fixtures};

/// Thins every file under `in` in one run, since a process for each would be slow.
fn thin_all(sandbox: &Sandbox) {
    sandbox.copy("formats/grey.png", "in/intact.png");
    let list: String = sandbox.names("in").iter().map(|name| format!("in/{name}\n")).collect();
    let flags = "-q --files-from - -d out -f ascii --page 1 --max-iterations 0 --max-pixels 100000";
    let run = sandbox.piped(flags, list);
    assert_eq!(run.status, Some(2), "{}", run.err.lines().last().unwrap_or_default());
    assert_eq!(run.err.lines().find(|line| !line.starts_with("thin: in/")), None);
}

fn assert_outputs_are_whole(sandbox: &Sandbox) {
    let whole = fixture_text("formats.txt").into_bytes();
    assert_eq!(sandbox.read("out/in/intact.txt"), whole);
    let partial = sandbox.tree("out").into_iter().filter(|(_, text)| *text != whole);
    assert_eq!(partial.map(|(name, _)| name).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_truncated_file_is_refused_unless_every_pixel_is_there() {
    let sandbox = Sandbox::new();
    let mut rng = fastrand::Rng::with_seed(3);
    for name in format_fixtures() {
        let bytes = fs::read(fixture("formats").join(&name)).unwrap();
        // A file cut shorter than this would be read as a text image. And a plain Netpbm file cut
        // within its last number is a whole file with another number.
        let last = bytes.len() - if name.starts_with("plain") { 6 } else { 1 };
        for length in (0..60).map(|_| rng.usize(3..last)).chain(last - 12..=last) {
            sandbox.write(format!("in/{name}-{length}"), &bytes[..length]);
        }
    }
    thin_all(&sandbox);
    assert_outputs_are_whole(&sandbox);
}

#[test]
fn a_jpeg_cut_short_is_refused_even_with_an_end_marker() {
    for name in ["grey.jpg", "cmyk.jpg", "progressive.jpg"] {
        let bytes = fs::read(fixture("formats").join(name)).unwrap();
        let patched = [&bytes[..bytes.len() * 2 / 3], &[0xff, 0xd9]].concat();
        Sandbox::new().piped("-", patched).refused("standard input: ");
    }
}

#[test]
fn no_flipped_bit_gets_past_a_checksum() {
    let sandbox = Sandbox::new();
    for name in ["formats/deflate.tif", "formats/zstd-checksum.tif"] {
        let original = fs::read(fixture(name)).unwrap();
        let mut tiff = tiff::decoder::Decoder::new(std::io::Cursor::new(&original)).unwrap();
        let [start, length] = [Tag::StripOffsets, Tag::StripByteCounts]
            .map(|tag| tiff.get_tag_u32(tag).unwrap() as usize);
        for bit in 8 * start..8 * (start + length) {
            let mut bytes = original.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            sandbox.write(format!("in/{name}-{bit}"), bytes);
        }
    }
    thin_all(&sandbox);
    assert_outputs_are_whole(&sandbox);
}
