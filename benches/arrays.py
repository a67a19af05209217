#!/usr/bin/env python3
"""Usage: benches/arrays.py FOLDER

Times thin.skimage.skeletonize beside scikit-image's, from array to array, on the 1-bit,
dark-on-light PNGs in FOLDER and on the middle 256x256 pixels of each.
"""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

import harness
from harness import ROOT, medians, table, wall

if len(sys.argv) != 2:
    sys.exit(__doc__)
harness.prepare()
subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", ROOT], check=True)

import numpy as np
from PIL import Image
from skimage.morphology import skeletonize

import thin


def gain(mask: np.ndarray) -> float:
    theirs, ours = medians([wall(skeletonize, mask), wall(thin.skimage.skeletonize, mask)], 3)
    return theirs / ours


def conversions(mask: np.ndarray) -> float:
    """The time to pack and unpack a mask, in copies of it."""
    clocks = [wall(lambda: thin.skeleton(mask, max_iterations=0, threads=1)), wall(mask.copy)]
    both, copy = medians(clocks, 3)
    return both / copy


def rows(folder: Path) -> Iterator[list[str | float]]:
    results = []
    for image in sorted(folder.glob("*.png")):
        mask = np.asarray(Image.open(image).convert("L")) < 128
        top, left = (max(side // 2 - 128, 0) for side in mask.shape)
        crop = mask[top : top + 256, left : left + 256].copy()
        results.append([gain(mask), gain(crop), conversions(mask)])
        yield [image.stem, *results[-1]]
    yield ["Geometric mean", *map(geometric_mean, zip(*results, strict=True))]


heading = ["Image", "scikit-image / `thin`", "The same, 256x256", "Packing and unpacking / a copy"]
table(heading, rows(Path(sys.argv[1])))
