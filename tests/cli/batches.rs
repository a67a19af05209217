//! Many files in one run.

use std::process::Command;

use crate::support::sandbox::{Sandbox, THIN};

#[test]
fn a_tree_is_mirrored_in_the_inputs_own_formats() {
    let sandbox = Sandbox::new();
    for (from, to) in [
        ("grey.png", "in/a.png"),
        ("group4.tif", "in/deep/b.TIFF"),
        ("grey.jpg", "in/deep/c.jpg"),
        ("grey.pgm", "in/d.pgm"),
        ("group4.tif", "in/scan.001"),
        ("grey.png", "in/.hidden/e.png"),
        ("1-bit.bmp", "elsewhere/f.bmp"),
    ] {
        sandbox.copy(&format!("formats/{from}"), to);
    }
    sandbox.write("in/grid.csv", "0,1\n1,0\n");
    sandbox.write("in/README.txt", "These are the scans from March.\n");
    sandbox.write("in/notes.md", "# Notes\n");
    let run =
        sandbox.thin("--out-dir out in elsewhere/f.bmp").says(0, "README.txt: note: passed over");
    assert!(run.err.ends_with("thin: 7 done, 0 skipped, 0 different, 0 failed\n"));
    let expected =
        ["a.png", "d.png", "deep/b.TIFF", "deep/c.png", "f.bmp", "grid.txt", "scan.001.tif"];
    assert_eq!(sandbox.names("out"), expected);
}

#[test]
fn one_bad_file_does_not_stop_the_others_and_order_is_kept() {
    let sandbox = Sandbox::new();
    for number in 100..300 {
        let fixture = if number % 7 == 0 { "roots.png" } else { "formats/grey.png" };
        sandbox.copy(fixture, format!("in/{number}.png"));
    }
    sandbox.write("in/150.png", b"\x89PNG");
    let run = sandbox
        .thin("-j 4 -d out in --stats -")
        .says(2, "199 done, 0 skipped, 0 different, 1 failed");
    let expected = (100..300).filter(|&n| n != 150).map(|n| format!("in/{n}.png"));
    assert!(
        run.rows().iter().map(|row| row["file"].as_str().unwrap().replace('\\', "/")).eq(expected)
    );
    assert_eq!(sandbox.thin("-j 1 -d again in --stats -").out, run.out);
    assert_eq!(sandbox.tree("again"), sandbox.tree("out"));
}

#[test]
fn clashes_are_refused_before_anything_is_written() {
    let sandbox = Sandbox::new();
    sandbox.copy("formats/grey.png", "in/0.png");
    sandbox.copy("formats/grey.png", "in/a.png");
    sandbox.copy("formats/grey.jpg", "in/a.jpg");
    let before = sandbox.tree("");
    sandbox.thin("-d out in").refused("would both use");
    sandbox.thin("-d in in/a.png").refused("is an input");
    sandbox.thin("-d in in/0.png in/a.jpg").refused("is an input");
    sandbox.thin("in/a.png ./in/../in/a.png").refused("is an input");
    sandbox.thin("in/a.png b.png --overlay b.png").refused("would both use");
    sandbox.thin("in/a.jpg --check in -d in").refused("is an input");
    assert_eq!(sandbox.tree(""), before);
}

#[test]
fn two_inputs_cannot_share_a_golden() {
    let sandbox = Sandbox::new();
    sandbox.copy("formats/grey.png", "in/a.png");
    sandbox.copy("formats/grey.jpg", "in/a.jpg");
    sandbox.thin("--check goldens in").refused("would both use");
    sandbox.copy("formats/grey.png", "goldens/a.png");
    sandbox.thin("--check goldens in").refused("would both use");
}

#[test]
#[cfg(unix)]
fn neither_the_output_folder_nor_a_loop_is_searched() {
    let sandbox = Sandbox::new();
    sandbox.copy("formats/grey.png", "in/a.png");
    std::os::unix::fs::symlink("..", sandbox.path("in/up")).unwrap();
    for _ in 0..2 {
        sandbox.thin("-d in/out in --stats in/out/stats.csv").says(0, "1 done");
    }
    assert_eq!(sandbox.names("in/out"), ["a.png", "stats.csv"]);
}

