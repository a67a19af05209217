//! From a photograph of a drawing to a plot: `--threshold lines` and `--inks`.

use image::{GrayAlphaImage, ImageBuffer, Luma, LumaA, Rgb, RgbImage};

use crate::support::sandbox::{Sandbox, normal_noise, number};

const SIZE: (u32, u32) = (300, 120);

/// 1 on a level bar of this width at this row, and otherwise 0.
fn bar(x: f64, y: f64, row: f64, width: f64) -> f64 {
    f64::from((y - row).abs() <= width / 2.0 && (x - 150.0).abs() <= 130.0)
}

/// Draws `a.png`, enlarged by `zoom`, with noise of this standard deviation.
fn photograph(zoom: u32, noise: f64, colour: impl Fn(f64, f64) -> [f64; 3]) -> Sandbox {
    let mut random = fastrand::Rng::with_seed(1);
    let image = RgbImage::from_fn(zoom * SIZE.0, zoom * SIZE.1, |x, y| {
        let grain = noise * normal_noise(&mut random);
        Rgb(colour((x / zoom).into(), (y / zoom).into()).map(|value| (value + grain) as u8))
    });
    let sandbox = Sandbox::new();
    image.save(sandbox.path("a.png")).unwrap();
    sandbox
}

fn grey(noise: f64, tone: impl Fn(f64, f64) -> f64) -> Sandbox {
    photograph(1, noise, |x, y| [tone(x, y); 3])
}

/// The length of each branch that `lines` finds, to the nearest ten pixels.
#[track_caller]
fn lengths(sandbox: &Sandbox, flags: &str) -> Vec<f64> {
    let run = sandbox.thin(&format!("--threshold lines --fit --branches - {flags}")).ok();
    run.rows().iter().map(|row| (number(row, "length") / 10.0).round() * 10.0).collect()
}

fn in_uneven_light(x: f64, y: f64) -> f64 {
    (110.0 + 0.4 * x) * (1.0 - 0.5 * bar(x, y, 60.0, 5.0))
}

fn two_markers(x: f64, y: f64) -> [f64; 3] {
    match [30.0, 80.0].map(|row| bar(x, y, row, 7.0) > 0.0) {
        [true, _] => [30.0, 30.0, 30.0],
        [_, true] => [70.0, 125.0, 100.0],
        _ => [135.0, 130.0, 110.0],
    }
}

#[test]
fn a_line_in_uneven_light_is_one_path() {
    let sandbox = grey(3.0, in_uneven_light);
    assert_eq!(lengths(&sandbox, "a.png"), [260.0]);
    let plain = sandbox.thin("a.png b.png").says(0, "--threshold lines");
    assert!(!plain.err.contains("--foreground"));
}

#[test]
fn an_inverted_or_enlarged_image_has_the_same_line() {
    let inverted = grey(3.0, |x, y| 255.0 - in_uneven_light(x, y));
    assert_eq!(lengths(&inverted, "a.png"), [260.0]);
    let enlarged = photograph(3, 3.0, |x, y| [in_uneven_light(x, y); 3]);
    assert_eq!(lengths(&enlarged, "a.png"), [770.0]);
}

#[test]
fn a_dim_16_bit_image_with_a_hot_pixel_has_its_line() {
    let sandbox = Sandbox::new();
    let image = ImageBuffer::from_fn(SIZE.0, SIZE.1, |x, y| {
        let tone = 300 + x + 500 * bar(x.into(), y.into(), 60.0, 5.0) as u32;
        Luma([if (x, y) == (5, 5) { u16::MAX } else { tone as u16 }])
    });
    image.save(sandbox.path("a.png")).unwrap();
    assert_eq!(lengths(&sandbox, "--clean a.png"), [260.0]);
}

#[test]
fn a_pale_line_beside_a_dark_one_is_whole() {
    let sandbox = grey(0.0, |x, y| {
        250.0
            - 240.0 * bar(x, y, 30.0, 9.0)
            - bar(x, y, 80.0, 3.0) * (50.0 + 25.0 * (x / 6.0).sin())
    });
    assert_eq!(lengths(&sandbox, "a.png"), [250.0, 260.0]);
}

