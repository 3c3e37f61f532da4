"""Reading figures: the time for a page, and how many figures of random styles are read rightly."""

import io
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image
from scipy.spatial import KDTree

from benchmarks.measure import best_time, duration, print_table
from dashboard.curves import Curve
from dashboard.tracing import Axis, read_page
from dashboard.tracing.child import opened

_SEEDS = range(100, 140)
_TARGETS = {"pdf": (1e-3, 99), "png": (6e-3, 93), "jpeg": (6e-3, 93)}  # share of the frame, and of the points


def random_figure(seed: int, kind: str, dpi: float | None = None) -> tuple[bytes, Axes]:
    """Up to four spectra with lines, in a style, size and scale of their own."""
    rng = np.random.default_rng(seed)

    def pick(*options: Any) -> Any:
        return options[rng.integers(len(options))]

    is_inward, is_boxed = pick(True, False), pick(True, True, False)
    style = {
        "font.size": pick(8, 10, 12),
        "font.family": pick("sans-serif", "serif"),
        "mathtext.fontset": pick("dejavusans", "cm", "stix"),
        "xtick.minor.visible": pick(True, False),
        "axes.grid": pick(True, False),
        "grid.linestyle": pick("-", ":", "--"),
        "lines.linewidth": pick(1, 1.5, 2),
        **dict.fromkeys(("xtick.direction", "ytick.direction"), "in" if is_inward else "out"),
        **dict.fromkeys(("xtick.top", "ytick.right"), is_inward and is_boxed),
        **dict.fromkeys(("axes.spines.top", "axes.spines.right"), is_boxed),
    }
    with mpl.rc_context(style):
        figure = Figure(
            figsize=(rng.uniform(4.5, 7), rng.uniform(3.2, 5)), dpi=dpi or pick(100, 150), layout="tight"
        )
        axes = figure.subplots(subplot_kw={"xscale": pick("linear", "log"), "yscale": pick("linear", "log")})
        x = (np.geomspace if axes.get_xscale() == "log" else np.linspace)(1, 300, 600)
        unit = 10.0 ** pick(0, 0, -25, 12)
        colours = rng.permutation(["C0", "C1", "C2", "C3", "C4", "C9", "k"])[: rng.integers(1, 5)]
        for index, colour in enumerate(colours):
            line = rng.uniform(15, 120)
            y = x ** rng.uniform(-0.4, 0.4) * (
                1 + index + rng.uniform(3, 20) / (1 + (x / line - 1) ** 2 / 0.01)
            )
            axes.plot(
                x, unit * y, color=colour, linestyle=pick("-", "-", "--", "-.", ":"), label=f"b = {index}"
            )
        axes.set(xlabel=r"$\omega$ [keV]", ylabel=r"$\sigma$", xlim=(1, 300))
        axes.legend(frameon=pick(True, False))
        figure.savefig(file := io.BytesIO(), format=kind)
    return file.getvalue(), axes


def _miss(curve: Curve, axes: Axes, true: np.ndarray, percent: float) -> float:
    """How far its points lie from the true curve, and the true ones from it."""

    def shares(points: np.ndarray, parts: int = 1) -> np.ndarray:
        steps = np.linspace(0, len(points) - 1, parts * (len(points) - 1) + 1)
        inside = (axes.transData - axes.transAxes).transform(points)
        return np.transpose([np.interp(steps, np.arange(len(points)), each) for each in inside.T])

    found = np.transpose([curve.x, curve.y])
    pairs = (shares(true, 100), shares(found)), (shares(found, 300 if percent > 95 else 30), shares(true))
    return max(np.percentile(KDTree(line).query(points)[0], percent) for line, points in pairs)


def is_read_rightly(data: bytes, axes: Axes, kind: str) -> bool | None:
    """Every curve, nothing else, and from a PDF the names. None if the reader asks for ticks."""
    panels, (within, percent) = opened(data).sheet(1).panels, _TARGETS[kind]
    if len(panels) != 1 or (kind == "pdf" and not (panels[0].x and panels[0].y)):
        return None if len(panels) == 1 else False
    (left, bottom), (right, top) = axes.bbox.get_points()
    rows = axes.figure.bbox.height - np.array([bottom, top])
    x = Axis.from_ticks(list(zip((left, right), axes.get_xlim(), strict=True)), axes.get_xscale() == "log")
    y = Axis.from_ticks(list(zip(rows, axes.get_ylim(), strict=True)), axes.get_yscale() == "log")
    curves = panels[0].curves() if kind == "pdf" else panels[0].curves(x, y)
    return len(curves) == len(axes.lines) and all(
        any(
            _miss(c, axes, line.get_xydata(), percent) < within
            for c in curves
            if kind != "pdf" or c.name == line.get_label()
        )
        for line in axes.lines
    )


def _files() -> Iterator[tuple[str, bytes]]:
    yield "A PDF's page with a figure", random_figure(0, "pdf")[0]
    figure = Figure()
    figure.subplots().plot(*np.random.default_rng(0).random((2, 10_000)), ".")
    figure.savefig(file := io.BytesIO(), format="pdf")
    yield "A PDF's page with 10,000 markers", file.getvalue()
    yield "A screenshot", (picture := random_figure(0, "png", 150)[0])
    Image.open(io.BytesIO(picture)).convert("RGB").resize((6000, 4160)).save(file := io.BytesIO(), "JPEG")
    yield "A JPEG of 25 megapixels", file.getvalue()


def pages_and_styles() -> None:
    start = best_time(partial(subprocess.run, [sys.executable, "-c", "import numpy"], check=True))
    times = ((name, best_time(partial(read_page, data))) for name, data in _files())
    print_table(
        f"Reading a page, with the child's start; Python starts with NumPy in {duration(start)}",
        ["File", "Time", "Over that start"],
        ([name, duration(time), f"{time / start:.1f}"] for name, time in times),
    )
    verdicts = {
        kind: [is_read_rightly(*random_figure(seed, kind), kind) for seed in _SEEDS] for kind in _TARGETS
    }
    print_table(
        f"{len(_SEEDS)} figures in random styles",
        ["Saved as", "All right", "Asks for ticks", "A curve is off, missing or extra"],
        ([kind.upper(), *map(each.count, (True, None, False))] for kind, each in verdicts.items()),
    )
