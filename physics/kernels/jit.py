"""The ways a function is compiled, and the cache that keeps the machine code between runs."""

import contextlib
import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self, TypeVar

import numba
import platformdirs
from numba import extending
from numba.core import caching, types

from physics.units import ALPHA

Function = TypeVar("Function", bound=Callable[..., Any])


def _source_hash() -> str:
    """Numba's own stamp covers one file, and so serves stale code after a callee in another changes."""
    digest = hashlib.sha256(f"{numba.__version__} {ALPHA!r}".encode())
    for path in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


_njit: Any = numba.njit  # its type stub leaves out the options used here
SOURCE_HASH = _source_hash()
_CACHE_ROOT = os.environ.get("MAGNETIC_QED_CACHE") or platformdirs.user_cache_dir("magnetic-qed", False)


class _Locator(caching._CacheLocator):
    def __init__(self, py_file: str) -> None:
        self._py_file = py_file

    def get_cache_path(self) -> str:
        return str(Path(_CACHE_ROOT, "kernels", SOURCE_HASH))

    def get_source_stamp(self) -> str:
        return SOURCE_HASH

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> Self:
        return cls(py_file)


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes: Any = (_Locator,)


class _Cache(caching.FunctionCache):
    """With no usable directory the kernels are compiled in each run."""

    _impl_class = _CacheImpl

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with contextlib.suppress(OSError):
            return super().load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(OSError):
            super().save_overload(sig, data)


def _internal(function: Function, **options: bool) -> Function:
    dispatcher: Any = _njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, **options)(
        function
    )
    # Numba would compile the function anew for every constant that it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, keywords: template(
        tuple(map(types.unliteral, args)), keywords
    )
    return dispatcher


def intrinsic(definition: Callable[..., Any]) -> Any:
    """A function that writes its own LLVM instructions. Its first argument is Numba's typing context."""
    return extending.intrinsic(definition)


def kernel(function: Function) -> Function:
    """An entry point: called from Python, cached on disk, and run without the GIL."""
    dispatcher: Any = _njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    dispatcher._cache = _Cache(function)
    return dispatcher


def allocator(function: Function) -> Function:
    """Makes a kernel's scratch arrays, once for each chunk of points."""
    return _internal(function)


def routine(function: Function) -> Function:
    """A loop that kernels call. It cannot allocate, and so pays for no reference counts."""
    return _internal(function, _nrt=False)


def formula(function: Function) -> Function:
    """A few lines of arithmetic, inlined wherever they are used."""
    return _internal(function, _nrt=False, forceinline=True)
