//! An image that was meant as an input survives being taken for an output.

use tiff::tags::Tag;

use crate::support::arrays::{CROSS, cross_bytes, gzip, nifti, npy};
use crate::support::sandbox::{Sandbox, flat_algorithms};
use crate::support::tiffs::{Directory, tiff};

#[test]
fn the_second_of_two_images_is_kept_with_its_sidecars() {
    let mask = Directory::grid(255);
    let channel = Directory::words(|x, y| (x * y % 1000) as u16);
    let fine = Directory::bytes(|x, y| u8::from(x > 9 && y / 2 == 9));
    let blank = Directory::bytes(|_, _| 0);
    let unreadable = mask.clone().longs(Tag::Compression, &[34925]);
    let black_palette = mask.clone().palette(&[0; 768]);
    for pages in [
        vec![mask.clone()],
        vec![channel],
        vec![fine],
        vec![blank, mask],
        vec![unreadable],
        vec![black_palette],
    ] {
        let sandbox = Sandbox::new();
        let image = tiff(pages);
        sandbox.write("b.tif", &image);
        sandbox.write("b.tif.aux.xml", "<PAMDataset/>");
        sandbox.write("b.old.tif", "taken");
        sandbox.thin("@word.png b.tif").says(0, "which is now b.old2.tif");
        assert!(sandbox.read("b.old2.tif") == image);
        assert_eq!(sandbox.text("b.old2.tif.aux.xml"), "<PAMDataset/>");
        assert_eq!(sandbox.text("b.old.tif"), "taken");
        sandbox.thin("@word.png --check b.tif").ok();
    }
}

#[test]
fn an_image_under_a_pictures_name_is_kept() {
    let sandbox = Sandbox::new();
    sandbox.copy("roots.png", "a.png");
    let image = sandbox.read("a.png");
    sandbox.thin("--overlay a.png @word.png").says(0, "which is now a.old.png");
    assert!(sandbox.read("a.old.png") == image);
}

#[test]
fn earlier_outputs_are_replaced_without_a_word() {
    let sandbox = Sandbox::new();
    let algorithms = flat_algorithms().into_iter().map(|name| format!("-a {name}"));
    let others =
        ["--labels", "--fit", "--max-iterations 1", "--max-iterations 1"].map(String::from);
    for flags in algorithms.chain(others) {
        for output in ["out.png", "out.tif", "out.txt", "out.svg", "out.dxf", "out.geojson"] {
            let run =
                sandbox.thin(&format!("@roots.png {output} --stats s.csv --overlay o.png {flags}"));
            assert!(run.status == Some(0) && !run.err.contains("warning"), "{flags}: {}", run.err);
        }
    }
    assert_eq!(sandbox.names(".").len(), 8);
}

#[test]
fn a_drawing_in_opacity_alone_is_kept() {
    let sandbox = Sandbox::new();
    let opacity = |x: u32, y: u32| if x.abs_diff(20).max(y.abs_diff(20)) < 9 { 255 } else { 0 };
    let drawing = image::GrayAlphaImage::from_fn(40, 40, |x, y| image::LumaA([0, opacity(x, y)]));
    drawing.save(sandbox.path("b.png")).unwrap();
    let before = sandbox.read("b.png");
    sandbox.thin("@word.png b.png").says(0, "b.old.png");
    assert_eq!(sandbox.read("b.old.png"), before);
}

#[test]
fn earlier_outputs_of_a_volume_are_replaced_without_a_word() {
    let sandbox = Sandbox::new();
    let outputs = ["o.swc", "o.vtk", "o.graphml", "o.tif", "o.nii.gz", "o.nrrd", "o.mha", "o.npy"];
    for flags in ["", "--labels", "--fit"] {
        for output in outputs {
            sandbox.thin(&format!("-q @volumes/vessels.nrrd {output} --stats s.csv {flags}")).ok();
        }
    }
    assert_eq!(sandbox.names(".").len(), outputs.len() + 1);
}

#[test]
fn the_second_of_two_files_is_kept_whatever_the_flags() {
    let volume = gzip(&nifti(&CROSS, &[], &cross_bytes()));
    let image = tiff([Directory::grid(255)]);
    for (file, extension) in [(volume, "nii.gz"), (image, "tif")] {
        for flags in ["", "--algo lee", "--fit", "--stats s.csv"] {
            let sandbox = Sandbox::new();
            sandbox.write(format!("a.{extension}"), &file);
            sandbox.write(format!("b.{extension}"), &file);
            sandbox.thin(&format!("{flags} a.{extension} b.{extension}")).says(0, "is now b.old.");
            assert!(sandbox.read(&format!("b.old.{extension}")) == file);
        }
    }
}

#[test]
fn a_file_from_another_program_is_kept() {
    let letter = "Dear reader, these are my notes on the scan, and I have no other copy of them.";
    let point = r#"{"type": "Feature", "geometry": {"type": "Point", "coordinates": [7.5, 51]}}"#;
    for (extension, content) in [
        ("svg", &br#"<svg><circle r="9"/></svg>"#[..]),
        ("txt", letter.as_bytes()),
        ("geojson", point.as_bytes()),
        ("png", b"\0\0\0\x18ftypheic"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(format!("b.{extension}"), content);
        sandbox.thin(&format!("@word.png b.{extension}")).says(0, "is now b.old.");
        assert_eq!(sandbox.read(&format!("b.old.{extension}")), content);
    }
}

#[test]
fn earlier_lines_are_replaced_even_if_there_are_none() {
    let sandbox = Sandbox::new();
    sandbox.write("blank.txt", "...");
    let outputs = ["o.svg", "o.dxf", "o.geojson", "o.graphml"];
    for input in ["blank.txt", "blank.txt --labels", "@word.png --fit --inks 2", "@word.png"] {
        for output in outputs {
            sandbox.thin(&format!("-q {input} {output}")).ok();
        }
    }
    assert_eq!(sandbox.names(".").len(), outputs.len() + 1);
}

#[test]
fn the_skeletons_of_noise_are_replaced_without_a_word() {
    let sandbox = Sandbox::new();
    let mut rng = fastrand::Rng::with_seed(1);
    let dots = (0..120 * 15).map(|_| rng.u8(..) | (rng.u8(..) & rng.u8(..)));
    sandbox.write("in.pbm", Vec::from_iter(b"P4 120 120\n".iter().copied().chain(dots)));
    for name in flat_algorithms() {
        for border in ["keep", "background"] {
            sandbox
                .thin(&format!("-q --foreground dark -a {name} --border {border} in.pbm o.png"))
                .ok();
            assert_eq!(sandbox.names("."), ["in.pbm", "o.png"], "before {name}, {border}");
        }
    }
}

#[test]
fn a_volume_with_only_a_fine_tube_is_kept() {
    let sandbox = Sandbox::new();
    // The tube lies across two words of a row.
    let tube = npy([70, 9, 20], |[x, y, _]| u8::from(x.abs_diff(64) + y.abs_diff(4) < 2));
    sandbox.write("a.npy", &tube);
    sandbox.write("b.npy", &tube);
    sandbox.thin("a.npy b.npy").says(0, "is now b.old.npy");
}

#[test]
fn fine_lines_with_one_blot_are_kept() {
    let sandbox = Sandbox::new();
    let is_ink =
        |x: u32, y: u32| x % 20 == 9 || y % 20 == 9 || x.abs_diff(99).max(y.abs_diff(99)) < 9;
    sandbox.grey("b.png", (800, 600), |x, y| 255 * u8::from(!is_ink(x, y)));
    sandbox.thin("@word.png b.png").says(0, "is now b.old.png");
}