#[test]
fn a_dense_mesh_is_not_taken_for_noise() {
    let is_ink = |x: f64, y: f64| y < 100.0 && ((x + 5.0) % 9.0 < 2.0 || (y + 5.0) % 9.0 < 2.0);
    let sandbox = grey(1.0, |x, y| if is_ink(x, y) { 90.0 } else { 220.0 });
    let rows = sandbox.thin("-q --threshold lines a.png --stats -").ok().rows();
    assert_eq!(number(&rows[0], "components"), 1.0);
    assert!(number(&rows[0], "holes") > 300.0, "{rows:?}");
}

#[test]
fn a_hairline_between_two_broad_strokes_is_whole() {
    let sandbox = grey(1.5, |x, y| {
        let is_a_hairline = (x - 150.0).abs() < 12.0;
        let ink =
            if is_a_hairline { 40.0 * bar(x, y, 60.0, 3.0) } else { 170.0 * bar(x, y, 60.0, 5.0) };
        215.0 - ink
    });
    assert_eq!(lengths(&sandbox, "a.png"), [260.0]);
}

#[test]
fn a_pale_line_of_any_width_meets_a_dark_one() {
    for (width, strength) in [(3.0, 0.25), (5.0, 0.2), (5.0, 0.4), (13.0, 0.25), (13.0, 0.4)] {
        let sandbox = grey(1.5, |x, y| {
            let is_pale = (x - 150.0).abs() <= width / 2.0 && (15.0..105.0).contains(&y);
            215.0 - 170.0 * bar(x, y, 60.0, width).max(strength * f64::from(is_pale))
        });
        let rows = sandbox.thin("--threshold lines --fit a.png --stats -").ok().rows();
        let counts = ["components", "endpoints", "holes"].map(|name| number(&rows[0], name));
        assert_eq!(counts, [1.0, 4.0, 0.0], "{width} wide, at {strength}");
    }
}

#[test]
fn a_ring_of_changing_pressure_is_closed() {
    let sandbox = grey(1.5, |x, y| {
        let on_the_ring = (2.3 - ((x - 150.0).hypot(y - 60.0) - 48.0).abs()).clamp(0.0, 1.0);
        let pressure = if (4.0 * (y - 60.0).atan2(x - 150.0)).sin() > 0.0 { 1.0 } else { 0.22 };
        215.0 - 170.0 * pressure * on_the_ring
    });
    assert_eq!(lengths(&sandbox, "a.png"), [300.0]);
}

#[test]
fn a_grainy_stroke_has_no_holes() {
    let sandbox = grey(0.0, |x, y| {
        let grain =
            (0.7 * x + 3.0 * (0.3 * y).sin()).sin() * (0.6 * y + 2.0 * (0.23 * x).sin()).sin();
        200.0 - bar(x, y, 60.0, 31.0) * (100.0 + 55.0 * grain)
    });
    let rows = sandbox.thin("--threshold lines --fit a.png --stats -").ok().rows();
    assert_eq!(["branches", "holes"].map(|name| number(&rows[0], name)), [1.0, 0.0]);
}

#[test]
fn dark_print_elsewhere_hides_no_faint_line() {
    let lines = |x, y| 180.0 - 13.0 * (bar(x, y, 20.0, 3.0) + bar(x, y, 45.0, 3.0));
    let is_a_barcode = |x: f64, y: f64| y > 100.0 && (40.0..260.0).contains(&x) && x % 10.0 < 4.0;
    assert_eq!(lengths(&grey(1.0, lines), "a.png"), [260.0, 260.0]);
    let beside = grey(1.0, |x, y| if is_a_barcode(x, y) { 20.0 } else { lines(x, y) });
    assert_eq!(lengths(&beside, "-q a.png")[..2], [260.0, 260.0]);
}

#[test]
fn a_faint_grid_round_the_writing_is_not_plotted() {
    let sandbox = grey(1.0, |x, y| {
        let grid = 14.0 * f64::from(x % 20.0 < 2.0 || y % 20.0 < 2.0);
        220.0 - grid - 160.0 * bar(x, y, 30.0, 5.0) * f64::from(x < 100.0)
    });
    assert_eq!(lengths(&sandbox, "a.png"), [80.0]);
}

