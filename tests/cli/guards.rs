//! Small files that would need endless work or memory. Each must end, and a batch must go on.

use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use tiff::tags::Tag;

use crate::support::arrays::{npy, nrrd};
use crate::support::sandbox::{BLUE, Run, Sandbox, fixture};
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
    in_a_batch("a.csv", b"0,0,0,7,".repeat(10_000_000), "").says(2, "a.csv: not enough memory");
}

#[cfg(target_os = "linux")]
#[test]
fn any_limit_on_memory_gives_a_result_or_our_own_words() {
    let sandbox = Sandbox::new();
    let noise = |x, y| fastrand::Rng::with_seed(u64::from(y) << 32 | u64::from(x)).u8(..3);
    sandbox.grey("noise.png", (700, 700), noise);
    for job in ["--labels -f swc", "--object 1 --clean --tree top -f graphml"] {
        let mut refusals = 0;
        // Under the first limit the program can only just start.
        for megabytes in (0..).map(|step| 48 + 4 * step * step) {
            let limit = format!("ulimit -v {}", megabytes << 10);
            let run = sandbox.shell(&format!(r#"{limit}; "$0" -q noise.png -d out {job}"#));
            if sandbox.path("out").read_dir().is_ok_and(|mut files| files.next().is_some()) {
                break;
            }
            run.says(2, "not enough memory");
            refusals += 1;
        }
        assert!(refusals > 0, "{job}");
        fs::remove_dir_all(sandbox.path("out")).unwrap();
    }
}

#[test]
fn a_dithered_scan_is_not_fitted() {
    let mut rng = fastrand::Rng::with_seed(1);
    let dots = (0..1600 * 200).map(|_| rng.u8(..) | (rng.u8(..) & rng.u8(..)));
    let file = b"P4 1600 1600\n".iter().copied().chain(dots).collect();
    in_a_batch("a.pbm", file, "--fit --foreground dark").says(2, "tiny holes");
}

#[test]
fn a_header_that_promises_too_much_is_refused_within_a_gibibyte() {
    let sandbox = Sandbox::new();
    let patch = |name: &str, find: &[u8], replace: &[u8]| {
        let mut bytes = fs::read(fixture("formats").join(name)).unwrap();
        let start = bytes.windows(find.len()).position(|window| window == find).unwrap();
        bytes[start..start + find.len()].copy_from_slice(replace);
        sandbox.write(format!("in/{name}"), bytes);
    };
    // Each patch replaces the true width of 37, the true height of 21, or both.
    patch("rgb.bmp", &[37, 0, 0, 0, 21, 0], &[0, 250, 0, 0, 0, 250]);
    patch("run-length.bmp", &[37, 0, 0, 0, 21, 0], &[0, 100, 0, 0, 0, 100]);
    patch("grey.gif", &[37, 0, 21, 0], &[255; 4]);
    patch("grey.jpg", &[0, 21, 0, 37], &[250; 4]);
    patch("group4.tif", &[1, 1, 3, 0, 1, 0, 0, 0, 21, 0], &[1, 1, 3, 0, 1, 0, 0, 0, 0, 250]);
    patch(
        "deflate.tif",
        &[0, 1, 3, 0, 1, 0, 0, 0, 37, 0, 0, 0],
        &[0, 1, 4, 0, 1, 0, 0, 0, 0, 0, 0, 12],
    );
    sandbox.write("in/raw.pgm", "P5 60000 60000 255 abc");
    sandbox.write("in/plain.pbm", "P1 2000000000 2 0 1");
    let mut png = Vec::new();
    let mut writer = png::Encoder::new(&mut png, 60_000, 60_000).write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0x78, 0x9c]).unwrap();
    drop(writer);
    sandbox.write("in/huge.png", png);
    for name in sandbox.names("in") {
        let run = sandbox.within_a_gibibyte(&format!("in/{name} out.png"));
        run.refused(&format!("thin: in/{name}: "));
    }
}

#[test]
fn the_overlay_of_a_very_deep_volume() {
    let sandbox = Sandbox::new();
    sandbox.write("a.npy", npy([5, 5, 70_000], |[x, y, _]| u8::from([x, y] == [2, 2])));
    sandbox.within_a_gibibyte("a.npy --overlay a.png").ok();
    let overlay = sandbox.image("a.png");
    assert!((8200..8210).contains(&overlay.width()));
    assert!((20..8190).all(|x| overlay.get_pixel(x, 2).0 == BLUE));
}

#[test]
fn thousands_of_bzip2_streams_before_the_samples() {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::best());
    encoder.write_all(&vec![0; 1 << 25]).unwrap();
    let streams = encoder.finish().unwrap().repeat(2000);
    for skip in ["-1", "60000000000"] {
        let file = nrrd(&format!("type: uchar;encoding: bzip2;byte skip: {skip}"), &streams);
        in_a_batch("a.nrrd", file, "").says(2, "a.nrrd: its samples start after over");
    }
}

#[test]
fn damage_far_beyond_the_pixels_of_a_strip_is_not_looked_for() {
    let mut deflater = ZlibEncoder::new(Vec::new(), Compression::fast());
    deflater.write_all(&[0; 10_000]).unwrap();
    let mut stream = deflater.finish().unwrap();
    *stream.last_mut().unwrap() ^= 1;
    let file = tiff([Directory::new(100, 60, 8, stream).longs(Tag::Compression, &[8])]);
    in_a_batch("a.tif", file, "").says(0, "2 done");
}
