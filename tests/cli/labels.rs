//! `--labels`: touching objects, thinned apart.

use image::{Luma, Rgb, RgbImage};

use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, tiff};

/// Returns a pixel's label. Two bars of 34 by 5 touch along their length: 1 above, and 2 below.
fn bar(x: u32, y: u32) -> usize {
    if (3..37).contains(&x) && (3..13).contains(&y) { 1 + usize::from(y >= 8) } else { 0 }
}

fn bars() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.grey("in.png", (40, 16), |x, y| bar(x, y) as u8);
    sandbox
}

#[test]
fn each_label_gets_the_pixels_that_it_would_have_alone() {
    let sandbox = bars();
    sandbox.thin("--labels in.png out.png").ok();
    for label in [1, 2] {
        let alone = sandbox.thin(&format!("--object {label} in.png")).ok().out;
        assert_eq!(
            sandbox.thin(&format!("--object {label} --max-iterations 0 out.png")).ok().out,
            alone
        );
        assert_eq!(sandbox.thin(&format!("--labels --object {label} in.png")).ok().out, alone);
    }
}

#[test]
fn values_of_any_type_survive_in_png_and_tiff() {
    let sandbox = Sandbox::new();
    let label = |x: usize, y: usize| bar(x as u32, y as u32);
    let colours = [[255, 255, 255], [0, 0, 0], [200, 0, 9]];
    RgbImage::from_fn(40, 16, |x, y| Rgb(colours[bar(x, y)]))
        .save(sandbox.path("rgb.png"))
        .unwrap();
    image::ImageBuffer::from_fn(40, 16, |x, y| Luma([[0_u16, 300, 60_000][bar(x, y)]]))
        .save(sandbox.path("deep.png"))
        .unwrap();
    sandbox
        .write("float.tif", tiff([Directory::floats(|x, y| [0.0, -4.0, 70_000.0][label(x, y)])]));
    let palette: Vec<_> = (0..768).map(|entry| entry % 7 * 257 * 30).collect();
    sandbox.write(
        "palette.tif",
        tiff([Directory::bytes(|x, y| [0, 5, 9][label(x, y)]).palette(&palette)]),
    );
    for (input, labels) in [
        ("rgb.png", [0, 0xc8_0009]),
        ("deep.png", [300, 60_000]),
        ("float.tif", [-4, 70_000]),
        ("palette.tif", [5, 9]),
    ] {
        for output in ["out.tif", "out.png"] {
            let run = sandbox.thin(&format!("--labels {input} {output}"));
            if (input, output) == ("float.tif", "out.png") {
                run.refused("write a TIFF");
                continue;
            }
            run.says(0, "");
            let rows = sandbox.thin(&format!("--labels {output} --stats -")).ok().rows();
            assert!(
                rows.iter().map(|row| row["label"].as_i64().unwrap()).eq(labels),
                "{input} {output}"
            );
            sandbox.thin(&format!("--labels {input} --check {output}")).ok();
        }
    }
    sandbox.thin("--labels palette.tif coloured.png").says(0, "");
    assert_eq!(sandbox.image("coloured.png").get_pixel(20, 5).0, [150, 60, 180]);
}

#[test]
fn a_check_compares_the_values_too() {
    let sandbox = bars();
    sandbox.thin("--labels in.png golden.png").ok();
    sandbox.grey("in.png", (40, 16), |x, y| [0, 1, 3][bar(x, y)]);
    sandbox.thin("--labels in.png --check golden.png").says(1, "with another label");
}

#[test]
fn vectors_and_the_overlay_tell_labels_apart() {
    let sandbox = bars();
    let svg =
        sandbox.thin("--labels --fit in.png - -f svg --overlay o.png --components c.csv").ok().out;
    assert!(
        svg.contains(
            "<g id=\"label-2\" inkscape:groupmode=\"layer\" inkscape:label=\"label 2\" fill=\"none\" \
             stroke=\"black\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<path id=\"stroke-2\" d=\"M5.5 10.5 L34.5 10.5\"/>\n</g>"
        ),
        "{svg}"
    );
    assert!(
        sandbox.text("c.csv").ends_with("2,3,8,36,12,170,30,0,2,0,1,29.000,29.000,5.000,false,2\n"),
        "{}",
        sandbox.text("c.csv")
    );
    assert_ne!(sandbox.image("o.png").get_pixel(20, 7), sandbox.image("o.png").get_pixel(20, 8));
}

#[test]
fn what_holds_no_labels_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.grey("photo.png", (60, 60), |x, y| ((x * 31 + y * y * 17) % 200) as u8);
    sandbox.write("fractions.tif", tiff([Directory::floats(|x, _| x as f32 / 2.0)]));
    sandbox.thin("--labels photo.png out.png").refused("photograph");
    sandbox.thin("--labels fractions.tif out.png").refused("whole numbers");
    sandbox.thin("--labels --threshold 3 photo.png out.png").refused("--threshold");
    sandbox.thin("--labels --compression group4 photo.png out.tif").refused("packbits");
    assert_eq!(sandbox.names("."), ["fractions.tif", "photo.png"]);
}
