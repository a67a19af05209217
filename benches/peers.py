#!/usr/bin/env python3
"""Usage: benches/peers.py FOLDER

Times thin beside OpenCV, scikit-image, Leptonica, DIPlib and skan on the folder's PNG images, which
must be 1-bit and dark on light. Every ratio comes from this one run. If Leptonica is missing, it is
installed with apt-get, which may ask for your password.
"""

import ctypes
import ctypes.util
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import harness
from harness import load_mask, medians, ratio, table, table_with_means, thin, thinning, wall

if len(sys.argv) != 2 or not any(Path(sys.argv[1]).glob("*.png")):
    sys.exit(__doc__)
harness.prepare()

import cv2
import diplib
import numpy as np
import skan
from skimage.morphology import medial_axis, skeletonize

PEERS = ["OpenCV", "scikit-image", "Leptonica", "DIPlib"]
AS_OPENCV = "zhang-suen --border keep"
# Each peer, and the algorithm that gives the same pixels or does the most similar job.
PAIRS = {"OpenCV": AS_OPENCV, "scikit-image": "zhang-suen-skimage", "DIPlib": "medial-axis"}
OPENCV_SCRIPT = """
import sys, cv2
ink = 255 - cv2.imread(sys.argv[1], cv2.IMREAD_GRAYSCALE)
cv2.imwrite(sys.argv[2], 255 - cv2.ximgproc.thinning(ink))
"""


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


def thinning_times(image: Path, algorithms: list[str]) -> dict[str, float]:
    shape, library = load_mask(image), leptonica()
    pix, foreground, connectivity, no_limit = library.pixRead(bytes(image)), 1, 8, 0
    clocks = {
        "OpenCV": wall(cv2.ximgproc.thinning, shape.astype(np.uint8) * 255),
        "scikit-image": wall(skeletonize, shape),
        "Leptonica": wall(library.pixThinConnected, pix, foreground, connectivity, no_limit),
        "DIPlib": wall(diplib.EuclideanSkeleton, diplib.Image(shape)),
        **{name: thinning(image, "-j", 1, "-a", name) for name in algorithms},
        AS_OPENCV: thinning(image, "-j", 1, "-a", "zhang-suen", "--border", "keep"),
    }
    return dict(zip(clocks, medians(list(clocks.values())), strict=True))


def other_ratios(image: Path, scratch: Path) -> dict[str, float]:
    def branch_table() -> None:
        summary = skan.summarize(skan.Skeleton(skeletonize(load_mask(image))), separator="_")
        summary.to_csv(scratch / "skan.csv")

    def script() -> None:
        subprocess.run([sys.executable, "-c", OPENCV_SCRIPT, image, theirs], check=True)

    ours, theirs = harness.new_file(scratch / "ours.png"), scratch / "theirs.png"
    packed, whole = np.packbits(load_mask(image)), wall(thin, image, ours)
    return {
        "scikit-image's `medial_axis` / `medial-axis`": ratio(
            wall(medial_axis, load_mask(image)), thinning(image, "-a", "medial-axis")
        ),
        "scikit-image and skan, warm / `--branches`, whole process": ratio(
            wall(branch_table), wall(thin, image, "--branches", scratch / "thin.csv")
        ),
        "OpenCV script / `thin`, file to file": ratio(wall(script), whole, rounds=9),
        "That script's PNG / ours, in bytes": theirs.stat().st_size / ours.stat().st_size,
        "`zhang-suen` / one copy of the packed bitmap": ratio(
            thinning(image, "-a", "zhang-suen"), wall(np.copyto, np.empty_like(packed), packed)
        ),
        "Whole process / the same with `--max-iterations 0`": ratio(
            whole, wall(thin, image, ours, "--max-iterations", 0)
        ),
    }


def main() -> None:
    images = sorted(Path(sys.argv[1]).glob("*.png"))
    names = [image.stem for image in images]
    algorithms = [line.split()[0] for line in thin("--list-algos").stdout.splitlines()]
    times = [thinning_times(image, algorithms) for image in images]
    shown = [*PEERS, "zhang-suen"]
    table(["Milliseconds", *names], ([name, *(ms[name] for ms in times)] for name in shown))
    gains = [
        {f"`{name}`": min(ms[peer] for peer in PEERS) / ms[name] for name in algorithms}
        for ms in times
    ]
    table_with_means("Times the fastest peer", dict(zip(names, gains, strict=True)))
    pairs = [
        {f"{peer} / `{ours}`": ms[peer] / ms[ours] for peer, ours in PAIRS.items()} for ms in times
    ]
    table_with_means("Like for like", dict(zip(names, pairs, strict=True)))
    with tempfile.TemporaryDirectory() as scratch:
        others = {image.stem: other_ratios(image, Path(scratch)) for image in images}
    table_with_means("Ratio", others)


main()
