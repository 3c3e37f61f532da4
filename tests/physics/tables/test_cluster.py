"""Tables on a real Dask cluster on this machine."""

import logging
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
import xarray as xr
from distributed import Client, LocalCluster

from physics import tables
from physics.tables.storage.journal import Journal

pytestmark = pytest.mark.filterwarnings("ignore::physics.tables.InterpolationWarning")
REQUEST = {"b": [1, 10], "omega": "log:0.01:1.5:50", "theta": [30, 90], "refine": 0.05}


@pytest.fixture
def cluster(tmp_path):
    """The scheduler, and two workers by name, each a process that nothing restarts."""
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, **options) as local:
        command = [sys.executable, "-m", "dask", "worker", local.scheduler_address, "--host=127.0.0.1"]
        command += ["--nthreads=1", "--no-nanny", "--no-dashboard", f"--local-directory={tmp_path}"]
        environment = os.environ | {"PYTHONPATH": str(Path(__file__).resolve().parents[3])}
        workers = {name: subprocess.Popen([*command, "--name", name], env=environment) for name in "ab"}
        try:
            local.wait_for_workers(2, timeout=120)
            yield local.scheduler, workers
        finally:
            for worker in workers.values():
                worker.kill()
                worker.wait()


def test_the_table_is_the_same_when_a_worker_is_killed_midway(cluster, tmp_path, monkeypatch):
    (scheduler, workers), store = cluster, Journal.__setitem__

    def store_then_kill(journal, key, arrays):
        store(journal, key, arrays)
        if key == "box 3":
            # One that holds unfinished or uncollected boxes, which must then be computed again.
            busiest = max(scheduler.workers.values(), key=lambda w: len(w.processing) + len(w.has_what))
            workers[busiest.name].kill()

    monkeypatch.setattr(Journal, "__setitem__", store_then_kill)
    tables.write(tmp_path / "a.nc", "compton", scheduler=scheduler.address, **REQUEST)
    assert sorted(worker.poll() is None for worker in workers.values()) == [False, True]
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "a.nc"), tables.table("compton", **REQUEST))


def test_a_scheduler_that_does_not_answer(tmp_path, monkeypatch):
    monkeypatch.setattr("physics.tables.workers._SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(ConnectionError, match="no Dask scheduler answers"):
            tables.write(
                tmp_path / "a.nc", "synchrotron", b=1, n=1, scheduler=f"127.0.0.1:{silent.getsockname()[1]}"
            )
    assert not list(tmp_path.iterdir())


def test_without_dask_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ImportError, match=r"\[cluster\]"):
        tables.table("synchrotron", b=1, n=1, scheduler="unused")


def test_when_the_last_worker_dies_the_run_says_so_and_ends(cluster, tmp_path, monkeypatch, capsys):
    (scheduler, workers), store = cluster, Journal.__setitem__

    def store_then_kill(journal, key, arrays):
        store(journal, key, arrays)
        for worker in workers.values() if key == "box 0" else ():
            worker.kill()

    monkeypatch.setattr(Journal, "__setitem__", store_then_kill)
    monkeypatch.setattr("physics.tables.workers._SECONDS_FOR_A_WORKER", 1)
    with pytest.raises(ConnectionError, match="no worker for 1 s") as error:
        tables.write(tmp_path / "a.nc", "compton", scheduler=scheduler.address, **REQUEST)
    assert "the same command resumes" in error.value.__notes__[0]
    assert "no worker. Waiting up to 1 s" in capsys.readouterr().err


@pytest.mark.parametrize("pause", [0, 3], ids=["while it reconnects", "after it gave up"])
def test_a_lost_scheduler_gets_one_message_and_no_traceback(pause, tmp_path, monkeypatch, caplog):
    command = [sys.executable, "-m", "dask", "scheduler", "--host=127.0.0.1", "--port=0", "--no-dashboard"]
    command += ["--dashboard-address=127.0.0.1:0"]

    def kill_it(*_, **__):
        scheduler.kill()
        time.sleep(pause)

    monkeypatch.setattr("physics.tables.workers.tqdm.write", kill_it)  # as the run waits for a worker
    monkeypatch.setattr("physics.tables.workers._SECONDS_TO_CONNECT", 2)
    monkeypatch.setattr(logging.getLogger("distributed"), "propagate", True)
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as scheduler:
        try:
            address = next(line for line in scheduler.stderr if "Scheduler at:" in line).split()[-1]
            Client(address, timeout=120, set_as_default=False).close()  # it answers
            with pytest.raises(ConnectionError, match=r"scheduler .* lost|cluster .* failed"):
                tables.write(tmp_path / "a.nc", "synchrotron", b=1, n=1, scheduler=address)
        finally:
            scheduler.kill()
    assert not [record for record in caplog.records if record.exc_info]


def test_a_worker_with_other_code_of_the_same_version_is_refused(cluster, monkeypatch):
    monkeypatch.setattr("physics.kernels.compiler.source.LIBRARY", "edited")
    with pytest.raises(ValueError, match=r"a worker has .* this machine .*edited"):
        tables.table("synchrotron", b=1, n=1, scheduler=cluster[0].address)


def test_work_done_by_other_code_of_the_same_version_is_not_resumed(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("physics.tables.storage.files.save", interrupt)
        tables.write(tmp_path / "a.nc", "synchrotron", b=1, n=1)
    monkeypatch.setattr("physics.kernels.compiler.source.LIBRARY", "edited")
    with pytest.raises(FileExistsError, match="another version of the code"):
        tables.write(tmp_path / "a.nc", "synchrotron", b=1, n=1)
