"""A row for each tie: edge lists, CSV, TSV and sheets."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from ...errors import InputError
from ...network import Ties
from .. import labels as labelling
from .. import limits, weights
from .. import names as naming
from ..numerals import is_missing, is_number
from ..options import Found, Options, listed, shown
from ..tables.header import counts_rows, has_numbers, is_numeric_column
from ..tables.kernels import ALL_COMMENTS, NO_COMMENTS
from ..tables.preamble import Claims
from ..tables.table import MOST_CELLS_IN_ROW, Row, Shape, Table

_ARROWS = {"->": True, "-->": True, "→": True, "--": False, "<->": False}  # and whether each is directed
_SPREADSHEET_ERROR = re.compile(rb"(?m)^#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!)")
_MOST_COMMENTS_TO_INSPECT = 100


def read_edge_list(header: Row | None, body: Table, claims: Claims, options: Options) -> Found:
    if not body.sample:
        if claims.n_nodes is None:
            raise InputError("It has a header and no ties, so the network is empty.")
        nobody = np.empty(0, np.int32)
        return Found(_with_unlisted_nodes(Ties(nobody, nobody, nobody), claims.n_nodes, body, options))
    if header is None:
        names = [""] * (body.usual_width if body.separator == " " else max(len(r.cells) for r in body.sample))
        ends, claims = _unnamed_ends(names, body, claims, options)
        weight = _unnamed_weight(names, ends, body, options)
    else:
        header = _with_row_names(header, body)
        names = header.cells
        ends = naming.choose_ends(names, options)
        weight = weights.choose_weight(names, options, lambda at: has_numbers(body.sample, at), ends)
        options.notes.add(f"Ties run from column {shown(names[ends[0]])} to column {shown(names[ends[1]])}.")
        _doubt_unnamed_columns(header, body, options)
    body = replace(body, shape=_shape(header, len(names), ends, body, options))

    ties = _read_ends(header, body, ends, claims, options)
    found = Found(ties, claims.directed)
    if weight is not None:
        numbers = body.numbers([weight], options)[:, 0]
        ties.weights = weights.checked(numbers, body.place, lambda row: body.row(row).cell(weight))
        found.weight_name = names[weight] or None
    kind = weights.direction_column(names, lambda at: (row.cell(at) for row in body.sample))
    if kind is not None:
        texts, codes = body.texts([kind])
        mutual = weights.mutual_ties(names[kind], codes[:, 0], texts, body.place, options)
        found.directed, found.mutual = weights.direction_of(mutual, claims.directed)
    _report_comments(header, body, len(names), ties, options)
    n_ties = len(ties.sources)
    if claims.n_ties is not None and n_ties not in (claims.n_ties, 2 * claims.n_ties, claims.n_ties / 2):
        cause = "truncated" if n_ties < claims.n_ties else "joined with another"
        options.notes.doubt(
            f"The file announces {claims.n_ties:,} ties and has {n_ties:,}. It may be {cause}."
        )
    elif claims.n_nodes is not None and not claims.two_mode:
        found.ties = _with_unlisted_nodes(ties, claims.n_nodes, body, options)
    return found


def _with_row_names(header: Row, body: Table) -> Row:
    """R writes a quoted name before each row, and none above them."""
    shifted = all(row.n_cells == header.n_cells + 1 for row in body.sample)
    if shifted and counts_rows(body.sample) and body.text.startswith(b'"', body.sample[0].offset):
        return Row(header.offset, ["", *header.cells], header.n_cells + 1)
    return header


def _doubt_unnamed_columns(header: Row, body: Table, options: Options) -> None:
    beyond = len(header.cells)
    if options.weight is True and beyond == 2 and is_numeric_column(body.sample, beyond):
        options.notes.doubt("A third column has numbers and no name, and was ignored. Name it to use it.")


def _unnamed_ends(
    names: list[str], body: Table, claims: Claims, options: Options
) -> tuple[tuple[int, int], Claims]:
    if options.columns is not None:
        return naming.choose_ends(names, options), claims
    arrows = {row.cell(1) for row in body.sample}
    if len(names) > 2 and len(arrows) == 1 and arrows <= _ARROWS.keys():
        if len(body.texts([1])[0]) == 1:
            return (0, 2), claims._replace(directed=_ARROWS[arrows.pop()])
        raise InputError(
            "Its ties are drawn with several kinds of arrow. Pass columns=(0, 2) to ignore them."
        )
    numeric_ids = is_numeric_column(body.sample, 0) and is_numeric_column(body.sample, 1)
    if len(names) > 2 and not numeric_ids and not has_numbers(body.sample, 2):
        question = (
            f"{body.place(0)} ({body.quote(body.sample[0].offset)}) has {len(names)} values and no header"
        )
        if body.separator == " " and not all(re.match(r"\d", row.cell(2)) for row in body.sample):
            raise InputError(
                f"{question}, so it is unclear which are the nodes. Put names that hold spaces in double "
                "quotes, or give the positions of the source and target, as in columns=(0, 1)."
            )
        options.notes.doubt(
            f"{question}. It was read with columns=(0, 1); pass others if the nodes lie there."
        )
    return (0, 1), claims


def _unnamed_weight(names: list[str], ends: tuple[int, int], body: Table, options: Options) -> int | None:
    if options.weight is not True:
        return weights.choose_weight(names, options, lambda _: False, ends)
    column = max(ends) + 1
    used = column < len(names) and any(is_number(row.cell(column)) for row in body.sample)
    if ignored := range(column + used, len(names)):
        options.notes.add(f"The columns at positions {listed(ignored)} (from 0) were ignored.")
    return column if used else None


def _shape(header: Row | None, width: int, ends: tuple[int, int], body: Table, options: Options) -> Shape:
    least = max(ends) + 1
    if (options.columns is not None and (header is None or body.separator == " ")) or body.is_sheet:
        return Shape(least, MOST_CELLS_IN_ROW, 0, "Complete or remove it.")
    if body.separator == " ":
        advice = (
            "Correct it, and put names that hold spaces in double quotes. To read the first two values of "
            "each line and no more, pass columns=(0, 1) and weight=False."
        )
        return Shape(max(least, width), max(least, width), 0, advice)
    advice = f"Correct or remove it, and put any value that holds {body.separator!r} in double quotes."
    return Shape(least, max(least, width), 0 if header is None else header.n_cells, advice)


def _read_ends(
    header: Row | None, body: Table, ends: tuple[int, int], claims: Claims, options: Options
) -> Ties:
    labels: labelling.Labels
    ids = body.integers(ends)
    if ids is not None:
        labels, codes = labelling.from_integers(ids)
    else:
        texts, codes = body.texts(ends)
        _check_names(texts, codes, header and [header.cells[end] for end in ends], body, options)
        labels, merged = labelling.from_texts(texts, options.notes)
        codes = codes if merged is None else merged[codes]
    if not claims.two_mode:
        return Ties(labels, codes[:, 0], codes[:, 1])
    (left, sources), (right, targets) = (labelling.from_integers(side) for side in codes.T)
    named = np.asarray(labels, object)
    labels, sides = labelling.two_sides(named[left], named[right], options.notes)
    return Ties(labels, sources, targets + len(left), attributes=sides)


def _check_names(
    texts: list[str], codes: np.ndarray, titles: list[str] | None, body: Table, options: Options
) -> None:
    def first_row(rows: np.ndarray) -> str:
        row = int(rows.argmax())
        return f"{body.place(row)} ({body.quote(body.row(row).offset)})"

    if "" in texts:
        raise InputError(
            f"{first_row((codes == texts.index('')).any(axis=1))} lacks its source or its target. Complete "
            "or remove it. A node without ties belongs in a table given as nodes=."
        )
    if titles and all(title in texts for title in titles):
        again = (codes == [texts.index(title) for title in titles]).all(axis=1)
        if again.any():
            raise InputError(f"{first_row(again)} repeats the header, as if files were joined. Remove it.")
    # A few words among integer ids are a footer or a mark for a missing value more often than nodes.
    words = list(islice((at for at, text in enumerate(texts) if not is_number(text)), 4))
    if 0 < len(words) < 4 and len(texts) > len(words) * (1 if is_missing(texts[words[0]]) else 3):
        options.notes.doubt(
            f"{first_row((codes == words[0]).any(axis=1))} has the id {shown(texts[words[0]])} among "
            "numbers, "
            "so all ids were kept as text. If that is no node, remove the row."
        )


def _report_comments(header: Row | None, body: Table, width: int, ties: Ties, options: Options) -> None:
    """`#` opens both comments and hashtags, so say how such lines were read where it was a guess."""
    start = body.sample[0].offset
    if header is not None and header.offset >= 0:
        start = body.text.index(body.newline.encode(), header.offset)
    elif error := _SPREADSHEET_ERROR.search(body.text, 0, start):
        start = error.start()
    marks = [at for mark in (b"#", b"%") if (at := body.text.find(mark, start)) >= 0]
    if body.comments == NO_COMMENTS or not marks:
        return
    lines = re.compile(rb"(?m)^[ \t]*([#%])([^\n]*)").finditer(
        body.text, body.text.rfind(b"\n", 0, min(marks)) + 1
    )
    skipped = []
    for line in islice(lines, _MOST_COMMENTS_TO_INSPECT):
        apart = line[2][:1] in (b"", b" ", b"\t", line[1])
        is_comment = apart or body.comments == ALL_COMMENTS
        like_a_tie = len(body.split(line[0].decode())) == width and not (apart and body.separator == " ")
        if is_comment and not like_a_tie:
            skipped.append(line.start())
            continue
        where = f"{body.place_at(line.start())} ({body.quote(line.start())})"
        if is_comment:
            options.notes.doubt(
                f"{where} was skipped as a comment. If it is a tie, put its source in quotes."
            )
        elif not any(str(ties.labels[at]).startswith(line[1].decode()) for at in ties.targets[:10_000]):
            options.notes.doubt(f"{where} was read as a tie. If it is a comment, put a space after the mark.")
        return
    if skipped:
        options.notes.add(
            f"Comments among the ties were skipped, from {body.place_at(skipped[0]).lower()} on."
        )


def _with_unlisted_nodes(ties: Ties, n_nodes: int, body: Table, options: Options) -> Ties:
    """Add the nodes that a count implies and no tie mentions."""
    if len(ties.labels) == n_nodes:
        return ties
    ids = np.asarray(ties.labels)
    first = 0 if ids.dtype.kind == "i" and 0 in ids else 1
    if ids.dtype.kind != "i" or ids.min(initial=first) < first or ids.max(initial=first) >= first + n_nodes:
        options.notes.doubt(f"The file announces {n_nodes:,} nodes, and its ties name {len(ids):,}.")
        return ties
    limits.check_nodes(n_nodes, len(body.text))
    options.notes.add(f"The nodes were taken to be numbered from {first} to {first + n_nodes - 1}.")
    return Ties(
        np.arange(first, first + n_nodes), ids[ties.sources] - first, ids[ties.targets] - first, ties.weights
    )
