"""MATLAB, NumPy and Parquet files, through their own libraries. Each gives a matrix or a DataFrame."""

import io
import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ...errors import CircuitError, InputError
from .. import limits
from ..files import CHUNK, binary_kind
from ..options import Options, listed

_USUAL_NAMES = ("a", "problem.a", "adj", "adjacency", "network", "net")
_COMPRESSED = 15  # the type of a variable in a MAT file


def read_array(data: bytes, options: Options) -> Any:
    kind = binary_kind(data)
    options.notes.add(f"Read as a {kind} file.")
    with _reading(str(kind)):
        if kind == "Parquet":
            options.refuse("member", source="a Parquet file")
            return read_parquet(data)
        return _chosen(_matlab_variables(data) if kind == "MATLAB" else _numpy_arrays(data), options)


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except CircuitError:
        raise
    except Exception as error:  # these libraries let through whatever their parsers raise
        raise InputError(
            f"It is a damaged or unusual {kind} file ({str(error)[:200]}). Save it again."
        ) from None


def read_parquet(data: bytes) -> pd.DataFrame:
    try:
        from pyarrow import parquet
    except ImportError:
        raise InputError(
            "It is a Parquet file, which needs pyarrow. Install it: pip install pyarrow"
        ) from None
    with _reading("Parquet"):
        file = parquet.ParquetFile(io.BytesIO(data))
        limits.check_size(file.metadata.num_rows * file.metadata.num_columns, len(data))
        return file.read().to_pandas()


def _numpy_arrays(data: bytes) -> dict[str, Any]:
    arrays = np.load(io.BytesIO(data), allow_pickle=False)
    if isinstance(arrays, np.ndarray):
        return {"array": arrays}
    if {"format", "shape", "data"} <= set(arrays.files):
        limits.check_nodes(int(arrays["shape"].max()), len(data))
        return {"matrix": sparse.load_npz(io.BytesIO(data))}
    return {name: arrays[name] for name in arrays.files}


def _matlab_variables(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    if data.startswith(b"MATLAB 7.3"):
        raise InputError("It is a MATLAB file of version 7.3, which SciPy does not read. Save it with -v7.")
    _check_unpacked_size(data)
    return dict(_leaves(loadmat(io.BytesIO(data), simplify_cells=True)))


def _check_unpacked_size(data: bytes) -> None:
    order, at, size = "<" if data[126:128] == b"IM" else ">", 128, 0
    while at + 8 <= len(data):
        kind, length = struct.unpack_from(f"{order}II", data, at)
        stream, rest = zlib.decompressobj(), data[at + 8 : at + 8 + length] * (kind == _COMPRESSED)
        while rest and not stream.eof:
            size += len(stream.decompress(rest, 16 * CHUNK))
            limits.check_size(size, len(data))
            rest = stream.unconsumed_tail
        at += 8 + length


def _leaves(variables: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The variables, and the fields of structs such as SuiteSparse's `Problem.A`."""
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from _leaves(value, f"{prefix}{name}.")
        elif not re.fullmatch(r"__\w+__", name):
            yield prefix + name, value


def _chosen(variables: dict[str, Any], options: Options) -> Any:
    arrays = {name: value for name, value in variables.items() if getattr(value, "ndim", 0) == 2}
    if options.member is not None:
        if options.member not in arrays:
            raise InputError(f"member={options.member!r} names none of its matrices: {listed(arrays)}.")
        names = [options.member]
    else:
        square = [name for name, array in arrays.items() if array.shape[0] == array.shape[1]]
        usual = [name for name in square if name.lower() in _USUAL_NAMES]
        names = usual if len(usual) == 1 else square or list(arrays)
    if not names:
        raise InputError(f"It holds no matrix, only {listed(variables) or 'nothing'}.")
    if len(names) > 1:
        raise InputError(
            f"It holds several matrices: {listed(names)}. Choose one, as in member={names[0]!r}."
        )
    if others := [name for name in arrays if name != names[0] and options.member is None]:
        are_rivals = any(arrays[name].shape == arrays[names[0]].shape for name in others)
        say = options.notes.doubt if are_rivals else options.notes.add
        say(f"It was read with member={names[0]!r}, and also holds {listed(others)}.")
    array = arrays[names[0]]
    if sparse.issparse(array) and hasattr(array, "check_format"):
        array.check_format(full_check=True)  # SciPy's compiled code trusts the indices
    return array
