"""Excel workbooks, NodeXL's among them. Each sheet becomes a Table, and is read as CSV is."""

import datetime
import io
import re
import warnings
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from ...errors import CircuitError, InputError
from ...runtime.progress import checkpoint
from .. import limits
from .. import names as naming
from ..node_table import join_nodes, names_nodes, read_node_table
from ..options import Column, Found, Options, listed
from ..tables.dialect import MOST_TITLE_ROWS, without_margin
from ..tables.kernels import NO_COMMENTS
from ..tables.table import Table
from .table import read_table

CELL_END, ROW_END = "\x1f", "\x1e"  # XML cannot hold these, so no cell does
MOST_ROWS = 2**20  # Excel's own limit
TIE_SHEETS = ("edges", "links", "ties", "edgelist", "arcs", "connections")
NODE_SHEETS = ("vertices", "nodes", "nodelist", "elements")
_NODEXL_DIRECTION = re.compile(rb"Graph ?Directedness.{0,120}?\b(Undirected|Directed)\b", re.DOTALL)


class Workbook:
    """The sheets of a workbook as text, each read when it is first needed."""

    def __init__(self, data: bytes) -> None:
        import openpyxl

        self._size = len(data)
        with _reading():
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            self._sheets = {sheet.title: sheet for sheet in book.worksheets}
        self._tables: dict[str, Table] = {}
        self.titles = list(self._sheets)

    def table(self, title: str) -> Table:
        if title not in self._tables:
            text, sheet = io.BytesIO(), self._sheets[title]
            with _reading():
                sheet.reset_dimensions()  # some writers declare too few rows
                for row in islice(sheet.iter_rows(values_only=True), MOST_ROWS):
                    checkpoint()
                    text.write((CELL_END.join(map(_cell, row)).rstrip(CELL_END) + ROW_END).encode())
                    if text.tell() > self._size:  # one shared string can fill any number of cells
                        limits.check_size(text.tell(), self._size)
            self._tables[title] = Table(text.getvalue() + ROW_END.encode(), CELL_END, NO_COMMENTS, ROW_END)
        return self._tables[title]

    def titled(self, names: tuple[str, ...]) -> list[str]:
        return [title for title in self.titles if naming.key(title) in names]

    def filled(self) -> list[str]:
        """The visible sheets that hold anything."""
        visible = [title for title, sheet in self._sheets.items() if sheet.sheet_state == "visible"]
        return [title for title in visible if self.table(title).sample]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield
    except CircuitError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise InputError(f"It is a damaged xlsx workbook ({str(error)[:200]}). Save it again.") from None


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        # Excel keeps 15 digits, and the exponent shows that an id has lost the rest.
        value = int(value) if value.is_integer() and abs(value) < 1e15 else value
    elif isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    text = re.sub(r"[\x00\x1e\x1f]|_x000D_", "", str(value)).replace('"', '""')
    return f'"{text}"'


def read_xlsx(data: bytes, options: Options) -> Found:
    book = Workbook(data)
    title = _tie_sheet(book, options.sheet)
    options.notes.add(f"Read the sheet {title!r}.")
    found = read_table(without_margin(book.table(title)), options)
    if title in book.titled(TIE_SHEETS) or options.sheet is None:
        for other in book.titled(NODE_SHEETS)[:1]:
            if other != title and len(book.table(other).sample) > 1:
                _add_node_sheet(found, book, other, options)
    for settings in book.titled(("misc",)):
        if found.directed is None and (said := _NODEXL_DIRECTION.search(book.table(settings).text)):
            found.directed = said[1] == b"Directed"
    return found


def _add_node_sheet(found: Found, book: Workbook, title: str, options: Options) -> None:
    """Nobody asked for this sheet, so a fault in it does not stop the load."""
    try:
        nodes = read_node_table(without_margin(book.table(title)), found.ties.labels, options)
        found.ties = join_nodes(found.ties, nodes, options)
    except InputError as error:
        options.notes.doubt(f"The sheet {title!r} was left out. {error}")


def node_sheet(data: bytes, labels: Iterable[Hashable]) -> Table:
    """The sheet that holds the attributes of these nodes."""
    book = Workbook(data)
    titles = book.titled(NODE_SHEETS) or [
        title for title in book.filled() if title not in book.titled(TIE_SHEETS)
    ]
    if len(titles) > 1:
        titles = [title for title in titles if names_nodes(book.table(title), labels)]
    if len(titles) != 1:
        raise InputError(f"Name the sheet that holds them Nodes. The workbook has: {listed(book.titles)}.")
    return without_margin(book.table(titles[0]))


def _tie_sheet(book: Workbook, wanted: Column | None) -> str:
    if wanted is not None:
        at = naming.position(book.titles, wanted)
        if at is None:
            raise InputError(f"sheet={wanted!r} is not in the workbook. It has: {listed(book.titles)}.")
        return book.titles[at]
    if len(titled := book.titled(TIE_SHEETS)) == 1:
        return titled[0]
    filled = book.filled()
    if not filled:
        raise InputError("The workbook is empty.")

    def has_tie_header(title: str) -> bool:
        rows = book.table(title).sample[:MOST_TITLE_ROWS]
        return any(naming.named_ends(row.cells) or naming.paired_ends(row.cells) for row in rows)

    tables = [
        title
        for title in filled
        if book.table(title).usual_width > 1 and title not in book.titled(NODE_SHEETS)
    ]
    likely = list(filter(has_tie_header, tables)) or tables or filled
    if len(likely) > 1:
        raise InputError(
            f"Several sheets may hold the ties: {listed(likely)}. Choose one, as in sheet={likely[0]!r}."
        )
    return likely[0]
