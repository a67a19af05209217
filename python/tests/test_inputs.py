"""Odd arrays, and wrong ones."""

import numpy as np
import pytest

import thin

FLAT = np.ones((5, 5))
VOLUME = np.ones((5, 5, 5))


@pytest.mark.parametrize("shape", [(30, 70), (6, 9, 70)])
@pytest.mark.parametrize("labels", [False, True])
@pytest.mark.filterwarnings("ignore:the object has cavities")
def test_any_array_gives_the_result_of_its_plain_copy_and_is_not_changed(blobs, shape, labels):
    *_, mask = blobs(shape)
    for kind in ["?", "i1", "u1", ">u2", "<i4", "u8", "f2", ">f4", "f8"]:
        array = mask.astype(kind)
        array.setflags(write=False)
        repeated = np.broadcast_to(array[:1], shape)
        for view in [array, array.T, array[::-1, ::2], repeated, array.tolist()]:
            plain = np.array(view, dtype=np.uint8, order="C")
            expected = thin.skeleton(plain, labels=labels)
            np.testing.assert_array_equal(thin.skeleton(view, labels=labels), expected)
        np.testing.assert_array_equal(array, mask)


def test_whatever_is_not_zero_is_the_object():
    for row in [[0.0, 1e-300, -1e-300, np.inf, -0.0], [0, 256, -1, 2**40, 0]]:
        assert thin.skeleton([row]).tolist() == [[False, True, True, True, False]]


@pytest.mark.parametrize("keywords", [{}, {"labels": True}, {"object": [3, 0]}])
def test_nan_and_masked_values_are_background(keywords):
    row = np.array([[3, 3, np.nan, 3, 3]])
    masked = np.ma.masked_array([[3, 3, 3, 3, 3]], np.isnan(row))
    for image in [row, row.astype("f2"), masked, masked.astype("u1"), list(masked)]:
        assert np.flatnonzero(thin.skeleton(image, **keywords)).tolist() == [0, 1, 3, 4]
        assert thin.lines(image, **keywords).stats["components"] == [2]


@pytest.mark.parametrize("shape", [(0, 0), (0, 5), (5, 0), (0, 3, 3), (3, 0, 3), (3, 3, 0)])
@pytest.mark.parametrize(
    "keywords", [{}, {"labels": True}, {"fit": True, "prune": "auto"}, {"threshold": "otsu"}]
)
def test_an_empty_array_gives_an_empty_result(shape, keywords):
    assert thin.skeleton(np.zeros(shape), **keywords).shape == shape
    lines = thin.lines(np.zeros(shape), **keywords)
    assert lines.paths == []
    assert lines.stats["branches"] == [0]
    assert len(lines.components["length"]) == len(lines.nodes["x"]) == len(lines.points["x"]) == 0


@pytest.mark.parametrize(
    ("image", "keywords", "words"),
    [
        (np.ones(5), {}, "image .* two or three axes"),
        (np.ones((2, 2, 2, 2)), {}, "image .* two or three axes"),
        (FLAT * 1j, {}, "image holds complex128; give"),
        ("scan.png", {}, "image is a path"),
        ([[1, 2], [3]], {}, "image is ragged"),
        (FLAT / 2, {"labels": True}, "labels needs whole numbers"),
        (FLAT, {"algo": "zang"}, "algo .* choose one of multiple-pixel"),
        (FLAT, {"algo": "critical-cliques"}, "algo .* two axes"),
        (VOLUME, {"algo": "multiple-pixel"}, "algo .* critical-cliques, lee"),
        (FLAT, {"min_size": -1}, "min_size is -1; give 0 or more"),
        (FLAT, {"fill_holes": 1.5}, "fill_holes .* whole number"),
        (FLAT, {"close_gaps": np.nan}, "close_gaps"),
        (FLAT, {"prune": "much"}, "prune .* auto"),
        (FLAT, {"prune": True}, "prune must be a number"),
        (FLAT, {"ends": "tip"}, "ends .* fit=True"),
        (FLAT, {"pixel_size": (1, 0)}, "pixel_size .* above 0"),
        (VOLUME, {"pixel_size": (1, 1)}, "pixel_size .* 3 of them"),
        (VOLUME, {"close_gaps": 3}, "close_gaps is only for arrays of two axes"),
        (FLAT, {"threshold": "best"}, "threshold .* auto, lines"),
        (FLAT, {"threshold": np.nan}, "threshold .* finite"),
        (FLAT, {"threshold": True}, "threshold must be a number or a name"),
        (FLAT, {"threshold": 0.5, "labels": True}, "threshold does not go with labels"),
        (FLAT, {"foreground": "dark", "object": 1}, "foreground does not go with object"),
        (FLAT, {"foreground": "black"}, "foreground must be"),
        (FLAT, {"sensitivity": 6}, "sensitivity needs threshold='lines'"),
        (FLAT, {"threshold": "lines", "sensitivity": 10}, "sensitivity .* 1 to 9"),
        (FLAT, {"inks": 2}, "inks .* fit=True"),
        (FLAT, {"inks": 0, "fit": True}, "inks .* 1 or more"),
        (FLAT, {"channel_axis": -1}, "image .* leaves 1 for an item"),
        (VOLUME, {"channel_axis": 3}, "channel_axis is 3, but"),
        (VOLUME, {"channel_axis": 0}, "channel_axis has 5 values"),
        (VOLUME, {"threshold": "lines"}, "threshold .* give channel_axis"),
        (FLAT, {"tree": "middle"}, "tree must be 'widest'"),
        (FLAT, {"tree": "1,2"}, "tree .* a tuple"),
        (FLAT, {"tree": "front"}, "no front or back; give tree"),
        (FLAT[:3], {"tree": (4, 1)}, r"is \(4, 1\), which is not in the shape \(3, 5\)"),
        (VOLUME, {"path_to": (1, 1)}, r"path_to is \(1, 1\), which is not in"),
        (FLAT, {"path_to": (1, np.nan)}, "path_to must be 'main' or a point"),
        (FLAT, {"within": (0, 0, 3, 3)}, "within must be an array of booleans, or a tuple"),
        (FLAT, {"within": np.s_[1:3]}, "within must be an array of booleans, or a tuple"),
        (FLAT, {"within": np.s_[::2, :]}, "within has a slice with a step"),
        (VOLUME, {"within": np.s_[:, :]}, "within has 2 slices"),
        (FLAT, {"within": FLAT[:4]}, r"within has the shape \(4, 5\)"),
        (FLAT, {"within": np.s_[7:, :]}, "within has no pixel"),
        (VOLUME, {"within": VOLUME < 0, "threshold": "auto"}, "within has no pixel"),
        (FLAT, {"threads": 0}, "threads .* 1 or more"),
        (FLAT, {"minsize": 3}, "minsize is not a keyword"),
    ],
)
def test_a_wrong_argument_is_named_in_one_sentence(image, keywords, words):
    for function in (thin.skeleton, thin.lines):
        with pytest.raises((TypeError, ValueError), match=words) as raised:
            function(image, **keywords)
        assert ". " not in str(raised.value)


def test_an_array_too_large_for_memory_is_a_memory_error():
    with pytest.raises(MemoryError):
        thin.skeleton(np.broadcast_to(True, (2**25, 2**25)))