#[test]
fn a_broad_round_line_among_fine_ones_stays_solid() {
    let sandbox = photograph(3, 2.0, |x, y| {
        let across = (y - 60.0) / 6.0;
        let rib = (1.0 - across * across).max(0.0).sqrt();
        let vein = f64::from(x % 9.0 == 4.0 || y % 11.0 == 5.0);
        [200.0 - 130.0 * rib.max(vein * (1.0 - rib)); 3]
    });
    sandbox.thin("--threshold lines --max-iterations 0 a.png b.png").ok();
    let mask = sandbox.image("b.png");
    assert!((170..192).all(|y| (0..900).all(|x| mask.get_pixel(x, y)[0] == 0)));
}

#[test]
fn a_tinted_row_of_a_table_is_not_ink() {
    let sandbox = photograph(3, 2.0, |x, y| {
        let paper = if (50.0..65.0).contains(&y) { 150.0 } else { 220.0 };
        let is_a_rule = x % 50.0 == 25.0 || y % 15.0 == 5.0;
        [if is_a_rule { 30.0 } else { paper }; 3]
    });
    sandbox.thin("--threshold lines --max-iterations 0 a.png b.png").ok();
    assert_eq!([172, 196].map(|y| sandbox.image("b.png").get_pixel(450, y)[0]), [255, 0]);
}

#[test]
fn a_higher_sensitivity_keeps_a_fainter_line() {
    let sandbox =
        grey(0.0, |x, y| 250.0 - 150.0 * bar(x, y, 30.0, 3.0) - 8.0 * bar(x, y, 80.0, 3.0));
    assert_eq!(lengths(&sandbox, "a.png").len(), 1);
    assert_eq!(lengths(&sandbox, "--sensitivity 9 a.png").len(), 2);
    sandbox.thin("--sensitivity 9 a.png b.png").refused("--sensitivity needs --threshold lines");
    sandbox.thin("--threshold lines --sensitivity 10 a.png b.png").says(2, "from 1 to 9");
}

#[test]
fn a_blank_page_with_a_shadow_has_no_ink() {
    for noise in [0.0, 3.0, 8.0] {
        let sandbox = grey(noise, |x, y| 160.0 - 80.0 * ((x + y - 200.0) / 20.0).tanh());
        assert_eq!(sandbox.object_pixels("--threshold lines a.png"), 0, "noise {noise}");
    }
}

#[test]
fn the_edge_of_a_page_is_no_line() {
    let sandbox = grey(2.0, |x, y| {
        let paper = if x < 12.0 || y < 25.0 { 40.0 } else { 220.0 };
        paper * (1.0 - 0.7 * bar(x, y, 70.0, 3.0))
    });
    assert_eq!(lengths(&sandbox, "a.png"), [260.0]);
}

#[test]
fn a_sliver_of_the_desk_is_no_line() {
    for sliver in [1.0, 2.0, 3.0, 4.0, 7.0] {
        let is_desk = |x: f64, y: f64| x < sliver || y >= 120.0 - sliver;
        let paper = |x, y| if is_desk(x, y) { 90.0 } else { 220.0 };
        let sandbox = grey(2.0, |x, y| paper(x, y) - 170.0 * bar(x, y, 50.0, 3.0));
        assert_eq!(lengths(&sandbox, "a.png"), [260.0], "{sliver} wide");
    }
}

#[test]
fn a_black_frame_is_no_paper() {
    let sandbox = grey(2.0, |x, y| {
        let is_in_the_field = (x - 150.0).hypot(2.6 * (y - 60.0)) < 146.0;
        if is_in_the_field { 130.0 - 25.0 * bar(x, y, 60.0, 5.0) } else { 6.0 }
    });
    assert_eq!(lengths(&sandbox, "a.png"), [260.0]);
}

#[test]
fn neither_the_grain_of_a_desk_nor_the_shadow_of_the_page_is_a_line() {
    let sandbox = grey(2.0, |x, y| match y - x / 20.0 {
        ..70.0 => 220.0 - 170.0 * bar(x, y, 30.0, 3.0),
        ..73.0 => 50.0,
        _ => 110.0 + 18.0 * (0.9 * y + x / 40.0).sin(),
    });
    assert_eq!(lengths(&sandbox, "a.png"), [260.0]);
}

#[test]
fn a_white_label_is_not_taken_for_the_page() {
    let sandbox = grey(1.0, |x, y| match (x, y) {
        (245.0..285.0, 88.0..108.0) if x % 8.0 < 4.0 => 15.0,
        (235.0..295.0, 80.0..116.0) => 250.0,
        _ => 175.0 - 45.0 * bar(x, y, 20.0, 5.0),
    });
    assert!(lengths(&sandbox, "a.png").contains(&260.0));
}

