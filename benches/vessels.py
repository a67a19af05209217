"""Draws small trees of vessels whose true lines are known."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

SIDE = 144
# The points of a true line lie this far apart.
STEP = 0.1


@dataclass(frozen=True)
class Kind:
    """How a tree is drawn. Lengths count in a voxel's side along x."""

    scale: float = 1.0  # This multiplies every radius.
    slices: int = 1  # The thickness of a slice.
    roughness: float = 0.0  # The standard deviation of the surface.
    narrowing: float = 0.0  # The share of its radius that each branch loses at one place.
    flatness: float = 1.0  # The ratio of a cross-section's axes.
    rounding: float = 0.0  # The radius of the fillet in each crotch.
    is_cut: bool = False  # Whether the trunk and the limbs run out of the volume.


KINDS = {
    "Smooth": Kind(),
    "Rough": Kind(roughness=0.5),
    "Fine": Kind(scale=0.45),
    "In slices 3 thick": Kind(slices=3),
    "Narrowed to half": Kind(narrowing=0.5),
    "Flat, 2 to 1": Kind(flatness=2),
    "Rounded forks, in slices 4 thick": Kind(slices=4, rounding=6),
    "Cut by the faces": Kind(is_cut=True),
}


def arc(start: np.ndarray, heading: float, length: float, turn: float) -> np.ndarray:
    """Points of a circle's arc in the plane of x and y."""
    angles = heading + turn * np.arange(0, length, STEP) / 50
    steps = STEP * np.c_[np.cos(angles), np.sin(angles), np.zeros_like(angles)]
    return start + np.cumsum(steps, axis=0) - steps[0]


def tree(kind: Kind, chance: np.random.Generator) -> list[np.ndarray]:
    """A trunk with a twig and two limbs, as rows of x, y, z and radius that start at a fork."""
    fork, more = np.zeros(3), 90 * kind.is_cut
    bends = chance.uniform(-0.3, 0.3, 4)
    upper = arc(fork, np.pi, 30, bends[0])
    heading = np.pi + bends[0] * 30 / 50
    lines = [
        (upper, 7.5),
        (arc(upper[-1], heading, 30 + more, bends[0]), 7.5),
        (arc(upper[-1], heading + chance.uniform(1.2, 1.8), 38, bends[1]), 2.8),
        (arc(fork, chance.uniform(0.4, 0.7), 55 + more, abs(bends[2])), 6),
        (arc(fork, -chance.uniform(0.7, 1.1), 50 + more, bends[3] / 2), 4.5),
    ]
    branches = []
    for points, radius in lines:
        along = (np.linspace(0, 1, len(points)) - 0.55) * len(points) * STEP
        dip = kind.narrowing * np.exp(-((along / (radius + 1)) ** 2))
        branches.append(np.c_[points, kind.scale * radius * (1 - dip)])
    return branches


def rounded(mask: np.ndarray, radius: float) -> np.ndarray:
    grown = ndimage.distance_transform_edt(~mask) <= radius
    return ndimage.distance_transform_edt(grown) > radius


def drawn(kind: Kind, seed: int) -> tuple[np.ndarray, list[np.ndarray]]:
    """A turned tree as a mask with x last, and its branches in that mask's space."""
    chance = np.random.default_rng(seed)
    branches = tree(kind, chance)
    turn = Rotation.random(random_state=chance)
    middle = SIDE / 2 + chance.uniform(-0.5, 0.5, 3)
    voxels = np.indices([SIDE] * 3).reshape(3, -1).T[:, ::-1]
    # In this space, a flat tube is round and has the same area.
    squeeze = np.array([1 / kind.flatness, 1 / kind.flatness, kind.flatness]) ** 0.5
    places = turn.inv().apply(voxels - middle) * squeeze
    depth = np.full(len(places), -np.inf)
    for branch in branches:
        axis = KDTree(branch[:, :3] * squeeze)
        distance, nearest = axis.query(places, distance_upper_bound=branch[:, 3].max() + 3)
        depth = np.maximum(depth, branch[nearest % len(branch), 3] - distance)
    depth = depth.reshape([SIDE] * 3)
    noise = ndimage.gaussian_filter(chance.normal(size=depth.shape), 1.2)
    mask = depth > kind.roughness * noise / noise.std()
    mask = ndimage.binary_fill_holes(ndimage.binary_propagation(mask & (depth > 1), mask=mask))
    if kind.rounding:
        mask = rounded(mask, kind.rounding)
    turned = [np.c_[turn.apply(branch[:, :3]) + middle, branch[:, 3]] for branch in branches]
    inside = [line[((line[:, :3] >= 0) & (line[:, :3] <= SIDE - 1)).all(1)] for line in turned]
    return np.ascontiguousarray(mask[:: kind.slices]), inside


def straight_tube(way: np.ndarray, radius: float, slices: int, shift: np.ndarray) -> np.ndarray:
    """A tube whose axis is 60 long."""
    z, y, x = np.ogrid[-42:42:slices, -42:42, -42:42]
    offsets = [at - by for at, by in zip((x, y, z), shift, strict=True)]
    along = np.clip(sum(at * part for at, part in zip(offsets, way, strict=True)), -30, 30)
    squares = sum((at - along * part) ** 2 for at, part in zip(offsets, way, strict=True))
    return squares < radius**2
