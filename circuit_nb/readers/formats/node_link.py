"""Node-link JSON, as networkx, D3, Cytoscape, graphology and vis.js write it."""

import json
import re
from collections.abc import Hashable
from typing import Any

import numpy as np

from ...errors import InputError
from .. import limits
from .. import names as naming
from ..labels import match_key
from ..options import Found, Options, listed, shown
from ..records import Records

_TIE_KEYS = ("links", "edges", "arcs", "ties")
_ID_KEYS = ("id", "key", "name", "label")
_STRING = re.compile(rb'"(?:[^"\\]|\\.)*+"?', re.DOTALL)
_CHUNK = 2**20


def read_node_link(text: bytes, options: Options) -> Found:
    graph, directed = _find_graph(_parse(text))
    nodes = graph.get("nodes") or []
    if isinstance(nodes, dict):
        nodes = [{**(value if isinstance(value, dict) else {}), "id": node} for node, value in nodes.items()]
    lists = [graph[key] for key in _TIE_KEYS if key in graph]
    if not all(isinstance(entries, list) for entries in (nodes, *lists)) or sum(map(bool, lists)) > 1:
        raise InputError("It must hold one list of nodes and one list of links or edges.")
    nodes = [_flattened(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    id_key = next((key for key in _ID_KEYS[:2] if any(key in node for node in nodes)), None)
    records = Records("Link")
    for at, node in enumerate(nodes):
        records.add_node(_id(node.pop(id_key, None)) if id_key else at, node, f"Entry {at + 1} of the nodes")
    for number, link in enumerate(next(filter(None, lists), []), 1):
        source, target, values = _split_link(link, number, options)
        mutual = values.pop("undirected", None) is True or values.pop("directed", directed) is False
        records.add_tie(_id(source), _id(target), values, number, mutual)
    if nodes:
        _resolve_ends(records, has_ids=id_key is not None, options=options)
    name_keys: tuple[str, ...] | None = () if id_key else _ID_KEYS[2:]
    if any(isinstance(node, tuple) for node in records.nodes or records.ends):
        name_keys = None
    return records.found(
        options,
        True if records.mutual and (directed is not None or any(records.mutual)) else directed,
        name_keys=name_keys,
    )


def _parse(text: bytes) -> Any:
    brackets, depth = _STRING.sub(b"", text), 0
    for at in range(0, len(brackets), _CHUNK):
        chunk = np.frombuffer(brackets[at : at + _CHUNK], np.uint8) | 0x20  # [ and ] become { and }
        depths = depth + np.cumsum((chunk == ord("{")).astype(np.int8) - (chunk == ord("}")))
        limits.check_depth(int(depths.max()))
        depth = int(depths[-1])
    try:
        return json.loads(text.decode(), strict=False)
    except json.JSONDecodeError as error:
        advice = "The file seems to be truncated." if depth > 0 else "Correct it, or export the file again."
        raise InputError(
            f"Line {error.lineno}, column {error.colno} is not valid JSON ({error.msg}). {advice}"
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"Python cannot read this JSON: {error}.") from None


def _find_graph(document: Any) -> tuple[dict[str, Any], bool | None]:
    """The object that holds the nodes and ties, and whether they are said to be directed."""
    directed = None
    while True:
        if isinstance(document, list):
            entries = [_flattened(entry) for entry in document if isinstance(entry, dict) and "data" in entry]
            if len(entries) < len(document):
                return {"links": document}, directed
            links = [entry for entry in entries if "source" in entry]  # Cytoscape mixes the two in one list
            return {"nodes": [entry for entry in entries if "source" not in entry], "links": links}, directed
        if not isinstance(document, dict):
            raise InputError("It is JSON, but holds no nodes and links.")
        document = {key.lower(): value for key, value in document.items()}
        kind = document["options"].get("type") if isinstance(document.get("options"), dict) else None
        said = str(document.get("directed", kind)).lower()
        if said in ("true", "1", "directed", "false", "0", "undirected"):
            directed = said in ("true", "1", "directed")
        if any(key in document for key in _TIE_KEYS):
            return document, directed
        inner = next((document[key] for key in ("elements", "graph", "data") if document.get(key)), None)
        if inner is None or "nodes" in document:
            raise InputError(
                f"It is JSON, but has no list of links or edges. Its keys are: {listed(document)}."
            )
        document = inner


def _flattened(entry: dict[str, Any]) -> dict[str, Any]:
    groups = [key for key in ("data", "attributes", "metadata") if isinstance(entry.get(key), dict)]
    inner = {key: value for group in groups for key, value in entry[group].items()}
    return inner | {key: value for key, value in entry.items() if key not in groups}


def _split_link(link: Any, number: int, options: Options) -> tuple[Any, Any, dict[str, Any]]:
    if isinstance(link, list) and len(link) in (2, 3):
        extra = link[2] if len(link) == 3 else {}
        return link[0], link[1], extra if isinstance(extra, dict) else {"weight": extra}
    if isinstance(link, dict):
        values = _flattened(link)
        if options.columns is None and "source" in values and "target" in values:
            return values.pop("source"), values.pop("target"), values
        keys = list(values)
        ends = naming.chosen_columns(keys, options)[:2] if options.columns else naming.named_ends(keys)
        if ends is not None:
            return values.pop(keys[ends[0]]), values.pop(keys[ends[1]]), values
    raise InputError(
        f"Link {number} ({shown(link)}) has no source and target. If they go by other keys, name them, as "
        "in columns=('a', 'b')."
    )


def _id(value: Any) -> Hashable:
    if isinstance(value, dict):  # D3 replaces the ends of a link by the nodes themselves
        return _id(next((value[key] for key in (*_ID_KEYS[:2], "index", "name") if key in value), None))
    if isinstance(value, list):
        return tuple(map(_id, value))
    if isinstance(value, float):
        return int(value) if value.is_integer() else None if value != value else value
    return str(value) if isinstance(value, bool) else value


def _resolve_ends(records: Records, *, has_ids: bool, options: Options) -> None:
    """Links may give a node by its id, by that id as text or a number, by its name or by its position."""
    ends, ids = set(records.ends), list(records.nodes)
    if ends <= records.nodes.keys():
        return
    spelled = {match_key(node): node for node in ids}
    if has_ids and any(match_key(end) in spelled for end in ends):
        lookup: dict[Hashable, Hashable] = {end: spelled.get(match_key(end), end) for end in ends - set(ids)}
    elif all(isinstance(end, int) for end in ends):
        options.notes.add("The links give their nodes by position in the list of nodes.")
        lookup = dict(enumerate(ids))
    else:
        named = {_id(node.get("name", node.get("label"))): at for at, node in records.nodes.items()}
        lookup = named if len(named) == len(ids) else {}
    records.ends = [lookup.get(end, end) for end in records.ends]
