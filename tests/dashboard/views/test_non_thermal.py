"""Opacity's power law, and a visitor's own distribution: from its file to the plots, state and exports."""

import json
from urllib.parse import parse_qsl

import numpy as np
import pytest

from dashboard.comparing.picture import Picture
from dashboard.drawing.sampled import Window
from dashboard.drawing.scene import Look
from dashboard.export.numbers import csv_text
from dashboard.export.scripts import script
from dashboard.live.plot import compute
from dashboard.model.distribution import MOST_POINTS, read_distribution
from dashboard.model.links import write_link
from dashboard.state.visit import Visit
from dashboard.views.opacity import Opacity
from physics import NonThermal, Photon, Tabulated, plasma, units

PZ, DENSITY = [-1, 0, 3], [0, 5, 1]
OWN = read_distribution("beam.csv", b"p_z (mc),dN/dp\n-1,0\n0,5\n3,1\n")
OTHER = read_distribution("beam.csv", b"p_z (mc),dN/dp\n-1,0\n0,5\n3,2\n")


def shown(page, view="population_spectrum"):
    return compute(page.views[view], page.values(), Window(), None, coarse=True)


def visit_with_file():
    visit = Visit()
    visit.open_link({"page": "opacity", "tab": "non-thermal", "leptons": "file"})
    visit.page.update(distribution=OWN)
    return visit


def query_of(page):
    return dict(parse_qsl(write_link(page)[1:]))


@pytest.mark.parametrize(
    ("text", "unit", "remark"),
    [
        ("-1 0\n0 5\n3 1", 1, "taken in mc"),
        ("γβ,dN/d(γβ)\n-1,0\n0,5\n3,1", 1, "taken in mc"),
        ("p_e (keV/c);n_e\n-1,0;0\n0;5,0\n3;1", 1 / units.MC2_KEV, ""),
        ("pc [MeV],f (1/MeV)\n3,1\n0,5\n-1,0", 1e3 / units.MC2_KEV, ""),
        ("dN/dp,p (GeV/c)\n0,-1\n5,0\n1,3", 1e6 / units.MC2_KEV, ""),
        ("p/mc,f\n0,5\n3,1\n-1,0", 1, "sorted"),
        ("p/mc,f\n-1,0\n0,5\n0,5\n3,1", 1, "counts once"),
        ("p/mc,f,error\n-1,0,0.1\n0,5,0.1\n3,1,0.1", 1, "the error of"),
        ("p/mc,f\n-1,0\n0,5\n(2),7\n3,1", 1, "(2)"),
    ],
)
def test_a_file_gives_its_distribution(text, unit, remark):
    own = read_distribution("f.csv", text.encode())
    assert own.pz == pytest.approx(np.multiply(PZ, unit), rel=1e-12)
    assert own.density.tolist() == DENSITY
    assert remark in " ".join(own.remarks) if remark else not own.remarks


def test_logarithms_are_undone_and_a_density_may_be_flat():
    own = read_distribution("pasted", "log10(p/mc),log10(dN/dp)\n-1,2\n1,-2")
    assert [*own.pz, *own.density] == pytest.approx([0.1, 10, 100, 0.01])
    assert read_distribution("pasted", "p,f\n1,7\n2,7\n4,7").density.tolist() == [7, 7, 7]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (f"{x},f\n1,4\n2,3", "not a momentum")
            for x in ("E (keV)", "gamma", "v/c", "p_perp", "ln p", "θ (deg)")
        ),
        *(
            (f"p,{y}\n1,4\n2,3", "not a density per")
            for y in ("dN/dlog p", "dN/dE", "dN/dγ", "ln f", "p*f(p)")
        ),
        ("p (g cm/s),f\n1,4\n2,3", "unit of .* is not known"),
        ("p,f\n1,4\n2e7,3", "Is their unit right"),
        ("p,f\n1,4\n2,-3", "negative, -3, at the momentum 2"),
        ("p,f\n1,0\n2,0", "above 0 somewhere"),
        ("p,f\n1,4\n2,3\n2,5\n3,1", "momentum 2 has two densities, 3 and 5"),
        ("p,electrons,positrons\n1,4,2\n2,3,1", "2 curves: “electrons”, “positrons”"),
        ("p,f\n" + "".join(f"{p},{p % 7}\n" for p in range(MOST_POINTS + 1)), "2,501 points"),
    ],
    ids=lambda text: text[:20],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        read_distribution("f.csv", text.encode())


