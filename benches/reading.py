#!/usr/bin/env python3
"""Usage: benches/reading.py FOLDER

Times reading beside OpenCV, on one thread. It uses the largest of the folder's PNG images, which
must be 1-bit and dark on light.
"""

import os
import sys
import tempfile
from pathlib import Path

import harness
from harness import (
    Clock,
    Rows,
    load_mask,
    ratio,
    table,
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


def main() -> None:
    page = max(map(load_mask, IMAGES), key=np.size)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        table(["File", "`read=` / OpenCV"], reading(scans(page, scratch)))


main()
