//! The numbers in a file, whatever tones they are shown as.

use tiff::tags::Tag;

use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, GRID_PIXELS, SIDE, grid, tiff};

/// Adds a palette in which indices 0 to 3 are white, black, red and black again.
fn with_palette(indices: Directory) -> Directory {
    let channel = |values: [u32; 4]| values.into_iter().chain([0; 252]);
    let map = [[65535, 0, 65535, 0], [65535, 0, 0, 0], [65535, 0, 0, 0]].map(channel);
    indices.palette(&map.into_iter().flatten().collect::<Vec<_>>())
}

#[test]
fn nonzero_means_the_stored_values() {
    let sandbox = Sandbox::new();
    let ones = Directory::grid(1);
    let byte = |i: usize| {
        (0..8).fold(0, |byte, bit| byte << 1 | u8::from(grid(i * 8 % SIDE + bit, i * 8 / SIDE)))
    };
    let booleans = Directory::new(SIDE, SIDE, 1, (0..SIDE * SIDE / 8).map(byte).collect());
    let faint_blue =
        Directory::square(8, |x, y| [0, 0, grid(x, y).into()]).longs(Tag::SamplesPerPixel, &[3]);
    for image in [
        booleans.longs(Tag::PhotometricInterpretation, &[0]),
        ones.clone().longs(Tag::PhotometricInterpretation, &[0]),
        with_palette(ones),
        faint_blue.longs(Tag::PhotometricInterpretation, &[2]),
    ] {
        sandbox.write("in.tif", tiff([image]));
        assert_eq!(sandbox.object_pixels("in.tif --threshold nonzero"), GRID_PIXELS);
    }
    assert_eq!(sandbox.piped("- --threshold nonzero", "P1 4 1 1 0 0 1").ok().out, ".##.\n");
}

#[test]
fn object_takes_values_ranges_indices_and_colours() {
    let sandbox = Sandbox::new();
    let row =
        |flags: &str| sandbox.thin(&format!("in --max-iterations 0 --object {flags}")).ok().out;
    sandbox.write("in", tiff([with_palette(Directory::new(5, 1, 8, vec![0, 1, 2, 3, 0]))]));
    assert_eq!(
        [row("1"), row("0,2-3"), row("#000"), row("#FF0000,1")],
        [".#...\n", "#.###\n", ".#.#.\n", ".##..\n"]
    );

    let floats = [-9999.0_f32, -2.0, 0.1, 7.0].map(f32::to_le_bytes).concat();
    sandbox.write("in", tiff([Directory::new(4, 1, 32, floats).longs(Tag::SampleFormat, &[3])]));
    assert_eq!([row("-9999"), row("-5--1,7"), row("0.1")], ["#...\n", ".#.#\n", "..#.\n"]);

    sandbox.write("in", "P3 3 1 255  255 0 0  0 130 0  9 9 9");
    assert_eq!([row("#008200"), row("9")], [".#.\n", "..#\n"]);
    sandbox.thin("in --object 4").says(0, "holds #008200, #090909, #ff0000");
    sandbox.write("in", "0,1,1");
    assert_eq!(row("0"), "#..\n");
}

#[test]
fn object_goes_by_index_in_every_palette_format() {
    let sandbox = Sandbox::new();
    for name in ["palette.png", "palette.tif", "run-length.bmp", "1-bit.bmp", "grey.gif"] {
        let counts = ["0", "1"]
            .map(|index| sandbox.object_pixels(&format!("@formats/{name} --object {index}")));
        assert!(counts[0] > 0 && counts[1] > 0 && counts[0] + counts[1] == 37 * 21, "{name}");
    }
}

#[test]
fn object_is_written_light_on_dark_and_needs_no_threshold() {
    let sandbox = Sandbox::new();
    for (flags, ground) in [("", 0), ("--foreground dark", 255)] {
        sandbox.thin(&format!("@formats/grey.png out.png --object 0 {flags}")).ok();
        assert_eq!(sandbox.image("out.png")[(0, 0)].0, [ground; 3]);
    }
    sandbox.thin("@word.png --object 1 --threshold 5").refused("give one of them");
    for wrong in ["9-5", "red", "#12", "1,,2"] {
        sandbox.thin(&format!("@word.png --object {wrong}")).refused("2,5-9");
    }
}
