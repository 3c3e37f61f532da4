"""The page on a poor network, and behind the proxy, the service and the login of docs/hosting.md."""

import contextlib
import os
import re
import shlex
import shutil
import subprocess
import time
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.poor_line import PoorLine
from tests.browser.visitor import Visitor

MANUAL = (harness.ROOT / "docs/hosting.md").read_text("utf-8")
_WHILE_CUT = re.compile("not connected so cannot send|Failed to load resource|WebSocket|websocket")


def block(language):
    return re.search(f"```{language}\n(.*?)```", MANUAL, re.DOTALL)[1]


@pytest.mark.tour
def test_a_cut_loses_nothing_and_a_restart_restores_the_tab(browser, tmp_path):
    with contextlib.closing(PoorLine()) as line:
        allowed = ("--allow-websocket-origin", line.host)
        with harness.hosting(tmp_path / "log", *allowed, workers=2) as server:
            line.server = server.url
            visitor = Visitor(browser, f"http://{line.host}/dashboard").open(page="compton")
            page, banner = visitor.page, visitor.page.locator("#lost")
            page.evaluate("window.isSamePage = true")
            theta, field = (visitor.control(name).locator("input") for name in ("theta", "b"))
            for angle, b in (("40", "0.2"), ("50", "0.3")):
                before = visitor.query["b"]
                with line.cut():
                    expect(banner).to_be_visible()
                    theta.fill(angle)
                    theta.press("Enter")
                    field.fill(b[:-1])
                expect(banner).to_be_hidden()
                page.wait_for_function(f"location.search.includes('theta={angle}')")
                expect(field).to_be_focused()
                assert visitor.query["b"] == before  # half a number is not taken
                page.keyboard.type(b[-1])
                with visitor.changing():
                    page.keyboard.press("Enter")
                assert visitor.query["b"] == b
            with visitor.changing():
                visitor.press("spectrum", "Pin")

            page.get_by_role("button", name="Play").click()
            with line.cut():
                expect(banner).to_be_visible()
            expect(banner).to_be_hidden()
            for _ in range(3):
                page.wait_for_function(
                    "before => location.search !== before", arg=page.evaluate("location.search")
                )
            assert page.evaluate("window.isSamePage")

            elsewhere = Visitor(browser, server.url.replace("127.0.0.1", "qed.localhost"))
            elsewhere.page.goto(elsewhere.url)
            flag = f"--allow-websocket-origin {urlsplit(elsewhere.url).netloc}"
            expect(elsewhere.page.locator("#lost")).to_contain_text(flag)
            elsewhere.close()
        assert not harness.tracebacks_in(server.log.read_text())
        expect(banner).to_be_visible()
        with harness.hosting(tmp_path / "log", *allowed) as server, page.expect_navigation():
            line.server = server.url
            page.wait_for_function("!window.isSamePage")
            visitor.expect("spectrum", "legend", "b = 0.3")
        visitor.close()
    assert not [error for error in visitor.errors if not _WHILE_CUT.search(error)]


@pytest.mark.tour
def test_the_page_goes_on_after_a_cut_has_taken_the_servers_answers(browser, line):
    visitor = Visitor(browser, f"http://{line.host}/dashboard").open(page="compton")
    page, banner = visitor.page, visitor.page.locator("#lost")
    with line.one_way():  # the answer to a check for life
        expect(banner).to_be_visible()
    expect(banner).to_be_hidden()
    with visitor.changing(), line.one_way():  # and to a request for another page
        page.locator("nav a:visible").get_by_text("Landau levels", exact=True).click()
        expect(banner).to_be_visible()
    expect(banner).to_be_hidden()
    assert visitor.query["page"] == "landau"
    visitor.go_to("Decay rates")
    visitor.expect("rates", "title", "n = 1")
    visitor.close()
    assert not [error for error in visitor.errors if not _WHILE_CUT.search(error)]


@contextlib.contextmanager
def nginx(folder, port, upstream):
    """The manual's configuration, with this machine's ports and a certificate of its own."""
    program = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
    if not program:
        (pytest.fail if os.environ.get("MAGNETIC_QED_REQUIRE_BROWSER") else pytest.skip)("nginx is missing")
    make = (
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -out physics.pem -keyout physics.key"
    )
    subprocess.run(make.split(), cwd=folder, check=True, capture_output=True)
    site = re.sub(r"/etc/ssl/\w+", str(folder), block("nginx"))
    site = site.replace("listen 443", f"listen 127.0.0.1:{port}").replace(":5006", f":{upstream}")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    own = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    idle = "proxy_read_timeout 12s;"  # harsher than any real one
    alone = f"daemon off; master_process off; pid {folder}/pid; events {{}}"
    (folder / "nginx.conf").write_text(f"{alone} http {{access_log off; {own} {idle} {site}}}")
    with subprocess.Popen([program, "-e", folder / "nginx.log", "-c", folder / "nginx.conf"]) as process:
        try:
            while not (folder / "pid").exists():
                assert process.poll() is None, (folder / "nginx.log").read_text()
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


@pytest.mark.tour
def test_the_manuals_service_behind_its_proxy_with_a_password_and_a_sites_cookies(browser, tmp_path):
    outer, inner = harness.free_port(), harness.free_port()
    command = re.search("ExecStart=(.*)", block("ini"))[1].replace("5006", str(inner))
    options = shlex.split(command.replace("physics.example.edu", f"localhost:{outer}"))[1:]
    secrets = dict(line.split("=") for line in block("text").splitlines())
    with (
        harness.hosting(tmp_path / "log", *options, environment=os.environ | secrets) as server,
        nginx(tmp_path, outer, inner),
    ):
        visitor = Visitor(browser, f"https://localhost:{outer}/qed/", ignore_https_errors=True)
        page, sockets = visitor.page, []
        cookies = [{"name": name, "value": os.urandom(1700).hex(), "url": visitor.url} for name in "ab"]
        visitor.context.add_cookies(cookies)
        page.on("websocket", sockets.append)
        page.goto(visitor.url + "?page=synchrotron&b=2")
        assert page.request.post(visitor.url + "dashboard/ws").status == 403
        for password in ("wrong", secrets["PANEL_BASIC_AUTH"]):
            expect(page.get_by_role("alert")).to_have_count(int(password != "wrong"))
            page.get_by_label("password").fill(password)
            with page.expect_navigation(url=re.compile("error.*next=|dashboard")):
                page.keyboard.press("Enter")
        page.locator(".card").first.wait_for()
        visitor.settle()
        assert (visitor.query["page"], visitor.query["b"]) == ("synchrotron", "2")

        page.evaluate("Object.defineProperty(document, 'hidden', {value: true})")  # so that it sends nothing
        page.wait_for_timeout(14_000)
        visitor.type("b", 3)
        assert [each.is_closed() for each in sockets] == [False]
        visitor.close()
    assert not visitor.errors + visitor.outside
    assert not harness.tracebacks_in(server.log.read_text())
