#!/usr/bin/env python3
"""Usage: benches/stages.py FOLDER

Times reading beside OpenCV, on one thread, and then what a second thread gains. It uses the largest
of the folder's PNG images, which must be 1-bit and dark on light.
"""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness
from harness import (
    Argument,
    Clock,
    Rows,
    load_mask,
    medians,
    ratio,
    save_pbm,
    table,
    thin,
    timings,
    wall,
)

if len(sys.argv) != 2:
    sys.exit(__doc__)
harness.prepare()

import cv2
import numpy as np
import tifffile
from PIL import Image

cv2.setNumThreads(1)
IMAGES = sorted(Path(sys.argv[1]).glob("*.png"))


def scans(page: np.ndarray, scratch: Path) -> dict[str, Path]:
    """The page as a noisy scanner would give it."""
    soft = cv2.GaussianBlur(np.where(page, 0.15, 0.85), (0, 0), 1)
    scan = np.clip(soft + np.random.default_rng(1).normal(0, 0.03, page.shape), 0, 1)
    files = {
        "16-bit TIFF": ("16.tif", np.uint16(scan * 65535)),
        "32-bit float TIFF": ("float.tif", np.float32(scan)),
        "32-bit integer mask": ("mask.tif", np.int32(page)),
        "Grey JPEG": ("grey.jpg", np.uint8(scan * 255)),
        "Colour JPEG": ("colour.jpg", np.uint8(scan[..., None] * [255, 245, 225])),
        "PNG": ("grey.png", np.uint8(scan * 255)),
    }
    for name, pixels in files.values():
        if name.endswith("tif"):
            tifffile.imwrite(scratch / name, pixels)
        else:
            Image.fromarray(pixels).save(scratch / name, quality=90)
    return {title: scratch / name for title, (name, _) in files.items()}


def opencv(path: Path) -> None:
    # It cannot make grey of 32-bit samples while it reads.
    if path.stem in ("float", "mask"):
        grey = cv2.convertScaleAbs(cv2.imread(str(path), cv2.IMREAD_UNCHANGED), alpha=255)
    else:
        grey = cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)
    cv2.threshold(grey, 0, 255, cv2.THRESH_OTSU)


def read_time(path: Path) -> Clock:
    return lambda: timings("-j", 1, "-f", "pbm", path, os.devnull)[0]


def reading(files: dict[str, Path]) -> Rows:
    for title, path in files.items():
        yield [title, ratio(read_time(path), wall(opencv, path), rounds=3)]


def speed_ups(job: list[Argument]) -> list[float]:
    """What two threads gain over one, and what two processes gain."""

    def run(threads: int) -> None:
        thin("-j", threads, *job, os.devnull)

    with ThreadPoolExecutor(2) as pool:
        pair = wall(lambda: list(pool.map(run, [1, 1])))
        one, two, both = medians([wall(run, 1), wall(run, 2), pair])
    return [one / two, 2 * one / both]


def threads(page: np.ndarray, scratch: Path) -> Rows:
    stack, huge = scratch / "stack.tif", save_pbm(np.tile(page, (3, 4)), scratch / "huge.pbm")
    tifffile.imwrite(stack, np.uint8([~page] * 8) * 255, compression="zlib")
    mosaic = save_pbm(np.tile(page, (2, 2)), scratch / "mosaic.pbm")
    kinds: dict[str, list[Argument]] = {
        "One page, to PNG": [save_pbm(page, scratch / "page.pbm"), "-f", "png"],
        "Twelve pages as one image, to PBM": [huge, "-f", "pbm"],
        "Four pages as one image, to a `--fit` SVG": [mosaic, "--fit", "-f", "svg"],
        "A stack of eight pages, to TIFF": [stack, "-f", "tiff"],
    }
    for title, job in kinds.items():
        yield [title, *speed_ups(job)]


def main() -> None:
    page = max(map(load_mask, IMAGES), key=np.size)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        table(["File", "`read=` / OpenCV"], reading(scans(page, scratch)))
        table(["Speed-up", "Two threads", "Two processes"], threads(page, scratch))


main()
