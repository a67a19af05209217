#!/usr/bin/env python3
"""Usage: benches/photographs.py

Photographs pages whose true ink is known, and tells how well each threshold finds their lines. It
also times --threshold lines beside Su's method, on a colour photograph of 12 megapixels.
Needs GNU time.
"""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

import harness
from harness import peak_megabytes, ratio, table, thin, wall

harness.prepare()

import doxapy
import drawings
import numpy as np
from PIL import Image
from scipy import ndimage
from skimage.morphology import skeletonize

PAGES = 12
FIGURES_ACROSS = 3
PENS = ["round 3", "round 7", "rough 7", "nib 9"]
BLACK = (30, 30, 35)
INKS = [BLACK, (40, 60, 150), (190, 50, 50), (60, 140, 100), (150, 150, 150)]
PAPER = np.array([235, 230, 215])
LOOKS = ["Even light", "Shadow", "Shadow, five inks", "And show-through"]

Finder = Callable[[Path], np.ndarray]


def figures(seed: int) -> np.ndarray:
    """The ink of a page of figures, which one pen drew."""
    pen = PENS[seed % len(PENS)]
    seeds = FIGURES_ACROSS**2 * seed + np.arange(FIGURES_ACROSS**2).reshape(FIGURES_ACROSS, -1)
    return np.block([[drawings.ink(drawings.drawing(s), pen, s) for s in row] for row in seeds])


def photograph(ink: np.ndarray, look: int, seed: int) -> Image.Image:
    """Each of the LOOKS adds one difficulty to those before it."""
    random = np.random.default_rng(seed)
    inks = np.array(INKS if look >= 2 else [BLACK])
    chosen = inks[random.integers(len(inks), size=(FIGURES_ACROSS, FIGURES_ACROSS))]
    colours = chosen.repeat(drawings.SIDE, 0).repeat(drawings.SIDE, 1)
    cover = ndimage.gaussian_filter(ink.astype(float), 0.8)[..., None]
    page = PAPER + cover * (colours - PAPER)
    if look >= 3:
        page *= 1 - 0.2 * ndimage.gaussian_filter(ink[:, ::-1].astype(float), 2.5)[..., None]
    if look >= 1:
        y, x = np.indices(ink.shape) - len(ink) / 2
        angle = random.uniform(0, 2 * np.pi)
        page *= 0.7 + 0.25 * np.tanh((x * np.cos(angle) + y * np.sin(angle)) / 40)[..., None]
    return Image.fromarray((page + random.normal(0, 3, page.shape)).clip(0, 255).astype(np.uint8))


def grey(image: Path) -> np.ndarray:
    return np.array(Image.open(image).convert("L"))


def by_thin(threshold: str) -> Finder:
    def find(image: Path) -> np.ndarray:
        mask = image.with_suffix(".png")
        thin("--threshold", threshold, "--foreground", "dark", "--max-iterations", 0, image, mask)
        return grey(mask) < 128

    return find


def su(tones: np.ndarray) -> np.ndarray:
    method = doxapy.Binarization(doxapy.Binarization.Algorithms.SU)
    method.initialize(tones)
    result = np.empty_like(tones)
    method.to_binary(result, {})
    return result < 128


def f_measure(truth: np.ndarray, found: np.ndarray) -> float:
    def covered(lines_of: np.ndarray, by: np.ndarray) -> float:
        near = ndimage.binary_dilation(by, np.ones((3, 3)))[skeletonize(lines_of)]
        return float(near.sum() / max(len(near), 1))

    recall = covered(truth, found)
    precision = covered(found, truth)
    return 200 * recall * precision / max(recall + precision, 1e-9)


def accuracy(image: Path, pages: list[np.ndarray]) -> None:
    finders = {f"`{name}`": by_thin(name) for name in ["lines", "sauvola", "otsu"]}
    finders["Su (doxapy)"] = lambda image: su(grey(image))
    scores = np.zeros((len(finders), len(LOOKS)))
    for look in range(len(LOOKS)):
        for seed, ink in enumerate(pages):
            photograph(ink, look, seed).save(image, quality=90)
            scores[:, look] += [f_measure(ink, find(image)) for find in finders.values()]
    rows = zip(finders, scores / len(pages), strict=True)
    table(["F", *LOOKS], ([name, *(f"{score:.1f}" for score in row)] for name, row in rows))


def speed(image: Path, pages: list[np.ndarray]) -> None:
    shots = [np.asarray(photograph(ink, 2, seed)) for seed, ink in enumerate(pages)]
    mosaic = np.tile(np.hstack(shots), (5, 1, 1))[:3000, :4000]
    Image.fromarray(mosaic).save(image, quality=90)
    flags = ["--threshold", "lines", "--max-iterations", "0", "-f", "pbm", str(image), os.devnull]
    theirs = wall(su, grey(image))
    pixels = mosaic[..., 0].size
    table(
        ["12 megapixels", "Result"],
        [
            ["Su / `lines`, all threads", ratio(theirs, wall(thin, *flags))],
            ["Su / `lines`, one thread", ratio(theirs, wall(thin, "-j", 1, *flags))],
            ["Peak bytes for a pixel", peak_megabytes(*flags) * 1e6 / pixels],
        ],
    )


def main() -> None:
    pages = [figures(seed) for seed in range(PAGES)]
    with tempfile.TemporaryDirectory() as folder:
        accuracy(Path(folder, "page.jpg"), pages)
        speed(Path(folder, "large.jpg"), pages)


main()
