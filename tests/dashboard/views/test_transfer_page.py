"""The page of cyclotron lines, and a run that grows on it."""

import threading

import numpy as np
import pytest

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.verdicts import verdicts
from dashboard.live import turns
from dashboard.live.plot import LivePlot
from dashboard.live.sweep import ends_of
from dashboard.model import evaluate
from dashboard.views import pages
from dashboard.views.transfer import model
from physics import Thermal, tallies, transfer
from physics.units import MC2_KEV
from tests.dashboard.support import Loop, by_label, live_powers, sampled

ROUGH = {"error": 0.2}


def curves(view, **values):
    return by_label(sampled("transfer", view, **ROUGH, **values).curves)


@pytest.fixture
def rounds(monkeypatch):
    """The depth of each round that is run, and its photons. Each round is a step of its own."""
    made, spectrum = [], transfer.spectrum

    def counted(*arguments, photons, seed):
        made.append((arguments[2].tau, photons))
        return spectrum(*arguments, photons=photons, seed=seed)

    monkeypatch.setattr(transfer, "spectrum", counted)
    for name in ("_FIRST_STEP", "_STEP", "_STEP_IN_A_CROWD"):
        monkeypatch.setattr(f"dashboard.live.growing.{name}", 0)
    return made


def shown(page, loop, *views):
    plots = [LivePlot(page, view, loop.post) for view in views]
    for plot in plots:
        plot.active = True
    return plots


def test_the_three_plots_tell_of_the_same_photons():
    o, x, both, source = (curves("emerging")[name].y for name in ("O mode", "X mode", "Total", "Source"))
    assert o + x == pytest.approx(both)
    assert curves("ratio")["Total"].y == pytest.approx(both / source)
    (degree,) = curves("polarisation").values()
    assert degree.y[both > 0] == pytest.approx((x - o)[both > 0] / both[both > 0])


def test_the_source_is_per_energy_and_cosine():
    """Flat from b/4 to 4b, and isotropic."""
    source = curves("emerging", b=0.01, kT=0.001, tau=1e-5, index=0, cutoff=2)["Source"]
    assert source.y == pytest.approx(1 / (3.75 * 0.01) / 2, rel=0.01)


@pytest.mark.parametrize("region", ["slab", "lit-below", "column"])
def test_a_thin_plasma_leaves_the_continuum_within_its_errors(region):
    ratio = curves("ratio", b=0.4, tau=1e-5, cutoff=2, region=region)["Total"]
    pulls = (ratio.y - 1) / (ratio.bars[1] - ratio.y)
    assert 0.6 < np.sqrt(np.mean(pulls**2)) < 1.6


@pytest.mark.parametrize(
    ("theta", "angles"), [(0, "0°–41°"), (60, "41°–60°"), (61, "60°–76°"), (90, "76°–90°")]
)
def test_the_title_names_the_angles_that_are_counted(theta, angles):
    assert sampled("transfer", "ratio", **ROUGH, theta=theta).plot.title.endswith(angles)


@pytest.mark.parametrize(("view", "b", "why"), [("paths", 44, "pair"), ("emerging", 0.01, "lowest level")])
def test_it_says_where_the_model_ends(view, b, why):
    with pytest.raises(ValueError, match=why):
        sampled("transfer", view, b=b)


def test_a_magnetar_has_no_line_in_x_rays():
    found = sampled("transfer", "ratio", **ROUGH, b=44)
    assert found.notes[1].startswith("No line shows") and not found.landmarks
    assert np.median(by_label(found.curves)["Total"].y) == pytest.approx(1, abs=0.1)


def test_a_long_run_stops_early_and_says_so(monkeypatch):
    monkeypatch.setattr(model, "_MOST_WORK", 20_000)
    assert sampled("transfer", "emerging").notes[0].startswith("Stopped early")


