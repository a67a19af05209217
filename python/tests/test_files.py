"""Saving over files that are there already."""

import os
import sys
import threading

import numpy as np
import pytest

import thin

LINES = thin.lines(np.eye(300))
on_unix = pytest.mark.skipif(sys.platform == "win32", reason="it needs the files of Unix")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old.svg").write_text("old")
    return tmp_path / "old.svg"


def test_a_wrong_extension_leaves_the_file_alone(old):
    with pytest.raises(ValueError, match=r"\.swc, \.vtk"):
        thin.lines(np.ones((5, 5, 5))).save(old)
    assert old.read_text() == "old"


@on_unix
def test_a_full_disk_leaves_the_older_file_whole(old):
    import resource

    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50, before[1]))
    try:
        with pytest.raises(OSError, match=r"old\.svg"):
            LINES.save(old)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]


@on_unix
def test_a_link_and_the_permissions_stay(old):
    old.chmod(0o640)
    link = old.with_name("link.svg")
    link.symlink_to(old)
    LINES.save(link)
    assert link.is_symlink()
    assert old.read_text().startswith("<svg")
    assert old.stat().st_mode & 0o777 == 0o640


@on_unix
def test_a_pipe_is_written_into(tmp_path):
    pipe = tmp_path / "pipe.svg"
    os.mkfifo(pipe)
    threading.Thread(target=LINES.save, args=[pipe]).start()
    assert pipe.read_text().startswith("<svg")


def test_a_missing_folder_is_reported_with_the_name_that_was_given(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"new\.svg"):
        LINES.save(tmp_path / "missing" / "new.svg")
