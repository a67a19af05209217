#!/usr/bin/env python3
"""Draws fit.png from thin's own output. Needs target/release/thin and rsvg-convert."""

import re
import subprocess
from base64 import b64encode
from itertools import cycle
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SKETCH = ROOT / "fixtures" / "sketch.png"
WIDTH, HEIGHT = 640, 215
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"]


def panel(top: int, title: str, *flags: str) -> str:
    """The ink, and over it each path in a colour of its own."""
    command = [ROOT / "target" / "release" / "thin", "-q", *flags, "-f", "svg", SKETCH]
    paths = re.findall(r' d="([^"]*)"', subprocess.check_output(command, text=True))
    lines = "".join(f'<path d="{d}" stroke="{c}"/>' for d, c in zip(paths, cycle(COLOURS)))
    ink = b64encode(SKETCH.read_bytes()).decode()
    return f"""<g transform="translate(0 {top})">
        <text x="12" y="16" font-family="monospace">{title}: {len(paths)} paths</text>
        <g transform="translate(0 16)" fill="none" stroke-width="1.6" stroke-linejoin="round">
        <image href="data:image/png;base64,{ink}" width="{WIDTH}" height="{HEIGHT}" opacity=".14"/>
        {lines}</g></g>"""


def main() -> None:
    panels = panel(0, "thin") + panel(HEIGHT + 16, "thin --fit", "--fit")
    size = f'width="{WIDTH}" height="{2 * HEIGHT + 32}"'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{panels}</svg>'
    command = ["rsvg-convert", "-b", "white", "-z", "1.25", "-o", ROOT / "docs/images/fit.png"]
    subprocess.run(command, input=svg, text=True, check=True)


main()
