#!/usr/bin/env python3
"""Usage: benches/peers.py FOLDER

Times thin beside OpenCV, scikit-image, Leptonica and skan on the folder's PNG images, which must
be 1-bit and dark on light. Every ratio comes from this one run.
"""

import ctypes
import ctypes.util
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import harness
from harness import best_ms, table, thin, thin_ms

if len(sys.argv) != 2 or not any(Path(sys.argv[1]).glob("*.png")):
    sys.exit(__doc__)
harness.prepare()

import cv2
import numpy as np
import skan
from PIL import Image
from skimage.morphology import medial_axis, skeletonize

OPENCV_SCRIPT = """
import sys, cv2
ink = 255 - cv2.imread(sys.argv[1], cv2.IMREAD_GRAYSCALE)
cv2.imwrite(sys.argv[2], 255 - cv2.ximgproc.thinning(ink))
"""

Row = list[str | float]


def load(path: Path) -> np.ndarray:
    # Pillow's own boolean arrays hold 255 for true, which scikit-image misreads.
    return np.asarray(Image.open(path).convert("L")) < 128


def leptonica() -> ctypes.CDLL:
    def find() -> str | None:
        return ctypes.util.find_library("lept") or ctypes.util.find_library("leptonica")

    if not find():
        apt = ["sudo", "apt-get"] if os.geteuid() else ["apt-get"]
        subprocess.run([*apt, "update"], check=True)
        subprocess.run([*apt, "install", "-y", "libleptonica-dev"], check=True)
    library = ctypes.CDLL(find())
    library.pixRead.restype = library.pixThinConnected.restype = ctypes.c_void_p
    library.pixThinConnected.argtypes = [ctypes.c_void_p] + [ctypes.c_int] * 3
    return library


def peer_times(path: Path, library: ctypes.CDLL) -> list[float]:
    shape, pix = load(path), library.pixRead(bytes(path))
    foreground, connectivity, no_limit = 1, 8, 0
    return [
        best_ms(partial(cv2.ximgproc.thinning, shape.astype(np.uint8) * 255)),
        best_ms(partial(skeletonize, shape)),
        best_ms(partial(library.pixThinConnected, pix, foreground, connectivity, no_limit)),
    ]


def ratios(name: str, numerators: list[float], denominators: list[float]) -> Row:
    each = [a / b for a, b in zip(numerators, denominators, strict=True)]
    return [name, *each, geometric_mean(each)]


def algorithms(images: list[Path], fastest: list[float]) -> Iterator[Row]:
    for line in thin("--list-algos").stdout.splitlines():
        name = line.split()[0]
        yield ratios(f"`{name}`", fastest, [thin_ms(image, "-a", name) for image in images])


def other_jobs(images: list[Path], scratch: Path) -> Iterator[Row]:
    def whole(*flags: harness.Argument) -> list[float]:
        return [best_ms(partial(thin, image, *flags), runs=15) for image in images]

    def branch_table(image: Path) -> None:
        summary = skan.summarize(skan.Skeleton(skeletonize(load(image))), separator="_")
        summary.to_csv(scratch / "skan.csv")

    def script(image: Path) -> None:
        subprocess.run([sys.executable, "-c", OPENCV_SCRIPT, image, scratch / "cv.png"], check=True)

    def copy_ms(image: Path) -> float:
        packed = np.packbits(load(image))
        return best_ms(partial(np.copyto, np.empty_like(packed), packed), runs=200)

    out = scratch / "out.png"
    yield ratios(
        "scikit-image's `medial_axis` / `medial-axis`",
        [best_ms(partial(medial_axis, load(image))) for image in images],
        [thin_ms(image, "-a", "medial-axis") for image in images],
    )
    yield ratios(
        "scikit-image and skan, warm / `--branches`, whole process",
        [best_ms(partial(branch_table, image)) for image in images],
        whole("--branches", scratch / "thin.csv"),
    )
    scripts, sizes, our_sizes = [], [], []
    for image in images:
        scripts.append(best_ms(partial(script, image), runs=2))
        thin(image, out)
        sizes.append((scratch / "cv.png").stat().st_size)
        our_sizes.append(out.stat().st_size)
    yield ratios("OpenCV script / `thin`, file to file", scripts, whole(out))
    yield ratios("That script's PNG / ours, in bytes", sizes, our_sizes)
    yield ratios(
        "`zhang-suen` / one copy of the packed bitmap",
        [thin_ms(image, "-a", "zhang-suen") for image in images],
        [copy_ms(image) for image in images],
    )
    yield ratios(
        "Whole process / the same with `--max-iterations 0`",
        whole(out),
        whole(out, "--max-iterations", 0),
    )


def main() -> None:
    images = sorted(Path(sys.argv[1]).glob("*.png"))
    names, library = [image.stem for image in images], leptonica()
    peers = [peer_times(image, library) for image in images]
    times = zip(["OpenCV", "scikit-image", "Leptonica"], *peers, strict=True)
    ours = ["`thin -a zhang-suen`", *(thin_ms(image, "-a", "zhang-suen") for image in images)]
    table(["Milliseconds", *names], [*map(list, times), ours])
    table(["Times the fastest peer", *names, "Mean"], algorithms(images, list(map(min, peers))))
    with tempfile.TemporaryDirectory() as scratch:
        table(["Ratio", *names, "Mean"], other_jobs(images, Path(scratch)))


main()