#[test]
fn writing_in_a_hard_shadow_is_not_taken_for_the_desk() {
    let sandbox = grey(1.0, |x, y| {
        let light = if y < 60.0 { 220.0 } else { 90.0 };
        light * (1.0 - 0.7 * (bar(x, y, 30.0, 3.0) + bar(x, y, 95.0, 3.0)))
    });
    assert_eq!(lengths(&sandbox, "a.png"), [260.0, 260.0]);
}

#[test]
fn the_tone_is_that_of_a_line_and_not_of_brighter_specks() {
    let tone = |x: f64, y: f64| {
        let is_speck = (x + 7.0 * (y / 20.0).floor()) % 31.0 < 3.0 && y % 20.0 < 3.0;
        if is_speck { 240.0 } else { 125.0 - 45.0 * bar(x, y, 70.0, 3.0) }
    };
    for (sandbox, expected) in
        [(grey(3.0, tone), "dark"), (grey(3.0, |x, y| 255.0 - tone(x, y)), "light")]
    {
        let rows = sandbox.thin("--threshold lines a.png --stats -").ok().rows();
        assert_eq!(rows[0]["foreground"], expected);
        assert_eq!(number(&rows[0], "components"), 1.0);
    }
}

#[test]
fn a_solid_among_fine_lines_stays_solid() {
    let is_ink = |x: f64, y: f64| {
        (x - 150.0).hypot(y - 60.0) < 35.0
            || (y % 12.0 < 2.0 && (x - 150.0).abs() > 50.0 && y > 2.0)
    };
    let sandbox = grey(2.0, |x, y| if is_ink(x, y) { 30.0 } else { 230.0 });
    sandbox.thin("--threshold lines --max-iterations 0 a.png b.png").ok();
    let mask = sandbox.image("b.png");
    let is_wrong =
        |&(x, y, pixel): &(u32, u32, &Rgb<u8>)| (pixel[0] == 0) != is_ink(x.into(), y.into());
    assert_eq!(mask.enumerate_pixels().filter(is_wrong).count(), 0);
}

#[test]
fn a_hairline_in_opacity_is_whole() {
    let sandbox = Sandbox::new();
    let image = GrayAlphaImage::from_fn(SIZE.0, SIZE.1, |x, y| {
        let off_the_ring = ((f64::from(x) - 150.0).hypot(f64::from(y) - 60.0) - 45.0).abs();
        let opacity = if x < 150 { 255.0 } else { 153.0 };
        LumaA([0, (opacity * (1.0 - off_the_ring).max(0.0)) as u8])
    });
    image.save(sandbox.path("a.png")).unwrap();
    assert_eq!(lengths(&sandbox, "a.png"), [280.0]);
    sandbox.thin("a.png b.png").says(0, "--threshold lines keeps them whole");
}

#[test]
fn the_pixels_do_not_depend_on_the_threads() {
    let sandbox = photograph(4, 6.0, two_markers);
    let mask = |jobs| {
        sandbox
            .thin(&format!("-j {jobs} --threshold lines --max-iterations 0 a.png - -f ascii"))
            .says(0, "")
            .out
    };
    assert!(mask(1).contains('#'));
    assert_eq!(mask(1), mask(3));
}

#[test]
fn images_of_any_small_size_are_read() {
    let sandbox = Sandbox::new();
    for size in [(1, 1), (1, 9), (9, 1), (2, 3), (65, 2), (513, 193)] {
        sandbox.grey("a.png", size, |x, y| (x * 37 + y * 91) as u8);
        sandbox.thin("-q --threshold lines --clean --fit --inks 3 a.png a.svg").ok();
        assert!(sandbox.text("a.svg").ends_with("</svg>\n"));
    }
}

