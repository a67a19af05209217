#!/usr/bin/env python3
"""Usage: benches/volumes.py [VOLUME...]

Times the thinning of volumes beside scikit-image, gaara and DIPlib, and their measuring beside
skan, and shows how both grow. It also times the reading of TIFF stacks. A VOLUME is a mask in a
TIFF, NIfTI, NRRD or .npy file. Without one, it draws vessels and pores. Needs GNU time.
"""

import os
import sys
import tempfile
from pathlib import Path

import harness
from harness import (
    ROOT,
    Rows,
    medians,
    peak_megabytes,
    pores,
    ratio,
    table,
    table_with_means,
    thin,
    thinning,
    timings,
    wall,
)

harness.prepare()

import cv2
import diplib
import gaara
import nibabel
import nrrd
import numpy as np
import skan
import tifffile
from scipy import ndimage
from skimage.morphology import skeletonize

VESSELS = ROOT / "fixtures" / "volumes" / "vessels.nrrd"


def as_array(volume: Path, scratch: Path) -> Path:
    array = scratch / f"{volume.name.split('.')[0]}.npy"
    thin("--volume", "--max-iterations", 0, volume, array)
    return array


def thinning_ratios(array: Path, rounds: int) -> dict[str, float]:
    mask = np.load(array) != 0
    clocks = [
        thinning(array, "-j", 1),
        thinning(array, "-j", 1, "-a", "lee"),
        thinning(array, "-j", 1, "-a", "six-sided"),
        wall(skeletonize, mask),
        wall(lambda mask: gaara.thin(mask.T, binary_image=True, threads=1), mask),
        wall(diplib.EuclideanSkeleton, diplib.Image(mask)),
    ]
    cliques, lee, six_sided, scikit, by_gaara, by_diplib = medians(clocks, rounds)
    return {
        "The faster peer / `critical-cliques`": min(scikit, by_gaara) / cliques,
        "DIPlib / `critical-cliques`": by_diplib / cliques,
        "scikit-image / `lee`": scikit / lee,
        "`six-sided` / `critical-cliques`": six_sided / cliques,
    }


def load(volume: Path) -> np.ndarray:
    if volume.suffix == ".npy":
        return np.load(volume)
    if volume.suffix in (".tif", ".tiff"):
        return tifffile.imread(volume)
    if volume.suffix == ".nrrd":
        return nrrd.read(str(volume), index_order="C")[0]
    return np.asarray(nibabel.load(volume).dataobj).T


def by_skan(volume: Path, out: Path) -> None:
    mask = load(volume) != 0
    radii = skeletonize(mask) * ndimage.distance_transform_edt(mask)
    skan.summarize(skan.Skeleton(radii), separator="_").to_csv(out)


def measuring_ratios(volume: Path, out: Path, rounds: int) -> dict[str, float]:
    """From a file to a table. thin is a whole process, and Python has run the job before."""
    by_skan(VESSELS, out)
    run = ["--volume", "--branches", out, volume]
    clocks = [wall(by_skan, volume, out), wall(thin, *run), wall(thin, "--fit", *run)]
    peer, plain, fitted = medians(clocks, rounds)
    return {"skan / `--branches`": peer / plain, "skan / `--fit --branches`": peer / fitted}


def ratios(volume: Path, scratch: Path) -> dict[str, float]:
    # The peers take minutes on a large volume.
    rounds = 3 if (load(volume) != 0).sum() < 1e6 else 1
    of_thinning = thinning_ratios(as_array(volume, scratch), rounds)
    return of_thinning | measuring_ratios(volume, scratch / "branches.csv", rounds)


def growth(scratch: Path) -> Rows:
    block = np.tile(pores(100), (1, 10, 10))
    small, large = scratch / "small.npy", scratch / "large.npy"
    np.save(small, block)
    np.save(large, np.tile(block, (10, 1, 1)))
    out = harness.new_file(scratch / "out.nii.gz")
    runs = [["-j", 1, array, out] for array in (large, small)]
    slower = ratio(*(wall(thin, *run) for run in runs), rounds=3)
    yield ["Whole process, a gigavoxel / a tenth of it, one thread", slower]
    peak = peak_megabytes(large, out)
    yield ["Peak MB, a gigavoxel from `.npy` to `.nii.gz`", peak]
    earlier = out.rename(scratch / "earlier.nii.gz")
    grey = scratch / "grey.npy"
    grain = np.random.default_rng(1).integers(0, 50, block.shape, np.uint8)
    np.save(grey, np.tile(block * np.uint8(100) + grain, (10, 1, 1)))
    yield ["The same for a grey volume", peak_megabytes(grey, out)]
    yield ["The same for the binary one, over an earlier skeleton", peak_megabytes(large, earlier)]


def cavities(scratch: Path) -> Rows:
    """Thinning leaves a closed surface round each pore of this solid."""

    def solid(side: int) -> Path:
        noise = ndimage.gaussian_filter(np.random.default_rng(1).standard_normal([side] * 3), 2)
        np.save(scratch / f"solid-{side}.npy", noise > -1.5 * noise.std())
        return scratch / f"solid-{side}.npy"

    solids = [solid(323), solid(150)]
    for flags in [[], ["--prune", "auto"], ["--longest-path"]]:
        runs = [["-j", 1, *flags, "--stats", scratch / "stats.csv", path] for path in solids]
        yield [" ".join(["--stats", *flags]), ratio(*(wall(thin, *run) for run in runs), rounds=3)]


def stacks(scratch: Path) -> Rows:
    """Both sides decode a noisy stack, and find and apply one threshold."""
    chance = np.random.default_rng(1)
    tones = np.tile(pores(100)[:20], (1, 10, 10)) * 900 + chance.normal(300, 40, (20, 1000, 1000))
    stack = scratch / "stack.tif"

    def by_opencv() -> None:
        slices = np.vstack(cv2.imreadmulti(str(stack), flags=cv2.IMREAD_UNCHANGED)[1])
        cv2.threshold(slices, 0, 1, cv2.THRESH_OTSU)

    def reading(threads: int) -> harness.Clock:
        flags = ["--volume", "--max-iterations", 0, "-j", threads, "-f", "npy"]
        return lambda: timings(*flags, stack, os.devnull)[0]

    cv2.setNumThreads(1)
    for codec in [None, "zlib", "lzw"]:
        tifffile.imwrite(stack, tones.astype(np.uint16), compression=codec, predictor=bool(codec))
        opencv, one, two = medians([wall(by_opencv), reading(1), reading(2)])
        yield [codec or "none", one / opencv, two / opencv]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        volumes = [Path(name) for name in sys.argv[1:]]
        if not volumes:
            np.save(scratch / "pores.in.npy", pores(150))
            volumes = [VESSELS, scratch / "pores.in.npy"]
        columns = {volume.name.split(".")[0]: ratios(volume, scratch) for volume in volumes}
        table_with_means("Ratio", columns)
        table(["On blurred noise", "Result"], growth(scratch))
        table(["A solid with pores", "34 megavoxels / a tenth, one thread"], cavities(scratch))
        table(["16-bit stack", "One thread / OpenCV", "Two threads / OpenCV"], stacks(scratch))


main()
