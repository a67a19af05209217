#!/usr/bin/env python3
"""Usage: benches/jobs.py PAGE.png

Times --labels beside scikit-image, and shows how --fit, --close-gaps and reports grow, on mosaics
of a 1-bit, dark-on-light page and on noise. Needs GNU time.
"""

import sys
import tempfile
from pathlib import Path

import harness
from harness import Argument, Rows, load_mask, peak_megabytes, ratio, save_pbm, table, thin, wall

if len(sys.argv) != 2:
    sys.exit(__doc__)
harness.prepare()

import numpy as np
import tifffile
from scipy.spatial import KDTree
from skimage.measure import regionprops
from skimage.morphology import skeletonize


def labels(scratch: Path) -> Rows:
    seeds = np.random.default_rng(1).uniform(0, 4000, (10_000, 2))
    nearest = KDTree(seeds).query(np.indices((4000, 4000)).reshape(2, -1).T, workers=-1)[1]
    cells, out = scratch / "cells.tif", harness.new_file(scratch / "out.tif")
    tifffile.imwrite(cells, (nearest + 1).astype(np.uint16).reshape(4000, 4000))

    def each_crop() -> None:
        image = tifffile.imread(cells)
        lines = np.zeros_like(image)
        for region in regionprops(image):
            lines[region.slice][skeletonize(region.image)] = region.label
        tifffile.imwrite(out, lines)

    gain = ratio(wall(each_crop), wall(thin, "-j", 1, "--labels", cells, out), rounds=3)
    yield ["scikit-image on each crop / `--labels`, 10,000 labels, one thread", gain]


def growth(page: np.ndarray, scratch: Path) -> Rows:
    noise = np.random.default_rng(1).random((1000, 1000)) < 0.5
    pairs = {"pages": (np.tile(page, (2, 5)), page), "50% noise": (noise, noise[:316, :316])}
    jobs = {"`--fit`": ["--fit", "-f", "svg"], "`--close-gaps 5`": ["--close-gaps", 5, "-f", "pbm"]}
    out = harness.new_file(scratch / "out")
    for name, shapes in pairs.items():
        images = [save_pbm(shape, scratch / f"{shape.size}.pbm") for shape in shapes]
        for job, flags in jobs.items():
            common: list[Argument] = ["-j", 1, "--foreground", "dark", *flags]
            large, small = ([*common, image, out] for image in images)
            title = f"{job}, ten times the image, {name}"
            yield [f"{title}: time", ratio(wall(thin, *large), wall(thin, *small), rounds=3)]
            yield [f"{title}: memory", peak_megabytes(*large) / peak_megabytes(*small)]


def reports(scratch: Path) -> Rows:
    for number in range(10_000):
        folder = scratch / "scans" / str(number // 1000)
        folder.mkdir(parents=True, exist_ok=True)
        save_pbm(np.eye(40, dtype=bool), folder / f"{number}.pbm")
    thin("-d", scratch / "golden", scratch / "scans")
    flags = ["--check", scratch / "golden", "--root", scratch / "scans"]
    flags += ["--report", scratch / "report.html", "--report", scratch / "report.xml"]
    for count, folder in [("1,000", "scans/0"), ("10,000", "scans")]:
        yield [f"Peak MB, {count} checks with reports", peak_megabytes(*flags, scratch / folder)]


def main() -> None:
    page = load_mask(Path(sys.argv[1]))
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        parts = [labels(scratch), growth(page, scratch), reports(scratch)]
        table(["Measure", "Result"], (row for part in parts for row in part))


main()
