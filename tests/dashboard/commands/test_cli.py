"""The command line. That an installed copy really serves the page is checked by .ci/run."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from dashboard.cli import main

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture
def served(monkeypatch):
    """The words that Panel is started with."""
    words = []
    monkeypatch.setattr("dashboard.hosting.workers.serve", words.extend)
    return words


@pytest.mark.parametrize("arguments", [[], ["--port", "0", "--show"], ["serve", "--port", "0"]])
def test_it_serves_on_loopback_under_both_names(served, arguments):
    assert main(arguments) == 0
    port = served[served.index("--port") + 1]
    assert served[:3] == [str(ROOT / "dashboard"), "--address", "127.0.0.1"]
    assert int(port) > 0
    assert {f"localhost:{port}", f"127.0.0.1:{port}"} <= set(served)
    assert ("--show" in served) == ("--show" in arguments)


def test_a_taken_port_is_avoided_unless_it_was_asked_for(served, monkeypatch, capsys):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert main(["--port", str(port)]) == 1
        assert f"cannot listen on 127.0.0.1:{port}" in capsys.readouterr().err
        monkeypatch.setattr("dashboard.commands.serve._USUAL_PORT", port)
        assert main([]) == 0
    assert str(port) not in served


def test_windows_is_told_that_it_has_one_worker(served, monkeypatch, capsys):
    monkeypatch.delattr(os, "fork", raising=False)
    assert main(["--port", "0"]) == 0
    assert served[served.index("--num-procs") + 1] == "1"
    with pytest.raises(SystemExit, match="2"):
        main(["--workers", "2"])
    assert "Windows" in capsys.readouterr().err


@pytest.mark.parametrize(
    "arguments",
    ["--port 70000", "tabel", "curves", "--lessons none", "--workers 0", "--workers 65", "--max-visitors x"],
)
def test_bad_usage_is_explained(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments.split())
    assert "error:" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("more", "advice"),
    [(["--n", "1", "2"], "without spaces"), (["--n", "1", "--mode", "X"], "table synchrotron --help")],
)
def test_a_stray_word_gets_advice(more, advice, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["table", "synchrotron", "--b", "1", *more])
    assert advice in capsys.readouterr().err


def test_a_folder_of_lessons_reaches_the_server(served, tmp_path, monkeypatch):
    monkeypatch.setenv("MAGNETIC_QED_LESSONS", "")
    monkeypatch.chdir(tmp_path)
    assert main(["--port", "0", "--lessons", "."]) == 0
    assert Path(os.environ["MAGNETIC_QED_LESSONS"]) == tmp_path.resolve()


def test_curves_prints_points_and_notes_apart(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("E (keV);\x1b[31mO;err\n1,5;2;0,5\n2;?;1\n3;4e-30;0\n")
    assert main(["curves", str(tmp_path / "a.csv")]) == 0
    output = capsys.readouterr()
    assert output.out.splitlines() == [
        "# \\x1b[31mO (2 points)",
        "# x [keV]\ty\terror -\terror +",
        "1.5\t2.0\t0.5\t0.5",
        "3.0\t4e-30\t0.0\t0.0",
    ]
    assert [line[:24] for line in output.err.splitlines()] == [
        "note: Going by the names",
        "note: Line 3 was skipped",
    ]


@pytest.mark.parametrize(("name", "cause"), [("missing.csv", "No such file"), ("empty.csv", "is empty")])
def test_an_unreadable_file_gives_one_line_and_status_1(tmp_path, capsys, name, cause):
    (tmp_path / "empty.csv").touch()
    assert main(["curves", str(tmp_path / name)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


def test_reading_curves_imports_neither_the_page_nor_the_kernels():
    script = (
        "import sys; from dashboard.cli import main; main(['curves', '-']);"
        "print({'panel', 'bokeh', 'numba', 'xarray'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], input="1 2\n", cwd=ROOT, capture_output=True, text=True
    )
    assert done.stdout.splitlines()[-2:] == ["1.0\t2.0", "set()"]


def test_an_origin_is_written_as_browsers_send_it(served):
    origins = ["Hub.Example.org", "https://LAB.example.org:8443/user/"]
    assert main(["--port", "0", *(f"--allow-websocket-origin={origin}" for origin in origins)]) == 0
    assert {"hub.example.org", "lab.example.org:8443"} <= set(served)


@pytest.mark.parametrize("prefix", ["user/a/qed", "/user/a/qed/"])
def test_a_prefix_reaches_the_server_and_the_address_shown(served, prefix, capsys):
    assert main(["--port", "0", "--prefix", prefix]) == 0
    assert served[served.index("--prefix") + 1] == "/user/a/qed"
    assert "/user/a/qed/ " in capsys.readouterr().out


def test_a_table_takes_numbers_as_the_page_does(capsys):
    def described(omega, rtol):
        status = main(
            ["table", "compton", "--b=1", "--theta=60", "--omega", omega, "--rtol", rtol, "--dry-run"]
        )
        return status, capsys.readouterr().out

    plain = described("log:0.001:0.1:1000", "1e-4")
    assert plain[0] == 0 and described("log:10ˆ−3:0.1:1 000", "10^-4") == plain
    assert described("1 100", "1e-4")[0] == 1, "it may be meant as a list"
