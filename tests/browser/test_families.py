"""Lists typed into boxes, and exact numbers, in the browser."""

import csv

import numpy as np
import pytest

from physics import Electron, Photon, compton


def cross_section(b, omega, theta):
    return compton.cross_section(b, Electron(), Photon(omega, np.radians(theta), "X"))


def test_a_family_with_panels_its_values_and_a_csv_on_typed_points(visit):
    visitor = visit(page="compton", mode="X", lines=2)
    visitor.expect("spectrum", "readout", f"{cross_section(0.1, 0.15, 60):.4g}")
    visitor.type("theta", "10, 45, 80")
    visitor.expect("spectrum", "legend", "θ = 45°")
    visitor.expect("spectrum", "readout", f"θ = 80°: {cross_section(0.1, 0.15, 80):.4g}")
    visitor.control("b").locator("input").fill("0.1, x")
    visitor.page.keyboard.press("Enter")
    visitor.control("b").get_by_text("“x” is not a number").wait_for()
    visitor.type("b", "0.1, 0.2")
    visitor.page.reload()
    visitor.card("spectrum").locator(".frame").nth(1).wait_for()
    visitor.settle()
    assert visitor.query["theta"] == "10,45,80" and visitor.query["panels"] == "b"
    drawn = visitor.curves("spectrum", 0) | visitor.curves("spectrum", 1)
    x, y = drawn["X mode, θ = 45°, b = 0.2"]
    assert y == pytest.approx(cross_section(0.2, x, 45), rel=3e-4)

    visitor.press("spectrum", "Values")
    visitor.expect("spectrum", "places", f"ω = {0.4 / (1 + np.sqrt(1.2)):.7g} mc²")
    visitor.press("spectrum", "Compare")
    with visitor.changing():
        visitor.card("spectrum").get_by_label("Show", exact=True).select_option(
            label="One curve over another"
        )
    visitor.card("spectrum").locator(".strip").nth(1).wait_for()
    visitor.press("spectrum", "Export")
    visitor.card("spectrum").get_by_label("At", exact=True).fill("1, 2, 5 keV")  # and no Enter
    with visitor.page.expect_download() as started:
        visitor.press("spectrum", "CSV")
    lines = started.value.path().read_text("utf-8-sig").splitlines()
    head, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    columns = dict(zip(head, np.array(rows, float).T, strict=True))
    energies = np.array([1, 2, 5]) / 510.99895
    assert columns["ω [mc²]"] == pytest.approx(energies)
    ratio = cross_section(0.2, energies, 80) / cross_section(0.2, energies, 10)
    assert columns["X mode, θ = 80°, b = 0.2 ÷ X mode, θ = 10°, b = 0.2"] == pytest.approx(ratio, rel=4e-4)
