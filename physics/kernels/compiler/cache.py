"""Keeps the kernels' machine code between runs, without changing Numba's settings for other code."""

import contextlib
import hashlib
import os
import pickle
import re
import shutil
import time
import uuid
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Self

import llvmlite
import numba
import platformdirs
from numba.core import caching, serialize
from numba.core.runtime import rtsys

from physics.kernels.compiler import source
from physics.units import ALPHA

_UNUSED_SECONDS = 30 * 24 * 3600
_CHECKSUM_BYTES = 32


def _name_for(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


CACHE_FOLDER = Path(
    os.environ.get("MAGNETIC_QED_CACHE") or platformdirs.user_cache_dir("magnetic-qed", False)
)
"""Where compiled kernels are kept: the user's cache folder, or `MAGNETIC_QED_CACHE` if that is set.

It is safe to delete. If it cannot be written, the kernels are compiled in every run. A file that fails its
checksum is made again. The kernels of other sources are removed, unless an installation has used them within
30 days.
"""
# Numba's own stamp covers one file, and so serves stale code after a callee in another changes.
_FOLDER = CACHE_FOLDER / "kernels" / _name_for(source.KERNELS, numba.__version__, llvmlite.__version__, ALPHA)


@cache
def _claim_folder() -> None:
    """Marks the folder as used by this installation, and removes those that no installation still uses."""
    mark = f"used-by-{_name_for(str(source.FOLDER), numba.__file__)}"
    _FOLDER.mkdir(parents=True, exist_ok=True)
    (_FOLDER / mark).touch()
    for other in _FOLDER.parent.iterdir():
        if other != _FOLDER and re.fullmatch("[0-9a-f]{16}", other.name):
            with contextlib.suppress(OSError):  # another run may be removing it too
                (other / mark).unlink(missing_ok=True)
                if all(
                    time.time() - each.stat().st_mtime > _UNUSED_SECONDS for each in other.glob("used-by-*")
                ):
                    shutil.rmtree(other)


class _CheckedFiles:
    """One file for each compiled signature, after its checksum: damaged machine code would crash."""

    def __init__(self, stem: str) -> None:
        self._stem = stem

    def _path(self, key: object) -> Path:
        return _FOLDER / f"{self._stem}.{_name_for(key)}.nbc"

    def load(self, key: object) -> Any:
        stored = self._path(key).read_bytes()
        checksum, data = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return pickle.loads(data) if hashlib.sha256(data).digest() == checksum else None

    def save(self, key: object, compiled: Any) -> None:
        data, scratch = serialize.dumps(compiled), _FOLDER / f"{uuid.uuid4().hex}.writing"
        try:
            scratch.write_bytes(hashlib.sha256(data).digest() + data)
            scratch.replace(self._path(key))
        finally:
            scratch.unlink(missing_ok=True)


class _Locator(caching._CacheLocator):
    def __init__(self, py_file: str) -> None:
        self._py_file = py_file

    def get_cache_path(self) -> str:
        return str(_FOLDER)

    def get_source_stamp(self) -> str:
        return _FOLDER.name

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> Self:
        return cls(py_file)


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes: Any = (_Locator,)


class KernelCache(caching.FunctionCache):
    """With no usable directory the kernels are compiled in each run. A damaged file is written anew."""

    _impl_class = _CacheImpl

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: Any = _CheckedFiles(self._impl.filename_base)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with contextlib.suppress(OSError):  # a folder that is only readable still serves
            _claim_folder()
        with contextlib.suppress(OSError):
            # Numba's own method first imports all that it can compile, which takes longer than the loading.
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(OSError):
            super().save_overload(sig, data)

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        """Numba passes a tuple of argument types when it loads, and may pass a signature when it saves."""
        return tuple(map(str, getattr(sig, "args", sig))), codegen.magic_tuple()
