#!/usr/bin/env python3
"""Usage: benches/scaling.py PAGE.png

Shows how time and memory grow: on mosaics of a 1-bit, dark-on-light page up to a gigapixel, on
discs, on noise, on trees, and on batches of glyphs. Needs GNU time and about 3 GB of memory.
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import harness
from harness import (
    THIN,
    Clock,
    Rows,
    load_mask,
    peak_megabytes,
    ratio,
    save_pbm,
    table,
    thin,
    thinning,
    timings,
    wall,
)

if len(sys.argv) != 2:
    sys.exit(__doc__)
harness.prepare()

import numpy as np
from PIL import Image, ImageDraw

Image.MAX_IMAGE_PIXELS = None


def mosaics(page: np.ndarray, scratch: Path) -> Rows:
    def mosaic(down: int, across: int) -> Path:
        return save_pbm(np.tile(page, (down, across)), scratch / f"{down}x{across}.pbm")

    def size(pages: int) -> str:
        return f"{pages * page.size / 1e6:.0f} megapixels"

    one, ten, medium, huge = mosaic(1, 1), mosaic(2, 5), mosaic(3, 4), mosaic(10, 13)
    out = harness.new_file(scratch / "out.png")
    for pages, small, large in [(1, one, ten), (13, mosaic(1, 13), huge)]:
        span = f"{size(10 * pages)} / {size(pages)}, one thread"
        yield [f"`thin=`, {span}", ratio(thinning(large, "-j", 1), thinning(small, "-j", 1), 15)]
        whole = [wall(thin, "-j", 1, image, out) for image in (large, small)]
        yield [f"Whole process, {span}", ratio(*whole)]

    thin("--max-iterations", 0, huge, scratch / "1-bit.png")
    Image.open(huge).convert("L").save(scratch / "8-bit.png", compress_level=1)
    files = {"PBM": huge, "1-bit PNG": scratch / "1-bit.png", "8-bit PNG": scratch / "8-bit.png"}
    for name, image in files.items():
        yield [f"Peak MB, {size(130)} as {name}", peak_megabytes(image, out)]
    earlier = scratch / "earlier.png"
    thin(huge, earlier)
    yield [f"Peak MB, {size(130)} as PBM, over an earlier skeleton", peak_megabytes(huge, earlier)]
    for name, image in [(size(1), one), (size(12), medium)]:
        share = ratio(lambda image=image: sum(timings(image, out)), wall(thin, image, out), 15)
        yield [f"The parts of `--timings` / the whole process, {name}", share]


def discs(scratch: Path) -> Rows:
    def disc(side: int) -> Path:
        y, x = np.ogrid[:side, :side]
        centre = (side - 1) / 2
        inside = (x - centre) ** 2 + (y - centre) ** 2 <= (side / 2) ** 2
        return save_pbm(inside, scratch / f"disc-{side}.pbm")

    large, small = disc(8000), disc(2000)
    for name in ["multiple-pixel", "zhang-suen"]:
        flags = ["-a", name, "-j", 1, "--foreground", "dark"]
        growth = ratio(thinning(large, *flags), thinning(small, *flags), rounds=15)
        yield [f"`thin=`, disc of 8,000 / of 2,000, `{name}`, one thread", growth]


def graphs(page: np.ndarray, scratch: Path) -> Rows:
    def tabling(shape: np.ndarray) -> Clock:
        image = save_pbm(shape, scratch / f"graph-{shape.size}.pbm")
        flags = ["--foreground", "dark", "-j", 1, "--branches", scratch / "branches.csv"]
        return wall(thin, image, *flags)

    yield ["`--branches`, ten pages / one", ratio(tabling(np.tile(page, (2, 5))), tabling(page))]
    for density in [0.5, 0.8]:
        noise = np.random.default_rng(1).random((3163, 3163)) < density
        growth = ratio(tabling(noise), tabling(noise[:1000, :1000]))
        yield [f"`--branches`, 10 megapixels of {density:.0%} noise / 1", growth]


def trees(scratch: Path) -> Rows:
    def comb(teeth: int) -> np.ndarray:
        """Its spine is one chain, which is as deep as it has teeth."""
        shape = np.zeros((6, 3 * teeth), bool)
        shape[1] = shape[1:5, ::3] = True
        return shape

    noise = np.random.default_rng(1).random((3163, 3163)) < 0.5
    flags = ["--foreground", "dark", "-j", 1, "--tree", "widest", "--branches", scratch / "b.csv"]
    for name, shapes in [
        ("10 megapixels of 50% noise / 1", [noise, noise[:1000, :1000]]),
        ("a chain of a million branches / of 100,000", [comb(10**6), comb(10**5)]),
    ]:
        large, small = (save_pbm(shape, scratch / f"tree-{shape.size}.pbm") for shape in shapes)
        growth = ratio(wall(thin, large, *flags), wall(thin, small, *flags), rounds=3)
        yield [f"`--tree`, {name}", growth]
        memory = peak_megabytes(large, *flags) / peak_megabytes(small, *flags)
        yield ["Peak memory of the same", memory]


def batches(scratch: Path) -> Rows:
    random = np.random.default_rng(2)
    for number in range(10_000):
        glyph = Image.new("1", (105, 105), 1)
        stroke = random.integers(15, 90, 10).tolist()
        ImageDraw.Draw(glyph).line(stroke, fill=0, width=6, joint="curve")
        folder = scratch / "glyphs" / str(number // 1000)
        folder.mkdir(parents=True, exist_ok=True)
        glyph.save(folder / f"{number}.png")
    (scratch / "looped").mkdir()
    loop = ["sh", "-c", 'for f in glyphs/*/*; do "$0" "$f" "looped/${f##*/}"; done', THIN]
    looped = wall(partial(subprocess.run, loop, cwd=scratch, check=True))
    batched = wall(thin, "-d", scratch / "batched", scratch / "glyphs")
    yield ["A shell loop / `--out-dir`, 10,000 glyphs of 105x105", ratio(looped, batched, rounds=1)]
    for count, folder in [("1,000", "glyphs/0"), ("10,000", "glyphs")]:
        yield [f"Peak MB, {count} glyphs", peak_megabytes("-d", scratch / count, scratch / folder)]


def main() -> None:
    page = load_mask(Path(sys.argv[1]))
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        parts = [mosaics(page, scratch), discs(scratch), graphs(page, scratch)]
        parts += [trees(scratch), batches(scratch)]
        table(["Measure", "Result"], (row for part in parts for row in part))


main()