#[test]
fn listed_files_keep_their_folders_but_stay_inside() {
    let sandbox = Sandbox::new();
    for name in ["x/a.png", "y/a.png", "b.png", "c.png"] {
        sandbox.copy("formats/grey.png", name);
    }
    let own_name = sandbox.path("").file_name().unwrap().to_str().unwrap().to_owned();
    let climbing = format!("../{own_name}/b.png");
    let absolute = sandbox.path("c.png");
    let names = ["x/a.png", "./y/a.png", "x", &climbing, absolute.to_str().unwrap()];
    for (out, separator) in [("lines", "\r\n"), ("nul", "\0")] {
        sandbox.piped(&format!("--files-from - -d {out}"), names.join(separator)).says(0, "4 done");
        let mut expected = [&format!("{own_name}/b.png"), "c.png", "x/a.png", "y/a.png"];
        expected.sort();
        assert_eq!(sandbox.names(out), expected);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_run_leaves_whole_files_and_can_be_resumed() {
    let sandbox = Sandbox::new();
    for number in 0..400 {
        sandbox.copy("roots.png", format!("in/{number}.png"));
    }
    sandbox.thin("-q -d unbroken in").ok();
    let unbroken = sandbox.tree("unbroken");
    // Nobody reads the rows, so the run stalls on the full pipe and cannot finish first.
    let mut thin = Command::new(THIN);
    thin.args(["-j", "2", "-d", "out", "in", "--branches", "-"]).current_dir(sandbox.path(""));
    let mut child = thin.stdout(std::process::Stdio::piped()).spawn().unwrap();
    while sandbox.names("out").len() < 2 {
        assert_eq!(child.try_wait().unwrap(), None);
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let left = sandbox.tree("out");
    assert!(left.len() < 400 && left.iter().all(|(name, bytes)| unbroken.get(name) == Some(bytes)));
    sandbox.thin("--skip-existing -d out in").says(0, &format!("{} skipped", left.len()));
    assert!(sandbox.tree("out") == unbroken);
}

#[test]
fn a_search_loses_no_image_unsaid() {
    let sandbox = Sandbox::new();
    sandbox.write("in/grid.csv", "1.000e+00,1.000e+00,1.000e+00\n");
    sandbox.write("in/scan.pdf", "%PDF-1.7");
    let run = sandbox.thin("in --stats -").says(0, "scan.pdf: note: passed over, as PDF");
    assert_eq!(run.rows()[0]["object_pixels"], 3);
    sandbox.thin("-q in --stats in/grid.csv").refused("is an input");
}

#[test]
fn a_file_listed_with_its_folder_is_thinned_once() {
    let sandbox = Sandbox::new();
    sandbox.copy("word.png", "in/deep/a.png");
    let list =
        ["in", "in/deep", "in/deep/a.png"].map(|name| sandbox.path(name).display().to_string());
    sandbox.piped("--files-from - -d out", list.join("\n")).says(0, "1 done");
    assert_eq!(sandbox.names("out"), ["deep/a.png"]);
}

#[test]
fn a_list_in_utf16_needs_no_byte_order_mark() {
    let sandbox = Sandbox::new();
    for name in ["图.png", "b.png", "unlisted.png", "x", "y"] {
        sandbox.copy("formats/grey.png", name);
    }
    let list = "图.png\r\nb.png\r\n";
    for (folder, bytes) in ["little", "big"].into_iter().zip([u16::to_le_bytes, u16::to_be_bytes]) {
        let utf16: Vec<_> = list.encode_utf16().flat_map(bytes).collect();
        sandbox.piped(&format!("--files-from - -d {folder}"), utf16).says(0, "2 done");
        assert_eq!(sandbox.names(folder), ["b.png", "图.png"]);
    }
    let utf32: Vec<_> = list.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    sandbox.piped("--files-from - -d out", utf32).refused("UTF-32");
    sandbox.piped("--files-from - -d out", "x\0y\0").says(0, "2 done");
}

#[test]
fn a_table_of_measurements_in_a_folder_is_no_image() {
    let sandbox = Sandbox::new();
    sandbox.write("in/lengths.csv", "12.5,3.81\n47.96,2.03\n");
    sandbox.thin("in -d out").says(0, "lengths.csv: note: passed over");
}
