"""What earlier releases stored still opens, and what they offered is still there."""

import inspect
import json
import pkgutil
import re
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from dashboard.cli import main
from dashboard.curves import read_curves
from dashboard.model.links import apply_link, write_link
from dashboard.views import pages
from physics import Electron, Photon, compton
from tests.dashboard.support import sampled

CHANGELOG = Path(__file__).parents[2] / "CHANGELOG.md"
RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/offered.json"))
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def offered(release, part):
    return json.loads((release / "offered.json").read_text(encoding="utf-8"))[part]


def changes_to(name):
    """The changelog's sections on a function. A new default must come with the way back to the old one."""
    sections = re.split("^#+ ", CHANGELOG.read_text(encoding="utf-8"), flags=re.MULTILINE)
    short = name.removeprefix("physics.").replace(":", ".")
    return "".join(section for section in sections if f"`{short}`" in section.partition("\n")[0])


@every_release
def test_every_name_takes_the_arguments_that_it_took(release):
    for name, then in offered(release, "names").items():
        found = pkgutil.resolve_name(name)
        if then is None:
            continue
        now = inspect.signature(found).parameters
        positional = [each[0] for each in then if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert list(now)[: len(positional)] == positional, name
        for argument, kind, default in then:
            assert now[argument].kind.name == kind, (name, argument)
            if default not in (None, "…", repr(now[argument].default)):
                assert f"{argument}={default}".replace("'", '"') in changes_to(name), (name, argument)
        new = [now[argument] for argument in set(now) - {each[0] for each in then}]
        assert all(each.default is not each.empty or "VAR" in each.kind.name for each in new), name


@every_release
def test_every_flag_is_still_there(release, capsys):
    for command, flags in offered(release, "flags").items():
        with pytest.raises(SystemExit, match="0"):
            main([*command.split(), "--help"])
        assert set(flags) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out)), command


@every_release
def test_every_link_opens_whole_and_draws(release, monkeypatch):
    monkeypatch.setenv("MAGNETIC_QED_LESSONS", str(release / "lessons"))
    for link in offered(release, "links"):
        query = dict(parse_qsl(link[1:]))
        page = pages()[query["page"]]()
        assert apply_link(page, query) == []
        assert query.items() <= dict(parse_qsl(write_link(page)[1:])).items()
        if query["page"] == "lessons":
            assert page.shelf.problems == []
            page = page.stage
        values = {name: page.value(name) for name in page.parameters}
        result = sampled(page.slug, page.open_tab.main.__name__, **values)
        assert result.plot.if_empty not in result.notes


@every_release
def test_an_export_reads_as_it_did(release):
    curves = read_curves(release / "export.csv")
    for curve, (name, count, x_sum, y_sum) in zip(curves, offered(release, "export"), strict=True):
        assert (curve.name, curve.x.size) == (name, count)
        assert (curve.x.sum(), curve.y.sum()) == pytest.approx((x_sum, y_sum), rel=1e-12, abs=0)


@every_release
@pytest.mark.parametrize("name", ["table.nc", "table.csv"])
def test_a_table_opens_and_holds_what_the_library_gives_now(release, name):
    if name.endswith(".nc"):
        rows = xr.load_dataset(release / name).to_dataframe().reset_index()
    else:
        rows = pd.read_csv(release / name, comment="#")
    assert len(rows)
    for row in rows.itertuples():
        photon = Photon(row.omega, np.radians(row.theta), row.mode)
        assert compton.cross_section(row.b, Electron(), photon) == pytest.approx(row.cross_section, rel=1e-9)
