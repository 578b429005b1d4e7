"""The edge list that networkx writes by default: `u v {'weight': 2}`."""

import ast
import re
import warnings
from functools import lru_cache

from ...errors import InputError
from ..options import Found, Options, shown
from ..records import Records

_FIRST_TIE = re.compile(rb"(?:[ \t]*(?:#[^\n]*)?\n)*+[^\n{]+[ \t,;]\{(?:['\"][^\n]*)?\}[ \t]*\n")
_NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")


def has_dicts(text: bytes) -> bool:
    return _FIRST_TIE.match(text) is not None


def read_edge_dicts(text: bytes, options: Options) -> Found:
    options.refuse(
        "columns",
        *["layout"] * (options.layout != "ties"),
        source="an edge list with a dictionary on each line",
    )
    records, parse = Records(), lru_cache(maxsize=4096)(_literal)
    for number, line in enumerate(text.decode().split("\n"), 1):
        pair, brace, rest = line.strip().partition("{")
        if not pair + brace or (pair.startswith("#") and (not brace or pair[1:2] in " #")):
            continue
        mark = options.separator or (pair[-1] if pair.endswith(("\t", ",", ";")) else " ")
        ends = [end.strip() for end in pair.removesuffix(mark).split(None if mark == " " else mark)]
        if len(ends) != 2:
            ends = re.findall(rf"\((?:[^()]|\([^()]*\))*\)|[^\s{re.escape(mark)}]+", pair)
        values = parse(brace + rest) if brace else {}
        if len(ends) != 2 or "" in ends or not isinstance(values, dict):
            raise InputError(
                f"Line {number} ({shown(line)}) is not two nodes and a dictionary. If names hold spaces, "
                "write the network as GraphML instead."
            )
        records.add_tie(ends[0], ends[1], values, number)
    return records.found(options, None)


def _literal(source: str) -> object:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", source))
    except (ValueError, SyntaxError, TypeError, OverflowError, MemoryError, RecursionError):
        return None
