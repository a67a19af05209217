"""Writes a file whole or not at all, as the command does."""

import contextlib
import os
import shutil
from pathlib import Path


def write_whole(file: Path, content: memoryview) -> None:
    """Writes beside the file first, so that a full disk leaves an older file as it was."""
    # A pipe or a device cannot be replaced.
    if file.exists() and not file.is_file():
        file.write_bytes(content)
        return
    # A link stays, and the file that it leads to is replaced.
    destination = Path(os.path.realpath(file))
    staged = destination.with_name(f".thin-{os.urandom(8).hex()}")
    try:
        _replace(destination, staged, content)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(file)) from None


def _replace(destination: Path, staged: Path, content: memoryview) -> None:
    is_old = destination.exists()
    if is_old:
        # A rename would also replace a write-protected file, but opening that fails.
        destination.open("ab").close()
    out = staged.open("xb")
    try:
        with out:
            if is_old:
                # Some file systems have no permissions to set.
                with contextlib.suppress(OSError):
                    shutil.copymode(destination, staged)
            out.write(content)
        staged.replace(destination)
    finally:
        staged.unlink(missing_ok=True)
