//! `--within`: only one part of the input counts.

use image::imageops::crop_imm;
use image::{Rgb, RgbImage};

use crate::support::arrays::{cross_bytes, npy, npy_samples, nrrd};
use crate::support::sandbox::{Sandbox, format_fixtures, lines, number};
use crate::support::tiffs::{Directory, tiff};

fn in_the_disc(x: u32, y: u32) -> bool {
    x.abs_diff(60).pow(2) + y.abs_diff(50).pow(2) < 45 * 45
}

#[test]
fn a_box_gives_what_the_cropped_image_gives_in_the_place_of_the_box() {
    let sandbox = Sandbox::new();
    let tone = |x: u32, y: u32| {
        let paper = 120 + x / 2 + (x * 7 + y * 13) % 5;
        let is_ink = (x + 2 * y) % 47 < 7 || x < 25;
        Rgb([paper, paper, paper - 9].map(|channel| (channel / if is_ink { 3 } else { 1 }) as u8))
    };
    let photo = RgbImage::from_fn(220, 130, tone);
    photo.save(sandbox.path("whole.png")).unwrap();
    crop_imm(&photo, 30, 20, 150, 90).to_image().save(sandbox.path("part.png")).unwrap();
    for flags in ["", "--threshold sauvola", "--threshold lines --clean", "--threshold lines --fit"]
    {
        let part = sandbox.thin(&format!("-q {flags} part.png p.png --stats -")).ok().rows();
        let whole =
            sandbox.thin(&format!("-q {flags} --within 30,20,150,90 whole.png w.png --stats -"));
        let whole = whole.ok().rows();
        assert_eq!(sandbox.image("w.png").dimensions(), photo.dimensions());
        for column in ["threshold", "foreground", "object_pixels", "components"] {
            assert_eq!(whole[0][column], part[0][column], "{flags}: {column}");
        }
        if !flags.contains("fit") {
            let in_the_box = crop_imm(&sandbox.image("w.png"), 30, 20, 150, 90).to_image();
            assert!(in_the_box == sandbox.image("p.png"), "{flags}");
        }
    }
}

#[test]
fn what_lies_outside_a_mask_changes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.grey("disc.png", (120, 100), |x, y| u8::from(in_the_disc(x, y)));
    let inside = |x: u32, y: u32| {
        let paper = 190 + ((x * 7 + y * 13) % 5) as u8;
        if (48..53).contains(&y) { paper - 60 } else { paper }
    };
    let outsides: [fn(u32, u32) -> u8; 3] = [|_, _| 0, |_, _| 255, |x, y| (x * 31 + y * 17) as u8];
    for flags in ["", "--threshold sauvola", "--threshold lines --clean", "--fit"] {
        let runs = outsides.map(|outside| {
            let tone = |x, y| if in_the_disc(x, y) { inside(x, y) } else { outside(x, y) };
            sandbox.grey("in.png", (120, 100), tone);
            sandbox.thin(&format!("{flags} --prune auto --within disc.png in.png --branches -"))
        });
        assert!(
            runs.iter().all(|run| (&run.out, &run.err) == (&runs[0].out, &runs[0].err)),
            "{flags}"
        );
        let rows = runs[0].rows();
        assert_eq!(rows.len(), 1, "{flags}");
        assert!((number(&rows[0], "length") - 85.0).abs() < 5.0, "{flags}: {rows:?}");
    }
}

#[test]
fn the_rim_of_the_region_decides_the_polarity_of_a_volume_and_its_outside_no_threshold() {
    let sandbox = Sandbox::new();
    let tone = |[x, y, z]: [usize; 3]| match (x, y, z) {
        (10..30, 8, 8) => 150,
        (8..32, 5..12, 5..12) => 200 + (x % 3) as u8,
        _ => 3,
    };
    sandbox.write("in.npy", npy([40, 18, 18], tone));
    sandbox.write("mask.npy", npy([40, 18, 18], |at| u8::from(tone(at) > 3)));
    for z in 0..18 {
        let inside = |x: u32, y: u32| u8::from(tone([x as usize, y as usize, z]) > 3);
        sandbox.grey(&format!("slices/{z}.png"), (40, 18), inside);
    }
    for region in ["8,5,5,24,7,7", "mask.npy", "slices"] {
        let stats =
            sandbox.thin(&format!("--within {region} in.npy out.npy --stats -")).ok().rows();
        assert_eq!((&stats[0]["foreground"], number(&stats[0], "length")), (&"dark".into(), 19.0));
        assert_eq!(npy_samples(&sandbox.read("out.npy")).len(), 40 * 18 * 18);
    }
}

