//! Raster outputs have the input's size, polarity and resolution.

use std::io::Cursor;

use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use crate::support::sandbox::{Sandbox, lines};

#[test]
fn each_format_reads_back_in_both_polarities() {
    let sandbox = Sandbox::new();
    let expected = sandbox.thin("@formats.txt").ok().out;
    for (input, tone) in [("grey.png", "dark"), ("zero-one.png", "light")] {
        for extension in ["png", "tif", "TIFF", "pbm", "bmp"] {
            sandbox.thin(&format!("@formats/{input} out.{extension}")).ok();
            let back =
                sandbox.thin(&format!("out.{extension} --foreground {tone} --max-iterations 0"));
            assert_eq!(back.ok().out, expected, "{input} as {extension}");
        }
        assert_eq!(sandbox.image("out.bmp"), sandbox.image("out.png"));
        assert_eq!(sandbox.read("out.png")[24..26], [1, 0], "1-bit grey");
    }
}

#[test]
fn pbm_is_packed_with_1_for_black() {
    let run = Sandbox::new().piped("- - -f pbm", lines("#########/........./.#......."));
    assert_eq!(run.ok().bytes, b"P4\n9 3\n\xff\x80\0\0\x40\0");
}

#[test]
fn standard_output_is_text_for_text_and_otherwise_png() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.piped("- -", "##").ok().out, "##\n");
    assert!(sandbox.thin("@formats/grey.pgm -").ok().bytes.starts_with(b"\x89PNG"));
}

#[test]
fn rows_wider_than_16_bits_survive_group_4() {
    let sandbox = Sandbox::new();
    let row = format!("{}{}.#\n", ".".repeat(66_000), "#".repeat(4000));
    sandbox.piped("- wide.tif", row.clone()).ok();
    assert!(sandbox.thin("wide.tif").ok().out == row);
}

#[test]
fn resolution_carries_over() {
    let sandbox = Sandbox::new();
    for input in ["1-bit.png", "1-bit.bmp", "grey.jpg"] {
        sandbox.thin(&format!("@formats/{input} a.bmp")).ok();
        sandbox.thin("a.bmp b.tif").ok();
        sandbox.thin("b.tif c.png").ok();
        let mut tiff = sandbox.tiff("b.tif");
        assert_eq!(tiff.get_tag(Tag::XResolution).unwrap(), Value::Rational(300, 1));
        assert_eq!(tiff.get_tag(Tag::YResolution).unwrap(), Value::Rational(150, 1));
        let png = png::Decoder::new(Cursor::new(sandbox.read("c.png"))).read_info().unwrap();
        assert_eq!(png.info().pixel_dims.map(|dims| (dims.xppu, dims.yppu)), Some((11811, 5906)));
    }
}

#[test]
fn geotiff_tags_carry_over_or_a_note_says_not() {
    let sandbox = Sandbox::new();
    sandbox.thin("@formats/geo.tif out.png").says(0, "cannot hold the GeoTIFF tags");
    let written = sandbox.thin("@formats/geo.tif - -f tiff").ok().bytes;
    let mut tiff = Decoder::new(Cursor::new(written)).unwrap();
    assert_eq!(tiff.get_tag_f64_vec(Tag::ModelTiepointTag).unwrap()[3..5], [5e5, 4e6]);
    assert_eq!(tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap()[11], 32633);
}

#[test]
fn a_bmp_is_written_only_if_it_can_be_read_back() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "#".repeat(65_535));
    sandbox.thin("in.txt out.bmp").ok();
    sandbox.thin("in.txt --check out.bmp").ok();
    sandbox.piped("- out.bmp", "#".repeat(65_536)).refused("65535");
}

#[test]
fn a_tiff_is_compressed_so_that_whoever_opened_the_input_can_open_it() {
    let sandbox = Sandbox::new();
    let expected = sandbox.thin("@formats.txt").ok().out;
    for (arguments, compression, depth) in [
        ("grey.png", 4, 1),
        ("group3.tif", 4, 1),
        ("deflate.tif", 32773, 8),
        ("half.tif", 32773, 8),
        ("deflate.tif --compression group4", 4, 1),
        ("grey.png --compression deflate", 8, 8),
        ("zero-one.png --compression none", 1, 8),
    ] {
        sandbox.thin(&format!("@formats/{arguments} out.tif")).ok();
        let mut tiff = sandbox.tiff("out.tif");
        let coding =
            [Tag::Compression, Tag::BitsPerSample].map(|tag| tiff.get_tag_u32(tag).unwrap());
        assert_eq!(coding, [compression, depth], "{arguments}");
        assert_eq!(sandbox.thin("out.tif --object 1 --max-iterations 0").ok().out, expected);
        sandbox.thin(&format!("@formats/{arguments} --check out.tif")).ok();
    }
}

#[test]
fn packbits_holds_runs_and_noise_of_every_length() {
    let sandbox = Sandbox::new();
    let mut rng = fastrand::Rng::with_seed(5);
    let mut row = |n| {
        (0..600)
            .map(|x| if x < 2 * n && rng.bool() || x % 300 < n { '#' } else { '.' })
            .collect::<String>()
            + "\n"
    };
    let text = (0..300).map(&mut row).collect::<String>() + &".#".repeat(300) + "\n";
    sandbox.piped("- out.tif --compression packbits --max-iterations 0", text.clone()).ok();
    assert!(sandbox.thin("out.tif --object 1 --max-iterations 0").ok().out == text);
}
