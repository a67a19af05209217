//! Which pixels are the object: thresholds, polarity and opacity.

use image::{Rgba, RgbaImage};

use crate::support::sandbox::{ONLY_BINARISE, Sandbox, fixture_text, lines};

#[test]
fn a_mask_of_ones_comes_out_white_on_black() {
    let sandbox = Sandbox::new();
    sandbox.grey("255.png", (37, 21), {
        let rows: Vec<String> = fixture_text("formats.txt").lines().map(String::from).collect();
        move |x, y| if rows[y as usize].as_bytes()[x as usize] == b'#' { 255 } else { 0 }
    });
    let expected = sandbox.thin("255.png expected.png").ok();
    assert_eq!((expected.out, sandbox.image("expected.png")[(0, 0)].0), (String::new(), [0; 3]));
    for name in ["zero-one.png", "zero-one-16.png", "half.tif", "nan.tif", "no-data-0.tif"] {
        sandbox.thin(&format!("@formats/{name} out.png")).ok();
        assert_eq!(sandbox.image("out.png"), sandbox.image("expected.png"), "{name}");
    }
}

#[test]
fn a_drawing_on_nothing_comes_out_dark_on_light_in_any_ink() {
    let sandbox = Sandbox::new();
    let expected = sandbox.thin("@formats/grey.png -").ok().bytes;
    for name in ["only-in-alpha.png", "faint-white-on-nothing.png", "colour-key.png", "alpha.tif"] {
        assert_eq!(sandbox.thin(&format!("@formats/{name} -")).ok().bytes, expected, "{name}");
    }
}

#[test]
fn a_note_says_when_opacity_overrules_a_flag() {
    for flag in ["--threshold 127", "--foreground light"] {
        Sandbox::new()
            .thin(&format!("@formats/only-in-alpha.png {flag}"))
            .says(0, "every opaque pixel");
    }
}

#[test]
fn two_inks_are_a_drawing_but_a_page_in_a_clear_margin_is_not() {
    let sandbox = Sandbox::new();
    let read = |rows: &str| {
        let rows: Vec<_> = rows.split('/').map(str::as_bytes).collect();
        let image = RgbaImage::from_fn(rows[0].len() as u32, rows.len() as u32, |x, y| {
            Rgba(match rows[y as usize][x as usize] {
                b'w' => [255; 4],
                b'k' => [0, 0, 0, 255],
                _ => [0; 4],
            })
        });
        image.save(sandbox.path("in.png")).unwrap();
        sandbox.thin(&format!("in.png {ONLY_BINARISE}"))
    };
    assert_eq!(read("......./.wwwkk./.......").ok().out, lines("......./.#####./......."));
    let page = read("......./.wwwww./.wkkkw./.wwwww./.......").says(0, "sheet");
    assert_eq!(page.out, lines("......./......./..###../......./......."));
}

#[test]
fn labels_are_all_object_and_many_labels_get_a_hint() {
    let sandbox = Sandbox::new();
    sandbox.grey("few.png", (4, 1), |x, _| x as u8);
    assert_eq!(sandbox.thin(&format!("few.png {ONLY_BINARISE}")).says(0, "labels").out, ".###\n");
    sandbox.grey(
        "many.png",
        (400, 30),
        |x, y| if (10..20).contains(&y) { (x / 10 * 5) as u8 } else { 0 },
    );
    sandbox.thin("many.png out.png").says(0, "--threshold nonzero");
    let row = &sandbox.thin("many.png --threshold nonzero --stats -").ok().rows()[0];
    assert_eq!(row["object_pixels"], 3900);
}

#[test]
fn a_number_is_in_the_images_own_units() {
    let sandbox = Sandbox::new();
    let read = |threshold: &str| {
        let flags = format!("- {ONLY_BINARISE} --foreground light --threshold {threshold}");
        sandbox.piped(&flags, "P2 4 1 4095\n0 1000 1001 4095\n")
    };
    assert_eq!(read("1000").ok().out, "..##\n");
    assert_eq!(read("otsu").ok().out, "...#\n");
    assert_eq!(read("-5").says(0, "from 0 to 4095").out, "####\n");
}

#[test]
fn sauvola_mends_uneven_light_in_either_polarity() {
    let sandbox = Sandbox::new();
    let is_ink = |x: u32, y: u32| x % 20 / 3 == 3 && (10..50).contains(&y);
    let tone = |x, y| (60 + x * 190 / 200) as u8 / if is_ink(x, y) { 3 } else { 1 };
    sandbox.grey("dark.png", (200, 60), tone);
    sandbox.grey("light.png", (200, 60), |x, y| 255 - tone(x, y));
    sandbox.grey("even.png", (200, 60), |x, y| u8::from(is_ink(x, y)));
    let expected = sandbox.thin("even.png").ok().out;
    assert_ne!(sandbox.thin("dark.png --foreground dark").ok().out, expected);
    for tone in ["dark", "light"] {
        let run = sandbox.thin(&format!("{tone}.png --threshold sauvola --foreground {tone}"));
        assert_eq!(run.ok().out, expected, "{tone}");
    }
}

#[test]
fn when_frame_and_area_disagree_a_note_says_what_was_chosen() {
    let sandbox = Sandbox::new();
    let within = |margin: u32, x: u32, y: u32| x.min(y) >= margin && x.max(y) < 40 - margin;
    sandbox.grey("framed.png", (40, 40), |x, y| {
        if within(1, x, y) && !within(17, x, y) { 255 } else { 0 }
    });
    sandbox.grey("bulky.png", (40, 40), |x, y| if within(4, x, y) { 255 } else { 0 });
    for (name, chosen) in [("framed.png", "dark"), ("bulky.png", "light")] {
        let run = sandbox.thin(&format!("{name} --stats -")).says(0, "--foreground");
        assert_eq!(run.rows()[0]["foreground"], chosen);
    }
}

#[test]
fn an_image_of_one_tone_is_blank_and_unchanged() {
    let sandbox = Sandbox::new();
    for (size, tone) in [((1, 1), 0), ((1, 1), 255), ((9, 4), 255)] {
        sandbox.grey("in.png", size, |_, _| tone);
        sandbox.thin("in.png out.png").says(0, "warning: the image has no object");
        assert_eq!(sandbox.image("out.png"), sandbox.image("in.png"));
        sandbox.thin("--quiet in.png out.png").ok();
    }
}
