"""Telling how a text is divided: its separator, its comments and its empty margin."""

import re
from dataclasses import replace

from ...errors import InputError
from .. import names as naming
from ..numerals import is_number
from ..options import Notes, Options
from .kernels import ALL_COMMENTS, SPACED_COMMENTS
from .table import Row, Table

SEPARATORS = "\t;|,"  # the rarer a mark is within names and numbers, the earlier it stands
MOST_TITLE_ROWS = 30
_OPENING = 2**16
_EXCEL_HINT = re.compile(rb'"?sep=([\t;|,: ])"?[;,]*\n', re.IGNORECASE)


def open_table(text: bytes, options: Options, *, single_column: bool = False) -> Table:
    """The table in a text. With `single_column`, spaces under a header of one word divide nothing."""
    hint = _EXCEL_HINT.match(text)
    table = Table(text, " ", start=hint.end() if hint else 0)
    if not table.sample:
        table = replace(table, comments=SPACED_COMMENTS)
    if not table.sample or re.fullmatch(rb"[\s,;|]*", text):
        raise InputError("The file is empty but for comments or separators.")
    separator = options.separator or (hint[1].decode() if hint else _find_separator(table, options.notes))
    if single_column and separator == " " and len(table.sample[0].cells) == 1:
        separator = ","
    return without_margin(_with_hashtags(replace(table, separator=separator)))


def leading_comments(table: Table) -> list[str]:
    """The comments above the table's first row."""
    opening = table.text[: min(table.sample[0].offset, _OPENING)].decode(errors="ignore")
    return [line.strip() for line in opening.split("\n") if line.lstrip().startswith(("#", "%"))]


