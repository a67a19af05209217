#!/usr/bin/env python3
"""Usage: benches/arrays.py FOLDER

Times thin.skimage.skeletonize beside scikit-image's, from array to array, on the 1-bit,
dark-on-light PNGs in FOLDER and on the middle 256x256 pixels of each. Then it times a batch of
64 windows of that size, spread evenly over the image, beside loops over them.
"""

import subprocess
import sys
from functools import partial
from pathlib import Path

import harness
from harness import ROOT, load_mask, medians, table_with_means, wall

if len(sys.argv) != 2:
    sys.exit(__doc__)
harness.prepare()
subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", ROOT], check=True)

import numpy as np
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


def windows(mask: np.ndarray) -> np.ndarray:
    tops, lefts = (np.linspace(0, side - 256, 8).astype(int) for side in mask.shape)
    return np.stack([mask[y : y + 256, x : x + 256] for y in tops for x in lefts])


def batch_gains(masks: np.ndarray) -> dict[str, float]:
    """All three give the pixels of scikit-image."""
    ours = partial(thin.skeleton, algo="zhang-suen-skimage")
    clocks = [
        wall(lambda: [skeletonize(mask) for mask in masks]),
        wall(lambda: [ours(mask) for mask in masks]),
        wall(lambda: ours(masks, batch=1)),
    ]
    theirs, loop, batch = medians(clocks)
    return {"Our loop / a batch": loop / batch, "scikit-image's loop / a batch": theirs / batch}


def ratios(mask: np.ndarray) -> dict[str, float]:
    top, left = (max(side // 2 - 128, 0) for side in mask.shape)
    crop = mask[top : top + 256, left : left + 256].copy()
    return {
        "scikit-image / `thin`": gain(mask),
        "The same, on crops": gain(crop),
        "Packing and unpacking / one copy of the array": conversions(mask),
        **batch_gains(windows(mask)),
    }


images = sorted(Path(sys.argv[1]).glob("*.png"))
table_with_means("Ratio", {image.stem: ratios(load_mask(image)) for image in images})
