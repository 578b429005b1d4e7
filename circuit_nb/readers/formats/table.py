"""A table, from text or a sheet: finding its header, and handing the rest to the layouts."""

import re

from ...errors import InputError
from .. import preview
from ..layouts import matrix, nominations
from ..layouts.cells import holds_values, is_flag
from ..layouts.choice import read_grid, stated_layout
from ..names import is_total
from ..numerals import is_number
from ..options import Found, Options
from ..tables import header as headers
from ..tables.dialect import leading_comments, open_table
from ..tables.grid import TextGrid
from ..tables.preamble import Claims, claims_of, split_counts
from ..tables.table import Row, Table
from . import edge_dicts

_SEPARATOR_NAMES = {" ": "spaces or tabs", "\t": "tabs", ",": "commas", ";": "semicolons"}
_MOST_TITLES_ABOVE_MATRIX = 10
_PERSON_AND_COLON = re.compile(rb'(?m)^([^:,;"#\t\n]{1,100}):(?=[ \t]|$)')
_TUPLE = rb'\((?:[^()\n"]|\([^()\n"]*\))*,(?:[^()\n"]|\([^()\n"]*\))*\)'


def read_text_table(text: bytes, name: str, options: Options) -> Found:
    if text.startswith(b"```"):  # pasted from a chat or a README, with the fence of its code block
        text = re.sub(rb"(?m)^```\w*$", b"", text)
    if edge_dicts.has_dicts(text) and options.table_layout != "matrix":
        return edge_dicts.read_edge_dicts(text, options)
    text, has_colons = _without_colons(text) if options.separator is None else (text, False)
    table = open_table(_with_quoted_tuples(text), options)
    options.notes.add(
        f"Values are separated by {_SEPARATOR_NAMES.get(table.separator, repr(table.separator))}."
    )
    return read_table(table, options, is_adjacency_list=has_colons or name.lower().endswith(".adjlist"))


def _without_colons(text: bytes) -> tuple[bytes, bool]:
    """Lines such as `Ida: Max, Uma` as plain lists, and whether the text was so written."""
    lines = [line for line in text[:4096].split(b"\n")[:-1] if line.strip() and not line.startswith(b"#")]
    if len(lines) < 2 or not all(_PERSON_AND_COLON.match(line) for line in lines):
        return text, False
    mark = next((mark for mark in (b";", b",") if mark in text), b" ")
    return _PERSON_AND_COLON.sub(rb'"\1"' + mark, text), True


def _with_quoted_tuples(text: bytes) -> bytes:
    """networkx writes the nodes of a grid as (0, 1), without quotes."""
    if not re.search(rb"(?m)^(?=.{0,400}$)" + _TUPLE + rb"[ \t,;]", text[:4096]):
        return text
    return re.sub(
        rb'(?m)"[^"\n]*"|(?<![^\s,;])(?=\([^\n]{0,200}?\))(' + _TUPLE + rb")(?![^\s,;])", _quoted, text
    )


def _quoted(match: re.Match[bytes]) -> bytes:
    return b'"%s"' % match[1] if match[1] else match[0]


def read_table(table: Table, options: Options, *, is_adjacency_list: bool = False) -> Found:
    seen = preview.current()  # until the header is known
    seen.rows = [row.cells for row in table.sample[: preview.ROWS_SHOWN]]
    seen.names = [""] * max(map(len, seen.rows))
    claims = claims_of(leading_comments(table))
    if is_adjacency_list:
        claims = claims._replace(is_adjacency_list=True)
    return read_grid(_under_header(table, claims, options), options)


