//! The numbers in a file, whatever tones they are shown as.

use crate::handmade::{Directory, GRID_PIXELS, SIDE, grid, tiff};
use crate::sandbox::Sandbox;

/// Indices 0 to 3 are white, black, red and black again.
fn with_palette(indices: Directory) -> Directory {
    let channel = |values: [u32; 4]| values.into_iter().chain([0; 252]);
    let map = [[65535, 0, 65535, 0], [65535, 0, 0, 0], [65535, 0, 0, 0]].map(channel);
    indices.longs(262, &[3]).longs(320, &map.into_iter().flatten().collect::<Vec<_>>())
}

#[test]
fn nonzero_means_the_stored_values() {
    let sandbox = Sandbox::new();
    let ones = Directory::bytes(|x, y| grid(x, y).into());
    let byte = |i: usize| {
        (0..8).fold(0, |byte, bit| byte << 1 | u8::from(grid(i * 8 % SIDE + bit, i * 8 / SIDE)))
    };
    let booleans = Directory::new(SIDE, SIDE, 1, (0..SIDE * SIDE / 8).map(byte).collect());
    let faint_blue = Directory::square(8, |x, y| [0, 0, grid(x, y).into()]).longs(277, &[3]);
    for image in [
        booleans.longs(262, &[0]),
        ones.clone().longs(262, &[0]),
        with_palette(ones),
        faint_blue.longs(262, &[2]),
    ] {
        sandbox.write("in.tif", tiff([image]));
        assert_eq!(sandbox.object_pixels("in.tif --threshold nonzero"), GRID_PIXELS);
    }
    assert_eq!(sandbox.piped("- --threshold nonzero", "P1 4 1 1 0 0 1").ok().out, ".##.\n");
}
