import os
import subprocess
import sys

import pytest
from bokeh.model import Model

from dashboard.ui.plots import blanks, overlay

SHAPE = {"log_x": True, "log_y": False, "has_cells": True, "has_areas": True}


def spelt_out(part):
    if isinstance(part, Model):
        return type(part).__name__, spelt_out(part.properties_with_values(include_defaults=False))
    if isinstance(part, dict):
        return {key: spelt_out(item) for key, item in part.items()}
    if hasattr(part, "tolist"):
        return part.tolist()
    return [spelt_out(item) for item in part] if isinstance(part, list | tuple) else part


@pytest.fixture
def renderings(monkeypatch, tmp_path):
    made, render = [], overlay.rendered
    monkeypatch.setattr(blanks, "_FOLDER", tmp_path / "figures")
    monkeypatch.setattr(overlay, "rendered", lambda **shape: made.append(render(**shape)) or made[-1])
    return made


def test_a_kept_figure_is_the_one_that_was_rendered(renderings):
    blanks.blank(**SHAPE)
    kept = blanks.blank(**SHAPE)
    (rendered,) = renderings
    assert spelt_out(kept) == spelt_out(blanks.copy(rendered))
    assert type(blanks.blank(**SHAPE | {"log_x": False}).x_scale).__name__ == "LinearScale"


@pytest.mark.parametrize(
    "spoil", [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"Log", b"\xff")]
)
def test_a_damaged_file_is_written_anew(renderings, spoil):
    blanks.blank(**SHAPE)
    (file,) = blanks._FOLDER.iterdir()
    file.write_bytes(spoil(file.read_bytes()))
    for _ in range(2):
        assert type(blanks.blank(**SHAPE).x_scale).__name__ == "LogScale"
    assert len(renderings) == 2


def test_another_release_s_file_is_not_used(renderings, monkeypatch):
    blanks.blank(**SHAPE)
    monkeypatch.setattr(blanks, "_makers", lambda: "another Bokeh")
    blanks.blank(**SHAPE)
    assert len(renderings) == 2


def test_a_figure_needs_no_folder(renderings):
    blanks._FOLDER.write_text("in the way")
    assert {layer.name for layer in blanks.blank(**SHAPE).renderers} >= {"cells", "curves"}


def test_a_start_imports_holoviews_only_if_nothing_can_be_kept(tmp_path):
    code = "import sys, dashboard.ui.app, dashboard.ui.plots.figures as f; f.prepare(); print(*sys.modules)"

    def imported(cache):
        environment = os.environ | {"MAGNETIC_QED_CACHE": str(cache)}
        return set(subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split())

    assert not {"holoviews", "pandas", "matplotlib"} & imported(tmp_path)
    (tmp_path / "file").touch()
    assert "holoviews" in imported(tmp_path / "file")
