"""Asking the processor for numbers ahead of their use.

A tile reads a short run of each row of the returns. The processor cannot guess where the next run starts,
and would wait for memory on every date.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic

from cppilab.core.arrays import Floats
from cppilab.core.compiled import inlined
from cppilab.engine.state import LINE


@inlined
def prefetch(values: Floats, count: int) -> None:
    """Start loading the first `count` values. It never faults, and changes no result."""
    for offset in range(0, count, LINE):
        _prefetch(values, offset)


@intrinsic  # type: ignore[untyped-decorator]
def _prefetch(_typing: Any, values: Any = None, offset: Any = None) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        address = builder.bitcast(builder.gep(array.data, [arguments[1]]), ir.IntType(8).as_pointer())
        read, keep, data = (ir.Constant(ir.IntType(32), flag) for flag in (0, 2, 1))
        kind = ir.FunctionType(ir.VoidType(), [address.type, read.type, keep.type, data.type])
        builder.call(
            get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), [address, read, keep, data]
        )

    return types.void(values, offset), build
