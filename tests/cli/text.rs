//! Text images, as people type and export them.

use crate::support::sandbox::{Sandbox, lines};

#[test]
fn every_spelling_gives_the_same_pixels() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let zero = "0.000000000000000000e+00";
    let one = "1.000000000000000000e+00";
    let savetxt = "0 1 0\n1 1 1\n1 0 0\n".replace('0', "z").replace('1', one).replace('z', zero);
    let typed = [
        ".#.\n###\n#..\n",
        "\u{feff}.#.\r\n###\r\n#..",
        ".#.\r###\r#..\r",
        "\n \n.#.  \n###\t\n#..\n\n",
        " X\nXXX\nX",
        " \n X\nXXX\nX\n     \n",
        " █ \n███\n█  \n",
        ".1.\n111\n1..",
        " 1\n111\n1",
        ".0.\n000\n0..",
        "010\n111\n100",
        "01\n111\n1",
        "0 1 0\n1 1 1\n1 0 0",
        "  0  1  0\n  1  1  1\n  1  0  0",
        ",,\n0,1,0,\n1, 1, 1\n\"1\",\"0\",\"0\"\n,,\n",
        "0\t1\t0\n1\t1\t1\n1\t0\t0",
        "0,0;1,0;0,0\n1,0;1,0;1,0\n1,0;0,0;0,0",
        "0.0,1.0,0.0\n1.0,1.0,1.0\n1.0,0.0,0.0",
        &savetxt,
    ];
    let encoded = [
        utf16("\u{feff}.#.\r\n###\r\n#..", u16::to_le_bytes),
        utf16("\u{feff}010\n111\n100", u16::to_be_bytes),
        utf16("010\n111\n100", u16::to_le_bytes),
        b".\xdb.\n\xdb\xdb\xdb\n\xdb..".to_vec(),
    ];
    let sandbox = Sandbox::new();
    for bytes in typed.map(Vec::from).into_iter().chain(encoded) {
        let run = sandbox.piped("- --max-iterations 0", bytes.clone()).says(0, "");
        assert_eq!(run.out, lines(".#./###/#.."), "{}: {}", bytes.escape_ascii(), run.err);
    }
}

#[test]
fn grids_of_one_value_keep_their_size() {
    let sandbox = Sandbox::new();
    for (text, expected) in [
        ("#####", "#####"),
        ("#", "#"),
        ("1 1 1\n1 1 1", "###/###"),
        ("1.0 1.0", "##"),
        ("0 0 0", "..."),
        (" 0  0  0\n 0  0  0", ".../..."),
        ("000\n00\n000", ".../.../..."),
        ("0 0\n000\n0 0", "#.#/###/#.#"),
        ("0.0 0.0\n0.0 0.0", "../.."),
        ("   \n # \n   \n", ".../.#./..."),
        ("##\n\n##", "##/../##"),
    ] {
        assert_eq!(
            sandbox.piped("- -q --max-iterations 0", text).ok().out,
            lines(expected),
            "{text:?}"
        );
    }
}

#[test]
fn anything_else_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    for (text, line) in [
        ("Dear reader,\nthis is prose.", 1),
        ("My glyph\n.####.\n.####.", 1),
        ("Mask\n0,1,0\n1,1,1", 1),
        ("\n.###.\n.#o#.", 3),
        ("0,1\n1,x", 2),
        ("0,7,7\n7,7", 2),
        ("#N/A,7,7\n0,7,7\n0,7,7", 1),
        ("0,7,7\n0,7,7\n#DIV/0!,7,7", 3),
        ("0,1,2,3\n9,9,0,0", 1),
        ("0,1,1\n1,,1", 2),
        ("01 10\n10 01", 1),
        ("010\n\n111", 2),
        ("##\n\t#", 2),
    ] {
        sandbox.piped("-", text).refused(&format!("line {line}:"));
    }
}

