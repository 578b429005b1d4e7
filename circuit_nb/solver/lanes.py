"""WIDTH doubles as one value, so that a block sweep is made of vector instructions on every CPU.

LLVM does not vectorise an accumulation over a row by itself, since it cannot tell that the arrays
do not overlap. No operation is fused or reordered, so each lane equals the scalar sweep to the bit.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import models, register_model

from ..runtime.jit import intrinsic

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_CACHE_LINE = 64


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def zero_block(rows: int) -> np.ndarray:
    """A rows × WIDTH array of zeros in which no row straddles a cache line."""
    memory = np.zeros(rows * WIDTH + _CACHE_LINE // 8)
    skip = -memory.ctypes.data % _CACHE_LINE // 8
    return memory[skip : skip + rows * WIDTH].reshape(rows, WIDTH)


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    block = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(builder.bitcast(block.data, _VECTOR.as_pointer()), [arguments[1]])


@intrinsic
def load(typing_context: Any, block: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, arguments), align=8)

    return _LANES(block, types.intp), generate


@intrinsic
def store(typing_context: Any, block: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row_pointer(context, builder, signature, arguments), align=8)

    return types.void(block, types.intp, _LANES), generate


@intrinsic
def repeat(typing_context: Any, number: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))

    return _LANES(types.float64), generate


def _lanewise(operation: Callable[[Any, Any, Any], Any]) -> Any:
    def typing(typing_context: Any, left: Any, right: Any) -> Any:
        return _LANES(_LANES, _LANES), lambda context, builder, signature, both: operation(builder, *both)

    return intrinsic(typing)


def _larger(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


add = _lanewise(ir.IRBuilder.fadd)
multiply = _lanewise(ir.IRBuilder.fmul)
distance = _lanewise(lambda builder, a, b: _larger(builder, builder.fsub(a, b), builder.fsub(b, a)))
