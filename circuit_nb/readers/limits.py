"""Limits that keep a small file from claiming the whole machine. Environment variables raise them."""

import os

from ..errors import InputError

MAX_BYTES = 16 * 2**30
MAX_EXPANSION = 200  # real networks pack 3 to 30 times
BYTES_FREE_OF_EXPANSION = 128 * 2**20
MAX_NODES = 250_000_000
NODES_FREE_OF_SIZE = 5_000_000
MAX_PROJECTED_TIES = 20_000_000
MAX_DEPTH = 100
MAX_ARCHIVE_DEPTH = 4


def _setting(variable: str) -> int | None:
    text = os.environ.get(variable, "").strip()
    if not text:
        return None
    try:
        return int(float(text))
    except (ValueError, OverflowError):
        raise InputError(f"{variable} must be a number, not {text!r}.") from None


def _check(amount: int, default: int, variable: str, complaint: str) -> None:
    limit = _setting(variable)
    limit = default if limit is None else limit
    if amount > limit:
        raise InputError(
            f"{complaint.format(limit=limit)} If you trust it, raise the limit with the environment "
            f"variable {variable}."
        )


def check_size(size: int, packed: float | None = None) -> None:
    """Refuse `size` bytes if they are too many, or too many to have come from `packed` bytes."""
    default, complaint = MAX_BYTES, "It holds more than the limit of {limit:,} bytes."
    if packed is not None:
        default = min(default, max(BYTES_FREE_OF_EXPANSION, int(MAX_EXPANSION * packed)))
        complaint = "It unpacks to more than {limit:,} bytes, the limit for an archive of its size."
    _check(size, default, "CIRCUIT_NB_MAX_BYTES", complaint)


def check_nodes(declared: int, size: int) -> None:
    """Refuse a node count that a source of `size` bytes merely declares."""
    default = min(MAX_NODES, max(NODES_FREE_OF_SIZE, size))
    complaint = f"It declares {declared:,} nodes, and the limit for its size is {{limit:,}}."
    _check(declared, default, "CIRCUIT_NB_MAX_NODES", complaint)
    if declared >= 2**31:
        raise InputError(f"It declares {declared:,} nodes, and a network holds fewer than 2³¹.")


def check_projection(n_ties: int) -> None:
    """A group of g people gives g (g − 1) / 2 ties, so a small file can ask for very many."""
    complaint = f"Tying the people who share a group gives up to {n_ties:,} ties, above {{limit:,}}."
    _check(n_ties, MAX_PROJECTED_TIES, "CIRCUIT_NB_MAX_PROJECTED_TIES", complaint)


def check_depth(depth: int, default: int = MAX_DEPTH) -> None:
    _check(depth, default, "CIRCUIT_NB_MAX_DEPTH", "It is nested more than {limit:,} levels deep.")
