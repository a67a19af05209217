#!/usr/bin/env python3
"""Usage: benches/tubes.py

Measures vessels in volumes whose true lines are known, with and without --fit, and tells how close
each comes. It also counts the straight tubes that each rule shortens.
"""

import csv
import itertools
import json
import tempfile
from pathlib import Path

import harness
from harness import Rows, table, thin

harness.prepare()

import numpy as np
import vessels
from scipy.spatial import KDTree

TREES = 10
TRACERS = {"`--fit`": ["--fit"], "No fit": ["--algo", "six-sided", "--prune", "auto"]}
RULES = ["critical-cliques", "lee", "six-sided"]


def traced(volume: Path, slices: int, flags: list[str]) -> list[np.ndarray]:
    """Each branch as rows of x, y, z and radius."""
    points = volume.with_suffix(".csv")
    thin(*flags, "--pixel-size", f"1x1x{slices}um", "--points", points, volume)
    rows = csv.DictReader(points.read_text().splitlines())
    return [
        np.array([[row[name] for name in ("x", "y", "z", "width")] for row in branch], float)
        * [1, 1, slices, 0.5]
        for _, branch in itertools.groupby(rows, lambda row: row["branch"])
    ]


def length(line: np.ndarray) -> float:
    return float(np.linalg.norm(np.diff(line[:, :3], axis=0), axis=1).sum())


def errors(truth: list[np.ndarray], found: list[np.ndarray]) -> list[float]:
    """The mean errors of a point's place and width, and of a branch's length in percent."""
    true_points, points = np.vstack(truth), np.vstack(found)
    distances, nearest = KDTree(true_points[:, :3]).query(points[:, :3])
    widths = 2 * abs(points[:, 3] - true_points[nearest, 3])
    # Each true branch is compared with the one that passes nearest to its middle.
    owners = np.repeat(np.arange(len(found)), [len(line) for line in found])
    _, middles = KDTree(points[:, :3]).query([line[len(line) // 2, :3] for line in truth])
    pairs = zip(truth, owners[middles], strict=True)
    lengths = [100 * abs(length(found[owner]) / length(line) - 1) for line, owner in pairs]
    return [distances.mean(), widths.mean(), float(np.mean(lengths))]


def accuracy(volume: Path) -> Rows:
    for name, kind in vessels.KINDS.items():
        all_errors, miscounts = [], []
        for seed in range(TREES):
            mask, truth = vessels.drawn(kind, seed)
            np.save(volume, mask)
            results = [traced(volume, kind.slices, flags) for flags in TRACERS.values()]
            all_errors.append([errors(truth, found) for found in results])
            miscounts.append([len(found) != len(truth) for found in results])
        means = np.mean(all_errors, axis=0).T
        cells = [
            " / ".join(f"{value:.{digits}f}" for value in pair)
            for pair, digits in zip([*means, np.sum(miscounts, axis=0)], [2, 2, 1, 0], strict=True)
        ]
        yield [name, *cells]


def shortened(volume: Path) -> Rows:
    chance = np.random.default_rng(1)
    of_the_grid = np.array([[0, 0, 1], [1, 0, 0], [1, 1, 0], [0, 1, 1], [1, 1, 1]] * 4)
    groups = {
        "In any direction": (chance.normal(size=(20, 3)), 1),
        "Near an axis or a diagonal": (of_the_grid + chance.normal(0, 0.02, (20, 3)), 1),
        "Near z, in slices 3 thick": ([0, 0, 1] + chance.normal(0, 0.05, (20, 3)), 3),
    }
    for name, (ways, slices) in groups.items():
        counts = dict.fromkeys(RULES, 0)
        for way, radius in itertools.product(ways, [1.5, 2.5, 4, 6, 9]):
            shift = chance.uniform(-0.5, 0.5, 3)
            np.save(volume, vessels.straight_tube(way / np.linalg.norm(way), radius, slices, shift))
            for rule in RULES:
                size = f"1x1x{slices}um"
                stats = thin("--algo", rule, "--pixel-size", size, "--stats", "-", volume).stdout
                counts[rule] += json.loads(stats)["length"] < 0.8 * 60
        yield [name, *map(str, counts.values())]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        volume = Path(folder, "tubes.npy")
        measures = ["Off the axis", "Width", "A branch's length, %", "Trees with a wrong count"]
        table([" / ".join(TRACERS), *measures], accuracy(volume))
        table(["Of 100 tubes, those that lose a fifth", *RULES], shortened(volume))


main()