#[test]
fn only_what_the_rim_cuts_is_on_the_edge() {
    let sandbox = Sandbox::new();
    let bars = |x: usize, y: usize| {
        ((5..70).contains(&x) && (20..25).contains(&y))
            || ((40..80).contains(&x) && (60..65).contains(&y))
    };
    sandbox.grey("in.png", (120, 100), |x, y| u8::from(bars(x as usize, y as usize)));
    sandbox.grey("mask.png", (120, 100), |x, y| u8::from(in_the_disc(x, y)));
    sandbox.write(
        "in.npy",
        npy([120, 100, 21], |[x, y, z]| u8::from(bars(x, y) && (8..13).contains(&z))),
    );
    sandbox.write(
        "mask.npy",
        npy([120, 100, 21], |[x, y, _]| u8::from(in_the_disc(x as u32, y as u32))),
    );
    let run = sandbox.thin("--fit --ends tip --within 0,0,60,40 in.png --nodes -").ok();
    assert_eq!(Vec::from_iter(run.rows().iter().map(|row| row["on_edge"] == true)), [false, true]);
    for flags in ["--prune auto", "--fit", "--labels --prune auto"] {
        for kind in ["png", "npy"] {
            let outputs = "--nodes n.json --components c.json";
            sandbox.thin(&format!("-q {flags} --within mask.{kind} in.{kind} {outputs}")).ok();
            let cut = |name: &str, column: &str| {
                let rows = sandbox.json(name).as_array().unwrap().clone();
                Vec::from_iter(
                    rows.iter().filter(|row| row["on_edge"] == true).map(|row| number(row, column)),
                )
            };
            assert_eq!(cut("c.json", "top"), [20.0], "{flags} {kind}");
            assert!(matches!(cut("n.json", "x")[..], [x] if x < 35.0), "{flags} {kind}");
        }
    }
}

#[test]
fn a_region_is_upright_and_works_on_every_format() {
    let sandbox = Sandbox::new();
    let whole = sandbox.thin("--max-iterations 0 @formats.txt").ok().out;
    let (width, height) = (whole.lines().next().unwrap().len(), whole.lines().count());
    let clear = |(y, row): (usize, &str)| {
        let kept = if y < height - 3 { width - 5 } else { 0 };
        format!("{}{}\n", &row[..kept], ".".repeat(width - kept))
    };
    let expected = String::from_iter(whole.lines().enumerate().map(clear));
    for name in format_fixtures() {
        let region = format!("0,0,{},{}", width - 5, height - 3);
        let run = sandbox
            .thin(&format!("-q --page 1 --max-iterations 0 --within {region} @formats/{name}"));
        assert_eq!(run.ok().out, expected, "{name}");
    }
}

#[test]
fn cleaning_fills_no_hole_in_the_region() {
    let sandbox = Sandbox::new();
    sandbox.write("mask.txt", lines("#####/##.##/#####"));
    let run = sandbox
        .piped("--within mask.txt --fill-holes 9 --max-iterations 0 -", lines(".###./.###./.###."));
    assert_eq!(run.ok().out, lines(".###./.#.#./.###."));
}

#[test]
fn a_label_outside_the_region_has_no_row_and_a_fraction_there_is_no_fault() {
    let sandbox = Sandbox::new();
    let value = |x: usize, y: usize| [1.0, 2.0, 0.5][(x / 6).min(2)] * f32::from(y == 4);
    sandbox.write("in.tif", tiff([Directory::floats(value)]));
    let rows = sandbox.thin("--labels --within 0,0,6,9 in.tif --stats -").ok().rows();
    assert_eq!(Vec::from_iter(rows.iter().map(|row| number(row, "label"))), [1.0]);
    sandbox
        .thin("--labels --within 0,0,6,3 in.tif --stats -")
        .says(0, "no object lies in the region");
}

#[test]
fn a_folder_gives_each_input_its_mask_and_a_stack_each_page() {
    let sandbox = Sandbox::new();
    let line = |_: u32, y: u32| 255 * u8::from(y == 4);
    for (name, mask, length) in [("a.png", "a.png", 10), ("deep/b.png", "deep/b.bmp", 20)] {
        sandbox.grey(&format!("in/{name}"), (30, 9), line);
        sandbox.grey(&format!("in/masks/{mask}"), (30, 9), |x, _| 255 * u8::from(x < length));
    }
    let pixels = |arguments: &str| {
        let rows = sandbox.thin(&format!("-q {arguments} --stats -")).ok().rows();
        Vec::from_iter(rows.iter().map(|row| number(row, "object_pixels")))
    };
    assert_eq!(pixels("--within in/masks in"), [10.0, 20.0]);
    assert_eq!(pixels("--within in/masks in/a.png"), [10.0]);
    assert_eq!(pixels("--root in --within in/masks/a.png in/a.png in/deep/b.png"), [10.0, 10.0]);
    sandbox.write("golden/other.md", "");
    sandbox.thin("--within in/masks --check golden in --report r.xml").says(1, "missing");
    assert!(sandbox.text("r.xml").contains("thin --within=in/masks/deep/b.bmp in/deep/b.png"));
    sandbox.grey("in/c.png", (30, 9), line);
    sandbox.thin("--within in/masks in -d out").says(2, "the mask in/masks/c.png");
    assert_eq!(sandbox.names("out").len(), 2);

    let page = || Directory::bytes(|_, y| u8::from(y == 4));
    let masks = [5, 7].map(|length| Directory::bytes(|x, _| u8::from(x < length)));
    sandbox.write("stack.tif", tiff([page(), page()]));
    sandbox.write("masks.tif", tiff(masks));
    assert_eq!(pixels("--within masks.tif stack.tif"), [5.0, 7.0]);
    assert_eq!(pixels("--within masks.tif --page 2 stack.tif"), [7.0]);
}

