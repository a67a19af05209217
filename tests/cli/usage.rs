//! The help, and what is said of wrong usage.

use crate::support::sandbox::{Sandbox, fixture_text, flat_algorithms};

#[test]
fn wrong_usage_is_one_line_that_names_the_cure() {
    let sandbox = Sandbox::new();
    for (arguments, words) in [
        ("a.png b.png c.png", "--out-dir"),
        ("@shapes", "--out-dir"),
        ("@word.png .", "--out-dir"),
        ("@word.png out.jpg", "lossy"),
        ("@word.png out.xyz", "--format"),
        ("@word.png --stats out.xls", ".csv"),
        ("@word.png - --stats -", "standard output"),
        ("@word.png --chars x", "two different characters"),
        ("@word.png --threshold high", "sauvola"),
        ("@word.png --prune 2x", "2w"),
        ("@word.png --diff d.png", "--check"),
        ("@word.png --jobs 0", "--jobs"),
        ("@word.png --page 0", "from 1"),
        ("@word.png -o out.png", "second path"),
        ("@word.png --invert", "--foreground"),
        ("@word.png --overlay o.tif", ".png"),
        ("@word.png --compare o.svg", ".png"),
        ("@word.png --algo zs", "did you mean zhang-suen?"),
        ("@word.png --algo GH", "did you mean guo-hall?"),
        ("--quiet", "no input"),
        ("missing.png out.png", "missing.png"),
    ] {
        sandbox.thin(arguments).refused(words);
    }
    assert_eq!(sandbox.names(""), [""; 0]);
}

#[test]
fn it_describes_itself() {
    let sandbox = Sandbox::new();
    let short = sandbox.thin("-h").ok().out;
    let long = sandbox.thin("--help").ok().out;
    assert!(short.lines().count() < 50 && long.contains("Examples:"));
    assert!(sandbox.thin("--completions bash").ok().out.contains("zhang-suen"));
    assert!(sandbox.thin("--man").ok().out.contains(".TH thin 1"));
    sandbox.thin("").says(2, "Usage:");
}

#[test]
fn a_flag_that_changes_nothing_says_so() {
    let sandbox = Sandbox::new();
    let volume = "@volumes/vessels.nrrd --pixel-size 2um";
    let image = "@word.png --pixel-size 2um";
    for (input, flag, idle, used) in [
        (volume, "--units mm", "o.swc", "o.swc --stats s.csv"),
        (volume, "--units mm", "o.vtk", "o.graphml"),
        (image, "--units mm", "o.dxf", "o.geojson"),
        (image, "--compression none", "o.png", "o.tif"),
        (image, "--compression none", "-d out", "-d out -f tiff"),
        (volume, "--compression none", "-", "- -f tiff"),
        (image, "--simplify 2", "o.png", "o.svg"),
    ] {
        let note = format!("note: {} changes no", flag.split(' ').next().unwrap());
        sandbox.thin(&format!("{input} {flag} {idle}")).says(0, &note);
        assert!(!sandbox.thin(&format!("{input} {flag} {used}")).says(0, "").err.contains(&note));
    }
}

fn page_of_the_manual(name: &str) -> String {
    fixture_text(&format!("../{name}"))
}

#[test]
fn the_manual_has_the_algorithms_that_the_command_lists() {
    let page = page_of_the_manual("docs/algorithms.md");
    let mut listed = flat_algorithms();
    assert!(page.contains(&format!("these {} algorithms", listed.len())));
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    let mut described = Vec::from_iter(rows.filter(|&name| name != "--algo"));
    listed.sort();
    described.sort();
    assert_eq!(described, listed);
}

#[cfg(unix)]
#[test]
fn the_text_in_the_readme_is_thinned_as_it_shows() {
    let readme = page_of_the_manual("README.md");
    let example = readme.split("\n$ ").find(|example| example.starts_with("printf")).unwrap();
    let (command, shown) = example.split_once('\n').unwrap();
    let run = Sandbox::new().shell(&command.replace("| thin", r#"| "$0""#)).ok();
    assert_eq!(run.out.trim_end(), shown);
}
