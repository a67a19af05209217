"""Greys, colours and probabilities, against the command."""

import json
import pickle

import numpy as np
import pytest
from conftest import ROOT
from scipy import ndimage
from skimage.io import imread, imsave

import thin

KINDS = ["u1", "u2", ">u2", "u4", "u8", "i1", "i2", "i4", "i8", "f2", "f4", ">f8"]
PHOTO = imread(ROOT / "fixtures" / "photo.jpg")
GREY = PHOTO[..., 1]
quietly = pytest.mark.filterwarnings("ignore::UserWarning")


def grey_tube():
    z, y, x = np.mgrid[:14, :20, :50]
    tube = (np.hypot(z - 7, y - 8 - x / 12) < 3) & (x > 4) & (x < 45)
    noise = np.random.default_rng(1).normal(0, 3, tube.shape)
    return (30 + 180 * ndimage.gaussian_filter(tube * 1.0, 1) + noise).astype("u1")


def in_type(image, kind):
    """The same picture over the range of another type, and the tone that stands for 128."""

    def convert(values):
        if np.dtype(kind).kind == "f":
            return (values / 255).astype(kind)
        limits = np.iinfo(kind)
        return (values * float((limits.max - limits.min + 1) // 256) + limits.min).astype(kind)

    return convert(image), convert(np.array(128)).item()


def assert_equals_the_command(command, folder, image, keywords, words):
    printed = command(*words, folder / "out.npy", "--branches", "-")
    np.testing.assert_array_equal(thin.skeleton(image, **keywords), np.load(folder / "out.npy"))
    rows = [json.loads(line) for line in printed.splitlines()]
    lengths = thin.lines(image, **keywords).branches["length"]
    np.testing.assert_allclose(lengths, [row["length"] for row in rows], atol=6e-4)
    return rows


@quietly
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("axes", [2, 3])
def test_each_threshold_equals_the_commands(command, tmp_path, kind, axes):
    image, middle = in_type(GREY if axes == 2 else grey_tube(), kind)
    np.save(tmp_path / "in.npy", image)
    for threshold in ["auto", "otsu", "nonzero", middle, *["lines", "sauvola"] * (axes == 2)]:
        words = [f"--threshold={threshold}", tmp_path / "in.npy"]
        if threshold == middle:
            words.append("--foreground=light")
        assert assert_equals_the_command(command, tmp_path, image, {"threshold": threshold}, words)


@pytest.mark.parametrize("axis", [-1, 0, 1])
def test_a_photograph_has_the_commands_inks(command, tmp_path, axis):
    keywords = {"threshold": "lines", "sensitivity": 6, "clean": True, "fit": True, "inks": 3}
    words = "--threshold lines --sensitivity 6 --clean --fit --inks 3".split()
    # Decoders of JPEG round differently.
    imsave(tmp_path / "in.png", PHOTO)
    words.append(tmp_path / "in.png")
    image = np.moveaxis(PHOTO, -1, axis)
    keywords["channel_axis"] = axis
    rows = assert_equals_the_command(command, tmp_path, image, keywords, words)
    inks = thin.lines(image, **keywords).branches["ink"].tolist()
    assert inks == [row["ink"] for row in rows]
    assert len(set(inks)) > 1


def test_the_opacity_of_rgba_can_be_the_drawing(command, tmp_path):
    name = "fixtures/formats/only-in-alpha.png"
    image = imread(ROOT / name)
    image = image[..., [0, 0, 0, 1]] if image.shape[-1] == 2 else image
    keywords = {"threshold": "auto", "channel_axis": -1}
    assert assert_equals_the_command(command, tmp_path, image, keywords, [name])


def test_the_object_lies_above_a_number_unless_foreground_says_otherwise():
    row = np.array([[0.9, 0.8, 0.5, 0.1, 0.7]])
    assert np.flatnonzero(thin.skeleton(row, threshold=0.5)).tolist() == [0, 1, 4]
    for foreground in ["dark", "auto"]:
        found = thin.skeleton(row, threshold=0.5, foreground=foreground)
        assert np.flatnonzero(found).tolist() == [2, 3]


def test_a_number_divides_one_value_amid_nan_too():
    row = np.array([[np.nan, 0.1, 0.1, np.nan, np.nan]])
    assert not thin.skeleton(row, threshold=0.5).any()
    assert thin.skeleton(row, threshold=0.05).sum() == 2


def test_with_no_threshold_only_zero_divides():
    row = np.array([[7, 0, 0, 9, 9]], "u1")
    assert np.flatnonzero(thin.skeleton(row, foreground="dark")).tolist() == [1, 2]
    colours = np.zeros((1, 5, 3), "u1")
    colours[0, 1:3, 2] = 1
    assert np.flatnonzero(thin.skeleton(colours, channel_axis=2)).tolist() == [1, 2]


@quietly
@pytest.mark.parametrize("image", [GREY, grey_tube()])
def test_masked_tones_count_as_nan_does(image):
    is_masked = np.zeros(image.shape, bool)
    is_masked[..., : image.shape[-1] // 3] = True
    masked = np.ma.masked_array(np.where(is_masked, 255 - image, image), is_masked)
    expected = thin.skeleton(np.where(is_masked, np.nan, image), threshold="otsu")
    assert expected.any()
    assert not expected[is_masked].any()
    np.testing.assert_array_equal(thin.skeleton(masked, threshold="otsu"), expected)


def test_a_doubt_of_the_threshold_is_a_warning_with_the_keyword():
    with pytest.warns(UserWarning, match="threshold 300 divides nothing"):
        thin.skeleton(GREY, threshold=300)
    with pytest.warns(UserWarning, match="foreground='dark' takes the other"):
        thin.skeleton(GREY, threshold=60)


def test_a_pickle_keeps_the_tones_that_the_caller_changes_later():
    image = PHOTO.copy()
    lines = thin.lines(image, threshold="lines", channel_axis=-1, fit=True, prune=0, inks=2)
    expected = lines._repr_svg_()
    image[:] = 0
    assert pickle.loads(pickle.dumps(lines))._repr_svg_() == expected


def even_ground():
    image = np.full((400, 400), 100)
    image[201, 7:300] = 200
    return image


@pytest.mark.parametrize("function", [thin.skeleton, thin.lines])
@pytest.mark.parametrize(
    "image",
    [
        GREY,
        grey_tube(),
        1 / (1 + np.exp(100.0 - grey_tube())),
        np.pad(GREY / 255, 20, constant_values=np.nan),
        np.ma.masked_equal(np.pad(GREY, 20), 0),
        even_ground(),
    ],
)
def test_greys_with_no_threshold_give_a_warning(function, image):
    with pytest.warns(UserWarning, match="give threshold") as caught:
        function(image)
    assert [warning.filename for warning in caught] == [__file__]


def test_masks_and_labels_give_no_such_warning():
    many = np.arange(400).reshape(20, 20)
    soft = ndimage.gaussian_filter(np.pad(np.ones((5, 30)), 20), 1)
    amid_nan = np.where(many > 50, 1 + many % 2, np.nan)
    for image in [np.ones((9, 9)), 255 * (many > 3), np.pad(many, 6), soft, amid_nan]:
        assert thin.skeleton(image).any()
    assert thin.skeleton(np.where(soft > 0.1, soft, np.nan)).any()
    assert thin.skeleton(many, labels=True).any()
    assert thin.skeleton(many, object=7).any()


def test_colours_with_no_channel_axis_give_a_warning():
    with pytest.warns(UserWarning, match="channel_axis=-1"):
        thin.skeleton(PHOTO[:20, :20] * 0)
    with pytest.warns(UserWarning, match="channel_axis=-3"):
        thin.skeleton(np.zeros((3, 20, 20)), threshold=0.5)


@pytest.mark.parametrize(
    ("image", "keywords"),
    [
        (np.stack([0 * GREY] * 7 + [GREY]), {"batch": 1}),
        (np.pad(GREY, 300), {"within": np.s_[300:-300, 300:-300]}),
        (np.pad(GREY, 300), {"within": np.pad(np.ones(GREY.shape), 300)}),
        (np.full((20, 20, 3), [255, 0, 0], "u1"), {"channel_axis": -1, "foreground": "dark"}),
    ],
)
def test_the_warning_for_greys_looks_at_each_item_and_its_region(image, keywords):
    with pytest.warns(UserWarning, match="give threshold"):
        thin.skeleton(image, **keywords)


@pytest.mark.parametrize("kind", [float, int])
def test_inks_warn_of_values_that_do_not_suit_their_type(kind):
    with pytest.warns(UserWarning, match="wrong colours"):
        thin.lines(GREY.astype(kind), threshold="lines", fit=True, prune=0, inks=2)
