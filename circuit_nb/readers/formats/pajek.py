"""Pajek. networkx's reader drops *Edgeslist, *Arcslist and every section after the first."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import pandas as pd

from ...errors import InputError
from ...network import Ties
from ...runtime.progress import checkpoint
from .. import labels as labelling
from .. import limits, weights
from ..layouts.cells import matrix_found
from ..numerals import is_number, typed_column
from ..options import Found, Options, listed, shown

_TOKEN = re.compile(r'"((?:\\"(?=[^"]*+")|[^"])*)"(?!\S)|(\S+)')
_ZERO = re.compile(r"[+-]?(0++[.,]?0*+|[.,]0++)([eE][+-]?\d++)?")
_REFERENCE = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|amp|quot|lt|gt|apos);")
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
# What may follow a tie in place of its weight: a drawing parameter or a time interval.
_DRAWING = re.compile(r"[wcpsal]|ap|l[prac]|lphi|fos|font|[hak][12]|\[.*", re.IGNORECASE)
_TIE_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_NODE_SECTIONS = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass
class Section:
    kind: str
    arguments: list[str]
    line: int
    rows: list[tuple[int, str]] = field(default_factory=list)


def read_pajek(text: bytes, options: Options) -> Found:
    sections = [section for section in _sections(text.decode()) if section.kind != "network"]
    if not sections or sections[0].kind != "vertices":
        raise InputError("It is not Pajek: it does not start with *Vertices.")
    size, first_mode = _counts(sections[0])
    limits.check_nodes(size, len(text))
    labels, attributes = _vertices(sections[0], size, options)
    rows: list[tuple[int, int, str | None, int, bool]] = []  # source, target, weight, line, mutual
    for before, section in pairwise(sections):
        if section.kind in _TIE_SECTIONS:
            rows += _matrix(section, size, first_mode) if section.kind == "matrix" else _ties(section, size)
        elif section.kind == "vertices" and before.kind in _NODE_SECTIONS:
            if len(section.rows) == size:
                values = [line for _, line in section.rows]
                attributes[" ".join(before.arguments) or before.kind] = typed_column(
                    values, Options(decimal=".")
                )
        elif section.kind == "vertices":
            raise InputError(f"Line {section.line} starts a second network. Save each in a file of its own.")
        elif section.kind not in _NODE_SECTIONS:
            raise InputError(f"Line {section.line} starts the unknown section {shown('*' + section.kind)}.")
    sources, targets, written, lines, mutual = zip(*rows, strict=True) if rows else [()] * 5
    ties = Ties(labels, np.array(sources, np.int32), np.array(targets, np.int32))
    ties.attributes = attributes if attributes.size else None
    if options.weight is not False and any(value is not None for value in written):
        values = ["1" if value is None else value for value in written]
        ties.weights = weights.weights_from_values(values, lambda tie: f"Line {lines[tie]}", options)
    found = matrix_found(ties, options)
    has_arcs = any(section.kind.startswith(("arcs", "matrix")) for section in sections)
    found.directed, found.mutual = weights.direction_of(np.array(mutual, bool), has_arcs)
    if first_mode:
        found.people = np.arange(size) < first_mode
    if len(relations := _relations(sections)) > 1:
        options.notes.doubt(
            f"The file has {len(relations)} relations, which were merged into one: {listed(relations)}. To "
            "study one, remove the others."
        )
    return found


def _relations(sections: list[Section]) -> list[str]:
    """The names, or else the numbers, of the relations: `*Arcs :2 "knows"`, or `2: 1 5` on a tie."""
    names: dict[str, str] = {}
    used: set[str] = set()
    for section in sections:
        if section.kind in _TIE_SECTIONS:
            numbers = {line.partition(":")[0] for _, line in section.rows if re.match(r"\d+:", line)}
            if heading := re.match(r":? ?(\d+) ?(.*)", " ".join(section.arguments)):
                names[heading[1]] = heading[2]
                numbers |= {heading[1]} if section.rows and not numbers else set()
            used |= numbers
    return [names.get(number) or number for number in sorted(used)]


def _sections(text: str) -> list[Section]:
    sections: list[Section] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("*"):
            kind, *arguments = _tokens(re.sub(r"^(\w+):", r"\1 :", line[1:])) or [""]
            sections.append(Section(kind.lower(), arguments, number))
        elif line and not line.startswith(("%", "#", "/*")):
            if not sections or sections[-1].kind == "network":
                raise InputError(f"Line {number} ({shown(line)}) comes before *Vertices, so it is not Pajek.")
            sections[-1].rows.append((number, line))
    return sections


def _tokens(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [word or quoted.replace('\\"', '"') for quoted, word in _TOKEN.findall(line[:10_000])]


def _counts(section: Section) -> tuple[int, int]:
    """The number of nodes, and of those of the first kind in a two-mode network."""
    counts = [int(word) for word in section.arguments[:2] if re.fullmatch(r"[0-9]{1,30}", word)]
    if not counts or counts[-1] > counts[0]:
        raise InputError(f"Line {section.line} must give the number of nodes, as in *Vertices 12.")
    return counts[0], counts[1] if len(counts) > 1 else 0


def _node(word: str, size: int, line: int) -> int:
    number = int(word) if word.isascii() and word.isdigit() and len(word) < 20 else labelling.as_integer(word)
    if number is None or not 1 <= number <= size:
        raise InputError(
            f"Line {line} has {shown(word)} where a node from 1 to {size:,} belongs. Correct it."
        )
    return number - 1


def _vertices(section: Section, size: int, options: Options) -> tuple[labelling.Labels, pd.DataFrame]:
    names: dict[int, str] = {}
    columns: dict[str, dict[int, str]] = {}
    for number, line in section.rows:
        first, *words = _tokens(line)
        node = _node(first, size, number)
        if node in names:
            raise InputError(f"Line {number} declares node {node + 1} again. Give each node its own number.")
        n_words = 1
        if '"' not in line:  # an unquoted name runs up to the coordinates
            while n_words < len(words) and words[n_words].istitle() and not is_number(words[n_words]):
                n_words += 1
        names[node] = labelling.trimmed(
            _REFERENCE.sub(lambda m: html.unescape(m[0]), " ".join(words[:n_words]))
        )
        for name, value in _vertex_attributes(words[n_words:]):
            columns.setdefault(name, {})[node] = value
    attributes = pd.DataFrame(index=range(size))
    for name, values in columns.items():
        attributes[name] = typed_column(list(values.values()), Options(decimal=".")).set_axis(list(values))
    if any(names.values()):
        texts = [names.get(node) or str(node + 1) for node in range(size)]
        labels, merged = labelling.from_texts(texts, options.notes)
        if merged is None and len(set(texts)) == size:
            return labels, attributes
        options.notes.add(
            "Some nodes share a label, so they go by their numbers, and 'label' is an attribute."
        )
        attributes["label"] = pd.Series(texts, dtype=object)
    return np.arange(1, size + 1), attributes


def _vertex_attributes(words: list[str]) -> Iterator[tuple[str, str]]:
    for axis in "xyz":
        if words and is_number(words[0]):
            yield axis, words.pop(0)
    if words and words[0].lower() in _SHAPES:
        yield "shape", words.pop(0)
    yield from zip(words[0::2], words[1::2], strict=False)


def _ties(section: Section, size: int) -> Iterator[tuple[int, int, str | None, int, bool]]:
    mutual = section.kind.startswith("edges")
    for number, line in section.rows:
        checkpoint()
        words = _tokens(line)
        if words[0].endswith(":") and len(words) > 1:  # the number of a relation
            del words[0]
        if section.kind.endswith("list"):  # Pajek itself ignores the sign here
            words = [word.removeprefix("-") for word in words]
        source = _node(words[0], size, number)
        if section.kind.endswith("list"):
            yield from ((source, _node(word, size, number), None, number, mutual) for word in words[1:])
        elif len(words) < 2:
            raise InputError(
                f"Line {number} ({shown(line)}) has a tie without a target. Complete or remove it."
            )
        else:
            weight = words[2] if len(words) > 2 and not _DRAWING.fullmatch(words[2]) else None
            yield source, _node(words[1], size, number), weight, number, mutual


def _matrix(section: Section, size: int, first_mode: int) -> Iterator[tuple[int, int, str | None, int, bool]]:
    n_rows, n_columns = first_mode or size, size - first_mode
    cells = [(number, word) for number, line in section.rows for word in line.split()]
    if len(cells) != n_rows * n_columns:
        raise InputError(
            f"The matrix from line {section.line} has {len(cells):,} values, not {n_rows:,} × {n_columns:,}. "
            "The file may be truncated."
        )
    for at, (number, word) in enumerate(cells):
        if not _ZERO.fullmatch(word):
            yield at // n_columns, first_mode + at % n_columns, word, number, bool(first_mode)
