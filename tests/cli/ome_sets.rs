//! One file of an OME set has the planes that its description gives for it.

use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, tiff};
use crate::support::tubes::{self, DEPTH, LENGTH, SIZE, lengths};

/// A plane's z, channel and time.
type Plane = [usize; 3];

/// Saves two times of two channels in the files that `file_of` names. Only channel 1 has the tube.
fn split(file_of: impl Fn(Plane) -> String, has_own_uuid: bool) -> Sandbox {
    let planes = Vec::from_iter((0..4 * DEPTH).map(|i| [i / 2 % DEPTH, i % 2, i / 2 / DEPTH]));
    let mut files = std::collections::BTreeMap::<_, Vec<_>>::new();
    let mut data = String::new();
    for plane @ [z, c, t] in planes {
        let name = file_of(plane);
        let pages = files.entry(name.clone()).or_default();
        data += &format!(
            r#"<TiffData FirstC="{c}" FirstT="{t}" FirstZ="{z}" IFD="{}" PlaneCount="1"><UUID
            FileName="{name}">urn:uuid:{name}</UUID></TiffData>"#,
            pages.len()
        );
        pages.push(tubes::slice(if c == 1 { z } else { 0 }));
    }
    let sandbox = Sandbox::new();
    for (name, mut pages) in files {
        let uuid = if has_own_uuid { format!(r#" UUID="urn:uuid:{name}""#) } else { String::new() };
        pages[0] = pages[0].clone().described(format!("<OME{uuid}>{}</OME>", image(2, 2, &data)));
        sandbox.write(name, tiff(pages));
    }
    sandbox
}

fn image(channels: usize, times: usize, data: &str) -> String {
    let sizes = format!(r#"SizeC="{channels}" SizeZ="{DEPTH}" SizeT="{times}""#);
    format!(r#"<Image><Pixels DimensionOrder="XYCZT" {sizes}>{data}</Pixels></Image>"#)
}

#[test]
fn a_file_of_one_time_has_a_volume_for_each_channel() {
    for has_own_uuid in [true, false] {
        let sandbox = split(|[.., t]| format!("t{t}.tif"), has_own_uuid);
        sandbox.thin("-q --volume t1.tif out.tif").ok();
        for input in ["t0.tif", "t1.tif", "out.tif"] {
            let run = sandbox.thin(&format!("--volume {input} --stats -")).says(0, "");
            assert!(!run.err.contains("OME"), "{}", run.err);
            assert_eq!(lengths(run), [0.0, LENGTH]);
        }
    }
}

#[test]
fn a_file_of_one_channel_has_a_volume_for_each_time() {
    let sandbox = split(|[_, c, _]| format!("c{c}.tif"), true);
    assert_eq!(lengths(sandbox.thin("--volume c1.tif --stats -").ok()), [LENGTH; 2]);
}

#[test]
fn a_file_of_some_slices_says_so() {
    let sandbox = split(|[z, ..]| format!("z{}.tif", z / 20), true);
    let run = sandbox.thin("--volume z0.tif --stats -").says(0, "only 20 of the 40 slices");
    assert_eq!(lengths(run), [0.0, 15.0, 0.0, 15.0]);
    let sandbox = split(|[z, ..]| format!("z{z}.tif"), true);
    sandbox.thin("--volume z9.tif --stats -").refused("one slice of each of 4 volumes");
    assert_eq!(sandbox.thin("-q --slices z9.tif --stats -").ok().rows().len(), 4);
    let sandbox = split(|[z, ..]| format!("z{}.tif", z % 2), true);
    sandbox.thin("--volume z0.tif --stats -").refused("does not fit its 80 pages");
}

#[test]
fn a_folder_must_hold_the_slices_of_one_volume() {
    let sandbox = split(|[z, c, t]| format!("t{t}/{}.tif", 2 * z + c), true);
    sandbox.thin("--volume t0 --stats -").refused("1.tif: its OME description gives it another");
    let sandbox = split(|[z, c, t]| format!("t{t}c{c}/{z}.tif"), true);
    assert_eq!(lengths(sandbox.thin("--volume t1c1 --stats -").ok()), [LENGTH]);
}

#[test]
fn a_description_that_does_not_fit_is_doubted() {
    let sandbox = Sandbox::new();
    for (description, words) in [
        (format!("<OME>{}</OME>", image(2, 1, r#"<TiffData PlaneCount="80"/>"#)), "does not fit"),
        (r#"<OME><BinaryOnly MetadataFile="a.companion.ome"/></OME>"#.into(), "in another file"),
        ("ImageJ=1.53t\nimages=80\nchannels=2\nslices=40".into(), "does not fit"),
    ] {
        sandbox.write("in.tif", tubes::stack(|page| page.described(&description)));
        assert_eq!(lengths(sandbox.thin("--volume in.tif --stats -").says(0, words)), [LENGTH]);
    }
}

#[test]
fn the_pages_of_two_series_may_alternate() {
    let sandbox = Sandbox::new();
    let series = |number: usize| {
        let data = |z| format!(r#"<TiffData FirstZ="{z}" IFD="{}"/>"#, 2 * z + number);
        image(1, 1, &String::from_iter((0..DEPTH).map(data)))
    };
    let blank = Directory::new(SIZE[0], SIZE[1], 8, vec![0; SIZE[0] * SIZE[1]]);
    let mut pages = Vec::from_iter((0..DEPTH).flat_map(|z| [blank.clone(), tubes::slice(z)]));
    pages[0] = blank.described(format!("<OME>{}{}</OME>", series(0), series(1)));
    sandbox.write("in.tif", tiff(pages));
    sandbox.thin("-q --volume in.tif out.tif").ok();
    for input in ["in.tif", "out.tif"] {
        let run = sandbox.thin(&format!("-q --volume {input} --stats -")).ok();
        assert_eq!(lengths(run), [0.0, LENGTH]);
    }
}
