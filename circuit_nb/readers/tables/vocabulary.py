"""Numbering the distinct texts of a column without making a Python string for each cell."""

import secrets

import numpy as np

from .kernels import number_texts

_MOST_BYTES_TO_SORT_BY = 32


class Vocabulary:
    """The distinct texts seen so far."""

    def __init__(self) -> None:
        self._salt = secrets.randbits(
            62
        )  # so that no file can be built to collide; codes do not depend on it
        self._clear(slots=16, pool=16)

    def _clear(self, slots: int, pool: int) -> None:
        self._slots, self._pool = np.zeros((slots, 2), np.int64), np.zeros(pool, np.uint8)
        self._size, self._used = 0, 1

    def _spans(self) -> tuple[np.ndarray, np.ndarray]:
        closings = np.flatnonzero(self._pool[: self._used] == 0)
        return closings[:-1] + 1, closings[1:]

    def codes(self, text: np.ndarray, begin: np.ndarray, end: np.ndarray) -> np.ndarray:
        slots_needed = 3 * (self._size + len(begin)) // 2
        pool_needed = self._used + int((end - begin).sum()) + len(begin)
        if slots_needed >= len(self._slots):
            known, spans = self._pool, self._spans()
            known.flags.writeable = False  # as the text is, or the kernel would be compiled twice
            self._clear(slots=2 ** slots_needed.bit_length(), pool=len(known))
            self._look_up(known, *spans)
        if pool_needed > len(self._pool):
            self._pool = np.pad(self._pool, (0, 2 * pool_needed - len(self._pool)))
        return self._look_up(text, begin, end)

    def _look_up(self, text: np.ndarray, begin: np.ndarray, end: np.ndarray) -> np.ndarray:
        codes = np.empty(len(begin), np.int32)
        self._size, self._used, _ = number_texts(
            text, begin, end, self._salt, self._slots, self._pool, self._size, self._used, codes
        )
        return codes

    def texts(self) -> tuple[str, np.ndarray]:
        """The texts, each closed by a NUL, and the place of each code among them.

        They come in order of their first bytes, which leaves Python's sort of the labels little to do.
        """
        begin, end = self._spans()
        prefixes = padded(self._pool, begin, end, _MOST_BYTES_TO_SORT_BY).view(">u8").astype(np.uint64)
        order = np.argsort(prefixes[:, 0]) if prefixes.shape[1] == 1 else np.lexsort(prefixes.T[::-1])
        rank = np.empty(len(order), np.int32)
        rank[order] = np.arange(len(order), dtype=np.int32)
        known = self._pool
        known.flags.writeable = False
        self._clear(slots=len(self._slots), pool=len(known))
        self._look_up(known, begin[order], end[order])
        return self._pool[1 : self._used].tobytes().decode(), rank


def padded(text: np.ndarray, begin: np.ndarray, end: np.ndarray, most: int) -> np.ndarray:
    """A row for each cell with its first bytes, filled up with NULs to a multiple of eight."""
    sizes = end - begin
    width = -(-min(most, int(sizes.max(initial=1)) or 1) // 8) * 8
    low = int(begin.min(initial=len(text)))
    window = np.pad(text[low : int(end.max(initial=low))], (0, width))
    cells = np.lib.stride_tricks.sliding_window_view(window, width)[begin - low]
    cells *= np.arange(width) < sizes[:, None]
    return cells
