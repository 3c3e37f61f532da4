"""The ellipticity, as a visitor sets it."""

import pytest
from playwright.sync_api import expect


@pytest.mark.tour
def test_it_shapes_the_sketch_and_the_labels_and_outlasts_a_reload(visit):
    visitor = visit(page="compton", theta=0, mode="X")
    expect(visitor.page.locator(".control-ellipticity")).to_have_count(0)
    visitor.press("spectrum", "Pin")
    visitor.type("ellipticity", "45")
    for _ in range(2):
        expect(visitor.page.locator(".sketch svg")).to_contain_text("X: clockwise")
        visitor.expect("spectrum", "legend", "X mode (circular)")
        visitor.expect("spectrum", "legend", "χ = 0°")
        curves = visitor.curves("spectrum")
        assert max(curves["X mode (circular)"][1]) < 1 < 1e5 < max(curves["X mode (χ = 0°)"][1])
        visitor.page.reload()
        visitor.card("spectrum").locator(".frame").first.wait_for()
        visitor.settle()
