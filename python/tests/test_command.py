"""thin.skeleton and thin.lines against the command."""

import json
import re

import networkx
import numpy as np
import pytest

import thin

OF_A_FILE = {"file", "page", "foreground", "threshold", "map_x", "map_y", "map_z", "unit"}
VESSELS = "volumes/vessels.nrrd"
CASES = [
    ("word.png", {}),
    ("word.png", {"algo": "stewart", "tidy": True, "prune": "auto"}),
    ("ridges.png", {"close_gaps": 6, "min_size": 20, "border": "extend", "prune": 4}),
    ("roots.png", {"clean": True, "outline": "3w", "fill_holes": 9, "longest_path": True}),
    ("cells.png", {"labels": True, "fit": True, "ends": "tip", "pixel_size": (0.5, 0.25)}),
    (VESSELS, {"algo": "lee", "prune": "1.5w"}),
    (VESSELS, {"labels": True, "max_iterations": 2}),
    (VESSELS, {"fit": True, "pixel_size": (1, 0.5, 0.5)}),
    ("roots.png", {"tree": "top", "prune": "auto"}),
    ("roots.png", {"fit": True, "tree": (90, 40.5), "path_to": "main", "prune": 0}),
    (VESSELS, {"fit": True, "tree": "widest"}),
    (VESSELS, {"tree": "back", "path_to": (3, 20, 9)}),
]


def as_flags(keywords):
    for name, value in keywords.items():
        yield "--" + name.replace("_", "-")
        if name == "pixel_size":
            yield "x".join(map(str, value[::-1])) + "um"
        elif isinstance(value, tuple):
            yield ",".join(map(str, value[::-1]))
        elif value is not True:
            yield value


@pytest.fixture(params=CASES)
def case(request, fixture, tmp_path):
    """An array, its keywords, and the command's words for the same job."""
    name, keywords = request.param
    image = fixture(name, *["--labels"] * ("labels" in keywords))
    return image, keywords, [*as_flags(keywords), tmp_path / "in.npy"]


def test_the_skeleton_equals_the_commands(command, case, tmp_path):
    image, keywords, words = case
    command(*words, tmp_path / "out.npy")
    skeleton = thin.skeleton(image, **keywords)
    assert skeleton.dtype == (image.dtype if "labels" in keywords else bool)
    np.testing.assert_array_equal(skeleton, np.load(tmp_path / "out.npy"))


def test_the_tables_equal_the_commands(command, case, tmp_path):
    image, keywords, words = case
    lines = thin.lines(image, **keywords)
    for table in ["stats", "branches", "components", "nodes", "points"]:
        # The command's branches name their nodes only if --nodes is given.
        printed = command(*words, "--nodes", tmp_path / "nodes.csv", f"--{table}", "-")
        rows = [json.loads(line) for line in printed.splitlines()]
        ours = getattr(lines, table)
        assert list(ours) == [column for column in rows[0] if column not in OF_A_FILE]
        for column, cells in ours.items():
            theirs = [np.nan if row[column] is None else row[column] for row in rows]
            if cells.dtype.kind == "f":
                np.testing.assert_allclose(cells, theirs, atol=6e-4)
            else:
                assert cells.tolist() == theirs


def test_the_file_equals_the_commands(command, case, tmp_path):
    image, keywords, words = case
    if "pixel_size" in keywords and image.ndim == 2:
        pytest.skip("only the command knows the unit, which gives an SVG its size")
    extension = "svg" if image.ndim == 2 else "swc"
    thin.lines(image, **keywords).save(tmp_path / f"out.{extension}")
    assert (tmp_path / f"out.{extension}").read_bytes() == command(*words, "-", "-f", extension)


def test_the_graph_equals_the_commands_graphml(command, case):
    image, keywords, words = case
    ours = thin.lines(image, **keywords).to_networkx()
    text = command(*words, "-", "-f", "graphml").decode()
    theirs = networkx.parse_graphml(text, node_type=int, force_multigraph=True)
    assert type(ours) is type(theirs)
    assert ours.is_directed() == ("tree" in keywords)
    for own, other in [(ours.nodes, theirs.nodes), (ours.edges, theirs.edges)]:
        assert set(own) == set(other)
        for key, row in own.items():
            expected = {name: cell for name, cell in other[key].items() if name not in OF_A_FILE}
            assert row == pytest.approx(expected, abs=6e-4)
            assert list(map(type, row.values())) == list(map(type, expected.values()))


