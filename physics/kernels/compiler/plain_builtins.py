"""`min`, `max` and `int` as single instructions. Numba would compile a function for each use's types."""

import operator
from typing import Any

from numba import extending
from numba.core import cgutils, compiler_machinery, ir, types
from numba.cpython.builtins import do_minmax


def _extremum(comparison: Any) -> Any:
    @extending.intrinsic
    def function(typing: Any, *numbers: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return do_minmax(context, builder, numbers, cgutils.unpack_tuple(builder, values[0]), comparison)

        return typing.unify_types(*numbers)(types.StarArgTuple.from_types(numbers)), emit

    return function


@extending.intrinsic
def _whole(typing: Any, number: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.cast(builder, values[0], number, types.intp)

    return types.intp(number), emit


_INSTRUCTIONS = {"min": _extremum(operator.lt), "max": _extremum(operator.gt), "int": _whole}


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class PlainBuiltins(compiler_machinery.FunctionPass):
    _name = "magnetic_qed_plain_builtins"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for statement in block.find_insts(ir.Assign):
                if isinstance(found := statement.value, ir.Global) and found.name in _INSTRUCTIONS:
                    found.value = _INSTRUCTIONS[found.name]
                    found.name += "_instruction"  # or Numba would say that a builtin was changed
        return True