def _under_header(table: Table, claims: Claims, options: Options) -> TextGrid:
    bare = TextGrid(None, table, claims)
    layout = stated_layout(bare, options)
    if claims.is_adjacency_list and not options.header:
        return bare
    if layout in (None, "matrix") and (grid := _under_labels(table, claims, options)):
        return grid
    if layout != "matrix" and (headed := headers.named_header(table, options)):
        return _with_row_names(*headed, claims)
    if layout in (None, "nominations") and not options.header:
        is_ragged = nominations.is_ragged(bare) if layout is None else len({r.n_cells for r in bare.rows}) > 1
        if is_ragged and not headers.heads_lists(table):
            return bare
        if is_ragged and bare.rows[0].n_cells < len(bare.names):  # as `person friends` is
            options.notes.add("The first row was read as a header.")
            return TextGrid(None, table.without(1), claims)
    if options.header is not False and not any(map(is_number, bare.rows[0].cells)):
        grid = _with_row_names(bare.rows[0], table.without(1), claims)
        if len(grid.names) > max(
            3, len(bare.rows[0].cells)
        ):  # R's header is shorter than its rows, as titles are
            return grid
    table = headers.without_titles(table, options)
    first, body = table.sample[0], table.without(1)
    if max(len(row.cells) for row in table.sample) < 2 and layout not in ("matrix", "nominations"):
        raise InputError(
            f"{table.place(0)} ({table.quote(first.offset)}) has one value, and a tie needs "
            "two. If another character divides them, name it, as in separator=':'."
        )
    if (
        options.header is None
        and layout in (None, "matrix", "memberships")
        and _labels_cells(first, body, options)
    ):
        return _with_row_names(first, body, claims)
    header, body = headers.guessed_header(table, options)
    if header is None and layout != "matrix":
        body, claims = split_counts(body, claims, options) if body is table else (body, claims)
    return _with_row_names(header, body, claims)


def _under_labels(table: Table, claims: Claims, options: Options) -> TextGrid | None:
    """The table under a row near the top whose labels recur down a column, as only a matrix's do."""
    if options.header is False:
        return None
    for number, row in enumerate(table.sample[: min(len(table.sample) // 2 + 1, _MOST_TITLES_ABOVE_MATRIX)]):
        below = table.sample[number + 1 :]
        follows_header = number > 0 and len(table.sample[number - 1].cells) >= len(row.cells)
        if not below or (
            follows_header
            and (number > 1 or is_number(row.cell(0)))
            and all(table.sample[number - 1].cells[:2])
        ):
            break
        has_corner = not row.cell(0) or any(other.n_cells <= len(row.cells) for other in below)
        ends_blank = row._replace(cells=[*row.cells, ""])  # as when the labels stand in the last column
        spellings = [row] if has_corner else [_with_corner(row), row, ends_blank]
        for header in spellings if len(below) <= 2 * len(row.cells) + 2 else ():  # a matrix is about square
            grid = TextGrid(header, table.without(number + 1), claims)
            if matrix.labelled_block(grid, options):
                headers.note_titles(table, number, options)
                return grid
        if len(row.cells) > 1 and all(map(is_number, row.cells[1:])):
            break
    return None


def _labels_cells(first: Row, body: Table, options: Options) -> bool:
    """Whether the first row labels a block of cells, though no column repeats it."""
    titles, rows = first.cells[not first.cell(0) :], body.sample
    if len(titles) < 2 or not rows or len(set(titles)) < len(titles) or all(map(is_flag, titles)):
        return False
    inner, end = [r for r in rows if not is_total(r.cell(0))], len(first.cells) - is_total(titles[-1])
    are_flags = bool(inner) and all(is_flag(cell) for row in inner for cell in row.cells[1:end])
    if not first.cell(0):
        return holds_values(rows, range(1, len(first.cells))) and all(row.cell(0) for row in inner)
    if not any(map(is_number, first.cells)):
        return are_flags and len(first.cells) > 2 and not any(map(is_flag, titles[1:]))
    if len(titles) < 3 or not (matrix.is_generated(titles) or len(titles) > 6) or len(rows) > len(titles):
        return len(titles) > 3 and matrix.is_generated(titles) and are_flags
    if body.n_rows != len(titles) or not holds_values(rows, range(len(titles))):
        return False
    verdict = options.table_layout == "matrix" or matrix.is_matrix(rows, len(titles), options)
    return titles[0] == "0" if verdict is None else verdict


def _with_corner(header: Row) -> Row:
    return Row(header.offset, ["", *header.cells], header.n_cells + 1)


def _with_row_names(header: Row | None, body: Table, claims: Claims) -> TextGrid:
    """R writes a name before each row, and none above them."""
    rows = body.sample
    if header and rows and all(row.n_cells == header.n_cells + 1 for row in rows):
        is_quoted = body.text.startswith(b'"', rows[0].offset)
        are_flags = len(header.cells) > 2 and all(is_flag(cell) for row in rows for cell in row.cells[1:])
        are_names = len({row.cell(0) for row in rows}) == len(rows) and not is_flag(rows[-1].cell(0))
        is_block = len(header.cells) > 3 and holds_values(rows, range(1, header.n_cells + 1))
        if (is_quoted and headers.counts_rows(rows)) or (
            are_names and (are_flags or (is_quoted and is_block))
        ):
            header = _with_corner(header)
    return TextGrid(header, body, claims)