def test_a_flat_tree_is_saved_as_the_commands_swc(command, fixture, tmp_path):
    thin.lines(fixture("roots.png"), tree="top", pixel_size=(0.5, 0.25)).save(tmp_path / "a.swc")
    words = ["--tree=top", "--pixel-size=0.25x0.5um", tmp_path / "in.npy", "-", "-f", "swc"]
    assert (tmp_path / "a.swc").read_bytes() == command(*words)


def test_a_path_that_is_only_a_dot_gives_a_warning():
    with pytest.warns(UserWarning, match="tree chooses another root"):
        assert thin.skeleton(np.ones((1, 9)), tree="left", path_to=(0, 0)).sum() == 1


def test_a_notebook_gets_a_drawing():
    assert thin.lines(np.ones((1, 5)))._repr_svg_().startswith("<svg")


def test_paths_follow_the_arrays_axes():
    flat, volume = np.zeros((3, 5)), np.zeros((4, 3, 5))
    flat[2, 1:4] = volume[1:4, 2, 0] = 1
    assert thin.lines(flat).paths[0].tolist() == [[2, 1], [2, 2], [2, 3]]
    assert thin.lines(volume).paths[0].tolist() == [[1, 2, 0], [2, 2, 0], [3, 2, 0]]
    assert thin.lines(volume, pixel_size=(7, 1, 1)).branches["length"] == [14]


def test_east_is_0_and_never_minus_0():
    bar = np.pad(np.ones((3, 24), bool), 3)
    assert str(thin.lines(bar).nodes["direction"].tolist()) == "[180.0, 0.0]"


def test_object_is_compared_in_the_arrays_own_type():
    assert thin.skeleton(np.full((1, 5), 0.1, np.float32), object=0.1).all()
    assert thin.skeleton(np.ones((1, 5), bool), object=np.True_).all()


def test_object_chooses_values():
    image = np.array([[4, 4, 0, 9, 9]])
    assert thin.skeleton(image, object=9).tolist() == [[False, False, False, True, True]]
    assert thin.skeleton(image, object=[4, 5], labels=True).tolist() == [[4, 4, 0, 0, 0]]


def test_lost_components_and_cavities_give_warnings():
    with pytest.warns(UserWarning, match="lee erased 1"):
        thin.skeleton(np.ones((100, 4, 4)), algo="lee")
    shell = np.pad(np.zeros((3, 3, 3)), 2, constant_values=1)
    with pytest.warns(UserWarning, match="fill_holes"):
        thin.lines(shell)


def test_an_eaten_tube_gives_a_warning_with_an_index_into_the_array():
    z, y, x = np.mgrid[:12, :60, :70]
    along = np.clip((x + y - 10) / 2, 10, 50)
    tube = (x - along - 10.4) ** 2 + (y - along) ** 2 + (z - 5.3) ** 2 < 2.5**2
    first = np.argwhere(thin.skeleton(tube))[0]
    with pytest.warns(UserWarning, match=re.escape(f"up to {first.tolist()}")):
        thin.lines(tube)


def test_a_fit_warns_of_the_loops_that_it_opens():
    z, y, x = np.mgrid[:20, :20, :60]
    tube = (np.hypot(z - 10, y - 10) < 5) & (x > 5) & (x < 55) & ((y != 10) | (x != 30))
    with pytest.warns(UserWarning, match="opened 1 of the loops"):
        assert thin.lines(tube, fit=True).stats["tunnels"] == [0]
    assert thin.lines(tube, fit=True, prune=0).stats["tunnels"] == [1]


def test_six_sided_follows_the_pixel_size_and_the_default_names_it():
    _, y, x = np.mgrid[:17, :20, :20]
    tube = np.hypot(y - 10, x - 10) < 5.5
    with pytest.warns(UserWarning, match="six-sided"):
        short = thin.skeleton(tube, pixel_size=(3, 1, 1))
    assert thin.skeleton(tube, algo="six-sided", pixel_size=(3, 1, 1)).sum() >= short.sum() + 4