@pytest.mark.parametrize(
    ("values", "leptons"),
    [
        ({}, NonThermal(2, 0.1, 5)),
        ({"index": -1, "pz_min": 3, "pz_max": 0.5, "heading": -1}, NonThermal(-1, -3, -0.5)),
        ({"leptons": "file", "distribution": OWN, "particle": "positron"}, Tabulated(PZ, DENSITY, 1)),
    ],
)
def test_the_curve_and_its_script_are_the_librarys_average(values, leptons, capsys):
    page = Opacity(tab="non-thermal", b=0.2, mode="X", ellipticity=20, **values)
    sampled, names = shown(page).sampled, {}
    (curve,) = sampled.curves
    photon = Photon(curve.x, np.radians(60), "X", ellipticity=np.radians(20))
    assert curve.y == pytest.approx(
        plasma.scattering_cross_section(0.2, leptons, photon, rtol=1e-4), rel=2e-2
    )
    exec(script(Picture(sampled, sampled.window, [], [], []), "natural"), names)
    assert names["curves"][curve.series.label][1] == pytest.approx(curve.y, rel=1e-12)


@pytest.mark.parametrize("values", [{"index": 1}, {"index": 2.5}, {"leptons": "file", "distribution": OWN}])
def test_the_distribution_is_shown_normalised(values):
    sampled = shown(Opacity(tab="non-thermal", **values), "population").sampled
    assert Picture(sampled, sampled.window, [], [], []).scene(Look("astro"))
    curve = sampled.curves[0]
    assert np.trapezoid(curve.y, curve.x) == pytest.approx(1, rel=2e-3)


def test_a_plot_is_shared_only_for_the_same_numbers():
    page = visit_with_file().page
    for view in page.shown_plots:
        read = shown(page, view).values
        assert read.agrees_with(
            page.values(distribution=read_distribution("beam.csv", "p/mc f\n3 1\n0 5\n-1 0"))
        )
        assert not read.agrees_with(page.values(distribution=OTHER))


def test_it_outlasts_a_reload_back_and_a_reset_and_so_does_a_pins():
    visit = visit_with_file()
    before = Visit()
    before.go_to("opacity")
    visit.page.plot_options["population_spectrum"].pins = [visit.page.pinnable() | {"distribution": OTHER}]
    again = Visit()
    assert again.restore(json.loads(json.dumps(visit.saved())))
    assert again.page.plot_options["population_spectrum"].pins[0]["distribution"] == OTHER
    for step in (
        lambda: again.return_to(before.entry()),
        again.page.reset,
        lambda: again.open_link(query_of(before.page)),
    ):
        assert again.page.distribution == OWN
        step()
    assert again.page.distribution == OWN


def test_a_damaged_one_is_named_and_the_rest_stays():
    saved, again = visit_with_file().saved(), Visit()
    saved["pages"]["opacity"]["values"]["distribution"]["doubles"] = "AAAA"
    assert not again.restore(saved)
    assert "distribution on Opacity" in again.notes[0]
    assert (again.page.leptons, again.page.distribution) == ("file", None)


def test_a_link_says_that_it_cannot_carry_it_and_never_gives_a_pin_another():
    page, guest = visit_with_file().page, Visit()
    page.plot_options["population_spectrum"].pins = [page.pinnable() | {"distribution": OTHER}]
    assert "beam" not in write_link(page)
    guest.open_link(query_of(page))
    assert guest.notes == []
    with pytest.raises(ValueError, match="A link cannot carry"):
        shown(guest.page)
    guest.page.update(distribution=OWN)
    assert guest.page.plot_options["population_spectrum"].pins[0]["distribution"] is None


def test_its_name_stays_one_line_of_text_in_exports(capsys):
    own = read_distribution("a\nraise SystemExit #'\"", "p,f\n0,1\n1,2")
    page = Opacity(tab="non-thermal", leptons="file", distribution=own)
    result = shown(page)
    picture = Picture(result.sampled, result.sampled.window, [], [], [])
    exec(script(picture, "natural"), {})
    named = [line for line in csv_text(picture, page, result.values).splitlines() if "SystemExit" in line]
    assert named and all(line.startswith("#") for line in named)
