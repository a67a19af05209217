"""thin.skimage and thin.opencv against those libraries."""

import inspect

import cv2
import numpy as np
import pytest
from skimage import morphology

import thin

FLAT = [(1, 1), (2, 70), (63, 65), (130, 129)]


def assert_same(ours, theirs):
    np.testing.assert_array_equal(ours, theirs, strict=True)


@pytest.mark.parametrize("method", [None, "zhang", "lee"])
def test_skeletonize_on_two_axes(blobs, fixture, method):
    for mask in [*blobs(*FLAT), fixture("roots.png"), fixture("cells.png", "--labels")]:
        ours = thin.skimage.skeletonize(mask, method=method)
        assert_same(ours, morphology.skeletonize(mask, method=method))


@pytest.mark.parametrize("method", [None, "lee"])
def test_skeletonize_on_three_axes(blobs, fixture, method):
    for mask in [*blobs((1, 20, 30), (9, 1, 9), (12, 17, 70)), fixture("volumes/vessels.nrrd")]:
        ours = thin.skimage.skeletonize(mask, method=method)
        assert_same(ours, morphology.skeletonize(mask, method=method))


@pytest.mark.parametrize("limit", [None, 0, 1, 2, 1.5, -1, np.inf])
def test_thin(blobs, fixture, limit):
    for mask in [*blobs(*FLAT), fixture("word.png")]:
        assert_same(thin.skimage.thin(mask, limit), morphology.thin(mask, limit))


@pytest.mark.parametrize("kind", ["THINNING_ZHANGSUEN", "THINNING_GUOHALL"])
def test_thinning(blobs, fixture, kind):
    for mask in [*blobs(*FLAT[1:]), fixture("word.png")]:
        for image in [mask * np.uint8(255), (mask + np.uint8(127))[..., None]]:
            ours = thin.opencv.thinning(image, thinningType=getattr(thin.opencv, kind))
            theirs = cv2.ximgproc.thinning(image, thinningType=getattr(cv2.ximgproc, kind))
            assert_same(ours, theirs)


@pytest.mark.parametrize("name", ["skeletonize", "thin"])
def test_nan_and_masked_values_are_object_as_in_scikit_image(name):
    row = np.array([[3, 3, np.nan, 3, 3]])
    for image in [row, np.ma.masked_invalid(row)]:
        ours = getattr(thin.skimage, name)(image)
        assert ours.all()
        assert_same(ours, np.asarray(getattr(morphology, name)(image)))


@pytest.mark.parametrize("name", ["skeletonize", "thin"])
def test_the_signatures_are_those_of_scikit_image(name):
    def parameters(module):
        found = inspect.signature(getattr(module, name)).parameters.values()
        return [(parameter.name, parameter.kind, parameter.default) for parameter in found]

    assert parameters(thin.skimage) == parameters(morphology)
