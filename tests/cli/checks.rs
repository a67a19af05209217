//! `--check`, `--diff` and `--verify`.

use image::Rgb;

use crate::support::sandbox::{BLUE, Sandbox, VERMILION, lines};

#[test]
fn a_golden_passes_in_any_format() {
    let sandbox = Sandbox::new();
    for input in ["@word.png", "@roots.png"] {
        for golden in ["g.png", "g.tif", "g.txt"] {
            sandbox.thin(&format!("{input} {golden}")).ok();
            assert_eq!(sandbox.thin(&format!("{input} --check {golden}")).ok().out, "");
        }
        sandbox.image("g.png").save(sandbox.path("rgb.png")).unwrap();
        sandbox.thin(&format!("{input} --check rgb.png")).ok();
    }
}

#[test]
fn one_flipped_pixel_fails_and_is_drawn() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", lines("####./....."));
    sandbox.write("added.txt", lines("####./....#"));
    sandbox.write("moved.txt", lines(".###./....#"));
    sandbox.thin("in.txt --check added.txt").says(1, "1 pixel missing and 0 extra, at (4, 1)");
    let run = sandbox.thin("-q in.txt --check moved.txt --diff diff.png");
    run.says(
        1,
        "in.txt: differs from moved.txt: 1 pixel missing and 1 extra, between (0, 0) and (4, 1)",
    );
    let diff = sandbox.image("diff.png");
    assert_eq!([diff[(4, 1)], diff[(0, 0)], diff[(1, 0)]], [BLUE, VERMILION, [170; 3]].map(Rgb));
}

#[test]
fn size_polarity_pages_and_absence_are_named() {
    let sandbox = Sandbox::new();
    sandbox.thin("@formats/zero-one.png light.png").ok();
    let check = |golden: &str| sandbox.thin(&format!("@formats/grey.png --check {golden}"));
    check("light.png").says(1, "the polarity differs");
    check("@word.png --diff d.png").says(1, "the size is 37x21, but the golden's is 396x172");
    check("@formats/pages.tif").says(1, "the golden has 3");
    check("absent.png").says(1, "absent.png is missing");
    sandbox.write("broken.png", b"\x89PNG");
    check("broken.png").refused("golden image broken.png");
}

#[test]
fn a_tree_is_checked_against_what_out_dir_wrote() {
    let sandbox = Sandbox::new();
    for name in ["a.png", "deep/b.png", "c.png", "d.png"] {
        sandbox.copy("word.png", format!("in/{name}"));
    }
    sandbox.copy("formats/pages.tif", "in/pages.tif");
    sandbox.thin("-q -d golden in").ok();
    sandbox.thin("--check golden in --diff diffs").says(0, "7 passed");

    sandbox.thin("golden/a.png golden/a.txt").ok();
    for name in ["golden/a.png", "golden/c.png"] {
        std::fs::remove_file(sandbox.path(name)).unwrap();
    }
    sandbox.thin("-a holt in/deep/b.png golden/deep/b.png").ok();
    sandbox
        .thin("--check golden in --diff diffs")
        .says(1, "5 passed, 0 skipped, 1 different, 1 missing, 0 failed");
    assert_eq!(sandbox.names("diffs"), ["deep/b.png"]);

    sandbox.write("in/d.png", b"\x89PNG");
    sandbox.thin("--check golden in").says(2, "1 different, 1 missing, 1 failed");
}

#[test]
fn a_check_of_nothing_fails() {
    let sandbox = Sandbox::new();
    sandbox.write("in/notes.md", "");
    sandbox.thin("--check golden in").refused("no input images");
    sandbox.thin("--check golden --files-from -").refused("no input images");
    sandbox.thin("-q -d out @shapes").ok();
    sandbox.thin("--check golden -d out --skip-existing @shapes").refused("nothing was checked");
}

#[test]
fn verify_says_what_changed_and_where() {
    let sandbox = Sandbox::new();
    sandbox.thin("-q --verify @shapes").ok();
    sandbox
        .thin("--verify -a zhang-suen @shapes/dots.txt")
        .says(1, "a component vanished at (8, 1)");
    sandbox.write("cut.txt", "000\n111\n000\n");
    let cut = |rows| sandbox.piped("- --verify -a hit-or-miss --templates cut.txt", lines(rows));
    cut("#####").says(1, "a component split at (0, 0)");
    cut("#####/#...#/#####").says(1, "a hole opened at (1, 1)");
}

#[test]
fn a_text_golden_is_read_in_the_characters_that_wrote_it() {
    let sandbox = Sandbox::new();
    for chars in ["_X", "10", "#."] {
        sandbox.thin(&format!("@word.png g.txt --chars {chars}")).ok();
        sandbox.thin(&format!("@word.png --check g.txt --chars {chars}")).ok();
        sandbox
            .thin(&format!("@word.png --check g.txt --chars {chars} -a holt"))
            .says(1, "missing");
    }
}

#[test]
fn a_golden_may_have_its_inputs_own_extension() {
    let sandbox = Sandbox::new();
    for name in ["in/a.pgm", "golden/a.pgm"] {
        sandbox.copy("formats/grey.pgm", name);
    }
    sandbox.thin("--check golden in --max-iterations 0").says(0, "1 passed");
}

#[test]
fn the_diff_of_a_page_replaces_no_golden() {
    let sandbox = Sandbox::new();
    sandbox.copy("formats/pages.tif", "d.page1.png");
    let before = sandbox.tree("");
    sandbox.thin("@formats/pages.tif --check d.page1.png --diff d.png").says(2, "not be replaced");
    sandbox.thin("@formats/pages.tif --check d.page1.png --diff -").refused("--page");
    assert_eq!(sandbox.tree(""), before);
}

#[test]
fn a_difference_names_other_flags_as_a_cause() {
    let sandbox = Sandbox::new();
    sandbox.thin("-a stewart @word.png golden.png").ok();
    sandbox.thin("@word.png --check golden.png").says(1, "other flags, such as another --algo");
    assert!(!sandbox.thin("@roots.png --check golden.png").says(1, "size").err.contains("flags"));
}