#[test]
fn what_is_written_reads_back() {
    let sandbox = Sandbox::new();
    let expected = sandbox.thin("@shapes/rings.txt").ok().out;
    for chars in ["01", ".█"] {
        let written = sandbox.thin(&format!("@shapes/rings.txt --chars {chars}")).ok().out;
        assert!(written.chars().all(|c| c == '\n' || chars.contains(c)));
        assert_eq!(sandbox.piped("-", written).ok().out, expected);
    }
}

#[test]
fn a_grid_of_any_numbers_is_thresholded() {
    let sandbox = Sandbox::new();
    for text in [
        "0.000e+00 2.550e+02 0.000e+00\n0.000e+00 2.550e+02 0.000e+00\n",
        "# made by NumPy\n0,1,0\n0,1,0\n# the end\n",
        "-0,25;0,9;0,1\r\n0;1,2;nan\r\n",
        "250\t12\t240\n255\t30\t251",
    ] {
        sandbox.write("grid.csv", text);
        assert_eq!(sandbox.thin("-q grid.csv").ok().out, lines(".#./.#."), "{text}");
    }
    assert_eq!(
        sandbox.piped("- --threshold 20", "250\t12\t240\n255\t30\t251").ok().out,
        lines(".#./...")
    );
}

#[test]
fn excels_separator_line_is_read_and_an_empty_row_is_named() {
    let sandbox = Sandbox::new();
    for grid in ["sep=;\r\n0;1;1\r\n0;0;0", "\"sep=,\"\n0,1,1\n0,0,0", "sep=|\n0|1|1\n0|0|0"] {
        assert_eq!(sandbox.piped("-", grid).ok().out, ".##\n...\n", "{grid}");
    }
    for grid in ["0,1,1\n\n0,0,0", "0;7;7\n;;\n0;0;0", "0 7 7\n\n0 0 0"] {
        sandbox.piped("-", grid).refused("line 2: an empty row");
    }
    sandbox.piped("-", "sep=;\n0;1;1\n0;;1").refused("line 3: an empty cell");
}

#[test]
fn text_in_any_two_characters_reads_back() {
    let sandbox = Sandbox::new();
    let expected = sandbox.thin("@shapes/rings.txt").ok().out;
    for chars in ["-#", "#x", "░█", "12"] {
        let written = sandbox.thin(&format!("@shapes/rings.txt --chars={chars}")).ok().out;
        assert_eq!(sandbox.piped(&format!("- --chars={chars}"), written.clone()).ok().out, written);
        if chars != "#x" {
            assert_eq!(sandbox.piped("-", written).says(0, "for the ink").out, expected);
        }
    }
    assert_eq!(sandbox.piped("- -q --chars=-#", "--\n--\n").ok().out, "--\n--\n");
    assert_eq!(sandbox.piped("- --chars=#.", ".#\n.#\n").ok().out, "#.\n#.\n");
}

#[test]
fn art_whose_margin_was_stripped_is_thinned_whole_or_with_a_warning() {
    let sandbox = Sandbox::new();
    let stripped = "\n #######\n #######\n #######\n\n";
    let whole = lines("         / ####### / ####### / ####### /         ");
    let expected = sandbox.piped("- -a zhang-suen --border keep", whole).ok().out;
    assert_eq!(expected.lines().nth(2), Some("..####..."));
    assert_eq!(
        sandbox.piped("- -a zhang-suen", stripped).ok().out,
        lines("......../..####../........")
    );
    sandbox.piped("- -a zhang-suen --border keep", stripped).says(0, "stripped a blank margin");
    sandbox.piped("- -a zhang-suen --border keep", lines(".##/.##")).ok();
}

#[test]
fn text_whose_ink_is_its_background_gets_a_note() {
    let sandbox = Sandbox::new();
    let inverted = sandbox.thin("@shapes/rings.txt --chars #.").ok().out;
    sandbox.piped("-", inverted.clone()).says(0, "give --foreground light");
    assert_eq!(
        sandbox.piped("- --foreground light --chars #.", inverted.clone()).ok().out,
        inverted
    );
}
