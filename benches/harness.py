"""What the benchmark scripts share: their own Python environment, the binary, and clocks."""

import os
import re
import subprocess
import sys
import time
import venv
from collections.abc import Callable, Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
THIN = ROOT / "target" / "release" / "thin"
ENVIRONMENT = ROOT / "target" / "bench-venv"
PACKAGES = ["numpy", "pillow", "opencv-contrib-python-headless", "scikit-image", "skan"]

Argument = str | Path | int


def prepare() -> None:
    """Builds thin, and restarts the script in an environment that has the peers."""
    if Path(sys.prefix).resolve() == ENVIRONMENT.resolve():
        return
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    python, installed = ENVIRONMENT / "bin" / "python", ENVIRONMENT / "installed"
    if not installed.exists():
        venv.create(ENVIRONMENT, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PACKAGES], check=True)
        installed.touch()
    os.execv(python, [str(python), *sys.argv])


def thin(*arguments: Argument) -> subprocess.CompletedProcess[str]:
    command = [str(THIN), "--quiet", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True)


def timings(*arguments: Argument) -> list[float]:
    """The milliseconds that one run took to read, to thin and to write."""
    return [float(ms) for ms in re.findall(r"=([\d.]+)ms", thin("--timings", *arguments).stderr)]


def thin_ms(image: Path, *flags: Argument, runs: int = 9) -> float:
    """The best thin= time, each from a fresh process."""
    return min(timings(*flags, "-f", "pbm", image, os.devnull)[1] for _ in range(runs))


def best_ms(work: Callable[[], object], runs: int = 3) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times) * 1000


def table(heading: list[str], rows: Iterable[list[str | float]]) -> None:
    """Prints Markdown, a row as soon as it is known."""

    def cell(value: str | float) -> str:
        if isinstance(value, str):
            return value
        return f"{value:.0f}" if value >= 100 else f"{value:.3g}"

    print(f"\n| {' | '.join(heading)} |\n|{'---|' * len(heading)}")
    for row in rows:
        print(f"| {' | '.join(map(cell, row))} |", flush=True)