def without_margin(table: Table) -> Table:
    """The table without the empty columns to its left, as when a sheet starts at B3."""
    if not table.sample:
        raise InputError("It is empty: no row holds a value.")
    rows = [row for row in table.sample if sum(map(bool, row.cells)) > 1]
    margin = min((next(at for at, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return replace(table, margin=margin) if margin and len(rows) > 1 else table


def _find_separator(spaced: Table, notes: Notes) -> str:
    opening = spaced.text[spaced.sample[0].offset : spaced.sample[-1].offset + _OPENING]
    unquoted = re.sub(rb'"[^"\n]*"', b"", opening)
    tables = [replace(spaced, separator=mark) for mark in SEPARATORS if mark.encode() in unquoted]
    for table in tables:
        if _has_named_header(table) and not _mixes_blanks(table, spaced):
            return table.separator
    # In a list of whom each person names, many may name nobody.
    tables = [table for table in tables if _splits_most_rows(table) or _is_roll(table)]
    if not tables or _has_named_header(spaced, alone=True):
        return " "
    if _is_spaced_numbers(spaced.tail) and not any(map(_has_empty_cells, tables)):
        # Among numbers, tabs and spaces are alike; only a title or a header can need the tabs.
        has_words = not all(is_number(cell) for cell in spaced.sample[0].cells)
        needs_tabs = tables[0].separator == "\t" and has_words and not _mixes_blanks(tables[0], spaced)
        return "\t" if needs_tabs else " "
    if len(tables) > 1 and _keeps_commas_inside(tables[0]) and not _has_comma_header(tables):
        tables = [table for table in tables if table.separator != ","]
    best, *rivals = sorted(tables, key=_demerit)
    if _mixes_blanks(best, spaced) or (best.separator == "," and _has_only_decimal_commas(spaced.tail)):
        return " "
    rivals = [table for table in rivals if _demerit(table) == _demerit(best) and best.separator != "\t"]
    if _has_weights(spaced) and _demerit(spaced) < _demerit(best) and best.separator != "\t":
        # "Room 1,Room 2" has the look of three values too, but not of a weight with decimals.
        if _irregular_rows(best):
            return " "
        if any("." in row.cells[2] for row in spaced.sample):
            best, rivals = spaced, [best]
        elif not all(row.cells[1][:1].isdigit() for row in spaced.sample):
            rivals.append(spaced)
    if rivals:
        notes.doubt(
            f"The values were split at {best.separator!r}, but separator={rivals[0].separator!r} fits as "
            "well. "
            f"Pass that, or separator={best.separator!r} to confirm."
        )
    return best.separator


def _demerit(table: Table) -> tuple[bool, int]:
    """The right separator sets numbers apart, and gives rows of one length."""
    return not any(all(is_number(row.cell(at)) for row in table.tail) for at in range(3)), _irregular_rows(
        table
    )


def _has_weights(table: Table) -> bool:
    return all(len(row.cells) == 3 and is_number(row.cells[2]) for row in table.sample)


def _has_named_header(table: Table, *, alone: bool = False) -> bool:
    """Whether a row names the source and the target, and is split as the rows below it are."""
    headers = (row for row in table.sample[:MOST_TITLE_ROWS] if naming.named_ends(row.cells[:100]))
    return any(
        (not alone or len(row.cells) == table.usual_width)
        and all(len(naming.words(row.cells[end])) < 4 for end in naming.named_ends(row.cells[:100]) or ())
        and not (alone and re.search(r"[,;|]", "".join(row.cells)))
        for row in headers
    )


def _splits_most_rows(table: Table) -> bool:
    return 2 * sum(row.n_cells > 1 for row in table.tail) >= max(len(table.tail), 1)


def _is_roll(table: Table) -> bool:
    """Whether the later values of the rows are mostly those that open other rows."""
    people = {row.cell(0) for row in table.sample}
    named = [cell for row in table.sample for cell in row.cells[1:]]
    return 2 * sum(cell in people for cell in named) > len(named) > 1


def _has_comma_header(tables: list[Table]) -> bool:
    """Whether commas alone split the first row, and split all the others alike."""
    return (
        tables[0].sample[0].n_cells == 1 and tables[-1].separator == "," and not _irregular_rows(tables[-1])
    )


def _irregular_rows(table: Table) -> int:
    """How many rows differ from the last in length. Titles, which nothing splits, count as well."""
    return sum(row.n_cells != table.sample[-1].n_cells or row.n_cells < 2 for row in table.sample)


def _has_empty_cells(table: Table) -> bool:
    return any("" in row.cells for row in table.tail)


def _is_spaced_numbers(rows: list[Row]) -> bool:
    return all(
        len(row.cells) > 1 and all(map(is_number, row.cells)) and "," not in row.cells[0] + row.cells[1]
        for row in rows
    )


def _keeps_commas_inside(table: Table) -> bool:
    """Whether another separator leaves the commas inside numbers, or inside names like `Smith, J.`"""
    cells = [cell for row in table.tail for cell in row.cells if "," in cell]
    return all(is_number(cell) or re.fullmatch(r"[^,]+(, [^,]+)+", cell) for cell in cells)


def _has_only_decimal_commas(rows: list[Row]) -> bool:
    return all(
        len(row.cells) > 2 and "," not in row.cells[0] + row.cells[1] and all(map(is_number, row.cells[2:]))
        for row in rows
    ) and not any(cell.endswith(",") for row in rows for cell in row.cells)


def _mixes_blanks(tabbed: Table, spaced: Table) -> bool:
    """Whether some rows have tabs where others have spaces, or runs of tabs line the columns up."""
    if tabbed.separator != "\t" or any(len(row.cells) != spaced.usual_width for row in spaced.sample):
        return False
    widths = [len(row.cells) for row in tabbed.sample]
    numeric = _is_spaced_numbers(spaced.sample[:1])
    return len(set(widths if numeric else widths[1:])) > 1 or (numeric and widths[0] != spaced.usual_width)


def _with_hashtags(table: Table) -> Table:
    """Among names, `#python` is a node. Among integer ids, and before a space, `#` opens a comment."""
    if table.sample and all(all(map(is_number, row.cells[:2])) for row in table.tail):
        return replace(table, comments=ALL_COMMENTS)
    tagged = replace(table, comments=SPACED_COMMENTS)
    for number, row in enumerate(tagged.sample):
        mark = tagged.text[row.offset : row.offset + 100].lstrip()[:1]
        like_a_tie = len(row.cells) == tagged.usual_width and not naming.named_ends(row.cells[:100])
        if mark not in (b"#", b"%") or (mark == b"#" and like_a_tie):
            return tagged.without(number)
    return tagged
