//! Directories, children and codecs in the combinations that other programs write.

use tiff::tags::Tag;

use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, GRID_PIXELS, tiff};

#[test]
fn geotiff_text_is_carried_over_byte_for_byte() {
    let sandbox = Sandbox::new();
    let citation = b"R\xe9seau g\xe9od\xe9sique|\0second|\0";
    sandbox.write(
        "in.tif",
        tiff([Directory::grid(255).on_the_map().text(Tag::GeoAsciiParamsTag, citation)]),
    );
    sandbox.thin("-q in.tif out.tif").ok();
    assert!(sandbox.read("out.tif").windows(citation.len()).any(|bytes| bytes == citation));
}

#[test]
fn an_image_behind_its_thumbnail_is_found() {
    let sandbox = Sandbox::new();
    for kind in [0, 1] {
        let thumbnail = Directory::new(2, 1, 8, vec![0, 255]).longs(Tag::NewSubfileType, &[kind]);
        sandbox.write("in.tif", tiff([thumbnail.with_child(Directory::grid(255))]));
        assert_eq!(sandbox.object_pixels("in.tif"), GRID_PIXELS);
    }
    let overview = Directory::new(2, 1, 8, vec![0, 255]).longs(Tag::NewSubfileType, &[1]);
    sandbox.write("in.tif", tiff([Directory::grid(255).with_child(overview)]));
    assert_eq!(sandbox.object_pixels("in.tif"), GRID_PIXELS);
}

#[test]
fn packbits_heeds_a_predictor() {
    let row = Directory::new(5, 1, 8, vec![4, 0, 200, 0, 56, 0]);
    let file = tiff([row.longs(Tag::Compression, &[32773]).longs(Tag::Predictor, &[2])]);
    assert_eq!(Sandbox::new().piped("- -f ascii", file).ok().out, ".##..\n");
}

#[test]
fn what_a_sparse_geotiff_leaves_out_is_no_data() {
    let sandbox = Sandbox::new();
    let rows = Directory::new(3, 2, 16, [0_i16, 1, 0].map(i16::to_le_bytes).concat())
        .longs(Tag::SampleFormat, &[2]);
    let sparse = rows
        .longs(Tag::RowsPerStrip, &[1])
        .longs(Tag::StripOffsets, &[8, 0])
        .longs(Tag::StripByteCounts, &[6, 0]);
    let read = |image: Directory| sandbox.piped("- -q -f ascii", tiff([image]));
    assert_eq!(read(sparse.clone().on_the_map()).ok().out, ".#.\n...\n");
    assert_eq!(read(sparse.clone().text(Tag::GdalNodata, "-9999")).ok().out, ".#.\n...\n");
    read(sparse).refused("left out");
}

#[test]
fn a_note_says_that_only_the_first_band_is_read() {
    let bands = Directory::new(3, 1, 8, vec![0, 9, 1, 9, 0, 0]).longs(Tag::SamplesPerPixel, &[2]);
    assert_eq!(Sandbox::new().piped("- -f ascii", tiff([bands])).says(0, "2 bands").out, ".#.\n");
}
