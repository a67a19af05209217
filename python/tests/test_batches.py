"""A batch against the loop over its items."""

import numpy as np
import pytest
from scipy import ndimage

import thin

quietly = pytest.mark.filterwarnings("ignore::UserWarning")


def probabilities(*shape):
    noise = np.random.default_rng(2).normal(size=shape)
    return 1 / (1 + np.exp(1 - 10 * ndimage.gaussian_filter(noise, 2, axes=(-2, -1))))


def looped(array, batch, **keywords):
    items = array.reshape(-1, *array.shape[batch:])
    skeletons = np.stack([thin.skeleton(item, **keywords) for item in items])
    return skeletons.reshape(array.shape[:batch] + skeletons.shape[1:])


@quietly
@pytest.mark.parametrize("shape", [(8, 90, 70), (3, 2, 200, 300), (2, 3, 9, 30, 40)])
@pytest.mark.parametrize("threads", [None, 1, 4])
def test_a_batch_equals_the_loop(shape, threads):
    greys = probabilities(*shape)
    batch = 1 if len(shape) == 3 else 2
    for array, keywords in [
        (greys > 0.5, {}),
        (greys, {"threshold": 0.5, "prune": "auto"}),
        (greys.astype("f4"), {"threshold": "otsu", "fit": True}),
        (np.ma.masked_greater(greys, 0.9), {"threshold": "auto"}),
        ((3 * greys).astype("u2"), {"labels": True}),
        (greys > 0.5, {"within": (slice(2, -3),) * (len(shape) - batch)}),
    ]:
        ours = thin.skeleton(array, batch=batch, threads=threads, **keywords)
        np.testing.assert_array_equal(ours, looped(array, batch, **keywords), strict=True)


@quietly
def test_the_colours_may_follow_the_batch():
    colours = probabilities(4, 3, 50, 60)
    ours = thin.skeleton(colours, batch=1, channel_axis=1, threshold="otsu")
    np.testing.assert_array_equal(ours, looped(colours, 1, channel_axis=0, threshold="otsu"))


def test_each_item_may_have_its_own_region():
    masks = np.ones((2, 3, 1, 4), bool)
    regions = np.eye(4, dtype=bool)[:2].reshape(2, 1, 1, 4)
    np.testing.assert_array_equal(thin.skeleton(masks, batch=2, within=regions), masks & regions)
    assert thin.skeleton(masks, batch=2, within=regions[0, 0]).sum() == 6
    regions[1] = False
    with pytest.raises(ValueError, match=r"item \[1, 0\]: within has no pixel"):
        thin.skeleton(masks, batch=2, within=regions)


def test_like_warnings_are_given_once_with_their_first_item():
    greys = probabilities(2, 3, 40, 40)
    greys[1] = 1
    greys[1, :, 20, 20] = 0
    with pytest.warns(UserWarning, match=r"item \[1, 0\], and 2 more like it: most of") as caught:
        thin.skeleton(greys, batch=2, threshold=0.9)
    assert len(caught) == 1


def test_a_threshold_is_doubted_only_if_it_divides_no_item():
    greys = probabilities(3, 40, 40)
    greys[1] /= 10
    assert not thin.skeleton(greys, batch=1, threshold=0.5)[1].any()
    with pytest.warns(UserWarning, match="and 2 more like it: threshold 128 divides nothing"):
        thin.skeleton(greys, batch=1, threshold=128)


@pytest.mark.parametrize("shape", [(0, 5, 5), (3, 0, 5), (0, 4, 5, 5)])
def test_an_empty_batch_gives_an_empty_result(shape):
    assert thin.skeleton(np.zeros(shape), batch=1, threshold=0.5).shape == shape


@pytest.mark.parametrize(
    ("function", "keywords", "words"),
    [
        (thin.skeleton, {"batch": 3}, "two or three axes"),
        (thin.skeleton, {"batch": True}, "batch must be a number"),
        (thin.skeleton, {"batch": 1, "channel_axis": 0}, "channel_axis .* of the batch"),
        (thin.skeleton, {"batch": 2, "within": np.ones((2, 5, 5))}, "within has the shape"),
        (thin.skeleton, {}, "batch"),
        (thin.lines, {"batch": 1}, "batch is only for skeleton"),
    ],
)
def test_a_wrong_batch_is_named(function, keywords, words):
    with pytest.raises((TypeError, ValueError), match=words):
        function(np.ones((3, 3, 5, 5)), **keywords)
