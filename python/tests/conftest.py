"""The command, which the package must agree with, and arrays to try."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def command():
    """Runs the command in the repository's folder, and returns what it prints."""
    # Naming a test builds the command as `cargo test` does, so that the two share one build.
    subprocess.run(
        ["cargo", "build", "--quiet", "--locked", "--test=imports"], cwd=ROOT, check=True
    )

    def run(*arguments):
        words = [ROOT / "target" / "debug" / "thin", "--quiet", *map(str, arguments)]
        return subprocess.run(words, cwd=ROOT, check=True, capture_output=True).stdout

    return run


@pytest.fixture
def fixture(command, tmp_path):
    """Loads the mask or the labels of a file in fixtures/."""

    def load(name, *flags):
        command("--max-iterations", 0, *flags, f"fixtures/{name}", tmp_path / "in.npy")
        return np.load(tmp_path / "in.npy")

    return load


@pytest.fixture
def blobs():
    """Makes seeded random masks, from single pixels to blobs."""
    chance = np.random.default_rng(1)

    def make(*shapes):
        for shape in shapes:
            for blur in (0, 1, 3):
                noise = ndimage.gaussian_filter(chance.normal(size=shape), blur)
                yield noise > -0.3 * noise.std()

    return make
