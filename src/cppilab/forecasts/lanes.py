"""Several paths' values in the processor's vector registers, for compiled code.

Numba vectorises only a long innermost loop. These let a short loop over something else carry many paths.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

WIDTH = 16
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)


class _Lanes(types.Type):  # type: ignore[misc]
    pass


_LANES = _Lanes("lanes")
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _place(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, values[0])
    return builder.bitcast(builder.gep(array.data, [values[1]]), _VECTOR.as_pointer())


def _load(_: Any, array: Any, cell: Any) -> Any:
    return _LANES(array, types.intp), lambda *call: call[1].load(_place(*call), align=8)


def _store(_: Any, array: Any, cell: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _place(context, builder, signature, values), align=8)

    return types.none(array, types.intp, lanes), emit


def _between(_: Any, lower: Any, upper: Any, weight: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        one = builder.insert_element(_VECTOR(None), values[2], ir.IntType(32)(0))
        weights = builder.shuffle_vector(one, one, ir.VectorType(ir.IntType(32), WIDTH)(None))
        return builder.fadd(values[0], builder.fmul(weights, builder.fsub(values[1], values[0])))

    return _LANES(lower, upper, types.float64), emit


def _pairwise(emit: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(_: Any, one: Any, other: Any) -> Any:
        return _LANES(one, other), lambda context, builder, signature, values: emit(builder, *values)

    return intrinsic(typed)


load, store = intrinsic(_load), intrinsic(_store)
"""The `WIDTH` numbers of a contiguous array from a cell on, counted as if it were flat. Nothing is checked."""

low = _pairwise(lambda builder, one, other: builder.select(builder.fcmp_ordered("<", one, other), one, other))
high = _pairwise(
    lambda builder, one, other: builder.select(builder.fcmp_ordered(">", one, other), one, other)
)
add = _pairwise(lambda builder, one, other: builder.fadd(one, other))
between = intrinsic(_between)
"""lower + weight·(upper − lower), for one weight."""
