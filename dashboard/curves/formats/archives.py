"""Packed files. The limit on size applies to what is unpacked."""

import gzip
import io
import tarfile
import zipfile

from dashboard.curves import limits
from dashboard.curves.model import CurveFileError
from dashboard.curves.notes import damaged


def unpacked(data: bytes) -> bytes:
    """The content of a gzip file, or the project in WebPlotDigitizer's tar; other data as it is."""
    with damaged("archive"):
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.MAX_BYTES + 1)
            limits.check_bytes(len(data), " once unpacked")
        if data[257:262] != b"ustar":
            return data
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            for member in archive:
                if (
                    member.isfile()
                    and member.name.endswith("wpd.json")
                    and (file := archive.extractfile(member))
                ):
                    limits.check_bytes(member.size, " once unpacked")
                    return file.read()
    raise CurveFileError("The file is a tar archive but no WebPlotDigitizer project. Unpack it first.")


def zip_members(data: bytes) -> dict[str, bytes]:
    with damaged("zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than the size that the archive states.
        limits.check_bytes(sum(member.file_size for member in archive.infolist()), " once unpacked")
        return {member.filename: archive.read(member) for member in archive.infolist()}
