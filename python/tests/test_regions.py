"""The keyword `within`, against the command."""

import json

import numpy as np
import pytest
from test_thresholds import GREY, grey_tube

import thin

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
CASES = [
    (GREY < 100, {}, []),
    (GREY // 64 * (GREY < 128), {"labels": True}, ["--labels"]),
    (GREY, {"threshold": "lines", "fit": True}, ["--threshold=lines", "--fit"]),
    (GREY, {"threshold": "auto"}, []),
    (grey_tube() > 100, {}, []),
    (grey_tube() // 100, {"labels": True}, ["--labels"]),
    (grey_tube(), {"threshold": "otsu"}, ["--threshold=otsu"]),
]


@pytest.mark.parametrize(("image", "keywords", "words"), CASES)
@pytest.mark.parametrize("is_a_box", [True, False])
def test_a_region_equals_the_commands(command, tmp_path, image, keywords, words, is_a_box):
    box = tuple(slice(side // 7, -(side // 3)) for side in image.shape)
    region = np.zeros(image.shape, bool)
    region[box] = True
    if not is_a_box:
        region &= np.indices(image.shape).sum(0) > sum(image.shape) // 3
    np.save(tmp_path / "in.npy", image)
    np.save(tmp_path / "region.npy", region)
    files = ["--within", *(tmp_path / name for name in ["region.npy", "in.npy", "out.npy"])]
    rows = command(*words, *files, "--nodes", "-").splitlines()
    keywords = {**keywords, "within": box if is_a_box else region}
    skeleton = thin.skeleton(image, **keywords)
    assert skeleton.any()
    np.testing.assert_array_equal(skeleton, np.load(tmp_path / "out.npy"))
    on_edge = thin.lines(image, **keywords).nodes["on_edge"].tolist()
    assert on_edge == [json.loads(row)["on_edge"] for row in rows]
