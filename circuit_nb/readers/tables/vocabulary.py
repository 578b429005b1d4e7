"""Numbering the distinct texts of a column without making a Python string for each cell."""

import secrets

import numpy as np

from ...errors import InputError
from .kernels import join_texts, move_slots, number_texts

_MOST_BYTES_TO_SORT_BY = 24
_FIRST_SLOTS = 16


class Vocabulary:
    """The distinct texts seen so far."""

    def __init__(self) -> None:
        self._salt = secrets.randbits(62)  # so that no file can be built to collide; codes don't depend on it
        self._slots, self._pool = np.zeros((_FIRST_SLOTS, 3), np.uint32), np.zeros(1, np.uint8)
        self._size, self._used = 0, 1

    def codes(self, text: np.ndarray, begin: np.ndarray, end: np.ndarray) -> np.ndarray:
        slots_needed = 3 * (self._size + len(begin)) // 2
        pool_needed = self._used + int((end - begin).sum()) + len(begin)
        if slots_needed >= len(self._slots):
            old, self._slots = self._slots, np.zeros((2 ** slots_needed.bit_length(), 3), np.uint32)
            if self._size:
                move_slots(old, self._slots)
        if pool_needed > len(self._pool):
            if pool_needed >= 2**31:
                raise InputError("Its distinct names take more than 2 GB. Give the nodes integer ids.")
            full, self._pool = self._pool, np.zeros(2 * pool_needed, np.uint8)
            self._pool[: self._used] = full[: self._used]
        codes = np.empty(len(begin), np.int32)
        self._size, self._used = number_texts(
            text, begin, end, self._salt, self._slots, self._pool, self._size, self._used, codes
        )
        return codes

    def texts(self) -> tuple[str, np.ndarray]:
        """The texts, each closed by a NUL, and the place of each code among them.

        They come in order of their first bytes, which leaves Python's sort of the labels little to do.
        """
        closings = np.flatnonzero(self._pool[: self._used] == 0)
        begin, end = closings[:-1] + 1, closings[1:]
        order = _rough_order(self._pool, begin, end)
        rank = np.empty(len(order), np.int32)
        rank[order] = np.arange(len(order), dtype=np.int32)
        joined = np.empty(self._used - 1, np.uint8)
        join_texts(self._pool, begin[order], joined)
        return str(joined.data, "utf-8"), rank


def _rough_order(pool: np.ndarray, begin: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The order of the texts by their first bytes after those that a sample of them share."""
    sample = slice(None, None, len(begin) // 100 + 1)
    texts = [pool[low:high].tobytes() for low, high in zip(begin[sample], end[sample], strict=True)]
    shared = next(
        (at for at, pair in enumerate(zip(min(texts), max(texts), strict=False)) if pair[0] != pair[1]), 0
    )
    words = (
        padded(pool, np.minimum(begin + shared, end), end, _MOST_BYTES_TO_SORT_BY)
        .view(">u8")
        .astype(np.uint64)
    )
    return np.argsort(words[:, 0]) if words.shape[1] == 1 else np.lexsort(words.T[::-1])


def padded(text: np.ndarray, begin: np.ndarray, end: np.ndarray, most: int) -> np.ndarray:
    """A row for each cell with its first bytes, filled up with NULs to a multiple of eight."""
    sizes = end - begin
    width = -(-min(most, int(sizes.max(initial=1)) or 1) // 8) * 8
    low = int(begin.min(initial=len(text)))
    window = np.pad(text[low : int(end.max(initial=low))], (0, width))
    cells = np.lib.stride_tricks.sliding_window_view(window, width)[begin - low]
    cells *= np.arange(width) < sizes[:, None]
    return cells
