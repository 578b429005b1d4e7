"""How kernels are compiled, and how a running kernel talks to the thread that waits for it."""

import functools
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.extending import intrinsic

# A signal is two int64: the waiting thread sets STOP, and the kernel counts its steps in DONE.
Signal = np.ndarray
STOP, DONE = 0, 1


@functools.cache
def _source_stamp() -> str:
    """A hash of every file that holds a kernel or the type of one's argument."""
    digest = hashlib.sha256()
    package = Path(__file__).parent.parent
    for file in sorted([*package.glob("*.py"), *package.glob("*/*.py")]):
        source = b"" if file.parent.name in ("panels", "plots") else file.read_bytes()
        if any(mark in source for mark in (b"jit import", b"import numba", b"from numba", b"NamedTuple")):
            digest.update(source)
    return digest.hexdigest()[:10]


def _compile(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    # numba names its cache files after the function, and watches only that function's own file. So
    # after an upgrade it would run old copies of the kernels that this one calls.
    function.__qualname__ += f"_{_source_stamp()}"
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


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """A leaf for the innermost loops, which is always compiled into its caller."""
    return _compile(function, _nrt=False, forceinline=True)


def new_signal() -> Signal:
    return np.zeros(2, np.int64)


@intrinsic
def _load_stop(typing_context: Any, signal: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 8)

    return numba.int64(signal), generate


@inlined
def stopped(signal: Signal) -> bool:
    """Whether to give up. The load is atomic, since the compiler would hoist a plain one out of a loop."""
    return _load_stop(signal) != 0
