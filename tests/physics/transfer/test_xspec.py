"""`write_xspec`, read back by XSPEC itself and by Astropy."""

import json
import os
import platform
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from astropy import units
from astropy.io import fits

import physics
from physics import Thermal, transfer
from physics.tables import InterpolationWarning

KEV = 510.99895
OMEGA, COS = np.geomspace(0.04, 0.12, 7), np.array([-1, 0.2, 1])
SOURCE = transfer.Source(transfer.PowerLaw(1, 0.03, 0.13))
GRID = {"kT": [5.0, 8.0], "tau": [1e-5, 1e-4, 4e-4]}


def spectrum(b=0.08, kT=0.01, tau=1e-4, drift=0, omega=OMEGA, cos=COS, photons=2):
    model = b, Thermal(kT, drift), transfer.Slab(tau), SOURCE
    return transfer.spectrum(*model, omega, cos, photons=photons, seed=1)


@pytest.fixture(scope="module")
def results():
    return [[spectrum(kT=kT / KEV, tau=tau, photons=1000) for tau in GRID["tau"]] for kT in GRID["kT"]]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "lines.fits"


@pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="XSPEC's wheel is for x86"
)
def test_xspec_reads_the_nodes_and_blends_between_them(results, path):
    transfer.write_xspec(path, results, GRID, logarithmic=["tau"])
    rows = np.array([[2 * each.values.sum(axis=2) / [1.2, 0.8] for each in row] for row in results])
    expected = {
        (GRID["kT"][i], GRID["tau"][j], [-0.4, 0.6][k], 0): rows[i, j, :, k]
        for i, j, k in np.ndindex(2, 3, 2)
    }
    expected[5.75, 1e-4, 0.6, 0] = 0.75 * rows[0, 1, :, 1] + 0.25 * rows[1, 1, :, 1]
    expected[8, 2e-4, 0.1, 0] = rows[1, 1:].mean(axis=(0, 2))
    # A redshift of one bin moves the counts down by one, and slows them.
    stretch = OMEGA[1] / OMEGA[0]
    expected[5, 1e-5, 0.6, stretch - 1] = np.append(rows[0, 0, 1:, 1], 0) / stretch
    output = path.with_suffix(".npy")
    arguments = path, json.dumps((OMEGA * KEV).tolist()), json.dumps(list(expected)), output
    environment = {"HOME": str(path.parent), "PATH": os.environ["PATH"]}
    subprocess.run(
        [sys.executable, Path(__file__).with_name("tabint.py"), *arguments], check=True, env=environment
    )
    np.testing.assert_allclose(np.load(output), list(expected.values()), rtol=3e-6, atol=1e-7)


def test_the_file_is_laid_out_as_the_memo_says(results, path):
    given = {"it's kT/keV": GRID["kT"] * units.keV, "007": GRID["tau"]}
    transfer.write_xspec(path, np.array(results), given, "1e3", logarithmic="007")
    with fits.open(path) as file:
        file.verify("exception")
        for hdu in file:
            marks = [hdu.header[key] for key in ("HDUCLASS", "HDUCLAS1", "HDUVERS")]
            assert marks == ["OGIP", "XSPEC TABLE MODEL", "1.0.0"]
        assert [hdu.header["HDUCLAS2"] for hdu in file[1:]] == ["PARAMETERS", "ENERGIES", "MODEL SPECTRA"]
        keys = "MODLNAME", "MODLUNIT", "ADDMODEL", "REDSHIFT", "CREATOR", "MQEDFMT"
        made_by = f"magnetic-qed {physics.__version__}"
        assert [file[0].header[key] for key in keys] == ["1e3", "photons/cm^2/s", True, True, made_by, 1]
        header, table = file["PARAMETERS"].header, file["PARAMETERS"].data
        assert (header["NINTPARM"], header["NADDPARM"]) == (3, 0)
        assert list(table["NAME"]) == [*given, "cos_theta"]
        assert (list(table["METHOD"]), list(table["NUMBVALS"])) == ([0, 1, 0], [2, 3, 2])
        np.testing.assert_allclose(table["VALUE"], [[5, 8, 0], GRID["tau"], [-0.4, 0.6, 0]], 1e-7)
        limits = [table[key] for key in ("MINIMUM", "BOTTOM", "TOP", "MAXIMUM")]
        np.testing.assert_allclose(limits, [[5, 1e-5, -0.4]] * 2 + [[8, 4e-4, 0.6]] * 2, 1e-7)
        np.testing.assert_allclose(
            file["SPECTRA"].data["PARAMVAL"][1:3], [[5, 1e-5, 0.6], [5, 1e-4, -0.4]], 1e-7
        )


