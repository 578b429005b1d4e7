"""People by the groups that they belong to, as a matrix or as pairs."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...network import Ties
from .. import labels as labelling
from .. import names as naming
from .. import preview
from ..numerals import is_missing
from ..options import Found, Notes, Options, shown
from ..tables.grid import Grid
from ..tables.profile import Profile, overlap
from ..tables.table import Row
from . import ends, ties
from .cells import Block, holds_values, is_flag, is_zero, matrix_found, nonzero, read_cells, without_totals
from .fit import Fit
from .pairs import read_pairs


def fit(grid: Grid, options: Options) -> Fit:
    if _block(grid, options):
        return Fit.LIKELY
    pair = _named_pair(grid)
    if pair is None:
        return Fit.NONE
    people, groups = (grid.columns[at] for at in pair)
    if overlap(people, groups) > 0:  # numbers may coincide, but names do not
        return Fit.LIKELY if people.is_numeric and groups.is_numeric else Fit.NONE
    # With the two kinds apart and the direction given, a list of ties is what was asked for.
    is_attribute = people.is_distinct and len(grid.names) > 2 and naming.is_subject(people.name)
    return Fit.LIKELY if options.directed is None and not is_attribute else Fit.NONE


def _named_pair(grid: Grid, *, anywhere: bool = False) -> tuple[int, int] | None:
    """The columns of people and of groups, if the header names one of its leading columns as groups."""
    if not grid.has_header or len(grid.names) < 2 or naming.paired_ends(grid.names):
        return None
    usable = grid.columns if len(grid.names) == 2 else ends.candidates(grid)
    usable = [
        c for c in usable if naming.is_person(c.name) or not (c.is_epoch or (c.rises and c.is_distinct))
    ]
    usable = usable if anywhere else usable[:2]
    groups = [column for column in usable if naming.is_group(column.name)]
    others = [column for column in usable if column not in groups]
    if not groups or not others or (not anywhere and len(grid.names) > 2 and _has_other_ties(grid, usable)):
        return None
    people = min(others, key=lambda column: (not naming.is_person(column.name), column.is_numeric))
    return people.at, groups[0].at


def _has_other_ties(grid: Grid, pair: list[Profile]) -> bool:
    return ends.recurring(grid) not in (None, (pair[0].at, pair[1].at))


def _block(grid: Grid, options: Options) -> Block | None:
    """The cells, if there is a row for each person and a column for each group."""
    width, label, forced = len(grid.names), grid.label_column, options.table_layout == "memberships"
    if width < 3 or not grid.rows or options.columns is not None or grid.claims.two_mode:
        return None
    everything = list(range(width))
    if label == 0 and all(is_flag(row.cell(at)) for row in grid.rows for at in everything):
        # Two nodes can be tied in two ways; a third row or a loop makes these flags.
        is_list = width == 3 and not any(row.cell(0) == row.cell(1) for row in grid.rows) and grid.n_rows < 3
        return None if is_list and not forced else Block(None, everything)
    for at in dict.fromkeys([label, *everything[:3], width - 1]):
        block = _beside(grid, grid.columns[at])
        if block and _holds_memberships(grid, block, forced):
            return block
    if forced and width > 3 and not grid.has_header and holds_values(grid.rows, everything):
        cells = [row.cell(at) for row in grid.rows for at in everything]
        return Block(None, everything) if 4 * sum(map(is_zero, cells)) >= len(cells) else None
    return None


def _beside(grid: Grid, label: Profile) -> Block | None:
    """The columns of values, if this one can be their rows' labels."""
    if not label.is_distinct or label.is_fraction or "" in label.cells[:-1]:
        return None
    if label.at not in (0, grid.label_column) and label.is_numeric and not grid.columns[0].is_words:
        return None  # after a column of numbers, more numbers are rather the other end of a tie
    values = [column.at for column in grid.columns if column is not label and not column.is_words]
    words = [column for column in grid.columns if column is not label and column.is_words]
    if (
        words
        and label.rises
        and label.name in ("", "Unnamed: 0")
        and len(words[0].values) == len(label.cells)
    ):
        label, *words = words  # row numbers, then names
    if grid.has_header and label.is_words:
        values = _without_attributes(grid, values)
    if len(values) < 2 + len(words) or any(overlap(label, column) for column in words):
        return None
    return Block(label.at, values)


