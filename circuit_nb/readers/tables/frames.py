"""A DataFrame as a Grid. Its labels stay the objects that they are."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from .. import labels as labelling
from .. import weights
from ..numerals import FLAGS
from ..options import Options, shown
from .grid import ROWS_IN_PROFILE, Grid
from .table import CELLS_IN_SAMPLE, ROWS_IN_SAMPLE, Row


class Several(tuple[Hashable, ...]):
    """The people in a cell that holds a list. A plain tuple is one label."""


class FrameGrid(Grid):
    def __init__(self, frame: pd.DataFrame) -> None:
        if frame.empty:
            raise InputError("The network is empty: the table has no ties.")
        self._index, self.names = frame.index, list(frame.columns)
        self.has_header = self.names != list(range(len(self.names)))
        self._frame = frame
        self.rows = self._rows(np.arange(len(frame))[: self._most_rows(ROWS_IN_SAMPLE)])
        if self._index_holds_labels():  # it goes last, so that the columns keep their positions
            self.has_header |= set(self.names) == set(frame.index)
            self.label_column = len(self.names)
            self.names.append(frame.index.name or "")
            index = pd.Series(frame.index.to_flat_index())
            self._frame = pd.concat([frame.reset_index(drop=True), index], axis=1)
            self.rows = self._rows(np.arange(len(self.rows)))

    def _index_holds_labels(self) -> bool:
        index = self._index
        if index.name is not None or index.dtype.kind not in "iu":
            return True
        if len(index) == len(self.names) and -1 not in labelling.positions(self.names, index.tolist()):
            return self.has_header or not index.is_monotonic_increasing
        all_flags = all(cell.lower() in FLAGS for row in self.rows for cell in row.cells if cell)
        return all_flags and len(self.names) > 2 and not index.equals(pd.RangeIndex(len(index)))

    def _most_rows(self, most: int) -> int:
        return max(6, min(most, CELLS_IN_SAMPLE // len(self.names)))

    def _rows(self, positions: np.ndarray) -> list[Row]:
        rows = []
        for at, values in zip(positions.tolist(), self._frame.iloc[positions].to_numpy(object), strict=True):
            cells = list(map(_text, values))
            while cells and not cells[-1]:
                cells.pop()
            rows.append(Row(at, cells, len(values)))
        return rows

    @property
    def n_rows(self) -> int:
        return len(self._index)

    def spread(self) -> list[Row]:
        return self._rows(np.unique(np.linspace(0, self.n_rows - 1, ROWS_IN_PROFILE).round().astype(int)))

    def ids(self, columns: Sequence[int]) -> tuple[list[Any] | np.ndarray, np.ndarray]:
        part = self._frame.iloc[:, list(columns)]
        if all(kind.kind == "i" for kind in part.dtypes) and not part.isna().any(axis=None):
            return labelling.from_integers(np.array(part.to_numpy(np.int64), order="F"))
        cells = np.concatenate([column.to_numpy(object) for _, column in part.items()])
        cells[pd.isna(cells)] = ""
        try:
            codes, distinct = pd.factorize(cells)
        except TypeError:
            codes, distinct = _factorize_lists(cells)
        return distinct.tolist(), codes.reshape(len(columns), -1).T

    def labels(self, values: list[Any], options: Options) -> tuple[labelling.Labels, np.ndarray | None]:
        if any(isinstance(node, Several) for node in values):
            raise InputError("A node must be hashable, such as a number or a text, and not a list.")
        if all(isinstance(n, int | np.integer) or (isinstance(n, float) and n.is_integer()) for n in values):
            if any(isinstance(node, float) and abs(node) > 2**53 for node in values):
                options.notes.doubt(
                    "Some ids are floats too large to be exact, so different nodes may have become one."
                )
            return list(map(int, values)), None
        if twins := {str(node) for node in values if isinstance(node, int)}.intersection(values):
            options.notes.doubt(
                f"The number {min(twins)} and the text {min(twins)!r} are separate nodes. If they are one, "
                "give both columns the same type."
            )
        return values, None

    def texts(self, columns: Sequence[int]) -> tuple[list[str], np.ndarray]:
        values, codes = self.ids(columns)
        return [_text(value) or "NA" for value in values], codes

    def numbers(self, columns: Sequence[int], options: Options) -> np.ndarray:
        part = self._frame.iloc[:, list(columns)]
        if all(kind.kind in "biuf" for kind in part.dtypes):
            return part.to_numpy(float, na_value=np.nan, copy=True)
        return weights.numbers_from_values(part.to_numpy(object).ravel(), options).reshape(part.shape)

    def place(self, row: int) -> str:
        return f"Row {shown(self._index[row])}"

    def cell(self, row: int, column: int) -> object:
        return self._frame.iat[row, column]

    def expect(self, least: int, most: int, advice: str) -> None:
        """A DataFrame's rows are all as long."""


def _text(value: object) -> str:
    if isinstance(value, list | set | np.ndarray | Several):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if pd.isna(value) is True else str(value).strip()


def _factorize_lists(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    wrapped = (Several(cell) if isinstance(cell, list | set | np.ndarray) else cell for cell in cells)
    try:
        return pd.factorize(np.fromiter(wrapped, object, len(cells)))
    except TypeError as error:
        raise InputError(f"A node must be hashable, such as a number or a text ({error}).") from None
