"""The cells of a table under its header. The layouts see no more, whether it is text or a DataFrame."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .. import labels as labelling
from ..numerals import FLAGS, is_missing
from ..options import Options, shown
from .preamble import Claims
from .profile import Profile
from .table import MOST_CELLS_IN_ROW, Row, Shape, Table

ROWS_IN_PROFILE = 2000
_STRETCHES = 5


class Amounts(NamedTuple):
    numbers: np.ndarray  # NaN where a cell is no number, no flag and not missing
    worded: np.ndarray | None = None  # the cells that held no number
    missing: np.ndarray | None = None  # those that say NA or the like, and count as 0


class Grid(ABC):
    names: list[Hashable]  # one for each column; empty texts without a header
    has_header: bool
    rows: list[Row]  # the first ones
    claims = Claims()
    label_column = 0  # where a matrix would have its rows' labels
    is_text = False
    is_spaced = False

    @property
    @abstractmethod
    def n_rows(self) -> int: ...

    @abstractmethod
    def spread(self) -> list[Row]:
        """All rows, or stretches from all over: the top of a sorted file is unlike the rest."""

    @abstractmethod
    def ids(self, columns: Sequence[int]) -> tuple[list[Any] | np.ndarray, np.ndarray]:
        """The distinct values, as an array if all are integers, and each cell's position among them."""

    @abstractmethod
    def labels(self, values: list[Any], options: Options) -> tuple[labelling.Labels, np.ndarray | None]:
        """Node labels for distinct values. If some are one node, also the label's position for each."""

    @abstractmethod
    def texts(self, columns: Sequence[int]) -> tuple[list[str], np.ndarray]: ...

    @abstractmethod
    def numbers(self, columns: Sequence[int], options: Options) -> np.ndarray: ...

    @abstractmethod
    def place(self, row: int) -> str: ...

    @abstractmethod
    def cell(self, row: int, column: int) -> object: ...

    def quote(self, row: int) -> str:
        return self.place(row)

    @abstractmethod
    def expect(self, least: int, most: int, advice: str) -> None:
        """Refuse, from now on, a row with fewer or more values."""

    @cached_property
    def columns(self) -> list[Profile]:
        rows = self.spread() if 2 < len(self.names) < 200 else self.rows
        return [Profile(at, name, [row.cell(at) for row in rows]) for at, name in enumerate(self.names)]

    def key(self, column: int) -> Hashable:
        """How an option names this column."""
        name = self.names[column]
        return name if isinstance(name, str) and name and self.names.count(name) == 1 else column

    def title(self, column: int) -> str:
        name = self.names[column]
        return shown(name) if self.has_header and name != "" else f"column {column}"

    def column_values(self, column: int) -> list[Any]:
        values, codes = self.ids([column])
        values = values.tolist() if isinstance(values, np.ndarray) else values
        return [values[code] for code in codes[:, 0].tolist()]

    def amounts(self, columns: Sequence[int], options: Options) -> Amounts:
        """Numbers, with 1 for TRUE or a cross, and 0 for FALSE or an empty cell."""
        numbers = self.numbers(columns, options)
        worded = np.isnan(numbers)
        if not worded.any():
            return Amounts(numbers)
        texts, codes = self.texts(columns)
        meanings = np.array([0 if is_missing(text) else FLAGS.get(text.lower(), np.nan) for text in texts])
        np.copyto(numbers, meanings[codes], where=worded)
        missing = np.array([is_missing(text) and bool(text.strip("-–—.")) for text in texts])
        return Amounts(numbers, worded, missing[codes])


class TextGrid(Grid):
    is_text = True

    def __init__(self, header: Row | None, body: Table, claims: Claims) -> None:
        self.header, self.body, self.claims = header, body, claims
        self.has_header, self.is_spaced, self.rows = header is not None, body.separator == " ", body.sample
        width = max((len(row.cells) for row in self.rows), default=0)
        self.names = [""] * width if header is None else list(header.cells)

    @property
    def n_rows(self) -> int:
        return self.body.n_rows

    def spread(self) -> list[Row]:
        body = self.body
        rows = body.first_rows(ROWS_IN_PROFILE)
        if len(rows) < ROWS_IN_PROFILE:
            return rows
        # A stretch may start within a quoted cell, and then has rows of other lengths.
        lengths, size = {row.n_cells for row in rows}, ROWS_IN_PROFILE // _STRETCHES
        del rows[size:]
        for start in np.linspace(body.start, len(body.text), _STRETCHES, endpoint=False)[1:]:
            start = body.text.index(body.newline.encode(), max(int(start), rows[-1].offset)) + 1
            rows += [row for row in replace(body, start=start).first_rows(size) if row.n_cells in lengths]
        return rows

    def ids(self, columns: Sequence[int]) -> tuple[list[Any] | np.ndarray, np.ndarray]:
        integers = self.body.integers(columns)
        return self.body.texts(columns) if integers is None else labelling.from_integers(integers)

    def labels(self, values: list[Any], options: Options) -> tuple[labelling.Labels, np.ndarray | None]:
        are_texts = not values or isinstance(values[0], str)  # `ids` gives texts alone, or integers alone
        return labelling.from_texts(values if are_texts else list(map(str, values)), options.notes)

    def texts(self, columns: Sequence[int]) -> tuple[list[str], np.ndarray]:
        return self.body.texts(columns)

    def numbers(self, columns: Sequence[int], options: Options) -> np.ndarray:
        return self.body.numbers(columns, options)

    def place(self, row: int) -> str:
        return self.body.place(row)

    def cell(self, row: int, column: int) -> str:
        return self.body.row(row).cell(column)

    def quote(self, row: int) -> str:
        return f"{self.place(row)} ({self.body.quote(self.body.row(row).offset)})"

    def expect(self, least: int, most: int, advice: str) -> None:
        n_cells = 0 if self.header is None or self.is_spaced else self.header.n_cells
        if self.body.is_sheet:
            least, most = 0, MOST_CELLS_IN_ROW
        self.body = replace(self.body, shape=Shape(least, most, n_cells, advice))

    def as_pairs(self, first: int) -> "TextGrid":
        """This table as two columns: each later cell of a row, beside the one in the column `first`."""
        return _Lists(None, self.body, self.claims, first)


class _Lists(TextGrid):
    """Lines of any length. A column for each place would cost the longest line's length on every line."""

    def __init__(self, header: Row | None, body: Table, claims: Claims, first: int) -> None:
        super().__init__(header, body, claims)
        self._texts, cells, lengths = body.all_texts()
        if "" not in self._texts:
            self._texts.append("")
        starts = np.cumsum(lengths) - lengths
        self._rows = np.repeat(np.arange(len(lengths)), lengths)
        people = np.where(
            first < lengths, cells[np.minimum(starts + first, len(cells) - 1)], self._texts.index("")
        )
        # The person's own cell becomes an empty one, which keeps those who name nobody.
        cells[np.arange(len(cells)) - starts[self._rows] <= first] = self._texts.index("")
        self._codes = np.stack([people[self._rows], cells], axis=1)
        used = np.zeros(len(self._texts), bool)
        used[self._codes] = True
        self._texts = [text for text, is_used in zip(self._texts, used, strict=True) if is_used]
        self._codes = (np.cumsum(used, dtype=np.int32) - 1)[self._codes]

    def ids(self, columns: Sequence[int]) -> tuple[list[Any] | np.ndarray, np.ndarray]:
        return self._texts, self._codes

    def quote(self, row: int) -> str:
        return TextGrid(None, self.body, self.claims).quote(int(self._rows[row]))
