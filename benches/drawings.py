"""Seeded drawings whose true strokes are known, and the pens that ink them."""

import numpy as np
import shapely
from scipy import interpolate, ndimage
from shapely import affinity

SIDE = 200
PENS = ["round 3", "round 7", "round 13", "rough 7", "nib 9", "swelling 7", "square 9"]

Line = shapely.LineString


def drawing(seed: int) -> list[Line]:
    """A curve, a zigzag and a bar, each of which runs right across the sheet."""
    random = np.random.default_rng(seed)

    def across(points: int, swing: float) -> np.ndarray:
        return np.c_[np.linspace(-70, 70, points), random.uniform(-swing, swing, points)]

    spline = interpolate.CubicSpline(np.arange(5), across(5, 28))
    shapes = [spline(np.linspace(0, 4, 200)), across(4, 40), across(2, 10)]
    start = random.uniform(0, 180)
    turned = (affinity.rotate(Line(s), start + 60 * i, (0, 0)) for i, s in enumerate(shapes))
    return [affinity.translate(line, *(SIDE / 2 + random.uniform(-8, 8, 2))) for line in turned]


def ink(lines: list[Line], pen: str, seed: int) -> np.ndarray:
    """The pixel in column x and row y has its centre at (x + 0.5, y + 0.5)."""
    kind, radius = pen.split()[0], int(pen.split()[1]) / 2
    y, x = np.indices((SIDE, SIDE)) + 0.5
    whole = shapely.MultiLineString(lines)
    if kind == "rough":
        noise = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=x.shape), 1)
        offset = shapely.distance(whole, shapely.points(x, y))
        inked = offset < radius + 0.5 * np.clip(noise / noise.std(), -2, 2)
        return ndimage.binary_propagation(offset < 1, mask=inked)
    if kind == "nib":
        area = affinity.affine_transform(whole, [1, 1, -2, 2, 0, 0]).buffer(radius * 2**0.5)
        area = affinity.affine_transform(area, [0.5, -0.25, 0.5, 0.25, 0, 0])
    elif kind == "swelling":
        steps = [(line, way) for line in lines for way in np.arange(0, line.length, 0.5)]
        discs = (ln.interpolate(s).buffer(radius * (1 + 0.4 * np.sin(s / 15))) for ln, s in steps)
        area = shapely.union_all(list(discs))
    elif kind == "square":
        area = whole.buffer(radius, cap_style="square", join_style="mitre", mitre_limit=2)
    else:
        area = whole.buffer(radius)
    return shapely.contains_xy(area, x, y)
