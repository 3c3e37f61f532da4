"""The ways a function is compiled.

    @kernel           an entry point: Python calls it, and its machine code is cached
    @routine          a loop that kernels call
    @formula          a few lines of arithmetic, inlined
    @shared_formula   a formula that Python can call too
    @allocator        makes scratch arrays

Numba would optimise every small function, turn it into machine code, and do both again in each caller.
Here only a `kernel` gets that work, once, with all that it calls linked in.
"""

import functools
import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any, NoReturn, TypeVar

import numba
from llvmlite import binding
from numba import extending
from numba.core import codegen, compiler, config, types

from physics.kernels.compiler.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

_IS_JIT_DISABLED = bool(vars(config)["DISABLE_JIT"])


class _PartLibrary(codegen.JITCodeLibrary):
    """LLVM code that is only ever linked into kernels."""

    codegen: Any = SimpleNamespace(set_env=lambda name, environment: None)  # it touches no Python object

    def add_ir_module(self, ir_module: Any) -> None:
        for function in ir_module.functions:
            if function.blocks and "physics" in function.name and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
        super().add_ir_module(ir_module)

    def _optimize_functions(self, ll_module: Any) -> None:
        """Just enough to make it small, as every kernel that calls it makes a copy."""
        engine: Any = self._codegen  # type: ignore[attr-defined]
        ll_module.data_layout = engine._data_layout
        passes = binding.create_new_module_pass_manager()
        passes.add_sroa_pass()
        passes.add_simplify_cfg_pass()
        passes.add_dead_code_elimination_pass()
        passes.run(ll_module, engine._pass_builder())

    def finalize(self) -> None:
        self._finalized = True


def _callees_first(library: Any, found: dict[Any, None]) -> dict[Any, None]:
    for callee in library._linking_libraries:
        if callee not in found:
            if isinstance(callee, _PartLibrary):
                _callees_first(callee, found)
            found[callee] = None
    return found


class _KernelLibrary(codegen.JITCodeLibrary):
    def finalize(self) -> None:
        # The linker takes only what is called already.
        self._linking_libraries = [*reversed(_callees_first(self, {}))]
        super().finalize()

    def _optimize_final_module(self) -> None:
        # Private functions may drop the arguments that they do not use.
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr" and "physics" in function.name:
                function.linkage = "internal"
        super()._optimize_final_module()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The compiler makes millions of objects that stay: collecting among them takes an eighth of its time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def _options(library_class: type, **options: bool) -> Any:
    class Pipeline(compiler.Compiler):
        def compile_extra(self, func: Any) -> Any:
            self.state.library = library_class(self.state.targetctx.codegen(), func.__qualname__)
            self.state.library.enable_object_caching()
            with _collector_paused():
                return super().compile_extra(func)

    return {"pipeline_class": Pipeline, "error_model": "numpy", "no_cfunc_wrapper": True, **options}


def _compile(function: Function, library_class: type, **options: bool) -> Any:
    return numba.njit(**_options(library_class, **options))(function)


def _part(function: Function, **options: bool) -> Function:
    if _IS_JIT_DISABLED:
        return function
    dispatcher = _compile(function, _PartLibrary, no_cpython_wrapper=True, **options)
    # Numba would compile the function anew for every constant that it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, keywords: template(
        tuple(map(types.unliteral, args)), keywords
    )
    return dispatcher


def _refusing(function: Callable[..., Any]) -> Callable[..., NoReturn]:
    @functools.wraps(function)
    def refuse(*arguments: Any, **keywords: Any) -> NoReturn:
        raise RuntimeError(
            f"NUMBA_DISABLE_JIT is set, and {function.__module__}.{function.__name__} cannot run as plain "
            "Python: Magnetic QED's kernels are built from vector instructions. Unset it, or set it to 0, "
            "and start Python again."
        )

    return refuse


def uncached_kernel(function: Callable[..., Any]) -> Any:
    """For callers outside this package, whose sources the cache does not track.

    Plain `numba.njit` would not do: it can bind to another kernel's private copy of a routine.
    """
    return _refusing(function) if _IS_JIT_DISABLED else _compile(function, _KernelLibrary, nogil=True)


def kernel(function: Function) -> Function:
    """An entry point: the only kind that Python can call. It is cached on disk, and runs without the GIL."""
    dispatcher = uncached_kernel(function)
    dispatcher._cache = KernelCache(function)
    return dispatcher


def allocator(function: Function) -> Function:
    """Makes a kernel's scratch arrays. No other kind of part may return an array: it would be freed twice."""
    return _part(function, forceinline=False)


def routine(function: Function) -> Function:
    """A loop that kernels call. It cannot allocate, and so pays for no reference counts."""
    return _part(function, _nrt=False, forceinline=False)


def formula(function: Function) -> Function:
    """A few lines of arithmetic, inlined wherever they are used."""
    return _part(function, _nrt=False, forceinline=True)


def shared_formula(function: Function) -> Function:
    """A `formula` that Python can call too, with numbers or arrays. It may call only others of its kind."""
    options = _options(_PartLibrary, no_cpython_wrapper=True, _nrt=False, forceinline=True)
    extending.overload(function, jit_options=options, strict=False)(lambda *arguments: function)
    return function


def intrinsic(definition: Callable[..., Any]) -> Any:
    """A function that writes its own LLVM instructions. Its first argument is Numba's typing context."""
    return extending.intrinsic(definition)
