"""GML. networkx's reader refuses repeated edges, repeated labels and text that is not ASCII."""

import html
import re
from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from .. import limits
from ..options import Found, Options, shown
from ..records import Records

# One step through the file: a closing bracket, or a key with its value or opening bracket.
_STEP = re.compile(
    r"""(?:\s++|\#[^\n]*+)*+
    (?: (?P<close>\]) | (?P<end>\Z) | (?P<key>[^\W\d][\w.-]*+) (?:\s++|\#[^\n]*+)*+
        (?: (?P<open>\[) | "(?P<text>(?:\\"(?![ \t]*[\n\]])|[^"])*+)" | (?P<word>[^\s\[\]"]++) )
      | (?P<stray>) )""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{1,32});")


def read_gml(text: bytes, options: Options) -> Found:
    records, directed, n_graphs = Records(), False, 0
    for key, value, line in _graph_entries(text.decode()):
        if key == "graph" and (n_graphs := n_graphs + 1) > 1:
            raise InputError(f"Line {line} starts a second graph. Save each in a file of its own.")
        if key == "directed":
            if str(value).lower() not in ("0", "1", "true", "false"):
                raise InputError(f"Line {line} says directed {shown(value)}, where 0 or 1 belongs.")
            directed = str(value).lower() in ("1", "true")
        elif key in ("node", "edge") and not isinstance(value, dict):
            raise InputError(f"Line {line} has {key} without [ … ] after it.")
        elif key == "node":
            records.add_node(_id(value.pop("id", None)), _flattened(value), f"Line {line}")
        elif key == "edge":
            source, target = (_id(value.pop(end, None)) for end in ("source", "target"))
            records.add_tie(source, target, value, line)
    if not n_graphs:
        raise InputError("It is not GML: it has no graph [ … ].")
    return records.found(options, directed, name_keys=("label", "name"))


def _graph_entries(text: str) -> Iterator[tuple[str, Any, int]]:
    """Each graph as it opens, and each key directly within it with its value and its line."""
    open_lists: list[tuple[str, dict[str, Any], int]] = []
    line, counted, deepest = 1, 0, 0
    for step in _STEP.finditer(text):
        kind = step.lastgroup
        at = step.start("key") if step["key"] else step.end()
        line, counted = line + text.count("\n", counted, at), at
        if kind == "end":
            break
        if kind == "stray" or (kind == "close" and not open_lists):
            rest = text[step.start(kind) : at + 80].partition("\n")[0]
            raise InputError(
                f"Line {line} is not GML at {shown(rest)}. The file may be truncated or damaged."
            )
        if kind == "open":
            open_lists.append((step["key"], {}, line))
            if len(open_lists) > deepest:
                limits.check_depth(deepest := len(open_lists))
            if len(open_lists) == 1 and step["key"].lower() == "graph":
                yield "graph", None, line
            continue
        key, value, start = open_lists.pop() if kind == "close" else (step["key"], _value(step), line)
        if len(open_lists) == 1 and open_lists[0][0].lower() == "graph":
            if key.lower() != "graph":
                yield key.lower(), value, start
        elif open_lists:
            entries = open_lists[-1][1]
            if key in entries:  # a repeated key is how GML writes a list
                earlier = entries[key] if isinstance(entries[key], list) else [entries[key]]
                earlier.append(value)
                value = earlier
            entries[key] = value
    if open_lists:
        raise InputError(
            f"The list opened on line {open_lists[-1][2]} is never closed: the file is truncated."
        )


def _value(step: re.Match[str]) -> object:
    if step["word"] is None:
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), step["text"].replace('\\"', '"'))
    word = step["word"]
    try:
        return int(word) if re.fullmatch(r"[+-]?[0-9]{1,100}", word) else float(word)
    except ValueError:
        return word


def _id(value: object) -> str | None:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value) if isinstance(value, int | float | str) else None


def _flattened(attributes: dict[str, Any]) -> dict[str, Any]:
    """A node's attributes, with the place and the label that editors keep one level down."""
    for group in ("graphics", "LabelGraphics"):
        if isinstance(attributes.get(group), dict):
            inner = attributes.pop(group)
            kept = (
                {"x": inner.get("x"), "y": inner.get("y")}
                if group == "graphics"
                else {"label": inner.get("text")}
            )
            attributes = {name: value for name, value in kept.items() if value is not None} | attributes
    return attributes
