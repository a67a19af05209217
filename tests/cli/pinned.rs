//! A release's outputs for thresholds, pruning, gaps, borders, labels, vectors and tables must
//! never change. The one exception is the way in which an SVG groups its labels.

use std::fs;

use crate::support::sandbox::{Sandbox, fixture, fixture_text};

/// The pinned drawing has its labels as groups within one group. Plotter tools need each to be an
/// outermost layer, which is the only difference allowed.
fn with_layers(svg: &str) -> String {
    let lines: Vec<_> = svg.lines().collect();
    let [root, outer, inner @ .., "</g>", "</svg>"] = &lines[..] else { panic!("{svg}") };
    let style = outer.strip_prefix("<g ").unwrap();
    let inkscape = r#" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="#;
    let mut layered = root.replace(" width=", inkscape) + "\n";
    for line in inner {
        layered += &match line
            .strip_prefix(r#"<g id="label-"#)
            .and_then(|rest| rest.strip_suffix("\">"))
        {
            Some(label) => format!(
                r#"<g id="label-{label}" inkscape:groupmode="layer" inkscape:label="label {label}" {style}"#
            ),
            None => line.to_string(),
        };
        layered.push('\n');
    }
    layered + "</svg>\n"
}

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
        } else if name == "labels.svg" {
            sandbox.text(name) == with_layers(&fs::read_to_string(golden).unwrap())
        } else {
            sandbox.read(name) == fs::read(golden).unwrap()
        };
        assert!(is_same, "{name} differs from what `thin {arguments}` gave");
    }
}
