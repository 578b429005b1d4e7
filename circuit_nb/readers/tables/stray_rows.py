"""Lines among the ties that may be something else: headers, footers and comments."""

import re
from collections.abc import Collection, Sequence
from itertools import islice

import numpy as np

from ...errors import InputError
from ...network import Ties
from ..numerals import is_missing, is_number
from ..options import Options, shown
from .grid import TextGrid
from .kernels import ALL_COMMENTS, NO_COMMENTS

_SPREADSHEET_ERROR = re.compile(rb"(?m)^#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!)")
_MOST_COMMENTS_TO_INSPECT = 100


def refuse_repeated_header(
    grid: TextGrid, columns: Sequence[int], texts: list[str], codes: np.ndarray
) -> None:
    titles = [str(grid.names[column]) for column in columns[:2]]
    if grid.has_header and all(title in texts for title in titles):
        again = (codes[:, :2] == [texts.index(title) for title in titles]).all(axis=1)
        if again.any():
            raise InputError(
                f"{grid.quote(int(again.argmax()))} repeats the header, as if files were joined. Remove it."
            )


def doubt_words_among_numbers(
    grid: TextGrid, texts: list[str], codes: np.ndarray, explained: Collection[int], options: Options
) -> None:
    """A few words among integer ids are a footer or a mark for a missing value more often than nodes."""
    found = (at for at, text in enumerate(texts) if at not in explained and not is_number(str(text)))
    words = list(islice(found, 4))
    if 0 < len(words) < 4 and len(texts) > len(words) * (1 if is_missing(texts[words[0]]) else 3):
        options.notes.doubt(
            f"{grid.quote(int((codes == words[0]).any(axis=1).argmax()))} has the id "
            f"{shown(texts[words[0]])} among numbers, so all ids were kept as text. "
            "If that is no node, remove the row."
        )


def report_comments(grid: TextGrid, ties: Ties, options: Options) -> None:
    """`#` opens both comments and hashtags, so say how such lines were read where it was a guess."""
    header, body, width = grid.header, grid.body, len(grid.names)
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
