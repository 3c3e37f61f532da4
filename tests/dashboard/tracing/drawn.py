"""Figures of known curves, by Matplotlib or written as a PDF's own operators, and the check of a reading."""

import io

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from scipy.spatial import KDTree

from dashboard.tracing.child import opened

X = np.linspace(1, 9, 60)
WAVE, HILL, SLOPE = 3 + np.sin(X), 5 + 3 * np.exp(-((X - 4) ** 2)), 0.5 + 0.02 * X**2


def saved(draw, *shape, style=None, kind="pdf", dpi=100, figsize=(5, 3.6), **options):
    """The file that `draw` makes of the axes, and those axes."""
    with mpl.rc_context(style):
        figure, file = Figure(figsize=figsize, dpi=dpi), io.BytesIO()
        figure.subplots_adjust(0.17, 0.17, 0.85, 0.9)
        axes = figure.subplots(*shape, **options)
        draw(axes)
        figure.savefig(file, format=kind)
    return file.getvalue(), axes


def panels_in(data, page=1):
    """Read in this process, which is quicker. test_files.py goes through the child."""
    return opened(data).sheet(page).panels


def distances(curve, x, y, x_range, y_range, log_x=False, log_y=False):
    """From each point of the curve to the true line, and back from those inside, as shares of the frame."""

    def shares(x, y):
        axes = [(x, x_range, np.log10 if log_x else np.array), (y, y_range, np.log10 if log_y else np.array)]
        return np.transpose([(f(v) - f(ends[0])) / (f(ends[1]) - f(ends[0])) for v, ends, f in axes])

    def dense(points):
        along = np.r_[0, np.hypot(*np.diff(points, axis=0).T).cumsum()]
        steps = np.union1d(along, np.linspace(0, along[-1], 30_000))
        return np.transpose([np.interp(steps, along, each) for each in points.T])

    def apart(points, line):
        """Up to 0.02, since far neighbours are slow to find."""
        tree = KDTree(dense(line), leafsize=64, balanced_tree=False)
        return tree.query(points, distance_upper_bound=0.02)[0].clip(max=0.02)

    found, true = shares(curve.x, curve.y), shares(x, y)
    inside = true[((true >= 0) & (true <= 1)).all(axis=1)]
    return apart(found, true), apart(inside, found)


def misses(curve, axes, x, y):
    is_log = axes.get_xscale() == "log", axes.get_yscale() == "log"
    return distances(curve, x, y, axes.get_xlim(), axes.get_ylim(), *is_log)


def assert_same(curve, axes, x, y):
    assert max(each.max() for each in misses(curve, axes, x, y)) < 1e-3


def pdf_of(operators, fonts=("Helvetica", "Symbol"), extra="", pages=1):
    """Pages of 400 by 300 points. The fonts are /F0, /F1 and so on."""
    named = " ".join(
        f"/F{i} << /Type /Font /Subtype /Type1 /BaseFont /{font} >>" for i, font in enumerate(fonts)
    )
    page = "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 400 300] /Contents 3 0 R "
    page += f"/Resources << /Font << {named} >> >> {extra} >>"
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Count {pages} /Kids [{' '.join(f'{4 + i} 0 R' for i in range(pages))}] >>",
        f"<< /Length {len(operators)} >>\nstream\n{operators}\nendstream",
        *[page] * pages,
    ]
    text, table = "%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, start=1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    trailer = f"trailer\n<< /Size {len(objects) + 1} /Root 1 0 R >>\nstartxref\n{len(text)}\n%%EOF"
    return (text + table + trailer).encode("latin-1")


def line(*points):
    return " ".join(f"{x:.3f} {y:.3f} {'l' if i else 'm'}" for i, (x, y) in enumerate(points)) + " S\n"


def text(x, y, words, size=10, font=0):
    return f"BT /F{font} {size} Tf {x} {y} Td ({words}) Tj ET\n"