def _without_attributes(grid: Grid, columns: list[int]) -> list[int]:
    """Among columns of flags, a number that everybody has, such as a year or an age, is no group."""
    flags = [at for at in columns if all(map(is_flag, grid.columns[at].values))]
    others = [at for at in columns if at not in flags and not naming.is_total(grid.names[at])]
    if len(flags) < max(2, len(others)) or any(any(map(is_zero, grid.columns[at].written)) for at in others):
        return columns
    return [at for at in columns if at not in others]


def _holds_memberships(grid: Grid, block: Block, forced: bool) -> bool:
    rows, columns, _ = without_totals(grid, block)
    width, label = len(grid.names), grid.columns[block.label or 0]
    if len(columns) < 2 or not holds_values(rows, columns):
        return False
    # A star's ties, each of weight 1, are flags too.
    is_plain = len(columns) < 4 and not all(_varies(rows, at) for at in columns[:2])
    if not forced and (is_plain or naming.weight_rank(grid.names[columns[1]]) is not None):
        return False
    cells = [row.cell(at) for row in rows for at in columns]
    if all(map(is_flag, cells)) and (grid.has_header or len(columns) > 2 or forced):
        return True
    # Counts are mostly zeros, and are not the rows' own ids, as those whom people name are.
    counts = {cell for cell in cells if not is_zero(cell)}
    are_ids = len(counts) > max(5, len(rows) / 3) and counts <= label.values
    is_ragged = grid.is_spaced and any(row.n_cells < width for row in rows)
    if are_ids or is_ragged or len(rows) < 2 or 4 * sum(map(is_zero, cells)) < len(cells):
        return False
    if forced or (grid.has_header and label.name == "" and label.is_words):
        return all(any(is_zero(row.cell(at)) for row in rows) for at in columns[:2]) or width > 4
    return width > 6 or (width > 3 and 4 * sum(is_flag(row.cell(columns[0])) for row in rows) > 3 * len(rows))


def _varies(rows: list[Row], column: int) -> bool:
    return len({row.cell(column) for row in rows}) > 1


def read(grid: Grid, options: Options) -> Found:
    block = _block(grid, options)
    found, people, groups = _from_matrix(grid, block, options) if block else _from_pairs(grid, options)
    shared = set(map(labelling.match_key, people)).intersection(map(labelling.match_key, groups))
    if options.project:  # the groups will go, so their labels need only differ from the people's
        labels: list[Any] = [*people, *(object() for _ in groups)]
    elif shared or grid.claims.two_mode:
        labels, found.ties.attributes = labelling.two_sides(people, groups, options.notes)
    else:
        labels = [*people, *groups]
        found.ties.attributes = labelling.sides(len(people), len(groups))
    found.ties = replace(found.ties, labels=labels, targets=found.ties.targets + len(people))
    found.people = np.arange(len(labels)) < len(people)
    if not grid.claims.two_mode:
        found.directed, found.mutual = False, np.ones(len(found.ties.sources), bool) if block else None
    remark = f"Read as memberships of {len(people):,} people in {len(groups):,} groups."
    if options.table_layout is not None or grid.claims.two_mode:
        options.notes.add(remark)
    else:
        apart = (
            f" {shown(min(shared, key=str))} is both a person and a group, and became two nodes."
            if shared
            else ""
        )
        options.notes.doubt(
            f"{remark}{apart} Pass project=True to tie the people who share a group, or layout='memberships' "
            "to keep the groups as nodes." + " If both columns hold people, pass layout='ties'." * (not block)
        )
    return found


