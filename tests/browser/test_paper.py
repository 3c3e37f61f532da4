"""The paper's page, as a referee would use it."""

from playwright.sync_api import expect


def test_a_referee_switches_the_sign_on_and_follows_a_claim_to_its_page(visit):
    visitor = visit(page="paper", tab="proper-time")
    expect(visitor.page.locator(".claim")).to_contain_text("Eqs. (D24) and (D25)")
    visitor.page.keyboard.press("PageDown")
    visitor.expect("amplitudes_verdict", "title", "Holds with conditions")

    with visitor.changing():
        visitor.page.get_by_text("Use the sign as printed").click()
    expect(visitor.page.locator(".verdict.differs")).to_contain_text("Differs")
    visitor.type("amplitudes_b", "2")

    with visitor.changing():
        visitor.page.get_by_role("button", name="Open in “Compton”").click()
    assert [visitor.query[key] for key in ("page", "b", "omega")] == ["compton", "2", "1.7"]
    visitor.page.go_back()
    visitor.expect("amplitudes", "title", "as printed")
