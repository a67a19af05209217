#!/usr/bin/env python3
"""Usage: benches/threads.py PAGE.png [VOLUME...]

Shows what a second thread gains, beside what a second process gains. The page must be 1-bit and
dark on light. Each VOLUME is a mask, whose lines are fitted.
"""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

import harness
from harness import Argument, Rows, load_mask, medians, pores, save_pbm, table, thin, thinning, wall

if len(sys.argv) < 2:
    sys.exit(__doc__)
harness.prepare()

import numpy as np
import tifffile


def of_whole_jobs(job: list[Argument], rounds: int = 5) -> list[float]:
    def run(threads: int) -> None:
        thin("-j", threads, *job, os.devnull)

    with ThreadPoolExecutor(2) as pool:
        pair = wall(lambda: list(pool.map(run, [1, 1])))
        one, two, both = medians([wall(run, 1), wall(run, 2), pair], rounds)
    return [one / two, 2 * one / both]


def of_thinning(image: Path) -> list[float]:
    alone = thinning(image, "-j", 1)
    with ThreadPoolExecutor(2) as pool:

        def pair() -> float:
            return mean(pool.map(lambda _: alone(), range(2)))

        one, two, both = medians([alone, thinning(image, "-j", 2), pair], rounds=15)
    return [one / two, 2 * one / both]


def speed_ups(page: np.ndarray, scratch: Path) -> Rows:
    def mosaic(down: int, across: int) -> Path:
        return save_pbm(np.tile(page, (down, across)), scratch / f"{down}x{across}.pbm")

    stack, volume = scratch / "stack.tif", scratch / "pores.npy"
    tifffile.imwrite(stack, np.uint8([~page] * 8) * 255, compression="zlib")
    np.save(volume, np.tile(pores(100), (1, 10, 10)))
    jobs: dict[str, list[Argument]] = {
        "One page, to PNG": [mosaic(1, 1), "-f", "png"],
        "Twelve pages as one image, to PBM": [mosaic(3, 4), "-f", "pbm"],
        "Four pages as one image, to a `--fit` SVG": [mosaic(2, 2), "--fit", "-f", "svg"],
        "A stack of eight pages, to TIFF": [stack, "-f", "tiff"],
    }
    for title, job in jobs.items():
        yield [title, *of_whole_jobs(job)]
    yield ["`thin=`, 130 pages as one image", *of_thinning(mosaic(10, 13))]
    yield ["`thin=`, 100 megavoxels of blurred noise", *of_thinning(volume)]
    for name in sys.argv[2:]:
        job: list[Argument] = ["--volume", "--fit", name, "--branches"]
        yield [f"`--fit --branches`, {Path(name).name}", *of_whole_jobs(job, rounds=3)]


def main() -> None:
    page = load_mask(Path(sys.argv[1]))
    with tempfile.TemporaryDirectory() as folder:
        table(["Speed-up", "Two threads", "Two processes"], speed_ups(page, Path(folder)))


main()