def _from_matrix(grid: Grid, block: Block, options: Options) -> tuple[Found, list[Any], list[Any]]:
    if block.label is None and options.table_layout is None and grid.n_rows < len(block.columns):
        raise InputError(
            f"It looks like a matrix, but is no adjacency matrix: it has {grid.n_rows:,} rows and "
            f"{len(block.columns):,} columns, and may be truncated. If the rows are people and the columns "
            "their groups, pass layout='memberships'."
        )
    cells = read_cells(grid, block, options)
    left_out = [c for c in grid.columns if c.at not in (block.label, *block.columns) and c.is_numeric]
    if named := [grid.title(c.at) for c in left_out if not (c.rises and c.is_distinct)]:
        options.notes.doubt(f"Everybody has a number in {', '.join(named)}, so that was not read as a group.")
    counts = [at for at in cells.columns if not all(map(is_flag, grid.columns[at].values))]
    if grid.has_header and 0 < 3 * len(counts) <= len(cells.columns):
        options.notes.doubt(
            f"Unlike the other groups, {', '.join(map(grid.title, counts))} holds more than 0 and 1. If it "
            "is no group, remove it from the table."
        )
    n_people, n_groups = cells.numbers.shape
    titles = [grid.names[at] for at in cells.columns] if grid.has_header else None
    sides = []
    for written, size, side in ((cells.row_labels, n_people, "row"), (titles, n_groups, "column")):
        labels, merged = grid.labels(written, options) if written else (list(range(size)), None)
        if merged is not None or len(set(labels) - {""}) < size:
            raise InputError(f"The labels of the matrix are not all different. Give each {side} its own.")
        sides.append(list(labels))
    return matrix_found(Ties([], *nonzero(grid, cells, options)), options), sides[0], sides[1]


def _person_and_groups(grid: Grid, options: Options) -> tuple[int, list[int]]:
    """The groups may take several columns, such as Club 1 and Club 2."""
    if options.columns is not None:
        person, *groups = naming.chosen_columns(grid.names, options)
        return person, groups
    pair = None if ends.named(grid) else _named_pair(grid, anywhere=True)
    person, first, doubt = ends.Ends(*pair) if pair else ends.find(grid, options)
    runs = naming.series(grid.names) if grid.has_header else []
    groups = next((run for run in runs if first in run and person not in run), [first])
    if doubt and len(groups) == 1:
        options.notes.doubt(doubt)
    unused = [
        at for at, name in enumerate(grid.names) if at not in (person, *groups) and naming.is_group(name)
    ]
    if unused := [at for at in unused if grid.columns[at].is_words == grid.columns[first].is_words]:
        used, every = (tuple(map(grid.key, [person, *each])) for each in (groups, groups + unused))
        options.notes.doubt(
            f"The groups in {', '.join(map(grid.title, unused))} were not used. Pass columns={every!r} to "
            f"use them too, or columns={used!r} to confirm."
        )
    return person, groups


def _from_pairs(grid: Grid, options: Options) -> tuple[Found, list[Any], list[Any]]:
    if not grid.rows:
        raise InputError("It has a header and no memberships, so the network is empty.")
    source, (target, *more) = _person_and_groups(grid, options)
    # `paper, authors` lists the people in one cell, and the reader looks for lists in the second column.
    people, groups = grid.columns[source], grid.columns[target]
    is_turned = not more and len(people.ids(groups)) > len(people.filled)
    if more:
        preview.current().roles.update({source: "source"} | dict.fromkeys([target, *more], "target"))
        options.notes.add(f"The groups are in {', '.join(map(grid.title, [target, *more]))}.")
        none = {
            cell for at in (target, *more) for cell in grid.columns[at].written if cell and is_missing(cell)
        }
        found = Found(read_pairs(grid, source, [target, *more], options, none).ties)
    else:
        found = ties.read_between(grid, *((target, source) if is_turned else (source, target)), options)
    read = found.ties
    ends_read = [read.targets, read.sources] if is_turned else [read.sources, read.targets]
    nodes = pd.Index(read.labels, dtype=object, tupleize_cols=False)
    alone = np.setdiff1d(np.arange(len(nodes)), np.concatenate(ends_read))
    sides = []
    for side, codes in enumerate(ends_read):
        used = np.union1d(codes, alone) if side == is_turned else np.unique(codes)
        ends_read[side] = np.searchsorted(used, codes)
        labels = nodes[used].tolist()
        # Numbers were kept as text only because the other column holds words.
        is_alone = options.project and grid.is_text and side == 0
        own, merged = labelling.from_texts(list(map(str, labels)), Notes()) if is_alone else (labels, None)
        sides.append(labels if merged is not None else list(own))
    found.ties = replace(read, sources=ends_read[0], targets=ends_read[1])
    return found, sides[0], sides[1]
