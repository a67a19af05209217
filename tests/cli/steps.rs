//! Compares what `--steps` shows with what a plain run deletes.

use crate::support::sandbox::{Sandbox, flat_algorithms, lines};

fn ends_an_iteration(caption: &str) -> bool {
    let words = Vec::from_iter(caption.split([' ', ':']));
    matches!(words[..], ["iteration", _, "step", step, "of", steps, ..] if step == steps)
}

#[test]
fn the_marked_pixels_are_those_that_each_iteration_deletes() {
    let sandbox = Sandbox::new();
    for name in flat_algorithms() {
        for flags in ["", "--border keep --tidy --prune 9", "--border extend"] {
            let thin = |more: &str| {
                sandbox.thin(&format!("@formats.txt -a {name} {flags} {more}")).ok().out
            };
            let steps = thin("--steps -");
            let mut left = sandbox.thin("@formats.txt --max-iterations 0").ok().out;
            let mut iterations = 0;
            for frame in steps.split("\n\n") {
                let (caption, picture) = frame.split_once('\n').unwrap();
                let picture = picture.trim_end().to_owned() + "\n";
                assert_eq!(picture.replace('x', "#"), left, "{name} {flags}: {caption}");
                left = picture.replace('x', ".");
                if flags.is_empty() && ends_an_iteration(caption) {
                    iterations += 1;
                    let stopped = thin(&format!("--max-iterations {iterations}"));
                    assert_eq!(left, stopped, "{name}: {caption}");
                }
            }
            assert!(iterations > 0 || !flags.is_empty(), "{name}");
            assert_eq!(left, thin(""), "{name} {flags}");
        }
    }
}

#[test]
fn each_frame_says_where_it_stands() {
    let sandbox = Sandbox::new();
    let text = sandbox.piped("- -a zhang-suen --steps -", lines("#####/#####/#####")).ok().out;
    let frames = [
        "iteration 1, step 1 of 2: 8 deleted/x###x/####x/xxxxx/",
        "iteration 1, step 2 of 2: 5 deleted/.xxx./x##x./...../",
        "result: 2 left/...../.##../.....",
    ];
    assert_eq!(text, lines(&frames.join("/")));
    sandbox.piped("- -a zhang-suen --steps s.gif", lines("#####/#####/#####")).ok();
    assert_eq!(sandbox.thin("-q s.gif --stats -").ok().rows().len(), 3);
}

#[test]
fn what_cannot_be_followed_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.thin("@sketch.png --steps s.gif out.png").refused("crop a part");
    sandbox.thin("@word.png --steps s.png").refused(".txt or .gif");
    sandbox.thin("@word.png --steps s.gif --fit").refused("--fit");
    assert!(sandbox.names(".").is_empty());
    sandbox.grey("block.png", (512, 512), |x, y| 255 * u8::from(x.min(y) > 200));
    sandbox.thin("block.png --steps s.txt").refused("--max-iterations");
    sandbox.thin("block.png --steps s.txt --max-iterations 5").ok();
}
