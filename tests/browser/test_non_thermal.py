"""A visitor's own distribution on Opacity."""

import pytest
from playwright.sync_api import expect

NAME = "<b>my_run^2 $x$.csv"


def choose_file(control, name, text):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    control.locator("input[type=file]").set_input_files(file)


@pytest.mark.tour
def test_it_is_loaded_named_as_text_and_outlasts_a_refusal_back_and_a_reload(visit):
    visitor = visit(page="opacity", tab="non-thermal")
    visitor.choose("leptons", "From your file")
    visitor.expect("population_spectrum", "failure", "A link cannot carry")
    control = visitor.control("distribution")
    choose_file(control, NAME, "p (mc),f\n-1,0\n0,4\n3,0\n")
    visitor.expect("population", "legend", NAME)
    choose_file(control, "bad.csv", "p,f\n0,1\n1,-2\n")
    expect(control).to_contain_text("The density is negative")

    visitor.go_to("Compton")
    visitor.page.go_back()
    visitor.expect("population", "legend", NAME)
    visitor.page.reload()
    visitor.expect("population", "legend", NAME)
    visitor.settle()
    expect(control).to_contain_text(NAME)
    assert max(visitor.curves("population")[f"“{NAME}”"][1]) == pytest.approx(0.5)

    control.get_by_role("button", name="Remove").click()
    visitor.expect("population_spectrum", "failure", "Choose a file")
    control.locator("textarea").fill("1 1\n2 1\n")
    control.get_by_role("button", name="Use pasted table").click()
    visitor.expect("population", "notes", "taken in mc")