#[test]
fn each_ink_has_a_layer_and_a_colour() {
    let sandbox = photograph(1, 0.0, two_markers);
    assert_eq!(lengths(&photograph(1, 3.0, two_markers), "a.png"), [250.0, 250.0]);
    for most in [2, 5] {
        let flags = format!("-q --threshold lines --fit --inks {most} a.png");
        let rows = sandbox.thin(&format!("{flags} a.svg --branches -")).ok().rows();
        assert_eq!([&rows[0]["ink"], &rows[1]["ink"]], ["#1e1e1e", "#467d64"]);
        let svg = sandbox.text("a.svg");
        assert_eq!(svg.matches(r#"inkscape:groupmode="layer""#).count(), 2);
        assert!(svg.contains(r##"stroke="#467d64""##));
        let dxf = sandbox.thin(&format!("{flags} - -f dxf")).ok().out;
        assert!(dxf.contains("-467d64\n 70\n0\n 62\n4\n"));
    }
    let one = sandbox.thin("--threshold lines --fit --inks 1 a.png - -f svg").ok().out;
    assert_eq!((one.matches("<g ").count(), one.matches("<path ").count()), (1, 2));
}

#[test]
fn inks_need_a_fit_and_no_labels() {
    let sandbox = Sandbox::new();
    sandbox.thin("--inks 2 @word.png a.svg").says(2, "--fit");
    sandbox.thin("--inks 2 --fit --labels @word.png a.svg").says(2, "--labels");
}

#[test]
fn a_close_call_on_the_tone_gets_a_warning() {
    let sandbox = grey(2.0, |x, y| 128.0 + 80.0 * (bar(x, y, 24.0, 5.0) - bar(x, y, 88.0, 5.0)));
    let run =
        sandbox.thin("--threshold lines a.png b.png").says(0, "warning: took the lines to be");
    assert!(run.err.contains("--foreground") && run.err.lines().count() == 1);
    assert_eq!(lengths(&sandbox, "--foreground light a.png"), [260.0]);
}

#[test]
fn gravel_gets_one_warning() {
    let mut random = fastrand::Rng::with_seed(2);
    let stones = Vec::from_iter((0..150 * 60).map(|_| normal_noise(&mut random).powi(3)));
    let sandbox = grey(3.0, |x, y| {
        130.0 + 12.0 * stones[y as usize / 2 * 150 + x as usize / 2] - 60.0 * bar(x, y, 60.0, 3.0)
    });
    let run = sandbox.thin("--threshold lines --foreground dark a.png b.png");
    assert_eq!(run.says(0, "warning: the lines hardly stand out").err.lines().count(), 1);
}

#[test]
fn marks_that_were_left_out_with_the_desk_get_a_note() {
    let sandbox = grey(1.0, |x, y| {
        let light = if y < 70.0 { 220.0 } else { 90.0 };
        let word = bar(x, y, 100.0, 3.0) * f64::from(x < 40.0);
        light * (1.0 - 0.7 * (bar(x, y, 15.0, 3.0) + bar(x, y, 40.0, 3.0) + word))
    });
    sandbox.thin("--threshold lines a.png b.png").says(0, "--within");
    assert_eq!(lengths(&sandbox, "--foreground dark --within 0,75,300,45 a.png"), [20.0]);
}

#[test]
fn a_line_that_is_too_fine_gets_a_warning() {
    let sandbox = grey(1.0, |x, y| {
        let across = y - 40.0 - x / 9.0;
        140.0 - 30.0 * (-across * across / 1.5).exp()
    });
    sandbox
        .thin("--threshold lines a.png b.png")
        .says(0, "warning: the strokes are under 3 pixels");
}

#[test]
fn crumbs_get_a_warning_and_so_does_a_mesh_until_it_is_cleaned() {
    let dots =
        grey(2.0, |x, y| if (x % 17.0 - 8.0).hypot(y % 19.0 - 8.0) < 3.5 { 60.0 } else { 220.0 });
    dots.thin("--threshold lines --foreground dark --clean a.png b.png")
        .says(0, "still crumbs or mesh");

    let mut random = fastrand::Rng::with_seed(3);
    let tooth = Vec::from_iter((0..100 * 40).map(|_| f64::from(random.f64() < 0.72)));
    let pencil = grey(2.0, |x, y| {
        let strokes = bar(x, y, 30.0, 22.0) + bar(x, y, 85.0, 22.0);
        220.0 - 150.0 * strokes * tooth[y as usize / 3 * 100 + x as usize / 3]
    });
    pencil.thin("--threshold lines a.png b.png").says(0, "crumbs or mesh; --clean");
    let rows = pencil.thin("--threshold lines --clean --fit a.png --stats -").ok().rows();
    assert_eq!(["components", "holes"].map(|name| number(&rows[0], name)), [2.0, 0.0]);
}
