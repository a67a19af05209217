"""What the benchmark scripts share: their own Python environment, the binary, and clocks."""

import os
import re
import subprocess
import sys
import time
import venv
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from statistics import geometric_mean, median
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np

ROOT = Path(__file__).resolve().parent.parent
THIN = ROOT / "target" / "release" / "thin"
ENVIRONMENT = ROOT / "target" / "bench-venv"
PACKAGES = [
    *["numpy", "pillow", "tifffile", "imagecodecs", "nibabel", "pynrrd", "shapely", "svgelements"],
    # These are the peers, in the versions that docs/performance.md has figures for.
    *["opencv-contrib-python-headless==5.1.0.95", "scikit-image==0.26.0", "skan==0.13.1"],
    *["pyautotrace==0.0.8", "pygeoops==0.6.0", "doxapy==0.9.2", "gaara==0.11.0"],
    "diplib==3.6.1",
]

# A short job is repeated until it has had this long.
TURN_SECONDS = 0.1

Argument = str | Path | int
# Does a job once, and returns its milliseconds.
Clock = Callable[[], float]
Rows = Iterator[list[str | float]]


NEW_FILES: set[Path] = set()


def new_file(path: Path) -> Path:
    """Marks an OUTPUT that is removed before each run, since thin reads a file that it replaces."""
    NEW_FILES.add(path)
    return path


def remove_new_files(arguments: Iterable[object]) -> None:
    for path in NEW_FILES.intersection(one for one in arguments if isinstance(one, Path)):
        path.unlink(missing_ok=True)


def prepare() -> None:
    """Builds thin, and restarts the script in an environment that has the peers."""
    if Path(sys.prefix).resolve() == ENVIRONMENT.resolve():
        return
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    python, installed = ENVIRONMENT / "bin" / "python", ENVIRONMENT / "installed"
    if not installed.exists() or installed.read_text().split() != PACKAGES:
        venv.create(ENVIRONMENT, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PACKAGES], check=True)
        installed.write_text("\n".join(PACKAGES))
    os.execv(python, [str(python), *sys.argv])


def thin(*arguments: Argument) -> subprocess.CompletedProcess[str]:
    command = [str(THIN), "--quiet", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True)


def load_mask(image: Path) -> "np.ndarray":
    """The dark pixels of an image."""
    import numpy as np  # These are there only after prepare().
    from PIL import Image

    # Pillow's own boolean arrays hold 255 for true, which scikit-image misreads.
    return np.asarray(Image.open(image).convert("L")) < 128


def save_pbm(shape: "np.ndarray", path: Path) -> Path:
    import numpy as np  # It is there only after prepare().

    height, width = shape.shape
    path.write_bytes(b"P4\n%d %d\n" % (width, height) + np.packbits(shape, axis=1).tobytes())
    return path


def pores(side: int) -> "np.ndarray":
    """Blurred noise with a blank margin, so that copies of it do not touch."""
    import numpy as np  # These are there only after prepare().
    from scipy import ndimage

    noise = ndimage.gaussian_filter(np.random.default_rng(1).normal(size=[side - 2] * 3), 3)
    return np.pad(noise > 0.5 * noise.std(), 1)


def peak_megabytes(*arguments: Argument) -> float:
    remove_new_files(arguments)
    # A child of this process would start its count from the size of this process.
    command = ["time", "-f", "%M", str(THIN), "--quiet", *map(str, arguments)]
    return int(subprocess.run(command, capture_output=True, check=True).stderr) * 1024 / 1e6


def timings(*arguments: Argument) -> list[float]:
    """The milliseconds that one run took to read, to thin and to write."""
    remove_new_files(arguments)
    return [float(ms) for ms in re.findall(r"=([\d.]+)ms", thin("--timings", *arguments).stderr)]


def thinning(image: Path, *flags: Argument) -> Clock:
    """The thin= time of a fresh process."""
    output = "npy" if image.suffix == ".npy" else "pbm"
    return lambda: timings(*flags, "-f", output, image, os.devnull)[1]


def wall(work: Callable[..., object], *arguments: object) -> Clock:
    def clock() -> float:
        remove_new_files(arguments)
        start = time.perf_counter()
        work(*arguments)
        return (time.perf_counter() - start) * 1000

    return clock


def medians(clocks: Sequence[Clock], rounds: int = 5) -> list[float]:
    """The clocks take turns, so that the machine's slow spells hit them all.

    Best times would flatter the shorter job, which alone can fit between two such spells.
    """

    def turn(clock: Clock) -> float:
        end, times = time.perf_counter() + TURN_SECONDS, [clock()]
        while time.perf_counter() < end:
            times.append(clock())
        return median(times)

    turns = [[turn(clock) for clock in clocks] for _ in range(rounds)]
    return [median(column) for column in zip(*turns, strict=True)]


def ratio(numerator: Clock, denominator: Clock, rounds: int = 5) -> float:
    above, below = medians([numerator, denominator], rounds)
    return above / below


def table(heading: list[str], rows: Iterable[list[str | float]]) -> None:
    """Prints Markdown, a row as soon as it is known."""

    def cell(value: str | float) -> str:
        if isinstance(value, str):
            return value
        return f"{value:.0f}" if value >= 100 else f"{value:.3g}"

    print(f"\n| {' | '.join(heading)} |\n|{'---|' * len(heading)}")
    for row in rows:
        print(f"| {' | '.join(map(cell, row))} |", flush=True)


def table_with_means(title: str, columns: Mapping[str, Mapping[str, float]]) -> None:
    """Prints a column for each input and a row for each measure, with its geometric mean."""

    def row(measure: str) -> list[str | float]:
        values = [column[measure] for column in columns.values()]
        return [measure, *values, geometric_mean(values)]

    table([title, *columns, "Mean"], map(row, next(iter(columns.values()))))
