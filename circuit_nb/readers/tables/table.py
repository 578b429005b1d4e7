"""A table that stays text, and gives up its columns block by block."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError
from ...runtime.progress import checkpoint
from ..labels import translate, trimmed
from ..numerals import read_numbers
from ..options import Options, shown
from . import kernels
from .vocabulary import Vocabulary, padded

CELLS_IN_BLOCK = 2**16
MOST_CELLS_IN_ROW = 2**20
ROWS_IN_SAMPLE = 200
CELLS_IN_SAMPLE = 20_000
LONGEST_NUMBER = 32


class Row(NamedTuple):
    offset: int
    cells: list[str]  # without the trailing empty ones
    n_cells: int  # with them

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Shape(NamedTuple):
    """What every row must look like. One that is wider than `most` is let pass within `n_cells`."""

    least: int
    most: int
    n_cells: int
    advice: str


class Block(NamedTuple):
    begin: np.ndarray
    end: np.ndarray
    offset: np.ndarray
    first: np.ndarray
    n_cells: np.ndarray
    width: np.ndarray

    def spans(self, columns: Sequence[int]) -> tuple[np.ndarray, np.ndarray]:
        """Where the cells of these columns begin and end, row by row. One that a row lacks is empty."""
        wanted, size = np.asarray(columns), len(columns) * len(self.first)
        are_all_columns = (self.n_cells == len(wanted)).all() and (wanted == np.arange(len(wanted))).all()
        if are_all_columns and self.first[0] == 0:
            return self.begin[:size], self.end[:size]
        cells = np.empty((len(self.first), len(wanted)), np.int64)
        np.add(self.first, wanted[:, None], out=cells.T)
        if wanted.max() < self.n_cells.min():
            return self.begin[cells.ravel()], self.end[cells.ravel()]
        present = wanted < self.n_cells[:, None]
        cells *= present
        begin, end = (np.where(present, side[cells], self.offset[:, None]) for side in (self.begin, self.end))
        return begin.ravel(), end.ravel()


@dataclass(frozen=True)
class Table:
    """The rows of `text` from the offset `start`. Blank rows and comments are not among them."""

    text: bytes
    separator: str
    comments: int = kernels.ALL_COMMENTS
    newline: str = "\n"
    start: int = 0
    margin: int = 0  # empty columns to the left of the table
    shape: Shape | None = None

    @property
    def is_sheet(self) -> bool:
        return self.newline != "\n"

    @cached_property
    def _bytes(self) -> np.ndarray:
        return np.frombuffer(self.text, np.uint8)

    def blocks(self) -> Iterator[Block]:
        at, room = self.start, CELLS_IN_BLOCK
        while at < len(self.text):
            checkpoint()
            begin, end = np.empty((2, room), np.int64)
            rows = np.empty((CELLS_IN_BLOCK // 2, 4), np.int64)
            marks = ord(self.separator), ord(self.newline), self.comments
            n_rows, at = kernels.split_rows(self._bytes, at, *marks, begin, end, rows)
            if n_rows:
                offset, first, n_cells, width = rows[:n_rows].T
                if self.margin:
                    first, n_cells = first + self.margin, n_cells - self.margin
                    width = np.where(width < 0, width, np.maximum(width - self.margin, 0))
                block = Block(begin, end, offset, first, n_cells, width)
                self._check(block)
                yield block
            elif at < len(self.text) and (room := 4 * room) > MOST_CELLS_IN_ROW:
                raise InputError(f"{self.place_at(at)} has more than {MOST_CELLS_IN_ROW:,} cells.")

    def _check(self, block: Block) -> None:
        if self.shape is None:
            return
        least, most, n_cells, advice = self.shape
        # An empty cell is still a cell: `Zoe,` has the two that a tie needs.
        broken = (
            (block.width < 0) | (block.n_cells < least) | ((block.width > most) & (block.n_cells > n_cells))
        )
        if broken.any():
            offset, width = int(block.offset[broken][0]), int(block.width[broken][0])
            where = f"{self.place_at(offset)} ({self.quote(offset)})"
            if width == kernels.UNCLOSED_QUOTE:
                raise InputError(f"{where} opens a quotation mark and does not close it. Correct the line.")
            expected = least if width < least else most
            raise InputError(f"{where} has {width} value{'s' * (width != 1)}, not {expected}. {advice}")

    @cached_property
    def sample(self) -> list[Row]:
        return self.first_rows(ROWS_IN_SAMPLE)

    def first_rows(self, most: int) -> list[Row]:
        """The first rows, as they are, whatever the table's shape. Of a wide table there are fewer."""
        rows: list[Row] = []
        n_read = 0
        for block in replace(self, shape=None).blocks():
            for offset, first, n_cells in zip(*(part[:most].tolist() for part in block[2:5]), strict=True):
                spans = (side[first : first + max(n_cells, 0)].tolist() for side in block[:2])
                cells = [_cleaned(self.text[low:high].decode()) for low, high in zip(*spans, strict=True)]
                while cells and not cells[-1]:
                    cells.pop()
                rows.append(Row(offset, cells, n_cells))
                n_read += n_cells
                if len(rows) == most or (n_read > CELLS_IN_SAMPLE and len(rows) > 5):
                    return rows
        return rows

    @property
    def tail(self) -> list[Row]:
        """The later half of the sample, which is clear of titles and headers."""
        return self.sample[len(self.sample) // 2 :]

    @cached_property
    def usual_width(self) -> int:
        late, all_over = (Counter(len(row.cells) for row in rows) for rows in (self.tail, self.sample))
        return max(late, key=lambda width: (late[width], all_over[width], width), default=0)

    @cached_property
    def n_rows(self) -> int:
        return sum(len(block.first) for block in self.blocks())

    def without(self, n_rows: int) -> "Table":
        """This table from its row of that number, which lies within the sample or just after it."""
        if n_rows == 0:
            return self
        offset = self.sample[n_rows].offset if n_rows < len(self.sample) else self._offset(n_rows)
        return replace(self, start=offset)

    def split(self, line: str) -> list[str]:
        rows = Table(line.encode() + b"\n", self.separator, kernels.NO_COMMENTS).sample
        return rows[0].cells if rows else []

    def _offset(self, row: int) -> int:
        for block in self.blocks():
            if row < len(block.offset):
                return int(block.offset[row])
            row -= len(block.offset)
        return len(self.text)

    def row(self, number: int) -> Row:
        return replace(self, start=self._offset(number)).sample[0]

    def place(self, row: int) -> str:
        return self.place_at(self._offset(row))

    def place_at(self, offset: int) -> str:
        number = self.text.count(self.newline.encode(), 0, offset) + 1
        return f"{'Row' if self.is_sheet else 'Line'} {number}"

    def quote(self, offset: int) -> str:
        """The line at `offset`, for a message."""
        line = self.text[offset : offset + 400].decode(errors="ignore").partition(self.newline)[0]
        if self.is_sheet:
            line = ", ".join(cell[1:-1] for cell in line.split(self.separator) if cell)
        return shown(line.strip())

    def integers(self, columns: Sequence[int]) -> np.ndarray | None:
        """A row for each row of the table, if every cell is a plain integer."""
        cells, n_rows = self._room_for(columns), 0
        for block in self.blocks():
            begin, end = block.spans(columns)
            numbers = np.empty(len(begin), np.int64)
            if not kernels.read_integers(self._bytes, begin, end, numbers):
                return None
            if cells.dtype != np.int64 and np.abs(numbers).max() >= 2**31:
                cells = cells.astype(np.int64)
            cells[n_rows : (n_rows := n_rows + len(block.first))] = numbers.reshape(-1, len(columns))
        return cells[:n_rows]

    def _room_for(self, columns: Sequence[int]) -> np.ndarray:
        """Space for these columns, each in one piece. What blank lines leave unused is never touched."""
        return np.empty(
            (self._most_rows if len(columns) < 3 else self.n_rows, len(columns)), np.int32, order="F"
        )

    @cached_property
    def _most_rows(self) -> int:
        pieces = range(self.start, len(self.text), 2**18)
        return sum(int(np.count_nonzero(self._bytes[at : at + 2**18] == ord(self.newline))) for at in pieces)

    def texts(self, columns: Sequence[int]) -> tuple[list[str], np.ndarray]:
        """The distinct texts in these columns, and each cell's position among them."""
        vocabulary, codes, n_rows = Vocabulary(), self._room_for(columns), 0
        for block in self.blocks():
            found = vocabulary.codes(self._bytes, *block.spans(columns))
            codes[n_rows : (n_rows := n_rows + len(block.first))] = found.reshape(-1, len(columns))
        if not n_rows:
            return [], codes[:0]
        return _spelt(vocabulary, codes[:n_rows])

    def all_texts(self) -> tuple[list[str], np.ndarray, np.ndarray]:
        """As `texts`, for every cell of rows of any length, one after another; and each row's length."""
        vocabulary, codes, lengths = Vocabulary(), [], []
        for block in self.blocks():
            sizes = np.maximum(block.width, 1)
            cells = np.arange(sizes.sum()) + np.repeat(block.first - (np.cumsum(sizes) - sizes), sizes)
            codes.append(vocabulary.codes(self._bytes, block.begin[cells], block.end[cells]))
            lengths.append(sizes)
        return *_spelt(vocabulary, np.concatenate(codes)), np.concatenate(lengths)

    def numbers(self, columns: Sequence[int], options: Options) -> np.ndarray:
        """The numbers in these columns, NaN where a cell holds something else."""
        integers = self.integers(columns)
        if integers is not None:
            return integers.astype(float)
        semicolons = self.separator == ";"
        if not semicolons and options.decimal != "," and (floats := self._plain_floats(columns)) is not None:
            return floats
        texts, codes = self.texts(columns)
        return read_numbers(texts, options, semicolons=semicolons)[codes]

    def _plain_floats(self, columns: Sequence[int]) -> np.ndarray | None:
        parts = []
        for block in self.blocks():
            begin, end = block.spans(columns)
            cells = padded(self._bytes, begin, end, LONGEST_NUMBER)
            if (end - begin).max() > LONGEST_NUMBER or (cells == ord("_")).any():
                return None
            try:
                with np.errstate(over="ignore"):
                    parts.append(cells.view(f"S{cells.shape[1]}").astype(float))
            except ValueError:
                return None
        return np.concatenate(parts).reshape(-1, len(columns))


def _spelt(vocabulary: Vocabulary, codes: np.ndarray) -> tuple[list[str], np.ndarray]:
    joined, rank = vocabulary.texts()
    texts = joined.split("\0")[:-1]
    if not joined.isascii() or any(mark in joined for mark in '"\n\t\x0b\x0c'):
        merged, distinct = pd.factorize(np.array([_cleaned(text) for text in texts], object))
        texts, rank = distinct.tolist(), merged.astype(np.int32)[rank]
    return texts, translate(codes, rank)


def _cleaned(cell: str) -> str:
    return trimmed(cell.replace('""', '"'))
