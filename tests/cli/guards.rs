//! Small files that ask for endless work or memory. Each ends, and the batch goes on.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::handmade::{Directory, tiff};
use crate::sandbox::{Run, Sandbox};

/// Thins a file and then a good one, within a gibibyte.
fn in_a_batch(name: &str, bytes: Vec<u8>, flags: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write(name, bytes);
    sandbox.write("good.txt", "###");
    let run = sandbox.shell(&format!(r#"ulimit -v 1048576; "$0" -d out {name} good.txt {flags}"#));
    assert_eq!(sandbox.text("out/good.txt"), "###\n");
    run
}

#[test]
fn strips_that_all_point_at_one_stream() {
    let mut deflater = ZlibEncoder::new(Vec::new(), Compression::fast());
    deflater.write_all(&vec![0; 1 << 26]).unwrap();
    let stream = deflater.finish().unwrap();
    let lengths = [stream.len() as u32; 2000];
    let strips = Directory::new(1, 2000, 8, stream).longs(259, &[8]).longs(278, &[1]);
    let file = tiff([strips.longs(273, &[8; 2000]).longs(279, &lengths)]);
    in_a_batch("a.tif", file, "").says(2, "a.tif: its strips or tags share the same bytes");
}