def test_one_bin_of_angle_is_no_parameter_and_keeps_every_photon(path):
    whole = [spectrum(tau=tau, omega=[0, 1], cos=[-1, 1], photons=100) for tau in (1e-5, 1e-4)]
    transfer.write_xspec(path, whole, {"cos_theta": [1, 2]})
    np.testing.assert_allclose(
        fits.getdata(path, "SPECTRA")["INTPSPEC"], [each.escaped.value for each in whole], 1e-7
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"name": "thirteen_long"}, "name = 'thirteen_long'.* 12 characters"),
        ({"name": "a' /b"}, "name = .* cut it short"),
        ({"name": ""}, "name = ''"),
        ({"parameters": {"temperature_1": [1, 2]}}, "'temperature_1'.* 12 characters"),
        ({"parameters": {"τ": [1, 2]}}, "'τ'.* ASCII"),
        ({"parameters": {"a": [1, 2], "a ": [1, 2, 3]}}, "'a '.* space"),
        ({"parameters": {7: [1, 2]}}, "name = 7.* text"),
        ({"parameters": {"cos_theta": [1, 2]}}, "'cos_theta'.* Rename"),
        ({"parameters": [1, 2]}, "parameters = "),
        ({"parameters": {"a": [1]}}, "a = .* two or more"),
        ({"parameters": {"a": ["1", "2"]}}, "a = .* numbers"),
        ({"parameters": {"a": [2, 1]}}, "a has 1.0 after 2.0.* rise"),
        ({"parameters": {"a": [1, 1 + 1e-9]}}, "a has .* seven digits"),
        ({"parameters": {"a": [1, np.nan]}}, "a has nan"),
        ({"parameters": {"a": [1, 1e39]}}, r"a has 1e\+39"),
        ({"parameters": {"a": [1e-50, 1]}}, "a has 1e-50"),
        ({"parameters": {"a": [1, 2, 3]}}, "results has length 2.* 3, one for each value of a"),
        ({"parameters": GRID}, r"results\[0\] is a Spectrum.* tau"),
        ({"results": [None, None]}, r"results\[0\] is a NoneType"),
        ({"logarithmic": ["b"]}, "logarithmic has 'b'"),
        ({"logarithmic": ["cos_theta"]}, "cos_theta has -0.4.* above 0"),
        ({"path": 3}, "path = 3"),
    ],
)
def test_bad_input_is_refused_by_name(results, path, change, message):
    arguments = {"path": path, "results": results[0][:2], "parameters": {"a": [1, 2]}} | change
    with pytest.raises(ValueError, match=message):
        transfer.write_xspec(**arguments)
    assert not any(path.parent.iterdir())


def test_edges_must_be_shared_and_finite(results, path):
    with pytest.raises(ValueError, match=r"results\[1\] has other cos_edges"):
        transfer.write_xspec(path, [results[0][0], spectrum(cos=[-1, 0, 1])], {"a": [1, 2]})
    with pytest.raises(ValueError, match=r"omega_edges.* has inf"):
        transfer.write_xspec(path, spectrum(omega=[0, np.inf]), {})


def test_a_failed_write_leaves_the_old_file(results, path, monkeypatch):
    def fill_the_disk(hdus, scratch, **_):
        scratch.write_text("half")
        raise OSError("No space left on device")

    path.write_text("old")
    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(fits.HDUList, "writeto", fill_the_disk)
        transfer.write_xspec(path, results, GRID)
    assert [each.read_text() for each in path.parent.iterdir()] == ["old"]
    transfer.write_xspec(path, results, GRID)
    assert fits.getval(path, "MODLNAME") == "cyclotron"


@pytest.mark.parametrize(
    ("other", "bins", "is_coarse"),
    [
        # The width is about b √kT cosθ: 0.0022 in the first bin, and 0.0076 in the second.
        ({"b": 0.082}, {"cos": [0.1, 0.4]}, True),
        ({"b": 0.0808}, {"cos": [0.1, 0.4]}, False),
        ({"b": 0.082}, {"cos": [0.9, 1]}, False),
        ({"b": 0.0808}, {"cos": [-1, 1]}, False),
        ({"b": 0.082}, {"cos": [0.1, 0.4], "omega": [0.01, 0.02]}, False),
        ({"drift": 0.1}, {"cos": [0.9, 1]}, True),
    ],
)
def test_a_step_that_moves_the_line_too_far_warns_whatever_its_name(path, other, bins, is_coarse):
    pair = [spectrum(**bins), spectrum(**other, **bins)]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InterpolationWarning)
        transfer.write_xspec(path, pair, {"E_cyc": [40, 41]})
    told = [(each.filename, "steps in E_cyc are too coarse" in str(each.message)) for each in caught]
    assert told == [(__file__, True)] * is_coarse
    assert ("too coarse" in str(fits.getheader(path))) == is_coarse
