"""How kernels are compiled, and how a running kernel talks to the thread that waits for it."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.extending import intrinsic

# A signal is two int64: the waiting thread sets STOP, and the kernel counts its steps in DONE.
Signal = np.ndarray
STOP, DONE = 0, 1


def _compile(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # neither the install folder nor the user's cache can be written
        return numba.njit(**options)(function)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first call, without the GIL, and keep the machine code on disk."""
    return _compile(function)


def leaf(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that allocates nothing, and so can do without reference counts on its arrays.

    Those counts are atomic operations, paid for each array at each call: they dominate short
    functions, and make threads contend for arrays that they only read.
    """
    return _compile(function, _nrt=False)


def new_signal() -> Signal:
    return np.zeros(2, np.int64)


@intrinsic
def _load_stop(typing_context: Any, signal: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 8)

    return numba.int64(signal), generate


@leaf
def stopped(signal: Signal) -> bool:
    """Whether to give up. The load is atomic, since the compiler would hoist a plain one out of a loop."""
    return _load_stop(signal) != 0
