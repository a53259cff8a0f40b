"""Four numbers that compiled code treats as one, so that the processor works on four boxes or triangles at once.

Numba vectorises only long plain loops by itself. These are LLVM's portable vectors, given to it through its extension
API. `Lanes` take + - * / and <, and the `Flags` from a comparison take & and ^. None of it can be called from Python.
Numba's cache does not notice a change here: touch `kernel.py` after one.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 4
Lanes = Any

_NUMBERS, _BITS = ir.VectorType(ir.DoubleType(), WIDTH), ir.VectorType(ir.IntType(1), WIDTH)
_PLACES = [ir.Constant(ir.IntType(32), lane) for lane in range(WIDTH)]


class _VectorType(types.Type):
    pass


_lanes, _flags = _VectorType("Lanes"), _VectorType("Flags")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, _NUMBERS if kind == _lanes else _BITS)


def _define(operation: Callable[..., Any], operand: _VectorType, result: _VectorType, emit: Callable[..., Any]) -> None:
    type_callable(operation)(lambda _: lambda a, b: result if a == b == operand else None)
    lower_builtin(operation, operand, operand)(lambda _, builder, __, values: emit(builder, *values))


_define(operator.add, _lanes, _lanes, ir.IRBuilder.fadd)
_define(operator.sub, _lanes, _lanes, ir.IRBuilder.fsub)
_define(operator.mul, _lanes, _lanes, ir.IRBuilder.fmul)
_define(operator.truediv, _lanes, _lanes, ir.IRBuilder.fdiv)
_define(operator.lt, _lanes, _flags, lambda builder, a, b: builder.fcmp_ordered("<", a, b))
_define(operator.and_, _flags, _flags, ir.IRBuilder.and_)
_define(operator.xor, _flags, _flags, ir.IRBuilder.xor)


@intrinsic
def same(_: Any, number: Any) -> Any:
    """The number in every lane."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        vector = ir.Constant(_NUMBERS, ir.Undefined)
        for place in _PLACES:
            vector = builder.insert_element(vector, values[0], place)
        return vector

    return _lanes(types.float64), emit


@intrinsic
def load(_: Any, table: Any, block: Any, line: Any) -> Any:
    """`table[block, line]` of a contiguous table whose last axis is the lanes."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        array, place = context.make_array(table)(context, builder, values[0]), [*values[1:], values[1].type(0)]
        first = cgutils.get_item_pointer(context, builder, table, array, place)
        return builder.load(builder.bitcast(first, _NUMBERS.as_pointer()), align=8)

    fits = (table.dtype, table.ndim, table.layout) == (types.float64, 3, "C")
    return (_lanes(table, types.intp, types.intp), emit) if fits else None


@intrinsic
def fused(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c, in one step where the processor has it."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        kind = ir.FunctionType(_NUMBERS, [_NUMBERS] * 3)
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{WIDTH}f64"), values)

    return _lanes(_lanes, _lanes, _lanes), emit


@intrinsic
def where(_: Any, flags: Any, chosen: Any, other: Any) -> Any:
    return _lanes(_flags, _lanes, _lanes), lambda _, builder, __, values: builder.select(*values)


@intrinsic
def bits(_: Any, flags: Any) -> Any:
    """An integer with one bit for each lane, the first lowest."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.zext(builder.bitcast(values[0], ir.IntType(WIDTH)), ir.IntType(64))

    return types.int64(_flags), emit


@intrinsic
def total(_: Any, numbers: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        a, b, c, d = (builder.extract_element(values[0], place) for place in _PLACES)
        return builder.fadd(builder.fadd(a, c), builder.fadd(b, d))

    return types.float64(_lanes), emit
