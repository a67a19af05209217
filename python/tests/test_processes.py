"""Threads, forks, pickles and Ctrl-C."""

import contextlib
import multiprocessing
import pickle
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import thin

BLOCK = np.ones((60, 150, 250), bool)


def count(_=None):
    return thin.skeleton(BLOCK, threads=2).sum()


def test_threads_share_an_input():
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(count, range(8))) == {count()}


@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_process_that_forks_after_a_call_does_not_hang():
    expected = count()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(count, range(2)).get(timeout=120) == [expected] * 2


@pytest.mark.parametrize("labels", [False, True])
def test_lines_survive_a_pickle(fixture, tmp_path, labels):
    image = fixture("cells.png", "--labels")
    lines = thin.lines(image, labels=labels, fit=True, prune=0)
    expected = lines._repr_svg_()
    image[:] = 0
    again = pickle.loads(pickle.dumps(lines))
    np.testing.assert_equal([again.branches, again.paths], [lines.branches, lines.paths])
    again.save(tmp_path / "again.svg")
    assert (tmp_path / "again.svg").read_text() == expected


def test_the_pickle_of_an_older_release_can_be_saved():
    lines = thin.lines(np.eye(5))
    state = lines.__getstate__()
    older = list(state["_settings"].items())
    state["_settings"] = {name: value for name, value in older if value is not None}
    again = thin.Lines.__new__(thin.Lines)
    again.__setstate__(state)
    assert again._repr_svg_() == lines._repr_svg_()


@pytest.fixture
def ctrl_c_is_heard():
    # A shell's background job ignores Ctrl-C, and Python then installs no handler for it.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_stops_a_long_call_which_lets_other_threads_run(ctrl_c_is_heard):
    # Fitting this takes minutes, and the timer can fire only if the call releases the lock.
    noise = np.random.default_rng(1).random((200, 200, 200), np.float32) < 0.3
    mesh = noise.repeat(2, 0).repeat(2, 1).repeat(2, 2)
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        thin.lines(mesh, fit=True)
    # Python would raise it anyway once the call had run to its end.
    assert time.monotonic() - start < 30


@pytest.mark.skipif(sys.platform != "linux", reason="it counts the threads in /proc")
def test_ctrl_c_stops_the_work_itself(ctrl_c_is_heard):
    def workers():
        names = (task / "comm" for task in Path("/proc/self/task").iterdir())
        with contextlib.suppress(OSError):
            return sum(name.read_text() == "thin\n" for name in names)

    def interrupt():
        while not workers():
            time.sleep(0.01)
        time.sleep(1.5)
        signal.raise_signal(signal.SIGINT)

    # Closing these gaps takes minutes.
    dust = np.random.default_rng(1).random((3000, 3000), np.float32) < 0.2
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        thin.skeleton(dust, close_gaps=90)
    start = time.monotonic()
    while workers() != 0:
        assert time.monotonic() - start < 15
        time.sleep(0.05)


def test_lines_are_whole_after_ctrl_c_has_stopped_a_table(ctrl_c_is_heard):
    noise = np.random.default_rng(1).random((2000, 2000), np.float32) < 0.4
    lines = thin.lines(noise)
    threading.Timer(0.02, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        assert lines.components and time.sleep(60)
    np.testing.assert_equal(lines.stats, thin.lines(noise).stats)
