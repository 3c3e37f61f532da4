"""Keeps the kernels' machine code between runs, without changing Numba's settings for other code."""

import contextlib
import hashlib
import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self

import numba
import platformdirs
from numba.core import caching

from physics.units import ALPHA


def _source_hash() -> str:
    """Numba's own stamp covers one file, and so serves stale code after a callee in another changes."""
    digest = hashlib.sha256(f"{numba.__version__} {ALPHA!r}".encode())
    for path in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


_SOURCE_HASH = _source_hash()
_CACHE_ROOT = os.environ.get("MAGNETIC_QED_CACHE") or platformdirs.user_cache_dir("magnetic-qed", False)


class _Locator(caching._CacheLocator):
    def __init__(self, py_file: str) -> None:
        self._py_file = py_file

    def get_cache_path(self) -> str:
        return str(Path(_CACHE_ROOT, "kernels", _SOURCE_HASH))

    def get_source_stamp(self) -> str:
        return _SOURCE_HASH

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

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with contextlib.suppress(OSError):
            try:
                return super().load_overload(sig, target_context)
            except (EOFError, pickle.UnpicklingError):
                self.flush()

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(OSError):
            super().save_overload(sig, data)
