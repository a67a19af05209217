//! A release's outputs for pruning, gaps, borders, labels, vectors and tables must never change.

use std::fs;

use crate::sandbox::{Sandbox, fixture, fixture_text};

#[test]
fn every_pinned_command_gives_what_the_release_gave() {
    let sandbox = Sandbox::new();
    let list = fixture_text("pinned/commands.txt");
    let commands: Vec<_> = list.lines().skip(1).filter_map(|line| line.split_once(' ')).collect();
    assert_eq!(commands.len() + 1, fixture("pinned").read_dir().unwrap().count());
    for (name, arguments) in commands {
        let input = arguments.split(' ').next().unwrap();
        sandbox.copy(input, input);
        sandbox.thin(&format!("-q {arguments} {name}")).ok();
        let golden = fixture("pinned").join(name);
        // Only the pixels of a raster are promised, not its bytes.
        let is_same = if name.ends_with(".png") {
            image::open(sandbox.path(name)).unwrap() == image::open(golden).unwrap()
        } else {
            sandbox.read(name) == fs::read(golden).unwrap()
        };
        assert!(is_same, "{name} differs from what `thin {arguments}` gave");
    }
}
