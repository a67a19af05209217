//! The same shape gives the same skeleton however it was saved.

use crate::support::sandbox::{ONLY_BINARISE, Sandbox, fixture_text, format_fixtures};

#[test]
fn every_format_holds_the_same_shape() {
    let sandbox = Sandbox::new();
    let expected = fixture_text("formats.txt");
    for name in format_fixtures() {
        let run = sandbox.thin(&format!("-q {ONLY_BINARISE} --page 1 @formats/{name}")).ok();
        assert_eq!(run.out, expected, "{name}");
    }
}

#[test]
fn the_content_tells_the_format_even_through_a_pipe() {
    let sandbox = Sandbox::new();
    sandbox.copy("formats/group4.tif", "é.jpg");
    let expected = sandbox.thin("@formats.txt").ok().out;
    assert_eq!(sandbox.thin("é.jpg").ok().out, expected);
    assert_eq!(sandbox.piped("-", sandbox.read("é.jpg")).ok().out, expected);
    sandbox.piped("-", "%PDF-1.7").refused("PDF is not read");
    sandbox.piped("-", [1, 2, 3, 0, 7]).refused("not a PNG");
    sandbox.piped("-", "").refused("empty");
}

#[test]
fn pages_and_frames_need_tiff_or_a_choice() {
    let sandbox = Sandbox::new();
    let upside_down: String =
        fixture_text("formats.txt").trim().chars().rev().chain(['\n']).collect();
    for name in ["pages.tif", "pages.gif", "pages.png", "pages.webp"] {
        sandbox.thin(&format!("@formats/{name} out.png")).refused("--page");
        sandbox.thin(&format!("@formats/{name} --page 4")).refused("the last is 3");
        sandbox
            .thin(&format!("@formats/{name} out.tif {ONLY_BINARISE}"))
            .says(0, "page 3: warning");
        assert_eq!(
            sandbox.thin(&format!("out.tif --page 2 {ONLY_BINARISE}")).ok().out,
            upside_down
        );
    }
    let two = b"P4 3 1\n\x40P4 3 1\n\xe0";
    sandbox.piped("-", two).refused("2 pages");
    assert_eq!(sandbox.piped("- --page 2 --foreground dark", two).ok().out, "###\n");
}

#[test]
fn netpbm_as_people_write_it() {
    let sandbox = Sandbox::new();
    let read = |bytes: &[u8]| sandbox.piped("- --foreground dark", bytes);
    assert_eq!(read(b"P1# a comment\r\n3 1\r\n011").ok().out, ".##\n");
    assert_eq!(read(b"P5\r\n3 1\r\n255\r\n\xff\0\0").ok().out, ".##\n");
    assert_eq!(read(b"P5\r\n3 1\r\n255\r\n\xff\0\0\r\n").ok().out, ".##\n");
    read(b"P5 3 1 255\n\xff\xff\0\0\0\0").refused("more than the 3x1");
    read(b"P2 2 1 7 0 8").refused("over the maximum");
    read(b"P1 2 1 0 1 1").refused("more than the 2x1");
}

#[test]
fn a_jpeg_in_an_odd_arrangement_is_read_or_refused_by_name() {
    let sandbox = Sandbox::new();
    let read = |name: &str| sandbox.thin(&format!("{ONLY_BINARISE} @odd/{name}.jpg"));
    assert_eq!(read("scans-1x1").ok().out, fixture_text("formats.txt"));
    read("scans-2x2").refused("a scan for each component");
    read("fine-colour").refused("sampled more finely");
}

#[test]
fn an_interlaced_gif_is_read_though_its_decoder_pauses() {
    let run =
        Sandbox::new().thin(&format!("{ONLY_BINARISE} --foreground dark @odd/interlaced.gif"));
    assert_eq!(run.ok().out, fixture_text("odd/interlaced.txt"));
}

#[test]
fn max_pixels_refuses_from_the_header() {
    let sandbox = Sandbox::new();
    for name in format_fixtures() {
        sandbox.thin(&format!("--page 1 --max-pixels 776 @formats/{name}")).refused("--max-pixels");
    }
    sandbox.thin("--max-pixels 777 @formats/grey.png").ok();
}