#[test]
fn a_region_that_does_not_suit_is_refused_and_a_mask_is_never_replaced() {
    let sandbox = Sandbox::new();
    sandbox.grey("in.png", (30, 9), |_, y| 255 * u8::from(y == 4));
    sandbox.grey("masks/in.png", (30, 9), |_, _| 1);
    sandbox.grey("small.png", (9, 30), |_, _| 1);
    sandbox.grey("blank.png", (30, 9), |_, _| 0);
    sandbox.write("in.npy", npy([30, 9, 5], |[_, y, z]| u8::from((y, z) == (4, 2))));
    let before = sandbox.tree(".");
    for (arguments, words) in [
        ("small.png in.png o.png", "the mask small.png is 9x30, but the input is 30x9"),
        ("masks/in.png in.npy o.npy", "is 30x9x1, but the input is 30x9x5"),
        ("in.npy in.png o.png", "it has 5 pages, but the input has 1"),
        ("blank.png in.png o.png", "the region has nothing in it"),
        ("none.png in.png o.png", "no such mask"),
        ("1,2,0,4 in.png o.png", "nothing in it"),
        ("1,2,3 in.png o.png", "expected a box"),
        ("-1,2,3,4 in.png o.png", "expected a box"),
        ("30,0,5,5 in.png o.png", "lies outside the input, which is 30x9"),
        ("0,0,0,5,5,5 in.png o.png", "has a depth"),
        ("0,0,5,5 in.npy o.npy", "is flat"),
        ("- - o.png", "only once"),
        ("masks/in.png in.png masks/in.png", "will not be replaced"),
        ("masks in.png -d masks", "will not be replaced"),
    ] {
        sandbox.thin(&format!("--within {arguments}")).refused(words);
    }
    assert!(sandbox.tree(".") == before);
    sandbox.thin("--within 5,0,30,9 in.png o.png").says(0, "reaches beyond the input");
}

#[test]
fn a_stroke_in_a_shadow_is_found_up_to_the_rim() {
    let sandbox = Sandbox::new();
    let is_inside = |x: u32, y: u32| x.abs_diff(150).pow(2) + 4 * y.abs_diff(80).pow(2) < 135 * 135;
    let is_ink = |x: u32, y: u32| x % 17 < 3 && y % 40 < 25;
    let tone = |x: u32, y: u32| {
        (60 + x * 3 / 5 + (x * 7 + y * 13) % 5) * if is_ink(x, y) { 6 } else { 10 } / 10
    };
    sandbox.grey("in.png", (300, 160), |x, y| tone(x, y) as u8);
    sandbox.grey("mask.png", (300, 160), |x, y| u8::from(is_inside(x, y)));
    sandbox.thin("--threshold lines --max-iterations 0 --within mask.png in.png out.png").ok();
    let found = sandbox.image("out.png");
    let lost = found
        .enumerate_pixels()
        .filter(|&(x, y, pixel)| is_inside(x, y) && is_ink(x, y) && pixel[0] > 0);
    assert!(lost.clone().count() < 20, "{}", lost.count());
}

#[test]
fn a_mask_that_is_lossy_or_lies_elsewhere_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.thin("--within @formats/grey.jpg @formats/grey.png o.png").says(0, "is a JPEG");
    for (name, east) in [("map.tif", 500.0), ("near.tif", 504.0), ("far.tif", 530.0)] {
        let value = if name == "map.tif" {
            Directory::bytes(|_, y| u8::from(y == 4))
        } else {
            Directory::bytes(|_, _| 1)
        };
        sandbox.write(name, tiff([value.placed([east, 900.0], [10.0, 10.0])]));
    }
    sandbox.thin("--within near.tif map.tif o.tif").ok();
    sandbox.thin("--within far.tif map.tif o.tif").says(0, "has another place or direction");
    for (name, space) in
        [("in.nrrd", "left-posterior-superior"), ("turned.nrrd", "right-anterior-superior")]
    {
        let place = "space directions: (1,0,0) (0,1,0) (0,0,1);space origin: (0,0,0)";
        let fields = format!("type: uint8;encoding: raw;space: {space};{place}");
        sandbox.write(name, nrrd(&fields, &cross_bytes()));
    }
    sandbox.thin("--within in.nrrd in.nrrd o.nrrd").ok();
    sandbox.thin("--within turned.nrrd in.nrrd o.nrrd").says(0, "has another place or direction");
}
