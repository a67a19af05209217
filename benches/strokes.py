#!/usr/bin/env python3
"""Usage: benches/strokes.py [PAGE.png]

Traces drawings whose true strokes are known, with thin and with three other tools, and tells how
close each comes. Given a dark-on-light page, it also times thin --fit beside autotrace.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import harness
from harness import load_mask, ratio, table, thin, wall

harness.prepare()

import drawings
import numpy as np
import pygeoops
import shapely
import skan
import svgelements
from autotrace import Bitmap, Color
from drawings import Line
from PIL import Image
from skimage.measure import find_contours
from skimage.morphology import skeletonize

DRAWINGS = 20
Tracer = Callable[[Path], list[Line]]


def svg_lines(path: Path) -> list[Line]:
    lines: list[list[tuple[float, float]]] = []
    for shape in svgelements.SVG.parse(str(path)).select(lambda e: isinstance(e, svgelements.Path)):
        for part in shape:
            if isinstance(part, svgelements.Move):
                lines.append([tuple(part.end)])
            else:
                lines[-1] += map(tuple, part.npoint(np.linspace(0, 1, 17)[1:]))
    return [Line(points) for points in lines if len(points) > 1]


def by_thin(*flags: str) -> Tracer:
    def trace(image: Path) -> list[Line]:
        thin(*flags, image, image.with_suffix(".svg"))
        return svg_lines(image.with_suffix(".svg"))

    return trace


def autotrace(image: Path, svg: Path) -> None:
    pixels = np.asarray(Image.open(image).convert("RGB"))
    Bitmap(pixels).trace(centerline=True, background_color=Color(255, 255, 255)).save(str(svg))


def by_autotrace(image: Path) -> list[Line]:
    autotrace(image, image.with_suffix(".svg"))
    return svg_lines(image.with_suffix(".svg"))


def by_skan(image: Path) -> list[Line]:
    graph = skan.Skeleton(skeletonize(load_mask(image)))
    paths = (graph.path_coordinates(i)[:, ::-1] + 0.5 for i in range(graph.n_paths))
    return [Line(path).simplify(0.75) for path in paths]


def by_voronoi(image: Path) -> list[Line]:
    area = shapely.Polygon()
    for ring in find_contours(load_mask(image), 0.5, fully_connected="high"):
        area ^= shapely.Polygon(ring[:, ::-1] + 0.5).buffer(0)
    lines = pygeoops.centerline(area, densify_distance=1, simplifytolerance=0.3)
    return list(shapely.get_parts(shapely.line_merge(lines)))


def samples(lines: list[Line]) -> np.ndarray:
    return np.concatenate([line.interpolate(np.arange(0, line.length, 1.0)) for line in lines])


def shifted(lines: list[Line], truth: list[Line]) -> list[Line]:
    """Tools disagree on where a pixel's centre is, so each gets its best half-pixel shift."""
    points, whole = shapely.get_coordinates(samples(lines))[::4], shapely.MultiLineString(truth)
    shifts = [(x / 2, y / 2) for x in range(-2, 3) for y in range(-2, 3)]
    best = min(shifts, key=lambda by: shapely.distance(whole, shapely.points(points + by)).mean())
    return [shapely.transform(line, lambda xy: xy + best) for line in lines]


def errors(truth: list[Line], traced: list[Line], width: int) -> list[np.ndarray]:
    """The distances both ways, the error at each end, and whether each stroke is one path."""
    true, found = shapely.MultiLineString(truth), shapely.MultiLineString(traced)
    tips = shapely.multipoints([line.coords[i] for line in traced for i in (0, -1)])
    return [
        np.r_[shapely.distance(found, samples(truth)), shapely.distance(true, samples(traced))],
        shapely.distance(tips, shapely.get_parts(true.boundary)),
        np.array(
            [min(shapely.hausdorff_distance(line, traced, 0.1)) < width + 2 for line in truth]
        ),
    ]


def accuracy(scratch: Path) -> None:
    ours = {"`thin --fit`": by_thin("--fit"), "`thin`": by_thin()}
    tools: dict[str, Tracer] = {
        **ours,
        "autotrace": by_autotrace,
        "scikit-image and skan": by_skan,
        "Voronoi (pygeoops)": by_voronoi,
    }
    results: dict[str, list[list[np.ndarray]]] = {name: [] for name in tools}
    for seed in range(DRAWINGS):
        truth, image = drawings.drawing(seed), scratch / "ink.png"
        for pen in drawings.PENS:
            Image.fromarray(~drawings.ink(truth, pen, seed)).convert("L").save(image)
            for name, trace in tools.items():
                lines = trace(image) if name in ours else shifted(trace(image), truth)
                results[name].append(errors(truth, lines, int(pen.split()[1])))

    def row(name: str) -> list[str | float]:
        distance, end, whole = map(np.concatenate, zip(*results[name], strict=True))
        return [
            name,
            distance.mean(),
            np.percentile(distance, 95),
            end.mean(),
            f"{whole.mean():.0%}",
        ]

    table(
        ["Pixels", "Mean distance", "95th percentile", "End error", "Whole strokes"],
        map(row, tools),
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        svg = Path(folder, "page.svg")
        accuracy(Path(folder))
        for page in map(Path, sys.argv[1:]):
            theirs, runs = wall(autotrace, page, svg), {"all threads": [], "one thread": ["-j", 1]}
            gains = (
                [name, ratio(theirs, wall(thin, "--fit", *j, page, svg), 3)]
                for name, j in runs.items()
            )
            table(["File to SVG", "autotrace / `thin --fit`"], gains)


main()