def test_one_run_grows_in_every_plot_of_two_visitors_and_ends_as_the_library_does(rounds):
    loop, visitors = Loop(), [pages()["transfer"](**ROUGH, seed=11) for _ in range(2)]
    plots = [plot for page in visitors for plot in shown(page, loop, "emerging", "ratio", "polarisation")]
    notes = []
    plots[0].param.watch(lambda event: notes.append(event.new.sampled.notes[0]), "result")
    loop.run_until(lambda: not any(plot.busy for plot in plots))
    assert "so far" in notes[0] and notes[-1].startswith("Done")
    assert {plot.current.sampled.notes[0] for plot in plots} == {notes[-1]}

    run, photons = model.run(visitors[0].values()), sum(photons for _, photons in rounds)
    assert evaluate(run).result.photons == photons
    whole = eval(run.text_, {"np": np, "tallies": tallies, "transfer": transfer, "Thermal": Thermal})
    assert np.array_equal(whole.result.values, evaluate(run).result.values)


def test_a_move_abandons_the_run(rounds):
    loop, page = Loop(), pages()["transfer"](error=0.05, tau=1e-3, seed=12)
    (plot,) = shown(page, loop, "emerging")
    loop.run_until(lambda: plot.is_growing)
    page.update(**ROUGH, tau=1e-4)
    assert not plot.is_growing
    loop.run_until(lambda: not plot.busy)
    abandoned = sum(photons for tau, photons in rounds if tau == 1e-3)
    assert plot.current.values.tau == 1e-4 and abandoned < 200_000  # of over 400,000


def test_the_first_picture_has_a_thousand_photons_and_play_stays_near_its_field(monkeypatch):
    monkeypatch.setattr("dashboard.live.growing._FIRST_STEP", 1000)
    loop, notes = Loop(), []
    (plot,) = shown(pages()["transfer"](b=0.1, seed=13), loop, "emerging")
    plot.param.watch(lambda event: notes.append(event.new.sampled.notes[0]), "result")
    loop.run_until(lambda: notes)
    plot.active = False
    assert notes[0].startswith("1,000 photons so far")
    assert ends_of(plot, "b") == (0.071, 0.14) and ends_of(plot, "tau") == (1e-4, 1e-2)


def test_the_runs_of_several_visitors_take_one_turn_between_them(rounds, monkeypatch):
    running, most, spectrum = set(), [], transfer.spectrum

    def watched(*arguments, photons, seed):
        if sum(tau == arguments[2].tau for tau, _ in rounds):
            running.add(threading.get_ident())
        most.append(len(running))
        try:
            return spectrum(*arguments, photons=photons, seed=seed)
        finally:
            running.discard(threading.get_ident())

    monkeypatch.setattr(transfer, "spectrum", watched)
    monkeypatch.setattr(turns, "AT_ONCE", 8)
    loop, visitors = Loop(), [pages()["transfer"](**ROUGH, tau=n * 1e-4, seed=13) for n in (1, 2)]
    plots = [plot for page in visitors for plot in shown(page, loop, "emerging")]
    loop.run_until(lambda: not any(plot.busy for plot in plots))
    assert max(most) == 1


@pytest.mark.parametrize("header", ["E [keV],flux [photons/cm2/s/keV]", "energy,counts", "keV,N [1/keV]"])
def test_an_observed_spectrum_lies_on_ours_at_any_scale(header):
    live, settle = live_powers(pages()["transfer"](**ROUGH, units="astro"), "emerging")
    comparison, ours = Comparison(live), by_label(live.current.sampled.curves)["Total"]
    off_centre = (0.8 * ours.bins[0] + 0.2 * ours.bins[1]) * MC2_KEV
    rows = [f"{x},{3e-9 * y}" for x, y in zip(off_centre, ours.y, strict=True) if y]
    comparison.load("observed.csv", "\n".join([header, *rows]))
    settle(lambda: comparison.is_settled and comparison.ratios)
    (ratio,) = comparison.ratios
    assert ratio.curve.y == pytest.approx(np.ones(len(rows)))
    assert "scaled to ours" in verdicts(comparison)[-1]
