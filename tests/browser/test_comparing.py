import contextlib
import io
import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from dashboard.curves import read_curves

NAME = "<img src=x onerror=alert(1)> $$x$$"


_DROP = """(target, [name, text, times]) => {
  const dataTransfer = new DataTransfer()
  dataTransfer.items.add(new File([text.repeat(times)], name))
  target.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, composed: true, cancelable: true}))
}"""


def drop(visitor, name, text, times=1, view="spectrum"):
    visitor.card(view).locator(".frame").first.evaluate(_DROP, [name, text, times])


def browse(visitor, path):
    visitor.card("spectrum").locator("input[type=file]").set_input_files(path)


def test_a_file_is_compared_and_an_export_comes_back_with_the_ratio_one(visit, tmp_path):
    clipboard = {"permissions": ["clipboard-read", "clipboard-write"]}
    # At this tolerance no point is interpolated, so a script's one call and the page's several agree.
    visitor = visit(b=1e-3, theta=90, lines=2, rtol=1e-6, context=clipboard)
    page, card = visitor.page, visitor.card("spectrum")
    dialogs = []
    page.on("dialog", lambda dialog: dialogs.append(dialog.message))

    # Twice the magnetic Thomson result for the X mode, in keV and barn; the header names neither.
    kev = np.linspace(0.06, 0.3, 9)
    u = kev / 0.51099895
    barn = 2 * 0.66524587 * ((u / (u - 1)) ** 2 + (u / (u + 1)) ** 2) / 2
    rows = "".join(f"{x},{y}\n" for x, y in zip(kev, barn, strict=True))
    drop(visitor, "paper.csv", f"energy,{NAME}\n{rows}")
    visitor.expect("spectrum", "legend", NAME)
    expect(card.locator(".editor")).to_contain_text("The header names no unit: mc² is assumed.")
    card.get_by_label("x unit").select_option("keV")
    card.get_by_label("y unit").select_option("barn")
    visitor.expect("spectrum", "verdicts", f"{NAME} ÷ Unpolarised")
    visitor.expect("spectrum", "verdicts", "It looks more like X mode")
    card.get_by_label("Compare with").select_option("X mode")
    visitor.expect("spectrum", "verdicts", f"{NAME} ÷ X mode")
    visitor.expect("spectrum", "verdicts", "The ratio is a constant near 2.")
    assert visitor.layer("spectrum", "dots", figure=1)["y"] == pytest.approx([2] * 9, rel=5e-3)
    dots = visitor.layer("spectrum", "dots")
    last = [NAME in name for name in dots["name"]].index(True) + 8
    page.mouse.move(*visitor.place_of("spectrum", dots["x"][last], dots["y"][last]))
    expect(page.locator(".bk-Tooltip").filter(has_text=NAME)).to_be_visible()

    drop(visitor, f"{NAME}.csv", "no numbers in here")
    visitor.expect("spectrum", "refusal", f"“{NAME}.csv” was not loaded.")
    # Sent whole, either would break the connection.
    drop(visitor, "dropped.csv", "1,2\n", 2**23)
    visitor.expect("spectrum", "refusal", "“dropped.csv” was not loaded. The file is larger than the limit")
    (tmp_path / "chosen.csv").write_bytes(b"1,2\n" * 2**23)
    browse(visitor, tmp_path / "chosen.csv")
    visitor.expect("spectrum", "refusal", "“chosen.csv” was not loaded. The file is larger than the limit")
    visitor.expect("spectrum", "legend", NAME)
    card.get_by_label("Or paste a table").fill("E (keV);pasted\n0,1;1\n0,2;1")
    visitor.press("spectrum", "Add pasted curves")
    visitor.expect("spectrum", "verdicts", "pasted ÷ Unpolarised")
    visitor.press("spectrum", "Remove its file")
    expect(card.locator(".legend")).not_to_contain_text("pasted")

    with visitor.changing():
        card.get_by_text("Magnetic Thomson", exact=True).click()
    assert "Magnetic Thomson, X (outside its range)" in visitor.curves("spectrum")
    page.keyboard.press("Escape")
    expect(card.locator(".compare")).to_be_hidden()
    visitor.choose("units", "Astrophysical (keV, G)")

    visitor.press("spectrum", "Export")
    export = visitor.download("spectrum", "CSV")
    assert export.suggested_filename == "compton-spectrum.csv"
    assert NAME in [curve.name for curve in read_curves(export.path())]
    assert Path(visitor.download("spectrum", "PDF").path()).read_bytes().startswith(b"%PDF")
    visitor.press("spectrum", "Copy as Python")
    expect(page.locator("#toast")).to_have_text("Copied")
    names = {}
    with contextlib.redirect_stdout(io.StringIO()):
        exec(page.evaluate("navigator.clipboard.readText()"), names)
    np.testing.assert_allclose(names["curves"]["X mode"], visitor.curves("spectrum")["X mode"], rtol=1e-12)

    visitor.press("spectrum", "Compare")
    visitor.press("spectrum", "Remove its file")
    expect(card.locator(".editor")).to_be_hidden()
    browse(visitor, export.path())
    for mode in "OX":
        verdict = rf"{mode} mode \(yours\) ÷ {mode} mode: median ratio 1 over \d+ points; [^.]*worst below"
        visitor.expect("spectrum", "verdicts", re.compile(verdict))
    assert not dialogs and page.locator("img[src=x]").count() == 0


def test_a_doubt_about_x_is_shown_until_the_visitor_settles_it(visit):
    visitor = visit(b=0.1, lines=2)
    card = visitor.card("spectrum")
    drop(visitor, "run.csv", "snr,omega,sigma\n0.07,0.01,0.25\n0.05,0.02,0.26\n0.06,0.04,0.3\n")
    visitor.expect("spectrum", "verdicts", "It is not clear which column of run.csv is x")
    expect(card.locator(".editor")).to_contain_text("“omega” was taken. If x is “snr”, choose that.")
    card.get_by_label("Take as x").select_option("snr")
    expect(card.locator(".verdicts")).not_to_contain_text("not clear")
    visitor.expect("spectrum", "legend", "omega")
    visitor.page.reload()
    visitor.expect("spectrum", "legend", "omega")


def test_pins_are_kept_and_removed_singly(visit):
    visitor = visit(page="decay-rates")
    for n in (2, 3):
        visitor.press("rates", "Pin")
        expect(visitor.card("rates").get_by_role("button", name="Unpin", exact=True)).to_be_visible()
        visitor.type("n", n)
    curves = visitor.curves("rates")
    rates = [curves[f"Synchrotron, spin −1{pin}"][1][0] for pin in (" (n = 1)", " (n = 2)", "")]
    assert np.array(rates) / rates[0] == pytest.approx([1, 2, 3], rel=1e-2)  # weak-field widths grow as n
    visitor.press("rates", "Unpin n = 1")
    expect(visitor.card("rates").locator(".legend")).not_to_contain_text("n = 1")
    visitor.expect("rates", "legend", "n = 2")

    # Leaving the box by a click on a button makes Panel handle both without Bokeh's lock.
    visitor.control("pz").locator("input").fill("1")
    visitor.press("rates", "Unpin n = 2")
    expect(visitor.card("rates").locator(".legend")).not_to_contain_text("n = 2")
    with visitor.changing():
        visitor.press("rates", "log y")
    assert len(visitor.curves("rates")) == 4
