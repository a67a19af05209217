//! Small files that would need endless work or memory. Each must end, and the batch must go on.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use tiff::tags::Tag;

use crate::support::sandbox::{Run, Sandbox};
use crate::support::tiffs::{Directory, tiff};

/// Thins the given file and then a good one, with memory limited to one gibibyte.
fn in_a_batch(name: &str, bytes: Vec<u8>, flags: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write(name, bytes);
    sandbox.write("good.txt", "###");
    let run = sandbox.within_a_gibibyte(&format!("-d out {name} good.txt {flags}"));
    assert_eq!(sandbox.text("out/good.txt"), "###\n");
    run
}

#[test]
fn strips_that_all_point_at_one_stream() {
    let mut deflater = ZlibEncoder::new(Vec::new(), Compression::fast());
    deflater.write_all(&vec![0; 1 << 26]).unwrap();
    let stream = deflater.finish().unwrap();
    let lengths = [stream.len() as u32; 2000];
    let strips = Directory::new(1, 2000, 8, stream)
        .longs(Tag::Compression, &[8])
        .longs(Tag::RowsPerStrip, &[1]);
    let file =
        tiff([strips.longs(Tag::StripOffsets, &[8; 2000]).longs(Tag::StripByteCounts, &lengths)]);
    in_a_batch("a.tif", file, "").says(2, "a.tif: its strips or tags share the same bytes");
}

#[test]
fn a_large_canvas_with_thousands_of_tiny_frames() {
    let mut encoder = gif::Encoder::new(Vec::new(), 2000, 2000, &[0, 0, 0, 255, 255, 255]).unwrap();
    let dot = gif::Frame::from_indexed_pixels(1, 1, [1], None);
    for _ in 0..5000 {
        encoder.write_frame(&dot).unwrap();
    }
    let file = encoder.into_inner().unwrap();
    in_a_batch("a.gif", file.clone(), "--page 1").says(0, "2 done");
    in_a_batch("a.gif", file, "").says(2, "a.gif: 5000 of its frames have 20000000000 pixels");
}

#[test]
fn millions_of_images_in_one_file() {
    let file = b"P4 1 1\n\x80".repeat(5_000_000);
    in_a_batch("a.pbm", file.clone(), "").says(2, "a.pbm: it has 5000000 pages, over the limit of");
    in_a_batch("a.pbm", file, "--page 1").says(0, "2 done");
}

#[test]
fn a_huge_grid_on_one_line() {
    in_a_batch("a.csv", b"0,0,0,1,".repeat(10_000_000), "--page 1 -f ascii").says(0, "2 done");
    in_a_batch("a.csv", b"0,0,0,7,".repeat(10_000_000), "").says(2, "a.csv: it has too many");
}

#[test]
fn a_dithered_scan_is_not_fitted() {
    let mut rng = fastrand::Rng::with_seed(1);
    let dots = (0..1600 * 200).map(|_| rng.u8(..) | (rng.u8(..) & rng.u8(..)));
    let file = b"P4 1600 1600\n".iter().copied().chain(dots).collect();
    in_a_batch("a.pbm", file, "--fit --foreground dark").says(2, "tiny holes");
}
