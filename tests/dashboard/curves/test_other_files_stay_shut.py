"""A file that points to another file or to an address is refused, and what it points to is not touched."""

import base64
import gzip
import io
import socket
import tarfile

import h5py
import numpy as np
import pytest

from dashboard.curves import CurveFileError, read_bytes, read_text
from tests.dashboard.curves.test_faults import PLAIN, X, Y, assert_holds

ROWS = np.column_stack([X, Y]).astype(">f8").tobytes()
FIELDS = '<FIELD name="E" datatype="double" unit="keV"/><FIELD name="sigma" datatype="double"/>'


def votable(data, prologue="", before=""):
    table = f"<TABLE>{before}{FIELDS}<DATA>{data}</DATA></TABLE>"
    return f'{prologue}<VOTABLE version="1.3" xmlns:v="urn:v"><RESOURCE>{table}</RESOURCE></VOTABLE>'


LINKED = votable('<BINARY><STREAM rights="members > guests" href="URL"/></BINARY>')
SPELLINGS = {
    "> in an attribute": LINKED,
    "lines and quotes": votable("<BINARY2><STREAM\ntype='>'\nhref\n=\n'URL'></STREAM></BINARY2>"),
    "namespace": votable('<v:BINARY><v.1-é:STREAM href="URL"/></v:BINARY>'),
    "attribute's namespace": votable('<BINARY><STREAM type=">" v:href="URL"/></BINARY>'),
    "default attribute": votable(
        "<BINARY><STREAM/></BINARY>", '<!DOCTYPE VOTABLE [<!ATTLIST STREAM href CDATA "URL">]>'
    ),
    "entity": votable(
        "<BINARY>&s;</BINARY>", "<!DOCTYPE VOTABLE [<!ENTITY s \"&#60;STREAM href='URL'/>\">]>"
    ),
    "outside entity": votable("&s;", '<!DOCTYPE VOTABLE [<!ENTITY s SYSTEM "URL">]>'),
    "FITS": votable('<FITS extnum="1"><STREAM type=">" href="URL"/></FITS>'),
    "Parquet": votable('<PARQUET type="VOTable-remote-file"><STREAM type=">" href="URL"/></PARQUET>'),
    "declared encoding": '<?xml version="1.0"\nencoding="ISO-8859-1"?>' + LINKED,
}


@pytest.fixture(params=["file", "http"])
def elsewhere(request, tmp_path):
    """The address of a file of rows, or of a port of this test's own, at which nobody may knock."""
    if request.param == "file":
        (tmp_path / "rows.bin").write_bytes(ROWS)
        yield (tmp_path / "rows.bin").as_uri()
        return
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/rows.bin"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_a_votable_however_it_is_spelled(text, elsewhere):
    with pytest.raises(CurveFileError, match="with its data inside"):
        read_text(text.replace("URL", elsewhere))


def in_a_tar(text):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as archive:
        member = tarfile.TarInfo("wpd.json")
        member.size = len(text.encode())
        archive.addfile(member, io.BytesIO(text.encode()))
    return data.getvalue()


@pytest.mark.parametrize(
    "pack",
    [
        lambda t: t.encode("utf-16"),
        lambda t: t.encode("utf-32"),
        lambda t: gzip.compress(t.encode()),
        in_a_tar,
    ],
    ids=["utf-16", "utf-32", "gzip", "tar"],
)
def test_a_votable_however_it_is_packed(pack, elsewhere):
    with pytest.raises(CurveFileError, match="with its data inside"):
        read_bytes(pack(LINKED.replace("URL", elsewhere)))


def test_links_that_hold_no_rows_are_neither_followed_nor_refused(elsewhere):
    inside = f'<BINARY><STREAM encoding="base64">{base64.b64encode(ROWS).decode()}</STREAM></BINARY>'
    remarks = f'<!-- <STREAM href="{elsewhere}"/> --><LINK href="{elsewhere}"/>'
    assert_holds(read_text(votable(inside, f'<!DOCTYPE VOTABLE SYSTEM "{elsewhere}">', remarks)), PLAIN)


def virtual(table, other):
    layout = h5py.VirtualLayout((3,), "f8")
    layout[:] = h5py.VirtualSource(other, "a", (3,))
    table.create_virtual_dataset("a", layout)


def soft_link(table, other):
    table.create_group("g")["out"] = h5py.ExternalLink(other, "/")
    table["a"] = h5py.SoftLink("/g/out/a")


def axis_stored_apart(table, other):
    axis = table.create_group("g").create_dataset("omega", (3,), "f8", external=[(other, 0, 24)])
    axis.make_scale()
    table.create_dataset("a", data=Y).dims[0].attach_scale(axis)


@pytest.mark.parametrize(
    "fill",
    [
        lambda table, other: table.update(a=h5py.ExternalLink(other, "/a")),
        lambda table, other: table.create_dataset("a", (3,), "f8", external=[(other, 0, 24)]),
        virtual,
        soft_link,
        axis_stored_apart,
    ],
)
def test_hdf5_links_and_storage(fill, tmp_path):
    with h5py.File(tmp_path / "other.h5", "w") as other:
        other["a"] = Y
    with h5py.File(file := io.BytesIO(), "w") as table:
        table.attrs.update(format="magnetic-qed table", format_version=1)
        fill(table, str(tmp_path / "other.h5"))
    with pytest.raises(CurveFileError, match="other files"):
        read_bytes(file.getvalue())
